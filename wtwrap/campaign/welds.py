"""The girth weld at a section, and what one record does to it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wtwrap.arrays import FloatArray
from wtwrap.engines.base import SECTION_CHANNELS
from wtwrap.errors import InputError
from wtwrap.fatigue.curves import Detail
from wtwrap.fatigue.methods import Method
from wtwrap.fatigue.rainflow import Counting
from wtwrap.fatigue.stress import exposure, stress_round_tube
from wtwrap.model.study import Study
from wtwrap.model.tube import TubeSection
from wtwrap.results.series import TimeSeries

LOADS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
METHODS = ("rainflow", "dirlik", "markov")
MPA = 1e6


class Counted(NamedTuple):
    """One record at one weld. The last axis of the first four runs round the weld."""

    limits: FloatArray  # MPa: the least stress, and the greatest
    damages: FloatArray  # by rainflow, and by Dirlik
    sizes: NDArray[np.int64]  # how many of `cycles` each point has
    cycles: NDArray[np.float32]  # rows of ranges, means and counts, point after point
    one_cycle: FloatArray  # by load and method: the range of the one cycle that does the record's damage


@dataclass(frozen=True)
class Weld:
    """A girth weld at a section, with stresses in MPa."""

    name: str
    study: Study

    @property
    def height(self) -> float:
        return self.study.turbine.sections[self.name].bottom

    @cached_property
    def angles(self) -> FloatArray:
        """In degrees from downwind, towards the left. With a wind rose, downwind is that of a north wind."""
        return np.linspace(0, 360, self.study.fatigue.points, endpoint=False)

    @cached_property
    def section(self) -> TubeSection:
        return self.study.turbine.sections[self.name].section(self.height)

    @cached_property
    def detail(self) -> Detail:
        """`stresses` has the factors on stress in it already."""
        return replace(Detail.of(self.study.fatigue, float(self.section.thickness), self.name), stress_factor=1.0)

    def stresses(self, series: TimeSeries) -> FloatArray:
        loads, settings = section_loads(series, self.name), self.study.fatigue
        nominal = stress_round_tube(self.section, loads["Fz"], loads["Mx"], loads["My"], np.radians(self.angles))
        return settings.stress_concentration * settings.load_factor * nominal / MPA

    @cached_property
    def exposure(self) -> FloatArray:
        return exposure([(s.direction, s.weight) for s in self.study.site.wind_rose], self.angles.size)

    def count(self, series: TimeSeries, stationary: bool) -> Counted:
        """An event is not a stationary process, so it has no spectrum: the Dirlik sum takes its counted cycles."""
        settings, stresses, seconds = self.study.fatigue, self.stresses(series), series.duration
        counting, exponent = Counting(settings.residue), settings.wohler_exponent
        rainflow, markov = Method("rainflow", exponent, counting), Method("markov", exponent, counting)
        spectral = Method("dirlik", exponent) if stationary else rainflow
        found = [counting(stress) for stress in stresses]
        damages = [list(map(self.detail.damage, found)), [spectral.damage(s, seconds, self.detail) for s in stresses]]
        loads = section_loads(series, self.name).values()
        return Counted(
            np.array([stresses.min(axis=1), stresses.max(axis=1)]),
            np.array(damages),
            np.array([cycles.counts.size for cycles in found], dtype=np.int64),
            np.hstack([(cycles.ranges, cycles.means, cycles.counts) for cycles in found]).astype(np.float32),
            np.array([[method(load, seconds) for method in (rainflow, spectral, markov)] for load in loads]),
        )


def section_loads(series: TimeSeries, section: str) -> dict[str, FloatArray]:
    """Return the six loads of the structure above a section, in N and N m."""
    channels = SECTION_CHANNELS[section]
    return {load: channels.sign * series.load_in_si(name) for load, name in zip(LOADS, channels.names, strict=True)}


def check_welds(study: Study) -> None:
    """Refuse a curve or a correction that the report could not use."""
    for name, tube in study.turbine.sections.items():
        try:
            Detail.of(study.fatigue, tube.stations[0].thickness, name)
        except InputError as error:
            raise study.error(("fatigue",), str(error)) from None
