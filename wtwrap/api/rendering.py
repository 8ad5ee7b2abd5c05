"""Writing OpenFAST decks."""

import warnings
from pathlib import Path
from typing import Any

from wtwrap.engines.openfast.catalogue import VERSION
from wtwrap.engines.openfast.deck import MAIN_FILE
from wtwrap.engines.openfast.inputs import DeckWriter
from wtwrap.engines.openfast.versions import written_version
from wtwrap.errors import InputError, WtwrapWarning
from wtwrap.files import PathLike
from wtwrap.loadcases.expand import expand
from wtwrap.model.load_case import LoadCaseEntry
from wtwrap.model.study import Study
from wtwrap.model.study_file import load_study
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import is_deck, is_windio, load_turbine, locate_turbine
from wtwrap.model.yaml_file import YamlFile


def render(
    source: Turbine | Study | PathLike,
    out: PathLike,
    *,
    wind_speed: float | None = None,
    overrides: dict[str, Any] | None = None,
    openfast_version: str = VERSION,
    force: bool = False,
) -> list[Path]:
    """Write OpenFAST decks that are ready to run. It needs no solver.

    A turbine gives one deck of 60 s in steady wind. A study gives a folder for each case, with its wind. For
    example::

        (deck,) = wtwrap.render("nrel5mw-land", "deck", wind_speed=12, overrides={"ElastoDyn.YawDOF": False})

    :param source: A `Turbine` or a `Study`, a preset's name, or the path of a turbine file or a study file.
    :param out: The folder to write in.
    :param wind_speed: The steady wind of a turbine's deck, in m/s. If absent, midway from cut-in to cut-out.
    :param overrides: Values for OpenFAST's own parameters, each named as `File.Parameter`.
    :param openfast_version: The format to write: 5.0 or 4.2.
    :param force: Overwrite a file that differs, such as a deck edited by hand.
    :returns: The .fst file of each deck.
    :raises InputError: If the input is not valid, or a file would be overwritten without `force`.
    """
    version = written_version(openfast_version)
    whole_study = _is_study(source)
    if whole_study and wind_speed is not None:
        raise InputError("A study gives its own wind speeds. Leave out the wind speed, or render its turbine.")
    study = load_study(source) if whole_study else _steady_study(load_turbine(source), wind_speed)  # type: ignore[arg-type]
    writer = DeckWriter(study.replace(overrides=overrides) if overrides else study, version)
    decks = {Path(out) / (case.id if whole_study else ""): writer.inputs(case) for case in expand(study)}
    for folder, inputs in decks.items():
        for name, text in inputs.texts.items():
            if not force and (folder / name).is_file() and (folder / name).read_bytes() != text.encode():
                raise InputError(f"{folder / name} exists and differs. Choose another folder, or pass --force.")
    for folder, inputs in decks.items():
        inputs.write(folder)
    _warn_of_raw_output(study.turbine)
    return [folder / MAIN_FILE for folder in decks]


def _warn_of_raw_output(turbine: Turbine) -> None:
    """`wtwrap run` completes the solver's output, and a deck that is run by hand goes without that."""
    if turbine.drivetrain.has_loss_table:
        message = "Run by hand, this deck's GenTq has the mechanical loss in it, and its GenPwr has no loss taken off."
        warnings.warn(message, WtwrapWarning, stacklevel=3)


def _is_study(source: Turbine | Study | PathLike) -> bool:
    if isinstance(source, Turbine | Study):
        return isinstance(source, Study)
    path = locate_turbine(str(source), Path())
    if is_deck(path) or is_windio(path):
        return False
    return bool({"load_cases", "turbine"} & YamlFile.read(path).data.keys())


def _steady_study(turbine: Turbine, wind_speed: float | None) -> Study:
    low = turbine.operation.cut_in_wind_speed
    high = turbine.operation.cut_out_wind_speed
    speed = (low + high) / 2 if wind_speed is None else wind_speed
    if not low <= speed <= high:
        raise InputError(f"The turbine does not produce at {speed:g} m/s. Give a speed from {low:g} to {high:g} m/s.")
    return Study(
        turbine=turbine, load_cases=(LoadCaseEntry(dlc="steady", wind_speeds=(speed,), duration=60, transient=0),)
    )
