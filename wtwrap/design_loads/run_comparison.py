"""Two runs side by side: the same cases of each, pooled over seeds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.campaign.run_folder import CaseResult, RunRecord, case_series
from wtwrap.errors import InputError
from wtwrap.fatigue.exponents import Exponents
from wtwrap.fatigue.rainflow import count_cycles
from wtwrap.fatigue.sn_curve import equivalent_range
from wtwrap.model.study import Study
from wtwrap.results.power_spectrum import power_spectrum
from wtwrap.results.read import require_record
from wtwrap.results.series import TimeSeries

USUAL_CHANNELS = ("GenPwr", "RotSpeed", "BldPitch1", "RotThrust", "RootMyb1", "RootMxb1", "TwrBsMyt", "TwrBsMxt")
PILE_CHANNELS = ("ReactMYss", "ReactMXss")
BLADE_WOHLER_EXPONENT = 10.0
STEEL_WOHLER_EXPONENT = 4.0
STATISTICS = ("mean", "std", "del", "max", "frequency")
NEGLIGIBLE = 1e-9  # of a channel's largest value
NEGLIGIBLE_MEAN = 0.01  # of the same
MOST_LISTED = 8


@dataclass(frozen=True)
class RecordStatistics:
    """All that pooling needs of one record's channel. `equivalent_range` is at 1 Hz, and `largest` a magnitude."""

    samples: int
    seconds: float
    mean: float
    std: float
    equivalent_range: float
    largest: float


@dataclass(frozen=True)
class PooledChannel:
    """One run's channel over the seeds of a group."""

    statistics: dict[str, float]
    frequency: FloatArray  # Hz
    density: FloatArray


@dataclass(frozen=True)
class ChannelPair:
    """One channel in both runs."""

    name: str
    unit: str
    wohler_exponent: float
    first: PooledChannel
    second: PooledChannel

    def difference(self, statistic: str) -> float | None:
        return relative_difference(self.first.statistics, self.second.statistics, statistic)


@dataclass(frozen=True)
class CaseGroup:
    """The cases of one load case at one wind speed."""

    dlc: str
    wind_speed: float
    cases: tuple[str, ...]
    channels: tuple[ChannelPair, ...]


def compare_runs(
    first: RunRecord, second: RunRecord, channels: Sequence[str] | None, exponents: Exponents | None
) -> tuple[list[CaseGroup], list[str]]:
    """Return the groups, and notes on all that makes the runs unlike beyond their engines."""
    first_done = _finished(first)
    second_done = _finished(second)
    in_both: dict[tuple[str, float], list[str]] = {}  # ids, by DLC and wind speed
    for case in first_done.values():
        if case.id in second_done:
            in_both.setdefault((case.dlc, case.wind_speed), []).append(case.id)
    if not in_both:
        raise InputError(f"{first.folder} and {second.folder} have no finished case in common. Run one study in both.")
    on_piles = bool(first.study.turbine.monopile and second.study.turbine.monopile)
    names = (exponents.channels(channels or []) if exponents else channels) or usual_channels(on_piles)

    groups = []
    for (dlc, wind_speed), ids in in_both.items():
        first_records = [case_series(first, first_done[case]) for case in ids]
        second_records = [case_series(second, second_done[case]) for case in ids]
        for series in (*first_records, *second_records):
            require_record(series, evenly_sampled=True)
        sample = first_records[0]
        compared = []
        spelt = list(dict.fromkeys(sample.names[sample.index(name)] for name in names))
        if exponents:
            exponents.require_used(spelt)
        for name in spelt:
            for label, exponent in exponents_by_label(name, exponents, first.study).items():
                pooled = pool(first_records, name, exponent), pool(second_records, name, exponent)
                compared.append(ChannelPair(label, sample.unit(name), exponent, *pooled))
        groups.append(CaseGroup(dlc, wind_speed, tuple(ids), tuple(compared)))

    notes = []
    planned = dict.fromkeys(case.id for run in (first, second) for case in run.cases)
    if left_out := [case for case in planned if not (case in first_done and case in second_done)]:
        notes.append(f"Left out, as they did not finish in both runs: {shortlist(left_out)}.")
    without_effect: dict[str, Any] = {"name": True, "turbine": {"assumed"}}
    first_study, second_study = (run.study.model_dump(mode="json", exclude=without_effect) for run in (first, second))
    if keys := list(_differences(first_study, second_study)):
        notes.append(f"The runs are not of one study. They differ in {shortlist(keys)}.")
    return groups, notes


