"""The damage-equivalent load and damage of one record, by each method."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.errors import InputError, suggest
from wtwrap.fatigue.exponents import check_wohler_exponent
from wtwrap.fatigue.markov import USUAL_CLASSES, Classes, markov_matrix
from wtwrap.fatigue.mean_stress import MeanStress
from wtwrap.fatigue.rainflow import Counting, Cycles
from wtwrap.fatigue.sn_curve import equivalent_range

if TYPE_CHECKING:
    from wtwrap.fatigue.curves import Detail
    from wtwrap.fatigue.spectral import RangeDistribution

COUNTED = ("rainflow", "markov")
METHODS = (*COUNTED, "narrow-band", "wirsching-light", "dirlik", "tovo-benasciutti", "zhao-baker")


def check_cycle_count(neq: float | None) -> None:
    if neq is not None and not 0 < neq < math.inf:
        raise InputError(f"The equivalent cycle count neq must be more than 0, not {neq:g}.")


@dataclass(frozen=True)
class Method:
    """A way from a signal to the range of the one cycle that does its damage."""

    name: str
    wohler_exponent: float
    counting: Counting = field(default_factory=Counting)
    mean_stress: MeanStress = field(default_factory=MeanStress)
    classes: Classes = USUAL_CLASSES  # of Markov's method, and of the tables that are drawn from the cycles

    def __post_init__(self) -> None:
        if self.name not in METHODS:
            raise InputError(f"There is no fatigue method '{self.name}'. {suggest(self.name, METHODS)}")
        check_wohler_exponent(self.wohler_exponent)
        if self.spectral and (self.counting != Counting() or self.mean_stress.rule != "none"):
            raise InputError(f"{self.name} counts no cycles, so it has no residue, counter or mean. Use rainflow.")

    @property
    def spectral(self) -> bool:
        return self.name not in COUNTED

    def cycles(self, signal: FloatArray) -> Cycles:
        """Count and correct a load's cycles. Its sign is a convention, so the size of a mean is what corrects."""
        cycles = self.counting(signal)
        return replace(cycles, ranges=self.mean_stress.ranges(cycles.ranges, np.abs(cycles.means)))

    def __call__(self, signal: FloatArray, duration: float) -> float:
        if self.spectral:
            distribution = self._distribution(signal, duration)
            return float(distribution.equivalent_range(self.wohler_exponent, frequency=1 / duration))
        cycles = self._classed(self.cycles(signal), signal)
        return equivalent_range(cycles.ranges, cycles.counts, self.wohler_exponent, cycles=1)

    def damage(self, signal: FloatArray, duration: float, detail: Detail) -> float:
        """Return Miner's sum of the record."""
        if not self.spectral:
            return detail.damage(self._classed(self.counting(signal), signal))
        if detail.mean_stress.rule != "none":  # a spectrum's cycles are taken to share the record's mean
            detail = detail.at_mean(float(signal.mean()))
        return self._distribution(signal, duration).damage_rate(detail.nominal) * duration

    def _classed(self, cycles: Cycles, signal: FloatArray) -> Cycles:
        if self.name == "rainflow" or not cycles.counts.size:
            return cycles
        low = signal.min()
        high = max(signal.max(), low + cycles.ranges.max())  # a corrected range can be wider than the signal
        return markov_matrix(cycles, low, high, self.classes).cycles()

    def _distribution(self, signal: FloatArray, duration: float) -> RangeDistribution:
        from wtwrap.fatigue.line_spectrum import line_spectrum  # SciPy is slow to import
        from wtwrap.fatigue.spectral import range_distribution

        time_step = duration / (signal.size - 1)
        return range_distribution(self.name, *line_spectrum(signal, time_step))
