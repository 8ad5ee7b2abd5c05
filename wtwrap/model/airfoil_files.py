"""The keys with which a turbine file names an airfoil's polar files, in place of giving its numbers."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, ValidationInfo, field_validator

from wtwrap.model.airfoil import LEAST_REYNOLDS, MOST_POLARS, StallConstants
from wtwrap.model.base import Real, beside_source, quantity
from wtwrap.model.table_reading import TableKeys


class AirfoilFiles(TableKeys):
    """They are read as the turbine is loaded, and the airfoil then holds their numbers."""

    files: tuple[Path, ...] = Field(min_length=1, max_length=MOST_POLARS, description="XFOIL's, AeroDyn's or tables")
    reynolds_number: tuple[Annotated[Real, Field(ge=LEAST_REYNOLDS)], ...] = quantity(
        "-", "One for each polar, in place of the files'", ()
    )
    maximum_drag: Real | None = quantity("-", "At 90 degrees, of a polar that is extended", None, ge=0.5, le=2.5)
    thickness: Real | None = quantity("-", "Over the chord, so 1 for a cylinder", None, gt=0, le=1)
    stall: StallConstants | None = Field(None, description="Of each polar, in place of the files'")
    notes: tuple[str, ...] = Field((), description="The verdict repeats them")

    @field_validator("files", "reynolds_number", mode="before")
    @classmethod
    def _one_or_more(cls, value: Any) -> Any:
        return value if isinstance(value, list | tuple) else () if value is None else [value]

    @field_validator("files")
    @classmethod
    def _locate(cls, paths: tuple[Path, ...], info: ValidationInfo) -> tuple[Path, ...]:
        return tuple(beside_source(path, info) for path in paths)
