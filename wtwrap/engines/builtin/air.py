"""A case's wind, in the form that the kernel reads."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.engines.base import WindMaker
from wtwrap.engines.builtin.kernel.system import Flow, Wind
from wtwrap.engines.builtin.options import TOWER_OUTLINE, BuiltinOptions
from wtwrap.engines.builtin.support import HORIZONTAL, VELOCITY, WET_SHARE, strips
from wtwrap.engines.openfast.fingerprints import standing_overrides
from wtwrap.errors import InputError
from wtwrap.loadcases.case import LoadCase
from wtwrap.model.turbine import Turbine
from wtwrap.sited_turbine import SitedTurbine
from wtwrap.structure.beam import tributary_lengths
from wtwrap.structure.rotor_nacelle import X, Y
from wtwrap.wind.bts import read_bts
from wtwrap.wind.gusts import GUST_STEP
from wtwrap.wind.turbulence import WindGrid, turbulent_field

TOWER_STRIPS = 11
# The grid that stands for uniform wind
STEADY_ROWS = 1001
GUST_ROWS = 81
LOWEST_ROW = 0.1  # m
REACH = 1.2  # rotor radii from the hub


def wind_grid(turbine: Turbine, case: LoadCase, make: WindMaker = turbulent_field) -> WindGrid:
    if case.turbulence:
        return make(case.turbulence).as_grid()
    if case.wind_file and case.wind_file.kind == "bts":
        return read_bts(Path(case.wind_file.path))
    return _uniform_grid(turbine, case)


def _uniform_grid(turbine: Turbine, case: LoadCase) -> WindGrid:
    """Uniform wind is linear across the rotor, so two columns hold it. It arrives everywhere at once."""
    if case.gust or case.wind_file:
        time = np.arange(0, case.transient + case.duration + 1, GUST_STEP)
        rows = GUST_ROWS
    else:
        time = np.zeros(1)
        rows = STEADY_ROWS
    reach = REACH * turbine.rotor.radius
    heights, spacing = np.linspace(LOWEST_ROW, turbine.hub_height + reach, rows, retstep=True)
    sides = np.array([-reach, reach])
    velocity = case.uniform_wind.velocity(time, sides, heights, turbine.hub_height, 2 * turbine.rotor.radius)
    return WindGrid(
        grid=velocity.astype(np.float32),
        tower=np.zeros((time.size, 0, 3), dtype=np.float32),
        wind_speed=math.inf,
        time_step=GUST_STEP,
        bottom=LOWEST_ROW,
        row_spacing=float(spacing),
        column_spacing=2 * reach,
    )


def kernel_wind(wind: WindGrid) -> Wind:
    _, _, columns, _ = wind.grid.shape
    return Wind(
        grid=np.ascontiguousarray(wind.grid),
        speed=float(wind.wind_speed),
        rate=float(1 / wind.time_step),
        bottom=float(wind.bottom),
        rows_per_metre=float(1 / wind.row_spacing),
        left=float(-wind.column_spacing * (columns - 1) / 2),
        columns_per_metre=float(1 / wind.column_spacing),
        lead=float(wind.lead / wind.wind_speed),
    )


class TowerOutline(NamedTuple):
    """The tower as the wind meets it, at even heights."""

    heights: FloatArray
    diameter: FloatArray
    drag_coefficient: FloatArray


def tower_outline(turbine: Turbine) -> TowerOutline:
    """Take the tube's, unless the turbine's own overrides give another, as for a lattice that a tube stands for."""
    tower = turbine.tower
    if TOWER_OUTLINE not in standing_overrides(turbine):
        heights = np.linspace(tower.bottom, tower.top, TOWER_STRIPS)
        return TowerOutline(heights, tower.section(heights).diameter, np.full(TOWER_STRIPS, tower.drag_coefficient))
    given = _given_outline(turbine)
    lowest, highest = given.heights[[0, -1]].clip(tower.bottom, tower.top)
    heights = np.linspace(lowest, highest, TOWER_STRIPS)
    diameter = np.interp(heights, given.heights, given.diameter)
    return TowerOutline(heights, diameter, np.interp(heights, given.heights, given.drag_coefficient))


def _given_outline(turbine: Turbine) -> TowerOutline:
    refusal = InputError(
        f"{turbine.name}: overrides.{TOWER_OUTLINE}: give two rows or more along the tower, each starting with a "
        "rising height, a positive diameter and a drag coefficient."
    )
    try:
        heights, diameter, drag_coefficient = np.array([row[:3] for row in turbine.overrides[TOWER_OUTLINE]], float).T
    except (TypeError, ValueError, KeyError):
        raise refusal from None
    rises = heights.size > 1 and (np.diff(heights) > 0).all()
    along_tower = heights[0] < turbine.tower.top and heights[-1] > turbine.tower.bottom
    if not (rises and along_tower and (diameter > 0).all() and np.isfinite(diameter + drag_coefficient).all()):
        raise refusal
    return TowerOutline(heights, diameter, drag_coefficient)


def air_flow(sited: SitedTurbine, wind: WindGrid, options: BuiltinOptions) -> Flow:
    """Return the tower in strips, which feel only drag, and the wind at each."""
    heights, diameter, drag_coefficient = tower_outline(sited.turbine)
    history = np.zeros((len(wind.grid), TOWER_STRIPS, 2, 3))
    history[..., VELOCITY, HORIZONTAL] = _wind_on_axis(wind, heights)
    history[..., VELOCITY, WET_SHARE] = 1
    density = sited.site.air_density if options.air and options.tower_drag else 0.0
    drag = 0.5 * density * drag_coefficient * diameter * tributary_lengths(heights)
    loaded = strips(sited, heights, diameter=diameter, drag=drag, drag_coefficient=drag_coefficient)
    return Flow(loaded, history, rate=1 / wind.time_step, lead=wind.lead / wind.wind_speed)


def _wind_on_axis(wind: WindGrid, heights: FloatArray) -> FloatArray:
    """Return the horizontal wind on the tower's axis, by time, height and component.

    Below a field's lowest tower point it falls to nothing at the ground. With no such points it keeps its lowest row's.
    """
    _, rows, columns, _ = wind.grid.shape
    _, tower_points, _ = wind.tower.shape
    middle_columns = slice((columns - 1) // 2, columns // 2 + 1)
    in_grid = wind.grid[:, :, middle_columns].mean(axis=2)
    below_grid = wind.tower[:, :0:-1]  # upwards, and without the point that the grid has too
    lowest_row = in_grid[:, :1]
    at_ground = np.zeros_like(lowest_row) if tower_points else lowest_row
    profile = np.concatenate([at_ground, below_grid, in_grid], axis=1)

    levels = wind.bottom + wind.row_spacing * np.arange(-below_grid.shape[1], rows)
    ground = min(0, levels[0] - 1e-3)
    levels = np.concatenate([[ground], levels])
    weights = np.array([np.interp(heights, levels, unit) for unit in np.eye(levels.size)])
    return np.stack([profile[..., X] @ weights, profile[..., Y] @ weights], axis=-1)
