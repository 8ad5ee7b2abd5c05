"""The twist of a blade under its loads, for the steady rotor and the built-in engine alike.

The blade is a geometrically exact cantilever (Reissner, 1973) in balance with the air and its own inertia. So the
twist has all of its causes: the pitching moment, the offsets of the centres, coupling in the sections, and edgewise
loads on a blade that is bent flapwise. The inertia of the blade's vibration, and the sections' own rotary
inertia, are left out.
"""

import math
from typing import Any

from wtwrap.arrays import FloatArray
from wtwrap.compiled_vectors import (
    OPTIONS,
    ZERO,
    Vector,
    add,
    clamp,
    compiled,
    cross,
    dot,
    get,
    mix,
    plus,
    put,
    scale,
)
from wtwrap.numba_cache import cached_kernel
from wtwrap.structure.blade_torsion import Nodes

Node = Any  # one record of `Nodes`
MOST_TWIST = math.radians(30)  # far past any blade's strength: it keeps a search's wild trials finite


@compiled
def _turned(turn: Vector, vector: Vector) -> Vector:
    across = cross(turn, vector)
    return plus(vector, 2 / (1 + dot(turn, turn)), add(across, cross(turn, across)))


@compiled
def _turn_further(turn: Vector, angles: Vector) -> Vector:
    """Follow a turn by a small one, whose `angles` are about the turned axes."""
    small = scale(0.5, angles)
    return scale(1 / (1 - dot(turn, small)), add(add(turn, small), cross(turn, small)))


@compiled
def _node_loads(node: Node, spin: Vector, gravity: Vector) -> tuple[Vector, Vector]:
    """Return the force on a node, and the moment about it. The air's loads turn with the section."""
    turn = get(node.turn)
    normal = get(node.normal)
    chordwise = get(node.chordwise)
    air_force = mix(node.normal_force, normal, node.chord_force, chordwise)
    air_moment = plus(cross(get(node.aerodynamic_centre), air_force), node.pitching_moment, cross(normal, chordwise))

    offset = _turned(turn, get(node.centre_of_mass))
    centripetal = cross(spin, cross(spin, add(get(node.place), offset)))
    weight = scale(node.mass, plus(gravity, -1.0, centripetal))
    return add(_turned(turn, air_force), weight), add(_turned(turn, air_moment), cross(offset, weight))


@compiled
def _yielding(compliance: FloatArray, row: int, force: Vector, moment: Vector) -> Vector:
    """Return three rows of the compliance times the loads."""
    return (
        dot(get(compliance[row]), force) + dot(get(compliance[row, 3:]), moment),
        dot(get(compliance[row + 1]), force) + dot(get(compliance[row + 1, 3:]), moment),
        dot(get(compliance[row + 2]), force) + dot(get(compliance[row + 2, 3:]), moment),
    )


@compiled
def _strain(nodes: Nodes, spin: Vector, gravity: Vector, share: float) -> None:
    """Sum the loads from the tip inwards, and strain each segment by those at its middle."""
    force, moment = ZERO, ZERO
    for index in range(len(nodes) - 1, 0, -1):
        outer, inner = nodes[index], nodes[index - 1]
        node_force, node_moment = _node_loads(outer, spin, gravity)
        force = add(force, node_force)
        over_half_segment = cross(mix(0.5, get(outer.place), -0.5, get(inner.place)), force)
        at_middle = add(add(moment, node_moment), over_half_segment)
        moment = add(at_middle, over_half_segment)

        back = mix(-0.5, get(outer.turn), -0.5, get(inner.turn))
        own_force = _turned(back, force)
        own_moment = _turned(back, at_middle)
        stretching = _yielding(inner.compliance, 0, own_force, own_moment)
        bending = _yielding(inner.compliance, 3, own_force, own_moment)
        put(inner.stretching, mix(share, stretching, 1 - share, get(inner.stretching)))
        put(inner.bending, mix(share, bending, 1 - share, get(inner.bending)))


@compiled
def _deflect(nodes: Nodes, pitch: float) -> None:
    """Build the shape from the root outwards, and read each section's angles against the rotor's plane."""
    cos_pitch, sin_pitch = math.cos(pitch), math.sin(pitch)
    downwind = (cos_pitch, sin_pitch, 0.0)
    trailing = (-sin_pitch, cos_pitch, 0.0)
    for index in range(1, len(nodes)):
        inner, outer = nodes[index - 1], nodes[index]
        turn = _turn_further(get(inner.turn), get(inner.bending))
        segment = _turned(mix(0.5, turn, 0.5, get(inner.turn)), add(get(inner.segment), get(inner.stretching)))
        put(outer.turn, turn)
        put(outer.place, add(get(inner.place), segment))

        normal = _turned(turn, get(outer.normal))
        chordwise = _turned(turn, get(outer.chordwise))
        setting = math.atan2(-dot(normal, trailing), dot(chordwise, trailing))
        outer.twist = clamp(setting - pitch - outer.rest_twist, -MOST_TWIST, MOST_TWIST)
        outer.lean = math.asin(clamp(dot(cross(normal, chordwise), downwind), -0.9, 0.9))


@compiled
def twist_blade(nodes: Nodes, spin: Vector, gravity: Vector, pitch: float, share: float) -> None:
    """Take one step towards balance, with the loads acting on the last step's shape.

    `spin` is the blade's angular velocity, and `gravity` is less the apex's acceleration, both in the blade's axes.
    The strains go a `share` of the way to those of the present loads.
    """
    _strain(nodes, spin, gravity, share)
    _deflect(nodes, pitch)


@cached_kernel(**OPTIONS)
def twist_steadily(blades: Nodes, spins: FloatArray, pitches: FloatArray, share: float) -> None:
    """Take a step for each of many blades that turn steadily. Their weight averages out over a turn."""
    for index in range(len(blades)):
        twist_blade(blades[index], get(spins[index]), ZERO, pitches[index], share)
