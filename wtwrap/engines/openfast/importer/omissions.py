"""What a deck holds that neither the model nor an override carries. Each becomes one of the turbine's cautions."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from wtwrap.constants import AIR_DENSITY, WATER_DENSITY
from wtwrap.engines.openfast.deck import InputFile
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.reader.difference import meaning
from wtwrap.model.tube import Monopile

USUAL_DENSITIES = {("AeroDyn", "AirDens", "air"): AIR_DENSITY, ("SeaState", "WtrDens", "water"): WATER_DENSITY}
SAME_OUTLINE = 0.01  # of the diameter
HEAVE = 2  # among a body's six freedoms


@dataclass(frozen=True)
class Omission:
    """A feature that a deck may have and the import drops, with the caution that says so."""

    module: str
    present: Callable[[InputFile], Any]
    caution: str


def _acts_sideways(water: InputFile) -> bool:
    """Decks damp a pile's heave only to steady the solver."""
    matrices = (np.array(water[name], float) for name in ("AddCLin", "AddBLin", "AddBQuad"))
    return bool(np.any(water["AddF0"])) or any(np.delete(matrix, HEAVE, axis=0).any() for matrix in matrices)


OF_ANY_DECK = (
    Omission(
        "OpenFAST",
        lambda main: not main["CompServo"],
        "The deck runs without ServoDyn, so the generator is taken to have no losses.",
    ),
    Omission(
        "InflowWind",
        lambda wind: wind["SensorType"],
        "The deck's lidar is left out. Give it in the study's overrides.",
    ),
    Omission(
        "SeaState",
        lambda sea: sea["WvDiffQTF"] or sea["WvSumQTF"],
        "The deck's second-order waves are left out. Give them in the study's overrides.",
    ),
    Omission("SeaState", lambda sea: sea["CurrMod"], "The deck's current is left out. It is the site's to give."),
)
OF_A_PILE = (
    Omission(
        "SubDyn",
        lambda frame: any(any(row[2:]) for row in frame["PointMasses"]),
        "The transition piece is a point mass at the pile's top, without the deck's rotary inertia or offset.",
    ),
    Omission(
        "SubDyn",
        lambda frame: frame["FEMMod"] == 1,
        "The pile deforms in shear, which the deck's does not, so it is a little softer.",
    ),
    Omission(
        "HydroDyn",
        _acts_sideways,
        "HydroDyn's extra load, stiffness and damping on the pile (AddF0, AddCLin, AddBLin, AddBQuad) are left out.",
    ),
    Omission(
        "HydroDyn",
        lambda water: not isinstance(pressure := water["RoundCoefficients"][0][4], str) and pressure != 1,
        "The waves' pressure coefficient on the pile is 1, and not the deck's SimplCp.",
    ),
)


def note_omissions(log: ImportLog) -> None:
    deck = log.read.deck
    _note(log, OF_ANY_DECK)
    for (module, name, fluid), usual in USUAL_DENSITIES.items():
        if module in deck and abs((density := meaning(deck, deck[module], name)) / usual - 1) > 1e-3:
            log.caution(
                "site",
                f"The deck's {fluid} density, {density:g} kg/m^3, is the site's to give. The default is {usual:g}.",
            )
    if "SeaState" in deck and (level := meaning(deck, deck["SeaState"], "MSL2SWL")):
        log.caution("site", f"The deck's water level, {level:g} m from the mean, is left out. Tides are the site's.")


def note_pile_omissions(log: ImportLog, given: dict[str, Any]) -> None:
    """wtwrap writes SubDyn and HydroDyn anew for a monopile, so nothing of them goes along as an override."""
    pile = Monopile.model_validate(given)
    log.mark("monopile.damping_ratio", "the usual value, in place of SubDyn's")
    _note(log, OF_A_PILE)
    if not _wets_the_pile(log["HydroDyn"], pile):
        log.caution(
            "monopile", "HydroDyn's members are not SubDyn's tube. The waves load only that tube, at its own diameter."
        )


def _note(log: ImportLog, omissions: tuple[Omission, ...]) -> None:
    for omission in omissions:
        if omission.module in log.read.deck and omission.present(log[omission.module]):
            log.caution(omission.module, omission.caution)


def _wets_the_pile(water: InputFile, pile: Monopile) -> bool:
    """Whether each member is on the pile's axis, and as wide as the pile at its middle."""
    joints = {row[0]: row[1:4] for row in water["Joints"]}
    diameters = {row[0]: row[1] for row in water["RoundSections"]}
    for member in water["Members"]:
        ends = np.array([joints[joint] for joint in member[1:3]], float)
        diameter = np.mean([diameters.get(section, 0) for section in member[3:5]])
        if ends[:, :2].any() or abs(diameter / pile.section(ends[:, 2].mean()).diameter - 1) > SAME_OUTLINE:
            return False
    return True
