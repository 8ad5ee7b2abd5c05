"""An airfoil's polars: read, extended, corrected, drawn and saved."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike as OsPath
from pathlib import Path
from typing import Any, NamedTuple, Unpack

import numpy as np
from pydantic import ValidationError

from wtwrap.airfoils.along_blade import at_rest
from wtwrap.airfoils.blend import at_reynolds_number, blend_by_thickness, thickness_shares
from wtwrap.airfoils.from_files import airfoil_of, file_polars
from wtwrap.airfoils.polar import Polar
from wtwrap.airfoils.rotation import BladePlace, corrected_airfoil
from wtwrap.api.options import with_options
from wtwrap.api.polar_options import PolarOptions
from wtwrap.engines.openfast.airfoil_files import every_polar
from wtwrap.engines.openfast.render import render_file
from wtwrap.errors import InputError
from wtwrap.files import PathLike, write_atomic
from wtwrap.model.airfoil import Airfoil, station_airfoil_fault, thickness_named
from wtwrap.model.airfoil_files import AirfoilFiles
from wtwrap.model.base import column
from wtwrap.model.rotation_correction import RotationCorrection
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import load_turbine, preset_names
from wtwrap.model.yaml_file import explain, write_yaml
from wtwrap.report.analysis import FORMATS, Analysis
from wtwrap.report.polar_figures import DrawnPolar, polar_figures
from wtwrap.report.polar_tables import polar_rows, polar_summary
from wtwrap.rotor.polar_limits import polar_cautions, polar_notes
from wtwrap.rotor.reynolds_numbers import operating_reynolds_numbers
from wtwrap.rotor.station_airfoils import station_airfoils
from wtwrap.tables.options import TableOptions

POLAR_FORMATS = (*FORMATS, ".yaml", ".dat")
TURBINE_SUFFIXES = (".yaml", ".yml", ".fst")
ROTATION_OPTIONS = ("radius_fraction", "chord_over_radius")


@dataclass(frozen=True)
class Polars(Analysis):
    """An airfoil's polars, as an `Analysis` with their figures.

    The table `polars` has `reynolds_number`, `angle_deg`, `lift`, `drag` and `moment`. `summary` has a row for each
    Reynolds number.

    :param airfoil: The airfoil, as `rotor.airfoils` takes it.
    """

    airfoil: Airfoil = field(kw_only=True, repr=False)

    def write(self, path: PathLike) -> list[Path]:
        """Save it in the format that the suffix names.

        :param path: A name that ends in .dat for AeroDyn 15, .yaml for an entry of `rotor.airfoils`, or .html, .json,
            .csv or .xlsx.
        :returns: The files that were written.
        :raises InputError: If the suffix is none of those.
        """
        suffix = polar_format(path)
        if suffix == ".yaml":
            write_yaml(self.airfoil, path)
        elif suffix == ".dat":
            write_atomic(Path(path), render_file(every_polar(self.title, self.airfoil)))
        else:
            return super().write(path)
        return [Path(path)]


def polar_format(path: PathLike) -> str:
    if (suffix := Path(path).suffix.lower()) not in POLAR_FORMATS:
        raise InputError(f"{path}: give a name that ends in {', '.join(POLAR_FORMATS)}.")
    return suffix


class FoundAirfoil(NamedTuple):
    title: str
    airfoil: Airfoil
    starts: Sequence[Polar]  # what each of its polars was made from, if they differ
    settings: dict[str, Any]


@with_options
def polar(
    sources: Turbine | PathLike | Sequence[PathLike],
    *,
    airfoil: str | None = None,
    span: float | None = None,
    **options: Unpack[PolarOptions],
) -> Polars:
    """Read an airfoil's polars and extend them to the whole circle, or take them from a turbine. For example::

        wtwrap.polar(["s809-1e6.pol", "s809-3e6.pol"]).write("s809.dat")
        wtwrap.polar("nrel5mw-land", airfoil="DU25")["summary"]

    :param sources: One airfoil's files from XFOIL or AeroDyn, or its tables. With `airfoil` or `span`, a turbine.
    :param airfoil: The name of one of the turbine's airfoils, or a thickness such as 27% for a blend of them.
    :param span: In m from the blade's root. It gives the nearest station's polar, as the steady rotor takes it.
    :returns: The polars, their summary and their figures, with a note of all that was extended or left out.
    :raises InputError: If a file cannot be read, or an option does not suit the source.
    """
    given = [sources] if isinstance(sources, Turbine | str | OsPath) else list(sources)
    if airfoil is None and span is None:
        found = _of_files(given, options)
    else:
        turbine = _turbine_of(given, options, ROTATION_OPTIONS if span is None else ())
        if airfoil is not None and span is not None:
            raise InputError("Give --airfoil or --span, and not both.")
        found = _of_airfoil(turbine, airfoil or "") if span is None else _of_station(turbine, span)
    return _analysis(_turning(found, options["radius_fraction"], options["chord_over_radius"]))


def _of_files(sources: Sequence[Turbine | PathLike], options: PolarOptions) -> FoundAirfoil:
    paths = [Path(source) for source in sources if not isinstance(source, Turbine)]
    if len(paths) < len(sources) or any(map(_names_turbine, paths)):
        raise InputError("For a turbine, choose a polar with --airfoil NAME or --span METRES.")
    numbers = options["reynolds_number"]
    try:
        keys = AirfoilFiles.model_validate(
            {"files": paths, "reynolds_number": numbers, "maximum_drag": options["maximum_drag"]}
        )
    except ValidationError as error:
        key, message = explain(error.errors()[0])
        raise InputError(f"{'SOURCE' if key[0] == 'files' else _flag(str(key[0]))}: {message}") from None
    polars = file_polars(keys, TableOptions.of(options))
    settings = {"format": ", ".join(dict.fromkeys(each.format for each in polars))}
    title = ", ".join(path.name for path in paths)
    return FoundAirfoil(title, airfoil_of(polars, keys), [each.polar for each in polars], settings)


def _names_turbine(path: Path) -> bool:
    return path.suffix.lower() in TURBINE_SUFFIXES or (str(path).lower() in preset_names() and not path.exists())


def _flag(name: str) -> str:
    return TableOptions().spelt(name)


def _turbine_of(sources: Sequence[Turbine | PathLike], options: PolarOptions, usable: Sequence[str]) -> Turbine:
    if len(sources) != 1:
        raise InputError("With --airfoil or --span, give one turbine.")
    for name, value in options.items():
        if value not in (None, [], ()) and name not in usable:
            raise InputError(f"{_flag(name)} has no use here, as the turbine says how its polars are made. Remove it.")
    return load_turbine(sources[0])


def _of_airfoil(turbine: Turbine, entry: str) -> FoundAirfoil:
    airfoils = turbine.rotor.airfoils
    if fault := station_airfoil_fault(entry, airfoils):
        raise InputError(f"{turbine.name}: {fault}")
    title = f"{turbine.name}, airfoil {entry}"
    thickness = thickness_named(entry)
    if thickness is None:
        return FoundAirfoil(title, airfoils[entry], (), {})
    shares = thickness_shares(airfoils, thickness)
    parts = " and ".join(f"{share:.1%} of {name}" for name, share in shares.items())
    notes = [f"By thickness, it is {parts}.", *(f"{name}: {note}" for name in shares for note in airfoils[name].notes)]
    return FoundAirfoil(title, blend_by_thickness(airfoils, thickness).replace(notes=notes), (), {})


def _of_station(turbine: Turbine, span: float) -> FoundAirfoil:
    rotor = turbine.rotor
    if not 0 <= span <= rotor.blade.length:
        raise InputError(f"Give a --span from 0 to the blade's length, {rotor.blade.length:g} m.")
    index = int(np.abs(column(rotor.blade.aerodynamics, "span") - span).argmin())
    station = rotor.blade.aerodynamics[index]
    reynolds_number = float(operating_reynolds_numbers(turbine)[index])
    airfoil = station_airfoils(turbine)[index].replace(notes=[*polar_cautions(turbine), *polar_notes(turbine)])
    starts = [Polar.of(at_reynolds_number(at_rest(rotor, station), reynolds_number).polar)]
    settings = {"span": station.span, "airfoil": station.airfoil, "operating_reynolds_number": round(reynolds_number)}
    title = f"{turbine.name}, at {station.span:g} m from the root"
    return FoundAirfoil(title, airfoil, starts if rotor.rotation_correction else (), settings)


def _turning(found: FoundAirfoil, radius_fraction: float | None, chord_over_radius: float | None) -> FoundAirfoil:
    if radius_fraction is None and chord_over_radius is None:
        return found
    if not (radius_fraction and chord_over_radius and 0 < radius_fraction <= 1 and 0 < chord_over_radius <= 10):
        raise InputError("To correct for rotation give both --radius-fraction, from 0 to 1, and --chord-over-radius.")
    resting = found.airfoil
    turning = corrected_airfoil(resting, BladePlace(radius_fraction, chord_over_radius), RotationCorrection())
    place = f"r/R = {radius_fraction:g} and c/r = {chord_over_radius:g}"
    note = f"The polar is corrected for rotation at {place}, by Du and Selig's model with Eggers's drag."
    if turning == resting:
        note = f"At {place}, Du and Selig's correction for rotation leaves this polar as it is."
    starts = found.starts or [Polar.of(each.polar) for each in resting.by_reynolds_number]
    return found._replace(airfoil=turning.replace(notes=[*turning.notes, note]), starts=starts)


def _analysis(found: FoundAirfoil) -> Polars:
    airfoil = found.airfoil
    drawn = [
        DrawnPolar(
            f"Re {each.reynolds_number / 1e6:.3g} million" if each.reynolds_number else "Polar",
            Polar.of(each.polar),
            found.starts[index] if found.starts else None,
        )
        for index, each in enumerate(airfoil.by_reynolds_number)
    ]
    tables = {"polars": polar_rows(airfoil), "summary": polar_summary(airfoil)}
    return Polars(found.title, tables, found.settings, airfoil.notes, tuple(polar_figures(drawn)), airfoil=airfoil)
