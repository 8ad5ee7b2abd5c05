"""What each control feature does to the loads, on OpenFAST beside the built-in engine, and what it costs.

    python benchmarks/control_features.py DIR [--engines builtin openfast] [--features NAME...]

Each feature is run beside its baseline in a case where it matters, in the same wind and sea. Both engines run the first
seed, and the built-in engine runs more for the scatter. Finished runs in DIR are reused.
"""

import argparse
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import wtwrap
from wtwrap.model.turbine_file import load_turbine

DURATION, TRANSIENT = 200, 30  # s
SEEDS = {"openfast": [1], "builtin": list(range(1, 9))}
WOHLER_EXPONENT = 4
LEAST_TRAVEL = 1.0  # deg/min: a change from less than this is given in its unit, and not as a share


@dataclass(frozen=True)
class Baseline:
    name: str
    preset: str
    case: dict[str, Any]
    changes: dict[str, Any] = field(default_factory=dict)


NEAR_RATED = Baseline("near-rated", "nrel5mw-land", {"wind_speeds": [11.5]})
CROSS_SEA = Baseline("cross-sea", "nrel5mw-monopile", {"wind_speeds": [18], "misalignments": [30]})
# The preset's minimum speed keeps 3P above its tower's frequency. With a lower one, they meet at about 6 m/s.
RESONANT = Baseline("resonant", "nrel5mw-land", {"wind_speeds": [5.8]}, {"operation": {"minimum_rotor_speed": 4}})
TOWER_DAMPING = {"controller": {"tower_damping": 0.1}}
DAMPER = {"damper": {"mass_ratio": 0.02}}
FEATURES = {
    "peak-shaving": (NEAR_RATED, {"controller": {"peak_shaving": 0.8}}),
    "exclusion-zone": (RESONANT, {"controller": {"exclusion_zone": True}}),
    "damper": (RESONANT, DAMPER),
    "tower-damping": (RESONANT, TOWER_DAMPING),
    "tower-damping-at-sea": (CROSS_SEA, TOWER_DAMPING),
    "damper-at-sea": (CROSS_SEA, DAMPER),
}


def equivalent_load(channel: str) -> Callable[[pd.DataFrame], float]:
    return lambda record: float(wtwrap.equivalent_loads(record, channel, m=WOHLER_EXPONENT)["del"].iloc[0]) / 1e3


def pitch_travel(record: pd.DataFrame) -> float:
    return float(record["BldPitch1"].diff().abs().sum()) / (DURATION / 60)


MEASURES: dict[str, Callable[[pd.DataFrame], float]] = {
    "greatest base moment, fore-aft (MN m)": lambda record: record["TwrBsMyt"].max() / 1e3,
    "greatest root moment, flapwise (MN m)": lambda record: record["RootMyb1"].max() / 1e3,
    "base DEL, fore-aft (MN m)": equivalent_load("TwrBsMyt"),
    "base DEL, side-side (MN m)": equivalent_load("TwrBsMxt"),
    "mean power (kW)": lambda record: record["GenPwr"].mean(),
    "pitch travel (deg/min)": pitch_travel,
}


def measured(folder: Path, baseline: Baseline, changes: dict[str, Any], engine: str) -> pd.DataFrame:
    """Return the measures, with a row for each seed."""
    turbine = load_turbine(baseline.preset).replace(**baseline.changes, **changes)
    case = {"dlc": "1.2", "seeds": SEEDS[engine], "yaw_errors": [0], "duration": DURATION, "transient": TRANSIENT}
    run = wtwrap.run(wtwrap.Study(turbine=turbine, load_cases=[case | baseline.case]), folder, engine=engine, jobs=1)
    records = [run.output(each.id) for each in run.cases]
    return pd.DataFrame([{name: measure(record) for name, measure in MEASURES.items()} for record in records])


def compared(work: Path, feature: str, engines: list[str]) -> pd.DataFrame:
    baseline, changes = FEATURES[feature]
    columns = {}
    for engine in engines:
        without = measured(work / f"{baseline.name}-{engine}", baseline, {}, engine)
        with_it = measured(work / f"{feature}-{engine}", baseline, changes, engine)
        change = 100 * (with_it / without.where(without >= LEAST_TRAVEL, np.nan) - 1)
        columns |= {
            f"{engine}: without": without.iloc[0],
            f"{engine}: with": with_it.iloc[0],
            f"{engine}: %": change.iloc[0],
        }
        if len(change) > 1:
            columns |= {f"{len(change)} seeds: mean %": change.mean(), "deviation": change.std()}
    return pd.DataFrame(columns)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("work", type=Path, metavar="DIR")
    parser.add_argument("--engines", nargs="+", choices=SEEDS, default=list(SEEDS))
    parser.add_argument("--features", nargs="+", choices=FEATURES, default=list(FEATURES))
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", wtwrap.WtwrapWarning)
    for feature in arguments.features:
        table = compared(arguments.work, feature, arguments.engines)
        print(f"\n{feature}\n{table.to_string(float_format='{:.1f}'.format, na_rep='-')}", flush=True)


if __name__ == "__main__":
    main()
