"""AeroDyn's parameters from the model."""

from typing import Any

import numpy as np

from wtwrap.engines.openfast.deck import TIP_BRAKE_FILE, airfoil_file
from wtwrap.model.airfoil import Airfoil
from wtwrap.model.rotor import Rotor
from wtwrap.model.turbine import Turbine

TOWER_STATIONS = 11
STALL_KEYWORDS = {
    "zero_lift_angle": "alpha0",
    "upper_stall_angle": "alpha1",
    "lower_stall_angle": "alpha2",
    "normal_force_slope": "C_nalpha",
    "upper_critical_force": "Cn1",
    "lower_critical_force": "Cn2",
    "zero_lift_drag": "Cd0",
    "zero_lift_moment": "Cm0",
}


def aerodyn(turbine: Turbine, tip_brakes: bool) -> dict[str, Any]:
    tower = turbine.tower
    heights = np.linspace(tower.bottom, tower.top, TOWER_STATIONS)
    outline = zip(heights, tower.section(heights).diameter, strict=True)
    return {
        "AFNames": [airfoil_file(name) for name in turbine.rotor.airfoils] + [TIP_BRAKE_FILE] * tip_brakes,
        "TwrShadow": int(turbine.nacelle.downwind),
        "AFTabMod": 3 if tip_brakes else 1,
        "Tower": [[height, diameter, tower.drag_coefficient, 0.1, 0, 0, 0] for height, diameter in outline],
    }


def dynamic_inflow(wake_lag: float) -> dict[str, Any]:
    """Choose Øye's model as states, with its time constant at the starting point.

    OpenFAST 5.0.0 gives the discrete forms (DBEMT_Mod 1 and 2) one wind for both ends of a step. In turbulence their
    induction drifts, and the torque with it: see docs/methods/openfast.md.
    """
    return {"DBEMT_Mod": 3, "tau1_const": wake_lag}


def aerodyn_blade(rotor: Rotor, tip_brakes: bool) -> dict[str, Any]:
    numbers = {name: number for number, name in enumerate(rotor.airfoils, start=1)}
    for_water_turbines = [0] * 9
    leans = np.degrees(rotor.blade.lean).round(6).tolist()
    rows = [
        [
            s.span,
            s.out_of_plane_offset,
            s.in_plane_offset,
            lean,
            s.twist,
            s.chord,
            numbers[s.airfoil],
            *for_water_turbines,
        ]
        for s, lean in zip(rotor.blade.aerodynamics, leans, strict=True)
    ]
    if tip_brakes:
        rows[-1][6] = len(numbers) + 1
    return {"Stations": rows}


def airfoil(section: Airfoil) -> dict[str, Any]:
    constants = {STALL_KEYWORDS[name]: value for name, value in section.stall or ()}
    polar = [[point.angle, point.lift, point.drag, point.moment] for point in section.polar]
    return constants | {"InclUAdata": bool(constants), "Polar": polar}
