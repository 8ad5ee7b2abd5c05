"""Every parameter of the input files, stated once in `parameters/<module>.txt`.

A line is `name|type|unit|default|limits|help`, in the order that the solver reads, under a `[group]` heading.

- `Name(1..3)` stands for three parameters.
- An empty default means that the deck builder supplies the value; `omit` leaves the line out unless it is given;
  `empty` is a list or table with nothing in it.
- A `count` is the length of the table named as its default. A `table` lists its columns in place of a unit.
- Limits are `>a`, `>=a`, `a..b` or `{a,b,c}`. `paths` take a line each, and `names` share one.
- A seventh field gives its history: `4.0-` came in that version, `-3.5` went after that one, `was:Name` is another
  spelling, and `optional` may be absent from any file.
"""

import math
import re
from dataclasses import dataclass
from functools import cache, cached_property
from numbers import Integral, Real
from pathlib import Path
from typing import Any

VERSION = "5.0"
WRITTEN_VERSIONS = (VERSION, "4.2")
MODULES = (
    "OpenFAST",
    "ElastoDyn",
    "ElastoDynBlade",
    "ElastoDynTower",
    "BeamDyn",
    "BeamDynBlade",
    "AeroDyn",
    "AeroDynBlade",
    "Airfoil",
    "InflowWind",
    "ServoDyn",
    "StC",
    "SeaState",
    "HydroDyn",
    "SubDyn",
    "SubDynSoil",
    "MoorDyn",
    "Furling",
    "TailFin",
    "AeroAcoustics",
)
LIST_TYPES = {"reals": "real", "ints": "int", "paths": "path", "names": "path", "channels": "word"}
GRID_TYPES = ("table", "ragged table", "matrix")
BEAM_SECTIONS = "Sections"  # BeamDyn's table, whose file spreads each row over a line and two matrices
MATRIX_SIZE = 6


@dataclass(frozen=True)
class Parameter:
    """One parameter of an input file: its type, unit, default and limits, and the versions that have it."""

    module: str
    group: str
    name: str
    type: str
    unit: str
    default_text: str
    limits: str
    help: str
    history: str = ""

    @cached_property
    def since(self) -> str:
        return "".join(re.findall(r"(\d\.\d)-", self.history))

    @cached_property
    def until(self) -> str:
        return "".join(re.findall(r"-(\d\.\d)", self.history))

    @property
    def spellings(self) -> list[str]:
        return [self.name, *re.findall(r"was:(\S+)", self.history)]

    @property
    def required(self) -> bool:
        """Whether every file of every version has it."""
        return not (self.since or self.until or "optional" in self.history or self.default_text == "omit")

    def exists_in(self, version: str) -> bool:
        return self.since <= version <= (self.until or version)

    @cached_property
    def columns(self) -> list[tuple[str, str]]:
        """A table's column names and units."""
        return re.findall(r"(\S+?)\((\S+)\)", self.unit)

    @cached_property
    def default(self) -> Any:
        text = self.default_text
        if text in ("", "omit") or self.type == "count":
            return None
        if self.type == "matrix":
            rows, columns = map(int, text.split("x"))
            return [[0.0] * columns] * rows
        if text == "empty":
            return []
        return self.check([_literal(word) for word in text.split()] if self.type in LIST_TYPES else _literal(text))

    def check(self, value: Any) -> Any:
        """Return `value` in its plain form, or raise ValueError with what is wrong."""
        value = value.tolist() if hasattr(value, "tolist") else value
        if self.type == "count":
            raise ValueError(f"is the number of rows of {self.module}.{self.default_text}. Override that instead.")
        if self.type in GRID_TYPES:
            return self._check_rows(value)
        if self.type in LIST_TYPES:
            items = value if isinstance(value, list | tuple) else [value]
            if not items:
                raise ValueError("needs at least one value.")
            return [self._check_one(item, LIST_TYPES[self.type]) for item in items]
        return self._check_one(value, self.type)

    def _check_rows(self, rows: Any) -> list[list[Any]]:
        if not isinstance(rows, list | tuple) or not all(isinstance(row, list | tuple) for row in rows):
            raise ValueError("must be a list of rows, each a list.")
        if self.type == "table" and any(len(row) != len(self.columns) for row in rows):
            raise ValueError(f"needs these values in each row: {', '.join(name for name, _ in self.columns)}.")
        if self.type == "matrix" and not rows:
            raise ValueError("needs at least one row.")
        return [[self._check_cell(cell) for cell in row] for row in rows]

    def _check_cell(self, cell: Any) -> Any:
        plain = isinstance(cell, int | float) and math.isfinite(cell)
        return cell if plain else self._check_one(cell, "word")

    def _check_one(self, value: Any, kind: str) -> Any:
        if kind.endswith(" or default") and isinstance(value, str) and value.lower() == "default":
            return "default"
        number = isinstance(value, Real) and not isinstance(value, bool)
        if number and not math.isfinite(value):
            raise ValueError(f"must be finite, not {value}.")
        word = isinstance(value, str) and re.fullmatch(r'[^\s"!#%@,]+|""', value) is not None
        text = isinstance(value, str) and value.isprintable() and '"' not in value
        accepted, wanted = {
            "flag": (isinstance(value, bool), "true or false"),
            "int": (number and isinstance(value, Integral), "a whole number"),
            "real": (number, "a number"),
            "word": (number or word, "a number or a single word"),
            "text": (text, "one line of text with no quotation mark"),
            "path": (text, "a path with no quotation mark"),
        }[kind.removesuffix(" or default")]
        if not accepted:
            raise ValueError(f"must be {wanted}{' or `default`' if kind.endswith('default') else ''}, not {value!r}.")
        if not self._within_limits(value):
            raise ValueError(f"must be within {self.limits}, not {value!r}. {self.help}.")
        return value

    def _within_limits(self, value: Any) -> bool:
        limits = self.limits
        if limits.startswith("{"):
            return str(value).upper() in limits[1:-1].split(",")
        if limits.startswith(">="):
            return bool(value >= float(limits[2:]))
        if limits.startswith(">"):
            return bool(value > float(limits[1:]))
        low, _, high = limits.partition("..")
        return not limits or float(low) <= value <= float(high)


def _literal(text: str) -> Any:
    for convert in (int, float):
        try:
            return convert(text)
        except ValueError:
            continue
    return {"true": True, "false": False}.get(text, text)


@cache
def catalogue(module: str) -> dict[str, Parameter]:
    """Return a module's parameters in the newest version, by name and in file order."""
    return {name: parameter for name, parameter in every_parameter(module).items() if not parameter.until}


@cache
def every_parameter(module: str) -> dict[str, Parameter]:
    """Return those of older versions too."""
    parameters = {}
    group = ""
    for line in (Path(__file__).parent / "parameters" / f"{module}.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("["):
            group = line.strip("[]")
            continue
        written, *fields = line.split("|")
        span = re.fullmatch(r"(\w+)\((\d)\.\.(\d)\)", written)
        for name in [f"{span[1]}({i})" for i in range(int(span[2]), int(span[3]) + 1)] if span else [written]:
            parameters[name] = Parameter(module, group, name, *fields)
    return parameters
