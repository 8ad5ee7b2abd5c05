"""The tower and the monopile. Heights are above the ground, or above mean sea level, as in wtwrap."""

from typing import NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.errors import suggest
from wtwrap.model.base import column
from wtwrap.model.steel import YIELD_STRENGTHS
from wtwrap.model.tube import BeamStation, Material, Monopile, Tube, TubeSection
from wtwrap.windio.node import Curve, Data, Node, gridded, tidy, uniform

STEP = 1e-3  # m. windIO's tools need a grid that rises, so its reference turbines make a step this long
SAME_HEIGHT = 1.5 * STEP
UPRIGHT = 1e-3  # m
BURIED_SEGMENT = 2.0  # WISDEM keeps a buried pile as one segment. It is known by being this many times the others
DAMPING_RATIO = 0.005  # the decks of the IEA 15 and 22 MW have 1 % and 0.33 %, and less is the safe side
AGREEING = 0.05  # the most that a tube's stiffness may differ from its walls', with no caution
USUAL_YIELD = 1e6 * YIELD_STRENGTHS["S355"][1]  # Pa, of wtwrap's default grade in plate of up to 40 mm
HEIGHT, DIAMETER, WALL = range(3)  # columns of a tube's rows
GIVE_DEPTH = "Give `site.water_depth` in the study, `water_depth` beside `extends`, or --water-depth to `import`"


class BuriedPile(NamedTuple):
    """What a file has of a pile below the mudline."""

    length: float  # m
    walls: list[list[float]]  # rows of `monopile.embedded_walls`
    mass: float  # kg


class Pile(NamedTuple):
    keys: Data  # of `monopile`
    buried: BuriedPile | None


def read_tower(root: Node) -> Data:
    node = root["components.tower"]
    if not node:
        raise node.error("wtwrap needs a whole turbine. Add the tower.")
    keys = _tube(root, node, "tower")
    return keys | {"drag_coefficient": _greatest(node["outer_shape.cd"])}


def read_monopile(root: Node, water_depth: float | None, in_soil: bool) -> Pile:
    """windIO's pile runs down to its toe, and wtwrap's stations to the mudline."""
    node = root["components.monopile"]
    keys = _tube(root, node, "monopile")
    form = "stations" if "stations" in keys else "mass_and_stiffness"
    rows = np.array(keys[form])
    mudline = _mudline(node, rows[:, HEIGHT], water_depth, form)
    below, keys[form] = _parted(rows, mudline)
    buried = _buried(node, below, Material.model_validate(keys["material"])) if len(below) > 1 else None
    if in_soil and buried:
        keys |= {"embedded_length": buried.length, "embedded_walls": buried.walls}
    elif not in_soil:
        node.assume(
            "monopile.soil", None, "windIO has no soil, so the pile is clamped at the mudline, which is too stiff"
        )
        if buried:
            node.derive(
                f"the {buried.length:g} m and {buried.mass / 1e3:.0f} t below the mudline are taken only with a "
                "`monopile.soil`, given beside `extends`"
            )
    added_mass = node["outer_shape.ca"]
    keys |= {
        "drag_coefficient": _greatest(node["outer_shape.cd"]),
        "added_mass_coefficient": _greatest(added_mass) if added_mass["values"] else 1.0,
        "transition_mass": node["transition_piece_mass"].number(0.0),
        "flooded": node.assume("monopile.flooded", True, "windIO does not say, and a driven pile is"),
    }
    return Pile(keys, buried)


def _tube(root: Node, node: Node, name: str) -> Data:
    """The walls describe the tube. Its elastic properties do only where it has no walls."""
    axis, structure = node["reference_axis"], node["structure"]
    for across in "xy":
        if np.abs(axis[across].curve().values).max() > UPRIGHT:
            raise axis[across].error("wtwrap takes only an upright tube on the yaw axis. Set these values to 0.")
    outline = [axis["z"].curve(), node["outer_shape.outer_diameter"].curve()]
    if (np.diff(outline[0].values) < 0).any() or np.ptp(outline[0].values) < 1:
        raise axis["z.values"].error("must rise from the bottom to the top, in m.")
    elastic = structure["elastic_properties"]
    layers = structure["layers"].items
    keys = {"damping_ratio": node.assume(f"{name}.damping_ratio", DAMPING_RATIO, "windIO has none")}
    if not layers:
        if not elastic:
            raise structure["layers"].error("wtwrap needs the wall, or else `elastic_properties`. Add one.")
        node.assume(f"{name}.material", None, "the windIO file gives no wall, so the tube is of plain steel")
        rows = _rows([*outline, elastic["inertia_matrix"].curve("mass"), _bending_stiffness(elastic)])
        keys |= {"mass_and_stiffness": rows.tolist(), "material": {}}
    else:
        rows = _rows([*outline, *(layer["thickness"].curve() for layer in layers)])
        stations = np.column_stack([rows[:, :WALL], rows[:, WALL:].sum(axis=1)])
        keys |= {"stations": stations.tolist(), "material": _material(root, structure)}
    tube = node.validated(Tube, keys, name)
    if layers and elastic:
        _compare_with_walls(elastic, tube, outline[0])
    return keys


