"""Version 1, through windIO's own converter, with what the converter loses put back.

Its steps are called one by one. Its `convert` writes files, and prints a step's failure and goes on, which leaves
radians to be read as degrees. Its second stage, to 2.1, drops the tip-speed ratio, the peak shaving and the wind
speeds, so the control stays as 2.0 has it.
"""

import contextlib
import copy
import io
import json
from pathlib import Path
from typing import Any

import numpy as np

from wtwrap.extras import library_for
from wtwrap.windio.node import Account, Data, Node
from wtwrap.windio.sections import in_turned_axes, symmetric, upper_triangles

# It makes the folder of the file that it would write, and fails on a bare name. Nothing is written there.
UNWRITTEN = "./unwritten.yaml"
FULL_CIRCLE = 3.1  # rad. The converter moves a polar's ends to 180 degrees, wherever they were
SAME_AXIS = 0.05  # m
BAD_DATA = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError)
STEPS = {  # the converter's, by the key that each converts
    "components.blade": ("convert_blade_reference_axis", "convert_blade_outer_shape"),
    "components.blade.elastic_properties_mb.six_x_six": ("convert_elastic_properties",),
    "components.nacelle": ("convert_nacelle",),
    "components.tower": ("convert_tower",),
    "components.monopile": ("convert_monopile",),
    "components.floating_platform": ("convert_floating_platform",),
    "airfoils": ("convert_airfoils",),
    "materials": ("convert_materials",),
    "control": ("convert_controls",),
}
NEEDED = ("components.blade", "components.hub", "components.nacelle", "components.tower", "airfoils", "control")
GENERATOR_KEYS = {  # that the converter looks for elsewhere, or not at all
    "generator_mass_user": "mass",
    "generator_radius_user": "radius",
    "generator_rpm_efficiency_user": "rpm_efficiency",
    "generator_length": "length",
}
CARRIED_NACELLE_KEYS = (
    *("uptilt", "distance_tt_hub", "overhang", "drag_coefficient", "gear_ratio", "gearbox_efficiency"),
    *("elastic_properties_mb", *GENERATOR_KEYS),
)
LAYUP = "internal_structure_2d_fem"


def is_version_1(data: Data) -> bool:
    parts = data.get("components")
    return isinstance(parts, dict) and any(
        isinstance(part, dict) and "outer_shape_bem" in part for part in parts.values()
    )


def converted(given: Data, path: Path) -> Data:
    """Return it as version 2.0. What has no place there stays under its old key, to be accounted for."""
    converter = library_for(str(path), "windIO.converters.windIO2windIO").v1p0_to_v2p0(str(path), UNWRITTEN)
    old = Node(given, Account(path))
    for key in NEEDED:
        old[key].take()
    _refuse_short_polars(old["airfoils"])
    data: Data = copy.deepcopy(given) | {"windIO_version": "2.0"}
    if "description" in data:
        data["comments"] = str(data.pop("description"))
    with contextlib.redirect_stdout(io.StringIO()):
        _convert_layup(converter, data)
        _turn_sections(old["components.blade"], data)
        for key in (key for key in STEPS if old[key]):
            try:
                for step in STEPS[key]:
                    getattr(converter, step)(data)
            except BAD_DATA as error:
                reason = f"it needs the key {error} here" if isinstance(error, KeyError) else str(error)
                raise old[key].error(f"windIO's converter from version 1 fails: {reason}. Correct that.") from None
    _restore_bodies(old["components"], data["components"])
    _restore_control(old["control"], data["control"])
    _join_reynolds_numbers(data["airfoils"])
    return json.loads(json.dumps(data, default=lambda array: array.tolist()))


def _refuse_short_polars(airfoils: Node) -> None:
    for polar in (polar for airfoil in airfoils.items for polar in airfoil["polars"].items):
        for name in ("c_l", "c_d", "c_m"):
            angles = polar[name]["grid"].numbers()
            if not (-np.pi - 1e-3 < angles[0] < -FULL_CIRCLE and FULL_CIRCLE < angles[-1] < np.pi + 1e-3):
                raise polar[name]["grid"].error("in version 1 it must run from -pi to pi, in radians. Extend it.")


