"""Blades that differ. Each that does gets files of its own, copied from those that they would share."""

from copy import deepcopy

from wtwrap.engines.openfast.beamdyn import with_heavier_sections
from wtwrap.engines.openfast.deck import Deck, InputFile
from wtwrap.errors import InputError
from wtwrap.model.rotor import Rotor

AERODYNAMIC_TWIST = 4  # its column in AeroDyn's blade
CONFLICT = "`rotor.imbalance` gives the blades different values of this. Remove one of the two."


def add_imbalance(deck: Deck, rotor: Rotor) -> None:
    if rotor.imbalance.mass_moment:
        _make_first_blade_heavy(deck, rotor)
    if any(rotor.pitch_errors):
        _twist_blades(deck, rotor)


def _make_first_blade_heavy(deck: Deck, rotor: Rotor) -> None:
    factor = rotor.heavy_blade_factor
    if rotor.blade.twisting_beam:
        primary = _own_copy(deck, deck["OpenFAST"], "BDBldFile(1)", 1)
        blade = _own_copy(deck, primary, "BldFile", 1)
        blade["Sections"] = with_heavier_sections(blade["Sections"], factor)
        deck.pin("BeamDyn.BldFile BeamDynBlade.Sections", CONFLICT)
        return
    structure = deck["ElastoDyn"]
    if deck["OpenFAST"]["CompElast"] != 1:
        raise InputError(
            "rotor.imbalance.mass_moment: the override OpenFAST.CompElast takes the blades from files that wtwrap "
            "cannot make heavier. Give the blade's sections as `rotor.blade.beam`, or remove the imbalance."
        )
    _own_copy(deck, structure, "BldFile(1)", 1)["AdjBlMs"] *= factor
    structure["TipMass(1)"] *= factor
    deck.pin("OpenFAST.CompElast ElastoDyn.BldFile(1) ElastoDyn.TipMass(1) ElastoDynBlade.AdjBlMs", CONFLICT)


def _twist_blades(deck: Deck, rotor: Rotor) -> None:
    """An error in ElastoDyn's pitch would last only until the controller's first demand, so it goes in the twist."""
    for number, error in enumerate(rotor.pitch_errors, start=1):
        if not error:
            continue
        blade = _own_copy(deck, deck["AeroDyn"], f"ADBlFile({number})", number)
        rows = blade["Stations"]
        for row in rows:
            row[AERODYNAMIC_TWIST] += error
        blade["Stations"] = rows
        deck.pin(f"AeroDyn.ADBlFile({number}) AeroDynBlade.Stations", CONFLICT)


def _own_copy(deck: Deck, naming: InputFile, parameter: str, blade: int) -> InputFile:
    """Copy the file that a parameter names, and make it name the copy."""
    if naming[parameter] not in deck.files:
        raise InputError(
            f"rotor.imbalance: {naming.module}.{parameter} names a file of yours, which wtwrap does not change. "
            "Put the imbalance in that file, or remove it from the turbine's overrides and attachments."
        )
    copy = deepcopy(deck.files[naming[parameter]])
    path = f"{copy.module}{blade}.dat"
    deck.files[path] = copy
    naming[parameter] = path
    return copy
