"""A first turbine's speeds and rotor."""

import math

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.constants import AIR_DENSITY, RPM
from wtwrap.design.limit_states.tip_clearance import STIFFNESS_FACTOR, unloaded_tip
from wtwrap.model.airfoil import Airfoil
from wtwrap.model.base import column, fault
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import load_turbine
from wtwrap.specification import inertias, scaling
from wtwrap.specification.blade_structure import PLACES, BladeDuty, scaled_structure, tip_deflection
from wtwrap.specification.draft import Draft, significant
from wtwrap.specification.optimal_blade import DesignRotor, lifting_airfoils, optimal_planform
from wtwrap.specification.page import SPECIFICATION

USUAL = "usual for such a turbine"
POWER_COEFFICIENT = 0.45  # electrical, and
THRUST_COEFFICIENT = 0.8  # at rated wind: a first guess, until there is a blade
# The least speed over rated speed, by number of blades. It leaves the tower room between 1P and the blades' passing.
SPEED_RANGES = {3: 0.6, 2: 0.8}
PITCH_RATE, PITCH_RATES = 0.66, (4.0, 10.0)  # deg/s for each rpm, as on the NREL 5 MW, and its limits in deg/s
AIRFOIL_PRESET = "nrel5mw-land"
AIRFOIL_THICKNESSES = {
    "Cylinder1": 1.0,
    "DU40": 0.405,
    "DU35": 0.35,
    "DU30": 0.3,
    "DU25": 0.25,
    "DU21": 0.21,
    "NACA64": 0.18,
}
PRECONE = 4.0  # deg, away from the tower
EXTREME_DEFLECTION = 1.3  # over a still blade's under the greatest steady thrust. DLC 1.3 and 1.4 gave 1.0 to 1.2
LOAD_FACTOR = 1.35
MOST_STIFFENING = 2.0  # of the scaled blade, to keep its tip from the tower


def guessed_rated_wind(draft: Draft) -> float:
    page = draft.page
    return float((page.rated_power / (POWER_COEFFICIENT * AIR_DENSITY / 2 * page.swept_area)) ** (1 / 3))


def guessed_thrust(draft: Draft) -> float:
    return THRUST_COEFFICIENT * AIR_DENSITY / 2 * draft.page.swept_area * guessed_rated_wind(draft) ** 2


def blade_count(draft: Draft) -> int:
    return draft.take("rotor.blade_count", 3, USUAL)


def design_ratio(draft: Draft) -> float:
    """Return the tip-speed ratio that the blade is designed for. The controller holds it, unless it has its gain."""
    law = scaling.tip_speed_ratio
    assumed = round(law(draft.page.radius), 1)
    is_open = not (draft.known("controller.gains.optimal") or draft.knows("rotor.blade.aerodynamics"))
    if is_open:
        return draft.take("controller.tip_speed_ratio", assumed, law.how) or assumed
    return draft.known("controller.tip_speed_ratio") or assumed


def add_operation(draft: Draft) -> None:
    radius = draft.page.radius
    draft.take("operation.cut_in_wind_speed", 3.0, USUAL)
    draft.take("operation.cut_out_wind_speed", 25.0, USUAL)

    tip_speed = min(scaling.tip_speed(radius), design_ratio(draft) * guessed_rated_wind(draft))
    how = f"a tip speed of {tip_speed:.0f} m/s, as on the reference turbines or at the tip-speed ratio in rated wind"
    rated_speed = draft.take("operation.rated_rotor_speed", tip_speed / radius / RPM, how)
    share = SPEED_RANGES[blade_count(draft)]
    how = f"{share:g} of rated speed, which leaves the tower a band free of resonance"
    draft.take("operation.minimum_rotor_speed", share * rated_speed, how)

    pitch_rate = float(np.clip(PITCH_RATE * rated_speed, *PITCH_RATES))
    draft.take("operation.maximum_pitch_rate", round(pitch_rate, 1), "scaled by rotor speed from the NREL 5 MW")


def add_rotor(draft: Draft) -> None:
    """Add all but the blade's structure."""
    page = draft.page
    stations = draft.known("rotor.blade.aerodynamics")
    if stations and not draft.knows("rotor.blade.length"):
        draft.take("rotor.blade.length", stations[-1].span, None)
    if length := draft.current("rotor.blade.length"):
        if length >= page.radius:
            raise draft.fault(f"the blade must be shorter than the radius, {page.radius:g} m.", "rotor.blade")
        hub_radius = draft.take("rotor.hub_radius", round(page.radius - length, 6), None)
    else:
        hub_radius = draft.take("rotor.hub_radius", scaling.hub_radius(page.radius), scaling.hub_radius.how)
    if hub_radius > page.radius / 2:
        raise draft.fault(f"the hub is most of the rotor's radius, {page.radius:g} m. Check both.", "rotor")
    length = length or draft.take("rotor.blade.length", round(page.radius - hub_radius, 6), None)

    away_from_tower = -1 if draft.known("nacelle.downwind") else 1
    draft.take("rotor.precone", away_from_tower * PRECONE, USUAL)
    hub_mass = draft.take("rotor.hub_mass", scaling.hub_mass(page.rated_power), scaling.hub_mass.how)
    draft.take("rotor.hub_inertia", inertias.hub_inertia(hub_mass, hub_radius), "a spherical shell")

    if not draft.knows("rotor.airfoils"):
        for name, airfoil in _preset_airfoils().items():
            draft.take(f"rotor.airfoils.{name}", airfoil, "the NREL 5 MW's published polar")
    if not draft.knows("rotor.blade.aerodynamics"):
        _add_optimal_blade(draft, hub_radius, length)


