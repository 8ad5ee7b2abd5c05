"""Set public decks that no preset came from beside their imports, on OpenFAST and on the built-in engine.

    python benchmarks/imported_decks.py DECKS WORK [NAME...]

DECKS is a folder that holds, at any depth, NREL/openfast-turbine-models and the repositories of the IEA 3.4, 10 and
22 MW turbines. The original runs whole, with its own step and the installed ROSCO. The import runs with wtwrap's
controller. All start from the model's operating point, in steady sheared wind and a calm sea. Finished runs in WORK
are used again.
"""

import sys
import warnings
from pathlib import Path
from threading import Event

import numpy as np
import pandas as pd

import wtwrap
from wtwrap.constants import RPM
from wtwrap.engines.base import OUTPUT_FILE
from wtwrap.engines.openfast.build_deck import build_deck
from wtwrap.engines.openfast.catalogue import VERSION, catalogue
from wtwrap.engines.openfast.importer import original_decks, original_runs
from wtwrap.engines.openfast.importer.freedoms import BENDING
from wtwrap.engines.openfast.reader.read_deck import read_deck
from wtwrap.engines.openfast.render import render_deck
from wtwrap.engines.openfast.solver import find_solver
from wtwrap.files import digest
from wtwrap.loadcases.expand import expand
from wtwrap.results.read import read_series
from wtwrap.sited_turbine import SitedTurbine

WINDS = {  # m/s, below and above rated
    "NREL-1p72-103": (7, 15),
    "NREL-2p3-116": (7, 15),
    "NREL-2p8-127": (7, 15),
    "IEA-3.4-130-RWT": (7, 15),
    "IEA-10.0-198-RWT": (8, 16),
}
LARGEST = "IEA-22-280-RWT-Monopile"
PUBLISHED_THRUST, PUBLISHED_WIND = 2738, 11  # kN at m/s, the greatest in the IEA 22 MW's table of whole speeds
SETTLING, RECORDED = 30, 20  # s
# Below rated, ROSCO seeks its own speed, and until it has found it these decks' heavy generators give up energy.
SLOW_TO_SETTLE = ("NREL-1p72-103", "NREL-2p3-116", "NREL-2p8-127")
LONG_SETTLING = 160  # s, of those originals
CHANNELS = {
    "power (kW)": ("GenPwr", 1),
    "rotor's power (kW)": ("RotorPower", 1e-3),  # which holds none of the energy that a slowing drivetrain gives up
    "thrust (kN)": ("RtFldFxh", 1e-3),
    "base moment (MN m)": ("TwrBsMyt", 1e-3),
}
LIMITS = {"import": 3, "built-in": 5, "built-in over import": 5}  # per cent


def imported(deck: Path, work: Path) -> wtwrap.Turbine:
    return wtwrap.load_turbine(
        wtwrap.import_deck(deck, work / "turbine", force=True, compare=False).settings["turbine"]
    )


def steady_study(turbine: wtwrap.Turbine, wind: float) -> wtwrap.Study:
    case = {"dlc": "steady", "wind_speeds": [wind], "transient": SETTLING, "duration": RECORDED}
    return wtwrap.Study(turbine=turbine, load_cases=[case | ({"sea": "still"} if turbine.water_depth else {})])


def run_import(study: wtwrap.Study, engine: str, folder: Path) -> pd.DataFrame:
    run = wtwrap.run(study, folder, engine=engine, jobs=1)
    if run.failed:
        sys.exit(f"{folder}: {run.failed[0].diagnosis}")
    return run.output(expand(study)[0].id)


