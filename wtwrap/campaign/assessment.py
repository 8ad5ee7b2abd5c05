"""Lifetime fatigue of each section, from the cases that are done."""

from dataclasses import dataclass, replace

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.campaign.folder import RunRecord
from wtwrap.campaign.records import seed_label
from wtwrap.campaign.reduction import Reducer
from wtwrap.campaign.weighting import WeightedBin, weigh
from wtwrap.campaign.welds import LOADS, METHODS, Weld
from wtwrap.fatigue.lifetime import interval_over_seeds
from wtwrap.fatigue.markov import MEAN_CLASSES, RANGE_CLASSES, MarkovMatrix, cell_of, empty_matrix
from wtwrap.fatigue.sn_curve import equivalent_range


@dataclass(frozen=True)
class SectionFatigue:
    """`damages[method]` has a row for each wind bin and a column for each angle.

    `equivalent_loads[load][method]` is a lifetime range in N or N m. `matrix` is the lifetime Markov matrix, in MPa,
    at the worst point by rainflow.
    """

    weld: Weld
    damages: dict[str, FloatArray]
    equivalent_loads: dict[str, dict[str, float]]
    matrix: MarkovMatrix
    by_case: dict[str, float]  # rainflow damage at the worst point
    interval: tuple[float, float] | None  # of that damage, over seeds

    def damage(self, method: str = "rainflow") -> float:
        """Return the lifetime Miner sum at the worst point."""
        return float(self.damages[method].sum(axis=0).max())

    def worst_point(self, method: str = "rainflow") -> int:
        return int(self.damages[method].sum(axis=0).argmax())

    def life(self, method: str = "rainflow") -> float | None:
        """Return the years until the Miner sum is 1, or None where no cycle does damage."""
        damage = self.damage(method)
        return self.weld.study.design_life / damage if damage > 1e-12 else None


@dataclass(frozen=True)
class Assessment:
    bins: tuple[WeightedBin, ...]
    sections: dict[str, SectionFatigue]


def assess(run: RunRecord) -> Assessment:
    """Sum the damage. Reduced records are read one at a time, and the outputs not at all."""
    if not (bins := weigh(run)):
        return Assessment((), {})
    reducer = Reducer(run.study)
    return Assessment(bins, {name: _section(run, reducer, weld, bins) for name, weld in reducer.welds.items()})


def _section(run: RunRecord, reducer: Reducer, weld: Weld, bins: tuple[WeightedBin, ...]) -> SectionFatigue:
    weighted = [
        (row, case, times) for row, b in enumerate(bins) for case, times in zip(b.cases, b.repeats, strict=True)
    ]
    settings, size = run.study.fatigue, weld.angles.size

    # Matrices add only if they share their classes, so a first pass finds each point's extremes.
    low, high = np.full(size, np.inf), np.full(size, -np.inf)
    for _, case, _ in weighted:
        least, most = reducer.counted(run.folder, case, weld.name, cycles=False).limits
        low, high = np.minimum(low, least), np.maximum(high, most)
    if run.study.site.wind_rose:
        low[:], high[:] = low.min(), high.max()

    damages, one_cycle = (
        np.zeros((len(METHODS), len(weighted), size)),
        np.zeros((len(weighted), len(LOADS), len(METHODS))),
    )
    matrices = [empty_matrix(*limits) for limits in zip(low, high, strict=True)]
    ranges, means = np.array([m.ranges for m in matrices]), np.array([m.means for m in matrices])
    counts = np.zeros((size, RANGE_CLASSES, MEAN_CLASSES))
    for position, (_, case, times) in enumerate(weighted):
        counted = reducer.counted(run.folder, case, weld.name)
        points, (sizes, centres, cycles) = np.repeat(np.arange(size), counted.sizes), counted.cycles.astype(float)
        row, column = cell_of(sizes, centres, low[points], high[points])
        np.add.at(counts.reshape(-1), np.ravel_multi_index((points, row, column), counts.shape), times * cycles)
        classed = cycles * weld.detail.damage_per_cycle(ranges[points, row], means[points, column])
        damages[:, position] = times * np.vstack([counted.damages, np.bincount(points, classed, size)])
        one_cycle[position] = counted.one_cycle

    rows, repeats = np.array([row for row, _, _ in weighted]), np.array([times for _, _, times in weighted])
    equivalent_loads = {
        load: {
            method: equivalent_range(one_cycle[:, i, j], repeats, settings.wohler_exponent, settings.equivalent_cycles)
            for j, method in enumerate(METHODS)
        }
        for i, load in enumerate(LOADS)
    }
    damages = damages @ weld.exposure.T
    worst = int(damages[0].sum(axis=0).argmax())
    whole = replace(matrices[worst], counts=np.tensordot(weld.exposure[worst], counts, 1))
    by_bin = {name: (np.arange(len(bins))[:, None] == rows) @ part for name, part in zip(METHODS, damages, strict=True)}
    cases, there = [case for _, case, _ in weighted], damages[0, :, worst]
    interval = interval_over_seeds(rows.tolist(), [seed_label(case) for case in cases], there)
    by_case = {case.id: damage for case, damage in zip(cases, there.tolist(), strict=True)}
    return SectionFatigue(weld, by_bin, equivalent_loads, whole, by_case, interval)
