"""What ROSCO's parameters say of the turbine and its control, and what of them the model cannot hold."""

import math
from typing import Any

import numpy as np

from wtwrap.constants import RPM
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.importer.rosco_parameters import TRACKS_RATIO, RoscoParameters
from wtwrap.engines.openfast.importer.rounding import rounded
from wtwrap.model.controller import MOST_ROWS, Controller
from wtwrap.model.turbine import Turbine
from wtwrap.sited_turbine import SitedTurbine

LEAST_SHAVING = 0.05  # deg
SAME_POWER = 0.002  # relatively
SECOND_ORDER = 2  # of F_LPFType
PITCH_OFFSETS = 1  # of PF_Mode
TRIAL_DAMPING = 0.05  # any ratio will do, as the gain is in proportion to it
MOST_DAMPING = 0.3  # that the model takes
SLOWEST, FASTEST = 0.2, 0.95  # the least rotor speed that wtwrap's controller takes, over rated
# Switches of what wtwrap's controller does not do
FEATURES = {
    "IPC_ControlMode": "individual pitch",
    "Y_ControlMode": "yaw control",
    "Twr_Mode": "tower damper or avoidance of resonance",
    "Fl_Mode": "feedback of the platform's motion",
    "Flp_Mode": "flaps",
    "PRC_Mode": "power reference",
    "VS_FBP": "control at fixed pitch",
    "F_NotchType": "notch filter",
    "F_GenSpdNotch_N": "notch filters on the speed",
    "PC_GS_KD": "derivative gain",
    "SU_Mode": "start-up",
    "SD_Mode": "shutdown",
    "OL_Mode": "open-loop input",
    "PA_Mode": "pitch actuator",
    "PF_Mode": "pitch fault",
    "AWC_Mode": "wake control",
    "CC_Mode": "cable control",
    "StC_Mode": "structural control",
    "Ext_Mode": "further library",
    "ZMQ_Mode": "commands from outside",
}


def operation(log: ImportLog, rosco: RoscoParameters, gear_ratio: float, efficiency: float) -> dict[str, float]:
    """Return the keys of `operation` that ROSCO sets. `efficiency` is the generator's in ServoDyn."""
    rated_speed = rosco["PC_RefSpd"] / RPM / gear_ratio
    minimum_speed = rosco["VS_MinOMSpd"] / RPM / gear_ratio
    torque = _rated_torque(rosco, efficiency)
    power = torque * rosco["PC_RefSpd"] * efficiency
    if math.isclose(power, rosco["VS_RtPwr"], rel_tol=SAME_POWER):
        power = rosco["VS_RtPwr"]
    else:
        log.caution(
            "operation.rated_power",
            f"ROSCO's VS_RtPwr is {rosco['VS_RtPwr'] / 1e3:g} kW, but the torque that it holds gives "
            f"{power / 1e3:.5g} kW at ServoDyn's efficiency. The turbine has the latter, as the deck's runs do.",
        )
    taken_speed = float(np.clip(minimum_speed, SLOWEST * rated_speed, FASTEST * rated_speed))
    if taken_speed != minimum_speed:
        detail = f"by {taken_speed:.3g} rpm, the nearest that wtwrap's controller takes; it was {minimum_speed:.3g}"
        log.note("ROSCO: VS_MinOMSpd", "replaced", detail)
    found = {
        "rated_power": power,
        "rated_rotor_speed": rated_speed,
        "minimum_rotor_speed": taken_speed,
        "fine_pitch": min(pitch for _, pitch in _least_pitches(log, rosco)),
    }
    if rosco["PC_MaxRat"] > 0:
        found["maximum_pitch_rate"] = math.degrees(rosco["PC_MaxRat"])
    if rosco["VS_MaxRat"] > 0:
        found["maximum_torque_rate"] = rosco["VS_MaxRat"] / torque
    winds = rosco.row("WE_FOPoles_v")  # its tuning runs from cut-in to cut-out
    if winds and 0 < winds[0] < winds[-1] <= 50:
        found |= {"cut_in_wind_speed": winds[0], "cut_out_wind_speed": winds[-1]}
    return found


