"""wtwrap's tuning and steady curve, in ROSCO's terms.

ROSCO's speed error is the set point less the speed, so its gains have the other sign from ours.
"""

import math

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.control.pitch_loop import load_slopes, turning_inertia
from wtwrap.control.rosco.parameter_file import Parameter, parameter_text
from wtwrap.control.tuning import ControllerSettings
from wtwrap.floating.rigid_body import PitchMode
from wtwrap.rotor.steady_operation import OVERLOAD, OperatingPoints, SteadyOperation
from wtwrap.rotor.surfaces import PITCHES, RotorSurfaces, rosco_text, rotor_surfaces
from wtwrap.structure.modes import TurbineModes

PARAMETER_FILE = "DISCON.IN"
SURFACES_FILE = "Cp_Ct_Cq.txt"
BY_WIND_ESTIMATE, BY_POWER = 2, 3  # values of VS_ControlMode: where the speed's set point comes from
KALMAN_FILTER = 2  # of WE_Mode
BY_NODDING = 2  # of Fl_Mode
GAIN_PITCHES = np.radians(np.arange(0.0, 61.0, 1.5))  # past fine pitch
POLE_WINDS = 30
PITCH_MARGIN = 10.0  # deg past the pitch at cut-out, which the surfaces still cover
SPEED_STEP, WIND_STEP, PITCH_STEP = 0.01, 0.1, 0.002  # of rated speed, m/s and rad, for slopes
LEAST_LEAD = 0.1  # rad, of the damping pitch, as the filter that gives it also keeps the velocity from drifting
FEEDBACK_WIND = 1.05  # over rated wind
# These are as in the files published with ROSCO for the NREL 5 MW and, the last two, for the IEA 15 MW afloat.
SMOOTHER_CORNER, WIND_CORNER = 0.6283, 0.20944  # rad/s
SMOOTHER_TORQUE_GAIN, SMOOTHER_PITCH_GAIN = 1.0, 0.05
FEEDBACK_HIGH_PASS = 0.01042  # rad/s
NOTCH_WIDTH = 0.25


def rosco_files(
    operation: SteadyOperation,
    tuning: ControllerSettings,
    modes: TurbineModes,
    rocking: PitchMode | None,
    air_density: float,
) -> dict[str, str]:
    """Return DISCON.IN and the file of the rotor's coefficients that it names, by file name."""
    turbine = operation.turbine
    surfaces = _surfaces(operation, air_density)
    sections = {
        "Speed filter": _speed_filter(tuning),
        "Pitch loop": _pitch_loop(tuning),
        "Torque loop": _torque_loop(operation, tuning),
        "Wind estimate": _wind_estimate(operation, surfaces, air_density),
        "Least pitch": _least_pitch(operation),
        "Tower damping": _tower_damping(tuning),
        "Exclusion zone": _exclusion_zone(tuning, turbine.drivetrain.gear_ratio),
        "Floating feedback": _floating_feedback(operation, modes, rocking) if rocking else [],
    }
    return {PARAMETER_FILE: parameter_text(turbine.name, sections), SURFACES_FILE: rosco_text(surfaces, turbine.name)}


def _surfaces(operation: SteadyOperation, air_density: float) -> RotorSurfaces:
    """Past the last pitch of these, ROSCO gives up its estimate of the wind."""
    limits = operation.turbine.operation
    at_cut_out = np.degrees(operation.at(limits.cut_out_wind_speed).pitch[0])
    lowest = min(PITCHES[0], math.floor(limits.fine_pitch))
    highest = max(PITCHES[-1], math.ceil(at_cut_out + PITCH_MARGIN))
    pitches = np.arange(lowest, highest + 1)
    return rotor_surfaces(operation.turbine, air_density, operation.rated_wind_speed, pitches=pitches)


def _speed_filter(tuning: ControllerSettings) -> list[Parameter]:
    damping_ratio = tuning.options.filter_damping_ratio
    return [
        Parameter("F_LPFType", 2 if damping_ratio else 1, "the filter's order"),
        Parameter("F_LPFCornerFreq", tuning.filter_frequency, "its corner (rad/s)"),
        Parameter("F_LPFDamping", damping_ratio or 0, "its damping ratio, if of second order"),
    ]


