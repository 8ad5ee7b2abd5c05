"""What the model's own deck says otherwise than the user's: it is carried as overrides, or listed as left."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from wtwrap.engines.openfast.catalogue import Parameter, catalogue
from wtwrap.engines.openfast.deck import Deck, InputFile, airfoil_file
from wtwrap.engines.openfast.elastodyn import SHAPES
from wtwrap.engines.openfast.importer.blade import BEAMDYN
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.importer.omissions import note_omissions
from wtwrap.engines.openfast.importer.polars import COLUMNS, airfoil_names
from wtwrap.engines.openfast.importer.soil import supports
from wtwrap.engines.openfast.reader.difference import meaning, same
from wtwrap.engines.openfast.reader.file_references import TEXT, links

ROUNDING = 1e-4
LEAN = 3  # a column of AeroDyn's blade
BOEING_VERTOL = 7  # of UA_Mod, the only model that reads an airfoil's thickness
SLENDER_BODY = 2  # of TFinMod
BY_CASE = {
    "OpenFAST": "TMax, [Linearisation], AirDens, WtrDens, WtrDpth, MSL2SWL, CompInflow",
    "ElastoDyn": "[State at time zero]",
    "Furling": "[State at time zero]",
    "AeroDyn": "AirDens, tau1_const",
    "InflowWind": "*",
    "ServoDyn": "TPCOn, PitNeut, TPitManS, PitManRat, BlPitchF, GenTiStr, GenTiStp, SpdGenOn, TimGenOn, TimGenOf, "
    "THSSBrDp, HSSBrDT, HSSBrTqF, YawNeut, TYawManS, YawManRat, NacYawF",
    "SeaState": "[Water], [Waves], [Second-order waves], [Embedded wave], [Current]",
}
STEPPING = {
    "ElastoDyn": "[Integration], TwrNodes, BldNodes",
    "AeroDyn": "DTAero",
    "ServoDyn": "[Timing]",
    "HydroDyn": "RdtnDT",
    "SubDyn": "SDdeltaT",
}
OUTPUT_GROUPS = ("Output", "Output along the blades", "Pictures", "Channels", "Member probes", "Joint probes", "Echo")
SENSORS = ("Echo", "AbortLevel", "AzimB1Up", "ShftGagL", "NcIMUxn", "NcIMUyn", "NcIMUzn")
# What does nothing while its switch, which comes first, is off
IDLE = {
    "OpenFAST": {"MHK": "Patm, Pvap"},
    "ElastoDyn": {"YawFrctMod": "[Yaw friction]", "TeetDOF": "[Teeter]", "PitchDOF": "PBrIner, BlPIner"},
    "AeroDyn": {"CavitCheck": "Patm, Pvap", "SectAvg": "[Sector averaging]", "NacelleDrag": "[Nacelle], [Hub]"},
    "ServoDyn": {"AfCmode": "[Airfoil control]", "YCMode": "TYCOn"},
    "HydroDyn": {"PotMod": "[Potential flow]", "ExctnDisp": "ExctnCutOff", "PtfmYMod": "PtfmYCutOff, NExctnHdg"},
    "Airfoil": {"InclUAdata": "[Dynamic stall]"},
}
# What a deck may round otherwise: the model's value, and how far from it changes no load
CONSTANTS = {"Gravity": 0.001, "KinVisc": 0.02, "SpdSound": 0.02}
SKEW_FACTOR = 15 * math.pi / 32  # the solver's default
PLATFORM = "PtfmCMxt, PtfmCMyt, PtfmCMzt, PtfmRefzt, PtfmMass, PtfmRIner, PtfmPIner, PtfmYIner"


def needed_overrides(log: ImportLog, ours: Deck, has_pitch_errors: bool) -> dict[str, Any]:
    """Return what makes our deck say what the user's does, by comparing them file by file."""
    _settle_the_usual(log)
    _settle_constants(log, ours)
    note_omissions(log)
    found = _stepping(log, ours) | _shapes(log) | supports(log)
    _attach_unlike_tables(log, ours)
    for label, theirs, own in _pairs(log, ours):
        for parameter in _differing(log, ours, theirs, own):
            key = f"{label}.{parameter.name}"
            try:
                found[key] = parameter.check(theirs[parameter.name])
            except ValueError as error:
                log.note(key, "left", f"{error}")
                log.caution(key, f"The deck's {key} is left out, as it {error}")
    if has_pitch_errors and found.pop("AeroDynBlade.Stations", None):  # which would make the blades alike again
        log.caution("rotor.blade", "The lean of AeroDyn's sections follows from their offsets, and is not the deck's.")
    found = _gathered(found, airfoil_names(log))
    for key, value in found.items():
        shown = f"{len(value)} rows" if isinstance(value, list) and value and isinstance(value[0], list) else f"{value}"
        log.note(key, "override", shown)
    _attach_the_rest(log)
    return found


