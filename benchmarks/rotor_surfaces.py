"""Set a turbine's Cp, Ct and Cq beside those of a file in ROSCO's format, such as its public deck has.

python benchmarks/rotor_surfaces.py nrel5mw-land Cp_Ct_Cq.NREL5MW.txt
"""

import sys
from pathlib import Path

import numpy as np

import wtwrap

PRODUCING = 0.2  # the least power coefficient at which the two are compared
NAMES = ("power_coefficient", "thrust_coefficient", "torque_coefficient")


def main(turbine: str, path: str) -> None:
    lines = Path(path).read_text(encoding="utf-8").splitlines()
    rows = [[float(word) for word in line.split()] for line in lines if line.strip() and not line.startswith("#")]
    pitches, ratios, (wind_speed,), *tables = rows
    theirs = np.reshape(tables, (len(NAMES), -1))
    ours = wtwrap.surfaces(turbine, ratios, pitches, wind_speed=wind_speed)["surfaces"][list(NAMES)].to_numpy().T
    producing = theirs[0] > PRODUCING
    print(f"Greatest power coefficient: {ours[0].max():.3f}, and the file's is {theirs[0].max():.3f}")
    for name, own, other in zip(NAMES, ours[:, producing], theirs[:, producing], strict=True):
        print(f"{name}: {np.mean(own / other) - 1:+.1%} on average, and {np.abs(own - other).max():.3f} at most")


if __name__ == "__main__":
    main(*sys.argv[1:])
