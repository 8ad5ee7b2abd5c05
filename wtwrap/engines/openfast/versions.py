"""How tables, and the files outside the catalogue, differ from one version of OpenFAST to another."""

import re
from collections.abc import Iterator
from typing import Any

from wtwrap.engines.openfast.catalogue import VERSION, WRITTEN_VERSIONS, Parameter, catalogue
from wtwrap.engines.openfast.deck import Deck, InputFile
from wtwrap.errors import InputError

Rows = list[list[Any]]


def _came(version: str, value: Any, names: str) -> dict[str, tuple[str, Any]]:
    return dict.fromkeys(names.split(), (version, value))


# The version that brought each column, and the value that means what its absence meant
LATER_COLUMNS: dict[str, dict[str, tuple[str, Any]]] = {
    "AeroDyn.Tower": _came("3.0", 0.1, "TwrTI") | _came("3.4", 0, "TwrCb") | _came("5.0", 0, "TwrCp TwrCa"),
    "AeroDynBlade.Stations": _came("3.4", 0, "BlCb BlCenBn BlCenBt")
    | _came("5.0", 0, "t_c BlCpn BlCpt BlCan BlCat BlCam"),
    "HydroDyn.AxialCoefficients": _came("4.0", 0, "AxFDMod AxVnCOff") | _came("4.0", 1, "AxFDLoFSc"),
    "HydroDyn.RoundCoefficients": _came("4.0", 1, "SimplCb SimplCbMG"),
    "HydroDyn.RoundByDepth": _came("4.0", 1, "DpthCb DpthCbMG"),
    "HydroDyn.RoundByMember": _came("4.0", 1, "MemberCb1 MemberCb2 MemberCbMG1 MemberCbMG2"),
    "HydroDyn.Members": _came("4.0", 1, "MHstLMod") | _came("4.1", 1, "MSecGeom") | _came("4.1", 0, "MSpinOrient"),
    "SubDyn.Joints": _came("2.5", 1, "JointType") | _came("2.5", 0, "JointDirX JointDirY JointDirZ JointStiff"),
    "SubDyn.Reactions": _came("2.5", '""', "SSIfile"),
    "SubDyn.Interfaces": _came("5.0", 1, "TPID"),
    "SubDyn.Members": _came("3.3", -1, "MSpin/COSMID"),
    "SubDyn.OtherSections": _came("4.1", None, "XsecJt"),  # it was XsecJ0
    "SubDyn.Cables": _came("2.6", 0, "CtrlChannel"),
    "SubDyn.PointMasses": _came("2.5", 0, "JMXY JMXZ JMYZ MCGX MCGY MCGZ"),
}
# An older solver makes its own choice of these
CHOICES = ("ModCoupling", "RhoInf", "ConvTol", "MaxConvIter", "HstMod", "PitNeut", "PitSpr", "PitDamp")
INERT = ("PBrIner", "BlPIner", "RigidBodyPosition", "SoilFile", "n_modes", "zeta")  # without a switch that is refused
DAMPING_BY_MODE = 2  # of BeamDyn's damp_type

PITCH_ACTUATOR = re.compile(r"(?im)^.*\n^\s*(\S+)\s+UsePitchAct\b.*\n(?:.*\bPitch[JKC]\b.*\n){3}")
BEAM_DAMPING = re.compile(r"(?i)\sdamp_(?:type|flag)\b.*\n(?:.*\n){4}")
DAMPER_KIND = re.compile(r"(?im)^\s*(\d+)\s+StC_DOF_MODE\b")
DAMPER_KINDS = {0: 0, 1: 1, 2: 2, 3: 5, 4: 6, 5: 7}  # before 5.0, and in it, where 3 is a new kind
SUPERELEMENT = re.compile(r"(?ims)^\s*\d+\s+(FileFormat|RBMod)\b.*\sNActive(?:CBDOF|DOFList)\b")
MODAL_DAMPING = "------ Modal damping ------\n1  n_modes - Modes with a ratio\n0  zeta    - Their ratios\n"


def written_version(version: str) -> str:
    """Return the format that a solver of this version reads."""
    found = re.match(r"v?(\d+\.\d+)", version)
    if not found or found[1] not in WRITTEN_VERSIONS:
        raise InputError(f"wtwrap writes decks for OpenFAST {' and '.join(WRITTEN_VERSIONS)}, not {version}.")
    return found[1]


def later_columns(parameter: Parameter) -> dict[str, tuple[str, Any]]:
    return LATER_COLUMNS.get(f"{parameter.module}.{parameter.name}", {})


