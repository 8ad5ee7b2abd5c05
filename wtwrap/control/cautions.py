"""What a verdict must say of the controller and the drivetrain's losses."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from wtwrap.arrays import FloatArray
from wtwrap.control.linear_turbine import NO_SWAY_LOOP, Sway, first_sway, linear_turbines
from wtwrap.control.tuning import ControllerSettings, tuned_loops
from wtwrap.floating.rigid_body import PitchMode
from wtwrap.model.turbine import Turbine
from wtwrap.rotor.steady_operation import SteadyOperation
from wtwrap.structure.modes import TurbineModes
from wtwrap.structure.support import Support

GAIN_MARGIN = 1.25  # the linear model is no better than this at the edge of stability
PLATFORM_DAMPING_RATIO = 0.05  # by the water, assumed
FAR = 4.0  # a loop's gain, or the filter's corner, over the tuned one or under it
FAR_OPTIMAL_GAIN = 1.5
UNITS = "Check its unit, and that it is for the generator's shaft."
SHORTEST_TABLE = 0.9  # of rated torque or power
BELOW_FINE_PITCH = 0.05  # deg: more than a rounded table can be


class TypedControl(NamedTuple):
    """A turbine with `controller.gains` or `tower_damping`, and what they are judged on."""

    operation: SteadyOperation
    settings: ControllerSettings
    modes: TurbineModes
    support: Support
    rocking: PitchMode | None


def unstable_loops(control: TypedControl) -> list[str]:
    """Say which loops the typed gains or the tower damping make unstable, in a linear model."""
    operation, settings = control.operation, control.settings
    turbine = operation.turbine
    keys = " and ".join(f"controller.{key}" for key in ("gains", "tower_damping") if getattr(turbine.controller, key))
    found = []
    if not _torque_loop_is_stable(settings):
        found.append(
            "controller.gains make the torque loop unstable in a linear model, so its loads are not a working "
            "turbine's. Lower torque_integral, or raise torque_proportional or filter_frequency."
        )
    tuned = tuned_loops(operation, control.modes, control.rocking)
    for name, sway in _sways(control).items():
        winds = _unstable_winds(operation, settings, sway)
        # Afloat, even the tuned loop has little margin just above rated wind.
        if winds.size > _unstable_winds(operation, tuned, sway).size:
            span = f"at {winds[0]:.0f}" if winds.size == 1 else f"from {winds[0]:.0f} to {winds[-1]:.0f}"
            found.append(
                f"With {keys}, the pitch loop is unstable or nearly so {span} m/s, in a linear model of the rotor and "
                f"{name}. Its loads are then not a working turbine's. Check the units, or lower the values."
            )
    return found


def _unstable_winds(operation: SteadyOperation, settings: ControllerSettings, sway: Sway) -> FloatArray:
    """Rated wind itself is left out, since the pitch there rests on its limit half the time."""
    points = operation.shed_by_pitch.points
    damping = settings.options.tower_damping
    unstable = []
    models = linear_turbines(operation, sway)
    for model, loop, pitch in zip(models, settings.speed_loops(operation), points.pitch, strict=True):
        sway_loop = damping.loop_at(pitch, sway) if damping else NO_SWAY_LOOP
        raised = loop._replace(proportional=GAIN_MARGIN * loop.proportional, integral=GAIN_MARGIN * loop.integral)
        unstable.append(not (model.is_stable(loop, sway_loop) and model.is_stable(raised, sway_loop)))
    return points.wind_speed[1:][unstable[1:]]


def _torque_loop_is_stable(settings: ControllerSettings) -> bool:
    rotor = Polynomial([0, 0, settings.options.inertia])
    law = Polynomial([settings.torque_integral_gain, settings.torque_proportional_gain])
    return bool((rotor * settings.speed_filter + law).roots().real.max() < 0)


def _sways(control: TypedControl) -> dict[str, Sway]:
    turbine = control.operation.turbine
    sway = first_sway(control.support, 2 * np.pi * control.modes.fore_aft[0].frequency)
    modes = {"the tower's first mode": sway}
    if rocking := control.rocking:
        mass = rocking.inertia / (turbine.hub_height - rocking.pivot) ** 2
        modes["the platform's pitch"] = Sway(rocking.frequency, mass, PLATFORM_DAMPING_RATIO)
    return modes


def far_from_tuned(control: TypedControl) -> list[str]:
    """Say which typed gains are so far from the tuned ones that a unit or the shaft may be mistaken."""
    operation, typed = control.operation, control.settings
    tuned = tuned_loops(operation, control.modes, control.rocking)
    pitches = operation.shed_by_pitch.points.pitch
    typed_pitch, tuned_pitch = typed.pitch_gains_at(pitches), tuned.pitch_gains_at(pitches)
    return [
        *_far("optimal gain", typed.optimal_gain / operation.best_generator_gain, FAR_OPTIMAL_GAIN),
        *_far("torque loop's proportional gain", typed.torque_proportional_gain / tuned.torque_proportional_gain),
        *_far("torque loop's integral gain", typed.torque_integral_gain / tuned.torque_integral_gain),
        *_far("pitch loop's proportional gain", typed_pitch.proportional / tuned_pitch.proportional),
        *_far("pitch loop's integral gain", typed_pitch.integral / tuned_pitch.integral),
        *_far("filter's frequency", typed.filter_frequency / tuned.filter_frequency),
    ]


def _far(name: str, over_tuned: float | FloatArray, limit: float = FAR) -> list[str]:
    """A schedule is judged by its median over the winds above rated."""
    ratio = float(np.median(over_tuned))
    if 1 / limit <= ratio <= limit:
        return []
    return [f"In controller.gains, the {name} is {ratio:.3g} times what wtwrap would tune. {UNITS}"]


def schedule_notes(turbine: Turbine) -> list[str]:
    """Say where `minimum_pitch`, `peak_shaving` and `tower_damping` do less than they seem to."""
    controller = turbine.controller
    fine_pitch = turbine.operation.fine_pitch
    notes = []
    if any(row.pitch < fine_pitch - BELOW_FINE_PITCH for row in controller.minimum_pitch):
        notes.append(
            f"Rows of controller.minimum_pitch below operation.fine_pitch, {fine_pitch:g} deg, are raised to it. "
            "Lower the fine pitch to follow them."
        )
    given = [f"controller.{key}" for key in ("minimum_pitch", "peak_shaving") if getattr(controller, key)]
    if given and not controller.tuned_from_model:
        notes.append(
            f"The steady curve and each case's start follow {' and '.join(given)}. In a run, controller.library "
            "follows its own parameters."
        )
    if controller.tower_damping and turbine.floater:
        notes.append("controller.tower_damping is tuned on a clamped tower's mode. Afloat, it adds another ratio.")
    return notes


def idle_zone_note(turbine: Turbine, modes: TurbineModes) -> str:
    operation = turbine.operation
    frequency = modes.fore_aft[0].frequency
    return (
        f"controller.exclusion_zone does nothing: no band of speeds round the tower's {frequency:.3g} Hz, "
        f"at 1P or at the blades' passing, ends between {operation.minimum_rotor_speed:g} rpm and rated speed."
    )


def loss_notes(operation: SteadyOperation) -> list[str]:
    drivetrain = operation.turbine.drivetrain
    notes = []
    if rows := drivetrain.mechanical_losses:
        notes.append("drivetrain.mechanical_losses act only while the generator is connected. A free rotor has none.")
        notes += _short_table("mechanical_losses", rows[-1].torque / operation.rated_torque)
    if drivetrain.electrical_losses:
        rated = float(drivetrain.generator_power(operation.turbine.operation.rated_power))
        notes += _short_table("electrical_losses", drivetrain.electrical_losses[-1].power / rated)
    return notes


def _short_table(key: str, share_of_rated: float) -> list[str]:
    if share_of_rated >= SHORTEST_TABLE:
        return []
    return [
        f"drivetrain.{key} end at {100 * share_of_rated:.3g} % of rated, and the last loss is held beyond. "
        "Check the unit, or add a row."
    ]
