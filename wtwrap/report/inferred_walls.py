"""What the checks take for the walls of a tube that is given by its mass and stiffness."""

from collections.abc import Iterator

import numpy as np

from wtwrap.design.basis import DesignBasis
from wtwrap.design.cans import Cans
from wtwrap.model.base import column
from wtwrap.model.tube import Tube

ALIKE = 0.005  # a difference that shows as 1 %


def inferred_walls(basis: DesignBasis, cans: Cans) -> Iterator[str]:
    """Give a sentence for each such tube: which wall was checked, or that sizing has put steel in its place."""
    given = {"tower": basis.tower, "monopile": basis.pile}
    if not any(tube and tube.mass_and_stiffness for tube in given.values()):
        return
    for (name, tube), checked in zip(given.items(), cans.tubes(), strict=True):
        if not (tube and checked and tube.mass_and_stiffness):
            continue
        if checked.mass_and_stiffness:
            yield (
                f"The {name} is given by mass and stiffness, so its walls are inferred. At each height the checks take "
                f"the thinner of the two that these imply: {_walls(tube)}. Give the real walls as `stations`."
            )
        else:
            yield (
                f"The {name} was given by mass and stiffness. The sized one is a plain tube, as stiff as its steel "
                f"alone, with {tube.fitted_density:.0f} kg/m^3 for the steel and fittings. "
                f"Before sizing, the walls were taken as {_walls(tube)}."
            )


def _walls(tube: Tube) -> str:
    heights = column(tube.stations, "height")
    walls = 1e3 * column(tube.stations, "thickness")
    excesses = {"mass": tube.mass_factor(heights), "stiffness": tube.stiffness_factor(heights)}
    beyond = [
        f"the given {name} is up to {np.max(factor) - 1:.0%} more than such steel's"
        for name, factor in excesses.items()
        if np.max(factor) - 1 > ALIKE
    ]
    ends = f"{walls[0]:.1f} mm at its foot and {walls[-1]:.1f} mm at its top"
    return f"{ends} ({', and '.join(beyond)})" if beyond else ends
