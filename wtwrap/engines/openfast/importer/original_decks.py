"""The user's own deck, cut down to the short runs that an import is compared with."""

import copy
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wtwrap.constants import RPM
from wtwrap.control.library import controller_library
from wtwrap.engines.openfast.catalogue import VERSION
from wtwrap.engines.openfast.deck import MAIN_FILE, Deck, InputFile
from wtwrap.engines.openfast.importer.blade import BEAMDYN, BY_STIFFNESS
from wtwrap.engines.openfast.importer.freedoms import BENDING, FOOT
from wtwrap.engines.openfast.importer.rosco_parameters import RoscoParameters
from wtwrap.engines.openfast.inflowwind import inflowwind
from wtwrap.engines.openfast.reader.file_references import CONTROLLER, uses_library
from wtwrap.engines.openfast.reader.read_deck import ReadDeck
from wtwrap.engines.openfast.servodyn import NEVER
from wtwrap.errors import InputError
from wtwrap.loadcases.case import LoadCase
from wtwrap.model.blade_beam import SIZE
from wtwrap.model.controller import Controller
from wtwrap.rotor.steady_operation import OperatingPoints
from wtwrap.sited_turbine import SitedTurbine

LOOSE, TIGHT = 1, 3  # of ModCoupling
ORCAFLEX = 4  # of CompMooring
MOMENTUM, VORTEX = 1, 3  # of Wake_Mod
BINARY = 4  # of OutFileFmt, and not packed
STEPS_PER_TURN = 120
STEPS_PER_FLAP = 30  # in the period of the first flapwise mode, which ElastoDyn marches explicitly
BEAM_STEP = 0.01  # s. With twice that, the IEA 22 MW's blades diverge under their first load
BEAM_ORDER = 6  # of an element, at most. Higher ones cost far more, and shape only the higher modes
BEAM_DAMPING = 0.02  # s, which settles the blades soon and moves no mean
AT_SECTIONS = 2  # of BeamDyn's quadrature, under which the order does not change the mass
WIND_FILE = "wtwrap-steady-wind.dat"
AIR_CHANNELS = ["RtFldFxh", "RtFldMxh"]
ROTOR_CHANNELS = ["RotSpeed", "BldPitch1"]
# What would have ROSCO write files, wait, stop, or reach code and sockets that the deck names
ROSCO_AT_REST = dict.fromkeys(("LoggingLevel", "Echo", "SU_Mode", "SD_Mode", "Ext_Mode", "ZMQ_Mode"), "0")
TOWER_FREEDOMS = BENDING["tower"][0]
DISPLACEMENTS = "OoPDefl IPDefl TeetDefl Azimuth NacYaw TTDspFA TTDspSS"
FOOT_DISPLACEMENTS = "PtfmSurge PtfmSway PtfmHeave PtfmRoll PtfmPitch PtfmYaw"


@dataclass(frozen=True)
class OriginalControl:
    """What sets the original's speed and pitch. With no `library`, they are held at the model's."""

    description: str
    library: Path | None = None
    parameters: str | None = None  # in place of the deck's


def original_control(read: ReadDeck, load_library: bool) -> OriginalControl:
    """Choose the deck's own library if the user allows it, else the installed ROSCO, and else none."""
    deck = read.deck
    held = "speed and pitch held at the model's"
    if "ServoDyn" not in deck or not uses_library(dict(deck["ServoDyn"])):
        return OriginalControl(f"{held}, as the deck has no controller library")
    own = deck.copies.get(deck["ServoDyn"]["DLL_FileName"]) if not read.absent(CONTROLLER) else None
    if own and load_library:
        return OriginalControl("the deck's own controller library", own)
    why = "--load-library would run the deck's controller" if own else "the deck's controller library is absent"
    if deck["OpenFAST"]["CompElast"] == BEAMDYN:
        return OriginalControl(f"{held}, as BeamDyn would take minutes to settle under a controller")
    rosco = RoscoParameters.of(deck)
    if rosco is None:
        return OriginalControl(f"{held}: {why}")
    if rosco["Ext_Mode"] or rosco["ZMQ_Mode"]:
        return OriginalControl(f"{held}, as this ROSCO takes commands from other code")
    try:
        library = controller_library(Controller(library="rosco"))
    except InputError:
        return OriginalControl(f"{held}: {why}, and `pip install rosco` would stand in for it")
    parameters = rosco.with_later_parameters().changed(ROSCO_AT_REST).text
    return OriginalControl("the deck's parameters in the installed ROSCO", library, parameters)


