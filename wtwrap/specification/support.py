"""A first tower and monopile: strong enough by two rough rules, and with their first modes clear of the rotor's.

The tower is a cone and the pile a cylinder. One figure, the diameter where they meet, moves the frequency. It is a
start for `size`, and no design.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize

from wtwrap.constants import AIR_DENSITY
from wtwrap.design.limit_states.frequency import ONCE_A_TURN, Band, rotor_bands
from wtwrap.errors import InputError
from wtwrap.model.base import column, fault
from wtwrap.model.design import DesignSettings
from wtwrap.model.tube import FORMS, Tube
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import load_turbine
from wtwrap.specification import scaling
from wtwrap.specification.draft import Draft, significant
from wtwrap.specification.page import SPECIFICATION
from wtwrap.structure.modes import turbine_modes
from wtwrap.structure.support import Support
from wtwrap.wind_classes import REFERENCE_TURBULENCE, REFERENCE_WIND_SPEED, STORM_GUST_FACTOR

FITTED_DENSITY = 8500.0  # kg/m^3, for flanges, bolts and paint, as on the NREL 5 MW
# Pa under the greatest steady thrust, in turbulence class B. It stands for fatigue: the references have 45 to 110 MPa.
RUNNING_STRESS = 90e6
OFF_CENTRE = 0.25  # rotor radii above the hub, where the force acts: uneven wind bends the tower's top too
STORM_STRESS = 200e6  # Pa, unfactored, in the 50-year gust
STORM_BLADE_FORCE = 0.65  # coefficient on the planform of the feathered blades, with the wind askew
TOWER_DRAG = 0.7
WAVES_SHARE = 0.3  # that the sea adds to the wind's moment at the mudline
TOWER_SLENDERNESS, PILE_SLENDERNESS = 200.0, 120.0  # the greatest D/t
THICKEST_WALL = 1 / 30  # of the diameter
LEAST_WALL = 0.004  # m
NARROWEST, WIDEST = 0.65, 1.6  # the range of the base's diameter, over that which strength alone gives
SPARE = 0.05  # between a first mode and a band, for what later changes move it by
HIGHEST_LEAST_SPEED = 0.8  # of rated
TRANSITION_HEIGHTS = (10.0, 15.0)  # m above the sea: the NREL 5 MW's and the IEA 15 MW's, and
TRANSITION_RADII = (63.0, 121.0)  # m, their radii
EMBEDMENT = 4.5  # pile diameters
SAND = {"kind": "sand", "bottom": 100.0, "submerged_weight": 10.0, "friction_angle": 36.0}
SEA_PRESET = "nrel5mw-monopile"


class Heights(NamedTuple):
    """In m above the ground or mean sea level."""

    foot: float
    tower_base: float
    tower_top: float


class FirstModes(NamedTuple):
    """The lower and the higher of fore-aft and side-side, in Hz."""

    lower: float
    higher: float


@dataclass(frozen=True)
class Strength:
    """The two rules, which give the section modulus that each height needs."""

    hub_height: float  # m
    radius: float  # m
    running_force: float  # N, at `RUNNING_STRESS`
    storm_force: float = 0.0  # N, at `STORM_STRESS`

    @classmethod
    def of(cls, turbine: Turbine, thrust: float) -> "Strength":
        turbulence = REFERENCE_TURBULENCE[turbine.turbulence_class] / REFERENCE_TURBULENCE["B"]
        gust = STORM_GUST_FACTOR * (turbine.reference_wind_speed or REFERENCE_WIND_SPEED[turbine.wind_class])
        stations = turbine.rotor.blade.aerodynamics
        planform = turbine.rotor.blade_count * np.trapezoid(column(stations, "chord"), column(stations, "span"))
        tower = turbine.tower
        tower_area = np.mean(column(tower.stations, "diameter")) * (tower.top - tower.bottom)
        area_at_hub = STORM_BLADE_FORCE * planform + TOWER_DRAG * tower_area / 2
        storm_force = float(AIR_DENSITY / 2 * gust**2 * area_at_hub)
        return cls(turbine.hub_height, turbine.rotor.radius, thrust * turbulence, storm_force)

    def modulus(self, height: float) -> float:
        to_hub = self.hub_height - height
        running_moment = self.running_force * (to_hub + OFF_CENTRE * self.radius)
        return max(running_moment / RUNNING_STRESS, self.storm_force * to_hub / STORM_STRESS)


def given_tube(draft: Draft, part: str) -> Tube | None:
    """Return the tower's or the pile's shape, if the user gave it."""
    is_given = any(draft.knows(f"{part}.{form}") for form in FORMS)
    return draft.part(Tube, part, only=FORMS) if is_given else None


def support_heights(draft: Draft, tower_top: float) -> Heights:
    page = draft.page
    tower = given_tube(draft, "tower")
    if pile := given_tube(draft, "monopile"):
        if page.water_depth is not None and page.water_depth != -pile.bottom:
            raise fault(f"the monopile starts at {pile.bottom:g} m. Remove this key.", SPECIFICATION, "water_depth")
        heights = Heights(pile.bottom, pile.top, tower_top)
    elif page.water_depth:
        if draft.is_null("monopile"):
            raise fault("the turbine has no monopile. Remove one of the two.", SPECIFICATION, "water_depth")
        usual = min(round(float(np.interp(page.radius, TRANSITION_RADII, TRANSITION_HEIGHTS)), 1), tower_top / 2)
        heights = Heights(-page.water_depth, tower.bottom if tower else usual, tower_top)
    elif draft.knows("monopile") and not draft.is_null("monopile"):
        raise fault("a monopile needs this key, or its own stations. Add it.", SPECIFICATION, "water_depth")
    else:
        heights = Heights(0.0, 0.0, tower_top)
    if heights.tower_top <= heights.tower_base:
        raise fault(f"this leaves no room for a tower above {heights.tower_base:g} m.", SPECIFICATION, "hub_height")
    return heights


def add_strong_support(draft: Draft, heights: Heights, strength: Strength) -> float:
    """Add the support that strength alone gives, and return the diameter of the tower's base."""
    slenderest = (4 * TOWER_SLENDERNESS * strength.modulus(heights.tower_base) / math.pi) ** (1 / 3)  # W = pi D^2 t / 4
    diameter = max(slenderest, scaling.tower_top_diameter(draft.page.radius))
    _add_tubes(draft, heights, strength, diameter)
    if heights.foot < 0:
        _add_sea(draft)
    return float(diameter)


