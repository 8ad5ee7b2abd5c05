"""Overrides that describe one tower or blade, such as its mode shapes. Each lasts as long as that part is unchanged."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from wtwrap.files import digest
from wtwrap.model.base import Row
from wtwrap.model.tube import Tube
from wtwrap.model.turbine import Turbine

FINGERPRINTS = "Fingerprints of the overrides:"  # they end a turbine's `source`, which says where its figures come from
DIGITS = 8  # of a number that count, so that a trip through a file or a form changes nothing
LENGTH = 6


class DescribedPart(NamedTuple):
    name: str
    keys: str  # a pattern for the overrides that describe it
    values: Callable[[Turbine], Any]  # those of the model that they rest on


def _steel(tube: Tube) -> list[Any]:
    return [tube.mass_and_stiffness or tube.stations, tube.material.youngs_modulus, tube.material.density]


def _loaded_support(turbine: Turbine) -> list[Any]:
    return [*map(_steel, turbine.support), turbine.nacelle.mass, turbine.rotor.hub_mass]


def _tower_outline(turbine: Turbine) -> list[Any]:
    tower = turbine.tower
    return [[[row.height, row.diameter] for row in tower.stations], tower.drag_coefficient]


def _blade_structure(turbine: Turbine) -> list[Any]:
    blade = turbine.rotor.blade
    return [blade.structure, blade.length, blade.mass_factor, blade.tip_mass]


def _blade_planform(turbine: Turbine) -> list[Any]:
    """AeroDyn's table gives each airfoil by its place in the list."""
    rotor = turbine.rotor
    return [rotor.blade.aerodynamics, rotor.blade.prebent, list(rotor.airfoils)]


PARTS = (
    DescribedPart("tower, pile or mass on top", r"ElastoDynTower\.Tw\w+Sh", _loaded_support),
    DescribedPart("tower", r"ElastoDynTower\.(Stations|Adj|\w+Tunr)", lambda turbine: _steel(turbine.tower)),
    DescribedPart("tower's outline or drag", r"AeroDyn\.Tower$", _tower_outline),
    DescribedPart("blade's structure", r"ElastoDynBlade\.(Bld\w+Sh|Stations|Adj|\w+Tunr)", _blade_structure),
    DescribedPart("blade's planform", r"AeroDynBlade\.Stations", _blade_planform),
)


def source_with_fingerprints(turbine: Turbine, overrides: Mapping[str, Any]) -> str:
    """Tie each override that describes a part to that part, as `turbine` has it."""
    ties = [
        f"{_fingerprint([key, value])}-{_fingerprint(part.values(turbine))}"
        for key, value in overrides.items()
        if (part := _described(key))
    ]
    return f"{turbine.source}. {FINGERPRINTS} {' '.join(ties)}" if ties else turbine.source


def standing_overrides(turbine: Turbine) -> dict[str, Any]:
    """Return the turbine's overrides, without those whose part has changed."""
    outdated = _outdated(turbine)
    return {key: value for key, value in turbine.overrides.items() if key not in outdated}


def outdated_notes(turbine: Turbine) -> list[str]:
    """Give a sentence for each part that has changed under its overrides."""
    by_part: dict[str, list[str]] = {}
    for key, part in _outdated(turbine).items():
        by_part.setdefault(part.name, []).append(key)
    return [
        f"The {name} has changed since the import, so OpenFAST gets wtwrap's own values in place of the deck's "
        f"{', '.join(keys)}. Delete these overrides. To keep them in force, delete the fingerprints from `source`."
        for name, keys in by_part.items()
    ]


def is_tied(turbine: Turbine, key: str) -> bool:
    return _fingerprint([key, turbine.overrides.get(key)]) in _ties(turbine)


def _outdated(turbine: Turbine) -> dict[str, DescribedPart]:
    """An override that the user has given a new value is theirs, and is tied to nothing."""
    ties = _ties(turbine)
    outdated = {}
    for key, value in turbine.overrides.items() if ties else ():
        part = _described(key)
        as_imported = ties.get(_fingerprint([key, value]))
        if part and as_imported and as_imported != _fingerprint(part.values(turbine)):
            outdated[key] = part
    return outdated


def _ties(turbine: Turbine) -> dict[str, str]:
    """By the fingerprint of an override, return that of its part."""
    return dict(re.findall(r"(\w+)-(\w+)", turbine.source.partition(FINGERPRINTS)[2]))


def _described(key: str) -> DescribedPart | None:
    return next((part for part in PARTS if re.match(part.keys, key)), None)


def _fingerprint(value: Any) -> str:
    return digest(_plain(value))[:LENGTH]


def _plain(value: Any) -> Any:
    if isinstance(value, Row):
        return [_plain(item) for _, item in value]
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, int | float):
        return f"{value + 0.0:.{DIGITS}g}"  # adding zero makes -0.0 plain
    return str(value)
