"""Turbines from four figures: example A's in DLC 1.2, and others beside the real ones.

    python benchmarks/from_specification.py DIR [TURBINE ...]

Example A's power, diameter, hub height and class make a turbine, which runs the whole of DLC 1.2 on the built-in engine
and a few seconds of it on OpenFAST. Each preset of 1.5 MW or more, and each TURBINE (a deck, a windIO file or a turbine
file), is then laid beside the one that its own four figures and depth give. Finished OpenFAST cases in DIR are reused.
"""

import os
import shutil
import sys
import time
import warnings
from pathlib import Path

import pandas as pd

import wtwrap
from wtwrap.design.limit_states.tip_clearance import unloaded_tip
from wtwrap.model.turbine_file import preset_names
from wtwrap.sited_turbine import SitedTurbine

EXAMPLE_A = {"rated_power": 5e6, "rotor_diameter": 126, "hub_height": 92, "wind_class": "IB"}
PRESETS = ("windpact1p5", "nrel5mw-land", "nrel5mw-monopile", "iea15-monopile", "iea22-monopile")
SHORT_CASE = {"dlc": "1.2", "wind_speeds": [14], "seeds": 1, "duration": 10, "transient": 10, "yaw_errors": [0]}
CHANNELS = ("GenPwr", "RotSpeed", "BldPitch1", "RootMyb1", "TwrBsMyt")
JOBS = 2


def processor_time() -> float:
    return sum(os.times()[:4])


def short_run(turbine: wtwrap.Turbine, folder: Path, engine: str) -> pd.Series:
    run = wtwrap.run(wtwrap.Study(turbine=turbine, load_cases=[SHORT_CASE]), folder, engine=engine, jobs=1)
    assert not run.failed, run.failed
    return run.output(run.summary["cases"][0]["id"])[list(CHANNELS)].mean()


def example_a(folder: Path) -> None:
    turbine = wtwrap.Turbine(specification=EXAMPLE_A)
    means = {"builtin": short_run(turbine, folder / "short-builtin", "builtin")}  # which also compiles the engine

    shutil.rmtree(folder / "dlc12", ignore_errors=True)
    clock, processor = time.perf_counter(), processor_time()
    start = wtwrap.new("turbine", folder / "dlc12" / "turbine", **EXAMPLE_A)
    made = processor_time() - processor
    study = wtwrap.Study(turbine=str(start.path), load_cases=[{"dlc": "1.2"}])
    run = wtwrap.run(study, folder / "dlc12" / "run", engine="builtin", jobs=JOBS)
    print(
        f"Example A: {len(run.summary['cases'])} cases of DLC 1.2, {len(run.failed)} failed, with the report in "
        f"{time.perf_counter() - clock:.0f} s on the clock and {processor_time() - processor:.0f} s of processor time, "
        f"of which the turbine took {made:.1f} s.\n{run.summary['verdict']['statement']}"
    )

    means["openfast"] = short_run(turbine, folder / "short-openfast", "openfast")
    print(f"\nMeans of 10 s at 14 m/s\n{pd.DataFrame(means).round(2)}\n")


def figures(turbine: wtwrap.Turbine) -> dict[str, float]:
    sited = SitedTurbine.at(turbine)
    operation = sited.operation
    rotor = turbine.rotor
    modes = {mode.name: mode.frequency for mode in sited.modes.by_frequency}
    tip = unloaded_tip(turbine)
    winds = [share * operation.rated_wind_speed for share in (0.8, 0.9, 1)]
    return {
        "blade (t)": (rotor.mass - rotor.hub_mass) / rotor.blade_count / 1e3,
        "top (t)": (rotor.mass + turbine.nacelle.mass) / 1e3,
        "tower (t)": turbine.tower.mass / 1e3,
        "rated wind (m/s)": operation.rated_wind_speed,
        "rated speed (rpm)": turbine.operation.rated_rotor_speed,
        "peak thrust (kN)": operation.at(winds).thrust.max() / 1e3,
        "tower (Hz)": modes["tower-fore-aft-1"],
        "flap (Hz)": modes["blade-flap-1"],
        "edge (Hz)": modes["blade-edge-1"],
        "tip clearance (m)": tip.distance - float(turbine.tower.section(tip.height).diameter) / 2,
    }


def specified(real: wtwrap.Turbine) -> wtwrap.Turbine:
    specification = {
        "rated_power": real.operation.rated_power,
        "rotor_diameter": 2 * real.rotor.radius,
        "hub_height": real.hub_height,
        "wind_class": real.wind_class + real.turbulence_class,
        "water_depth": real.water_depth,
    }
    return wtwrap.Turbine(specification=specification)


def beside_real_ones(names: list[str]) -> None:
    rows = {}
    for name in names:
        real = wtwrap.load_turbine(name)
        theirs = figures(real)
        ours = figures(specified(real))
        rows[Path(name).stem] = {key: f"{ours[key]:.3g} ({ours[key] / theirs[key] - 1:+.0%})" for key in theirs}
    print(f"From the specification, and how far that is from the real one\n{pd.DataFrame(rows).T.to_string()}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", wtwrap.WtwrapWarning)
    example_a(Path(sys.argv[1]))
    beside_real_ones([*(name for name in PRESETS if name in preset_names()), *sys.argv[2:]])
