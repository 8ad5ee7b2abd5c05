"""Lifetime fatigue and extreme loads of many records: a run's, or anyone's with a manifest."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from wtwrap.api.draft_options import FolderLifetimeOptions
from wtwrap.api.manifests import USUAL_STANDARD, draft_flags_given, records_of_folder
from wtwrap.api.options import with_options
from wtwrap.api.result_files import read_options
from wtwrap.api.result_options import ManyRecordOptions
from wtwrap.api.sn_curves import Curve, curve_settings, sn_curve
from wtwrap.campaign.run_folder import PLAN_FILE, read_run
from wtwrap.design_loads.channel_fatigue import ROSE_ANGLES, Signal, sum_lifetime
from wtwrap.design_loads.coverage import REACH
from wtwrap.design_loads.extremes import Extremes
from wtwrap.design_loads.manifest import open_manifest
from wtwrap.design_loads.manifest_coverage import ManifestCoverage
from wtwrap.design_loads.records import Record
from wtwrap.design_loads.run_records import climate_of, fatigue_records
from wtwrap.design_loads.weighting import WindClimate, is_by_wind
from wtwrap.errors import InputError
from wtwrap.fatigue.exponents import Exponents, GivenExponents
from wtwrap.fatigue.markov import Classes
from wtwrap.fatigue.methods import Method, check_cycle_count
from wtwrap.fatigue.rainflow import RESIDUES, Counting
from wtwrap.files import PathLike
from wtwrap.model.standard import chosen_standard
from wtwrap.report.analysis import Analysis
from wtwrap.report.extreme_tables import extreme_analysis, run_extremes
from wtwrap.report.fatigue_tables import lifetime_figures, lifetime_tables
from wtwrap.results.file_notes import first_and_more
from wtwrap.results.read_options import Files, Names, ReadOptions, listed

USUAL_LIFE = 20.0  # years
RAYLEIGH_SHAPE = 2.0


@with_options
def lifetime(
    source: PathLike,
    channels: Names = None,
    *,
    m: GivenExponents,
    neq: float = 1e7,
    roses: Names = None,
    curve: Curve | None = None,
    stress_per_unit: float | None = None,
    life: float | None = None,
    mean_wind: float | None = None,
    weibull_shape: float | None = None,
    availability: float | None = None,
    cut_in: float | None = None,
    cut_out: float | None = None,
    standard: str = USUAL_STANDARD,
    method: str = "rainflow",
    **options: Unpack[FolderLifetimeOptions],
) -> Analysis:
    """Sum the fatigue of channels over a design life, from a run folder, a manifest or a plain folder of results.

    A run brings its own life, wind and availability, so `life` to `cut_out` are for a manifest only. For example::

        result = wtwrap.lifetime("manifest.csv", "TwrBsMyt", m=4, mean_wind=9)
        print(result["lifetime"], result["by_wind_speed"])

    :param source: A run folder, or a manifest: a table of result files with their wind speeds or hours. Or a plain
        folder, for which its own manifest.csv stands, or else a draft as `manifest` makes it.
    :param channels: A name or several. With no channel and no rose, those that `m` names, or else those that
        `derive` adds.
    :param m: The Wöhler exponent, such as 4 for steel or 10 for a composite blade. With several, each channel is
        given at each. A mapping such as `{"RootMyb1": 10, "*": 4}` gives channels or roses their own, and `*` is for
        the rest. Unless it is one number, every table has a column `m`.
    :param neq: The number of equivalent cycles in the whole life.
    :param roses: Pairs of channels at right angles, each as `"TwrBsMxt,TwrBsMyt"`. A pair is counted at each angle,
        and its worst angle stands for it.
    :param curve: An S-N curve, to give damage too: a name, a YAML file, or what `sn_curve` returns.
    :param stress_per_unit: The MPa that one unit of the channel causes, for a `curve` on a channel that is no
        stress.
    :param life: In years. If absent, 20.
    :param mean_wind: The site's annual mean wind speed in m/s, for files that are weighted by their wind speed.
    :param weibull_shape: The shape of the wind speed's distribution. If absent, 2.
    :param availability: The share of the time in which the turbine can produce. If absent, 1.
    :param cut_in: In m/s. If absent, half a step under the manifest's lowest speed.
    :param cut_out: In m/s. If absent, half a step over its highest.
    :param standard: The standard whose DLCs the manifest names.
    :param method: rainflow or markov, which count cycles; or narrow-band, wirsching-light, dirlik, tovo-benasciutti
        or zhao-baker, which work from the spectrum.
    :returns: The table `lifetime`, with each channel's DEL as a range and its interval over seeds. The other tables,
        such as `by_dlc`, `records` and `markov`, say where the damage comes from.
    :raises InputError: If no record counts for fatigue, a file or a channel cannot be read, a run is given a life
        or a wind, or a plain folder does not say enough.
    """
    reading = read_options(options)
    exponents = Exponents.of(m)
    classes = Classes(options["range_classes"], options["mean_classes"], options["class_width"])
    chosen = Method(method, exponents.distinct[0], Counting.of(options["residue"]), classes=classes)
    check_cycle_count(neq)
    signals = _signals(listed(channels), listed(roses), reading, exponents)
    detail = None if curve is None else sn_curve(curve)
    notes = list(filter(None, [exponents.pairing_note(list(dict.fromkeys(signal.name for signal in signals)))]))
    is_plain_folder = Path(source).is_dir() and not _is_run(source)
    if not is_plain_folder and (flags := draft_flags_given(options)):
        raise InputError(f"{flags[0]} is for a plain folder of results. {source} says what its files stand for.")
    drafted: dict[str, pd.DataFrame] = {}
    if _is_run(source):
        if any(value is not None for value in (life, mean_wind, weibull_shape, availability, cut_in, cut_out)):
            raise InputError(
                "A run has its own life, wind and availability. Change them in its study, and run it again."
            )
        run = read_run(Path(source))
        records = fatigue_records(run)
        climate = climate_of(run.study)
        notes += _without_effect({"--standard": standard != USUAL_STANDARD}, "a run has its own")
        notes += [
            f"{case.id} failed, and is left out." for case in run.cases if case.counts_for_fatigue and not case.output
        ]
    else:
        life = USUAL_LIFE if life is None else life
        shape = RAYLEIGH_SHAPE if weibull_shape is None else weibull_shape
        available = 1.0 if availability is None else availability
        climate = WindClimate(life, mean_wind, shape, available, cut_in, cut_out)
        if is_plain_folder:
            rows, assumed, drafted = records_of_folder(Path(source), standard, life, options)
            notes += assumed
        else:
            rows, of_table = open_manifest(Path(source), chosen_standard(standard), life, reading.table.decimal)
            notes += of_table
        records = [record for record in rows if record.state != "none"]
        if left_out := _without_time(rows):
            notes.append(f"Left out, as no fatigue case and with no hours or occurrences: {left_out}.")
        if not records:
            raise InputError(
                f"{source} has no finished record that counts for fatigue, but only {left_out}. To count some, give "
                "them a state, hours or occurrences in a manifest, which `wtwrap manifest` drafts."
            )
        if not any(map(is_by_wind, records)):
            of_wind = {"--mean-wind": mean_wind, "--weibull-shape": weibull_shape, "--availability": availability}
            of_wind |= {"--cut-in": cut_in, "--cut-out": cut_out}
            given = {flag: value is not None for flag, value in of_wind.items()}
            notes += _without_effect(given, "every record has its own hours or occurrences")
        if not any(record.dlc for record in rows):
            notes += _without_effect({"--standard": standard != USUAL_STANDARD}, "no record has a DLC")

    if not records:
        raise InputError(f"{source} has no finished record that counts for fatigue.")
    life = climate.life
    result = sum_lifetime(records, climate, reading, signals, chosen, detail, stress_per_unit, options["jobs"])
    tables = lifetime_tables(result, neq, by_exponent=not exponents.single)
    notes += result.life.notes
    if tables["lifetime"]["del_low"].isna().any():
        notes.append("There is no interval where bins with one seed hold over 5 % of the damage.")
    notes += result.notes
    notes += result.life.stretched_bins(REACH)
    settings: dict[str, Any] = {"method": method, "m": exponents.setting, "neq": neq, "measure": "range"}
    settings |= {"life (years)": life, "records": len(records)}
    settings |= {} if chosen.spectral else {"residue": RESIDUES[chosen.counting.residue].words}
    settings |= curve_settings(detail) | ({"MPa per unit": stress_per_unit} if stress_per_unit else {})
    settings |= classes.settings
    return Analysis("Lifetime fatigue", tables | drafted, settings, tuple(notes), tuple(lifetime_figures(tables)))


@with_options
def extremes(
    files: Files | None = None,
    channels: Names = None,
    *,
    manifest: PathLike | None = None,
    safety_factor: float | None = None,
    standard: str = USUAL_STANDARD,
    mean_wind: float | None = None,
    weibull_shape: float = RAYLEIGH_SHAPE,
    blocks: int = 1,
    tail: str = "gumbel",
    **options: Unpack[ManyRecordOptions],
) -> Analysis:
    """Tabulate the maxima and minima of channels, each with the other loads at the same instant.

    Where the records have a DLC, as those of a run or a manifest do, it gives characteristic and design loads too,
    and extrapolates to 50 years where the DLC asks for that. For example::

        wtwrap.extremes("runs/first")["design"]

    :param files: A run folder, or result files as for `stats`.
    :param channels: A name or several. If absent, a run's design loads, or every channel of other files.
    :param manifest: In place of `files`, a table of result files with their DLCs.
    :param safety_factor: The partial factor on the loads of plain files, from 1 to 3. If absent, 1.
    :param standard: The standard whose DLCs the manifest names.
    :param mean_wind: The site's annual mean wind speed in m/s, which weights a manifest's speeds in an
        extrapolation.
    :param weibull_shape: The shape of the wind speed's distribution, for the same.
    :param blocks: How many maxima to take from each record that is extrapolated.
    :param tail: The distribution to extrapolate by: gumbel or gaussian.
    :returns: The table `extremes`, and where they apply `design`, `characteristic`, `extrapolation` and `fits`.
    :raises InputError: If neither or both of `files` and `manifest` are given, a file cannot be read, or the
        standard lacks a DLC that has no safety factor of its own.
    """
    reading = read_options(options)
    named = listed(channels)
    if (files is None) == (manifest is None):
        raise InputError("Give result files, a run folder or --manifest: one of the three.")
    files = files[0] if isinstance(files, list | tuple) and len(files) == 1 else files
    from_run = isinstance(files, str | os.PathLike) and _is_run(files)
    if safety_factor is not None and (manifest or from_run or not 1 <= safety_factor <= 3):
        raise InputError("--safety-factor is for plain files, from 1 to 3. A run or a manifest has its own.")
    of_fit = {"--blocks": blocks != 1, "--tail": tail != "gumbel"}
    of_wind = {"--mean-wind": mean_wind is not None, "--weibull-shape": weibull_shape != RAYLEIGH_SHAPE}
    of_standard = {"--standard": standard != USUAL_STANDARD}
    if from_run:
        run = read_run(Path(str(files)))
        if mean_wind is not None or not any(case.output for case in run.cases):
            raise InputError(f"{files}: a run needs a finished case, and has its own wind, so takes no --mean-wind.")
        analysis = run_extremes(run, reading, named, blocks, tail, options["jobs"])
        unheeded = _without_effect(of_wind | of_standard, "a run has its own")
        if "extrapolation" not in analysis.tables:
            unheeded += _without_effect(of_fit, "no load is extrapolated")
        return replace(analysis, notes=(*analysis.notes, *unheeded))
    notes: list[str] = []
    if files is None:
        rules = chosen_standard(standard)
        records, notes = open_manifest(Path(str(manifest)), rules, USUAL_LIFE, reading.table.decimal)
        to_extrapolate = [record for record in records if record.characteristic == "extrapolated"]
        notes += ManifestCoverage(rules, None).lacking_winds(to_extrapolate)
    else:
        records = [
            Record(source, name, safety_factor=safety_factor or 1.0) for name, source in reading.sources(files).items()
        ]
    if unknown := next((record.dlc for record in records if record.characteristic == "unknown"), None):
        raise InputError(f"{manifest}: {standard} has no DLC {unknown}. Give its safety_factor, or another --standard.")
    if not records:
        raise InputError("There is no file to read.")
    climate = WindClimate(USUAL_LIFE, mean_wind, weibull_shape)

    def weights(speeds: list[float]) -> dict[float, float] | None:
        return climate.production_shares(speeds) if mean_wind else None

    analysis = extreme_analysis(Extremes(records, reading, named, blocks, tail, options["jobs"]), weights)
    if "extrapolation" not in analysis.tables:
        notes += _without_effect(of_wind | of_fit, "no load is extrapolated")
    if not any(record.dlc for record in records):
        notes += _without_effect(of_standard, "no record has a DLC")
    return replace(analysis, notes=(*analysis.notes, *notes))


def _without_time(rows: list[Record]) -> str:
    """Name the DLCs, and else the files, that stand for no part of the life."""
    idle = [record for record in rows if record.state == "none"]
    dlcs = dict.fromkeys(record.dlc for record in idle if record.dlc)
    files = [record.name for record in idle if not record.dlc]
    return "; ".join(([f"DLC {', '.join(dlcs)}"] if dlcs else []) + ([first_and_more(files)] if files else []))


def _without_effect(is_given: dict[str, bool], reason: str) -> list[str]:
    """Return a note on the flags that were given, if any was."""
    flags = [flag for flag, given in is_given.items() if given]
    return [f"{', '.join(flags)} had no effect, as {reason}."] if flags else []


def _signals(channels: list[str], roses: list[str], reading: ReadOptions, exponents: Exponents) -> list[Signal]:
    """List each channel, and each angle of each rose, at each of its exponents."""
    if not channels and not roses:
        channels = exponents.channels([]) or [formula.name for formula in reading.formulas]
    signals = [Signal(name) for name in dict.fromkeys(channels)] + [one for pair in roses for one in _rose(pair)]
    if not signals:
        raise InputError("Name a channel, a rose or a formula to sum over the life.")
    names = list(dict.fromkeys(signal.name for signal in signals))
    exponents.require_used(names)
    return [
        replace(signal, wohler_exponent=exponent)
        for name in names
        for exponent in exponents.of_channel(name)
        for signal in signals
        if signal.name == name
    ]


def _is_run(path: PathLike) -> bool:
    return (Path(path) / PLAN_FILE).is_file()


def _rose(pair: str) -> list[Signal]:
    names = [name.strip() for name in pair.split(",")]
    if len(names) != 2 or not all(names):
        raise InputError(f"--rose {pair}: name two channels at right angles, as in TwrBsMxt,TwrBsMyt.")
    return [Signal(names[0], names[1], float(angle)) for angle in ROSE_ANGLES]
