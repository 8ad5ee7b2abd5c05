"""The IEA 22 MW, whose blades twist, on the built-in engine: beside its steady curve and its published loads.

    python benchmarks/builtin_twist.py WORK_FOLDER [TURBINE]

It takes about a minute. The published figures are IEA Wind Task 55's, from IEA-22-280-RWT (Apache-2.0). The steady ones
are with no tilt or shear. The turbulent ones are OpenFAST's with BeamDyn and ROSCO, over other seeds than these.
"""

import sys
import warnings
from pathlib import Path

import pandas as pd

import wtwrap

STEADY_WINDS = [6, 8, 10, 11, 18]
PUBLISHED_STEADY = {("GenPwr", 6): 4078, ("GenPwr", 8): 9548, ("GenPwr", 10): 17154, ("RtFldFxh", 11): 2738}  # kW, kN
TURBULENT_WINDS = [8, 12, 18, 24]
PUBLISHED_TURBULENT = {  # at each of those winds
    ("GenPwr", "mean"): [9350, 21660, 22000, 22000],
    ("BldPitch1", "mean"): [-0.85, 4.52, 14.2, 20.38],
    ("TipRDzb1", "mean"): [-2.85, -4.05, -3.5, -3.06],
    ("TipRDzb1", "std"): [0.62, 0.5, 0.5, 0.88],
    ("RootMyb1", "mean"): [63480, 76510, 42630, 28410],
    ("RootMyb1", "std"): [11340, 12310, 13200, 16130],
    ("RootMxb1", "std"): [21330, 22000, 21060, 20340],
}


def simulated(study: wtwrap.Study, folder: Path) -> pd.DataFrame:
    """Return every sample, by wind speed."""
    run = wtwrap.run(study, folder, engine="builtin", jobs=1)
    if run.failed:
        sys.exit(run.failed[0].diagnosis)
    return pd.concat([run.output(case.id) for case in run.cases], keys=[case.wind_speed for case in run.cases])


def steady(turbine: wtwrap.Turbine, work: Path) -> None:
    level, site = turbine.replace(nacelle={"tilt": 0}), {"shear_exponent": 0}
    entry = {"dlc": "steady", "wind_speeds": STEADY_WINDS, "duration": 60, "transient": 200, "sea": "still"}
    study = wtwrap.Study(turbine=level, site=site, load_cases=[entry])
    means = simulated(study, work / "twist-steady").groupby(level=0).mean()
    means["RtFldFxh"] /= 1e3
    curve = wtwrap.curve(level, site=study.site, wind_speeds=STEADY_WINDS)
    print("| Quantity | Wind, m/s | Built-in | `curve` | Published |\n" + "| --- " * 5 + "|")
    for title, channel, column in (("Power, kW", "GenPwr", "power"), ("Thrust, kN", "RtFldFxh", "thrust")):
        for wind in STEADY_WINDS:
            published = f"{PUBLISHED_STEADY[channel, wind]:,}" if (channel, wind) in PUBLISHED_STEADY else ""
            print(f"| {title} | {wind} | {means[channel][wind]:,.0f} | {curve[column][wind]:,.0f} | {published} |")


def turbulent(turbine: wtwrap.Turbine, work: Path) -> None:
    entry = {"dlc": "1.2", "wind_speeds": TURBULENT_WINDS, "seeds": 2, "yaw_errors": [0]}
    by_wind = simulated(wtwrap.Study(turbine=turbine, load_cases=[entry]), work / "twist-turbulent").groupby(level=0)
    winds = " | ".join(f"{wind} m/s" for wind in TURBULENT_WINDS)
    print(f"\n| Built-in (published) | {winds} |\n" + "| --- " * (1 + len(TURBULENT_WINDS)) + "|")
    for (channel, statistic), published in PUBLISHED_TURBULENT.items():
        digits = 2 if max(published) < 100 else 0
        pairs = zip(by_wind[channel].agg(statistic), published, strict=True)
        cells = [f"{ours:,.{digits}f} ({theirs:,.{digits}f})" for ours, theirs in pairs]
        print(f"| `{channel}`, {statistic} | {' | '.join(cells)} |")


def main(work: Path, name: str = "iea22-monopile") -> None:
    warnings.simplefilter("ignore", wtwrap.WtwrapWarning)
    turbine = wtwrap.load_turbine(name)
    steady(turbine, work)
    turbulent(turbine, work)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:])
