"""The blades' tips must not strike the tower."""

from typing import NamedTuple

import numpy as np

from wtwrap.design.findings import Finding, Values
from wtwrap.design.limit_states.interface import LimitState, Needs, Remedy
from wtwrap.design.loaded_structure import LoadedStructure
from wtwrap.model.turbine import Turbine
from wtwrap.structure.rotor_nacelle import apex_position, blade_axes, prebend_clearance

STIFFNESS_FACTOR = 1.1  # gamma_m, on the blade's deflection
POINTING_DOWN = np.pi  # a blade's azimuth


class UnloadedTip(NamedTuple):
    """Where an unloaded blade's tip is as it passes the tower at zero pitch, in m."""

    distance: float  # upwind of the yaw axis
    height: float


def unloaded_tip(turbine: Turbine) -> UnloadedTip:
    _, _, along_blade = blade_axes(turbine, POINTING_DOWN)
    downwind, _, above_tower_top = apex_position(turbine) + turbine.rotor.radius * along_blade
    return UnloadedTip(float(prebend_clearance(turbine) - downwind), float(turbine.tower.top + above_tower_top))


class TipClearance(LimitState):
    name = "tip-clearance"
    clause = "IEC 61400-1, 7.6.5"
    needs = Needs.TIP_PATHS
    remedy = Remedy.SMALLER_DIAMETER

    def findings(self, structure: LoadedStructure) -> list[Finding]:
        tip = unloaded_tip(structure.turbine)
        tower_radius = structure.cans.tower_diameter(tip.height) / 2
        clearance = tip.distance - tower_radius

        worst = max(structure.loads.approaches, key=lambda each: each.factor * (tip.distance - each.distance))
        deflection = tip.distance - worst.distance
        design_deflection = worst.factor * STIFFNESS_FACTOR * max(deflection, 0)
        utilisation = design_deflection / clearance if clearance > 0 else np.inf
        values: Values = {
            "unloaded tip to the axis (m)": tip.distance,
            "tower's radius (m)": tower_radius,
            "deflection (m)": deflection,
            "gamma_f": worst.factor,
            "gamma_m": STIFFNESS_FACTOR,
        }
        return [Finding(utilisation, tip.height, worst.instant, values)]


LIMIT_STATE = TipClearance()
