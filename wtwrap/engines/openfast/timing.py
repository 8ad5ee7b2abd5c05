"""The time step, the output step and the coupling."""

import math

import numpy as np

from wtwrap.constants import RPM, RPM_PER_HZ
from wtwrap.engines.openfast.catalogue import VERSION
from wtwrap.loadcases.case import LoadCase
from wtwrap.model.drivetrain import Drivetrain
from wtwrap.model.turbine import Turbine
from wtwrap.sited_turbine import SitedTurbine

OUTPUT_STEP = 0.05  # s
SAMPLES_PER_TURN = 36
STEPS_PER_PERIOD = 40  # of a mode that carries load
HIGHEST_LOADED = 5.0  # Hz, above which little load comes
STEPS_FOR_STABILITY = 10
STEPS_PER_SLIP = 4  # in the time constant of an induction generator's speed
RIGID_SHARE = 0.08  # of the rotor's inertia, which follows a shaft that twists faster than the blades bend
HIGHEST_AFLOAT = 2.5  # Hz; tight coupling needs no shorter step for the tower modes that a platform raises


def output_step(turbine: Turbine) -> float:
    needed = OUTPUT_STEP * SAMPLES_PER_TURN * turbine.operation.rated_rotor_speed / RPM_PER_HZ
    return OUTPUT_STEP / next((n for n in (1, 2, 5, 10) if n >= needed), 20)


def time_step(sited: SitedTurbine) -> float:
    """Return a step that divides the output step, and shrinks as the structure stiffens."""
    output = output_step(sited.turbine)
    step_rate = max(_rate_for_accuracy(sited), _rate_for_stability(sited), _rate_for_slip(sited.turbine.drivetrain))
    needed = max(output * step_rate, 2)
    # These divisors leave a step that decimals write exactly.
    divisors = (5, 8, 10, 16, 20, 25, 40, 50) if output == OUTPUT_STEP else (2, 4, 5, 8, 10, 20, 25, 40, 50)
    divisor = next((n for n in divisors if n >= needed), 100 * math.ceil(needed / 100))
    return output / divisor


def _rate_for_accuracy(sited: SitedTurbine) -> float:
    """Return the steps a second that resolve the modes which carry load. The two below are in the same unit."""
    fastest = max(mode.frequency for mode in sited.modes.by_frequency)
    highest = HIGHEST_AFLOAT if sited.turbine.floater else HIGHEST_LOADED
    return STEPS_PER_PERIOD * min(fastest, highest)


def _rate_for_stability(sited: SitedTurbine) -> float:
    """On land the coupling is loose, which marches ElastoDyn explicitly."""
    if sited.turbine.water_depth:
        return 0.0
    rotor = sited.turbine.rotor
    drivetrain = sited.turbine.drivetrain
    bending_frequency = max(mode.frequency for mode in sited.modes.by_frequency if mode.name != "drivetrain-torsion")
    bending_rate = STEPS_FOR_STABILITY * bending_frequency
    if not drivetrain.torsional_stiffness:
        return bending_rate
    generator_inertia = drivetrain.generator_inertia * drivetrain.gear_ratio**2  # on the slow shaft
    hub_inertia = rotor.hub_inertia + RIGID_SHARE * rotor.inertia
    inverse_inertia = 1 / generator_inertia + 1 / hub_inertia
    shaft_frequency = math.sqrt(drivetrain.torsional_stiffness * inverse_inertia) / (2 * math.pi)
    shaft_rate = 0.6 * STEPS_FOR_STABILITY * shaft_frequency
    damping_rate = drivetrain.torsional_damping * inverse_inertia
    return max(bending_rate, shaft_rate, damping_rate)


def _rate_for_slip(drivetrain: Drivetrain) -> float:
    """An induction generator's torque comes a step late."""
    machine = drivetrain.generator.induction if drivetrain.generator else None
    if not machine:
        return 0.0
    small_slip = 0.01  # rpm
    torque = machine.torque(np.array(machine.synchronous_speed + small_slip))
    torque_slope = float(torque / (small_slip * RPM))
    return STEPS_PER_SLIP * torque_slope / drivetrain.generator_inertia


def case_step(sited: SitedTurbine, case: LoadCase, version: str = VERSION) -> float:
    return time_step(sited) / (2 if sited.turbine.water_depth and not is_tight(sited.turbine, case, version) else 1)


def is_tight(turbine: Turbine, case: LoadCase, version: str) -> bool:
    """Offshore the coupling is tight, but ServoDyn refuses a brake under it, and OpenFAST 4 has none."""
    return bool(turbine.water_depth) and not case.script.brakes(turbine) and version == VERSION
