"""The class, the ratings and the controller. windIO 2.0 nests the control's keys, and 2.1 has them side by side.

windIO's gains act on the rotor's speed in rpm, with ROSCO's sign. wtwrap's act on the generator's in rad/s.
"""

import math
from typing import NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.constants import RPM
from wtwrap.model.base import column
from wtwrap.model.controller import Gains
from wtwrap.model.turbine import Operation, Turbine
from wtwrap.sited_turbine import SitedTurbine
from wtwrap.wind_classes import REFERENCE_WIND_SPEED
from wtwrap.windio.node import Data, Node

ROMAN = {"1": "I", "2": "II", "3": "III", "4": "IV"}
CLASS_IV_SPEED = 30.0  # m/s, in the second edition of IEC 61400-1, which is the last to have that class
CUT_IN, CUT_OUT = 3.0, 25.0  # m/s, the defaults of windIO's schema
WINDIO_DEFAULT = "windIO's default"
OWN_DEFAULT = "wtwrap's default, as the windIO file gives none"
FASTEST_TIP = 130.0  # m/s. A rated speed beyond it is a limit that was never meant to be reached
USUAL_TIP_SPEED_RATIO = 8.0
FASTEST_MINIMUM = 0.9  # of rated speed
DEGREES_PER_RPM = math.degrees(RPM)  # a gain of 1 rad for 1 rad/s, in windIO's unit
FEATHER = 90.0  # deg


class Ratings(NamedTuple):
    power: float  # W
    speed: float  # rpm

    @property
    def torque(self) -> float:
        """At the rotor, with no losses, in N m."""
        return self.power / (self.speed * RPM)


def read_classes(root: Node) -> Data:
    node = root["assembly.turbine_class"]
    wind_class = node.text().upper() if node else node.assume("wind_class", "I", WINDIO_DEFAULT)
    keys: Data = {"wind_class": ROMAN.get(wind_class, wind_class)}
    if keys["wind_class"] == "IV":
        speed = node.assume("reference_wind_speed", CLASS_IV_SPEED, "that of the former class IV")
        keys = {"wind_class": "S", "reference_wind_speed": speed}
    node = root["assembly.turbulence_class"]
    category = node.text().upper() if node else node.assume("turbulence_class", "B", WINDIO_DEFAULT)
    if category == "D":
        category = node.assume("turbulence_class", "C", "IEC 61400-1 has no category D, and C is its lowest")
    return keys | {"turbulence_class": category}


def read_ratings(root: Node, radius: float) -> Ratings:
    control = root["control"]
    nameplate = root["assembly.rated_power"]
    regulated = control["rated_power"] or control["supervisory.rated_power"]
    power = (regulated or nameplate).positive()
    if nameplate and not math.isclose(nameplate.number(), power, rel_tol=1e-3):
        nameplate.caution(f"it differs from {regulated.key}, whose {power / 1e3:g} kW is taken.")
    return Ratings(power, _rated_speed(control, radius))


def _rated_speed(control: Node, radius: float) -> float:
    node = control["rated_rotor_speed"]
    fastest, tip_speed = control["torque.VS_maxspd"], control["supervisory.maxTS"]
    limits = [fastest.number(0.0), tip_speed.number(0.0) / radius / RPM]
    if node:
        speed = node.positive()
    elif max(limits) > 0:
        speed = min(limit for limit in limits if limit > 0)
        (fastest or tip_speed).derive("the rated speed is the lesser of VS_maxspd and the speed at maxTS")
    elif control["max_rotor_speed"]:
        how = "the windIO file's max_rotor_speed, where windIO's converter puts the rated speed"
        speed = node.assume("operation.rated_rotor_speed", control["max_rotor_speed"].positive(), how)
    else:
        speed = node.number()
    if speed * RPM * radius > FASTEST_TIP:
        raise node.error(
            f"{speed:.4g} rpm is {speed * RPM * radius:.0f} m/s at the tips. Give the rated speed, in rpm."
        )
    return speed


