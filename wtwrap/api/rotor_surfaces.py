"""A rotor's coefficients over tip-speed ratio and pitch."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from wtwrap.api.turbines import warned_cautions
from wtwrap.design.model_limits import turbine_notes
from wtwrap.errors import InputError
from wtwrap.files import PathLike, write_atomic
from wtwrap.model.site import Site
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import load_turbine
from wtwrap.report.analysis import FORMATS, Analysis
from wtwrap.report.polar_figures import surface_figures
from wtwrap.rotor.surfaces import PITCHES, TIP_SPEED_RATIOS, RotorSurfaces, rosco_text, rotor_surfaces
from wtwrap.sited_turbine import SitedTurbine

ROSCO_SUFFIX = ".txt"
SURFACE_FORMATS = (*FORMATS, ROSCO_SUFFIX)


@dataclass(frozen=True)
class Surfaces(Analysis):
    """A rotor's coefficients, as an `Analysis` with their contours among its figures.

    The table `surfaces` has `power_coefficient`, `thrust_coefficient` and `torque_coefficient` for each
    `tip_speed_ratio` and `pitch` in degrees. `best` is its row with the most power.

    :param rosco: The text of the file that ROSCO's `PerfFileName` names.
    """

    rosco: str = field(default="", repr=False)

    def write(self, path: PathLike) -> list[Path]:
        """Save it in the format that the suffix names.

        :param path: A name that ends in .txt for ROSCO, or in .html, .json, .csv or .xlsx.
        :returns: The files that were written.
        :raises InputError: If the suffix is none of those.
        """
        if surface_format(path) != ROSCO_SUFFIX:
            return super().write(path)
        write_atomic(Path(path), self.rosco)
        return [Path(path)]


def surface_format(path: PathLike) -> str:
    if (suffix := Path(path).suffix.lower()) not in SURFACE_FORMATS:
        raise InputError(f"{path}: give a name that ends in {', '.join(SURFACE_FORMATS)}.")
    return suffix


def surfaces(
    turbine: Turbine | PathLike,
    tip_speed_ratios: Sequence[float] | None = None,
    pitches: Sequence[float] | None = None,
    *,
    wind_speed: float | None = None,
    site: Site | None = None,
) -> Surfaces:
    """Find the rotor's power, thrust and torque coefficients over tip-speed ratio and pitch. It needs no solver.

    They are aerodynamic, in a wind with no shear, and refer to the area pi R^2. For example::

        wtwrap.surfaces("nrel5mw-land").write("Cp_Ct_Cq.txt")

    :param turbine: A `Turbine`, a preset's name, or the path of a turbine file or a .fst file.
    :param tip_speed_ratios: If absent, from 2 to 14.5 in steps of 0.5.
    :param pitches: In degrees. If absent, from -5 to 30 in steps of 1.
    :param wind_speed: In m/s, which matters only to blades that twist. If absent, the rated wind speed.
    :param site: Whose air density to use, which too matters only to such blades.
    :returns: The coefficients, their figures and their text for ROSCO. The notes begin with the turbine's cautions,
        which are also given as a `WtwrapWarning`.
    :raises InputError: If the turbine cannot be read, or a value is out of range.
    """
    sited = SitedTurbine.at(load_turbine(turbine), site)
    operation = sited.turbine.operation
    if wind_speed is None:
        wind_speed = round(sited.operation.rated_wind_speed, 2)
    elif not operation.cut_in_wind_speed <= wind_speed <= operation.cut_out_wind_speed:
        limits = f"{operation.cut_in_wind_speed:g} to {operation.cut_out_wind_speed:g} m/s"
        raise InputError(f"Give a wind speed from cut-in to cut-out: {limits}.")
    ratios = TIP_SPEED_RATIOS if tip_speed_ratios is None else tip_speed_ratios
    angles = PITCHES if pitches is None else pitches
    found = rotor_surfaces(sited.turbine, sited.site.air_density, wind_speed, ratios, angles)

    table = _table(found)
    tables = {"surfaces": table, "best": table.nlargest(1, "power_coefficient").reset_index(drop=True)}
    twists = sited.turbine.rotor.blade.twisting_beam is not None
    settings = {
        "wind_speed": wind_speed,
        "air_density": sited.site.air_density,
        "radius": round(sited.turbine.rotor.radius, 6),
        "blades": "twisting" if twists else "rigid",
        "units": "wind_speed in m/s, air_density in kg/m^3, radius in m, pitch in deg",
    }
    notes = [*warned_cautions(turbine, sited.turbine), *turbine_notes(sited.turbine)]
    if twists:
        rated_ratio = sited.operation.rated_speed * sited.turbine.rotor.radius / wind_speed
        notes.append(
            f"The blades twist under load, so these coefficients hold only in a wind of {wind_speed:g} m/s. Past a "
            f"tip-speed ratio of {rated_ratio:.3g} the rotor is over its rated speed, and far past it the twist may "
            "not have settled."
        )
    title = f"{sited.turbine.name}: power, thrust and torque coefficients"
    rosco = rosco_text(found, sited.turbine.name)
    return Surfaces(title, tables, settings, tuple(notes), tuple(surface_figures(found)), rosco)


def _table(found: RotorSurfaces) -> pd.DataFrame:
    ratio, pitch = np.meshgrid(found.tip_speed_ratios, found.pitches, indexing="ij")
    columns = {
        "tip_speed_ratio": ratio,
        "pitch": pitch,
        "power_coefficient": found.power,
        "thrust_coefficient": found.thrust,
        "torque_coefficient": found.torque,
    }
    return pd.DataFrame({name: values.ravel() for name, values in columns.items()})
