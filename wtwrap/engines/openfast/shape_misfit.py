"""Mode shapes that a turbine gives as overrides, held against those of its own tower and blade."""

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.engines.openfast.deck import Deck
from wtwrap.engines.openfast.elastodyn import POWERS, SAMPLES
from wtwrap.engines.openfast.fingerprints import is_tied
from wtwrap.model.turbine import Turbine

# The first modes, each with the column of its stiffness in the module's stations
FIRST_MODES = {
    "ElastoDynTower.TwFAM1Sh": 2,
    "ElastoDynTower.TwSSM1Sh": 3,
    "ElastoDynBlade.BldFl1Sh": 3,
    "ElastoDynBlade.BldEdgSh": 4,
}
MOST_STIFFENING = 0.01  # of a frequency


def untied_shapes(deck: Deck, turbine: Turbine) -> dict[str, FloatArray]:
    """Return the deck's curvature for each first mode whose override does not know the part that it came with."""
    keys = (key for key in FIRST_MODES if key in turbine.overrides and not is_tied(turbine, key))
    return {key: _curvature(deck, key) for key in keys}


def misfit_notes(deck: Deck, own_curvatures: dict[str, FloatArray]) -> list[str]:
    """Name the overridden shapes that make their beam too stiff, as any shape but the true one does."""
    stiffening = {key: _stiffening(deck, key, own) for key, own in own_curvatures.items()}
    return [
        f"overrides.{key} is not the mode shape of this turbine's own tables, and raises the frequency on OpenFAST by "
        f"about {100 * rise:.0f} %. If it came with another tower or blade, delete that part's mode shapes."
        for key, rise in stiffening.items()
        if rise > MOST_STIFFENING
    ]


def _curvature(deck: Deck, key: str) -> FloatArray:
    module, _, stem = key.partition(".")
    coefficients = np.array([deck[module][f"{stem}({power})"] for power in POWERS], float)
    return (POWERS * (POWERS - 1) * SAMPLES[:, None] ** (POWERS - 2)) @ coefficients


def _stiffening(deck: Deck, key: str, own: FloatArray) -> float:
    """By Rayleigh's quotient: the part of a shape that is not the mode adds strain energy, and little kinetic."""
    stations = np.array(deck[key.partition(".")[0]]["Stations"], float)
    stiffness = np.interp(SAMPLES, stations[:, 0], stations[:, FIRST_MODES[key]])
    given = _curvature(deck, key)
    shared = (stiffness @ (given * own)) ** 2
    if not shared:
        return 0.0  # the solver refuses a shape of zeros
    return float(np.sqrt((stiffness @ given**2) * (stiffness @ own**2) / shared) - 1)