def _pitch_loop(tuning: ControllerSettings) -> list[Parameter]:
    gains = tuning.options.pitch_gains or tuning.pitch_gains_at(tuning.fine_pitch + GAIN_PITCHES)
    none = np.zeros(gains.pitch.size)
    key = "controller.gains"
    return [
        Parameter("PC_ControlMode", 1, "on"),
        Parameter("PC_GS_n", gains.pitch.size, "rows of the gains' schedule"),
        Parameter("PC_GS_angles", gains.pitch, "their pitches (rad)", key),
        Parameter("PC_GS_KP", -gains.proportional, "proportional gains (s)", key),
        Parameter("PC_GS_KI", -gains.integral, "integral gains (-)", key),
        Parameter("PC_GS_KD", none, "no derivative term", key),
        Parameter("PC_GS_TF", none, "and no filter for one", key),
        Parameter("PC_MaxPit", np.pi / 2, "feather (rad)"),
        Parameter("PC_MinPit", tuning.fine_pitch, "the drive's lower stop (rad)"),
        Parameter("PC_FinePit", tuning.fine_pitch, "fine pitch (rad)"),
        Parameter("PC_MaxRat", tuning.maximum_pitch_rate, "fastest towards feather (rad/s)"),
        Parameter("PC_MinRat", -tuning.maximum_pitch_rate, "fastest towards fine (rad/s)"),
        Parameter("PC_RefSpd", tuning.rated_speed, "the generator's rated speed (rad/s)"),
        Parameter("PC_Switch", np.radians(1.0), "how far past the least pitch counts as above rated (rad)"),
    ]


def _torque_loop(operation: SteadyOperation, tuning: ControllerSettings) -> list[Parameter]:
    """A typed optimal gain is followed by way of the power. That would seldom carry the rotor across a zone."""
    turbine = operation.turbine
    gains = turbine.controller.gains
    follows_gain = gains and gains.optimal and not tuning.options.exclusion_zone
    rated_power = turbine.operation.rated_power
    efficiency = rated_power / (tuning.rated_torque * tuning.rated_speed)
    return [
        Parameter(
            "VS_ControlMode",
            BY_POWER if follows_gain else BY_WIND_ESTIMATE,
            "the speed follows 2 the estimated wind, or 3 the power",
        ),
        Parameter("VS_ConstPower", tuning.constant_power, "above rated, hold 0 the torque or 1 the power"),
        Parameter("VS_TSRopt", operation.tip_speed_ratio, "tip-speed ratio below rated"),
        Parameter("VS_Rgn2K", tuning.optimal_gain, "torque over speed squared below rated (N m s^2)"),
        Parameter("VS_MinOMSpd", tuning.minimum_speed, "the generator's least speed (rad/s)"),
        Parameter("VS_RefSpd", tuning.rated_speed, "its rated speed (rad/s)"),
        Parameter("VS_RtPwr", rated_power, "its rated electrical power (W)"),
        Parameter("VS_GenEff", 100 * efficiency, "its efficiency at that power (%)"),
        Parameter("VS_RtTq", tuning.rated_torque, "its rated torque (N m)"),
        Parameter("VS_ArSatTq", tuning.rated_torque, "the same"),
        Parameter("VS_MinTq", 0, "its least torque (N m)"),
        Parameter("VS_MaxTq", OVERLOAD * tuning.rated_torque, "its most (N m)"),
        Parameter("VS_MaxRat", tuning.maximum_torque_rate, "its fastest change of torque (N m/s)"),
        Parameter("VS_n", 1, "one pair of gains"),
        Parameter("VS_KP", -tuning.torque_proportional_gain, "proportional gain (N m s/rad)"),
        Parameter("VS_KI", -tuning.torque_integral_gain, "integral gain (N m/rad)"),
        Parameter("F_VSRefSpdCornerFreq", WIND_CORNER, "corner of the filter on the set point (rad/s)"),
        Parameter("SS_Mode", 1, "shift the two loops' set points apart, so that they do not compete"),
        Parameter("SS_VSGain", SMOOTHER_TORQUE_GAIN, "the torque loop's shift, by pitch"),
        Parameter("SS_PCGain", SMOOTHER_PITCH_GAIN, "the pitch loop's shift, by spare power"),
        Parameter("F_SSCornerFreq", SMOOTHER_CORNER, "corner of the filter on those shifts (rad/s)"),
    ]


def _wind_estimate(operation: SteadyOperation, surfaces: RotorSurfaces, air_density: float) -> list[Parameter]:
    """ROSCO's model of the rotor has no loss in the gearbox. So the air and the inertia are both lighter by that."""
    turbine = operation.turbine
    ratio = turbine.drivetrain.gear_ratio
    passed = operation.generator_rated_torque * ratio / operation.rated_torque
    inertia = turning_inertia(turbine)
    winds = np.linspace(turbine.operation.cut_in_wind_speed, turbine.operation.cut_out_wind_speed, POLE_WINDS)
    poles = _torque_slope(operation, operation.at(winds), speed=SPEED_STEP * operation.rated_speed) / inertia
    return [
        Parameter("WE_Mode", KALMAN_FILTER, "by an extended Kalman filter"),
        Parameter("WE_BladeRadius", turbine.rotor.radius, "the rotor's radius (m)"),
        Parameter("WE_GearboxRatio", ratio, "generator speed over rotor speed"),
        Parameter("WE_Jtot", passed * inertia, "inertia at the rotor, times the gearbox's efficiency (kg m^2)"),
        Parameter("WE_RhoAir", passed * air_density, "the air's density, times the same (kg/m^3)"),
        Parameter("PerfFileName", SURFACES_FILE, "the rotor's coefficients, beside this file"),
        Parameter("PerfTableSize", [surfaces.pitches.size, surfaces.tip_speed_ratios.size], "its columns and rows"),
        Parameter("WE_FOPoles_N", winds.size, "rows of the next table"),
        Parameter("WE_FOPoles_v", winds, "wind speeds (m/s)"),
        Parameter("WE_FOPoles", poles, "slope of the air's torque with rotor speed, over the inertia (1/s)"),
        Parameter("F_WECornerFreq", WIND_CORNER, "corner of the filter on the estimate (rad/s)"),
    ]


