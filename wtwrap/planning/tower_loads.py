"""The loads along a tower: the rotor's, the wind's on it, and its weight."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import integrate

from wtwrap.arrays import FloatArray
from wtwrap.model.plan.tower import PlanTower
from wtwrap.model.plan.turbine import SimpleRotor
from wtwrap.planning.rounded_constants import GRAVITY
from wtwrap.planning.simplified_loads import BLUFF_DRAG, ERECTION, LIFTING_FACTOR, NORMAL_OPERATION, RotorLoads

STATIONS = 41
FOOT, TOP = 0, -1  # of those
FAVOURABLE_WEIGHT, UNFAVOURABLE_WEIGHT = 0.9, 1.35  # partial factors of IEC 61400-1
PEAK_OVER_RANGE = 1.5  # case A's thrust runs from 0.5 to 1.5 times its range


@dataclass(frozen=True)
class TowerCase:
    """The tower's unfactored loads in one case, in N and N m, at each height from the foot up."""

    axial: FloatArray
    shear: FloatArray
    moment: FloatArray


def tower_cases(
    tower: PlanTower, rotor: SimpleRotor, loads: RotorLoads, hub: float
) -> tuple[FloatArray, dict[str, TowerCase]]:
    """Return the stations' heights, and the loads there in each ultimate case.

    The hub's wind blows on the whole height, and the rotor's overhung weight adds to every moment.
    """
    top = tower.steel.top if tower.steel else hub
    heights = np.linspace(0, top, STATIONS)
    sling = top - (tower.lifted_length or 0)
    if 0 < sling < top:  # the moment has its peak there, so the nearest inner station moves to it
        nearest = 1 + np.abs(heights[1:-1] - sling).argmin()
        heights[nearest] = sling
    if tube := tower.steel:
        section = tube.section(heights)
        drag_width = tube.drag_coefficient * section.diameter
        mass_per_metre = tube.material.density * section.area * tube.mass_factor(heights)
    elif column := tower.concrete:
        drag_width = np.full(STATIONS, column.drag_coefficient * column.diameter)
        mass_per_metre = np.full(STATIONS, column.density * column.area)
    weight = GRAVITY * (tower.top_mass + _above(heights, mass_per_metre))
    overhang_moment = GRAVITY * rotor.rotor_mass * rotor.yaw_distance
    drag_area_on_top = BLUFF_DRAG * rotor.nacelle_area + drag_width[TOP] * (hub - top)
    running_thrust = PEAK_OVER_RANGE * loads.cases[NORMAL_OPERATION].thrust

    cases = {}
    for key, case in loads.cases.items():
        if key in (NORMAL_OPERATION, ERECTION):
            continue
        pressure = 0.5 * loads.air_density * case.wind**2
        force_at_hub = (case.thrust or running_thrust) + pressure * drag_area_on_top
        moment_at_hub = np.hypot(case.bending + overhang_moment, case.torque)
        drag_shear = _above(heights, pressure * drag_width)
        drag_moment = _above(heights, drag_shear)
        moment = force_at_hub * (hub - heights) + drag_moment + moment_at_hub
        cases[key] = TowerCase(weight, force_at_hub + drag_shear, moment)
    if tower.lifted_length:
        cases[ERECTION] = _tilted_up(heights, LIFTING_FACTOR * weight, sling, hub)
    return heights, cases


def _above(heights: FloatArray, values: FloatArray) -> FloatArray:
    """Integrate from each height to the top."""
    return -integrate.cumulative_trapezoid(values[::-1], heights[::-1], initial=0)[::-1]


def _tilted_up(heights: FloatArray, weight: FloatArray, sling: float, hub: float) -> TowerCase:
    """The tower lies level, on a hinge at its foot and in a sling. `weight` is that beyond each height."""
    as_cantilever = _above(heights, weight) + weight[TOP] * (hub - heights[TOP])
    sling_force = as_cantilever[FOOT] / sling if sling else 0.0
    moment = as_cantilever - sling_force * np.maximum(sling - heights, 0)
    shear_below = np.where(heights <= sling, np.abs(weight - sling_force), 0.0)
    shear_beyond = np.where(heights >= sling, weight, 0.0)
    return TowerCase(np.zeros_like(weight), np.maximum(shear_below, shear_beyond), np.abs(moment))


def foot_table(cases: dict[str, TowerCase]) -> pd.DataFrame:
    """Tabulate each case's greatest loads. Those of a standing tower are at its foot."""
    rows = [
        (key, case.axial.max() / 1e3, case.shear.max() / 1e3, case.moment.max() / 1e3) for key, case in cases.items()
    ]
    return pd.DataFrame(rows, columns=["case", "axial (kN)", "shear (kN)", "moment (kN m)"])
