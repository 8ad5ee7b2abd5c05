"""An airfoil from its polar files: read, put in order and extended to the whole circle."""

from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path
from typing import Any

from wtwrap.airfoils.extend import MAXIMUM_DRAG, extend, extension_notes
from wtwrap.airfoils.polar import Polar
from wtwrap.airfoils.read import read_polars
from wtwrap.airfoils.tidy import tidy
from wtwrap.errors import InputError
from wtwrap.model.airfoil import LEAST_REYNOLDS, MOST_POLARS, Airfoil, StallConstants
from wtwrap.model.airfoil_files import AirfoilFiles
from wtwrap.model.table_reading import TableKeys
from wtwrap.tables.options import TableOptions

MOST_REYNOLDS = 1e9  # a file's number past it was written in full, where millions were meant


@dataclass(frozen=True)
class FilePolar:
    """One polar of a file, over the angles that it gives."""

    path: Path
    format: str
    polar: Polar
    reynolds_number: float | None
    stall: StallConstants | None
    notes: tuple[str, ...]


def airfoil_of_files(keys: AirfoilFiles) -> Airfoil:
    options = TableOptions.of({name: getattr(keys, name) for name in TableKeys.model_fields}, as_keys=True)
    return airfoil_of(file_polars(keys, options), keys)


def file_polars(keys: AirfoilFiles, options: TableOptions) -> list[FilePolar]:
    """Return every polar of the files, from the lowest Reynolds number."""
    polars = [polar for path in keys.files for polar in _polars_in(path, options)]
    choose = options.spelt("reynolds_number")
    if keys.reynolds_number:
        if len(keys.reynolds_number) != len(polars):
            raise InputError(f"the files hold {len(polars)} polars. Give {choose} for each, in their order.")
        polars = [replace(each, reynolds_number=n) for each, n in zip(polars, keys.reynolds_number, strict=True)]
    if len(polars) > MOST_POLARS:
        raise InputError(f"the files hold {len(polars)} polars, and an airfoil has at most {MOST_POLARS}.")
    _refuse_doubtful_reynolds_numbers(polars, choose)
    return sorted(polars, key=lambda each: each.reynolds_number or 0.0)


def airfoil_of(polars: list[FilePolar], keys: AirfoilFiles) -> Airfoil:
    maximum_drag = keys.maximum_drag or MAXIMUM_DRAG
    notes = list(keys.notes)
    tables: list[dict[str, Any]] = []
    for each in polars:
        try:
            whole = extend(each.polar, maximum_drag)
        except InputError as error:
            raise InputError(f"{each.path}: {error}") from None
        notes += [*each.notes, *extension_notes(each.polar, maximum_drag)]
        tables.append(_given(polar=whole.points, stall=keys.stall or each.stall, reynolds_number=each.reynolds_number))
    if keys.maximum_drag and all(each.polar.is_full_circle for each in polars):
        notes.append("The polar covers the whole circle, so the maximum drag that was given has no effect.")
    first, *others = tables
    return Airfoil(**first, **_given(other_polars=others, thickness=keys.thickness, notes=tuple(dict.fromkeys(notes))))


def _given(**keys: Any) -> dict[str, Any]:
    """A stored study lists only the keys that were given."""
    return {name: value for name, value in keys.items() if value}


def _polars_in(path: Path, options: TableOptions) -> list[FilePolar]:
    file = read_polars(path, options)
    found = []
    for raw in file.polars:
        polar, notes = tidy(raw, str(path))
        number = raw.reynolds_number and float(f"{raw.reynolds_number:.8g}")
        found.append(FilePolar(path, file.format, polar, number, raw.stall, (*file.notes, *notes)))
    return found


def _refuse_doubtful_reynolds_numbers(polars: list[FilePolar], choose: str) -> None:
    for each in polars:
        number = each.reynolds_number
        if number is None and len(polars) > 1:
            raise InputError(f"{each.path}: it gives no Reynolds number. Give {choose} for each polar, in their order.")
        if number is not None and not LEAST_REYNOLDS <= number <= MOST_REYNOLDS:
            raise InputError(f"{each.path}: no blade has a Reynolds number of {number:g}. Give {choose}, as 3e6.")
    for one, other in combinations(polars, 2):
        if one.reynolds_number == other.reynolds_number:
            raise InputError(
                f"{one.path} and {other.path} each hold a polar for a Reynolds number of {one.reynolds_number:g}. "
                f"Keep one, or give {choose} for each."
            )
