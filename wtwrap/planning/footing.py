"""A rigid pad against overturning and bearing, under unfactored loads."""

import math

from wtwrap.model.plan.tower import Footing
from wtwrap.planning.concrete import BEYOND
from wtwrap.planning.part import GRAVITY, Fact, Limit, Part
from wtwrap.planning.tower_loads import TowerCase


def effective_area(footing: Footing, eccentricity: float) -> float:
    """Return Meyerhof's area, which is centred on the load. A square takes the worse of its side and its diagonal."""
    width, radius = footing.width, footing.width / 2
    if eccentricity >= radius:
        return 0.0
    if footing.shape == "square":
        return min(width * (width - 2 * eccentricity), (width - math.sqrt(2) * eccentricity) ** 2)
    return 2 * (radius**2 * math.acos(eccentricity / radius) - eccentricity * math.sqrt(radius**2 - eccentricity**2))


def check_footing(footing: Footing, cases: dict[str, TowerCase], magnifier: float) -> Part:
    volume = footing.width**2 * (1 if footing.shape == "square" else math.pi / 4) * footing.thickness
    standing = {key: case for key, case in cases.items() if key != "J"}
    moment, key = max((magnifier * c.moment[0] + footing.thickness * c.shear[0], key) for key, c in standing.items())
    weight = cases[key].axial[0] + GRAVITY * footing.density * volume
    eccentricity = moment / weight
    area, safety = effective_area(footing, eccentricity), footing.width / 2 / eccentricity
    pressure = weight / area / 1e3 if area else None
    facts = {
        "footing_volume": Fact(volume, "m^3"),
        "overturning_moment": Fact(moment / 1e3, "kN m"),
        "overturning_safety": Fact(safety),
        "eccentricity": Fact(eccentricity, "m"),
        "bearing_pressure": Fact(pressure, "kPa"),
    }
    bearing = min(pressure / footing.allowable_pressure, BEYOND) if pressure else BEYOND
    checks = (
        Limit(
            "footing overturning",
            footing.overturning_factor / safety,
            f"Case {key}, for a safety of {footing.overturning_factor:g}",
        ),
        Limit("footing bearing", bearing, f"Case {key}, against {footing.allowable_pressure:g} kPa"),
    )
    lifts = eccentricity > footing.width / (6 * math.sqrt(2) if footing.shape == "square" else 8)
    return Part(facts, checks=checks, notes=(f"An edge of the footing lifts in case {key}.",) * bool(lifts))
