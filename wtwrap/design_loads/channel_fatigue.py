"""Lifetime fatigue of any channels, from weighted records. They are read one at a time, twice."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.design_loads.lifetime_cycles import is_stationary
from wtwrap.design_loads.record_reader import RecordReader
from wtwrap.design_loads.records import Record
from wtwrap.design_loads.weighting import WeightedRecords, WindClimate, weigh
from wtwrap.errors import InputError
from wtwrap.fatigue.curves import Detail
from wtwrap.fatigue.line_spectrum import unsuited
from wtwrap.fatigue.load_duration import LEVELS, load_duration
from wtwrap.fatigue.markov import MarkovMatrix, empty_matrix, markov_matrix
from wtwrap.fatigue.methods import Method
from wtwrap.fatigue.rainflow import Counting
from wtwrap.fatigue.sn_curve import equivalent_range
from wtwrap.results.read import require_record
from wtwrap.results.read_options import ReadOptions
from wtwrap.results.screening_notice import SCREENING_MARK, SCREENING_NOTICE
from wtwrap.results.series import TimeSeries
from wtwrap.results.threads import map_in_threads
from wtwrap.tables.unit_names import converted, is_of_kind

ROSE_ANGLES = np.arange(0, 360, 15)


@dataclass(frozen=True)
class Signal:
    """A channel, or with a `partner` the load at an angle: channel cos(angle) + partner sin(angle).

    A channel that is wanted at several Wöhler exponents is a signal for each.
    """

    channel: str
    partner: str | None = None
    angle: float = 0.0
    wohler_exponent: float = 4.0

    @property
    def name(self) -> str:
        return f"{self.channel}, {self.partner}" if self.partner else self.channel

    def values(self, series: TimeSeries, direction: float | None) -> FloatArray:
        if self.partner is None:
            return series[self.channel]
        # A record's axes turn with its wind, which turns clockwise.
        turn = np.radians(self.angle + (direction or 0))
        return series[self.channel] * np.cos(turn) + series[self.partner] * np.sin(turn)


@dataclass(frozen=True)
class SignalDamage:
    """One signal's fatigue over the life.

    `damages` are each record's part of Miner's sum on the curve. `shares` are its part on one slope, and add up to 1.
    """

    signal: Signal
    unit: str
    detail: Detail | None
    one_cycle_range: float
    shares: FloatArray
    damages: FloatArray
    matrix: MarkovMatrix
    seconds_by_level: FloatArray
    level_edges: FloatArray


@dataclass(frozen=True)
class ChannelFatigue:
    """The fatigue of every signal, and the weighted records that it rests on."""

    life: WeightedRecords
    lives: list[SignalDamage]
    notes: list[str]


class SignalRanges(NamedTuple):
    """What the first reading finds: each record's length, and each signal's limits over all records."""

    durations: list[float]
    low: FloatArray
    high: FloatArray
    notes: list[str]


class RecordFatigue(NamedTuple):
    """One signal in one record, taken once. `doubt` says why a spectral method does not suit it."""

    one_cycle_range: float
    damage: float
    matrix: MarkovMatrix
    seconds_by_level: FloatArray
    doubt: str | None


def for_unit(detail: Detail | None, name: str, unit: str, stress_per_unit: float | None) -> Detail | None:
    """Return the detail for a channel's own values."""
    if detail is None and stress_per_unit is not None:
        raise InputError("A stress per unit is for an S-N curve. Give --curve.")
    if detail is None:
        return None
    factor = stress_per_unit
    if factor is None and is_of_kind(unit, "MPa"):
        factor = converted(1.0, unit, "MPa")
    if not factor or not np.isfinite(factor):
        raise InputError(f"An S-N curve needs stress, and {name} is in '{unit}'. Give --stress-per-unit, in MPa.")
    return replace(detail, stress_factor=detail.stress_factor * factor)


def method_for(record: Record, method: Method, counting: Counting) -> Method:
    """Return the method, or rainflow in place of a spectral one for a record that has no spectrum."""
    if method.spectral and not is_stationary(record):
        return Method("rainflow", method.wohler_exponent, counting)
    return method


