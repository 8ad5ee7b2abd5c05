"""What each part of a plan finds."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd

GRAVITY, STANDARD_AIR, YEAR = 9.81, 1.225, 8760.0  # as IEC 61400-2 rounds them, and in h


class Fact(NamedTuple):
    """`value` is None where there is none, as with a payback that never comes."""

    value: Any
    unit: str = ""


class Limit(NamedTuple):
    """A check passes at a utilisation of up to 1."""

    name: str
    utilisation: float
    detail: str


@dataclass(frozen=True)
class Part:
    """`part[name]` is the value of one of its facts. `unchecked` names what it lacks the input to judge."""

    facts: dict[str, Fact]
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    checks: tuple[Limit, ...] = ()
    notes: tuple[str, ...] = ()
    unchecked: tuple[str, ...] = ()

    def __getitem__(self, name: str) -> Any:
        return self.facts[name].value

    def __add__(self, other: "Part") -> "Part":
        lists = (self.checks + other.checks, self.notes + other.notes, self.unchecked + other.unchecked)
        return Part(self.facts | other.facts, self.tables | other.tables, *lists)
