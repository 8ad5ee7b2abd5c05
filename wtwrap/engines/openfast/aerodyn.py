"""AeroDyn's parameters from the model."""

from typing import Any

import numpy as np

from wtwrap.engines.openfast.airfoil_files import AirfoilFiles
from wtwrap.model.rotor import Rotor
from wtwrap.model.turbine import Nacelle, Turbine

TOWER_STATIONS = 11


def aerodyn(turbine: Turbine, airfoils: AirfoilFiles) -> dict[str, Any]:
    tower = turbine.tower
    heights = np.linspace(tower.bottom, tower.top, TOWER_STATIONS)
    outline = zip(heights, tower.section(heights).diameter, strict=True)
    return {
        "AFNames": list(airfoils.files),
        "TwrShadow": int(turbine.nacelle.downwind),
        "AFTabMod": airfoils.lookup,
        "Tower": [[height, diameter, tower.drag_coefficient, 0.1, 0, 0, 0] for height, diameter in outline],
        **_nacelle_drag(turbine.nacelle),
    }


def _nacelle_drag(nacelle: Nacelle) -> dict[str, Any]:
    """The roof gets no drag. The wind hardly meets it, but at a yaw of 90 degrees AeroDyn would add it to the side."""
    if not (drag := nacelle.drag):
        return {}
    return {
        "NacelleDrag": True,
        "NacArea": drag.areas,
        "NacCd": [drag.coefficient, drag.coefficient, 0],
        "NacDragAC": [nacelle.centre_of_mass_downwind, 0, nacelle.centre_of_mass_height],
    }


def dynamic_inflow(wake_lag: float) -> dict[str, Any]:
    """Choose Øye's model as states, with its time constant at the starting point.

    OpenFAST 5.0.0 gives the discrete forms (DBEMT_Mod 1 and 2) one wind for both ends of a step. In turbulence their
    induction drifts, and the torque with it: see docs/methods/openfast.md.
    """
    return {"DBEMT_Mod": 3, "tau1_const": wake_lag}


def aerodyn_blade(rotor: Rotor, airfoils: AirfoilFiles) -> dict[str, Any]:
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
            number,
            *for_water_turbines,
        ]
        for s, lean, number in zip(rotor.blade.aerodynamics, leans, airfoils.numbers, strict=True)
    ]
    return {"Stations": rows}
