"""The loads along a tower: the rotor's, the wind's on it, and its weight."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import integrate

from wtwrap.arrays import FloatArray
from wtwrap.model.plan.machine import SimpleRotor
from wtwrap.model.plan.tower import PlanTower
from wtwrap.planning.loads import BLUFF_DRAG, LIFTING_FACTOR, RotorLoads
from wtwrap.planning.part import GRAVITY

STATIONS = 41


@dataclass(frozen=True)
class TowerCase:
    """Unfactored, in N and N m, at each height from the foot up."""

    axial: FloatArray
    shear: FloatArray
    moment: FloatArray


def tower_cases(
    tower: PlanTower, rotor: SimpleRotor, loads: RotorLoads, hub: float
) -> tuple[FloatArray, dict[str, TowerCase]]:
    """The hub's wind blows on the whole height, and the rotor's overhung weight adds to every moment."""
    heights = np.linspace(0, tower.steel.top if tower.steel else hub, STATIONS)
    if tube := tower.steel:
        section = tube.section(heights)
        widths, masses = tube.drag_coefficient * section.diameter, tube.material.density * section.area
    elif column := tower.concrete:
        widths, masses = np.outer(
            [column.drag_coefficient * column.diameter, column.density * column.area], np.ones(STATIONS)
        )

    def above(values: FloatArray) -> FloatArray:
        return -integrate.cumulative_trapezoid(values[::-1], heights[::-1], initial=0)[::-1]

    weight, overhung = GRAVITY * (tower.top_mass + above(masses)), GRAVITY * rotor.rotor_mass * rotor.yaw_distance
    cases = {}
    for key, case in loads.cases.items():
        if key not in "AJ":
            pressure = 0.5 * loads.air_density * case.wind**2
            thrust = (case.thrust or loads.cases["A"].thrust) + pressure * BLUFF_DRAG * rotor.nacelle_area
            drag = above(pressure * widths)
            at_top = np.hypot(case.bending + overhung, case.torque)
            cases[key] = TowerCase(weight, thrust + drag, thrust * (hub - heights) + above(drag) + at_top)
    if tower.lifted_length:
        lifted, slung = LIFTING_FACTOR * weight, heights[-1] - tower.lifted_length
        moments = above(lifted)
        peak = np.interp(slung, heights, moments)
        # Below the sling the moment falls to nothing at the hinge. The stations beside it keep the peak.
        falling = peak * np.minimum((heights + heights[1]) / max(slung, 1e-9), 1)
        near = np.abs(heights - slung) < heights[1]
        moment = np.where(near, peak, np.where(heights > slung, moments, falling))
        cases["J"] = TowerCase(0 * weight, np.minimum(lifted, np.interp(slung, heights, lifted)), moment)
    return heights, cases


def foot_table(cases: dict[str, TowerCase]) -> pd.DataFrame:
    rows = [(key, *(values.max() / 1e3 for values in (c.axial, c.shear, c.moment))) for key, c in cases.items()]
    return pd.DataFrame(rows, columns=["case", "axial (kN)", "shear (kN)", "moment (kN m)"])
