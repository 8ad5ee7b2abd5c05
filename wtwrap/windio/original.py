"""A turbine laid over the windIO file that it came from, which keeps its layup, its airfoils' shapes and the rest."""

import ast
import copy
import re
from pathlib import Path
from typing import Any, NamedTuple

from wtwrap.errors import InputError
from wtwrap.windio.document import SITE_AND_COSTS, schema_faults
from wtwrap.windio.node import Account, Data, Node
from wtwrap.windio.remainder import same
from wtwrap.windio.version1 import rigid_body

TUBES = ("tower", "monopile")
WHOLE = {"grid", "inertia", "wind_speed", "pitch_angle"}  # a mapping with one of these keys is replaced as one
UNKNOWN_KEYS = re.compile(r"Additional properties are not allowed \((.*) (?:was|were) unexpected\)")
STEP = re.compile(r"\['(.*?)'\]|\[(\d+)\]|([^.\[\]]+)")  # of a validator's path
MOST_NAMED = 12


class Overlay(NamedTuple):
    data: Data
    own_blade: bool  # the blade is wtwrap's, station by station
    notes: list[str]


def laid_over(original: Data, path: Path, ours: Data, unchanged: Data) -> Overlay:
    """`ours` is the turbine in windIO's keys, and `unchanged` the turbine that the original gives, in the same."""
    data, notes = _valid_part(original, path)
    parts, our_parts, old_parts = data["components"], ours["components"], unchanged["components"]
    own_blade = not (same(our_parts["blade"], old_parts["blade"]) and same(ours["airfoils"], unchanged["airfoils"]))
    if own_blade:
        _replace_blade(data, ours)
        notes.append(f"The blade has changed. Its layup is still that of {path.name}, and may not give its stiffness.")
    for name in TUBES:
        notes += _lay_tube(data, name, ours, unchanged)
    our_body, old_body = (each["drivetrain"]["elastic_properties"] for each in (our_parts, old_parts))
    if not same(our_body, old_body) or "elastic_properties" not in parts["drivetrain"]:
        parts.pop("yaw", None)  # wtwrap's nacelle has it
        parts["drivetrain"].pop("elastic_properties", None)
        if generator := parts["drivetrain"].get("generator", {}).get("elastic_properties"):
            generator["mass"] = 0.0  # or it would be taken for a part of our nacelle's
    for name in ("hub", "drivetrain"):
        _merge(parts[name], our_parts[name], old_parts[name])
    for name in ("assembly", "control"):
        _merge(data.setdefault(name, {}), ours[name], unchanged[name])
    return Overlay(data | {key: ours[key] for key in ("windIO_version", "name")}, own_blade, notes)


def _valid_part(original: Data, path: Path) -> tuple[Data, list[str]]:
    """Leave out the keys that windIO's schema does not have, such as WISDEM's own."""
    data = copy.deepcopy(original)
    hub = Node(data, Account(path))["components.hub"]
    if hub["elastic_properties_mb"] and not hub["elastic_properties"]:
        hub.data["elastic_properties"] = rigid_body(hub["elastic_properties_mb"])
    hub.data.pop("elastic_properties_mb", None)
    dropped = [key for key in SITE_AND_COSTS if data.pop(key, None)]
    for key, message in schema_faults(data, path, strict=True):
        found = UNKNOWN_KEYS.fullmatch(message)
        if not found:
            raise InputError(f"{path}: {key}: windIO's schema refuses this: {message}. Correct it, or pass --plain.")
        part: Any = data
        for quoted, index, name in STEP.findall(key):
            part = part[int(index)] if index else part[quoted or name]
        for name in ast.literal_eval(f"[{found[1]}]"):
            part.pop(name, None)
            dropped.append(re.sub(r"\[\d+\]", "", f"{key}.{name}").lstrip("."))
    names = list(dict.fromkeys(dropped))
    listed = ", ".join(names[:MOST_NAMED]) + (f" and {len(names) - MOST_NAMED} more" if names[MOST_NAMED:] else "")
    note = f"windIO 2.1 does not allow these keys of {path.name}, so only what wtwrap took from them is kept: {listed}."
    return data, [note] if names else []


def _merge(data: Data, ours: Data, unchanged: Data) -> None:
    """Write each value that has changed, or that the original lacks."""
    for name in unchanged.keys() - ours.keys():
        data.pop(name, None)
    for name, value in ours.items():
        if isinstance(value, dict) and not WHOLE & value.keys():
            _merge(data.setdefault(name, {}), value, unchanged.get(name, {}))
        elif name not in data or not same(value, unchanged.get(name)):
            data[name] = value


def _replace_blade(data: Data, ours: Data) -> None:
    blade, our_blade = data["components"]["blade"], ours["components"]["blade"]
    elastic = {"elastic_properties": our_blade["structure"]["elastic_properties"]}
    data["components"]["blade"] = our_blade | {"structure": blade["structure"] | elastic}
    by_name = {airfoil.get("name"): airfoil for airfoil in data["airfoils"]}
    for airfoil in ours["airfoils"]:
        shape = {key: value for key, value in by_name.get(airfoil["name"], {}).items() if key != "rthick"}
        by_name[airfoil["name"]] = shape | airfoil
    data["airfoils"] = list(by_name.values())


def _lay_tube(data: Data, name: str, ours: Data, unchanged: Data) -> list[str]:
    """A tube keeps its material and its outfitting, unless those have changed too."""
    parts = data["components"]
    tube, old = ours["components"].get(name), unchanged["components"].get(name)
    material, old_material = (_material(each, f"{name}_steel") for each in (ours, unchanged))
    if same(tube, old) and same(material, old_material):
        return []
    given = parts.pop(name, {})
    if not tube:
        return []
    parts[name] = given | copy.deepcopy(tube)
    structure, given_structure = parts[name]["structure"], given.get("structure", {})
    if material and same(material, old_material):
        structure["layers"][0]["material"] = given_structure["layers"][0]["material"]
        structure["outfitting_factor"] = given_structure.get("outfitting_factor", 1.0)
    elif material:
        others = [each for each in data.get("materials", []) if each["name"] != material["name"]]
        data["materials"] = [*others, material]
    if "elastic_properties" in given_structure and "elastic_properties" not in structure:
        return [f"The {name}'s elastic_properties are left out, as they were those of its old walls."]
    return []


def _material(data: Data, name: str) -> Data | None:
    return next((material for material in data["materials"] if material["name"] == name), None)