def layouts(parameter: Parameter) -> list[list[str]]:
    """List the columns that a table has had, from the newest."""
    later = later_columns(parameter)
    names = [name for name, _ in parameter.columns]
    versions = sorted({since for since, _ in later.values()}, reverse=True)
    return [names, *([n for n in names if n not in later or later[n][0] < version] for version in versions)]


def table_in_version(parameter: Parameter, rows: Rows, version: str) -> tuple[list[tuple[str, str]], Rows]:
    later = later_columns(parameter)
    absent = {i: name for i, (name, _) in enumerate(parameter.columns) if name in later and later[name][0] > version}
    for index, name in absent.items():
        if name != "t_c" and any(row[index] != later[name][1] for row in rows):
            raise InputError(f"{parameter.module}.{parameter.name} uses {name}, which needs OpenFAST {VERSION}.")
    kept = [[cell for index, cell in enumerate(row) if index not in absent] for row in (parameter.columns, *rows)]
    return kept[0], kept[1:]


def refuse_if_needed(file: InputFile, parameter: Parameter, version: str) -> None:
    """A parameter that this version lacks may be left out only if it does nothing."""
    if parameter.name == "zeta" and file["damp_type"] == DAMPING_BY_MODE:
        raise InputError(f"BeamDynBlade.damp_type is 2, which OpenFAST {version} lacks. Use {VERSION}.")
    if parameter.until or parameter.name.startswith(CHOICES + INERT):
        return
    if (value := file[parameter.name]) != parameter.default:
        raise InputError(f"{file.module}.{parameter.name} is {value}, which OpenFAST {version} lacks. Use {VERSION}.")


def text_in_version(name: str, text: str, version: str) -> str:
    """Convert BeamDyn's files and a tuned damper's where they are texts. They are known by their keywords."""
    if (element := SUPERELEMENT.search(text)) and (element[1].lower() == "rbmod") != (version == VERSION):
        raise InputError(
            f"{name}: OpenFAST {VERSION} gave ExtPtfm and its superelement new formats, which wtwrap does not convert. "
            f"Write this deck for {WRITTEN_VERSIONS[-1] if version == VERSION else VERSION}, with --openfast-version."
        )
    beam = bool(re.search(r"(?i)\skp_total\b", text))
    blade = bool(BEAM_DAMPING.search(text))
    actuator = PITCH_ACTUATOR.search(text)
    modal = re.search(r"(?i)\sn_modes\b", text)
    if version != VERSION:
        if (beam and not actuator) or (blade and modal):
            raise InputError(
                f"{name} is in BeamDyn's format of {VERSION}, which wtwrap cannot turn back. Use {VERSION}."
            )
        return _damper(name, text, "StC_Omni_M", "StC_XY_M", {new: old for old, new in DAMPER_KINDS.items()})
    if actuator and actuator[1].strip('."').lower().startswith("t"):
        raise InputError(
            f"{name}: OpenFAST {VERSION} has no UsePitchAct. Set it to false, and after the upgrade give the actuator "
            "to ElastoDyn.PitchDOF, ServoDyn.PitSpr and ServoDyn.PitDamp."
        )
    text = PITCH_ACTUATOR.sub("", text)
    text = text if modal else BEAM_DAMPING.sub(lambda found: found[0] + MODAL_DAMPING, text, count=1)
    return _damper(name, text, "StC_XY_M", "StC_Omni_M", DAMPER_KINDS)


def _damper(name: str, text: str, mass: str, renamed: str, kinds: dict[int, int]) -> str:
    """The name of a damper's mass tells which numbers its kind is in."""
    text, found = re.subn(rf"(?im)^(\s*\S+\s+){mass}\b", rf"\1{renamed}", text)
    if not (found and (kind := DAMPER_KIND.search(text))):
        return text
    if int(kind[1]) not in kinds:
        raise InputError(f"{name}: StC_DOF_MODE {kind[1]} has no equal in the version being written. Choose another.")
    return f"{text[: kind.start(1)]}{kinds[int(kind[1])]}{text[kind.end(1) :]}"


def changes_on_writing(deck: Deck, read_as: str, version: str) -> Iterator[tuple[str, str, str, str]]:
    """Yield the file, parameter, kind and detail of what the writing changes, beyond what the reading did."""
    for name, text in deck.texts.items():
        if text_in_version(name, text, version) != text:
            detail = "its pitch actuator, modal damping or damper's kind and mass, as this version has them"
            yield name, name, "reinterpreted", detail
    for name, file in deck.files.items() if read_as == VERSION else ():
        if file.module == "StC" and version != VERSION:
            yield name, "StC.StC_DOF_MODE", "reinterpreted", "its kind and mass, as this version has them"
        for parameter in (p for p in catalogue(file.module).values() if not p.exists_in(version)):
            yield name, f"{file.module}.{parameter.name}", "dropped", f"was {file[parameter.name]}"