def _rated_torque(rosco: RoscoParameters, efficiency: float) -> float:
    """Return the generator's torque above rated wind. ROSCO has an efficiency of its own, which may differ."""
    if rosco["VS_RtTq"] > 0 and not rosco["VS_ConstPower"]:
        return rosco["VS_RtTq"]
    believed_efficiency = rosco["VS_GenEff"] / 100 or efficiency
    return rosco["VS_RtPwr"] / believed_efficiency / rosco["PC_RefSpd"]


def _least_pitches(log: ImportLog, rosco: RoscoParameters) -> list[tuple[float, float]]:
    """Return rows of wind speed and the least pitch in degrees. With no schedule there is one."""
    floor = rosco["PC_FinePit"]
    schedule = _table(log, rosco, "PS_WindSpeeds", "PS_BldPitchMin") if rosco["PS_Mode"] else []
    return [(wind, rounded(math.degrees(max(pitch, floor)))) for wind, pitch in schedule or [(0.0, floor)]]


def _table(log: ImportLog, rosco: RoscoParameters, *names: str) -> list[tuple[float, ...]]:
    """Return the rows of some columns, of which the first rises, or none if they do not make a table."""
    columns = [rosco.row(name) for name in names]
    first = columns[0]
    if not any(columns):
        return []
    if any(len(column) != len(first) for column in columns) or (np.diff(first) < 0).any():
        log.caution("controller", f"ROSCO's {' and '.join(names)} do not make a rising table, so they are left out.")
        return []
    rows = list({row[0]: row for row in zip(*columns, strict=True)}.values())
    kept = np.linspace(0, len(rows) - 1, min(len(rows), MOST_ROWS)).round().astype(int)
    return [rows[index] for index in kept]


def steady_law(log: ImportLog, rosco: RoscoParameters) -> dict[str, Any]:
    """Return the controller's keys that shape the steady curve, whichever library runs."""
    found: dict[str, Any] = {}
    rows = _least_pitches(log, rosco)
    if np.ptp([pitch for _, pitch in rows]) > LEAST_SHAVING:
        found["minimum_pitch"] = [list(row) for row in rows]
        log.note("ROSCO: PS_BldPitchMin", "derived", "controller.minimum_pitch, which holds its peak shaving")
    if rosco["VS_ControlMode"] == TRACKS_RATIO and rosco["VS_TSRopt"] > 0:
        radius = log["ElastoDyn"]["TipRad"]
        found["tip_speed_ratio"] = rounded(rosco["VS_TSRopt"] * radius / (rosco["WE_BladeRadius"] or radius))
    return found


def own_tuning(log: ImportLog, rosco: RoscoParameters) -> dict[str, Any]:
    """Return the keys that make wtwrap's controller act as ROSCO does, and say what is lost."""
    found = steady_law(log, rosco)
    gains = _torque_gains(rosco) | _pitch_gains(log, rosco) | _speed_filter(rosco)
    if gains:
        found["gains"] = gains
        log.note("ROSCO: VS_KP, VS_KI, PC_GS_KP, PC_GS_KI, F_LPFCornerFreq", "derived", "controller.gains")
    if not rosco["VS_ConstPower"]:
        found["above_rated"] = "torque"
    if rosco["TRA_Mode"] and 0 < rosco["TRA_ExclBand"] < 2 * rosco["TRA_ExclSpeed"]:
        half_band = rosco["TRA_ExclBand"] / 2
        found["exclusion_zone"] = {
            "lower_speed": rounded((rosco["TRA_ExclSpeed"] - half_band) / RPM),
            "upper_speed": rounded((rosco["TRA_ExclSpeed"] + half_band) / RPM),
        }
    found |= _overspeeds(rosco)
    log.note("ROSCO: SS_Mode, WE_Mode", "replaced", "by wtwrap's switching between the loops, and its wind estimate")
    lost = [f"{feature} ({switch})" for switch, feature in FEATURES.items() if _is_lost(rosco, switch)]
    if lost:
        log.caution("controller", f"wtwrap's controller lacks ROSCO's {', '.join(lost)}.")
    return found


