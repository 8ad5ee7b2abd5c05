"""The six loads along the structure against time, from an output's channels."""

from dataclasses import dataclass

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.campaign.welds import section_loads
from wtwrap.model.turbine import Turbine
from wtwrap.physics import gauges
from wtwrap.results.series import TimeSeries

FX, FY, FZ, MX, MY, MZ = range(6)
TOP_CHANNELS = ("YawBrFxp", "YawBrFyp", "YawBrFzp", "YawBrMxp", "YawBrMyp", "YawBrMzp")


@dataclass(frozen=True)
class SectionSeries:
    """`loads` is by load, station and time. It is NaN at a station outside the sections that were recorded."""

    time: FloatArray
    loads: FloatArray
    clearance: FloatArray | None = None  # by blade and time


def shares(stations: FloatArray, heights: FloatArray) -> FloatArray:
    """Return the matrix that interpolates from rising heights to the stations."""
    inside = np.where((stations > heights[0] - 1e-6) & (stations < heights[-1] + 1e-6), 1, np.nan)
    return np.column_stack([inside * np.interp(stations, heights, unit) for unit in np.eye(heights.size)])


def along(stations: FloatArray, recorded: list[dict[float, FloatArray]]) -> FloatArray:
    """Interpolate each load from the heights at which it was recorded."""
    return np.array([shares(stations, np.array(sorted(r))) @ np.array([r[h] for h in sorted(r)]) for r in recorded])


def own_sections(turbine: Turbine, stations: FloatArray, series: TimeSeries) -> SectionSeries:
    recorded = [{turbine.tower.top: series.load_in_si(name)} for name in TOP_CHANNELS]
    for name, tube in turbine.sections.items():
        for known, values in zip(recorded, section_loads(series, name).values(), strict=True):
            known[tube.bottom] = values
    places = [(gauges.tower_gauges(turbine.tower), gauges.TOWER_CHANNELS)]
    places += [(gauges.pile_gauges(turbine.monopile), gauges.PILE_CHANNELS)] if turbine.monopile else []
    for heights, names in places:
        for index, name in enumerate(names):
            recorded[MX + index % 2][heights[index // 2]] = series.load_in_si(name)
    clearance = np.array(
        [series[name] for name in gauges.CLEARANCE_CHANNELS if name != "TwrClrnc3" or name in series.names]
    )
    return SectionSeries(series.time, along(stations, recorded), clearance)
