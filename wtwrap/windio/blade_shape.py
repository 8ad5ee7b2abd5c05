"""The blade's reference axis and outer shape. Its x is downwind and its y towards the trailing edge, as in wtwrap."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator

from wtwrap.arrays import FloatArray
from wtwrap.model.airfoil import Airfoil
from wtwrap.model.base import column
from wtwrap.model.blade import Blade
from wtwrap.model.rotor import Rotor
from wtwrap.windio.node import Curve, Data, Node, gridded
from wtwrap.windio.polars import QUARTER_CHORD, read_airfoils, station_thicknesses, written_places

STATIONS = 36  # a file may have 2 or 200, and each one slows every case
TIP_CROWDING = 0.75  # the share of a sine in their spacing, which resolves the loss at the tip
AT_ROOT = 1e-3  # m
TWIST_IN_RADIANS = 0.6  # a blade that is twisted, but by less than this many degrees


class Axis(NamedTuple):
    """The reference axis at the aerodynamic stations."""

    grid: FloatArray  # windIO's coordinate
    points: FloatArray  # a row of x, y and z for each, in m
    twist: FloatArray  # deg

    @property
    def arc_lengths(self) -> FloatArray:
        steps = np.linalg.norm(np.diff(self.points, axis=0), axis=1)
        return np.concatenate([[0.0], np.cumsum(steps)])

    @property
    def span(self) -> FloatArray:
        return self.points[:, 2]


class Shape(NamedTuple):
    axis: Axis
    chord: FloatArray
    blade: Data  # its keys of `rotor.blade`
    airfoils: dict[str, Airfoil]


def read_shape(root: Node, own_airfoils: Sequence[str]) -> Shape:
    """A file that wtwrap wrote keeps its stations. Another is sampled by PCHIP, as windIO's manual has it."""
    blade = root["components.blade"]
    shape = blade["outer_shape"]
    grid = shape["chord"].curve().grid
    if not own_airfoils or len(grid) < 3:
        even = np.linspace(0, 1, STATIONS)
        grid = ((1 - TIP_CROWDING) * even + TIP_CROWDING * np.sin(np.pi / 2 * even)).round(4)
        shape.derive(f"sampled at {STATIONS} stations, which are closer together at the tip")
    axis = _axis(blade, grid)
    chord = _sampled(shape["chord"], grid)
    airfoils = read_airfoils(root, grid, Curve(grid, _sampled(shape["rthick"], grid)), own_airfoils)

    behind_axis = airfoils.centres * chord - _sampled(shape["section_offset_y"], grid)
    towards_suction = _sampled(shape["section_offset_x"], grid) if shape["section_offset_x"] else np.zeros_like(grid)
    cosine, sine = np.cos(np.radians(axis.twist)), np.sin(np.radians(axis.twist))
    out_of_plane = axis.points[:, 0] + behind_axis * sine + towards_suction * cosine
    in_plane = axis.points[:, 1] + behind_axis * cosine - towards_suction * sine
    columns = (axis.span, chord, axis.twist, out_of_plane, in_plane, airfoils.names)
    keys = {
        "length": axis.span[-1],
        "prebent": bool(axis.points[:, 0].any()),
        "aerodynamics": [list(row) for row in zip(*columns, strict=True)],
    }
    return Shape(axis, chord, keys, airfoils.airfoils)


def _axis(blade: Node, grid: FloatArray) -> Axis:
    reference = blade["reference_axis"]
    points = np.column_stack([_sampled(reference[name], grid) for name in "xyz"])
    if np.abs(points[0]).max() > AT_ROOT:
        raise reference.error("must start at the blade's root, where x, y and z are 0. Shift it.")
    if (np.diff(points[:, 2]) <= 0).any():
        raise reference["z.values"].error("must rise from the root to the tip.")
    points[0] = 0
    twist = _sampled(blade["outer_shape.twist"], grid)
    if np.ptp(twist) > 0 and np.abs(twist).max() < TWIST_IN_RADIANS:
        blade["outer_shape.twist"].caution("it is under one degree everywhere. Check that it is not in radians.")
    return Axis(grid, points, twist)


def _sampled(node: Node, grid: FloatArray) -> FloatArray:
    curve = node.curve()
    if (np.diff(curve.grid) == 0).any():
        raise node["grid"].error("has one place twice. A blade's shape takes no steps, so move one.")
    return PchipInterpolator(*curve)(grid)


def written_axis(blade: Blade) -> Axis:
    """Take the beam's axis. A blade without one is straight, or follows its aerodynamic centres if it is prebent."""
    span = column(blade.aerodynamics, "span")
    span[-1] = blade.length
    if beam := blade.beam:
        x, y = (np.interp(span, beam.points[:, 2], offsets) for offsets in beam.points[:, :2].T)
    else:
        x, y = column(blade.aerodynamics, "out_of_plane_offset") * blade.prebent, np.zeros_like(span)
    x[0] = y[0] = 0
    axis = Axis(span, np.column_stack([x, y, span]), column(blade.aerodynamics, "twist"))
    return axis._replace(grid=axis.arc_lengths / axis.arc_lengths[-1])


def written_shape(rotor: Rotor, axis: Axis) -> Data:
    stations = rotor.blade.aerodynamics
    chord = column(stations, "chord")
    downwind = column(stations, "out_of_plane_offset") - axis.points[:, 0]
    trailing = column(stations, "in_plane_offset") - axis.points[:, 1]
    cosine, sine = np.cos(np.radians(axis.twist)), np.sin(np.radians(axis.twist))
    behind_axis = downwind * sine + trailing * cosine
    towards_suction = downwind * cosine - trailing * sine
    columns = {
        "chord": chord,
        "twist": axis.twist,
        "rthick": station_thicknesses(rotor),
        "section_offset_y": QUARTER_CHORD * chord - behind_axis,
        "section_offset_x": towards_suction,
    }
    curves = {name: gridded(axis.grid, values) for name, values in columns.items()}
    return {
        "reference_axis": {name: gridded(axis.grid, values) for name, values in zip("xyz", axis.points.T, strict=True)},
        "outer_shape": curves | {"airfoils": written_places(rotor, axis.grid)},
    }
