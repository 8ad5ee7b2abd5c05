"""The twist of the blades under each step's loads, which the next step's angles of attack take."""

import math

from wtwrap.constants import GRAVITY
from wtwrap.engines.builtin.kernel.aerodynamics import section_loads
from wtwrap.engines.builtin.kernel.arithmetic import ZERO, Vector, add, compiled, cross, dot, get, plus, put, scale
from wtwrap.engines.builtin.kernel.system import (
    BLADE_MASSES,
    FIRST_BLADE,
    HUB,
    ROTOR,
    Record,
    Rotor,
    State,
    Structure,
)
from wtwrap.structure.loaded_blade import twist_blade

MOST_SHARE = 0.6  # of the way to balance in one step. With more, the iteration may not settle
SETTLING_STEPS = 30  # before the start, in which the blades twist and nothing else moves


@compiled
def _on_blade(blade: Record, vector: Vector) -> Vector:
    return dot(vector, get(blade.flap)), dot(vector, get(blade.edge)), dot(vector, get(blade.along))


@compiled
def _apparent_gravity(structure: Structure, state: State) -> Vector:
    """Return gravity, less the acceleration of the apex."""
    hub = structure.bodies[structure.blade_count * BLADE_MASSES + HUB]
    gravity = plus((0.0, 0.0, -GRAVITY), -1.0, get(hub.acceleration))
    for coordinate in range(ROTOR + 1):
        gravity = plus(gravity, -state.acceleration[coordinate], get(hub.partials[coordinate]))
    return gravity


@compiled
def twist_rotor(structure: Structure, rotor: Rotor, state: State, settling: bool) -> None:
    """Twist each blade towards balance. While it is `settling` the blade is held, and the air has no memory."""
    top, air = structure.top[0], rotor.air[0]
    gravity = (0.0, 0.0, -GRAVITY) if settling else _apparent_gravity(structure, state)
    share = MOST_SHARE if settling else air.twisting_share
    for number in range(structure.blade_count):
        blade, elements, nodes = structure.blades[number], rotor.elements[number], rotor.beams[number]
        modal = ZERO if settling else get(state.acceleration[FIRST_BLADE + 3 * number :])
        speeding = ZERO if settling else scale(state.acceleration[ROTOR], _on_blade(blade, get(top.shaft)))
        for station in range(len(nodes)):
            element, node = elements[station], nodes[station]
            node.normal_force, forward_force, node.pitching_moment = section_loads(air, blade, element)
            node.chord_force = -forward_force
            bending = (dot(get(element.flap), modal), dot(get(element.edge), modal), 0.0)
            put(node.vibration, add(bending, cross(speeding, get(node.place))))
        twist_blade(nodes, _on_blade(blade, get(top.rotor_spin)), _on_blade(blade, gravity), blade.pitch, share)
        for station in range(len(nodes)):
            element = elements[station]
            element.turn = element.pitch_error + nodes[station].twist
            twist = nodes[station].rest_twist + element.turn
            element.cos_twist, element.sin_twist = math.cos(twist), math.sin(twist)
            if settling:
                element.unsteady = 0.0
    if settling:
        air.wake_known = 0.0
