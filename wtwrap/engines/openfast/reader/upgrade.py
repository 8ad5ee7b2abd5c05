"""What an older deck meant, said in the newest version's parameters."""

import math
import re
from typing import Any

from wtwrap.engines.openfast.catalogue import catalogue
from wtwrap.engines.openfast.floating import sea_grid
from wtwrap.engines.openfast.reader.parser import ParsedFile
from wtwrap.engines.openfast.versions import DAMPER_KINDS

SEA_CHANNEL = re.compile(r"(?i)[-_m]?Wave\d")


def _set(file: ParsedFile, name: str, value: Any, why: str) -> None:
    if file.values.get(name) != value:
        file.values[name] = value
        file.notes[name] = why


def modernise(module: str, file: ParsedFile, others: dict[str, ParsedFile]) -> None:
    """`others` are the deck's files that were read before this one, by module."""
    if rule := RULES.get(module):
        rule(file, others)


def _elastodyn(file: ParsedFile, _: dict[str, ParsedFile]) -> None:
    values = file.values
    if values["NumBl"] == 2 and "HubIner_Teeter" not in values:
        offset = values["HubMass"] * (values["UndSling"] - values["HubCM"]) ** 2
        central = (values["HubIner"] - offset) / math.cos(math.radians(values["Delta3"])) ** 2
        _set(file, "HubIner_Teeter", central + offset, "from HubIner, which was about the teeter pin")
        _set(file, "HubIner", central, "is now about the shaft, and was about the teeter pin")


def _aerodyn(file: ParsedFile, others: dict[str, ParsedFile]) -> None:
    values = file.values
    if "WakeMod" in values:
        _set(file, "Wake_Mod", {2: 1}.get(values["WakeMod"], values["WakeMod"]), f"from WakeMod {values['WakeMod']}")
        if values["WakeMod"] != 2:
            _set(file, "DBEMT_Mod", 0, "only WakeMod 2 used it")
    if values.get("FrozenWake") and values["DBEMT_Mod"] == 0 and others["OpenFAST"].values["Linearize"]:
        _set(file, "DBEMT_Mod", -1, "from FrozenWake")
    if "AFAeroMod" in values:
        unsteady = values["AFAeroMod"] == 2
        why = f"from AFAeroMod {values['AFAeroMod']}"
        _set(file, "UA_Mod", values.get("UAMod", values.get("UA_Mod", 3)) * unsteady, f"{why} and UAMod")
        _set(file, "AoA34", values.get("AoA34", unsteady), why)
    elif "UAMod" in values:
        _set(file, "UA_Mod", values["UAMod"], "from UAMod")
    if "SkewMod" in values:
        _set(file, "Skew_Mod", min(values["SkewMod"], 2) - 1, f"from SkewMod {values['SkewMod']}")
    for name in ("Wake_Mod", "UA_Mod", "Skew_Mod"):
        if name not in values:
            raise file.lines["DTAero"].error(f"AeroDyn has no {name}, by that name or its older one. Add it.")
    if _unbuoyed(others | {"AeroDyn": file}):
        _set(file, "Tower", [[*row[:4], 0, *row[5:]] for row in values["Tower"]], "TwrCb is 0, as Buoyancy was off")
        for name in ("VolHub", "VolNac"):
            _set(file, name, 0, "Buoyancy was off")


def _unbuoyed(files: dict[str, ParsedFile]) -> bool:
    return bool(files["OpenFAST"].values["MHK"]) and files["AeroDyn"].values.get("Buoyancy") is False


def _aerodyn_blade(file: ParsedFile, others: dict[str, ParsedFile]) -> None:
    if _unbuoyed(others):
        rows = [[*row[:8], 0, *row[9:]] for row in file.values["Stations"]]
        _set(file, "Stations", rows, "BlCb is 0, as Buoyancy was off")


def _acoustics(file: ParsedFile, _: dict[str, ParsedFile]) -> None:
    if "TICalcTabFile" in file.values and file.values["TICalcMeth"] == 1 and file.values["TIMod"]:
        raise file.lines["TICalcTabFile"].error(
            "OpenFAST 4 dropped this table of turbulence. Put two lines in its place: TI and avgV."
        )


def _servodyn(file: ParsedFile, others: dict[str, ParsedFile]) -> None:
    if "PitNeut(1)" not in file.values and (structure := others.get("ElastoDyn")):
        for blade in (1, 2, 3):
            pitch = structure.values[f"BlPitch({blade})"]
            _set(file, f"PitNeut({blade})", pitch, "from BlPitch, which an uncontrolled blade used to keep")


def _damper(file: ParsedFile, _: dict[str, ParsedFile]) -> None:
    """The name of its mass tells which numbers its kind is in."""
    if "stc_xy_m" not in map(str.lower, file.lines["StC_Omni_M"].words[:2]):
        return
    file.notes["StC_Omni_M"] = "it was StC_XY_M"
    kind = file.values["StC_DOF_MODE"]
    if kind not in DAMPER_KINDS:
        raise file.lines["StC_DOF_MODE"].error(f"StC_DOF_MODE is from 0 to 5 in this format, not {kind}. Correct it.")
    _set(file, "StC_DOF_MODE", DAMPER_KINDS[kind], f"the same kind of damper was number {kind}")