def read_operation(root: Node, ratings: Ratings, radius: float, generator_torque: float) -> Data:
    control = root["control"]
    cut_in = root["assembly.cut_in_wind_speed"] or control["supervisory.Vin"]
    cut_out = root["assembly.cut_out_wind_speed"] or control["supervisory.Vout"]
    keys = {
        "rated_power": ratings.power,
        "cut_in_wind_speed": cut_in.or_assumed(CUT_IN, "operation.cut_in_wind_speed", WINDIO_DEFAULT),
        "cut_out_wind_speed": cut_out.or_assumed(CUT_OUT, "operation.cut_out_wind_speed", WINDIO_DEFAULT),
        "rated_rotor_speed": ratings.speed,
    }
    slowest = (control["min_rotor_speed"] or control["torque.VS_minspd"]).number(0.0)
    if slowest <= 0:
        ratio = _tip_speed_ratio(control).number(0.0) or USUAL_TIP_SPEED_RATIO
        at_cut_in = min(ratio * keys["cut_in_wind_speed"] / radius / RPM, FASTEST_MINIMUM * ratings.speed)
        how = "the windIO file sets none, so it is the speed at cut-in"
        slowest = control.assume("operation.minimum_rotor_speed", round(at_cut_in, 3), how)
    least_pitches = (control["fine_pitch"], control["min_pitch_limit"], control["pitch.min_pitch"])
    pitches = [node.number() for node in least_pitches if node]
    if control["pitch.min_pitch"]:
        control["pitch.min_pitch"].derive("taken as the fine pitch; WISDEM may choose more, and so find less thrust")
    pitch_rate = control["max_pitch_rate"] or control["pitch.max_pitch_rate"]
    torque_rate = control["max_torque_rate"] or control["torque.max_torque_rate"]
    usual = {name: field.default for name, field in Operation.model_fields.items()}
    return keys | {
        "minimum_rotor_speed": slowest,
        "fine_pitch": max(pitches) if pitches else control.assume("operation.fine_pitch", 0.0, OWN_DEFAULT),
        "maximum_pitch_rate": pitch_rate.or_assumed(
            usual["maximum_pitch_rate"], "operation.maximum_pitch_rate", OWN_DEFAULT
        ),
        "maximum_torque_rate": torque_rate.number() / generator_torque
        if torque_rate
        else control.assume("operation.maximum_torque_rate", usual["maximum_torque_rate"], OWN_DEFAULT),
    }


def _tip_speed_ratio(control: Node) -> Node:
    return control["optimal_tsr"] or control["torque.tsr"]


def read_controller(root: Node, ratings: Ratings, gear_ratio: float) -> Data:
    control = root["control"]
    keys: Data = {}
    gains = _pitch_gains(control, gear_ratio) | _torque_gains(control, gear_ratio) | _filter(control)
    if ratio := _tip_speed_ratio(control).number(0.0):
        keys["tip_speed_ratio"] = ratio
        control["region2_k"].leave("the gain follows from optimal_tsr and wtwrap's own rotor")
    elif gain := control["region2_k"].number(0.0):
        gains["optimal"] = gain / (RPM * gear_ratio) ** 2
    if control["constant_power"]:
        keys["above_rated"] = "power" if control["constant_power"].number() else "torque"
    if trip := control["max_rotor_speed"].number(0.0):
        if trip > ratings.speed:
            keys["overspeed"] = trip / ratings.speed
        elif control["rated_rotor_speed"]:
            control["max_rotor_speed"].caution("it is not above the rated speed, so wtwrap's own limit is taken.")
    if table := control["min_pitch_table"]:
        keys["minimum_pitch"] = np.column_stack(table.table("wind_speed", "min_pitch"))
    if (share := control["pitch.ps_percent"].number(1.0)) < 1:
        keys["peak_shaving"] = share
    return keys | ({"gains": gains} if gains else {})


def _pitch_gains(control: Node, gear_ratio: float) -> Data:
    if not (control["pitch_kp"] or control["pitch_ki"]):
        return {}
    proportional = control["pitch_kp"].table("pitch_angle", "kp")
    integral = control["pitch_ki"].table("pitch_angle", "ki")
    pitches = np.union1d(proportional.grid, integral.grid)
    scale = _sign(control["pitch_ki.ki"], integral.values) / (DEGREES_PER_RPM * gear_ratio)
    gains = [scale * curve.after(pitches) for curve in (proportional, integral)]
    return {"pitch_schedule": np.column_stack([pitches, *gains])}


def _torque_gains(control: Node, gear_ratio: float) -> Data:
    proportional, integral = control["gen_torque_kp"], control["gen_torque_ki"]
    if not (proportional or integral):
        return {}
    scale = _sign(integral, np.array([integral.number()])) / (RPM * gear_ratio)
    return {"torque_proportional": scale * proportional.number(), "torque_integral": scale * integral.number()}


