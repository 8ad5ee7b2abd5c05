"""The rotor of a deck."""

from typing import Any

from wtwrap.engines.openfast.hinges import TEETER_KEYWORDS
from wtwrap.engines.openfast.importer import imbalance
from wtwrap.engines.openfast.importer.blade import beam_damping_ratio, blade
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.importer.polars import airfoils
from wtwrap.engines.openfast.importer.rounding import tidy
from wtwrap.model.rotor import Rotor


def rotor(log: ImportLog, rated_speed: float, pitch_offsets: list[float]) -> dict[str, Any]:
    """`rated_speed` is in rpm. `pitch_offsets` are what the deck's controller adds to each blade's, in degrees."""
    structure = log["ElastoDyn"]
    planform = imbalance.planform(log)
    found = {
        "blade_count": structure["NumBl"],
        "hub_radius": structure["HubRad"],
        "precone": -structure["PreCone(1)"] + 0.0,
        "hub_mass": structure["HubMass"],
        "hub_inertia": tidy(structure["HubIner"]),
        "blade": blade(log, planform.file),
        "airfoils": airfoils(log, rated_speed),
    }
    if structure["NumBl"] == 2 and structure["TeetDOF"]:
        restrained = structure["TeetMod"] == 1
        keywords = {name: key for name, key in TEETER_KEYWORDS.items() if restrained or not key.startswith("Teet")}
        found["teeter"] = {name: tidy(structure[key]) for name, key in keywords.items()}
    with log.validating("rotor"):
        balanced = Rotor.model_validate(found)
    if log.has_beam:
        balanced = balanced.replace(blade={"damping_ratio": beam_damping_ratio(log, balanced)})
    turns = [sum(each) for each in zip(planform.turns, imbalance.fixed_pitches(log), pitch_offsets, strict=True)]
    return balanced.merged(imbalance.with_imbalance(log, balanced, turns))