def tune_support(draft: Draft, heights: Heights, strength: Strength) -> None:
    """Move the first modes out of 1P and the blades' passing, and say so if they cannot be."""
    strong = add_strong_support(draft, heights, strength)
    bands = rotor_bands(draft.turbine(), DesignSettings().frequency_margin)

    def modes_at(diameter: float) -> FirstModes:
        _add_tubes(draft, heights, strength, diameter)
        return _first_modes(draft.turbine())

    found = modes_at(strong)
    is_soft = found.lower < bands[ONCE_A_TURN].low
    if not given_tube(draft, "tower") and (is_soft or _resonances(found, bands, SPARE)):
        limits = (max(NARROWEST * strong, scaling.tower_top_diameter(draft.page.radius)), WIDEST * strong)
        softest, stiffest = (modes_at(limit) for limit in limits)
        _make_room_below_passing(draft, softest, bands)
        bands = rotor_bands(draft.turbine(), DesignSettings().frequency_margin)
        reachable = [aim for aim in _aims(found, bands) if softest.lower < aim < stiffest.lower]
        if reachable:
            diameter = optimize.brentq(lambda trial: modes_at(trial).lower - reachable[0], *limits, rtol=1e-3)
        else:
            trials = {strong: found, limits[0]: softest, limits[1]: stiffest}
            diameter = min(trials, key=lambda trial: len(_resonances(trials[trial], bands)))
        found = modes_at(diameter)
    if resonances := _resonances(found, bands):
        draft.cautions.append(
            f"As first made, the support's first mode is at {found.lower:.3f} Hz, in the band of "
            f"{' and '.join(resonances)}. Narrow the range of rotor speeds, change the tower, or give "
            "controller.exclusion_zone its limits."
        )


def _make_room_below_passing(draft: Draft, softest: FirstModes, bands: dict[str, Band]) -> None:
    """A short tower may be too stiff at any diameter. Raising the least speed costs less than one above both bands."""
    _, passing = bands.values()
    shortage = softest.higher * (1 + SPARE) / (passing.low * (1 - SPARE))
    least_speed = shortage * draft.current("operation.minimum_rotor_speed")
    if shortage > 1 and least_speed <= HIGHEST_LEAST_SPEED * draft.current("operation.rated_rotor_speed"):
        draft.take(
            "operation.minimum_rotor_speed", least_speed, "high enough to keep the blades' passing off the tower"
        )


