"""ServoDyn's parameters from the model and the case's script."""

import warnings
from typing import Any

import numpy as np

from wtwrap.constants import RPM
from wtwrap.control.event_script import EventScript
from wtwrap.control.library import SUFFIX, leaves_yaw_alone
from wtwrap.control.user_library import LibraryUse, library_use
from wtwrap.errors import WtwrapWarning
from wtwrap.model.generator import Generator
from wtwrap.sited_turbine import SitedTurbine

OWN_LIBRARY = f"controller{SUFFIX}"
OWN_SETTINGS = "controller.in"
OWN_PROCEDURE = "DISCON"
TORQUE_FILE = "spd_trq.dat"  # the name that the solver's own routine opens
BY_CONTROLLER = 5
NEVER = 99999
CIRCUIT_KEYWORDS = {
    "frequency": "TEC_Freq",
    "poles": "TEC_NPol",
    "voltage": "TEC_VLL",
    "stator_resistance": "TEC_SRes",
    "rotor_resistance": "TEC_RRes",
    "stator_reactance": "TEC_SLR",
    "rotor_reactance": "TEC_RLR",
    "magnetising_reactance": "TEC_MR",
}


def servodyn(sited: SitedTurbine, script: EventScript, pitches: list[float]) -> dict[str, Any]:
    drivetrain = sited.turbine.drivetrain
    values = _ratings(sited) | {"YawNeut": script.yaw_error}
    if generator := drivetrain.generator:
        values |= _fixed_pitch(generator, script) | by_blade("PitNeut", pitches)
    elif stays_stopped(script):
        values |= held_stopped(pitches)
    controller = sited.turbine.controller
    use = library_use(sited.turbine, script)
    if use is LibraryUse.NONE:
        values["DLL_ProcName"] = OWN_PROCEDURE
    if script.yaw_control and use is LibraryUse.ALONE and leaves_yaw_alone(controller):
        message = "yaw_control is left to ROSCO, whose Y_ControlMode is not 1, so the nacelle does not follow the wind."
        warnings.warn(message, WtwrapWarning, stacklevel=1)
    if script.yaws:
        values |= {"YCMode": BY_CONTROLLER, "TYCOn": 0}
    if script.carried_out(sited.turbine).opens_tips:
        values |= {"AfCmode": BY_CONTROLLER}
    if script.brakes(sited.turbine):
        values |= {"HSSBrMode": BY_CONTROLLER, "HSSBrDT": drivetrain.brake_time, "HSSBrTqF": drivetrain.brake_torque}
    return values


def stays_stopped(script: EventScript) -> bool:
    return script.stopped and not script.events


def held_stopped(pitches: list[float]) -> dict[str, Any]:
    """Take pitch and torque from the controller. A user's library, called for its yaw, would start the turbine."""
    generator_off = {"VSContrl": 0, "GenTiStr": True, "TimGenOn": NEVER}
    # With no pitch control, ServoDyn turns the blades to PitNeut.
    return generator_off | {"PCMode": 0} | by_blade("PitNeut", pitches)


def _fixed_pitch(generator: Generator, script: EventScript) -> dict[str, Any]:
    """ServoDyn's own generator follows its timers. It connects once, so a stop lets the rotor go for good."""
    connects, lets_go = script.generator_times
    values: dict[str, Any] = {
        "PCMode": 0,
        "VSContrl": 0 if generator.induction else 3,
        "TimGenOn": min(connects, NEVER),
        "TimGenOf": min(lets_go, NEVER),
    }
    if line := generator.slip_line:
        values |= {"SIG_SySp": line.synchronous_speed, "SIG_SlPc": 100 * line.rated_slip}
        values |= {"SIG_RtTq": line.rated_torque, "SIG_PORt": line.pull_out_ratio}
    if circuit := generator.circuit:
        values |= {"GenModel": 2} | {CIRCUIT_KEYWORDS[name]: value for name, value in circuit}
    return values


def torque_curve(generator: Generator) -> str:
    return "Speed (rpm) and torque (N m)\n" + "".join(
        f"{point.speed:.8g} {point.torque:.8g}\n" for point in generator.curve
    )


def by_blade(keyword: str, pitches: list[float]) -> dict[str, float]:
    return {f"{keyword}({number})": np.degrees(pitch) for number, pitch in enumerate(pitches, start=1)}


def _ratings(sited: SitedTurbine) -> dict[str, Any]:
    turbine = sited.turbine
    steady = sited.operation
    operation = turbine.operation
    drivetrain = turbine.drivetrain
    ratio = drivetrain.gear_ratio
    rated_speed = operation.rated_rotor_speed * ratio
    rated_torque = steady.generator_rated_torque
    optimal_gain = steady.generator_gain
    return {
        "PitManRat": operation.maximum_pitch_rate,
        "GenEff": 100 * drivetrain.generator_efficiency,
        "VS_RtGnSp": rated_speed,
        "VS_RtTq": rated_torque,
        "VS_Rgn2K": np.minimum(optimal_gain * RPM**2, 0.99 * rated_torque / rated_speed**2),
        "YawSpr": turbine.nacelle.yaw_stiffness,
        "YawDamp": turbine.nacelle.yaw_damping,
        "DLL_FileName": OWN_LIBRARY,
        "DLL_InFile": OWN_SETTINGS,
        "DLL_ProcName": turbine.controller.procedure,
        "Ptch_SetPnt": operation.fine_pitch,
        "Ptch_Min": operation.fine_pitch,
        "PtchRate_Min": -operation.maximum_pitch_rate,
        "PtchRate_Max": operation.maximum_pitch_rate,
        "Gain_OM": optimal_gain,
        "GenSpd_MinOM": operation.minimum_rotor_speed * ratio,
        "GenSpd_MaxOM": rated_speed,
        "GenSpd_Dem": rated_speed,
        "GenTrq_Dem": rated_torque,
        "GenPwr_Dem": operation.rated_power,
    }
