"""The database of airfoils, and which of them each station of the blade has."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from wtwrap.airfoils.along_blade import airfoil_shares
from wtwrap.airfoils.blend import blend, thickness_shares
from wtwrap.airfoils.extend import extend, extension_notes
from wtwrap.airfoils.polar import Polar
from wtwrap.arrays import FloatArray
from wtwrap.errors import InputError, suggest
from wtwrap.model.airfoil import LEAST_REYNOLDS, Airfoil, ReynoldsPolar, thickness_named
from wtwrap.model.rotor import Rotor
from wtwrap.windio.node import Curve, Data, Node, gridded, tidy

QUARTER_CHORD = 0.25
DEFAULT = "default"  # the configuration that windIO's converter writes
COEFFICIENTS = {"cl": "lift", "cd": "drag", "cm": "moment"}
STALL_KEYS = {
    "aoa0": "zero_lift_angle",
    "aoa1": "upper_stall_angle",
    "aoa2": "lower_stall_angle",
    "c_nalpha": "normal_force_slope",
    "cn1": "upper_critical_force",
    "cn2": "lower_critical_force",
    "cd0": "zero_lift_drag",
    "cm0": "zero_lift_moment",
}
LONGEST_NAME = 40
IN_RADIANS = 3.2  # a polar that ends within this many "degrees" is in radians
SAME_ANGLE = 5e-4  # deg. AeroDyn takes closer ones for one angle given twice, and stops
SAME_PLACE = 1e-9
SAME_THICKNESS = 1e-4
BEYOND_THICKNESS = 0.01  # how far a section may lie outside its airfoils' thicknesses with no caution
STAND_IN_THICKNESSES = (1.0, 0.2)  # of the root's airfoil and the tip's, where wtwrap knows none


class Placed(NamedTuple):
    """An airfoil at its place along the blade."""

    name: str
    position: float
    thickness: float
    centre: float  # aerodynamic, as a share of the chord from the leading edge


class Mix(NamedTuple):
    inner: Placed
    outer: Placed
    share: float  # of the outer one


class StationAirfoils(NamedTuple):
    airfoils: dict[str, Airfoil]
    names: list[str]  # what each station's `airfoil` column has
    centres: FloatArray


def read_airfoils(root: Node, stations: FloatArray, thickness: Curve, own: Sequence[str]) -> StationAirfoils:
    """The thickness decides between airfoils, as windIO's schema says. `own` are those of a file that wtwrap wrote."""
    listed = root["components.blade.outer_shape.airfoils"]
    database = {entry["name"].text(): entry for entry in root["airfoils"].items}
    if len(database) < len(root["airfoils"].items):
        raise root["airfoils"].error("two airfoils have one name. Rename or remove one.")
    airfoils = {name: _airfoil(database[name], {}) for name in own if name in database}
    placed = sorted(_placed(listed, database, thickness, airfoils), key=lambda each: each.position)
    sections = list(zip(stations, thickness.after(stations), strict=True))
    mixes = [_mix(placed, *section) for section in sections]
    thinnest, thickest = min(each.thickness for each in placed), max(each.thickness for each in placed)
    if any(not thinnest - BEYOND_THICKNESS <= section <= thickest + BEYOND_THICKNESS for _, section in sections):
        listed.caution(f"they are {thinnest:g} to {thickest:g} thick, and `rthick` goes beyond. The nearest is taken.")
    if any(0 < mix.share < 1 for mix in mixes):
        listed.derive("a station between two airfoils blends their polars, linearly in thickness")
        airfoils = _with_distinct_thicknesses(airfoils, placed)
    names = [_station_airfoil(airfoils, mix, number) for number, mix in enumerate(mixes, start=1)]
    centres = [mix.inner.centre + mix.share * (mix.outer.centre - mix.inner.centre) for mix in mixes]
    return StationAirfoils(airfoils, names, np.array(centres))


def _placed(listed: Node, database: dict[str, Node], thickness: Curve, airfoils: dict[str, Airfoil]) -> list[Placed]:
    """Add each airfoil that the blade lists to `airfoils`, once for each blend of its configurations."""
    if not listed:
        raise listed.error("the blade needs its airfoils. List them.")
    names: dict[str, str] = {repr((name, {})): name for name in airfoils}
    placed = []
    for item in listed.items:
        name = item["name"].text()
        if name not in database:
            raise item["name"].error(f"`airfoils` has none named '{name}'. {suggest(name, database)}")
        entry = database[name]
        weights = _weights(item, entry)
        if (variant := repr((name, weights))) not in names:
            names[variant] = _free_name(name, airfoils)
            airfoils[names[variant]] = _airfoil(entry, weights)
        own_thickness = airfoils[names[variant]].thickness
        if item["spanwise_position"] or own_thickness is None:
            position = item["spanwise_position"].number()
        else:
            position = _position_of(own_thickness, thickness)
        at_position = float(thickness.after(np.array(position)))
        centre = entry["aerodynamic_center"].number(QUARTER_CHORD)
        placed.append(Placed(names[variant], position, own_thickness or at_position, centre))
    return placed


