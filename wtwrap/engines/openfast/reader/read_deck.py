"""A whole deck, from its .fst file."""

import platform
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from wtwrap.control.library import library_platform
from wtwrap.engines.openfast.catalogue import VERSION, Parameter, catalogue, every_parameter
from wtwrap.engines.openfast.deck import Deck, InputFile
from wtwrap.engines.openfast.reader import file_references
from wtwrap.engines.openfast.reader.attachments import AttachedFiles, family
from wtwrap.engines.openfast.reader.lines import Line, locate, read_lines
from wtwrap.engines.openfast.reader.parser import NOTHING, ParsedFile, Parser
from wtwrap.engines.openfast.reader.upgrade import choose_coupling, modernise, split_sea
from wtwrap.errors import InputError

OPTIONAL_ENDINGS = ("Output along the blades", "Point masses")  # the solver goes on without what it cannot read there
# The routines that OpenFAST is built with open these beside the .fst
COMPILED_IN = {"PCMode": "pitch.ipt", "VSContrl": "spd_trq.dat", "GenModel": "spd_trq.dat"}
RESERVED = {"SeaState.dat", "controller.in", "wind.bts", "upgrade.json", *COMPILED_IN.values()}
RETIRED_INTO_OTHERS = ("WakeMod", "AFAeroMod", "SkewMod", "UAMod")
RENUMBERED = ("StC_DOF_MODE", "StC_Omni_M")  # an older version is written with its own number and name again


@dataclass(frozen=True)
class UpgradeChange:
    """What bringing a deck to the newest version did to one parameter. `kind` is added, dropped or reinterpreted."""

    file: str
    parameter: str
    kind: str
    detail: str

    def holds_in(self, version: str) -> bool:
        """A parameter is not added to a version that lacks it, nor dropped from one that has it."""
        module, _, name = self.parameter.partition(".")
        parameter = every_parameter(module)[name]
        if name in RENUMBERED:
            return version == VERSION
        return parameter.exists_in(version) != bool(parameter.until)


@dataclass(frozen=True)
class MissingFile:
    """A file that the deck needs. `kind` is WIND, CONTROLLER or POTENTIAL, of `file_references`."""

    kind: str
    path: Path
    message: str


@dataclass
class ReadDeck:
    """A user's deck, as it was read.

    The deck is in the newest version, with all its files in one folder. `sources` are where they came from.
    `unread` says why a file of BeamDyn's or a damper's is among the deck's texts, and not among its files.
    """

    path: Path
    deck: Deck
    version: str = ""
    changes: list[UpgradeChange] = field(default_factory=list)
    absences: list[MissingFile] = field(default_factory=list)
    sources: dict[str, Path] = field(default_factory=dict)
    unread: dict[str, str] = field(default_factory=dict)

    def absent(self, kind: str) -> list[MissingFile]:
        return [absence for absence in self.absences if absence.kind == kind]


def read_deck(path: Path) -> ReadDeck:
    return _Reader(path).read


def _parse(module: str, lines: list[Line], old: bool) -> list[ParsedFile]:
    """Return the file's values, and after them those of each further polar. `old` is the format of 3.5."""
    parameters = list(every_parameter(module).values())
    if module == "Airfoil":
        head = Parser(lines, 0, [p for p in parameters if p.group == "Section"])
        section = head.parse()
        position = head.position
        polars = []
        for _ in range(max(section.values["NumTabs"], 1)):
            parser = Parser(lines, position, [p for p in parameters if p.group != "Section"])
            polars.append(parser.parse())
            polars[-1].values |= section.values
            polars[-1].lines |= section.lines
            position = parser.position
        return polars
    if old and module == "HydroDyn":
        own = {p.name for p in parameters}
        parameters[1:1] = [p for p in every_parameter("SeaState").values() if p.name not in own]
    ending = [p for p in parameters if p.group in OPTIONAL_ENDINGS and module != "SubDyn"]
    whole_lines = old and module in ("AeroDyn", "HydroDyn", "InflowWind", "ServoDyn")
    body = Parser(lines, 2, [p for p in parameters if p not in ending], whole_lines)
    found = body.parse()
    if ending and any(ending[0].name.lower() in line.text.lower() for line in lines[body.position :]):
        try:
            more = Parser(lines, body.position, ending, whole_lines).parse()
        except InputError as error:
            if module == "ElastoDynTower":
                raise
            found.notes[ending[0].name] = f"the channels along the blades are left out: {error}"
        else:
            found.values |= more.values
    return [found]


def _require_catalogued(parsed: ParsedFile, lines: list[Line]) -> None:
    if parsed.values.get("UsePitchAct"):
        raise parsed.lines["UsePitchAct"].error("wtwrap has no place for BeamDyn's pitch actuator. Set it to false.")
    forces = [line for line in lines if line.words[1:2] == ["PrescribedForcesFile"]]
    if forces[1:]:
        raise forces[1].error("wtwrap has a place for one file of forces, and this damper has one for each blade.")