def _convert_layup(converter: Any, data: Data) -> None:
    """wtwrap does not use the layup, so one that the converter fails on stays as it is, beside an empty one."""
    blade = data["components"]["blade"]
    trial = {"components": {"blade": {LAYUP: copy.deepcopy(blade.get(LAYUP))}}}
    try:
        blade["structure"] = converter.convert_blade_structure(trial)["components"]["blade"]["structure"]
        del blade[LAYUP]
    except BAD_DATA:
        blade["structure"] = {"anchors": [], "layers": []}


def _turn_sections(blade: Node, data: Data) -> None:
    """The converter drops the sections' own axis and twist, and version 2 has those of the outer shape."""
    sections, shape = blade["elastic_properties_mb.six_x_six"], blade["outer_shape_bem"]
    if not sections:
        return
    for name in "xyz":
        own, outer = (part["reference_axis"][name].curve() for part in (sections, shape))
        if np.abs(own.values - outer.after(own.grid)).max() > SAME_AXIS:
            message = "differs from the outer shape's, and windIO 2 has one axis. Give the sections about that one."
            raise sections["reference_axis"][name].error(message)
    for name in ("stiff_matrix", "inertia_matrix"):
        grid = sections[name]["grid"].numbers()
        rows = [row.numbers() for row in sections[name]["values"].items]
        if len(rows) != len(grid) or {len(row) for row in rows} != {21}:
            raise sections[name]["values"].error("give the 21 terms of the upper triangle, for each point of `grid`.")
        angle = np.degrees(shape["twist"].curve().after(grid) - sections["twist"].curve().after(grid))
        turned = upper_triangles(in_turned_axes(symmetric(np.array(rows)), angle))
        data["components"]["blade"]["elastic_properties_mb"]["six_x_six"][name]["values"] = turned.tolist()


def _restore_bodies(old: Node, parts: Data) -> None:
    """The converter drops the nacelle's mass and most of the generator."""
    train = parts["drivetrain"]
    if body := old["nacelle.drivetrain.elastic_properties_mb"] or old["nacelle.elastic_properties_mb"]:
        train["elastic_properties"] = rigid_body(body)
        if body["yaw_mass"]:
            yaw_system = {"mass": body["yaw_mass"].number(), "inertia": [0.0] * 6, "location": [0.0] * 3}
            parts["yaw"] = {"elastic_properties": yaw_system}
    left = {}
    for name in ("drivetrain", "generator"):
        given = old["nacelle"][name]
        train["generator"] |= {new: given[key].data for key, new in GENERATOR_KEYS.items() if given[key]}
        left[name] = {key: value for key, value in (given.data or {}).items() if key not in CARRIED_NACELLE_KEYS}
    others = {key: value for key, value in old["nacelle"].data.items() if key not in CARRIED_NACELLE_KEYS}
    parts["nacelle"] = others | left


def rigid_body(body: Node) -> Data:
    """Return version 1's `elastic_properties_mb` as version 2 has a rigid body."""
    centre = body["system_center_mass"]
    return {
        "mass": body["system_mass"].number(),
        "inertia": body["system_inertia"].numbers(3).tolist(),
        "location": centre.numbers(3).tolist() if centre else [0.0] * 3,
    }


def _restore_control(old: Node, control: Data) -> None:
    """Put back the keys that it drops, so that the account has them."""
    for name, part in old.data.items():
        control[name] = part | control.get(name, {}) if isinstance(part, dict) else part


def _join_reynolds_numbers(airfoils: list[Data]) -> None:
    """Version 1 lists a polar for each Reynolds number, which the converter takes for unused configurations."""
    for airfoil in airfoils:
        tables = [polar["re_sets"][0] for polar in airfoil["polars"]]
        if len({str(table["re"]) for table in tables}) == len(tables) > 1:
            airfoil["polars"] = [airfoil["polars"][0] | {"re_sets": tables}]