def _position_of(section: float, thickness: Curve) -> float:
    """Return where the blade first gets as thin as this."""
    thinnest_so_far = np.minimum.accumulate(thickness.values)
    return float(Curve(-thinnest_so_far, thickness.grid).before(np.array(-section)))


def _free_name(name: str, taken: dict[str, Airfoil]) -> str:
    """Return a name that can be a file's."""
    stem = free = re.sub(r"[^A-Za-z0-9_.+-]", "_", name)[:LONGEST_NAME]
    count = 1
    while free.casefold() in map(str.casefold, taken):
        count += 1
        free = f"{stem[: LONGEST_NAME - 4]}.{count}"
    return free


def _weights(item: Node, entry: Node) -> dict[str, float]:
    """Return the share of each configuration, or nothing for the first one alone."""
    known = [str(polar["configuration"].data) for polar in entry["polars"].items]
    tags = [tag.text() for tag in item["configuration"].items] or known[:1]
    weights = item["weight"].numbers(1) if item["weight"] else np.ones(1)
    if len(weights) != len(tags) or abs(weights.sum() - 1) > 1e-3 or len(set(tags)) < len(tags):
        raise item["weight"].error("give one for each configuration, once each, so that they add up to 1.")
    for tag in tags:
        if tag not in known:
            raise item["configuration"].error(f"the airfoil has no polars named '{tag}'. {suggest(tag, known)}")
    shares = {tag: float(weight) for tag, weight in zip(tags, weights, strict=True) if weight > 0}
    return {} if list(shares) == known[:1] else shares


def _airfoil(entry: Node, weights: dict[str, float]) -> Airfoil:
    polars = entry["polars"].items
    if not polars:
        raise entry["polars"].error("wtwrap cannot find a polar from an airfoil's shape. Add its polars.")
    by_tag = {str(polar["configuration"].data): polar for polar in reversed(polars)}
    chosen = [(by_tag[tag], weight) for tag, weight in weights.items()] or [(polars[0], 1.0)]
    parts = [_configuration(polar) for polar, _ in chosen]
    airfoil, total = parts[0], chosen[0][1]
    for part, (_, weight) in zip(parts[1:], chosen[1:], strict=True):
        total += weight
        airfoil = blend(airfoil, part, weight / total)
    notes = list(dict.fromkeys(note for part in parts for note in part.notes))
    keys = dict(airfoil) | {"thickness": entry["rthick"].number(0.0), "notes": notes}
    return entry.validated(Airfoil, {name: value for name, value in keys.items() if value}, "airfoil")


def _configuration(polar: Node) -> Airfoil:
    if polar["configuration"]:
        polar["configuration"].take()
    tables = polar["re_sets"]
    if not tables:
        raise tables.error("give the polar, at one Reynolds number or more.")
    notes: list[str] = []
    first, *others = (_table(table, notes) for table in tables.items)
    return tables.validated(Airfoil, first | {"other_polars": others, "notes": notes}, "airfoil")


def _table(table: Node, notes: list[str]) -> Data:
    """Each coefficient may have angles of its own. Where all three end, the polar is extended."""
    curves = [table[name].table("grid", "values") for name in COEFFICIENTS]
    lowest, highest = max(curve.grid[0] for curve in curves), min(curve.grid[-1] for curve in curves)
    if max(-lowest, highest) < IN_RADIANS or lowest >= highest:
        raise table["cl.grid"].error(f"runs from {lowest:.3g} to {highest:.3g}. Give the angles in degrees.")
    angles = np.unique(np.concatenate([curve.grid for curve in curves]).round(9))
    angles = angles[(angles >= round(lowest, 9)) & (angles <= round(highest, 9))]
    angles = angles[np.append(np.diff(angles) >= SAME_ANGLE, True) | (angles == angles[0])]
    if len(angles) == 2:  # of a cylinder
        angles = np.linspace(angles[0], angles[1], 3)
    polar = Polar(angles, *(curve.after(angles) for curve in curves))
    try:
        notes += extension_notes(polar)
        polar = extend(polar)
    except InputError as error:
        raise table.error(str(error)) from None
    data = {"polar": tidy(np.column_stack([polar.angle, polar.lift, polar.drag, polar.moment]))}
    if (reynolds_number := table["re"].number()) >= LEAST_REYNOLDS:
        data["reynolds_number"] = reynolds_number
    if all(table[key] for key in STALL_KEYS if key != "cm0"):
        data["stall"] = {name: table[key].number(0.0) for key, name in STALL_KEYS.items()}
    return data