def _hydrodyn(file: ParsedFile, _: dict[str, ParsedFile]) -> None:
    if "HstMod" not in file.values:
        _set(file, "HstMod", 1, "static pressure reached the wave whenever it was stretched")
    if "NAddDOF" not in file.values:
        file.values["NAddDOF"] = [0] * file.values["NBody"]
        file.notes["NAddDOF"] = "every body is rigid"
    if "BoxCoefficients" not in file.values:
        _set(file, "BoxCoefficients", [[0] * 18], "there is no box member")


def _subdyn(file: ParsedFile, _: dict[str, ParsedFile]) -> None:
    values = file.values
    if values.get("CBMod") is False:
        _set(file, "Nmodes", -1, "from CBMod false: every mode is kept")
    if values.get("GuyanLoadCorrection") is False:
        file.notes["GuyanLoadCorrection"] = "it was off, and the solver now always applies it"
    if "RigidBodyPosition" not in values:
        _set(file, "RigidBodyPosition", [[0] * 6], "used only by a floating body with several towers")
    if "NPropSetsRec" in values:
        return
    if turned := [row[0] for row in values["Members"] if row[5] == 4 and row[6] > 0]:
        raise file.lines["Members"].error(
            f"member {turned[0]} is turned by a COSMID, and beams now take an angle of spin. Set it to -1, and give "
            "the angle after the upgrade."
        )
    rows = [[*row[:5], "1c" if row[5] == 1 else row[5], 0 if row[5] in (1, 4) else row[6]] for row in values["Members"]]
    _set(file, "Members", rows, "a round beam is type 1c, and a beam's last column is its spin, not a COSMID")


RULES = {
    "ElastoDyn": _elastodyn,
    "AeroDyn": _aerodyn,
    "AeroDynBlade": _aerodyn_blade,
    "AeroAcoustics": _acoustics,
    "ServoDyn": _servodyn,
    "StC": _damper,
    "HydroDyn": _hydrodyn,
    "SubDyn": _subdyn,
}


def choose_coupling(files: dict[str, ParsedFile]) -> None:
    """Loose coupling in 5.0 is not the older one: it lags loads by a step, so that stiff parts chatter or diverge."""
    main = files["OpenFAST"]
    servo = files["ServoDyn"].values if "ServoDyn" in files else {}
    slipping = bool(servo) and not servo["VSContrl"] and servo["GenModel"] in (1, 2)
    sprung = servo.get("YawSpr") and "ElastoDyn" in files and files["ElastoDyn"].values["YawDOF"]
    stiff = main.values["CompElast"] == 2 or main.values["CompSub"] or main.values["CompHydro"] or slipping or sprung
    if "ModCoupling" in main.lines or not stiff or main.values["Linearize"]:
        return
    if servo.get("HSSBrMode"):
        main.notes["ModCoupling"] = "the brake needs loose coupling. If the run chatters or diverges, halve DT"
    else:
        _set(main, "ModCoupling", 3, "loose coupling in 5.0 is less stable than it was, and this deck has stiff parts")


def split_sea(hydro: ParsedFile, main: ParsedFile) -> ParsedFile:
    """Move the sea out of a HydroDyn file of 3.5. That had the flow at every node, and SeaState has it on a grid."""
    values = hydro.values
    shared = catalogue("HydroDyn")
    if values["WaveMod"] == 6:
        raise hydro.lines["WaveMod"].error("WaveMod 6 now takes the flow on SeaState's grid. Make the files anew.")
    moved = [name for name in catalogue("SeaState") if name in values and name not in shared]
    sea = ParsedFile({name: values.pop(name) for name in moved}, {name: hydro.lines[name] for name in moved})
    sea.notes["WaveMod"] = "the waves and current move here from HydroDyn"
    sea.values["OutList"] = [name for name in values["OutList"] if SEA_CHANNEL.match(name)]
    _set(hydro, "OutList", [n for n in values["OutList"] if not SEA_CHANNEL.match(n)], "wave channels move to SeaState")

    probes = list(zip(sea.values["WaveElevxi"], sea.values["WaveElevyi"], strict=False))[: sea.values["NWaveElev"]]
    places = [*(row[1:3] for row in values["Joints"]), *probes, (0, 0)]
    reach = max(abs(value) for place in places for value in place)
    why = "the grid covers the members and the probes"
    costly = {"NZ": 12} if sea.values["WvDiffQTF"] or sea.values["WvSumQTF"] else {}  # seconds for each point
    for name, value in (sea_grid(reach) | costly).items():
        _set(sea, name, value, why)
    depth = main.values["WtrDpth"] if sea.values["WtrDpth"] == "default" else sea.values["WtrDpth"]
    if (draft := 1 - min((row[3] for row in values["Joints"]), default=0)) < 0.9 * depth:
        _set(sea, "Z_Depth", draft, why)
    return sea