def _bending_stiffness(elastic: Node) -> Curve:
    matrix = elastic["stiffness_matrix"]
    side_side, fore_aft = matrix.curve("K44"), matrix.curve("K55")
    if not np.allclose(side_side.values, fore_aft.values, rtol=0.01):
        matrix.caution("K44 and K55 differ, and wtwrap's tubes are round. The lesser is taken in both directions.")
    return Curve(fore_aft.grid, np.minimum(side_side.values, fore_aft.values))


def _compare_with_walls(elastic: Node, tube: Tube, heights: Curve) -> None:
    """Only the stiffness is compared: WISDEM writes a pile's added mass in place of its mass."""
    given = elastic["stiffness_matrix"].curve("K55")
    of_walls = tube.material.youngs_modulus * tube.section(heights.after(given.grid)).second_moment
    ratio = float(np.trapezoid(given.values / of_walls, given.grid))
    if abs(ratio - 1) > AGREEING:
        elastic.caution(f"its stiffness is {ratio:.3g} times that of the walls, which are taken. Check them.")
    for name in ("stiffness_matrix", "inertia_matrix"):
        elastic[name].leave("the walls give the mass and the stiffness")


def _rows(curves: list[Curve]) -> FloatArray:
    """Return a row at each point of any grid, and two at one height where there is a step."""
    grid = np.unique(np.concatenate([curve.grid for curve in curves]))
    before, after = (np.column_stack([side(curve, grid) for curve in curves]) for side in (Curve.before, Curve.after))
    heights = before[:, HEIGHT]
    starts = np.flatnonzero(np.diff(heights, prepend=-np.inf) > SAME_HEIGHT)
    rows = []
    for first, last in zip(starts, np.append(starts[1:], len(grid)) - 1, strict=True):
        lower, upper = before[first], after[last].copy()
        if last == len(grid) - 1:
            rows.append(np.append(upper[HEIGHT], lower[DIAMETER:]))
            continue
        upper[HEIGHT] = lower[HEIGHT]
        if first == 0:
            rows.append(upper)
        else:
            rows += [lower] if np.allclose(lower, upper, rtol=1e-7, atol=0) else [lower, upper]
    return np.array(tidy(rows))


def _greatest(node: Node) -> float:
    values = node.curve().values if node["grid"] else node["values"].numbers()
    if np.ptp(values):
        node.derive("wtwrap has one value for a whole tube, and takes the greatest")
    return float(values.max())


def _material(root: Node, structure: Node) -> Data:
    """The outfitting is taken as density, as WISDEM takes it."""
    layers = structure["layers"].items
    name = layers[0]["material"].text()
    for layer in layers:
        layer["name"].take()
        if layer["material"].text() != name:
            raise layer["material"].error(
                "wtwrap's tubes are of one material. Remove this layer, and put its mass in `outfitting_factor`."
            )
    known = {str(entry["name"].data): entry for entry in root["materials"].items}
    if name not in known:
        raise layers[0]["material"].error(f"`materials` has none named '{name}'. {suggest(name, known)}")
    entry = known[name]
    entry["name"].take()
    if entry["orth"].number():
        raise entry["orth"].error("wtwrap's tubes are of an isotropic material, such as steel. Give one.")
    modulus = entry["E"].positive()
    poisson_ratio = entry["nu"].number()
    if entry["Xy"] and 0 < entry["Xy"].number() < USUAL_YIELD:
        entry["Xy"].caution("this steel is weaker than S355, which a study takes unless it sets `design.steel`.")
    entry["Xy"].leave("the checks take the grade of steel from the study's `design`")
    outfitting = structure["outfitting_factor"].number(1.0)
    if outfitting != 1:
        structure["outfitting_factor"].derive("it multiplies the density")
    return {
        "youngs_modulus": modulus,
        "shear_modulus": entry["G"].number(0.0) or modulus / (2 * max(1 + poisson_ratio, 1e-3)),
        "density": entry["rho"].number() * outfitting,
    }


def _mudline(node: Node, heights: FloatArray, water_depth: float | None, form: str) -> float:
    place = node["reference_axis.z"]
    if not heights[0] < 0 < heights[-1]:
        raise place.error("a monopile runs from below mean sea level, which is at 0, to above it. Shift it.")
    if water_depth is not None:
        if not 0 < water_depth <= SAME_HEIGHT - heights[0]:
            raise place.error(f"the pile ends at {heights[0]:g} m, and cannot stand in {water_depth:g} m of water.")
        return -water_depth
    knots = np.unique(heights)
    lengths = np.diff(np.append(knots[knots < 0], 0.0))
    if len(lengths) == 1:
        mudline, where = knots[0], "the pile's foot"
    elif lengths[0] >= BURIED_SEGMENT * lengths[1:].max():
        mudline, where = knots[1], "the top of the pile's long lowest segment"
    else:
        raise place.error(f"windIO 2 has no water depth, so it does not say where the seabed is. {GIVE_DEPTH}.")
    how = f"windIO 2 has no water depth, so the mudline is put at {mudline:g} m, {where}"
    return node.assume(f"monopile.{form}.height", float(mudline), how)


