"""OpenFAST's parameters as fields of a study's `overrides`."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from wtwrap.engines.openfast.catalogue import MODULES, Parameter, catalogue
from wtwrap.engines.openfast.deck import InputFile
from wtwrap.errors import InputError
from wtwrap.model.turbine import Turbine
from wtwrap.projects.fields import Field, Kind

FILE_TYPES = ("path", "paths", "names")
KINDS: dict[str, Kind] = {
    "real": "number",
    "int": "integer",
    "text": "text",
    "path": "path",
    "table": "table",
    **dict.fromkeys(("reals", "ints"), "numbers"),
    **dict.fromkeys(("channels", "paths", "names"), "lines"),
}


@cache
def parameter_groups() -> dict[tuple[str, str], tuple[Field, ...]]:
    """Return the fields by module and group."""
    groups: dict[tuple[str, str], tuple[Field, ...]] = {}
    for parameter in (p for module in MODULES for p in catalogue(module).values() if p.type != "count"):
        place = parameter.module, parameter.group
        groups[place] = (*groups.get(place, ()), _field(parameter))
    return groups


def _field(parameter: Parameter) -> Field:
    name = f"{parameter.module}.{parameter.name}"
    kind = KINDS.get(parameter.type, "yaml")
    limits = parameter.limits
    options: tuple[Any, ...] = (True, False) if parameter.type == "flag" else ()
    if limits.startswith("{") and parameter.type in ("int", "text"):
        options = tuple(int(word) if parameter.type == "int" else word for word in limits[1:-1].split(","))
    if kind == "table":
        columns = tuple(Field(index, "yaml", *column) for index, column in enumerate(parameter.columns))
        return Field(name, kind, parameter.name, help=parameter.help, default=None, nullable=True, parts=columns)
    limits = "" if options else limits.replace(">=", "≥ ").replace("..", " to ")
    kind = "choice" if options else kind
    return Field(name, kind, parameter.name, parameter.unit, parameter.help, limits, None, True, options)


def modules_of(turbine: Turbine) -> set[str]:
    """Name the modules that its decks have."""
    absent = {
        **dict.fromkeys(("SeaState", "HydroDyn"), not turbine.water_depth),
        "SubDyn": not (turbine.monopile or turbine.substructure),
        "SubDynSoil": not (turbine.monopile and (turbine.monopile.soil or turbine.monopile.foundation)),
        "MoorDyn": not turbine.floater,
        "Furling": not (turbine.tail or turbine.nacelle.shaft_offset),
        "TailFin": not turbine.tail,
        **dict.fromkeys(("BeamDyn", "BeamDynBlade"), not turbine.rotor.blade.twisting_beam),
        "StC": not turbine.damper,
    }
    return {module for module in MODULES if not absent.get(module)}


def _found(key: str) -> tuple[InputFile, Parameter] | None:
    module = next((name for name in MODULES if re.match(rf"{name}\.", key, re.IGNORECASE)), None)
    try:
        return (file := InputFile(module, "", {}), file.find(key.rpartition(".")[2])[0]) if module else None
    except InputError:
        return None


def names_files(key: str) -> bool:
    """What the catalogue lacks might."""
    found = _found(key)
    return found is None or found[1].type in FILE_TYPES


def override_faults(overrides: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Check each value against its own limits, which needs no deck."""
    for key, value in overrides.items():
        if (found := _found(key)) and found[1].type != "count":
            try:
                found[0][key.rpartition(".")[2]] = value
            except InputError as error:
                yield key, str(error)