def loads_code(deck: Deck) -> bool:
    """Whether the support needs a library that the deck names: SoilDyn's or OrcaFlex's."""
    return bool(deck["OpenFAST"]["CompSoil"]) or deck["OpenFAST"]["CompMooring"] == ORCAFLEX


def standing_deck(read: ReadDeck) -> Deck:
    """The whole turbine at rest in still water and no air, linearised at once, with its masses in the summaries."""
    deck = quiet_copy(read)
    _hold_hinges(deck)
    main = deck["OpenFAST"]
    linear = {"Linearize": True, "CalcSteady": False, "NLinTimes": 1, "LinTimes": [0], "LinInputs": 0, "LinOutputs": 0}
    _set(main, linear | {"LinOutJac": False, "LinOutMod": False, "OutFmt": "ES17.9E3", "TMax": main["DT"]})
    _set(main, {"CompAero": 0, "CompInflow": 0, "CompServo": 0, "CompIce": 0})
    _set(deck["ElastoDyn"], {"RotSpeed": 0, "BlPitch": 0, "GenDOF": False, "TeetDOF": False, "SumPrint": True})
    for file in deck.files.values():
        if file.module in ("BeamDyn", "SubDyn"):
            file["SumPrint"] = True
    calm_the_sea(deck)
    if "HydroDyn" in deck:  # which linearises only without a memory of the waves that it radiates
        _set(deck["HydroDyn"], dict.fromkeys(("RdtnMod", "ExctnMod", "MnDrift", "NewmanApp", "DiffQTF", "SumQTF"), 0))
    return deck


def calm_the_sea(deck: Deck) -> None:
    if "SeaState" in deck:
        _set(deck["SeaState"], {"WaveMod": 0, "CurrMod": 0, "WaveStMod": 0, "WvDiffQTF": False, "WvSumQTF": False})
        _set(deck["SeaState"], {"WaveTMax": 10, "WaveDT": 1, "ConstWaveMod": 0})


def blade_deck(read: ReadDeck) -> Deck:
    """The blades alone, weightless on a rigid hub, as wtwrap's blade modes are."""
    deck = standing_deck(read)
    _hold_support(deck)
    deck["OpenFAST"]["Gravity"] = 0
    return deck


def steady_deck(
    read: ReadDeck, sited: SitedTurbine, point: OperatingPoints, control: OriginalControl, version: str
) -> Deck:
    """The rotor on a rigid support in steady wind, from the model's operating point.

    What changes no mean is off, so that the step can be long: dynamic stall and inflow, and a blade's higher modes.
    """
    deck = quiet_copy(read)
    _hold_hinges(deck)
    _hold_support(deck)
    main = deck["OpenFAST"]
    aero = deck["AeroDyn"]
    pitch = math.degrees(point.pitch[0])
    put_in_wind(deck, sited, float(point.wind_speed[0]))
    main["CompServo"] = int(bool(control.library))
    _set(main, _stepping(deck, sited, version))
    _set(aero, {"UA_Mod": 0, "DBEMT_Mod": 0, "CompAA": False, "CavitCheck": False, "OutList": AIR_CHANNELS})
    aero["Wake_Mod"] = MOMENTUM if aero["Wake_Mod"] == VORTEX else aero["Wake_Mod"]
    start = {"RotSpeed": float(point.rotor_speed[0]) / RPM, "BlPitch": pitch, "GenDOF": bool(control.library)}
    _set(deck["ElastoDyn"], start | {"FlapDOF2": False, "EdgeDOF": False, "OutList": ROTOR_CHANNELS})
    for file in deck.files.values():
        if file.module == "BeamDynBlade":
            _set(file, {"damp_type": BY_STIFFNESS, "Damping": [[BEAM_DAMPING] * SIZE]})
    if control.library:
        put_under_control(deck, control, pitch)
    return deck


def put_in_wind(deck: Deck, sited: SitedTurbine, wind_speed: float) -> None:
    """Give the deck a steady wind with the site's shear, in place of its own."""
    case = LoadCase("import", "steady", wind_speed, 1, 0, "NWP", sited.site.shear_exponent)
    deck.files = {name: file for name, file in deck.files.items() if file.module != "InflowWind"}
    deck.files[WIND_FILE] = InputFile("InflowWind", "steady wind", inflowwind(sited.turbine, case))
    _set(deck["OpenFAST"], {"CompInflow": 1, "InflowFile": WIND_FILE})