def _parted(rows: FloatArray, mudline: float) -> tuple[FloatArray, list[list[float]]]:
    """Return the rows below the mudline and above it. Each has one at the mudline."""
    heights = rows[:, HEIGHT]
    at_mudline = np.abs(heights - mudline) <= SAME_HEIGHT
    if at_mudline.any():
        under, over = rows[at_mudline][[0, -1]]
    else:
        under = over = np.array([np.interp(mudline, heights, values) for values in rows.T])
    under[HEIGHT] = over[HEIGHT] = mudline
    below = np.vstack([rows[(heights < mudline) & ~at_mudline], under])
    return below, np.vstack([over, rows[(heights > mudline) & ~at_mudline]]).tolist()


def _buried(node: Node, rows: FloatArray, material: Material) -> BuriedPile:
    rows = rows[::-1]
    if rows.shape[1] > WALL + 1:
        walls = np.array([BeamStation.model_validate(row).safe_wall(material) for row in rows.tolist()])
    else:
        walls = rows[:, WALL]
    if np.ptp(rows[:, DIAMETER]) > UPRIGHT:
        node["outer_shape.outer_diameter"].caution("it changes below the mudline, where wtwrap's pile keeps its own.")
    depths = rows[0, HEIGHT] - rows[:, HEIGHT]
    mean_walls = (walls[1:] + walls[:-1]) / 2
    mass = material.density * np.trapezoid(TubeSection(rows[:, DIAMETER], walls).area, depths)
    by_depth = np.column_stack([depths[1:], mean_walls])[np.diff(depths) > 0]
    return BuriedPile(float(depths[-1]), by_depth.tolist(), float(mass))


def written_tube(tube: Tube, name: str, buried: BuriedPile | None = None) -> Data:
    """`buried` is for a clamped pile that is to keep the part below the mudline of the file that it came from."""
    table = tube.mass_and_stiffness or tube.stations
    rows = np.column_stack([column(table, key) for key in type(table[0]).model_fields])
    if isinstance(tube, Monopile):
        walls = tube.buried_walls or ([(depth, wall) for depth, wall in buried.walls] if buried else [])
        rows = np.vstack([*_buried_rows(tube, walls), rows])
    rows = rows[np.append(True, (np.diff(rows, axis=0) != 0).any(axis=1))]
    heights = rows[:, HEIGHT]
    heights[1:] += STEP * (np.diff(heights) == 0)
    grid = (heights - heights[0]) / np.ptp(heights)
    if tube.mass_and_stiffness:
        mass, stiffness = rows[:, WALL:].T
        elastic = {
            "stiffness_matrix": {"grid": grid, "K44": stiffness, "K55": stiffness},
            "inertia_matrix": {"grid": grid, "mass": mass},
            "structural_damping": {},
        }
        structure: Data = {"elastic_properties": elastic}
    else:
        wall = {"name": f"{name}_wall", "material": f"{name}_steel", "thickness": gridded(grid, rows[:, WALL])}
        structure = {"outfitting_factor": 1.0, "layers": [wall]}
    zeros = np.zeros_like(grid)
    written: Data = {
        "reference_axis": {"x": gridded(grid, zeros), "y": gridded(grid, zeros), "z": gridded(grid, heights)},
        "outer_shape": {
            "outer_diameter": gridded(grid, rows[:, DIAMETER]),
            "cd": uniform(min(tube.drag_coefficient, 1)),
        },
        "structure": structure,
    }
    if isinstance(tube, Monopile):
        written["outer_shape"]["ca"] = uniform(tube.added_mass_coefficient)
        written["transition_piece_mass"] = tube.transition_mass
    return written


def _buried_rows(pile: Monopile, walls: list[tuple[float, float]]) -> list[list[float]]:
    """From the toe up, with a row at each end of each wall."""
    diameter = pile.stations[0].diameter
    rows = []
    top = 0.0
    for bottom, wall in walls:
        section = TubeSection(np.array(diameter), np.array(wall))
        per_length = [pile.material.density * section.area, pile.material.youngs_modulus * section.second_moment]
        values = list(map(float, per_length)) if pile.mass_and_stiffness else [wall]
        rows += [[pile.bottom - depth, diameter, *values] for depth in (top, bottom)]
        top = bottom
    return rows[::-1]


def written_material(material: Material, name: str) -> Data:
    poisson_ratio = material.youngs_modulus / (2 * material.shear_modulus) - 1
    return {
        "name": f"{name}_steel",
        "description": "The density includes any allowance for outfitting",
        "orth": 0,
        "rho": material.density,
        "E": material.youngs_modulus,
        "G": material.shear_modulus,
        "nu": min(poisson_ratio, 0.5),
    }
