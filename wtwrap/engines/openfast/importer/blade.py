"""A deck's blade: its planform, and its structure from ElastoDyn's table or BeamDyn's sections."""

from typing import Any

import numpy as np
from pydantic import ValidationError

from wtwrap.engines.openfast.deck import InputFile
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.importer.polars import airfoil_names
from wtwrap.engines.openfast.importer.rounding import rounded, tidy
from wtwrap.engines.openfast.reader.difference import same
from wtwrap.model.blade_beam import SIZE, BladeBeam, upper_triangle
from wtwrap.model.rotor import Rotor
from wtwrap.model.yaml_file import explain, located
from wtwrap.structure.blade import blade_modes
from wtwrap.structure.blade_sections import EDGEWISE, FLAPWISE, structural_stations

BEAMDYN = 2  # of CompElast
BY_STIFFNESS, BY_MODE = 1, 2  # of BeamDyn's damp_type
LEAST_LEAN = 0.1  # deg
SAME_LENGTH = 0.01  # of BeamDyn's axis and the blade, relatively
MOST_DAMPING = 0.3  # of critical, that the model takes


def blade(log: ImportLog, planform: InputFile) -> dict[str, Any]:
    structure = log["ElastoDyn"]
    length = tidy(structure["TipRad"] - structure["HubRad"])
    names = airfoil_names(log)
    rows = planform["Stations"]
    aerodynamics: list[list[Any]] = [
        [span, chord, twist, curve, sweep, names[int(airfoil) - 1]]
        for span, curve, sweep, _, twist, chord, airfoil, *_ in rows
    ]
    if not 0.999 <= aerodynamics[-1][0] / length <= 1:
        aerodynamics[-1][0] = length
    found: dict[str, Any] = {"length": length, "aerodynamics": aerodynamics}
    if max(abs(lean) for _, _, _, lean, *_ in rows) > LEAST_LEAN:
        found["prebent"] = True
    beam = _beam(log, length) if log["OpenFAST"]["CompElast"] == BEAMDYN else None
    return found | (_of_beamdyn(log, beam) if beam else _of_elastodyn(log))


def _of_elastodyn(log: ImportLog) -> dict[str, Any]:
    structure = log["ElastoDyn"]
    if structure["BldFile(1)"] not in log.read.deck.files:
        raise log.refusal(
            "wtwrap cannot take BeamDyn's blades from it, and ElastoDyn's BldFile(1) is missing. Put that file there."
        )
    file = log.named("ElastoDyn", "BldFile(1)")
    stations = [
        [fraction, twist, mass, tidy(flap * file["AdjFlSt"]), tidy(edge * file["AdjEdSt"])]
        for fraction, twist, mass, flap, edge, *_ in file["Stations"]
    ]
    stations = [[0, *stations[0][1:]], *stations[1:-1], [1, *stations[-1][1:]]]
    log.settle("ElastoDynBlade", "Stations, AdjFlSt, AdjEdSt")
    found = {"mass_factor": file["AdjBlMs"], "damping_ratio": tidy(file["BldFlDmp(1)"] / 100), "structure": stations}
    return found | ({"tip_mass": structure["TipMass(1)"]} if structure["TipMass(1)"] else {})


def _of_beamdyn(log: ImportLog, beam: BladeBeam) -> dict[str, Any]:
    """ElastoDyn's blade does nothing beside BeamDyn's, and is often out of date."""
    log.has_beam = True
    log.settle("OpenFAST", "CompElast, BDBldFile", "derived", "rotor.blade.beam, which OpenFAST runs in BeamDyn")
    log.settle("BeamDyn", "*", "derived", "wtwrap chooses BeamDyn's element and its integration")
    log.settle("BeamDynBlade", "*")
    log.settle("ElastoDynBlade", "*", "replaced", "by the bending table that follows from BeamDyn's sections")
    log.settle("ElastoDyn", "FlapDOF1, FlapDOF2, EdgeDOF, TipMass, BlPIner")
    stations = [[tidy(value) for _, value in station] for station in structural_stations(beam)]
    return {"structure": stations, "beam": beam}


def _beam(log: ImportLog, length: float) -> BladeBeam | None:
    """Return None, and say why, where BeamDyn's files must go along as they are."""
    files = [_beamdyn_files(log, number) for number in range(1, log["ElastoDyn"]["NumBl"] + 1)]
    try:
        beams = [_read_beam(*pair) for pair in files if pair]
    except ValidationError as error:
        why = located(*explain(error.errors()[0])).removesuffix(".")
    else:
        if len(beams) < len(files):
            why = "its files hold what wtwrap does not read, such as a pitch actuator"
        elif any(beam != beams[0] for beam in beams):
            why = "the blades differ"
        elif not same(beams[0].axis[-1].span, length, SAME_LENGTH):
            why = f"its axis is {beams[0].axis[-1].span:g} m long, and TipRad less HubRad is {length:g} m"
        else:
            return beams[0]
    log.caution(
        "rotor.blade.beam",
        f"BeamDyn's blades are not in wtwrap's model ({why}), so only OpenFAST simulates them. wtwrap's modes, steady "
        "curve and tuning take ElastoDyn's blade table, which does not twist and may have another mass and stiffness.",
    )
    return None


def _beamdyn_files(log: ImportLog, number: int) -> tuple[InputFile, InputFile] | None:
    """Return a blade's main file and that of its sections, if both were read value by value."""
    files = log.read.deck.files
    main = files.get(log["OpenFAST"][f"BDBldFile({number})"])
    sections = files.get(main["BldFile"]) if main else None
    return (main, sections) if main and sections else None


def _read_beam(main: InputFile, blade: InputFile) -> BladeBeam:
    sections = []
    for fraction, *terms in blade["Sections"]:
        stiffness, inertia = (upper_triangle((matrix + matrix.T) / 2) for matrix in np.reshape(terms, (2, SIZE, SIZE)))
        sections.append({"fraction": tidy(fraction), "stiffness": stiffness, "inertia": inertia})
    root = main["KeyPoints"][0][2]
    axis = [[tidy(span - root), downwind, aft, twist] for downwind, aft, span, twist in main["KeyPoints"]]
    found: dict[str, Any] = {"axis": axis, "sections": sections}
    if blade["damp_type"] != BY_MODE:
        found["damping"] = blade["Damping"][0] if blade["damp_type"] == BY_STIFFNESS else [0.0] * SIZE
    return BladeBeam.model_validate(found)


def beam_damping_ratio(log: ImportLog, rotor: Rotor) -> float:
    """Return the lesser of the damping ratios that BeamDyn gives the first flapwise and edgewise modes."""
    factors = rotor.blade.beam.damping if rotor.blade.beam else None
    if factors is None:
        sections = log.read.deck.files[log.named("OpenFAST", "BDBldFile(1)")["BldFile"]]
        ratios = sections["zeta"][: min(sections["n_modes"], 2)] or [0.0]
        log.settle("BeamDynBlade", "zeta", "replaced", "by one ratio for every mode, the lesser of its first two")
    else:
        frequencies = {mode.name: mode.frequency for mode in blade_modes(rotor)}
        flapwise = factors[FLAPWISE] * frequencies["blade-flap-1"] / 2
        edgewise = factors[EDGEWISE] * frequencies["blade-edge-1"] / 2
        ratios = [flapwise, edgewise]
    return rounded(min(*ratios, MOST_DAMPING))