def _torque_gains(rosco: RoscoParameters) -> dict[str, float]:
    found = {}
    if rosco["VS_ControlMode"] not in (0, TRACKS_RATIO) and rosco["VS_Rgn2K"] > 0:
        found["optimal"] = rosco["VS_Rgn2K"]
    if rosco["VS_KP"] <= 0 and rosco["VS_KI"] < 0:  # ROSCO's error is the set point less the speed
        found |= {"torque_proportional": abs(rosco["VS_KP"]), "torque_integral": abs(rosco["VS_KI"])}
    return found


def _pitch_gains(log: ImportLog, rosco: RoscoParameters) -> dict[str, Any]:
    if rosco["Fl_Mode"]:
        why = "by gains tuned from the model, as ROSCO's may need its feedback to keep the platform stable"
        log.note("ROSCO: PC_GS_KP, PC_GS_KI", "replaced", why)
        return {}
    rows = _table(log, rosco, "PC_GS_angles", "PC_GS_KP", "PC_GS_KI")
    if not any(integral < 0 for _, _, integral in rows):
        return {}
    if any(integral > 0 for _, _, integral in rows):
        log.note("ROSCO: PC_GS_KI", "replaced", "by 0 where it is positive, and would let the speed run away")
    schedule = [
        [rounded(math.degrees(pitch)), 0.0 - proportional, max(0.0, -integral)]
        for pitch, proportional, integral in rows
    ]
    return {"pitch_schedule": schedule}


def _speed_filter(rosco: RoscoParameters) -> dict[str, float]:
    if rosco["F_LPFCornerFreq"] <= 0:
        return {}
    damping = {"filter_damping_ratio": rosco["F_LPFDamping"]} if rosco["F_LPFType"] == SECOND_ORDER else {}
    return {"filter_frequency": rosco["F_LPFCornerFreq"]} | damping


def _overspeeds(rosco: RoscoParameters) -> dict[str, float]:
    """ROSCO's shutdown is a normal stop. The safety system's trip keeps its usual margin above that."""
    stop = rounded(rosco["SD_MaxGenSpd"] / rosco["PC_RefSpd"])
    usual_trip = Controller().overspeed
    if not (rosco["SD_Mode"] and rosco["SD_EnableGenSpeed"] and 1 < stop <= 2):
        return {}
    return {"stop_overspeed": stop} | ({} if stop < usual_trip else {"overspeed": rounded(stop + 0.05)})


def _is_lost(rosco: RoscoParameters, switch: str) -> bool:
    if switch == "PF_Mode" and rosco[switch] == PITCH_OFFSETS:
        return False
    if switch == "SD_Mode" and _overspeeds(rosco):
        return any(rosco[f"SD_Enable{cause}"] for cause in ("Pitch", "YawError", "Time"))
    return any(rosco.row(switch))


def tower_damping(log: ImportLog, rosco: RoscoParameters, turbine: Turbine) -> dict[str, float]:
    """Return the damping ratio that ROSCO's gain adds where it does least, as wtwrap's controller schedules its own."""
    if not rosco["TD_Mode"]:
        return {}
    if min(rosco["FA_KI"], rosco["FA_IntSat"]) <= 0:
        log.caution("controller", "ROSCO's tower damper is left out: it needs a positive FA_KI and FA_IntSat to damp.")
        return {}
    trial = SitedTurbine.at(turbine.replace(controller={"tower_damping": TRIAL_DAMPING})).tuning.options.tower_damping
    assert trial, "it was asked for"
    ratio = TRIAL_DAMPING * rosco["FA_KI"] / trial.gains.max()
    log.mark("controller.tower_damping", "from ROSCO's FA_KI, without its filter's lag or its limit FA_IntSat")
    return {"tower_damping": rounded(min(ratio, MOST_DAMPING))}


def pitch_offsets(rosco: RoscoParameters, blade_count: int) -> list[float]:
    """Return what ROSCO adds to each blade's pitch, in degrees."""
    offsets = rosco.row("PF_Offsets") if rosco["PF_Mode"] == PITCH_OFFSETS else []
    return [math.degrees(offset) for offset in (*offsets, 0.0, 0.0, 0.0)[:blade_count]]
