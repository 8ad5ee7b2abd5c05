"""The options that the function and the command `polar` share."""

from collections.abc import Sequence
from typing import Annotated

from wtwrap.api.options import Option
from wtwrap.api.result_options import LayoutOptions


class PolarOptions(LayoutOptions, total=False):
    """How polar files are read, and what is done to them."""

    reynolds_number: Annotated[
        float | Sequence[float] | None,
        Option(None, "NUMBER", "One for each polar, as 3e6, in place of the files'.", flag_type=list[float]),
    ]
    maximum_drag: Annotated[
        float | None, Option(None, "CD", "The drag coefficient at 90 degrees, of a polar that is extended.")
    ]
    radius_fraction: Annotated[
        float | None, Option(None, "FRACTION", "Correct for rotation at this radius, over the rotor's.")
    ]
    chord_over_radius: Annotated[float | None, Option(None, "RATIO", "The chord over that radius.")]
