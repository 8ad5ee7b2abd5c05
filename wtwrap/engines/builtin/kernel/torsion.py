"""The twist of the blades under each step's loads, which the next step's angles of attack take.

The inertia of a blade's vibration is left out of those loads. The twist has no inertia of its own to answer it with,
and would feed the edgewise modes until they grew.
"""

import math

from wtwrap.constants import GRAVITY
from wtwrap.engines.builtin.kernel.aerodynamics import section_loads
from wtwrap.engines.builtin.kernel.arithmetic import Vector, compiled, dot, get
from wtwrap.engines.builtin.kernel.system import Record, Rotor, Structure
from wtwrap.structure.loaded_blade import twist_blade

MOST_SHARE = 0.6  # of the way to balance in one step. With more, the iteration may not settle
SETTLING_STEPS = 30  # before the start, in which the blades twist and nothing else moves


@compiled
def _on_blade(blade: Record, vector: Vector) -> Vector:
    return dot(vector, get(blade.flap)), dot(vector, get(blade.edge)), dot(vector, get(blade.along))


@compiled
def twist_rotor(structure: Structure, rotor: Rotor, settling: bool) -> None:
    """Twist each blade towards balance. While it is `settling`, the air has no memory."""
    top, air = structure.top[0], rotor.air[0]
    share = MOST_SHARE if settling else air.twisting_share
    for number in range(structure.blade_count):
        blade, elements, nodes = structure.blades[number], rotor.elements[number], rotor.beams[number]
        for station in range(len(nodes)):
            element, node = elements[station], nodes[station]
            node.normal_force, forward_force, node.pitching_moment = section_loads(air, blade, element)
            node.chord_force = -forward_force
        spin, gravity = _on_blade(blade, get(top.rotor_spin)), _on_blade(blade, (0.0, 0.0, -GRAVITY))
        twist_blade(nodes, spin, gravity, blade.pitch, share)
        for station in range(len(nodes)):
            element = elements[station]
            element.turn = element.pitch_error + nodes[station].twist
            twist = nodes[station].rest_twist + element.turn
            element.cos_twist, element.sin_twist = math.cos(twist), math.sin(twist)
            if settling:
                element.unsteady = 0.0
    if settling:
        air.wake_known = 0.0