def _least_pitch(operation: SteadyOperation) -> list[Parameter]:
    if not operation.scheduled:
        return []
    schedule = operation.least_pitch
    key = "controller.minimum_pitch"
    return [
        Parameter("PS_Mode", 1, "on, for peak shaving and light winds"),
        Parameter("PS_BldPitchMin_N", schedule.pitch.size, "rows of the schedule"),
        Parameter("PS_WindSpeeds", schedule.wind_speed, "estimated wind speeds (m/s)", key),
        Parameter("PS_BldPitchMin", schedule.pitch, "the least pitch in each (rad)", key),
    ]


def _tower_damping(tuning: ControllerSettings) -> list[Parameter]:
    """ROSCO has one gain for all winds. Its high-pass filter gives the lead, and the gain makes up for its loss."""
    if not (damping := tuning.options.tower_damping):
        return []
    lead = max(float(np.median(damping.leads)), LEAST_LEAD)
    gain = float(np.median(damping.gains)) / math.cos(lead)
    return [
        Parameter("TD_Mode", 1, "on"),
        Parameter("FA_KI", gain, "pitch for the tower top's velocity (rad s/m)"),
        Parameter("FA_HPFCornerFreq", damping.frequency * math.tan(lead), "corner of the high-pass filter (rad/s)"),
        Parameter("FA_IntSat", damping.most_pitch, "the most pitch for damping (rad)"),
    ]


def _exclusion_zone(tuning: ControllerSettings, gear_ratio: float) -> list[Parameter]:
    if not (zone := tuning.options.exclusion_zone):
        return []
    middle = (zone.lower_speed + zone.upper_speed) / 2
    return [
        Parameter("TRA_Mode", 1, "on"),
        Parameter("TRA_ExclSpeed", middle / gear_ratio, "the zone's middle, at the rotor (rad/s)"),
        Parameter("TRA_ExclBand", (zone.upper_speed - zone.lower_speed) / gear_ratio, "its width (rad/s)"),
        Parameter("TRA_RateLimit", zone.crossing_rate / gear_ratio, "how fast it is crossed (rad/s^2)"),
    ]


def _floating_feedback(operation: SteadyOperation, modes: TurbineModes, rocking: PitchMode) -> list[Parameter]:
    """The gain is the pitch that changes the torque as much as the nodding's wind does, as ROSCO's toolbox has it."""
    point = operation.at(FEEDBACK_WIND * operation.rated_wind_speed)
    by_wind = _torque_slope(operation, point, wind=WIND_STEP)[0]
    by_pitch = _torque_slope(operation, point, pitch=PITCH_STEP)[0]
    gain = operation.turbine.hub_height * by_wind / by_pitch
    return [
        Parameter("Fl_Mode", BY_NODDING, "from the nacelle's rate of nodding"),
        Parameter("Fl_n", 1, "one gain"),
        Parameter("Fl_Kp", gain, "pitch for that rate (s)"),
        Parameter("Fl_U", point.wind_speed, "the wind for which it is tuned (m/s)"),
        Parameter("F_FlCornerFreq", [rocking.frequency, 1], "low-pass filter: the platform's frequency and a damping"),
        Parameter("F_FlHighPassFreq", FEEDBACK_HIGH_PASS, "corner of the filter on drift (rad/s)"),
        Parameter("F_NumNotchFilts", 1, "one notch"),
        Parameter("F_NotchFreqs", 2 * np.pi * modes.fore_aft[0].frequency, "at the tower's frequency (rad/s)"),
        Parameter("F_NotchBetaNum", 0, "of full depth"),
        Parameter("F_NotchBetaDen", NOTCH_WIDTH, "its width"),
        Parameter("F_TwrTopNotch_N", 1, "it filters the nodding"),
        Parameter("F_TwrTopNotch_Ind", 1, "and is the first"),
    ]


def _torque_slope(
    operation: SteadyOperation, points: OperatingPoints, wind: float = 0.0, speed: float = 0.0, pitch: float = 0.0
) -> FloatArray:
    _, torque = load_slopes(operation, points, wind, speed, pitch)
    return torque
