"""A deck's drivetrain and its controller."""

from typing import Any

from wtwrap.engines.openfast.importer import rosco
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.importer.rosco_parameters import RoscoParameters
from wtwrap.engines.openfast.importer.rounding import tidy
from wtwrap.engines.openfast.reader.file_references import CONTROLLER, uses_library
from wtwrap.engines.openfast.reader.lines import read_lines
from wtwrap.engines.openfast.reader.tables import cells
from wtwrap.engines.openfast.servodyn import CIRCUIT_KEYWORDS, TORQUE_FILE
from wtwrap.model.generator import Generator
from wtwrap.model.turbine import Turbine

UNSET = 9998  # and above, as decks mark what they do not use
LAWS = "[Pitch], [Generator], [Simple torque law], [Slip-line generator], [Equivalent-circuit generator]"
OFFER = "wtwrap's controller takes its place, so the loads are not that controller's."
LIKE_ROSCO = (
    "wtwrap's controller takes its place, with ROSCO's ratings, pitch schedule and gains. In turbulence its loads are "
    "not quite ROSCO's."
)
KEPT = (
    "The deck's controller runs in the simulations, but the steady curve, the rated wind speed and each case's start "
    "follow wtwrap's own control law."
)


def drivetrain(log: ImportLog, preset: Turbine | None) -> dict[str, Any]:
    structure = log["ElastoDyn"]
    servo = log["ServoDyn"] if "ServoDyn" in log.read.deck else None
    log.settle("ElastoDyn", "" if structure["DrTrDOF"] else "DTTorSpr, DTTorDmp")
    found = {
        "gear_ratio": structure["GBRatio"],
        "generator_inertia": structure["GenIner"],
        "gearbox_efficiency": tidy(structure["GBoxEff"] / 100),
        "generator_efficiency": tidy(servo["GenEff"] / 100) if servo else 1.0,
        "torsional_stiffness": (structure["DTTorSpr"] or None) if structure["DrTrDOF"] else None,
        "torsional_damping": structure["DTTorDmp"] * structure["DrTrDOF"],
    }
    if servo and servo["HSSBrTqF"] > 0 and not UNSET <= servo["HSSBrTqF"] < 10_000:
        found |= {"brake_torque": servo["HSSBrTqF"]} | (
            {"brake_time": servo["HSSBrDT"]} if 0 < servo["HSSBrDT"] <= 60 else {}
        )
    return found | ({"generator": generator} if servo and (generator := _generator(log, preset)) else {})


def _generator(log: ImportLog, preset: Turbine | None) -> Generator | None:
    servo = log["ServoDyn"]
    copies = log.read.deck.copies
    model = 3 if servo["VSContrl"] == 3 else 0 if servo["VSContrl"] else servo["GenModel"]
    if servo["PCMode"]:
        return None
    if model == 1 and 0 < servo["SIG_SlPc"] < 50:
        line = {"synchronous_speed": servo["SIG_SySp"], "rated_slip": tidy(servo["SIG_SlPc"] / 100)}
        line |= {"rated_torque": servo["SIG_RtTq"], "pull_out_ratio": servo["SIG_PORt"]}
        return Generator.model_validate({"slip_line": line})
    if model == 2 and 0 < servo["TEC_Freq"] < UNSET:
        return Generator.model_validate({"circuit": {name: servo[key] for name, key in CIRCUIT_KEYWORDS.items()}})
    if model == 3 and TORQUE_FILE in copies:
        rows = [cells(line)[:2] for line in read_lines(copies[TORQUE_FILE])[1:] if not line.is_blank]
        return Generator.model_validate({"curve": rows})
    return preset.drivetrain.generator if preset and model == 3 else None


def controller(log: ImportLog, generator: Generator | None, tuned: RoscoParameters | None) -> dict[str, Any]:
    absences = log.read.absent(CONTROLLER)
    log.settle("OpenFAST", "CompServo")
    if keeps_library(log, generator):
        return _deck_library(log) | (rosco.steady_law(log, tuned) if tuned else {})
    log.settle("ServoDyn", f"{LAWS}, [Controller library], [Torque table], YCMode, TYCOn, HSSBrMode, [Airfoil control]")
    if absences and generator:
        log.caution("drivetrain.generator", f"{absences[0].message} The torque curve is the preset's with this rotor.")
    elif absences:
        offer = LIKE_ROSCO if tuned else OFFER
        log.caution("controller", f"{absences[0].message} {offer} To use yours, name it as controller.library.")
    elif not generator:
        log.caution("controller", f"The deck has no controller library. {OFFER}")
    if generator:
        return {}
    floats = bool(log["OpenFAST"]["CompMooring"])
    return (rosco.own_tuning(log, tuned) if tuned else {}) | ({"above_rated": "torque"} if floats else {})


def keeps_library(log: ImportLog, generator: Generator | None) -> bool:
    """Whether the deck's own library is there to run in the turbine's simulations."""
    deck = log.read.deck
    names_one = "ServoDyn" in deck and uses_library(dict(deck["ServoDyn"]))
    return names_one and not log.read.absent(CONTROLLER) and not generator


def _deck_library(log: ImportLog) -> dict[str, Any]:
    servo = log["ServoDyn"]
    log.settle("ServoDyn", "" if servo["VSContrl"] == 1 else "[Simple torque law]")
    log.settle("ServoDyn", "[Slip-line generator], [Equivalent-circuit generator]" if servo["VSContrl"] else "")
    log.caution("controller", KEPT)
    found: dict[str, Any] = {"library": str(log.keep(servo["DLL_FileName"])), "procedure": servo["DLL_ProcName"]}
    if servo["DLL_InFile"] in log.read.deck.texts:
        found["parameters"] = log.keep(servo["DLL_InFile"])
    return found
