"""Times as loggers and spreadsheets write them. Time zones are left as they are."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from wtwrap.errors import InputError

MONTHS = (
    "jan ene gen|feb fev fév|mar mär mrz mrt|apr abr avr|may mai mei mag|jun juin giu|jul juil lug|aug ago aoû aou|"
    "sep set|oct okt out ott|nov|dec dic dez déc"
)
MONTH_NUMBERS = {name: number for number, names in enumerate(MONTHS.split("|"), start=1) for name in names.split()}
WORD = r"[^\W\d_]{3,10}\.?"
STAMP = re.compile(
    rf"(\d{{4}}|\d\d?|{WORD})[-/., ]+(\d\d?|{WORD})[-/., ]+(\d{{4}}|\d\d?)"
    r"(?:[tT_, ]+(\d\d?)(?:[:.h]?(\d\d))?(?:[:.]?(\d\d)(?:[.,]\d+)?)? ?(?:([aApP])\.? ?[mM]\.?)?"
    r" ?(?:[zZ]|UTC|GMT)?(?:[-+]\d\d?:?(?:\d\d)?)?)?"
)
COMPACT = re.compile(r"^((?:19|20)\d\d)([01]\d)([0-3]\d)[T_ ]?(?=\d|$)")
ORDERS = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}
EPOCH = pd.Timestamp("1899-12-30")
SERIAL = re.compile(r"[2-6]\d{4}([.,]\d+)?")  # a spreadsheet's days, from 1954 to 2091


def is_stamp(text: str) -> bool:
    return len(text) < 60 and bool(STAMP.fullmatch(COMPACT.sub(r"\1-\2-\3 ", text).strip()))


def read_times(texts: Sequence[str], lines: Sequence[int], order: str | None, source: str) -> pd.DatetimeIndex:
    """Raise InputError for dates that fit no order, or two that differ.

    >>> [str(time) for time in read_times(["13/01/2020 24:00", "14.1.2020 1:30 pm"], [1, 2], None, "")]
    ['2020-01-14 00:00:00', '2020-01-14 13:30:00']
    """
    if all(SERIAL.fullmatch(text) for text in texts):
        days = np.array([float(text.replace(",", ".")) for text in texts])
        return pd.to_datetime(days, unit="D", origin=EPOCH).round("s")
    found = [STAMP.fullmatch(COMPACT.sub(r"\1-\2-\3 ", text[:60]).strip()) for text in texts]

    def refusal(index: int, why: str) -> InputError:
        return InputError(f"{source}, line {lines[index]}: '{texts[index][:40]}' {why}")

    if None in found:
        raise refusal(found.index(None), "is not a date and time. Write it as 2024-01-31 13:40, or remove the row.")
    parts = pd.DataFrame([match.groups() for match in found if match])
    hour, minute, second = (pd.to_numeric(parts[n]).fillna(0) for n in (3, 4, 5))
    hour = hour.where(parts[6].isna(), hour % 12 + 12 * parts[6].isin(("p", "P")))
    seconds = (3600 * hour + 60 * minute + second).where((minute < 60) & (second < 61))
    clock = pd.to_timedelta(seconds.where(seconds <= 86400), "s")
    readings = {name: _dates(parts, *places) + clock for name, places in ORDERS.items()}
    if order and parts[0].str.len().eq(4).all() and parts[0].str.isdigit().all():
        order = "year-first"
    possible = {name: times for name, times in readings.items() if order in (None, name)}
    if not (valid := {name: times for name, times in possible.items() if times.notna().all()}):
        name = max(possible, key=lambda name: possible[name].isna().argmax())
        raise refusal(int(possible[name].isna().argmax()), f"is no date, if all are {name}. Correct it.")
    spans = {name: (times.max() - times.min()).days for name, times in valid.items()}
    # With years of two digits, the wrong end for the year makes each day a year long.
    valid = {name: times for name, times in valid.items() if spans[name] <= 40 * min(spans.values()) + 360}
    first, *others = valid.values()
    if not all(times.equals(first) for times in others):
        index = int(np.argmax(np.any([times != first for times in others], axis=0)))
        raise refusal(index, f"could be {' or '.join(valid)}. Say which with the mast's `date_order`.")
    return pd.DatetimeIndex(first)


def _dates(parts: pd.DataFrame, *places: int) -> pd.Series:
    year, month, day = (parts[place] for place in places)
    named = {word: MONTH_NUMBERS.get(word.lower()[:4], MONTH_NUMBERS.get(word.lower()[:3])) for word in month.unique()}
    years = pd.to_numeric(year.where(year.str.len() != 1), errors="coerce")
    numbers = {
        "year": years.where(years >= 100, years + np.where(years < 70, 2000, 1900)),
        "month": pd.to_numeric(month, errors="coerce").fillna(pd.to_numeric(month.map(named))),
        "day": pd.to_numeric(day, errors="coerce"),
    }
    sound = numbers["year"].between(1900, 2200) & numbers["month"].between(1, 12) & numbers["day"].between(1, 31)
    return pd.to_datetime(pd.DataFrame(numbers).where(sound), errors="coerce")