def sum_lifetime(
    records: list[Record],
    climate: WindClimate,
    reading: ReadOptions,
    signals: list[Signal],
    method: Method,
    detail: Detail | None,
    stress_per_unit: float | None,
    jobs: int,
) -> ChannelFatigue:
    """Sum each signal's fatigue over the life, by `method` at the signal's own exponent.

    A signal is in the unit that its channel has in the first record.
    """
    first = reading(records[0].source)
    units = _units(first, signals)
    details = [for_unit(detail, signal.name, units[signal.channel], stress_per_unit) for signal in signals]
    # A stress per unit could be meant for either of two units.
    read = RecordReader(reading, first, units if stress_per_unit is None else {})
    survey = _survey(records, read, signals, units, method, jobs)
    life = weigh(records, survey.durations, climate)
    repeats = np.array(life.repeats)
    limits = list(zip(survey.low, survey.high, strict=True))

    def measure(record: Record) -> list[RecordFatigue]:
        series = read(record.source)
        return [
            _record_fatigue(record, series, signal, method, own_detail, low, high)
            for signal, own_detail, (low, high) in zip(signals, details, limits, strict=True)
        ]

    ranges = np.zeros((len(signals), len(records)))
    damages = np.zeros((len(signals), len(records)))
    matrices = [empty_matrix(low, high, method.classes) for low, high in limits]
    seconds_by_level = np.zeros((len(signals), LEVELS))
    notes = dict.fromkeys(survey.notes)
    for position, by_signal in enumerate(map_in_threads(measure, records, jobs)):
        for index, found in enumerate(by_signal):
            ranges[index, position] = found.one_cycle_range
            damages[index, position] = found.damage
            matrices[index] = matrices[index].plus(found.matrix, repeats[position])
            seconds_by_level[index] += repeats[position] * found.seconds_by_level
            if found.doubt:
                notes[f"{signals[index].name} {found.doubt}. Use rainflow."] = None

    lives = [
        SignalDamage(
            signal=signal,
            unit=units[signal.channel],
            detail=details[index],
            one_cycle_range=equivalent_range(ranges[index], repeats, signal.wohler_exponent, cycles=1),
            shares=_damage_shares(ranges[index], repeats, signal.wohler_exponent),
            damages=damages[index] * repeats,
            matrix=matrices[index],
            seconds_by_level=seconds_by_level[index],
            level_edges=np.linspace(survey.low[index], survey.high[index], LEVELS + 1),
        )
        for index, signal in enumerate(signals)
    ]
    return ChannelFatigue(life, lives, [*notes, *read.notes.notes])


def _record_fatigue(
    record: Record, series: TimeSeries, signal: Signal, method: Method, detail: Detail | None, low: float, high: float
) -> RecordFatigue:
    values = signal.values(series, record.direction)
    used = method_for(record, replace(method, wohler_exponent=signal.wohler_exponent), method.counting)
    try:
        one_cycle_range = used(values, series.duration)
        damage = used.damage(values, series.duration, detail) if detail else 0.0
    except InputError as error:
        raise InputError(f"{record.name}, channel {signal.name}: {error}") from None
    matrix = markov_matrix(method.counting(values), low, high, method.classes)
    seconds_by_level = load_duration(values, series.recorded_time, low, high)
    doubt = unsuited(values) if used.spectral else None
    return RecordFatigue(one_cycle_range, damage, matrix, seconds_by_level, doubt)


def _damage_shares(one_cycle_ranges: FloatArray, repeats: FloatArray, wohler_exponent: float) -> FloatArray:
    largest = one_cycle_ranges.max() or 1.0  # to divide by, so that no power overflows
    damages = (one_cycle_ranges / largest) ** wohler_exponent * repeats
    return damages / (damages.sum() or 1)


def _units(first: TimeSeries, signals: list[Signal]) -> dict[str, str]:
    """Return each channel's unit, by its name. The two of a rose share one."""
    units: dict[str, str] = {}
    for signal in sorted(signals, key=lambda signal: signal.partner is None):
        unit = units.setdefault(signal.channel, first.unit(signal.channel))
        if signal.partner:
            units[signal.partner] = unit
    return units


def _survey(
    records: list[Record], read: RecordReader, signals: list[Signal], units: dict[str, str], method: Method, jobs: int
) -> SignalRanges:
    """Find each record's length, and the limits that let their classes add."""

    def read_limits(record: Record) -> tuple[TimeSeries, FloatArray]:
        series = read(record.source)
        require_record(series, evenly_sampled=method.spectral)
        for signal in signals:
            for name in filter(None, (signal.channel, signal.partner)):
                if series.unit(name) != units[signal.channel]:
                    raise InputError(
                        f"{series.source}: {name} is in '{series.unit(name)}', not '{units[signal.channel]}'. Use one "
                        "unit. Those of one kind are converted, except with --stress-per-unit."
                    )
        by_signal = (signal.values(series, record.direction) for signal in signals)
        return series, np.array([(values.min(), values.max()) for values in by_signal]).T

    durations = []
    low = np.full(len(signals), np.inf)
    high = np.full(len(signals), -np.inf)
    notes = []
    for series, (least, most) in map_in_threads(read_limits, records, jobs):
        durations.append(series.duration)
        low = np.minimum(low, least)
        high = np.maximum(high, most)
        if SCREENING_MARK in series.description:
            notes = [SCREENING_NOTICE]
    return SignalRanges(durations, low, high, notes)