def _sign(node: Node, integral_gains: FloatArray) -> float:
    """The schema states no sign. Only one makes a loop stable, so the integral gain shows which is meant."""
    if not ((integral_gains > 0).all() or (integral_gains < 0).all()):
        raise node.error("an integral gain must keep one sign, and not be 0. Correct it, or remove the loop's gains.")
    return float(np.sign(integral_gains[0]))


def _filter(control: Node) -> Data:
    """A damping of 0 stands for a filter of first order, as in ROSCO's files."""
    if not (frequency := control["lpf_frequency"].number(0.0)):
        return {}
    damping = control["lpf_damping"].number(0.0)
    return {"filter_frequency": frequency} | ({"filter_damping_ratio": damping} if damping else {})


def written_classes(turbine: Turbine) -> Data:
    """windIO has no class S and no category A+. It gets the weakest class that covers S, or else the strongest."""
    speed = turbine.reference_wind_speed or 0.0
    covering = [name for name in ("III", "II") if REFERENCE_WIND_SPEED[name] >= speed]
    wind_class = [*covering, "I"][0] if turbine.wind_class == "S" else turbine.wind_class
    return {"turbine_class": wind_class, "turbulence_class": turbine.turbulence_class.removesuffix("+")}


def written_control(turbine: Turbine, generator_torque: float) -> Data:
    operation, controller = turbine.operation, turbine.controller
    keys: Data = {
        "rated_power": operation.rated_power,
        "min_rotor_speed": operation.minimum_rotor_speed,
        "rated_rotor_speed": operation.rated_rotor_speed,
        "max_rotor_speed": controller.overspeed * operation.rated_rotor_speed,
        "max_torque_rate": operation.maximum_torque_rate * generator_torque,
        "fine_pitch": operation.fine_pitch,
        "min_pitch_limit": operation.fine_pitch,
        "max_pitch_limit": FEATHER if turbine.pitches else operation.fine_pitch,
        "max_pitch_rate": operation.maximum_pitch_rate,
        "yaw_rate": turbine.nacelle.yaw_rate,
    }
    if controller.tip_speed_ratio:
        keys["optimal_tsr"] = controller.tip_speed_ratio
    if turbine.pitches and controller.tuned_from_model:
        keys["constant_power"] = int(controller.above_rated == "power")
    if controller.peak_shaving:  # windIO 2.1 has no key for it, and holds the pitch that it comes to
        schedule = SitedTurbine.at(turbine).operation.least_pitch
        keys["min_pitch_table"] = {"wind_speed": schedule.wind_speed, "min_pitch": np.degrees(schedule.pitch).round(4)}
    elif rows := controller.minimum_pitch:
        keys["min_pitch_table"] = _schedule(
            column(rows, "wind_speed"), column(rows, "pitch"), "wind_speed", "min_pitch"
        )
    return keys | (_written_gains(controller.gains, turbine.drivetrain.gear_ratio) if controller.gains else {})


def _schedule(along: FloatArray, values: FloatArray, along_key: str, key: str) -> Data:
    """One row holds everywhere, and windIO needs two."""
    if len(along) == 1:
        along, values = np.append(along, along + 1), np.repeat(values, 2)
    return {along_key: along, key: values}


def _written_gains(gains: Gains, gear_ratio: float) -> Data:
    keys: Data = {}
    if gains.optimal:
        keys["region2_k"] = gains.optimal * (RPM * gear_ratio) ** 2
    if gains.torque_integral:
        keys["gen_torque_kp"] = -(gains.torque_proportional or 0.0) * RPM * gear_ratio
        keys["gen_torque_ki"] = -gains.torque_integral * RPM * gear_ratio
    if gains.sets_pitch_loop:
        if rows := gains.pitch_schedule:
            pitches, proportional, integral = (column(rows, name) for name in ("pitch", "proportional", "integral"))
        else:
            pitches = column(gains.pitch_divisors, "pitch") if gains.pitch_divisors else np.zeros(1)
            divisors = column(gains.pitch_divisors, "divisor") if gains.pitch_divisors else np.ones(1)
            proportional, integral = (
                (gains.pitch_proportional or 0.0) / divisors,
                (gains.pitch_integral or 0.0) / divisors,
            )
        scale = -DEGREES_PER_RPM * gear_ratio
        keys["pitch_kp"] = _schedule(pitches, scale * proportional, "pitch_angle", "kp")
        keys["pitch_ki"] = _schedule(pitches, scale * integral, "pitch_angle", "ki")
    if gains.filter_frequency:
        keys |= {"lpf_frequency": gains.filter_frequency, "lpf_damping": gains.filter_damping_ratio or 0.0}
    return keys