def _preset_airfoils() -> dict[str, Airfoil]:
    airfoils = load_turbine(AIRFOIL_PRESET).rotor.airfoils
    return {name: airfoils[name].replace(thickness=thickness) for name, thickness in AIRFOIL_THICKNESSES.items()}


def _add_optimal_blade(draft: Draft, hub_radius: float, length: float) -> None:
    airfoils = draft.current("rotor.airfoils")
    if not lifting_airfoils(airfoils):
        message = "the blade is designed from airfoils that have lift and a `thickness`. Add it to each."
        raise draft.fault(message, "rotor.airfoils")
    radius = draft.page.radius
    rotor = DesignRotor(radius, hub_radius, scaling.root_diameter(radius), blade_count(draft), design_ratio(draft))
    planform = optimal_planform(rotor, airfoils)

    spans = [*planform.span[:-1].round(3).tolist(), length]
    twists = planform.twist - (draft.known("operation.fine_pitch") or 0.0)
    columns = zip(spans, planform.chord, twists, planform.in_plane_offset, planform.thickness, strict=True)
    rows = [
        [span, significant(chord), round(float(twist), 2), 0.0, significant(offset), f"{100 * thickness:.4g}%"]
        for span, chord, twist, offset, thickness in columns
    ]
    how = f"Glauert's optimum with tip loss, at a tip-speed ratio of {rotor.tip_speed_ratio:g}"
    draft.take("rotor.blade.aerodynamics", rows, how)


def add_blade_structure(draft: Draft, thrust: float, turbine: Turbine | None = None) -> None:
    """Scale it for the rotor's `thrust`, in N. With the `turbine` so far, also keep its tip from that tower."""
    if draft.knows("rotor.blade.structure"):
        if draft.page.blade_mass:
            raise fault("rotor.blade.structure gives the mass. Remove one.", SPECIFICATION, "blade_mass")
        return
    duty = BladeDuty(draft.current("rotor.blade.length"), _mass_of_table(draft), thrust / blade_count(draft))
    structure = scaled_structure(duty)
    stiffening = _stiffening(draft, turbine, tip_deflection(structure.flap_stiffness, duty)) if turbine else 1.0
    flap_stiffness = stiffening * structure.flap_stiffness
    edge_stiffness = np.maximum(structure.edge_stiffness, flap_stiffness)

    table = np.column_stack([PLACES, _twist(draft), structure.mass_per_length, flap_stiffness, edge_stiffness])
    how = "scaled from the NREL 5 MW's and IEA 15 MW's blades"
    if not draft.page.blade_mass:
        how += f", to a mass of {significant(duty.mass):g} kg by the radius"
    if stiffening > 1:
        how += f", and {stiffening:.2f} times as stiff flapwise to clear the tower"
    draft.take("rotor.blade.structure", [[significant(value) for value in row] for row in table], how)


def _mass_of_table(draft: Draft) -> float:
    """A blade's given mass is all of it, with any tip mass and mass factor."""
    if not (mass := draft.page.blade_mass):
        return scaling.blade_mass(draft.page.radius)
    spread = mass - (draft.known("rotor.blade.tip_mass") or 0.0)
    if spread <= 0:
        raise fault("must be more than rotor.blade.tip_mass.", SPECIFICATION, "blade_mass")
    return float(spread / (draft.known("rotor.blade.mass_factor") or 1.0))


def _twist(draft: Draft) -> FloatArray:
    """The principal axes follow the chord."""
    stations = draft.current("rotor.blade.aerodynamics")
    spans = column(stations, "span")
    return np.interp(PLACES * spans[-1], spans, column(stations, "twist"))


def _stiffening(draft: Draft, turbine: Turbine, steady_deflection: float) -> float:
    if turbine.nacelle.downwind:  # whose blades bend away from the tower
        return 1.0
    tip = unloaded_tip(turbine)
    clearance = tip.distance - float(turbine.tower.section(tip.height).diameter) / 2
    design_deflection = LOAD_FACTOR * STIFFNESS_FACTOR * EXTREME_DEFLECTION * steady_deflection
    needed = design_deflection / clearance if clearance > 0 else math.inf
    if needed > MOST_STIFFENING:
        draft.cautions.append(
            f"As first made, the blades pass {clearance:.1f} m from the tower, and may bend {design_deflection:.1f} m "
            "with the partial factors. More overhang, tilt or precone would keep them clear."
        )
    return float(np.clip(needed, 1, MOST_STIFFENING))
