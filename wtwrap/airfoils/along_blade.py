"""Each station's airfoil, blended to its thickness and corrected for rotation. Both engines start from these."""

from functools import lru_cache
from typing import NamedTuple

from wtwrap.airfoils.blend import blend, thickness_shares
from wtwrap.airfoils.rotation import BladePlace, corrected_airfoil
from wtwrap.model.airfoil import Airfoil, thickness_named
from wtwrap.model.blade import AerodynamicStation
from wtwrap.model.rotor import Rotor

KEPT_AIRFOILS = 512

# Every deck and every steady rotor of a study asks for the same ones.
_blend = lru_cache(KEPT_AIRFOILS)(blend)
_corrected = lru_cache(KEPT_AIRFOILS)(corrected_airfoil)


class BladeAirfoils(NamedTuple):
    by_name: dict[str, Airfoil]  # the rotor's own, in their order, and then those made for a station
    names: list[str]  # of each aerodynamic station's


def blade_airfoils(rotor: Rotor) -> BladeAirfoils:
    by_name = dict(rotor.airfoils)
    names = []
    for number, station in enumerate(rotor.blade.aerodynamics, start=1):
        airfoil = _turning(rotor, station)
        sources = list(airfoil_shares(rotor, station))
        unchanged = len(sources) == 1 and airfoil == rotor.airfoils[sources[0]]
        name = sources[0] if unchanged else _unused(f"station-{number}", rotor)
        by_name.setdefault(name, airfoil)
        names.append(name)
    return BladeAirfoils(by_name, names)


def airfoil_shares(rotor: Rotor, station: AerodynamicStation) -> dict[str, float]:
    """Return the one or two of the rotor's airfoils that a station is made from, with the share of each."""
    thickness = thickness_named(station.airfoil)
    return {station.airfoil: 1.0} if thickness is None else thickness_shares(rotor.airfoils, thickness)


def at_rest(rotor: Rotor, station: AerodynamicStation) -> Airfoil:
    """Return a station's airfoil before any correction for rotation."""
    shares = airfoil_shares(rotor, station)
    if len(shares) == 1:
        return rotor.airfoils[next(iter(shares))]
    thinner, thicker = shares
    return _blend(rotor.airfoils[thinner], rotor.airfoils[thicker], shares[thicker])


def _turning(rotor: Rotor, station: AerodynamicStation) -> Airfoil:
    airfoil = at_rest(rotor, station)
    if rotor.rotation_correction is None:
        return airfoil
    radius = rotor.hub_radius + station.span
    return _corrected(airfoil, BladePlace(radius / rotor.radius, station.chord / radius), rotor.rotation_correction)


def _unused(name: str, rotor: Rotor) -> str:
    """Names become those of files, and some file systems ignore letter case."""
    taken = {each.casefold() for each in rotor.airfoils}
    while name in taken:
        name += "_"
    return name
