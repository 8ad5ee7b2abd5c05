"""The airfoil files of AeroDyn 15, with any number of tables."""

import math
from dataclasses import replace
from itertools import takewhile

from wtwrap.airfoils.formats.polar_text import USUAL_COLUMNS, PolarText, leading_numbers
from wtwrap.airfoils.formats.raw_polar import MILLION, NEEDED, PolarFile, RawPolar, quantity_named
from wtwrap.model.airfoil import StallConstants
from wtwrap.tables.numbers import is_number
from wtwrap.tables.rows import Row

STALL_KEYWORDS = {
    "zero_lift_angle": "alpha0",
    "upper_stall_angle": "alpha1",
    "lower_stall_angle": "alpha2",
    "normal_force_slope": "C_nalpha",
    "upper_critical_force": "Cn1",
    "lower_critical_force": "Cn2",
    "zero_lift_drag": "Cd0",
    "zero_lift_moment": "Cm0",
}
CUBIC = 3  # of InterpOrd

Settings = dict[str, Row]  # by keyword in lower case


def read(text: PolarText) -> PolarFile | None:
    rows = text.fortran_rows()
    if not any(_keyword(row) == "numalf" for row in rows):
        return None
    whole_file = {_keyword(row): row for row in rows}
    polars = []
    notes: list[str] = []
    settings: Settings = {}
    for index, row in enumerate(rows):
        settings[_keyword(row)] = row
        if _keyword(row) == "numalf":
            following = (rows[later] for later in range(index + 1, len(rows)))
            body = list(takewhile(lambda each: not _keyword(each), following))
            polars.append(_table(text, settings, body, notes))
            settings = {}
    stated = _value(whole_file, "NumTabs")
    if stated is not None and stated in range(1, len(polars)):
        notes.append(f"The file has {len(polars)} tables, but its NumTabs is {stated:g}. Only so many are taken.")
        polars = polars[: int(stated)]
    elif stated is not None and stated != len(polars):
        fault = f"NumTabs is {stated:g}, but the file has {len(polars)} tables. Correct it, or copy the file again."
        raise text.refusal(fault, whole_file["numtabs"].line)
    if _value(whole_file, "InterpOrd") == CUBIC:
        notes.append("The file asks for cubic interpolation, and the polar is interpolated linearly.")
    return PolarFile("AeroDyn 15", polars, notes)


def _keyword(row: Row) -> str:
    """A setting is a value and then its keyword. A row of a table has none."""
    return "" if len(row.cells) < 2 or is_number(row.cells[1]) else str(row.cells[1]).lower()


def _value(settings: Settings, keyword: str) -> float | None:
    """Return None for one that is absent or `default`."""
    row = settings.get(keyword.lower())
    values = leading_numbers(row) if row else []
    return values[0] if values and math.isfinite(values[0]) else None


def _table(text: PolarText, settings: Settings, body: list[Row], notes: list[str]) -> RawPolar:
    count_line = settings["numalf"].line
    if not body or _value(settings, "NumAlf") != len(body):
        fault = f"NumAlf is not the number of rows of numbers below it, which is {len(body)}. Correct it, or them."
        raise text.refusal(fault, count_line)
    width = text.width(body)
    quantities = _named_columns(text.lines[count_line : body[0].line - 1])
    if not quantities:
        notes.append("The file does not name its columns. They are taken as angle, lift, drag and any moment.")
    polar = text.polar(body, (quantities or USUAL_COLUMNS)[: max(width, len(NEEDED))])
    return replace(
        polar,
        reynolds_number=(_value(settings, "Re") or 0) * MILLION or None,
        stall=_stall_constants(settings, notes),
        control=_value(settings, "UserProp") or _value(settings, "Ctrl") or 0.0,
    )


def _named_columns(remarks: list[str]) -> tuple[str | None, ...]:
    """AeroDyn takes their order from its main file. The fourth may be a water turbine's least pressure."""
    for remark in remarks:
        words = [word for word in remark.replace("!", " ").replace(",", " ").split() if word[0] not in "(["]
        quantities = tuple(map(quantity_named, words))
        if set(NEEDED) == set(quantities[: len(NEEDED)]):
            return quantities
    return ()


def _stall_constants(settings: Settings, notes: list[str]) -> StallConstants | None:
    switch = settings.get("incluadata")
    if not switch or not str(switch.cells[0]).strip('."').lower().startswith("t"):
        return None
    values = {name: _value(settings, keyword) for name, keyword in STALL_KEYWORDS.items()}
    if None in values.values() or (values["normal_force_slope"] or 0) < 0:
        notes.append("The file's constants of dynamic stall are incomplete, so all are derived from the polar.")
        return None
    notes.append(f"Of the file's constants of dynamic stall, only {', '.join(STALL_KEYWORDS.values())} are kept.")
    return StallConstants.model_validate(values)