def run_original(path: Path, study: wtwrap.Study, settling: int, work: Path) -> pd.DataFrame:
    read = read_deck(path)
    control = original_decks.original_control(read, load_library=False)
    if not control.library:
        sys.exit(f"{path} cannot run under its controller: {control.description}.")
    (case,) = expand(study)
    sited = SitedTurbine.at(study.turbine, study.site)
    ours = build_deck(sited, case)
    deck = original_decks.quiet_copy(read)
    original_decks.calm_the_sea(deck)
    original_decks.put_in_wind(deck, sited, case.wind_speed)
    original_decks.put_under_control(deck, control, ours["ElastoDyn"]["BlPitch(1)"])
    for name, parameter in catalogue("ElastoDyn").items():
        if parameter.group == "State at time zero":
            deck["ElastoDyn"][name] = ours["ElastoDyn"][name]
    for module in ("ElastoDyn", "AeroDyn", "ServoDyn"):
        deck[module]["OutList"] = catalogue(module)["OutList"].default
    deck["OpenFAST"]["TMax"] = settling + RECORDED
    folder = work / f"original-{digest(render_deck(deck, VERSION))[:12]}"
    if not (folder / "finished").exists():
        original_runs.run(deck, find_solver(), folder, Event(), longest=3600)
        (folder / "finished").touch()
    series = read_series(folder / OUTPUT_FILE)
    return pd.DataFrame(series.values, index=series.time, columns=series.names)


def means(output: pd.DataFrame) -> pd.Series:
    """A Hann window keeps the tower's and the rotor's part periods out of the mean."""
    last = output[output.index >= output.index[-1] - RECORDED]
    last = last.assign(RotorPower=last.RtFldMxh * last.RotSpeed * RPM)
    weights = np.hanning(len(last))
    return pd.Series({name: scale * np.average(last[key], weights=weights) for name, (key, scale) in CHANNELS.items()})


def side_by_side(path: Path, work: Path) -> pd.DataFrame:
    """An import frees what its deck freezes. Below rated, it is also run with those parts frozen again."""
    turbine = imported(path, work)
    structure = read_deck(path).deck["ElastoDyn"]
    frozen = {f"ElastoDyn.{name}": False for names, _ in BENDING.values() for name in names if not structure[name]}
    below, above = WINDS[path.stem]
    settings = {f"{below}": (below, {}), f"{above}": (above, {})}
    settings |= {f"{below}-frozen": (below, frozen)} if frozen else {}
    tables = {}
    for label, (wind, overrides) in settings.items():
        study = steady_study(turbine, wind)
        settling = LONG_SETTLING if wind == below and path.stem in SLOW_TO_SETTLE else SETTLING
        original = means(run_original(path, study, settling, work))
        study = study.replace(overrides=overrides)
        ours, built_in = (means(run_import(study, each, work / f"{each}-{label}")) for each in ("openfast", "builtin"))
        ratios = dict(zip(LIMITS, (ours / original, built_in / original, built_in / ours), strict=True))
        tables[label] = pd.DataFrame({"original": original} | {name: 100 * (each - 1) for name, each in ratios.items()})
    return pd.concat(tables, names=["m/s", "mean"])


def largest(path: Path, work: Path) -> None:
    turbine = imported(path, work)
    thrust = wtwrap.curve(turbine, np.arange(10.4, 11.9, 0.2).round(1).tolist()).thrust
    difference = 100 * (thrust[PUBLISHED_WIND] / PUBLISHED_THRUST - 1)
    print(f"{path.stem}: {thrust[PUBLISHED_WIND]:.0f} kN at {PUBLISHED_WIND} m/s, {difference:+.1f} %")
    print(f"the curve's peak: {thrust.max():.0f} kN at {thrust.idxmax():g} m/s")
    output = run_import(steady_study(turbine, thrust.idxmax()), "builtin", work / "builtin")
    clearance = output.filter(like="TwrClrnc").min().min()
    print(f"built-in engine there: {means(output).round(1).to_dict()}; tips {clearance:.1f} m from the tower's axis")


def main(decks: Path, work: Path, names: list[str]) -> None:
    warnings.simplefilter("ignore", wtwrap.WtwrapWarning)
    for name in names or [*WINDS, LARGEST]:
        found = sorted(path for path in decks.rglob(f"{name}.fst") if "legacy" not in str(path))
        if not found:
            sys.exit(f"{decks} has no {name}.fst.")
        if name == LARGEST:
            largest(found[0], work / name)
            continue
        table = side_by_side(found[0], work / name)
        is_met = all(table[column].abs().max() <= limit for column, limit in LIMITS.items())
        print(f"{name}, with differences in per cent: {'met' if is_met else 'MISSED'}", table.round(1), sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
