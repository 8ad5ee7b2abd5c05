"""The steps from a specification to a whole turbine, in their order."""

from typing import Any

import numpy as np

from wtwrap.constants import AIR_DENSITY
from wtwrap.errors import InputError
from wtwrap.model.base import fault
from wtwrap.model.rotor import Rotor
from wtwrap.model.turbine import Turbine
from wtwrap.rotor.steady_operation import SteadyOperation
from wtwrap.specification import nacelle, rotor, scaling, support
from wtwrap.specification.draft import Draft
from wtwrap.specification.page import SPECIFICATION

NOT_MADE = {
    "floater": "a floater",
    "substructure": "such a substructure",
    "drivetrain.generator": "a rotor that does not pitch",
}
# Those of a turbine's defaults that move its loads
DEFAULTS = (
    "rotor.blade.damping_ratio",
    "nacelle.yaw_rate",
    "drivetrain.short_circuit_torque",
    "operation.maximum_torque_rate",
    "controller.overspeed",
    "tower.damping_ratio",
    "monopile.damping_ratio",
    "monopile.drag_coefficient",
    "monopile.added_mass_coefficient",
    "monopile.transition_mass",
)
NEAR_RATED = np.linspace(0.8, 1, 5)  # over the rated wind: where the thrust is greatest
SAME_LENGTH = 0.01  # m


def turbine_data(data: dict[str, Any], context: Any = None) -> dict[str, Any]:
    """Return a whole turbine's keys, in place of a `specification` and the known keys beside it.

    `Turbine` calls this as it validates, so a fault here is an error of that validation.
    """
    draft = Draft(data, context)
    for key, what in NOT_MADE.items():
        if draft.knows(key) and not draft.is_null(key):
            raise draft.fault(f"a specification cannot make {what}. Add it in a file that `extends` this one.", key)
    _add_heading(draft)
    rotor.add_operation(draft)
    rotor.add_rotor(draft)
    tower = support.given_tube(draft, "tower")
    heights = support.support_heights(draft, nacelle.add_shaft_geometry(draft, tower.top if tower else None))

    # The thrust takes a whole turbine to find, so the structure is made twice.
    guess = rotor.guessed_thrust(draft)
    rotor.add_blade_structure(draft, guess)
    _add_machinery(draft)
    support.add_strong_support(draft, heights, support.Strength(draft.page.hub_height, draft.page.radius, guess))
    first = draft.turbine()
    _require_as_specified(draft, first)

    thrust = _greatest_thrust(first)
    rotor.add_blade_structure(draft, thrust, first)
    support.tune_support(draft, heights, support.Strength.of(first, thrust))
    for key in DEFAULTS:
        draft.note_default(key)
    return draft.data()


def _add_heading(draft: Draft) -> None:
    page = draft.page
    power = f"{page.rated_power / 1e6:g} MW"
    place = f" in {page.water_depth:g} m of water" if page.water_depth else ""
    draft.take("name", f"{power}, {page.rotor_diameter:g} m", None)
    draft.take("description", f"A first turbine of {power}, with its hub at {page.hub_height:g} m{place}", None)
    source = (
        f"Made by wtwrap from a specification, with laws fitted to {scaling.CREDIT}. Any polars that were not given "
        "are the NREL 5 MW's (NREL/TP-500-38060, from the DOWEC project)."
    )
    draft.take("source", source, None)
    draft.take("turbulence_class", "A", "the higher of the usual classes")
    draft.cautions += scaling.out_of_range(page.rated_power, page.radius)


def _add_machinery(draft: Draft) -> None:
    turning = draft.part(Rotor, "rotor")
    nacelle.add_nacelle(draft, turning)
    nacelle.add_drivetrain(draft, turning)


def _require_as_specified(draft: Draft, turbine: Turbine) -> None:
    """Known keys can fix a figure twice."""
    figures = {
        "rotor_diameter": (2 * turbine.rotor.radius, "rotor.hub_radius and rotor.blade.length"),
        "hub_height": (turbine.hub_height, "the tower and the nacelle"),
    }
    for name, (found, source) in figures.items():
        if abs(found - getattr(draft.page, name)) > SAME_LENGTH:
            raise fault(f"{source} make this {found:.6g} m. Change one, or leave one out.", SPECIFICATION, name)


def _greatest_thrust(turbine: Turbine) -> float:
    try:
        operation = SteadyOperation(turbine, AIR_DENSITY, shear_exponent=0.0)
        return float(operation.at(NEAR_RATED * operation.rated_wind_speed).thrust.max())
    except InputError as error:
        raise fault(str(error), SPECIFICATION) from None