def _settle_the_usual(log: ImportLog) -> None:
    deck = log.read.deck
    aero = log["AeroDyn"]
    structure = log["ElastoDyn"]
    for module, names in BY_CASE.items():
        if module in deck:
            log.settle(module, names, "replaced", "by the site and each load case")
    for module, names in STEPPING.items():
        log.settle(module, names)
    log.note("Every module's output", "replaced", "by wtwrap's channels; a study's overrides add more")
    log.settle("Airfoil", "Re, UserProp, NonDimArea, Outline, NumTabs, InclUAdata, Polar")
    if aero["UA_Mod"] != BOEING_VERTOL:
        log.settle("Airfoil", "RelThickness")
    if not aero["UA_Mod"]:
        log.settle("Airfoil", "[Dynamic stall]")
    elif aero["FLookup"]:
        log.settle("Airfoil", "eta_e, S1, S2, S3, S4")
    if "AeroDyn.AFNames" in log.attachments:
        log.settle("Airfoil", "*")
    if same(aero["SkewRedistrFactor"], SKEW_FACTOR, ROUNDING):
        log.settle("AeroDyn", "SkewRedistrFactor")
    if not any(value for name, value in structure if name.startswith("Ptfm") and name.endswith("DOF")):
        log.settle("ElastoDyn", PLATFORM)
    if structure["NumBl"] == 3:
        log.settle("ElastoDyn", "UndSling, Delta3, HubIner_Teeter, TeetDOF")
    if not structure["PitchDOF"]:
        log.settle("ServoDyn", "PitSpr, PitDamp")
    if "TailFin" in deck and deck["TailFin"]["TFinMod"] != SLENDER_BODY:
        log.settle("TailFin", "[Slender body]")
    if aero["DBEMT_Mod"] in (1, 2):
        log.settle("AeroDyn", "DBEMT_Mod", "replaced", "by 3, the same model, as 1 and 2 drift on OpenFAST 5.0.0")
    if aero["CompAA"]:
        log.settle("AeroDyn", "CompAA", "left", "a study's `acoustics` switches it on")


def _settle_constants(log: ImportLog, ours: Deck) -> None:
    for module in ("OpenFAST", "AeroDyn"):
        for name in (name for name in CONSTANTS if name in catalogue(module)):
            given = meaning(log.read.deck, log[module], name)
            own = meaning(ours, ours[module], name)
            if given != own and same(given, own, CONSTANTS[name]):
                log.settle(module, name, "replaced", f"by {own:g}; it was {given:.5g}")


def _stepping(log: ImportLog, ours: Deck) -> dict[str, Any]:
    """Keep the deck's own stepping where it has parts that wtwrap cannot choose one for."""
    main = log["OpenFAST"]
    output = ours["OpenFAST"]["DT_Out"]
    counts = [f"Num{part}StC" for part in "BNTS" if "ServoDyn" in log.read.deck]
    dampers = any(log["ServoDyn"][count] and not log.is_settled("ServoDyn", count) for count in counts)
    if not (log.unmodelled or dampers or (main["CompElast"] == BEAMDYN and not log.has_beam)):
        log.settle("OpenFAST", "[Time stepping]", "derived", "from the turbine's modes")
        return {}
    log.settle("OpenFAST", "DT")
    needed = math.ceil(round(output / main["DT"], 6))
    return {"OpenFAST.DT": output / next(n for n in range(needed, 2 * needed + 1) if 10**12 % n == 0)}


def _shapes(log: ImportLog) -> dict[str, Any]:
    """A deck's polynomials can put a frequency some per cent from that of its tables, so they go along."""
    found: dict[str, Any] = {}
    for module, stems in SHAPES.items():
        if log.is_settled(module, "[Mode shapes]"):
            continue
        log.settle(module, ", ".join(stems))
        found |= {f"{module}.{stem}": [log[module][f"{stem}({power})"] for power in range(2, 7)] for stem in stems}
    return found


