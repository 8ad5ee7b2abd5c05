"""The built-in engine beside OpenFAST on short cases: the small presets, their events, and parts added to the 5 MW.

    python benchmarks/builtin_kinds.py WORK_FOLDER [NAME...]

OpenFAST takes about five minutes, and a run that is already in WORK_FOLDER is reused. Each figure is the built-in
engine's over OpenFAST's, less one. A DEL is of one short seed, so it shows a gross fault and no more.
"""

import sys
import warnings
from pathlib import Path
from typing import Any

import wtwrap
from wtwrap.design_loads.run_comparison import RecordStatistics, record_statistics, usual_exponent
from wtwrap.results.read import read_series

ENGINES = ("builtin", "openfast")
MEANS = {"GenPwr": "Power", "RtFldFxh": "Thrust", "RootMyb1": "Flap", "TwrBsMyt": "Fore-aft"}
LOADS = {"RootMyb1": "Flap", "RootMxb1": "Edge", "RotTorq": "Torque", "TwrBsMyt": "Fore-aft", "TwrBsMxt": "Side-side"}
CIRCUIT = {"frequency": 60, "poles": 4, "voltage": 480, "magnetising_reactance": 4.49}
CIRCUIT |= {"stator_resistance": 0.0492, "rotor_resistance": 0.0534, "stator_reactance": 0.1, "rotor_reactance": 0.1}
CURVE = [[0, 0], [50, 1000], [60, 4000], [70, 12000]]


def steady(wind: float, duration: float, transient: float, **more: Any) -> dict[str, Any]:
    return {"dlc": "steady", "wind_speeds": [wind], "duration": duration, "transient": transient} | more


def turbulent(duration: float, transient: float) -> dict[str, Any]:
    return steady(12, duration, transient) | {"dlc": "1.2", "seeds": 1, "yaw_errors": [0]}


def events(**durations: float) -> list[dict[str, Any]]:
    return [steady(12, seconds, 1, events=[{name.replace("_", "-"): 1}]) for name, seconds in durations.items()]


def studies() -> dict[str, wtwrap.Study]:
    small = [steady(12, 5, 10), turbulent(20, 5)]
    aoc, land = wtwrap.load_turbine("aoc15-50"), wtwrap.load_turbine("nrel5mw-land")
    direct_drive = {"gear_ratio": 1, "generator_inertia": 8000, "generator": {"slip_line": None, "curve": CURVE}}
    box = {"length": 18, "width": 6, "height": 6}
    rows = {
        "uae-vi": ("uae-vi", small),
        "aoc15-50": (aoc, small),
        "awt27": ("awt27", small),
        "aoc-events": (aoc, events(normal_stop=8, grid_loss=5, start_up=6, tip_brake_fault=4)),
        "awt-events": ("awt27", events(emergency_stop=6, grid_loss=4)),
        "circuit": (aoc.replace(drivetrain={"generator": {"slip_line": None, "circuit": CIRCUIT}}), [turbulent(8, 2)]),
        "curve": (aoc.replace(drivetrain=direct_drive), [turbulent(8, 2)]),
        "heavy-blade": (land.replace(rotor={"imbalance": {"mass_moment": 20000}}), [steady(16, 15, 10)]),
        "pitch-errors": (land.replace(rotor={"imbalance": {"pitch_errors": [1.5, 0, -1]}}), [steady(16, 15, 10)]),
        "nacelle-drag": (
            land.replace(nacelle={"drag": box}),
            [steady(40, 10, 5, events=[{"parked": 0}], yaw_errors=[8])],
        ),
        "damper": (land.replace(damper={"mass_ratio": 0.02, "height": 2}), [turbulent(40, 10)]),
    }
    return {name: wtwrap.Study(turbine=turbine, load_cases=entries) for name, (turbine, entries) in rows.items()}


def statistics(study: wtwrap.Study, engine: str, folder: Path) -> dict[str, dict[str, RecordStatistics]]:
    """Return them by case and channel."""
    run = wtwrap.run(study, folder, engine=engine, jobs=1)
    if run.failed:
        sys.exit(f"{folder.name}: {run.failed[0].diagnosis}")
    records = {case.id: read_series(run.folder / case.output) for case in run.cases}
    return {
        case: {name: record_statistics(series, name, usual_exponent(name, study)) for name in MEANS | LOADS}
        for case, series in records.items()
    }


def difference(ours: float, theirs: float) -> str:
    return f"{100 * (ours / theirs - 1):+.1f}" if theirs else ""


def main(work: Path, names: list[str]) -> None:
    warnings.simplefilter("ignore", wtwrap.WtwrapWarning)
    titles = [f"Mean {title.lower()}" for title in MEANS.values()] + [f"{title} DEL" for title in LOADS.values()]
    print(f"| Turbine | Case | {' | '.join(titles)} |\n" + "| --- " * (2 + len(titles)) + "|")
    for name, study in studies().items():
        if names and name not in names:
            continue
        ours, theirs = (statistics(study, engine, work / f"{name}-{engine}") for engine in ENGINES)
        for case in ours:
            means = [difference(ours[case][each].mean, theirs[case][each].mean) for each in MEANS]
            dels = [
                difference(ours[case][each].equivalent_range, theirs[case][each].equivalent_range) for each in LOADS
            ]
            print(f"| {name} | {case} | {' | '.join(means + dels)} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
