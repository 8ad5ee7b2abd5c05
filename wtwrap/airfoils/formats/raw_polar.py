"""A polar as its file has it, and what the columns of one are called."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from wtwrap.arrays import FloatArray
from wtwrap.model.airfoil import StallConstants
from wtwrap.tables.headings import name_and_unit, stem_and_suffix

MILLION = 1e6  # AeroDyn's unit of the Reynolds number
NEEDED = ("angle", "lift", "drag")
# In lower case, with nothing but letters and digits. Ca and Cw are German, and Cz and Cx French.
NAMES = {
    "angle": r"al(ph|f)a|\N{GREEK SMALL LETTER ALPHA}|aoa|angle(ofattack)?|attack|anstellwinkel|angulo(deataque)?",
    "lift": r"cl|clift|lift(coeff?(icient)?)?(cl)?|ca|cz",
    "drag": r"cd|cdrag|drag(coeff?(icient)?)?(cd)?|cw|cx",
    "moment": r"cm(c4|14|0?25|qc)?|(pitching)?moment(coeff?(icient)?)?(cm)?",
    "reynolds": r"re|reynolds(number|no)?",
}


@dataclass(frozen=True)
class RawPolar:
    """Its rows are in the file's order, and a value that is missing is NaN."""

    angle: FloatArray  # deg
    lift: FloatArray
    drag: FloatArray
    moment: FloatArray | None
    lines: Sequence[int]  # of each row
    reynolds_number: float | None = None
    stall: StallConstants | None = None
    control: float = 0.0  # the setting of a flap or the like


@dataclass(frozen=True)
class PolarFile:
    format: str
    polars: list[RawPolar]
    notes: list[str]


def quantity_named(heading: str) -> str | None:
    """Return the key of `NAMES` that a column holds.

    >>> [quantity_named(heading) for heading in ("#Alpha_[deg]", "AoA_rad", "C_l", "CDp", "Cl/Cd")]
    ['angle', 'angle', 'lift', None, None]
    """
    name = name_and_unit(heading)[0]
    stem, suffix = stem_and_suffix(name)
    found = _quantity(name) or (_quantity(stem) if suffix else None)
    # Only an angle has a unit to end its name with. Cl/Cd and Cd_min are other quantities.
    return found if found == "angle" else _quantity(name)


def _quantity(name: str) -> str | None:
    letters = re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", name).casefold())
    return next((quantity for quantity, pattern in NAMES.items() if re.fullmatch(pattern, letters)), None)
