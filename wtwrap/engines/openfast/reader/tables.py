"""A table's rows, in the newest version's columns."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from wtwrap.engines.openfast.catalogue import BEAM_SECTIONS, MATRIX_SIZE, Parameter
from wtwrap.engines.openfast.reader.lines import Line, literal, unquoted
from wtwrap.engines.openfast.versions import Rows, later_columns, layouts

CELL_WORDS = ("mcf", "1c", "1r")
MEMBER_WITH_FILTER = 16  # columns of a box member with its optional drag filter
SECTION_LINES = 1 + 2 * MATRIX_SIZE  # a section's place, its stiffness and its inertia


def _cell(word: str) -> Any:
    if (value := literal(word)) is not None:
        return value
    return word if word.lower() in CELL_WORDS or word[0] in "\"'" else None


def cells(line: Line) -> list[Any]:
    """Return the values with which a line starts."""
    return list(takewhile(lambda cell: cell is not None, map(_cell, line.words)))


def starts_row(line: Line) -> bool:
    return bool(line.words) and _cell(line.words[0]) is not None


def table_rows(table: Parameter, lines: Sequence[Line], headings: Sequence[str]) -> tuple[Rows, str]:
    """Return the rows, and a note if their columns had to change."""
    rows = [cells(line) for line in lines]
    if table.name == "Reactions":  # a file's name may come without quotation marks
        rows = [[*row[:7], f'"{_soil_file(line)}"'] for row, line in zip(rows, lines, strict=True)]
    elif table.module not in ("HydroDyn", "SubDyn"):
        rows = [list(takewhile(lambda cell: type(cell) in (int, float), row)) for row in rows]
    if not rows or table.type == "ragged table":
        return rows, ""
    if table.name == BEAM_SECTIONS:
        return [_section(table, rows, lines, start) for start in range(0, len(rows), SECTION_LINES)], ""
    if table.type == "matrix" or table.name == "Polar":
        _require(table, rows, lines, len(rows) if table.type == "matrix" else max(3, len(rows[0])))
        return [row[: len(rows[0])] for row in rows], ""
    names = layouts(table)[0]
    given = _columns(table, len(rows[0]), headings)
    _require(table, rows, lines, len(given))
    later = later_columns(table)
    by_name = [dict(zip(given, row, strict=False)) for row in rows]
    if "BlSpn" in names and "BlCrvAng" not in given:  # the solver then takes the slope of the curve
        slopes = np.gradient([row["BlCrvAC"] for row in by_name], [row["BlSpn"] for row in by_name])
        by_name = [
            row | {"BlCrvAng": angle}
            for row, angle in zip(by_name, np.degrees(np.arctan(slopes)).tolist(), strict=True)
        ]
    filled = [
        [row[n] if n in row else row["XsecJ0"] if n == "XsecJt" else later[n][1] for n in names] for row in by_name
    ]
    if (table.module, table.name) == ("HydroDyn", "Members"):
        filled = [row if len(row) == MEMBER_WITH_FILTER else new for row, new in zip(rows, filled, strict=True)]
    changes = {"gains": [n for n in names if n not in given], "loses": [n for n in given if n not in names]}
    return filled, " and ".join(f"{verb} {', '.join(which)}" for verb, which in changes.items() if which)


def _section(table: Parameter, rows: Rows, lines: Sequence[Line], start: int) -> list[Any]:
    """Join the lines of one of BeamDyn's sections, from `start` on."""
    matrices = slice(start + 1, start + SECTION_LINES)
    if not rows[start] or len(rows[start]) >= MATRIX_SIZE:
        raise lines[start].error("a section should start here, with its place along the blade. Give each 13 lines.")
    _require(table, rows[matrices], lines[matrices], MATRIX_SIZE)
    return [rows[start][0], *(cell for row in rows[matrices] for cell in row[:MATRIX_SIZE])]


def _soil_file(line: Line) -> str:
    name = unquoted("".join(line.words[7:8]))
    return "" if name.lower() in ("-", "unused", "none") else name


def _columns(table: Parameter, width: int, headings: Sequence[str]) -> list[str]:
    """The solver goes by the number of values, but in AeroDyn's blade by their headings."""
    known = layouts(table)
    written = next((words for text in headings if known[0][0].lower() in (words := text.lower().split())[:1]), [])
    if table.module == "AeroDynBlade":
        proper = {name.lower(): name for name in known[0]}
        named = [proper.get(word, word) for word in written][:width]
        if {*known[-1]} - {"BlCrvAng"} <= {*named}:
            return named
    if table.module == "ElastoDynBlade" and width > 5 and written[1:2] != ["strctwst"]:
        return [known[0][0], "PitchAxis", *known[0][1:]]
    if table.module == "AeroDyn" and 1 < len(written) < width:
        width = len(written)
    return next((columns for columns in known if len(columns) <= width), known[-1])


def _require(table: Parameter, rows: Rows, lines: Sequence[Line], width: int) -> None:
    for row, line in zip(rows, lines, strict=True):
        if len(row) < width:
            raise line.error(f"this row of {table.name} has {len(row)} of its {width} values. Complete it.")