def put_under_control(deck: Deck, control: OriginalControl, pitch: float) -> None:
    """Have the library produce from the start, with none of the deck's own manoeuvres. `pitch` is in degrees."""
    servo = deck["ServoDyn"]
    _set(servo, {"TPCOn": 0, "GenTiStr": True, "GenTiStp": True, "TimGenOn": 0, "PitNeut": pitch})
    _set(servo, dict.fromkeys(("TPitManS", "TimGenOf", "TYawManS"), NEVER))
    _set(servo, {"YCMode": 0, "YawNeut": 0, "HSSBrMode": 0, "CCmode": 0})
    if control.library:
        servo["DLL_FileName"] = deck.attach(control.library)  # where it is, as it may need the files beside it
        servo.exact = False  # so that a path which the solver cannot read gets a plain name
    if control.parameters:
        deck.texts[servo["DLL_InFile"]] = control.parameters
        servo["DLL_ProcName"] = "DISCON"


def _stepping(deck: Deck, sited: SitedTurbine, version: str) -> dict[str, Any]:
    """BeamDyn takes a long step only under tight coupling, which OpenFAST 4 lacks."""
    turn = 2 * math.pi / sited.operation.rated_speed
    if deck["OpenFAST"]["CompElast"] != BEAMDYN:
        flap_period = 2 * math.pi / sited.rotating_blade_modes[0].frequency
        step = min(turn / STEPS_PER_TURN, flap_period / STEPS_PER_FLAP)
        return {"DT": float(f"{step:.2g}"), "ModCoupling": LOOSE, "NumCrctn": 0}
    if version != VERSION:
        return {}
    step = min(turn / STEPS_PER_TURN, BEAM_STEP)
    return {"DT": float(f"{step:.2g}"), "ModCoupling": TIGHT, "NumCrctn": 0, "RhoInf": 0, "MaxConvIter": 20}


def quiet_copy(read: ReadDeck) -> Deck:
    """Copy the deck, upright and facing the wind, with one step for all modules and no pictures or echoes."""
    deck = copy.deepcopy(read.deck)
    deck.files = {MAIN_FILE if name == read.deck.main_file else name: file for name, file in deck.files.items()}
    if "InflowWind" in deck:
        wind_files = [value for _, value in deck["InflowWind"] if isinstance(value, str)]
        deck.copies = {name: path for name, path in deck.copies.items() if not {name, Path(name).stem} & {*wind_files}}
    quiet: dict[str, Any] = {"Echo": False, "SumPrint": False, "BldNd_BladesOut": 0}
    for file in deck.files.values():
        steps = ("DTAero", "DTBeam", "DLL_DT", *(["DT"] if file.module != "OpenFAST" else []))
        known = dict(file)
        _set(file, {name: value for name, value in (quiet | dict.fromkeys(steps, "default")).items() if name in known})
        if file.module == "BeamDyn" and file["quadrature"] == AT_SECTIONS:
            _set(file, {"order_elem": min(file["order_elem"], BEAM_ORDER), "NNodeOuts": 0})
    main = {"TStart": 0, "DT_Out": "default", "OutFileFmt": BINARY, "Linearize": False, "WrVTK": 0, "ChkptTime": NEVER}
    _set(deck["OpenFAST"], main | {"AbortLevel": "FATAL"})
    _set(deck["ElastoDyn"], dict.fromkeys(DISPLACEMENTS.split(), 0))
    return deck


def _hold_hinges(deck: Deck) -> None:
    """Without ServoDyn, the yaw and pitch drives have no springs."""
    _set(deck["ElastoDyn"], {"YawDOF": False, "PitchDOF": False, "YawFrctMod": 0})
    if "Furling" in deck:
        _set(deck["Furling"], {"RFrlDOF": False, "TFrlDOF": False})


def _hold_support(deck: Deck) -> None:
    modules = ("CompSeaSt", "CompHydro", "CompSub", "CompMooring", "CompIce", "CompSoil")
    _set(deck["OpenFAST"], dict.fromkeys(modules, 0))
    _set(deck["ElastoDyn"], dict.fromkeys((*FOOT, *TOWER_FREEDOMS, "DrTrDOF"), False))
    _set(deck["ElastoDyn"], dict.fromkeys(FOOT_DISPLACEMENTS.split(), 0))
    if "ServoDyn" in deck:
        _set(deck["ServoDyn"], {f"Num{part}StC": 0 for part in "BNTS"})


def _set(file: InputFile, values: dict[str, Any]) -> None:
    for name, value in values.items():
        file[name] = value
