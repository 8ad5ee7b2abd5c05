"""A deck's files as text."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import jinja2

from wtwrap.engines.openfast.catalogue import (
    BEAM_SECTIONS,
    GRID_TYPES,
    MATRIX_SIZE,
    VERSION,
    Parameter,
    every_parameter,
)
from wtwrap.engines.openfast.deck import Deck, InputFile
from wtwrap.engines.openfast.user_files import plain_names
from wtwrap.engines.openfast.versions import refuse_if_needed, table_in_version, text_in_version
from wtwrap.files import data_folder

# The solver takes these angles only above -180 degrees, and those below only under 360.
ABOVE_HALF_TURN = re.compile(
    r"NacYaw|YawNeut|BlPitch\(\d\)|TeetDefl|RotFurl|TailFurl|[RT]Frl(Skew|[UD]S[SD]P)|WaveDir|Curr(SS|NS|DI)Dir"
)
UNDER_FULL_TURN = ("Azimuth", "AzimB1Up")
INSIDE = 0.001  # deg, which single precision still tells from the bound


@dataclass(frozen=True)
class TemplateParameter:
    """A parameter as the templates see it."""

    kind: str
    name: str
    help: str
    rows: list[str]
    headings: str = ""
    units: str = ""


def render_deck(deck: Deck, version: str = VERSION) -> dict[str, str]:
    texts = {path: text_in_version(path, text, version) for path, text in deck.texts.items()}
    plain = plain_names(deck)
    return {path: render_file(file, version, plain.names) for path, file in deck.files.items()} | texts | plain.texts


def render_file(file: InputFile, version: str = VERSION, renamed: Mapping[str, str] | None = None) -> str:
    suffix = "fst" if file.module == "OpenFAST" else "dat"
    template = _environment().get_template(f"openfast/{file.module}.{suffix}.j2")
    groups, *opened = (
        _groups(f, version, renamed or {})
        for f in (file, *([file.opened()] if file.open_drag else file.further_polars))
    )
    text = template.render(file=file, groups=groups, opened=opened, version=version, title=_one_line(file.title))
    return text_in_version("StC", text, version) if file.module == "StC" else text


def _groups(file: InputFile, version: str, renamed: Mapping[str, str]) -> dict[str, list[TemplateParameter]]:
    groups: dict[str, list[TemplateParameter]] = {}
    for parameter in every_parameter(file.module).values():
        entries = groups.setdefault(parameter.group, [])
        if not parameter.exists_in(version):
            refuse_if_needed(file, parameter, version)
        elif parameter.group == "Dynamic stall" and file.module == "Airfoil" and not file["InclUAdata"]:
            continue
        elif (value := parameter.default if parameter.until else file[parameter.name]) is not None:
            value = value if file.exact else _as_the_solver_takes(parameter, value, renamed)
            entries.append(_entry(parameter, value, version, repr if file.exact else "{:.8g}".format))
        elif parameter.default_text != "omit":
            raise KeyError(f"{file.module}.{parameter.name} has no value")
    return groups


def _as_the_solver_takes(parameter: Parameter, value: Any, renamed: Mapping[str, str]) -> Any:
    """An angle on an open bound moves just inside it. A whole turn would put a stop or a spring on the other side."""
    if parameter.type == "path":
        return renamed.get(value, value)
    if parameter.type in ("paths", "names"):
        return [renamed.get(path, path) for path in value]
    if parameter.unit != "deg" or value == "default":
        return value
    if ABOVE_HALF_TURN.fullmatch(parameter.name) and -180 <= value < -180 + INSIDE:
        return -180 + INSIDE
    if parameter.name in UNDER_FULL_TURN and 360 - INSIDE < value <= 360:
        return 360 - INSIDE
    return value


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(data_folder("templates")),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )


def _entry(parameter: Parameter, value: Any, version: str, digits: Callable[[float], str]) -> TemplateParameter:
    """Eight digits hide the last-bit noise of linear algebra, which would otherwise change a case's key."""
    name = parameter.name
    kind = parameter.type

    def token(cell: Any) -> str:
        return digits(float(cell) + 0.0) if isinstance(cell, float) else str(cell)

    def row(cells: Iterable[Any]) -> str:
        return " ".join(f"{token(cell):>13}" for cell in cells)

    if name == BEAM_SECTIONS:
        lines = [row(cells) for section in value for cells in _section_lines(section)]
        return TemplateParameter(kind, name, parameter.help, lines)
    if kind in ("table", "ragged table"):
        columns, value = table_in_version(parameter, value, version)
        headings = row(heading for heading, _ in columns)
        units = row(f"({unit})" for _, unit in columns)
        return TemplateParameter("table", name, parameter.help, list(map(row, value)), headings, units)
    if kind in GRID_TYPES:
        rows = list(map(row, value))
    elif kind in ("channels", "paths", "names"):
        rows = [f'"{item}"' for item in value]
        rows = [" ".join(rows)] if kind == "names" else rows
    elif kind in ("reals", "ints"):
        rows = [", ".join(map(token, value))]
    else:
        rows = [f'"{value}"' if kind in ("text", "path") or value == "default" else token(value)]
    return TemplateParameter(kind, name, parameter.help + (f" ({parameter.unit})" if parameter.unit else ""), rows)


def _section_lines(section: list[float]) -> list[list[float]]:
    """BeamDyn skips one line after each matrix."""
    place, *terms = section
    rows = [terms[start : start + MATRIX_SIZE] for start in range(0, len(terms), MATRIX_SIZE)]
    return [[place], *rows[:MATRIX_SIZE], [], *rows[MATRIX_SIZE:], []]


def _one_line(title: str) -> str:
    """Keep a user's text from being read as a comment, an include or a further line."""
    plain = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode().removeprefix("Turbine ")
    return "Turbine " + "".join(c if c.isalnum() or c in " .,:;()/+-_" else " " for c in plain)[:200]