def _finished(run: RunRecord) -> dict[str, CaseResult]:
    return {case.id: case for case in run.cases if case.status == "done"}


def usual_channels(on_a_pile: bool) -> tuple[str, ...]:
    return USUAL_CHANNELS + PILE_CHANNELS if on_a_pile else USUAL_CHANNELS


def usual_exponent(channel: str, study: Study | None) -> float:
    if channel.startswith("Root"):
        return BLADE_WOHLER_EXPONENT
    return study.fatigue.wohler_exponent if study else STEEL_WOHLER_EXPONENT


def exponents_by_label(
    channel: str, given: Exponents | None, study: Study | None, solver_name: str | None = None
) -> dict[str, float]:
    """Return a channel's exponents. One with several is compared once for each, under a label that says which."""
    exponents = given.of_channel(channel) if given else (usual_exponent(solver_name or channel, study),)
    if len(exponents) == 1:
        return {channel: exponents[0]}
    return {f"{channel} (m={exponent:g})": exponent for exponent in exponents}


def record_statistics(series: TimeSeries, name: str, wohler_exponent: float) -> RecordStatistics:
    signal = series[name]
    cycles = count_cycles(signal)
    equivalent = equivalent_range(cycles.ranges, cycles.counts, wohler_exponent, series.duration)
    largest = float(np.abs(signal).max())
    return RecordStatistics(
        signal.size, series.duration, float(signal.mean()), float(signal.std()), equivalent, largest
    )


def pool_statistics(records: Sequence[RecordStatistics], wohler_exponent: float) -> dict[str, float]:
    """Return `mean`, `std`, `del` and `max` of all the records together."""
    samples = [record.samples for record in records]
    mean = np.average([record.mean for record in records], weights=samples)
    variance = np.average([record.std**2 + (record.mean - mean) ** 2 for record in records], weights=samples)
    ranges = np.array([record.equivalent_range for record in records])
    seconds = np.array([record.seconds for record in records])
    return {
        "mean": float(mean),
        "std": float(np.sqrt(variance)),
        "del": equivalent_range(ranges, seconds, wohler_exponent, seconds.sum()),
        "max": max(record.largest for record in records),
    }


def pool(records: list[TimeSeries], name: str, wohler_exponent: float) -> PooledChannel:
    """Pool a channel over records. Its `frequency` is that of its mean crossings, from the mean spectrum."""
    statistics = pool_statistics(
        [record_statistics(series, name, wohler_exponent) for series in records], wohler_exponent
    )
    spectra = [power_spectrum(series[name], series.time_step) for series in records]
    frequency, _ = spectra[0]
    density = np.mean([np.interp(frequency, *spectrum) for spectrum in spectra], axis=0)
    crossing_rate = np.sqrt(density @ frequency**2 / density.sum()) if density.any() else 0.0
    return PooledChannel(statistics | {"frequency": float(crossing_rate)}, frequency, density)


def relative_difference(first: dict[str, float], second: dict[str, float], statistic: str) -> float | None:
    """Return the second over the first, less 1, unless the first is too near zero for a ratio to mean anything."""
    size = first["std"] if statistic == "frequency" else first[statistic]
    negligible = NEGLIGIBLE_MEAN if statistic == "mean" else NEGLIGIBLE
    if abs(size) <= negligible * first["max"] or not first[statistic]:
        return None
    return second[statistic] / first[statistic] - 1


def _differences(first: Any, second: Any, path: str = "") -> Iterator[str]:
    if isinstance(first, dict) and isinstance(second, dict):
        for key in first | second:
            yield from _differences(first.get(key), second.get(key), f"{path}.{key}" if path else key)
    elif first != second:
        yield path


def shortlist(names: list[str]) -> str:
    shown = ", ".join(names[:MOST_LISTED])
    return f"{shown} and {len(names) - MOST_LISTED} more" if len(names) > MOST_LISTED else shown
