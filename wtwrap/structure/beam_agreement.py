"""Whether a blade's two descriptions, `structure` and `beam`, are of one blade."""

import numpy as np

from wtwrap.model.blade import Blade
from wtwrap.model.blade_beam import BladeBeam
from wtwrap.structure.blade_sections import structural_stations

SAME_FLEXIBILITY = 0.05
SLICES = 200


def disagreement(blade: Blade, beam: BladeBeam) -> str | None:
    """Say how the blade that `structure` gives differs from the beam, if it does."""
    if not blade.weighs_as(beam):
        return f"weighs {blade.spread_mass / beam.mass:.2f} times as much"
    of_beam = blade.model_copy(update={"structure": structural_stations(beam)})
    for direction in ("flap", "edge"):
        ratio = _flexibility(blade, direction) / _flexibility(of_beam, direction)
        if abs(ratio - 1) > SAME_FLEXIBILITY:
            return f"bends {ratio:.2f} times as far {direction}wise"
    return None


def _flexibility(blade: Blade, direction: str) -> float:
    """Return what the tip's deflection under an even load is in proportion to."""
    fractions = (np.arange(SLICES) + 0.5) / SLICES
    stiffness = blade.structural(f"{direction}_stiffness", fractions * blade.length)
    return float(np.mean((1 - fractions) ** 3 / stiffness))
