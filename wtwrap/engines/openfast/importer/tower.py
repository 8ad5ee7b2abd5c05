"""A deck's tower: ElastoDyn's mass and stiffness, in AeroDyn's outline."""

import math
from typing import Any

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.importer.rounding import tidy
from wtwrap.engines.openfast.importer.tubes import with_steps
from wtwrap.model.tube import Material

STEEL = Material()
MOST_MISFIT = 0.25  # of an outline that is the tower's, from the diameter of the plain tube; a root mean square
KINK = 0.01  # of the diameter: a corner of the outline that is sharper gets a station
LEAST_SPACING = 0.1  # m, from a corner to ElastoDyn's stations
USUAL_DRAG = 1.0
EAMES_SHADOW = 2  # of TwrShadow, the only model that reads the outline's turbulence


def tower(log: ImportLog, modulus: float = STEEL.youngs_modulus) -> dict[str, Any]:
    structure = log["ElastoDyn"]
    file = log.named("ElastoDyn", "TwrFile")
    aero = log["AeroDyn"]
    rows = file["Stations"] if len(file["Stations"]) > 1 else [[end, *file["Stations"][0][1:]] for end in (0, 1)]
    fractions, mass, fore_aft, side_side = np.array(rows, float).T
    heights = structure["TowerBsHt"] + fractions * (structure["TowerHt"] - structure["TowerBsHt"])
    mass = mass * file["AdjTwMa"]
    fore_aft = fore_aft * file["AdjFASt"]
    if np.allclose(fore_aft, side_side * file["AdjSSSt"], rtol=0.005):
        log.settle("ElastoDynTower", "Stations, AdjTwMa, AdjFASt, AdjSSSt")

    outline = np.array(aero["Tower"], float).reshape(-1, 7)
    drawn_heights, drawn_diameters, drag_coefficients = outline[:, :3].T
    plain = _plain_diameter(mass, fore_aft, modulus)
    drawn = np.interp(heights, drawn_heights, drawn_diameters) if outline.size else np.zeros_like(heights)
    misfit = drawn / plain - 1
    is_drawn = drawn.min() > 0 and np.sqrt(np.mean(misfit**2)) < MOST_MISFIT
    table = np.column_stack([heights, drawn if is_drawn else plain, mass, fore_aft])
    if is_drawn:
        table = _with_corners(table, drawn_heights, drawn_diameters)
        apart = math.ceil(100 * np.abs(misfit).max())
        how = f"AeroDyn's outline, up to {apart} % from the plain steel tube with the deck's mass and stiffness"
    else:
        how = "those of the plain steel tube with the deck's mass and stiffness, as AeroDyn has no outline like it"
    log.mark("tower.mass_and_stiffness.diameter", how)

    has_drag = bool(outline.size) and drag_coefficients.max() > 0
    if not has_drag:
        log.mark("tower.drag_coefficient", "the deck gives the tower none")
    is_uniform = has_drag and np.ptp(drag_coefficients) == 0 and aero["TwrShadow"] != EAMES_SHADOW
    is_used = aero["TwrPotent"] or aero["TwrShadow"] or aero["TwrAero"]
    if (is_drawn and is_uniform) or not has_drag or not is_used:
        log.settle("AeroDyn", "Tower")
    return {
        "mass_and_stiffness": with_steps(table.tolist()),
        "material": {"youngs_modulus": modulus},
        "damping_ratio": tidy(file["TwrFADmp(1)"] / 100),
        "drag_coefficient": tidy(drag_coefficients.mean()) if has_drag else USUAL_DRAG,
    }


def _plain_diameter(mass: FloatArray, stiffness: FloatArray, modulus: float) -> FloatArray:
    """Return that of the steel tube with this mass and stiffness, or else of a solid bar that has the stiffness."""
    second_moment = stiffness / modulus
    solid_area = np.sqrt(4 * np.pi * second_moment)
    area = np.minimum(mass / STEEL.density, solid_area)
    # A = pi (D^2 - d^2) / 4 and I = pi (D^4 - d^4) / 64 give the half sum and half difference of the two squares.
    half_sum = 8 * second_moment / area
    half_difference = 2 * area / np.pi
    return np.sqrt(half_sum + half_difference)


def _with_corners(table: FloatArray, heights: FloatArray, diameters: FloatArray) -> FloatArray:
    """Add a row where the outline bends between two of ElastoDyn's stations. Mass and stiffness stay as they are."""
    stations, station_diameters = table[:, :2].T
    inside = (stations[0] < heights) & (heights < stations[-1])
    apart = np.abs(heights[:, None] - stations).min(axis=1) > LEAST_SPACING
    missed = np.abs(np.interp(heights, stations, station_diameters) / diameters - 1) > KINK
    corners = inside & apart & missed
    mass, stiffness = (np.interp(heights[corners], stations, values) for values in table[:, 2:].T)
    joined = np.vstack([table, np.column_stack([heights[corners], diameters[corners], mass, stiffness])])
    return joined[np.argsort(joined[:, 0], kind="stable")]
