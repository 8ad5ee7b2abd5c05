"""The airfoil files of AeroDyn 13 and 14, WT_Perf and AirfoilPrep.

After a title and the number of tables, each setting is on a line of its own, and is known by its place. In one layout
the tables stand side by side, with one column of angles. In the other each follows its own settings, and ends in EOT.
"""

import re
from dataclasses import replace
from itertools import takewhile

from wtwrap.airfoils.formats.polar_text import USUAL_COLUMNS, PolarText, leading_numbers
from wtwrap.airfoils.formats.raw_polar import MILLION, NEEDED, PolarFile, RawPolar
from wtwrap.airfoils.polar import HALF_TURN
from wtwrap.tables.rows import Row

LONGEST_TITLE = 8  # lines
COUNT = re.compile(r"\s*(\d{1,3})\s.{0,80}(number of.{0,20} tables|NumTabs)", re.IGNORECASE)
OF_REYNOLDS = re.compile(r"\b(reynolds?|re)\b", re.IGNORECASE)
SIDE_BY_SIDE_SETTINGS = 11  # the tables' numbers, four lines that are not used, and six of dynamic stall
WITH_CONTROL_SETTINGS = 9  # the Reynolds number, the control setting, and seven of dynamic stall
LOST_CONSTANTS = "The file's constants of dynamic stall are those of an older model, so all are derived from the polar."


def read(text: PolarText) -> PolarFile | None:
    counts = ((number, COUNT.match(line)) for number, line in enumerate(text.lines[:LONGEST_TITLE], start=1))
    count_line, count = next(((number, int(found[1])) for number, found in counts if found), (0, 0))
    if not count_line:
        return None
    rows = [row for row in text.fortran_rows() if row.line > count_line]
    settings = list(takewhile(lambda row: not _is_of_table(row), rows))
    if len(settings) == SIDE_BY_SIDE_SETTINGS:
        polars = _side_by_side(text, settings[0], rows[len(settings) :], count)
    else:
        polars = _one_after_another(text, rows)
    if not polars or len(polars) != count:
        raise text.refusal(f"the file has {len(polars)} tables, and not {count}. Correct the number.", count_line)
    return PolarFile("AeroDyn 13 or 14", polars, [LOST_CONSTANTS] if len(settings) > 2 else [])


def _is_of_table(row: Row) -> bool:
    """A setting has words after its numbers. So may a table's first row, but that is at -180 degrees."""
    numbers = leading_numbers(row)
    return len(numbers) >= len(NEEDED) and (len(numbers) == len(row.cells) or numbers[0] == -HALF_TURN)


def _is_end(row: Row) -> bool:
    return str(row.cells[0]).upper() == "EOT"


def _side_by_side(text: PolarText, labels: Row, rows: list[Row], count: int) -> list[RawPolar]:
    body = list(takewhile(lambda row: not _is_end(row), rows))
    columns = text.width(body) - 1
    if columns not in (2 * count, 3 * count) or not count:
        fault = f"{count} tables need {2 * count} or {3 * count} columns after the angle, not {columns}. Correct them."
        raise text.refusal(fault, labels.line)
    numbers = leading_numbers(labels)
    are_reynolds = len(numbers) >= count and OF_REYNOLDS.search(text.lines[labels.line - 1])
    if count > 1 and not are_reynolds:
        raise text.refusal(
            "the tables could be for Reynolds numbers or for settings of a flap. For the first, write 'Reynolds "
            "numbers in millions' after their numbers on this line. For the second, keep only the neutral table.",
            labels.line,
        )
    each = columns // count
    polars = []
    for index in range(count):
        polar = text.polar(body, ["angle", *[None] * (index * each), *USUAL_COLUMNS[1 : each + 1]])
        polars.append(replace(polar, reynolds_number=numbers[index] * MILLION or None) if are_reynolds else polar)
    return polars


def _one_after_another(text: PolarText, rows: list[Row]) -> list[RawPolar]:
    tables: list[list[Row]] = [[]]
    for row in rows:
        if _is_end(row):
            tables.append([])
        else:
            tables[-1].append(row)
    return [_after_its_settings(text, table) for table in tables if any(map(_is_of_table, table))]


def _after_its_settings(text: PolarText, rows: list[Row]) -> RawPolar:
    settings = list(takewhile(lambda row: not _is_of_table(row), rows))
    values = [leading_numbers(row) for row in settings]
    is_known = 0 < len(settings) <= WITH_CONTROL_SETTINGS and all(len(each) == 1 for each in values)
    if not (is_known and OF_REYNOLDS.search(text.lines[settings[0].line - 1])):
        fault = "these settings are not those of AeroDyn 13 or 14. Keep only the table, under a line of names."
        raise text.refusal(fault, rows[0].line)
    body = rows[len(settings) :]
    polar = text.polar(body, USUAL_COLUMNS[: max(text.width(body), len(NEEDED))])
    control = values[1][0] if len(settings) == WITH_CONTROL_SETTINGS else 0.0
    return replace(polar, reynolds_number=values[0][0] * MILLION or None, control=control)
