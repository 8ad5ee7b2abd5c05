"""The commands that look at a turbine."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import wtwrap
from wtwrap.api.run_options import SolverOptions
from wtwrap.cli.parameters import Json
from wtwrap.cli.printing import MOST_ROWS_BESIDE_FILE, print_analysis, print_json, print_records, print_table
from wtwrap.cli.saving import refuse_overwriting

if TYPE_CHECKING:
    from wtwrap.report.analysis import Analysis


TurbineName = Annotated[str, typer.Argument(metavar="TURBINE", help="A preset, a turbine file or a .fst.")]
WIND_HELP = "Repeat for more; from cut-in to cut-out if absent. The surfaces take one, or else the rated wind."
SURFACES_HELP = "Give the power, thrust and torque coefficients over tip-speed ratio and pitch."
RATIO_HELP = "Of the surfaces. Repeat for more; from 2 to 14.5 if absent."
PITCH_HELP = "Of the surfaces. Repeat for more; from -5 to 30 if absent."
OUT_HELP = "Save the surfaces as .txt (for ROSCO), .html (drawn), .json, .csv or .xlsx. Repeat for more."


def turbines(as_json: Json = False) -> None:
    """List the preset turbines."""
    table = wtwrap.turbines()
    print_records("turbines", table if as_json else table.drop(columns="source"), as_json)


def curve(
    turbine: TurbineName,
    wind_speed: Annotated[list[float] | None, typer.Option(metavar="M/S", help=WIND_HELP)] = None,
    surfaces: Annotated[bool, typer.Option("--surfaces", help=SURFACES_HELP)] = False,
    tip_speed_ratio: Annotated[list[float] | None, typer.Option(metavar="RATIO", help=RATIO_HELP)] = None,
    pitch: Annotated[list[float] | None, typer.Option(metavar="DEG", help=PITCH_HELP)] = None,
    out: Annotated[list[Path] | None, typer.Option(metavar="FILE", help=OUT_HELP)] = None,
    as_json: Json = False,
) -> None:
    """Show a turbine's steady operating curve, or its Cp, Ct and Cq.

    It gives power, rotor speed, pitch, thrust and torque by wind speed. The blades are rigid, unless they have
    sections with which they twist. It needs no solver.
    """
    if surfaces:
        _show_surfaces(turbine, wind_speed or [], tip_speed_ratio, pitch, out, as_json)
    elif tip_speed_ratio or pitch or out:
        raise wtwrap.InputError("--tip-speed-ratio, --pitch and --out are for the surfaces. Add --surfaces.")
    else:
        print_records("curve", wtwrap.curve(turbine, wind_speed), as_json)


def _show_surfaces(
    turbine: str,
    wind_speeds: list[float],
    ratios: list[float] | None,
    pitches: list[float] | None,
    out: list[Path] | None,
    as_json: bool,
) -> None:
    from wtwrap.api.rotor_surfaces import surface_format

    if len(wind_speeds) > 1:
        raise wtwrap.InputError("The surfaces are taken in one wind. Give --wind-speed once.")
    for path in out or ():
        surface_format(path)
    refuse_overwriting(out, [turbine])
    found = wtwrap.surfaces(turbine, ratios or None, pitches or None, wind_speed=next(iter(wind_speeds), None))
    is_short = len(found["surfaces"]) <= MOST_ROWS_BESIDE_FILE
    print_analysis(found, ["surfaces", "best"] if is_short else ["best"], out, as_json)


def modes(turbine: TurbineName, as_json: Json = False) -> None:
    """Show a turbine's natural frequencies at rest."""
    print_records("modes", wtwrap.modes(turbine), as_json)


def campbell(
    *,
    sources: Annotated[list[str], typer.Argument(metavar="TURBINE", help="A turbine, or .lin files or their folder.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="For the diagram, the decks and the .lin files.")
    ] = None,
    rotor_speed: Annotated[
        list[float] | None, typer.Option(metavar="RPM", help="Repeat for more; from rest to rated if absent.")
    ] = None,
    wind_speed: Annotated[
        list[float] | None,
        typer.Option(metavar="M/S", help="In place of rotor speeds, follow the operating curve. Repeat."),
    ] = None,
    air: Annotated[bool, typer.Option(help="With the wind's stiffness and damping.")] = True,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", help="Operating points at a time. If absent, one for each core.")
    ] = None,
    options: SolverOptions,
    as_json: Json = False,
) -> None:
    """Follow each mode across rotor speed.

    It linearises a turbine on OpenFAST, or reads .lin files, and gives each mode's frequency and damping. With --out
    it draws the Campbell diagram.
    """
    result = wtwrap.campbell(
        sources,
        out,
        rotor_speeds=rotor_speed,
        wind_speeds=wind_speed,
        air=air,
        jobs=jobs,
        **options,
    )
    _print_campbell(result, f"Diagram: {out / 'campbell.html'}" if out else "--out DIR draws the diagram.", as_json)


def _print_campbell(result: Analysis, ending: str, as_json: bool) -> None:
    if as_json:
        print_json(result.document())
        return
    modes = result["modes"]
    points = modes.groupby("point").first()
    headings = [
        f"{row.rotor_speed:.3g} rpm" + (f", {row.wind_speed:.3g} m/s" if row.wind_speed > 0 else "")
        for row in points.itertuples()
    ]
    for value, title in (("frequency", "frequency (Hz)"), ("damping_ratio", "damping ratio")):
        found = modes.pivot(index="name", columns="point", values=value).reindex(modes["name"].unique())
        print_table(found.set_axis(headings, axis=1).rename_axis(title).reset_index(), digits=4)
        print()
    print(*(f"Note: {note}" for note in result.notes), ending, sep="\n")
