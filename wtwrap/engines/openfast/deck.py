"""A deck: OpenFAST's own parameters and tables, file by file."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from wtwrap.engines.openfast.catalogue import MODULES, Parameter, catalogue
from wtwrap.errors import InputError, suggest
from wtwrap.files import decode_text

MAIN_FILE = "case.fst"
TIP_BRAKE_FILE = "tip-brake.dat"
SOIL_FILES = "SubDyn.SSIfile"  # those of the table Reactions, which SubDyn opens only beside its own file


class InputFile:
    """One file's values, each checked against the catalogue as it is set.

    An airfoil with `open_drag` gets a second polar with that much more drag, at a control value of 1.
    """

    def __init__(self, module: str, title: str, values: dict[str, Any], open_drag: float = 0.0) -> None:
        self.module = module
        self.title = title
        self.open_drag = open_drag
        self._values = {name: parameter.default for name, parameter in catalogue(module).items()}
        self.exact = False  # written with every digit
        self.further_polars: list[InputFile] = []
        for name, value in values.items():
            self[name] = value

    @classmethod
    def as_read(cls, module: str, title: str, values: dict[str, Any]) -> "InputFile":
        """Keep values past their limits: decks hold anything in the parameters that they do not use."""
        file = cls(module, title, {})
        file._values |= {name: value for name, value in values.items() if name in file._values}
        file.exact = True
        return file

    def __getitem__(self, name: str) -> Any:
        parameter = catalogue(self.module)[name]
        return len(self._values[parameter.default_text]) if parameter.type == "count" else self._values[name]

    def __setitem__(self, name: str, value: Any) -> None:
        found = self.find(name)
        dealt = len(found) > 1 and isinstance(value, list) and len(value) == len(found)  # one each, as to a mode shape
        for parameter, own in zip(found, value if dealt else [value] * len(found), strict=True):
            if parameter.type == "count" and own == self[parameter.name]:
                continue
            try:
                self._values[parameter.name] = parameter.check(own)
            except ValueError as error:
                raise InputError(f"{parameter.name} {error}") from None

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        return iter(self._values.items())

    def opened(self) -> "InputFile":
        values = {name: value for name, value in self if value is not None} | {"UserProp": 1}
        values["Polar"] = [[angle, lift, drag + self.open_drag, moment] for angle, lift, drag, moment in self["Polar"]]
        if "Cd0" in values:
            values["Cd0"] += self.open_drag
        return InputFile(self.module, self.title, values)

    def find(self, name: str) -> list[Parameter]:
        """Look a name up in any letter case. `BlPitch` stands for `BlPitch(1)` to `BlPitch(3)`."""
        known = catalogue(self.module)
        found = [parameter for key, parameter in known.items() if name.lower() in (key.lower(), _stem(key).lower())]
        if found:
            return found
        homes = [module for module in MODULES if any(name.lower() == _stem(key).lower() for key in catalogue(module))]
        hint = f"Did you mean '{homes[0]}.{name}'?" if homes else suggest(name, known)
        raise InputError(f"{self.module} has no parameter named '{name}'. {hint}")


def _stem(name: str) -> str:
    return name.partition("(")[0]


def _key(parameter: Parameter) -> str:
    return f"{parameter.module}.{parameter.name}"


def airfoil_file(name: str) -> str:
    return f"airfoils/{name}.dat"


@dataclass
class Deck:
    """Input files by their path in the deck's folder, and the user's own files that they name.

    `texts` and `copies` go in the folder too, and are not in the catalogue. `user_paths` are the user's files as the
    parameters name them. `pinned` says why an override may not change a parameter, by its `Module.Name`.
    """

    files: dict[str, InputFile]
    external: list[Path] = field(default_factory=list)
    texts: dict[str, str] = field(default_factory=dict)
    copies: dict[str, Path] = field(default_factory=dict)
    user_paths: set[str] = field(default_factory=set)
    pinned: dict[str, str] = field(default_factory=dict)

    def __getitem__(self, module: str) -> InputFile:
        return next(file for file in self.files.values() if file.module == module)

    def __contains__(self, module: str) -> bool:
        return any(file.module == module for file in self.files.values())

    @property
    def main_file(self) -> str:
        return next(name for name, file in self.files.items() if file.module == "OpenFAST")

    def pin(self, keys: str, why: str) -> None:
        """Refuse later overrides that change these. Each is `Module.Name`, or a `Module` for all of its own."""
        for key in keys.split():
            module, _, name = key.partition(".")
            parameters = self[module].find(name) if name else catalogue(module).values()
            self.pinned |= {f"{module}.{parameter.name}": why for parameter in parameters}

    def override(self, key: str, value: Any, folder: Path) -> None:
        """Set `Module.Name`, or `Airfoil.<airfoil>.Name`. A path starts from `folder`."""
        if key == SOIL_FILES:
            for item in value if isinstance(value, list) else [value]:
                soil = Path(self.attach(folder / item))
                self.texts[soil.name] = decode_text(soil.read_bytes())
            return
        place, _, name = key.rpartition(".")
        places: dict[str, list[InputFile]] = {}
        for path, file in self.files.items():
            places.setdefault(file.module, []).extend([file, *file.further_polars])
            if file.module == "Airfoil":
                places.setdefault(f"Airfoil.{Path(path).stem}", []).extend([file, *file.further_polars])
        if not place:
            raise InputError("write the module and the parameter, as in ElastoDyn.YawDOF.")
        files = next((files for known, files in places.items() if known.lower() == place.lower()), None)
        if files is None:
            raise InputError(f"this deck has no module named '{place}'. {suggest(place, places)}")
        for file in files:
            pinned = {each.name: file[each.name] for each in file.find(name) if _key(each) in self.pinned}
            self._set(file, name, value, folder)
            if changed := [each for each, before in pinned.items() if file[each] != before]:
                raise InputError(self.pinned[f"{file.module}.{changed[0]}"])

    def _set(self, file: InputFile, name: str, value: Any, folder: Path) -> None:
        parameter = file.find(name)[0]
        if (file.module, parameter.group) == ("Airfoil", "Dynamic stall"):
            file["InclUAdata"] = True  # or the solver would not read it
        if parameter.type == "channels":
            # The report needs the usual channels, so an override adds to them.
            file[name] = list(dict.fromkeys(file[parameter.name] + parameter.check(value)))
        elif parameter.type == "path":
            file[name] = self.attach(folder / parameter.check(value))
        elif parameter.type in ("paths", "names"):
            file[name] = [self.attach(folder / item) for item in parameter.check(value)]
        else:
            file[name] = value

    def attach(self, path: Path) -> str:
        """Note a file of the user's, or the family of files with that stem, and return its name for the deck."""
        path = path.expanduser().absolute()
        family = [path] if path.is_file() else sorted(p for p in path.parent.glob("*") if p.stem == path.name)
        if not family or not all(member.is_file() for member in family):
            raise InputError(f"{path} is missing. Check the path.")
        self.external += family
        self.user_paths.add(str(path))
        return str(path)
