"""The fatigue of one signal or one spectrum, by every method."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from wtwrap.api.options import with_options
from wtwrap.api.result_files import read_options
from wtwrap.api.result_options import CycleOptions, LayoutOptions
from wtwrap.api.sn_curves import Curve, curve_settings, sn_curve
from wtwrap.design_loads.channel_fatigue import for_unit
from wtwrap.errors import InputError
from wtwrap.fatigue.curves import Detail
from wtwrap.fatigue.exponents import Exponents, GivenExponents
from wtwrap.fatigue.line_spectrum import lines_of_density, unsuited
from wtwrap.fatigue.load_duration import LEVELS, load_duration
from wtwrap.fatigue.markov import Classes, markov_matrix
from wtwrap.fatigue.methods import COUNTED, Method, check_cycle_count
from wtwrap.fatigue.rainflow import RESIDUES, Counting, finite_signal
from wtwrap.fatigue.sn_curve import equivalent_range
from wtwrap.fatigue.spectral import SPECTRAL_METHODS, MethodOutOfRange, range_distribution
from wtwrap.fatigue.spectrum_file import read_spectrum
from wtwrap.fatigue.transitions import MOST_LEVELS, transition_matrix
from wtwrap.files import PathLike
from wtwrap.report import channel_figures, fatigue_tables
from wtwrap.report.analysis import Analysis
from wtwrap.results.read import require_record
from wtwrap.results.screening_notice import SCREENING_MARK, SCREENING_NOTICE
from wtwrap.tables.options import TableOptions

USUAL_SEED = 1
FEWEST_LINES = 20  # in a spectrum with no more, one line may hold most of the variance and be no harmonic


class _Estimate(NamedTuple):
    """What one method finds: the range that does the damage in one cycle, and the damage on a curve, or else 0."""

    one_cycle_range: float
    damage: float


Way = Callable[[float], _Estimate]  # a method, at a Wöhler exponent


@with_options
def cycles(
    source: PathLike | pd.DataFrame | pd.Series | ArrayLike,
    channel: str | None = None,
    *,
    m: GivenExponents = 4.0,
    neq: float | None = None,
    curve: Curve | None = None,
    stress_per_unit: float | None = None,
    draw: int = 0,
    seed: int = USUAL_SEED,
    **options: Unpack[CycleOptions],
) -> Analysis:
    """Take one channel apart: its rainflow cycles, their distributions, and its DEL and damage by every method.

    >>> found = cycles([-2, 1, -3, 5, -1, 3, -4, 4, -2], time_step=1)  # the example of ASTM E1049
    >>> float(found["cycles"]["range"].max())
    9.0

    :param source: A result file, a DataFrame, a Series or an array. A Series or an array is taken to be in MPa.
    :param channel: The one to count. If absent, the only one, or else the last that `derive` adds.
    :param m: The Wöhler exponent, such as 4 for steel or 10 for a composite blade. With several, `methods` has
        rows for each, and a column `m`.
    :param neq: The number of equivalent cycles. If absent, the record's length in seconds.
    :param curve: An S-N curve, to give damage too: a name, a YAML file, or what `sn_curve` returns.
    :param stress_per_unit: The MPa that one unit of the channel causes, for a `curve` on a channel that is no
        stress.
    :param draw: How many turning points of a random history to draw from the from-to matrix.
    :param seed: For that draw.
    :returns: The tables `methods`, `cycles`, `histogram`, `markov`, `durations` and `transitions`, and with `draw` a
        `history`. Ranges are from peak to valley.
    :raises InputError: If the source cannot be read, or the channel is absent or has no usable data.
    """
    reading = read_options(options)
    counting = Counting.of(options["residue"], options["counter"], options["racetrack"], options["classes"])
    classes = Classes(options["range_classes"], options["mean_classes"], options["class_width"])
    check_cycle_count(neq)
    exponents = Exponents.of(m)
    if channel is None:
        channel = next(iter(exponents.channels([])), None)
    bare = not isinstance(source, str | Path | pd.DataFrame)
    if bare:
        source = source.to_frame() if isinstance(source, pd.Series) else pd.DataFrame({"signal": finite_signal(source)})  # type: ignore[arg-type]
    series = reading(source if isinstance(source, str | Path) else reading.sources(source)["data"])
    require_record(series, evenly_sampled=False)
    if channel is None and len(series.names) > 1 and not reading.formulas:
        raise InputError(f"{series.source} has {len(series.names)} channels. Name one with --channel.")
    name = series.names[-1 if channel is None else series.index(channel)]
    exponents = exponents.respelled(lambda other: series.names[series.index(other)])
    exponents.require_used([name])
    values = series[name]
    unit = series.unit(name)
    count = neq or series.duration
    detail = for_unit(None if curve is None else sn_curve(curve), name, "MPa" if bare else unit, stress_per_unit)
    notes = [SCREENING_NOTICE] if SCREENING_MARK in series.description else []
    notes += [f"{series.source}: {caution}" for caution in series.cautions]
    if seed != USUAL_SEED and not draw:
        notes.append("--seed had no effect, as no history is drawn. Give --draw.")
    if options["classes"] > MOST_LEVELS:
        notes.append(f"The from-to matrix has {MOST_LEVELS} classes, which is its most, and not {options['classes']}.")

    counted = counting(values, series.time)
    chain = transition_matrix(values, min(options["classes"], MOST_LEVELS))
    implied = chain.rainflow()
    methods = [Method(kind, exponents.distinct[0], counting, classes=classes) for kind in COUNTED]
    try:
        require_record(series, evenly_sampled=True)
        methods += [Method(kind, exponents.distinct[0]) for kind in SPECTRAL_METHODS]
        if reason := unsuited(values):
            notes.append(f"{name} {reason}.")
    except InputError as error:
        notes.append(str(error))

    def by_method(method: Method, m: float) -> _Estimate:
        one_cycle_range = replace(method, wohler_exponent=m)(values, series.duration)
        return _Estimate(one_cycle_range, method.damage(values, series.duration, detail) if detail else 0.0)

    def by_transitions(m: float) -> _Estimate:
        one_cycle_range = equivalent_range(implied.ranges, implied.counts, m, 1)
        return _Estimate(one_cycle_range, detail.damage(implied) if detail else 0.0)

    ways: dict[str, Way] = {method.name: partial(by_method, method) for method in methods}
    ways["from-to"] = by_transitions
    low = values.min()
    high = values.max()
    matrix = markov_matrix(counted, low, high, classes)
    starts, ends = chain.counts.nonzero()
    distributions = {
        "histogram": fatigue_tables.histogram_table(matrix),
        "markov": fatigue_tables.markov_table(matrix, detail),
        "durations": fatigue_tables.duration_table(
            np.linspace(low, high, LEVELS + 1), load_duration(values, series.recorded_time, low, high)
        ),
        "transitions": pd.DataFrame(
            {"from": chain.levels[starts], "to": chain.levels[ends], "count": chain.counts[starts, ends]}
        ),
    }
    if draw:
        distributions["history"] = pd.DataFrame({"value": chain.draw(draw, seed % 2**32)})
    listing = {
        "range": counted.ranges,
        "mean": counted.means,
        "count": counted.counts,
        "start": counted.starts,
        "end": counted.ends,
    }
    tables = {"methods": _compared(ways, exponents, count, detail, notes), "cycles": pd.DataFrame(listing)}
    tables |= {key: fatigue_tables.by_channel({name: table}) for key, table in distributions.items()}
    turns = channel_figures.cells(tables["transitions"], "to", "from", "count", (f"To ({unit})", f"From ({unit})"))
    figures = (*fatigue_tables.distribution_figures(tables, name, unit), (f"{name}: from-to transitions", turns))
    settings: dict[str, Any] = {"source": series.source, "channel": name, "unit": unit}
    settings |= {"m": exponents.setting, "neq": count, "measure": "range"}
    settings |= {"residue": RESIDUES[counting.residue].words, "counter": options["counter"]} | curve_settings(detail)
    settings |= classes.settings
    return Analysis(f"Cycles of {name}", tables, settings, tuple(notes), figures)


@with_options
def spectral(
    frequency: PathLike | ArrayLike,
    density: ArrayLike | None = None,
    *,
    m: GivenExponents = 4.0,
    curve: Curve | None = None,
    duration: float = 3600.0,
    neq: float | None = None,
    channel: str | None = None,
    **options: Unpack[LayoutOptions],
) -> Analysis:
    """Give the DEL of a one-sided spectrum by each spectral method, and with a curve its damage.

    :param frequency: Frequencies in Hz, or the path of a table with two columns: frequency and density. A table
        may have them in other units, such as rad/s and ksi²/(rad/s).
    :param density: The density at each frequency, in the load's unit squared per Hz. With a `curve` that is MPa²/Hz.
    :param m: The Wöhler exponent, such as 4 for steel or 10 for a composite blade. With several, `methods` has
        rows for each, and a column `m`.
    :param curve: An S-N curve, to give damage too: a name, a YAML file, or what `sn_curve` returns. It can have no
        mean-stress correction.
    :param duration: The seconds for which the load acts.
    :param neq: The number of equivalent cycles. If absent, one for each second of `duration`.
    :param channel: The column of the density, in a table that has several.
    :returns: The table `methods`. A method that does not hold for this spectrum gives NaN and a note.
    :raises InputError: If the frequencies and densities are not a spectrum, or a value is out of range.
    """
    exponents = Exponents.of(m)
    if exponents.by_channel:
        raise InputError("A spectrum has no channels. Give --m as a number, and repeat it for more.")
    check_cycle_count(neq)
    if not 0 < duration < math.inf:
        raise InputError(f"The duration must be more than 0, not {duration:g}.")
    detail = None if curve is None else sn_curve(curve)
    notes = []
    of_file = {}
    if isinstance(frequency, str | Path):
        if density is not None:
            raise InputError(
                f"{frequency} holds its own densities. Give the file alone, or frequencies with densities."
            )
        spectrum = read_spectrum(Path(frequency), TableOptions.of(options), channel, as_stress=detail is not None)
        frequency, density = spectrum.hertz, spectrum.density
        notes += spectrum.notes
        of_file = {"variance in": spectrum.squared_unit} if spectrum.squared_unit else {}
    elif channel is not None or any(value is not None for value in options.values()):
        raise InputError("A channel and the options of a table are for a file. Give arrays in Hz, and per Hz.")
    frequencies, variances = lines_of_density(frequency, density)  # type: ignore[arg-type]
    if detail and detail.mean_stress.rule != "none":
        raise InputError("A spectrum has no mean to correct for. Leave out the mean-stress correction.")

    def by_method(method: str, m: float) -> _Estimate:
        ranges = range_distribution(method, frequencies, variances)
        one_cycle_range = ranges.equivalent_range(m, 1 / duration)
        return _Estimate(one_cycle_range, duration * ranges.damage_rate(detail.nominal) if detail else 0.0)

    if variances.size > FEWEST_LINES and variances.max() > variances.sum() / 2:
        notes.append("One line holds most of the variance. If it is a harmonic, every method overstates its damage.")
    ways: dict[str, Way] = {method: partial(by_method, method) for method in SPECTRAL_METHODS}
    table = _compared(ways, exponents, neq or duration, detail, notes)
    drawn = pd.DataFrame({"channel": "spectrum", "x": frequencies, "y": np.asarray(density)})
    figure = channel_figures.curves(drawn, "x", "y", ("Frequency (Hz)", "Density (per Hz)"), logarithmic="y")
    settings = {"m": exponents.setting, "neq": neq or duration, "measure": "range", "duration (s)": duration}
    settings |= of_file | curve_settings(detail)
    return Analysis("Spectral fatigue", {"methods": table}, settings, tuple(notes), (("The spectrum", figure),))


def _compared(
    ways: dict[str, Way], exponents: Exponents, count: float, detail: Detail | None, notes: list[str]
) -> pd.DataFrame:
    """Give a row for each exponent and method. One that does not hold here is NaN, and adds its reason to `notes`."""
    rows = []
    for m, (name, find) in product(exponents.distinct, ways.items()):
        try:
            one_cycle, damage = find(m)
        except MethodOutOfRange as error:
            one_cycle = damage = math.nan
            if str(error) not in notes:
                notes.append(str(error))
        row = {"method": name} | ({} if exponents.single else {"m": m})
        rows.append(row | {"del": one_cycle / count ** (1 / m)} | ({"damage": damage} if detail else {}))
    return pd.DataFrame(rows)