class _Reader:
    def __init__(self, path: Path) -> None:
        self.read = ReadDeck(path, Deck({}))
        self._attached = AttachedFiles(self.read.deck, {*RESERVED, f"{path.stem}.sum"})
        self._parsed = dict[str, ParsedFile]()
        self.read.sources = self._attached.sources
        self._file("OpenFAST", path)

    def _file(self, module: str, path: Path) -> str:
        if name := self._attached.known(path):
            if name not in self.read.deck.files or self.read.deck.files[name].module != module:
                raise InputError(f"{path} is named as {module}'s file, and as another kind of file. Correct one name.")
            return name
        lines = read_lines(path)
        old = self.read.version == "3.5"
        title = "".join(line.text.strip("! ") for line in lines[1:2])
        name = self._attached.name(path, "airfoils/" * (module == "Airfoil"))
        self.read.deck.files[name] = InputFile(module, title, {})  # which keeps the files in the order of their naming
        if module == "OpenFAST":
            self._check_kind(lines)
        parsed, *polars = _parse(module, lines, old)
        if module == "OpenFAST":
            self._check_main(parsed)
        if old and module == "HydroDyn":
            self._finish("SeaState", "SeaState.dat", title, split_sea(parsed, self._parsed["OpenFAST"]), path)
        self._finish(module, name, title, parsed, path)
        self.read.deck.files[name].further_polars = [InputFile.as_read(module, title, p.values) for p in polars]
        return name

    def _check_kind(self, lines: list[Line]) -> None:
        for line in lines:
            if line.words[1:2] == ["NRotors"] and line.words[0] != "1":
                raise line.error("wtwrap reads decks with one rotor. Set NRotors to 1, and remove the others' files.")
        if not any("compelast" in line.text.lower() for line in lines):
            raise lines[0].error(
                "this is no main file of OpenFAST, which would have CompElast. Give the .fst of a deck of 3.5 to 5.0."
            )

    def _check_main(self, main: ParsedFile) -> None:
        values = main.values
        self.read.version = "5.0" if "NRotors" in values else "4.x" if "CompSeaSt" in values else "3.5"
        if values["CompAero"] == 1:
            named = locate(self.read.path.parent, values["AeroFile"])
            if self.read.version == "3.5" or (named.is_file() and b"StallMod" in named.read_bytes()):
                raise main.lines["CompAero"].error(
                    "this deck uses AeroDyn 14, which OpenFAST 4 dropped. Its models have no equals in AeroDyn, so "
                    "wtwrap will not guess them. Write AeroDyn 15 files for the rotor, and set CompAero to 2."
                )

    def _finish(self, module: str, name: str, title: str, parsed: ParsedFile, path: Path) -> None:
        given = set(parsed.values)
        modernise(module, parsed, self._parsed)
        self._parsed.setdefault(module, parsed)
        values = dict(InputFile.as_read(module, title, parsed.values))
        parsed.values |= {key: value for key, value in values.items() if value is not None and key not in given}
        self._follow(module, parsed, path.parent)
        if module == "OpenFAST":
            choose_coupling(self._parsed)
        if module == "OpenFAST" and "SeaState" in self.read.deck and not parsed.values["CompSeaSt"]:
            parsed.values |= {"CompSeaSt": 1, "SeaStFile": "SeaState.dat"}
        self.read.deck.files[name] = InputFile.as_read(module, title, parsed.values)
        for parameter in every_parameter(module).values():
            if change := _change(parameter, parsed, parameter.name in given):
                self.read.changes.append(UpgradeChange(name, f"{module}.{parameter.name}", *change))

    def _follow(self, module: str, parsed: ParsedFile, folder: Path) -> None:
        """Bring the files that this one names."""
        values = parsed.values
        main = self._parsed["OpenFAST"].values
        for name in (p.name for p in catalogue(module).values() if p.type in ("path", "paths", "names")):
            blades = self._parsed["ElastoDyn"].values["NumBl"] if "ElastoDyn" in self._parsed else 3
            kind = file_references.links(module, values, blades).get(name)
            written = values[name] if isinstance(values[name], list) else [values[name]]
            written = written[: values[f"Num{name[:4]}"] or 1] if name.endswith("StCfiles") else written
            paths = [locate(folder, text) for text in written]
            if name == "BL_file" and paths[0].is_file() and "AeroAcoustics" in self._parsed:
                names = [self._attached.copy(paths[0], "airfoils/").removeprefix("airfoils/")]
            elif kind is None or (kind == "ElastoDynBlade" and main["CompElast"] == 2 and not paths[0].is_file()):
                names = ["unused"]
                if paths[0].is_file() and not self._attached.known(paths[0]):
                    parsed.notes[name] = f"{paths[0].name} is not in use, and is left behind"
            else:
                lines = (parsed.lines.get(f"{name}({n})", parsed.lines[name]) for n in range(1, len(paths) + 1))
                names = [self._bring(kind, name, *each, values) for each in zip(written, paths, lines, strict=True)]
            values[name] = names if isinstance(values[name], list) else names[0]
        if module == "SubDyn":
            values["Reactions"] = [
                self._with_soil(row, parsed.lines["Reactions"], folder) for row in values["Reactions"]
            ]
        if module == "ServoDyn":
            self._compiled_in(parsed)

    def _bring(self, kind: str, name: str, written: str, path: Path, line: Line, values: dict[str, Any]) -> str:
        endings = file_references.suffixes(name, values)
        present = {member.suffix.lower() for member in family(path)} if endings else set()
        missing = [Path(f"{path}{end}") for end in endings if end.lower() not in present] if endings else []
        missing += [path] * (not endings and not path.is_file())
        if missing and name == "DLL_InFile" and (written.lower() in NOTHING or not self.read.absent(kind)):
            return written if "/" not in written.replace("\\", "/") else "unused"  # many libraries never open it
        if missing:
            problem = f"{name} names {missing[0]}, which is missing."
            if kind not in (file_references.WIND, file_references.CONTROLLER, file_references.POTENTIAL):
                raise line.error(f"{problem} Put the file there, or correct the name.")
            if name != "DLL_InFile":
                self.read.absences.append(MissingFile(kind, missing[0], f"{line.place}: {problem}"))
            return self._attached.known(path) or self._attached.name(path)
        if name == "DLL_FileName" and (built := library_platform(path)) != platform.system():
            what = f"was built for {built.replace('Darwin', 'macOS')}" if built else "is not a shared library"
            self.read.absences.append(MissingFile(kind, path, f"{line.place}: the controller {path} {what}."))
        if endings:
            return self._attached.copy_family(path)
        if name in file_references.CATALOGUED_TEXTS:
            return self._file_or_text(file_references.CATALOGUED_TEXTS[name], path)
        if kind == file_references.TEXT or name in ("DLL_InFile", "FileNameRoot"):
            return self._attached.text(path)
        return (
            self._attached.copy(path)
            if kind in (file_references.WIND, file_references.CONTROLLER)
            else self._file(kind, path)
        )

    def _file_or_text(self, module: str, path: Path) -> str:
        """The solver may still run what the catalogue cannot hold, so that is carried as it is."""
        if (name := self._attached.known(path)) and name not in self.read.deck.files:
            return name
        try:
            lines = read_lines(path)
            (parsed,) = _parse(module, lines, old=False)
            _require_catalogued(parsed, lines)
        except InputError as error:
            name = self._attached.text(path)
            self.read.unread[name] = str(error)
            return name
        return self._file(module, path)

    def _with_soil(self, row: list[Any], line: Line, folder: Path) -> list[Any]:
        if not (name := row[7].strip('"')) or all(row[1:7]):
            return [*row[:7], '""']
        return [*row[:7], f'"{self._bring(file_references.TEXT, "SSIfile", name, locate(folder, name), line, {})}"']

    def _compiled_in(self, servo: ParsedFile) -> None:
        for switch, name in COMPILED_IN.items():
            if servo.values[switch] != 3 or (switch == "GenModel" and servo.values["VSContrl"]):
                continue
            if (path := locate(self.read.path.parent, name)).is_file():
                self.read.deck.copies[name] = path
            else:
                problem = f"{switch} 3 is a routine in the solver, whose file {path} is missing."
                self.read.absences.append(
                    MissingFile(file_references.CONTROLLER, path, f"{servo.lines[switch].place}: {problem}")
                )


def _change(parameter: Parameter, parsed: ParsedFile, given: bool) -> tuple[str, str] | None:
    name = parameter.name
    note = parsed.notes.get(parameter.name)
    value = parsed.values.get(name)
    shown = "" if isinstance(value, list) and parameter.type not in ("reals", "ints") else f"{value}"
    if parameter.until:
        kind = "reinterpreted" if name in RETIRED_INTO_OTHERS else "dropped"
        return (kind, f"was {value}" + f": {note}" * bool(note)) if given else None
    if note and note.endswith("left behind"):
        return "dropped", note
    if given or not parameter.since:
        return ("reinterpreted", f"now {shown}: {note}" if shown else note) if note else None
    return (
        None if parameter.type == "count" or value in ([], None) else ("added", ": ".join(filter(None, (shown, note))))
    )
