"""`uae-vi` on both engines, beside what was measured in the NASA Ames wind tunnel.

    python benchmarks/uae_measured.py WORK_FOLDER

OpenFAST takes about a minute and a half, and a run that is already in WORK_FOLDER is reused.

The measurements are NREL's, from sequence S of the Unsteady Aerodynamics Experiment, phase VI (NREL/TP-500-29955):
upwind, with a rigid hub, no cone, no yaw, 3 degrees of pitch at the tip and 72 rpm. The report's own text was not at
hand. So these are assumed:

- The air is 1.246 kg/m^3 at every speed, as in NREL's deck. The tunnel's varied from run to run.
- The gauge is at the preset's root, 0.432 m from the shaft, and turns with the blade.
- It reads the whole moment, with the relief that spinning gives a bent blade. Weight averages out over a turn.

The preset's slip line lets the speed vary a little, and its polars are NREL's, which were adjusted past stall.
"""

import sys
import warnings
from pathlib import Path

import pandas as pd

import wtwrap

MEASURED = pd.DataFrame(  # N m, by wind speed in m/s
    {"RotTorq": [801, 1341, 1172, 1110, 1490], "RootMyb1": [1453, 2121, 2750, 3658, 4781]}, index=[7, 10, 15, 20, 25]
)
TITLES = {"RotTorq": "Shaft torque", "RootMyb1": "Root flap moment"}
ENGINES = {"openfast": "OpenFAST", "builtin": "Built-in"}
TUNNEL = {"air_density": 1.246, "shear_exponent": 0}
TIP_PITCH, ROTOR_SPEED = 3.0, 72.0  # deg and rpm
SPEED_TOLERANCE = 0.01
FOUR_TURNS = 3.33  # s


def check_configuration(turbine: wtwrap.Turbine) -> None:
    rotor, nacelle = turbine.rotor, turbine.nacelle
    tip_pitch = turbine.operation.fine_pitch + rotor.blade.aerodynamics[-1].twist
    conditions = {
        "upwind": not nacelle.downwind,
        "two blades on a rigid hub": rotor.blade_count == 2 and rotor.teeter is None,
        "no cone or tilt": rotor.precone == nacelle.tilt == 0,
        f"{TIP_PITCH:g} degrees at the tip": abs(tip_pitch - TIP_PITCH) < 0.01,
    }
    if unmet := [name for name, met in conditions.items() if not met]:
        sys.exit(f"The preset is not in the configuration of the measurements: {', '.join(unmet)}.")


def means(study: wtwrap.Study, engine: str, work: Path) -> pd.DataFrame:
    run = wtwrap.run(study, work / f"uae-measured-{engine}", engine=engine, jobs=1)
    found = pd.DataFrame([run.output(f"steady_u{wind}").mean() for wind in MEASURED.index], index=MEASURED.index)
    if (abs(found["RotSpeed"] / ROTOR_SPEED - 1) > SPEED_TOLERANCE).any():
        sys.exit(f"On {engine} the rotor is more than 1 % from {ROTOR_SPEED:g} rpm.")
    return found


def main(work: Path) -> None:
    warnings.simplefilter("ignore", wtwrap.WtwrapWarning)
    entry = {"dlc": "steady", "wind_speeds": MEASURED.index.tolist(), "duration": FOUR_TURNS, "transient": 3}
    study = wtwrap.Study(turbine="uae-vi", site=TUNNEL, load_cases=[entry])
    check_configuration(study.turbine)
    found = {engine: means(study, engine, work) for engine in ENGINES}

    print(f"| Load, N m | Wind, m/s | Measured | {' | '.join(ENGINES.values())} |")
    print("| --- " * (3 + len(ENGINES)) + "|")
    for channel, title in TITLES.items():
        for wind, measured in MEASURED[channel].items():
            simulated = [1e3 * found[engine].loc[wind, channel] for engine in ENGINES]
            cells = [f"{value:,.0f} ({100 * (value / measured - 1):+.0f} %)" for value in simulated]
            print(f"| {title} | {wind} | {measured:,} | {' | '.join(cells)} |")
    speeds = pd.concat(found)["RotSpeed"]
    print(f"\nThe rotor turns at {speeds.min():.1f} to {speeds.max():.1f} rpm.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
