"""A polar in any table with names over its columns. A column of Reynolds numbers parts it into several."""

import re

import numpy as np

from wtwrap.airfoils.formats.raw_polar import MILLION, NEEDED, PolarFile, RawPolar, quantity_named
from wtwrap.arrays import FloatArray
from wtwrap.model.airfoil import LEAST_REYNOLDS, MOST_POLARS
from wtwrap.tables.options import Expected
from wtwrap.tables.refusal import quoted
from wtwrap.tables.table import Column, Table
from wtwrap.tables.unit_names import NO_UNIT

EXPECTED = Expected(is_heading=lambda name: quantity_named(name) is not None)
PAST_ANY_RADIANS = 6.3  # a whole turn, as it is rounded
TUNNEL_DRIFT = 1.1  # the factor within which the Reynolds numbers of one run stay
USUAL_NAMES = {"angle": "alpha", "lift": "cl", "drag": "cd"}
QUARTER_CHORD = re.compile(r"c ?/ ?4|1/4 ?c?|0?[.,]25 ?c?|25 ?%")
IN_MILLIONS = re.compile(r"millions?|mio|m|[x*]? ?(1e6|10\^6)", re.IGNORECASE)


def polars_of(table: Table) -> PolarFile:
    columns = _columns(table)
    notes = list(table.notes)
    angle = _degrees(table, columns["angle"], notes)
    lift, drag = (_coefficient(table, columns[name]) for name in ("lift", "drag"))
    moment = _coefficient(table, columns["moment"]) if "moment" in columns else None
    polars = [
        RawPolar(
            angle[rows], lift[rows], drag[rows], None if moment is None else moment[rows], table.lines[rows].tolist(), n
        )
        for n, rows in _rows_by_reynolds_number(table, columns.get("reynolds")).items()
    ]
    return PolarFile("table", polars, notes)


def _columns(table: Table) -> dict[str, Column]:
    found: dict[str, Column] = {}
    for column in table.columns:
        quantity = quantity_named(column.name)
        if quantity and found.setdefault(quantity, column) is not column:
            both = f"{quoted(found[quantity].heading)} and {quoted(column.heading)}"
            raise table.refusal(f"{both} could each be the {quantity}. Rename or remove one.")
    for quantity in NEEDED:
        if quantity not in found:
            raise table.refusal(
                f"no column is named as the {quantity}, such as '{USUAL_NAMES[quantity]}'. Put a line of names over "
                "the numbers, as in: alpha (deg), cl, cd, cm."
            )
    return found


def _degrees(table: Table, column: Column, notes: list[str]) -> FloatArray:
    """With no unit, only angles that cannot be radians are taken. Any others are refused."""
    if not column.unit_as("deg") and np.any(np.abs(column.values) > PAST_ANY_RADIANS):
        notes.append("The table's angles have no unit. They are too large for radians, and are taken as degrees.")
        return table.numbers(column)
    return table.numbers(column, "deg")


def _coefficient(table: Table, column: Column) -> FloatArray:
    is_about_quarter_chord = quantity_named(column.name) == "moment" and QUARTER_CHORD.fullmatch(column.unit)
    if column.unit not in NO_UNIT and not is_about_quarter_chord:
        raise table.refusal(
            f"{quoted(column.name)} is in {quoted(column.unit)}. Give it as a plain coefficient, with no unit, and a "
            "moment about the quarter chord."
        )
    return table.numbers(column)


def _rows_by_reynolds_number(table: Table, column: Column | None) -> dict[float | None, list[int]]:
    every_row = list(range(len(table)))
    if column is None or column.kind == "empty":
        return {None: every_row}
    numbers = table.numbers(column) * (MILLION if IN_MILLIONS.fullmatch(column.unit) else 1)
    if doubtful := np.flatnonzero(~(np.isfinite(numbers) & (numbers >= LEAST_REYNOLDS))).tolist():
        raise table.refusal("give the Reynolds number in every row and in full, as 3e6.", doubtful[0])
    if numbers.max() <= TUNNEL_DRIFT * numbers.min() and np.unique(numbers).size > 2:
        return {float(np.median(numbers)): every_row}
    distinct = np.unique(numbers)
    if distinct.size > MOST_POLARS:
        raise table.refusal(f"it has more than {MOST_POLARS} Reynolds numbers. Give one to all the rows of a polar.")
    return {float(number): np.flatnonzero(numbers == number).tolist() for number in distinct}
