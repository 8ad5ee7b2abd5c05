"""A deck as a turbine, with nothing dropped in silence."""

import warnings
from pathlib import Path
from typing import Any

from wtwrap.engines.openfast.build_deck import build_deck
from wtwrap.engines.openfast.deck import Deck
from wtwrap.engines.openfast.fingerprints import source_with_fingerprints
from wtwrap.engines.openfast.importer import control, freedoms, nacelle, omissions, platform, rosco, tubes
from wtwrap.engines.openfast.importer.import_log import ImportEntry, ImportLog
from wtwrap.engines.openfast.importer.overrides import needed_overrides
from wtwrap.engines.openfast.importer.ratings import known_rotor, ratings
from wtwrap.engines.openfast.importer.rosco_parameters import RoscoParameters
from wtwrap.engines.openfast.importer.rotor import rotor
from wtwrap.engines.openfast.importer.tower import tower
from wtwrap.engines.openfast.reader.difference import meaning
from wtwrap.engines.openfast.reader.file_references import POTENTIAL
from wtwrap.engines.openfast.reader.read_deck import ReadDeck, read_deck
from wtwrap.errors import InputError, WtwrapWarning
from wtwrap.files import cache_folder, digest, file_digest
from wtwrap.loadcases.case import LoadCase
from wtwrap.model.rotor import Imbalance
from wtwrap.model.sea import Sea
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import load_turbine
from wtwrap.sited_turbine import SitedTurbine

IMPORTED = "imported"  # a folder of the cache


def turbine_of_deck(path: Path) -> Turbine:
    """Import a deck that a study names. The files that it takes along are kept in the cache, by their content."""
    read = read_deck(path)
    key = digest(
        {name: file_digest(source) for name, source in (read.sources | read.deck.copies).items() if source.is_file()}
    )
    turbine, _ = import_turbine(read, cache_folder() / IMPORTED / key[:16])
    for caution in turbine.cautions:
        warnings.warn(f"{path.name}: {caution}", WtwrapWarning, stacklevel=2)
    return turbine


def import_turbine(read: ReadDeck, folder: Path) -> tuple[Turbine, list[ImportEntry]]:
    """Write the files that the turbine names in `folder`."""
    _refuse_other_machines(read)
    log = ImportLog(read, folder)
    try:
        with log.validating():
            data = _model(log)
            turbine = Turbine.model_validate(data)
    except (LookupError, TypeError) as error:
        raise InputError(
            f"{read.path}: a table refers to a row that is not there, or has a word for a number ({error}). Run the "
            "deck on OpenFAST, which names the place."
        ) from None
    ours = _deck_of(turbine)
    overrides = needed_overrides(log, ours, any(turbine.rotor.pitch_errors))
    rest = {
        "source": source_with_fingerprints(turbine, overrides),
        "overrides": overrides,
        "attachments": log.attachments,
        "cautions": list(dict.fromkeys(entry.detail for entry in log.entries if entry.fate == "assumed")),
        "assumed": log.marks,
    }
    return Turbine.model_validate(data | {key: value for key, value in rest.items() if value}), log.entries


def _deck_of(turbine: Turbine) -> Deck:
    """Build the deck that the model alone gives, with like blades, so that one file of each module says all."""
    balanced = turbine.model_copy(update={"rotor": turbine.rotor.model_copy(update={"imbalance": Imbalance()})})
    wind = (turbine.operation.cut_in_wind_speed + turbine.operation.cut_out_wind_speed) / 2
    return build_deck(SitedTurbine.at(balanced), LoadCase("import", "steady", wind, 1, 0, "NWP", 0))


def _refuse_other_machines(read: ReadDeck) -> None:
    deck = read.deck
    if "AeroDyn" not in deck or "ElastoDyn" not in deck:
        raise InputError(
            f"{read.path} lacks AeroDyn's or ElastoDyn's blades, so it does not describe a whole turbine. Switch them "
            "on with CompAero 2, or use `wtwrap upgrade` and run the deck as it is."
        )
    if deck["OpenFAST"]["MHK"]:
        raise InputError(f"{read.path} is a water turbine. wtwrap can upgrade its deck, but not run load cases on it.")


def _model(log: ImportLog) -> dict[str, Any]:
    preset = known_rotor(log)
    support = _support(log)
    train = control.drivetrain(log, preset)
    generator = train.get("generator")
    pile = support.get("monopile")
    tuned = RoscoParameters.of(log.read.deck)
    rated = ratings(log, train, preset, tuned)
    damper = nacelle.damper(log)
    blade_count = log["ElastoDyn"]["NumBl"]
    offsets = [0.0] * blade_count
    imitates_rosco = tuned and not generator and not control.keeps_library(log, generator)
    if tuned and imitates_rosco:
        offsets = rosco.pitch_offsets(tuned, blade_count)
    freedoms.release(log, has_moving_foot=bool(pile or support.get("floater")))
    data: dict[str, Any] = {
        "name": log.read.path.stem,
        "description": log["OpenFAST"].title[:200],
        "source": f"The OpenFAST {log.read.version} deck {log.read.path.name}",
        **rated,
        "controller": control.controller(log, generator, tuned),
        "tower": tower(log, pile["material"]["youngs_modulus"]) if pile else tower(log),
        "nacelle": nacelle.nacelle(log, damper),
        "damper": damper and damper.keys,
        "drivetrain": train,
        "rotor": rotor(log, rated["operation"]["rated_rotor_speed"], offsets),
        "tail": nacelle.tail(log),
    }
    data = {key: value for key, value in (data | support).items() if value}
    if tuned and imitates_rosco and (damping := rosco.tower_damping(log, tuned, Turbine.model_validate(data))):
        data["controller"] = data.get("controller", {}) | damping
    return data


def _support(log: ImportLog) -> dict[str, Any]:
    deck = log.read.deck
    main = log["OpenFAST"]
    if not (main["CompSeaSt"] or main["CompSub"] or log["ElastoDyn"]["TowerBsHt"]):
        return {}
    depth = meaning(deck, deck["SeaState"], "WtrDpth") if "SeaState" in deck else main["WtrDpth"]
    if depth <= 0:
        raise InputError(
            f"{log.read.path}: on land, wtwrap's tower starts at the ground and has no substructure. Use "
            "`wtwrap upgrade`, and run the deck as it is."
        )
    sea: Sea | None = load_turbine("nrel5mw-monopile").reference_sea
    log.caution(
        "reference_sea", "The deck's one sea state is no climate. Unless the site has a `sea`, the presets' is used."
    )
    if pile := tubes.monopile(log, depth):
        omissions.note_pile_omissions(log, pile)
        return {"monopile": pile, "reference_sea": sea}
    if floater := platform.floater(log, depth):
        return {"floater": floater, "reference_sea": sea}
    if absences := log.read.absent(POTENTIAL):
        raise InputError(f"{absences[0].message} Put the file there, or correct the name.")
    log.unmodelled = True
    log.caution(
        "substructure",
        "The support is neither a plain monopile nor a plain floater, so it is carried as overrides. OpenFAST "
        "simulates it, but wtwrap's modes and controller take it as rigid, and only the tower is assessed.",
    )
    return {"substructure": {"water_depth": depth}, "reference_sea": sea}