def _mix(placed: list[Placed], position: float, thickness: float) -> Mix:
    """Of the neighbouring airfoils between which this thickness lies, take the nearest along the blade."""
    for each in placed:
        if abs(each.position - position) < SAME_PLACE and abs(each.thickness - thickness) < SAME_THICKNESS:
            return Mix(each, each, 0.0)

    def misfit(pair: tuple[Placed, Placed]) -> tuple[float, float]:
        thinner, thicker = sorted(each.thickness for each in pair)
        beyond = max(thinner - thickness, thickness - thicker, SAME_THICKNESS)
        return beyond, max(pair[0].position - position, position - pair[1].position, 0.0)

    inner, outer = min(pairwise(placed), key=misfit, default=(placed[0], placed[0]))
    if inner.name == outer.name:
        return Mix(inner, inner, 0.0)
    if abs(inner.thickness - outer.thickness) < SAME_THICKNESS:
        share = (position - inner.position) / max(outer.position - inner.position, SAME_PLACE)
    else:
        share = (round(thickness, 4) - inner.thickness) / (outer.thickness - inner.thickness)
    return Mix(inner, outer, round(float(np.clip(share, 0, 1)), 9))


def _with_distinct_thicknesses(airfoils: dict[str, Airfoil], placed: list[Placed]) -> dict[str, Airfoil]:
    """Of airfoils that are equally thick, only the outermost takes part in wtwrap's blend by thickness."""
    thickness_of = {each.name: each.thickness for each in placed}
    outermost = {thickness: name for name, thickness in thickness_of.items()}
    chosen = {name: thickness for thickness, name in outermost.items()}
    return {
        name: airfoil if airfoil.thickness == chosen.get(name) else airfoil.replace(thickness=chosen.get(name))
        for name, airfoil in airfoils.items()
    }


def _station_airfoil(airfoils: dict[str, Airfoil], mix: Mix, number: int) -> str:
    """Name an airfoil, or a thickness where that gives the same blend, or else add the blend to `airfoils`."""
    inner, outer, share = mix
    if share in (0, 1):
        return outer.name if share else inner.name
    thickness = round(inner.thickness + share * (outer.thickness - inner.thickness), 4)
    if thickness_shares(airfoils, thickness).keys() == {inner.name, outer.name}:
        return f"{100 * thickness:g}%"
    name = _free_name(f"blend-{number}", airfoils)
    airfoils[name] = blend(airfoils[inner.name], airfoils[outer.name], share).replace(thickness=None)
    return name


def knows_thicknesses(rotor: Rotor) -> bool:
    stations = rotor.blade.aerodynamics
    return all(rotor.airfoils[name].thickness for station in stations for name in airfoil_shares(rotor, station))


def station_thicknesses(rotor: Rotor) -> FloatArray:
    """windIO needs them. Where wtwrap lacks any, stand-ins that fall towards the tip pick the right polars."""
    entries = [station.airfoil for station in rotor.blade.aerodynamics]
    if knows_thicknesses(rotor) or any(map(thickness_named, entries)):
        known = [thickness_named(entry) or rotor.airfoils[entry].thickness for entry in entries]
        indices = [index for index, thickness in enumerate(known) if thickness]
        return np.interp(range(len(entries)), indices, [known[index] or 0.0 for index in indices])
    names = list(dict.fromkeys(entries))
    stand_ins = dict(zip(names, np.linspace(*STAND_IN_THICKNESSES, len(names)).round(4), strict=True))
    return np.array([stand_ins[entry] for entry in entries])


def written_places(rotor: Rotor, grid: FloatArray) -> list[Data]:
    """List each named airfoil at its stations, and each that is only blended where the blade has its thickness."""
    stations = rotor.blade.aerodynamics
    thickness = Curve(grid, station_thicknesses(rotor))
    places = [(at, each.airfoil) for at, each in zip(grid, stations, strict=True) if each.airfoil in rotor.airfoils]
    blended = {name for station in stations for name in airfoil_shares(rotor, station)}
    for name in sorted(blended - {name for _, name in places}):
        places.append((_position_of(rotor.airfoils[name].thickness or 1.0, thickness), name))
    places.sort(key=lambda place: (place[0], -(rotor.airfoils[place[1]].thickness or 0.0)))
    return [{"name": name, "spanwise_position": at, "configuration": [DEFAULT], "weight": [1.0]} for at, name in places]


def written_airfoils(rotor: Rotor) -> list[Data]:
    return [
        {
            "name": name,
            **({"rthick": airfoil.thickness} if airfoil.thickness else {}),
            "aerodynamic_center": QUARTER_CHORD,
            "polars": [{"configuration": DEFAULT, "re_sets": _written_tables(airfoil)}],
        }
        for name, airfoil in rotor.airfoils.items()
    ]


def _written_tables(airfoil: Airfoil) -> list[Data]:
    """A Reynolds number of 0 stands for one that is not known."""
    tables = []
    given: list[Airfoil | ReynoldsPolar] = [airfoil, *airfoil.other_polars]
    for table in given:
        polar = Polar.of(table.polar)
        curves = {key: gridded(polar.angle, getattr(polar, name)) for key, name in COEFFICIENTS.items()}
        stall = {key: getattr(table.stall, name) for key, name in STALL_KEYS.items()} if table.stall else {}
        tables.append({"re": table.reynolds_number or 0.0, **curves, **stall})
    return tables