def _aims(found: FirstModes, bands: dict[str, Band]) -> list[float]:
    """Return frequencies for the lower mode, the best first: between the bands, above both, and below both."""
    once, passing = bands.values()
    spread = found.higher / found.lower
    least = once.high * (1 + SPARE)
    most = passing.low * (1 - SPARE) / spread
    above_both = passing.high * (1 + SPARE)
    below_both = [once.low * (1 - SPARE) / spread] if ONCE_A_TURN in _resonances(found, bands, SPARE) else []
    if once.high * spread < passing.low:
        between = np.clip(found.lower, least, most) if least <= most else math.sqrt(least * most)
        return [float(between), above_both, *below_both]
    # The bands overlap. A mode just over 1P meets the blades' passing only in light wind.
    return [above_both, least] if found.lower < least else [above_both]


def _resonances(found: FirstModes, bands: dict[str, Band], spare: float = 0.0) -> list[str]:
    """Name the bands that the modes are in, or within `spare` of."""
    return [
        name
        for name, band in bands.items()
        if found.lower < band.high * (1 + spare) and found.higher > band.low * (1 - spare)
    ]


def _first_modes(turbine: Turbine) -> FirstModes:
    try:
        modes = turbine_modes(Support(turbine))
    except InputError as error:
        raise fault(str(error), SPECIFICATION) from None
    return FirstModes(*sorted((modes.fore_aft[0].frequency, modes.side_side[0].frequency)))


def _add_tubes(draft: Draft, heights: Heights, strength: Strength, diameter: float) -> None:
    how = "a steel tube for the thrust and the storm, with its first mode placed against the rotor's speeds"
    tower = given_tube(draft, "tower")
    pile = given_tube(draft, "monopile")
    if not tower:
        top_diameter = scaling.tower_top_diameter(draft.page.radius)
        ends = {heights.tower_base: diameter, heights.tower_top: top_diameter}
        walls = {z: _wall(ends[z], strength.modulus(z), TOWER_SLENDERNESS) for z in ends}
        draft.take("tower.stations", [_row(z, ends[z], walls[z]) for z in ends], how)
        draft.take("tower.material.density", FITTED_DENSITY, "steel, with flanges, bolts and paint")
        draft.take("tower.drag_coefficient", TOWER_DRAG, "usual for a smooth tube in a storm")
    if heights.foot < 0 and not pile:
        diameter = tower.stations[0].diameter if tower else diameter
        wall = _wall(diameter, (1 + WAVES_SHARE) * strength.modulus(heights.foot), PILE_SLENDERNESS)
        draft.take("monopile.stations", [_row(z, diameter, wall) for z in (heights.foot, heights.tower_base)], how)
    if heights.foot < 0:
        _add_soil(draft, pile.stations[0].diameter if pile else diameter)


def _add_soil(draft: Draft, diameter: float) -> None:
    """A clamped pile would have too high a frequency, and no check of its foundation."""
    if draft.known("monopile.foundation") or draft.is_null("monopile.soil"):
        return
    if not draft.knows("monopile.soil.layers"):
        draft.take("monopile.soil.layers", [SAND], "dense sand")
    deepest = draft.current("monopile.soil.layers")[-1].bottom
    length = min(float(math.ceil(EMBEDMENT * diameter)), deepest)
    draft.take("monopile.embedded_length", length, f"{EMBEDMENT:g} diameters")


def _add_sea(draft: Draft) -> None:
    draft.take("monopile.flooded", True, "usual for a driven pile")
    if not draft.knows("reference_sea"):
        draft.take("reference_sea", load_turbine(SEA_PRESET).reference_sea, f"that of the preset {SEA_PRESET}")


def _wall(diameter: float, modulus: float, slenderness: float) -> float:
    for_strength = 4 * modulus / (math.pi * diameter**2)
    return max(min(for_strength, THICKEST_WALL * diameter), diameter / slenderness, LEAST_WALL)


def _row(height: float, diameter: float, wall: float) -> list[Any]:
    return [height, significant(diameter), significant(wall)]
