"""Where two decks differ in meaning, whatever their versions, layouts, comments and file names."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path
from typing import Any

from wtwrap.engines.openfast.catalogue import GRID_TYPES, VERSION, Parameter, catalogue
from wtwrap.engines.openfast.deck import Deck, InputFile
from wtwrap.engines.openfast.reader.file_references import links
from wtwrap.engines.openfast.reader.lines import Line, literal
from wtwrap.engines.openfast.versions import text_in_version
from wtwrap.files import file_digest

# What the solver takes for `default`
SOLVER_DEFAULTS: dict[str, dict[str, float]] = {
    "Airfoil": {"InterpOrd": 1, "RelThickness": 0.2, "T_f0": 3, "T_V0": 6, "T_p": 1.7, "T_VL": 11, "St_sh": 0.19}
    | {"b1": 0.14, "b2": 0.53, "b5": 5, "A1": 0.3, "A2": 0.7, "A5": 1}
    | {"x_cp_bar": 0.2, "UACutout": 45, "filtCutOff": 0.5},
    "AeroDyn": {"SkewRedistr_Mod": 1, "SectAvgNPoints": 5, "SectAvgPsiBwd": -60, "SectAvgPsiFwd": 60},
    "BeamDyn": {"refine": 1, "n_fact": 5, "load_retries": 20, "NRMax": 10, "stop_tol": 1e-5}
    | {"tngt_stf_fd": False, "tngt_stf_comp": False, "tngt_stf_pert": 1e-6, "tngt_stf_difftol": 0.1},
}
STEPS = ("DT", "DTAero", "DTBeam", "DLL_DT", "RdtnDT", "SDdeltaT", "DT_Out")
ENVIRONMENT = ("AirDens", "KinVisc", "SpdSound", "Patm", "Pvap", "WtrDens", "WtrDpth", "MSL2SWL")


@dataclass(frozen=True)
class Difference:
    """One parameter's values in two decks.

    `parameter` is as `overrides` has it. Of several blades or airfoils, the module's name says which.
    """

    parameter: str
    first: Any
    second: Any


def meaning(deck: Deck, file: InputFile, name: str) -> Any:
    """Return a value with `default` resolved, where that is known."""
    if (value := file[name]) != "default":
        return value
    if name in STEPS or name in ENVIRONMENT:
        return deck["OpenFAST"]["DT" if name in STEPS else name]
    return SOLVER_DEFAULTS.get(file.module, {}).get(name, value)


def same(first: Any, second: Any, tolerance: float = 1e-12) -> bool:
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(same(a, b, tolerance) for a, b in zip(first, second, strict=True))
    if isinstance(first, str) and isinstance(second, str):
        return first.lower() == second.lower()
    numbers = isinstance(first, int | float) and isinstance(second, int | float)
    return math.isclose(first, second, rel_tol=tolerance, abs_tol=1e-12) if numbers else bool(first == second)


def differences(first: Deck, second: Deck) -> list[Difference]:
    return list(_Comparison(first, second).files("OpenFAST", first["OpenFAST"], second["OpenFAST"]))


class _Comparison:
    def __init__(self, *decks: Deck) -> None:
        self._decks = decks
        self._seen = set[tuple[str, ...]]()

    def files(self, label: str, *files: InputFile) -> Iterator[Difference]:
        module = files[0].module
        used = [links(module, dict(file)) for file in files]
        for name, parameter in catalogue(module).items():
            first, second = (meaning(deck, file, name) for deck, file in zip(self._decks, files, strict=True))
            if parameter.type in ("path", "paths", "names"):
                if all(name in each for each in used):  # otherwise a switch differs, or neither uses it
                    yield from self._named(f"{label}.{name}", first, second)
            elif parameter.type != "count":
                yield from _values(f"{label}.{name}", parameter, first, second)
        for number, polars in enumerate(zip(*(file.further_polars for file in files), strict=False), start=2):
            yield from self.files(f"{label}, polar {number}", *polars)

    def _named(self, key: str, *given: str | list[str]) -> Iterator[Difference]:
        lists = [names if isinstance(names, list) else [names] for names in given]
        for number, names in enumerate(zip_longest(*lists), start=1):
            if names in self._seen:
                continue
            self._seen.add(names)
            first, second = (deck.files.get(name) for deck, name in zip(self._decks, names, strict=True))
            if first and second and first.module == second.module:
                yield from self.files(_label(first.module, key, number), first, second)
            elif first or second:
                yield Difference(key, *names)
            else:
                yield from self._carried(key, *names)

    def _carried(self, key: str, *names: str) -> Iterator[Difference]:
        if all(name in deck.texts for deck, name in zip(self._decks, names, strict=True)):
            first, second = (_statements(deck, name) for deck, name in zip(self._decks, names, strict=True))
            for ours, theirs in zip_longest(first, second, fillvalue=list[Any]()):
                if all(len(w) and w[0] in deck.texts for w, deck in zip((ours, theirs), self._decks, strict=True)):
                    yield from self._named(key, ours[0], theirs[0])
                elif not same(ours, theirs):
                    yield Difference(f"{key} ({names[0]})", *(" ".join(map(str, words)) for words in (ours, theirs)))
                    if len(first) != len(second):
                        return
            return
        contents = [
            {
                copy.removeprefix(name): file_digest(path)
                for copy, path in deck.copies.items()
                if name in (copy, Path(copy).stem)
            }
            or name
            for deck, name in zip(self._decks, names, strict=True)
        ]
        if contents[0] != contents[1]:
            yield Difference(
                key, *(f"{name} (its content differs)" if names[0] == names[1] else name for name in names)
            )


def _label(module: str, key: str, number: int) -> str:
    """Say which of a module's files this is: the one that `key` names in that place of its list.

    >>> _label("BeamDynBlade", "BeamDyn(2).BldFile", 1), _label("StC", "ServoDyn.TStCfiles", 2)
    ('BeamDynBlade(2)', 'StC(T2)')
    """
    if module == "Airfoil":
        return f"{module}({number})"
    if module == "StC":
        return f"{module}({key.rpartition('.')[2][0]}{number})"
    return module + next((blade for blade in ("(2)", "(3)") if blade in key), "")


def _statements(deck: Deck, name: str) -> list[list[Any]]:
    """Return the lines of a file outside the catalogue that hold a value, without their comments."""
    statements = []
    for text in text_in_version(name, deck.texts[name], VERSION).split("\n")[2:]:
        line = Line(Path(name), 0, text.strip().partition(" - ")[0])
        words = [word.strip('"') if (value := literal(word)) is None else value for word in line.words]
        if not line.is_rule and (len(words) == 1 or '"' in line.text or not all(isinstance(w, str) for w in words)):
            statements.append(words)
    return statements


def _values(key: str, parameter: Parameter, first: Any, second: Any) -> Iterator[Difference]:
    if parameter.type == "channels":
        ours, theirs = ({name.lower() for name in names} for names in (first, second))
        if ours != theirs:
            yield Difference(
                key, [n for n in first if n.lower() not in theirs], [n for n in second if n.lower() not in ours]
            )
    elif same(first, second):
        return
    elif parameter.type not in GRID_TYPES:
        yield Difference(key, first, second)
    elif len(first) != len(second):
        yield Difference(key, f"{len(first)} rows", f"{len(second)} rows")
    else:
        for number, rows in enumerate(zip(first, second, strict=True), start=1):
            for index, pair in enumerate(zip_longest(*rows)):
                if not same(*pair):
                    heading = parameter.columns[index][0] if index < len(parameter.columns) else index + 1
                    yield Difference(f"{key}, row {number}, {heading}", *pair)
