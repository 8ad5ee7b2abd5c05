"""A place in a windIO file, which keeps the account of what was taken from the file and what was assumed."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from pydantic import ValidationError

from wtwrap.arrays import FloatArray
from wtwrap.errors import InputError
from wtwrap.model.base import Model
from wtwrap.model.yaml_file import dotted, explain, located

M = TypeVar("M", bound=Model)
Place = tuple[str | int, ...]
Data = dict[str, Any]

DIGITS = 12  # that a converted number keeps, so that a trip through other units gives it back
GRID_END = 1e-3  # how near a grid must come to 0 and to 1


@dataclass(frozen=True)
class KeyFate:
    """What became of a key. Its `fate` is derived or left, for windIO's key, or assumed, for wtwrap's."""

    parameter: str
    fate: str
    detail: str


@dataclass
class Account:
    path: Path
    taken: set[Place] = field(default_factory=set)
    entries: list[KeyFate] = field(default_factory=list)
    assumed: dict[str, str] = field(default_factory=dict)
    cautions: list[str] = field(default_factory=list)


class Curve(NamedTuple):
    """Values along a part, from 0 at one end to 1 at the other. Two at one place make a step."""

    grid: FloatArray
    values: FloatArray

    def after(self, places: FloatArray) -> FloatArray:
        return np.interp(places, self.grid, self.values)

    def before(self, places: FloatArray) -> FloatArray:
        return np.interp(-places, -self.grid[::-1], self.values[::-1])


@dataclass(frozen=True)
class Node:
    """It is false where the file has nothing. To ask for its value marks it as taken."""

    data: Any
    account: Account
    place: Place = ()

    def __bool__(self) -> bool:
        return self.data not in (None, {}, [])

    def __getitem__(self, key: str) -> "Node":
        """Follow a dotted key."""
        name, _, rest = key.partition(".")
        if self and not isinstance(self.data, dict):
            raise self.error("expected `key: value` pairs here.")
        child = Node(self.data.get(name) if self else None, self.account, (*self.place, name))
        return child[rest] if rest else child

    @property
    def key(self) -> str:
        return dotted(self.place)

    @property
    def items(self) -> list["Node"]:
        if self and not isinstance(self.data, list):
            raise self.error("expected a list.")
        return [Node(item, self.account, (*self.place, index)) for index, item in enumerate(self.data or ())]

    def take(self) -> Any:
        if not self:
            raise self.error("wtwrap needs this key. Add it.")
        self.account.taken.add(self.place)
        return self.data

    def text(self) -> str:
        return str(self.take())

    def number(self, default: float | None = None) -> float:
        if not self and default is not None:
            return default
        if not _is_number(self.take()):
            raise self.error(f"expected one finite number, and found {str(self.data)[:40]}.")
        return float(self.data)

    def positive(self) -> float:
        if (value := self.number()) <= 0:
            raise self.error("must be more than 0.")
        return value

    def or_assumed(self, value: float, key: str, how: str) -> float:
        """Return its number, or else `value`, with wtwrap's `key` marked."""
        return self.number() if self else self.assume(key, value, how)

    def numbers(self, least: int = 2) -> FloatArray:
        values = self.take()
        if not isinstance(values, list) or len(values) < least or not all(map(_is_number, values)):
            raise self.error(f"expected a list of {least} or more finite numbers.")
        return np.array(values, dtype=float)

    def table(self, along: str, name: str) -> Curve:
        """Return two of its lists, of which the first never falls."""
        grid, values = self[along].numbers(), self[name].numbers()
        if len(values) != len(grid):
            raise self[name].error(f"has {len(values)} values, and `{along}` has {len(grid)}. Give one for each.")
        if (np.diff(grid) < 0).any():
            raise self[along].error("must rise. Sort it, with its values.")
        return Curve(grid, values)

    def curve(self, name: str = "values") -> Curve:
        grid, values = self.table("grid", name)
        if abs(grid[0]) > GRID_END or abs(grid[-1] - 1) > GRID_END:
            raise self["grid"].error(f"must run from 0 to 1, and runs from {grid[0]:g} to {grid[-1]:g}.")
        return Curve((grid - grid[0]) / (grid[-1] - grid[0]), values)

    def error(self, message: str) -> InputError:
        return InputError(f"{self.account.path}: {located(self.place, message)}")

    def validated(self, model: type[M], data: Data, *under: str) -> M:
        """Build the part of wtwrap's turbine that comes from here."""
        try:
            return model.model_validate(data)
        except ValidationError as error:
            key, message = explain(error.errors()[0])
            raise self.error(f"wtwrap cannot take what this gives for {located((*under, *key), message)}") from None

    def assume(self, key: str, value: Any, how: str) -> Any:
        self.account.assumed[key] = how
        return value

    def derive(self, detail: str) -> None:
        self.account.entries.append(KeyFate(self.key, "derived", detail))

    def leave(self, reason: str) -> None:
        if self:
            self.take()
            self.account.entries.append(KeyFate(self.key, "left", reason))

    def caution(self, message: str) -> None:
        caution = f"windIO's {located(self.place, message)}"
        if caution not in self.account.cautions:  # the tower and the pile may share a material
            self.account.cautions.append(caution)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100


def gridded(grid: Any, values: Any) -> Data:
    return {"grid": grid, "values": values}


def uniform(value: float) -> Data:
    return gridded([0.0, 1.0], [value, value])


def tidy(value: Any, digits: int = DIGITS) -> Any:
    """Return plain data, without the last bits that arithmetic leaves.

    >>> tidy({"angles": np.degrees(np.radians([6.0, -1e-20]))})
    {'angles': [6.0, 0.0]}
    """
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {name: tidy(item, digits) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [tidy(item, digits) for item in value]
    if isinstance(value, float) and math.isfinite(value):
        return float(f"{round(value, digits):.{digits}g}") + 0.0
    return value
