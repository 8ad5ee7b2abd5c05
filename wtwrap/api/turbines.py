"""What wtwrap derives from a turbine, as tables."""

import warnings
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from wtwrap.constants import RPM
from wtwrap.design.model_limits import turbine_notes, turbine_shortfalls
from wtwrap.errors import InputError, WtwrapWarning
from wtwrap.files import PathLike
from wtwrap.model.site import Site
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import is_deck, load_turbine, preset_names
from wtwrap.sited_turbine import SitedTurbine


def turbines() -> pd.DataFrame:
    """List the preset turbines.

    :returns: `description`, `rated_power` in kW, `rotor_diameter` and `hub_height` in m, and `source`, indexed by
        name. `attrs["units"]` has the units.
    """
    rows = [
        (t.name, t.description, t.operation.rated_power / 1e3, 2 * t.rotor.radius, round(t.hub_height, 3), t.source)
        for t in map(load_turbine, preset_names())
    ]
    columns = ["name", "description", "rated_power", "rotor_diameter", "hub_height", "source"]
    table = pd.DataFrame(rows, columns=columns).set_index("name")
    table.attrs["units"] = {"rated_power": "kW", "rotor_diameter": "m", "hub_height": "m"}
    return table


def modes(turbine: Turbine | PathLike) -> pd.DataFrame:
    """Find a turbine's natural frequencies at rest. It needs no solver.

    What the model assumes or leaves out is given as a `WtwrapWarning`, and is listed in `attrs["cautions"]`. For
    example::

        wtwrap.modes("nrel5mw-land").loc["tower-fore-aft-1", "frequency"]

    :param turbine: A `Turbine`, a preset's name, or the path of a turbine file or a .fst file.
    :returns: `frequency` in Hz, indexed by the mode's name, from the lowest.
    :raises InputError: If the turbine cannot be read.
    """
    sited = SitedTurbine.at(load_turbine(turbine), None)
    rows = [(mode.name, mode.frequency) for mode in sited.modes.by_frequency]
    table = pd.DataFrame(rows, columns=["name", "frequency"]).set_index("name")
    table.attrs["units"] = {"frequency": "Hz"}
    table.attrs["cautions"] = warned_cautions(turbine, sited.turbine)
    return table


def curve(
    turbine: Turbine | PathLike, wind_speeds: Sequence[float] | None = None, *, site: Site | None = None
) -> pd.DataFrame:
    """Find the steady operating curve of a turbine's rotor. It needs no solver.

    The blades are rigid, unless they have a `beam` with which they twist. What the model assumes or leaves out is given
    as a `WtwrapWarning`, and is listed in `attrs["cautions"]`. `attrs["notes"]` says what was done to the polars.

    :param turbine: A `Turbine`, a preset's name, or the path of a turbine file or a .fst file.
    :param wind_speeds: In m/s. If absent, cut-in, rated, cut-out and each whole speed between.
    :param site: Whose air density and shear to use.
    :returns: Power, rotor speed, pitch, thrust, torque, the two coefficients and the deflection of the tower's top,
        indexed by wind speed. `attrs["units"]` has the units.
    :raises InputError: If the turbine cannot be read, or a speed is not from cut-in to cut-out.
    """
    sited = SitedTurbine.at(load_turbine(turbine), site)
    low = sited.turbine.operation.cut_in_wind_speed
    high = sited.turbine.operation.cut_out_wind_speed
    if wind_speeds is None:
        winds = np.union1d(np.arange(np.ceil(low), high), [low, high, round(sited.operation.rated_wind_speed, 2)])
    else:
        winds = np.array(wind_speeds, dtype=float)
        if not (winds.size and np.all((winds >= low) & (winds <= high))):
            raise InputError(f"Give wind speeds from cut-in to cut-out: {low:g} to {high:g} m/s.")
    if sited.turbine.tail and sited.turbine.tail.hinge:
        warnings.warn("This curve is of the rotor facing the wind. It gives far less once it furls.", WtwrapWarning, 2)
    points = sited.operation.at(winds)
    radius = sited.turbine.rotor.radius
    disc_force = 0.5 * sited.site.air_density * np.pi * radius**2 * winds**2
    columns = {
        "power": ("kW", points.power / 1e3),
        "rotor_speed": ("rpm", points.rotor_speed / RPM),
        "pitch": ("deg", np.degrees(points.pitch)),
        "thrust": ("kN", points.thrust / 1e3),
        "torque": ("kN m", points.torque / 1e3),
        "power_coefficient": ("-", points.torque * points.rotor_speed / (disc_force * winds)),
        "thrust_coefficient": ("-", points.thrust / disc_force),
        "top_deflection": ("m", [float(sited.support.deflection(t)(sited.turbine.tower.top)) for t in points.thrust]),
    }
    table = pd.DataFrame({name: values for name, (_, values) in columns.items()}, pd.Index(winds, name="wind_speed"))
    table.attrs["units"] = {"wind_speed": "m/s"} | {name: unit for name, (unit, _) in columns.items()}
    table.attrs["notes"] = turbine_notes(sited.turbine)
    table.attrs["cautions"] = warned_cautions(turbine, sited.turbine)
    return table


def warned_cautions(source: Turbine | PathLike, turbine: Turbine) -> list[str]:
    """Return what a result on this turbine must say, and warn the caller's caller of it."""
    from_deck = not isinstance(source, Turbine) and is_deck(Path(source))
    already_warned = turbine.cautions if from_deck else ()  # as the deck was imported
    cautions = turbine_shortfalls(turbine)
    for caution in cautions:
        if caution not in already_warned:
            warnings.warn(caution, WtwrapWarning, stacklevel=3)
    return cautions
