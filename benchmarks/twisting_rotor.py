"""The IEA 22 MW's steady rotor, with and without twist, beside its published steady states.

    python benchmarks/twisting_rotor.py STATES.yaml [STATES.yaml ...]

The files are those in outputs/01_steady_states of IEAWindSystems/IEA-22-280-RWT. They have no tilt and no shear.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from ruamel.yaml import YAML

import wtwrap
from wtwrap.constants import AIR_DENSITY, RPM
from wtwrap.rotor.bem import SteadyRotor


def published(path: Path) -> pd.DataFrame:
    rows = []
    for case in YAML(typ="safe").load(path)["cases"]:
        outputs = case["outputs"]
        tip_turn = outputs["distributed"]["blade_rotation_deflection_z_pitching"]["values"][-1]
        rows.append(case["configuration"] | outputs["integrated"] | {"tip_twist": -tip_turn})
    return pd.DataFrame(rows).set_index("wind_speed")


def errors(states: pd.DataFrame) -> pd.DataFrame:
    """At the published speed and pitch: the loads' errors in per cent, and the tip's twist in degrees."""
    level = wtwrap.load_turbine("iea22-monopile").replace(nacelle={"tilt": 0})
    table = pd.DataFrame({"published twist": states.tip_twist})
    for name, torsion in (("twisting", True), ("rigid", False)):
        rotor = SteadyRotor(level.replace(rotor={"blade": {"torsion": torsion}}), AIR_DENSITY, 0.0)
        loads = rotor.loads(states.index, states.rotor_speed * RPM, np.radians(states.pitch))
        table[f"{name} twist"] = np.degrees(loads.tip_twist)
        table[f"{name} thrust"] = 100 * (loads.thrust / states.rotor_thrust - 1)
        table[f"{name} torque"] = 100 * (loads.torque / states.rotor_torque - 1)
    return table.drop(columns="rigid twist")


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        found = errors(published(Path(argument)))
        print(argument, found.round(2).to_string(), found.agg(["min", "max"]).round(2).to_string(), sep="\n")
