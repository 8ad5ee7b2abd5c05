"""An airfoil's polars, and its constants for dynamic stall."""

import pkgutil
import re
from collections.abc import Mapping
from typing import Any, Self

from pydantic import Field, ValidationInfo, model_validator

from wtwrap.errors import InputError, suggest
from wtwrap.model.base import Model, Real, Row, fault, quantity, require_rising

MOST_POINTS = 2000  # of a polar
MOST_POLARS = 30  # of an airfoil
LEAST_REYNOLDS = 1e3  # a number under it was meant in millions
LEAST_SLOPE = 1.0  # per radian; below it a section is a bluff body, and has no stall to delay
# By name, as they are built on this module
FILE_KEYS = "wtwrap.model.airfoil_files:AirfoilFiles"
FILE_READER = "wtwrap.airfoils.from_files:airfoil_of_files"
PER_CENT = re.compile(r"(\d{1,3}(?:\.\d{1,20})?) ?%")


class PolarPoint(Row):
    angle: Real = quantity("deg", "Angle of attack", ge=-180, le=180)
    lift: Real = quantity("-", "Lift coefficient")
    drag: Real = quantity("-", "Drag coefficient", ge=0)
    moment: Real = quantity("-", "Pitching-moment coefficient about the quarter chord")


class StallConstants(Model):
    """Constants of the Beddoes-Leishman dynamic stall model."""

    zero_lift_angle: Real = quantity("deg", "Angle of attack of no lift")
    upper_stall_angle: Real = quantity("deg", "Where separation reaches 70 % of the chord, above zero lift")
    lower_stall_angle: Real = quantity("deg", "The same, below zero lift")
    normal_force_slope: Real = quantity("1/rad", "Slope of the normal-force coefficient in attached flow", ge=0)
    upper_critical_force: Real = quantity("-", "Normal-force coefficient at leading-edge separation")
    lower_critical_force: Real = quantity("-", "The same, at negative angles")
    zero_lift_drag: Real = quantity("-", "Drag coefficient at no lift")
    zero_lift_moment: Real = quantity("-", "Pitching-moment coefficient at no lift")

    @property
    def is_bluff(self) -> bool:
        return self.normal_force_slope < LEAST_SLOPE


class ReynoldsPolar(Model):
    """An airfoil's polar at one more Reynolds number."""

    reynolds_number: Real = quantity("-", "In full, as 3e6", ge=LEAST_REYNOLDS)
    polar: tuple[PolarPoint, ...] = Field(min_length=3, max_length=MOST_POINTS, description="From -180 to 180 degrees")
    stall: StallConstants | None = Field(None, description="If absent, the solver derives them from the polar")

    @model_validator(mode="after")
    def _full_circle(self) -> Self:
        _require_full_circle(self.polar)
        return self


class Airfoil(Model):
    """In place of its polars it may name their `files`, which are then read and extended."""

    polar: tuple[PolarPoint, ...] = Field(min_length=3, max_length=MOST_POINTS, description="From -180 to 180 degrees")
    stall: StallConstants | None = Field(None, description="If absent, the solver derives them from the polar")
    reynolds_number: Real | None = quantity("-", "Of `polar`, in full, as 3e6", None, ge=LEAST_REYNOLDS)
    other_polars: tuple[ReynoldsPolar, ...] = Field(
        (), max_length=MOST_POLARS - 1, description="At other Reynolds numbers, in any order"
    )
    thickness: Real | None = quantity("-", "Over the chord, so 1 for a cylinder", None, gt=0, le=1)
    notes: tuple[str, ...] = Field((), description="What was done to the numbers. The verdict repeats them")

    @model_validator(mode="before")
    @classmethod
    def _from_files(cls, data: Any, info: ValidationInfo) -> Any:
        if isinstance(data, str):
            raise fault("to read a polar from a file, write `{files: NAME}`.")
        if not isinstance(data, dict) or "files" not in data:
            return data
        for key in data.keys() & {"polar", "other_polars"}:
            raise fault("give either this or `files`.", key)
        keys = pkgutil.resolve_name(FILE_KEYS).model_validate(data, context=info.context)
        try:
            return pkgutil.resolve_name(FILE_READER)(keys).merged({})
        except InputError as error:
            raise fault(str(error), "files") from None

    def merged(self, changes: dict[str, Any]) -> dict[str, Any]:
        """Files take the place of all that belongs to the old polars."""
        if "files" not in changes:
            return super().merged(changes)
        return ({"thickness": self.thickness} if self.thickness else {}) | changes

    @model_validator(mode="after")
    def _full_circle(self) -> Self:
        _require_full_circle(self.polar)
        return self

    @model_validator(mode="after")
    def _distinct_reynolds_numbers(self) -> Self:
        if self.other_polars and self.reynolds_number is None:
            raise fault("an airfoil with `other_polars` needs that of its `polar` too. Add it.", "reynolds_number")
        seen = {self.reynolds_number}
        for index, other in enumerate(self.other_polars):
            if other.reynolds_number in seen:
                message = f"two polars are for a Reynolds number of {other.reynolds_number:g}. Remove one."
                raise fault(message, "other_polars", index)
            seen.add(other.reynolds_number)
        return self

    @property
    def by_reynolds_number(self) -> tuple["Airfoil", ...]:
        """Each polar as an airfoil that has no other, from the lowest Reynolds number."""
        if not self.other_polars:
            return (self,)
        own = self.model_copy(update={"other_polars": ()})
        others = (own.model_copy(update=dict(other)) for other in self.other_polars)
        return tuple(sorted((own, *others), key=lambda airfoil: airfoil.reynolds_number or 0.0))


def thickness_named(entry: str) -> float | None:
    """Return the thickness over chord that a station gives in place of an airfoil's name.

    >>> thickness_named("25%"), thickness_named("DU25")
    (0.25, None)
    """
    found = PER_CENT.fullmatch(entry)
    return float(found[1]) / 100 if found else None


def station_airfoil_fault(entry: str, airfoils: Mapping[str, Airfoil]) -> str:
    """Say why a station's `airfoil` gives none, or return nothing."""
    thickness = thickness_named(entry)
    if thickness is None:
        return "" if entry in airfoils else f"no airfoil is named '{entry}'. {suggest(entry, airfoils)}"
    if not 0.01 <= thickness <= 1:
        return f"a thickness is from 1% to 100% of the chord, not {entry}."
    return blend_fault(airfoils)


def blend_fault(airfoils: Mapping[str, Airfoil]) -> str:
    """Say why these airfoils cannot be blended by thickness, or return nothing."""
    names: dict[float, str] = {}
    for name, airfoil in airfoils.items():
        if airfoil.thickness is not None and names.setdefault(airfoil.thickness, name) != name:
            return (
                f"the airfoils '{names[airfoil.thickness]}' and '{name}' are both {airfoil.thickness:g} thick, so a "
                "blend by thickness cannot choose. Remove the `thickness` of one."
            )
    return "" if names else "a blend by thickness needs airfoils that have a `thickness`. Add it to each."


def _require_full_circle(polar: tuple[PolarPoint, ...]) -> None:
    require_rising(polar, "angle", "polar")
    if (polar[0].angle, polar[-1].angle) != (-180, 180):
        raise fault("a polar must run from -180 to 180 degrees. Name it in `files`, which extends it.", "polar")