def _pairs(log: ImportLog, ours: Deck) -> Iterator[tuple[str, InputFile, InputFile]]:
    deck = log.read.deck
    for module in dict.fromkeys(file.module for file in deck.files.values()):
        if module == "Furling" and module not in ours:
            yield module, deck[module], InputFile(module, "", {})
        elif module != "Airfoil" and module in ours:
            yield module, log.stand_for.get(module, deck[module]), ours[module]
    for name, path in zip(airfoil_names(log), deck["AeroDyn"]["AFNames"], strict=True):
        yield f"Airfoil.{name}", deck.files[path], ours.files[airfoil_file(name)]


def _differing(log: ImportLog, ours: Deck, theirs: InputFile, own: InputFile) -> Iterator[Parameter]:
    for name, parameter in catalogue(theirs.module).items():
        if parameter.type in ("count", "path", "paths", "names") or _needless(log, theirs, parameter):
            continue
        if theirs[name] is not None and not _agree(log, ours, theirs, own, name):
            yield parameter


def _attach_unlike_tables(log: ImportLog, ours: Deck) -> None:
    """An override cannot give each of an airfoil's tables its own constants, so the deck's files go along."""
    aero = log["AeroDyn"]
    for name, path in zip(airfoil_names(log), aero["AFNames"], strict=True):
        theirs = log.read.deck.files[path]
        own = ours.files[airfoil_file(name)]
        tables = zip((theirs, *theirs.further_polars), (own, *own.further_polars), strict=False)
        if own.further_polars and any(any(_differing(log, ours, *pair)) for pair in tables):
            log.attach("AeroDyn.AFNames", aero["AFNames"], "for its tables' further constants of dynamic stall")
            log.settle("Airfoil", "*")
            log.settled -= {f"AeroDyn.{column}" for column in COLUMNS.split(", ")}
            return


def _needless(log: ImportLog, file: InputFile, parameter: Parameter) -> bool:
    name = parameter.name
    module = file.module
    spellings = {"*", name, name.partition("(")[0], f"[{parameter.group}]"}
    idle = {
        word.strip()
        for switch, words in IDLE.get(module, {}).items()
        if not file[switch] and switch != name
        for word in words.split(",")
    }
    third = name.endswith("(3)") and "Sh(" not in name and log["ElastoDyn"]["NumBl"] == 2
    recorded = parameter.group in OUTPUT_GROUPS or name in SENSORS
    return third or recorded or bool(spellings & idle) or any(f"{module}.{each}" in log.settled for each in spellings)


def _agree(log: ImportLog, ours: Deck, theirs: InputFile, own: InputFile, name: str) -> bool:
    if theirs.module == "AeroDynBlade":  # the lean is derived, and the last columns are for water
        given, built = (np.array(file[name], float)[:, :7] for file in (theirs, own))
        given[-1, LEAN] = built[-1, LEAN]  # the tip carries no load
        return bool(np.allclose(given, built, rtol=ROUNDING, atol=[1e-3, 1e-3, 1e-3, 0.5, 1e-3, 1e-3, 0]))
    return same(meaning(log.read.deck, theirs, name), meaning(ours, own, name), ROUNDING) or theirs[name] == own[name]


def _gathered(found: dict[str, Any], airfoils: list[str]) -> dict[str, Any]:
    """Say once what every airfoil has."""
    gathered = {}
    for key, value in found.items():
        name = key.rpartition(".")[2]
        shared = key.startswith("Airfoil.") and all(found.get(f"Airfoil.{each}.{name}") == value for each in airfoils)
        gathered[f"Airfoil.{name}" if shared else key] = value
    return gathered


def _attach_the_rest(log: ImportLog) -> None:
    for module in ("OpenFAST", "AeroDyn", "ServoDyn", "HydroDyn"):
        file = log[module] if module in log.read.deck else None
        for name, kind in links(module, dict(file), log["ElastoDyn"]["NumBl"]).items() if file else ():
            if kind == TEXT and name.startswith(("BDBldFile", "NStCfiles")) and log.is_settled(module, name):
                continue
            if file and (log.unmodelled if name in ("MooringFile", "PotFile") else kind == TEXT):
                log.attach(f"{module}.{name}", file[name], "the model has no place for it")
