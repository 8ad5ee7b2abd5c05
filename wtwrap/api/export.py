"""Writing a turbine, or a sized structure, as a windIO file."""

import json
from dataclasses import astuple
from pathlib import Path
from typing import NamedTuple, cast

import pandas as pd
from pydantic import ValidationError

from wtwrap.api.design_files import SIZED_STUDY, SIZED_TURBINE, Design
from wtwrap.campaign.run_folder import DESIGN_FILE
from wtwrap.errors import InputError
from wtwrap.files import PathLike, write_atomic
from wtwrap.model.external_loads import OutsideStudy
from wtwrap.model.study import Study
from wtwrap.model.study_file import load_design_study
from wtwrap.model.tube import Monopile, Tube
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import is_deck, is_windio, load_turbine, locate_turbine, preset_names
from wtwrap.model.yaml_file import YamlFile, explain, located
from wtwrap.report.analysis import Analysis
from wtwrap.windio.document import included_files
from wtwrap.windio.parts import VERSION
from wtwrap.windio.read import original_of, read_windio
from wtwrap.windio.write import WindioText, structure_text, windio_text

SUFFIXES = (".yaml", ".yml")


class Structure(NamedTuple):
    """What a study of outside loads may have in place of a turbine."""

    name: str
    tower: Tube
    monopile: Monopile | None


def export(
    turbine: Turbine | Study | OutsideStudy | Design | PathLike,
    out: PathLike,
    *,
    original: PathLike | None = None,
    plain: bool = False,
    force: bool = False,
) -> Analysis:
    """Write a turbine as a windIO 2 file, which windIO's own package validates. It needs the extra `windio`.

    What windIO has no key for goes in the file's `comments`, from which wtwrap reads it back. A turbine that came from
    a windIO file is laid over that file, and so keeps its layup and its airfoils' shapes.

    :param turbine: A `Turbine`, a preset's name or any file of a turbine; a study or its file; or what `size` gave: its
        `Design`, its folder or its sized file.
    :param out: The file to write, which ends in .yaml.
    :param original: The windIO file to lay it over. If absent, the one that it was read from, if any.
    :param plain: Write only what wtwrap models, whatever file it came from.
    :param force: Overwrite an `out` that differs.
    :returns: The table `parameters`, with the keys that windIO cannot hold. `notes` says what another tool will miss.
    :raises InputError: If the turbine cannot be read, windIO cannot describe it, its original is not there, or a file
        would be overwritten without `force`.
    """
    path = Path(out)
    if path.suffix.lower() not in SUFFIXES or path.is_dir():
        raise InputError(f"{path}: give the name of a file that ends in .yaml.")
    if original and plain:
        raise InputError("--plain leaves out the original that --original names. Remove one.")
    model, source = _turbine_of(turbine)
    own_original = original_of(model) if isinstance(model, Turbine) else None
    came_from = Path(original) if original else own_original
    base = None if plain else came_from
    if base and not is_windio(base):
        raise InputError(
            f"{base} is not there, or is not a windIO file. It has what wtwrap does not model of this turbine, such "
            "as the layup. Name it with --original, or pass --plain to do without."
        )
    inputs = [*filter(None, [source, came_from]), *(included_files(base) if base else ())]
    if path.resolve() in {each.resolve() for each in inputs}:
        raise InputError(f"--out {path} would overwrite an input. Choose another name.")
    written = _written(model, path, base, _standing(source))
    if not force and path.is_file() and path.read_bytes() != written.text.encode():
        raise InputError(f"{path} exists and differs. Choose another name, or pass --force.")
    write_atomic(path, written.text)
    table = pd.DataFrame(map(astuple, written.entries), columns=["parameter", "fate", "detail"])
    settings = {"file": str(path), "to": f"windIO {VERSION}", "original": str(base) if base else None}
    return Analysis("Export", {"parameters": table}, settings, written.notes)


def _standing(source: Path | None) -> list[str]:
    """Repeat the verdict that lies beside a sized file, as the steel means nothing without it."""
    if not source or source.name not in (SIZED_TURBINE, SIZED_STUDY) or not source.with_name(DESIGN_FILE).is_file():
        return []
    grade = "The steel's grade is that of the study's `design`. Any strength among windIO's materials was not used."
    try:
        summary = json.loads(source.with_name(DESIGN_FILE).read_bytes())
        shortfalls = [f"Shortfall of the sizing: {each}" for each in summary["shortfalls"]]
        return [f"As sized: {summary['statement']} {summary['rests_on']}", *shortfalls, grade]
    except (OSError, ValueError, LookupError, TypeError):
        return [f"The structure is sized, but its verdict, {DESIGN_FILE}, cannot be read.", grade]


def _written(model: Turbine | Structure, path: Path, original: Path | None, standing: list[str]) -> WindioText:
    if isinstance(model, Turbine):
        return windio_text(model, path, original, standing)
    if original is None:
        return structure_text(model.name or path.stem, model.tower, model.monopile, path, standing)
    depth = -model.monopile.bottom if model.monopile else None
    turbine = read_windio(original, site_depth=depth).turbine
    try:
        turbine = turbine.replace(tower=model.tower, monopile=model.monopile)
    except ValidationError as error:
        raise InputError(f"{original} does not fit on this structure. {located(*explain(error.errors()[0]))}") from None
    return windio_text(turbine, path, original, standing)


def _turbine_of(source: Turbine | Study | OutsideStudy | Design | PathLike) -> tuple[Turbine | Structure, Path | None]:
    """Return it, and the file that it is in."""
    if isinstance(source, Turbine):
        return source, None
    if isinstance(source, Study | OutsideStudy):
        return _turbine_in(source), None
    if isinstance(source, Design):
        return _turbine_of(source.folder)
    is_folder = str(source).lower() not in preset_names() and Path(source).is_dir()
    path = _sized_file(Path(source)) if is_folder else locate_turbine(str(source), Path())
    if not (is_deck(path) or is_windio(path)) and {"turbine", "loads", "load_cases"} & YamlFile.read(path).data.keys():
        return _turbine_in(load_design_study(path)), path
    return load_turbine(path), path


def _sized_file(folder: Path) -> Path:
    for path in (folder / SIZED_TURBINE, folder / SIZED_STUDY):
        if path.is_file():
            return path
    raise InputError(
        f"{folder} has no sized structure, which `size` writes only when a design passes. Run `size` first."
    )


def _turbine_in(study: Study | OutsideStudy) -> Turbine | Structure:
    if isinstance(study, OutsideStudy) and study.tower:
        return Structure(study.name, study.tower, study.monopile)
    return cast(Turbine, study.turbine)  # a study has one or the other
