"""Blade-element momentum theory, with Øye's dynamic inflow and Pitt and Peters's skewed wake."""

import math

from wtwrap.arrays import FloatArray
from wtwrap.engines.builtin.kernel.arithmetic import (
    ZERO,
    Vector,
    add,
    cell,
    clamp,
    compiled,
    cross,
    dot,
    get,
    lag,
    mix,
    plus,
    put,
    scale,
)
from wtwrap.engines.builtin.kernel.fluid_loads import round_tower, wind_at
from wtwrap.engines.builtin.kernel.motion import bend, push_top, shortening
from wtwrap.engines.builtin.kernel.stall import airfoil_coefficients
from wtwrap.engines.builtin.kernel.system import FIRST_BLADE, PITCH_STEP, ROTOR, Record, Records, Rotor, Structure, Wind

PROMPT_SHARE = 0.6  # of a change in induction, in Øye's model
SKEW_FACTOR = 15 * math.pi / 32
NO_WAKE, WHOLE_WAKE = 1.0, 2.0  # tip-speed ratios


@compiled
def sample_inflow(structure: Structure, rotor: Rotor, wind: Wind, tower: Records, time: float) -> None:
    """Find each element's place, and the wind relative to it."""
    top, air = structure.top[0], rotor.air[0]
    hub, total = add(get(top.place), get(top.apex)), ZERO
    for number in range(structure.blade_count):
        blade = structure.blades[number]
        bending = get(blade.bending)
        for station in range(rotor.elements.shape[1]):
            element = rotor.elements[number, station]
            inward = shortening(element, bending)
            arm, bending_velocity = bend(element, blade, inward)
            arm = add(arm, mix(element.flap_offset, get(blade.flap), element.edge_offset, get(blade.edge)))
            velocity = add(add(get(top.apex_velocity), bending_velocity), cross(get(top.rotor_spin), arm))
            passing = round_tower(air, tower, add(hub, arm), wind_at(wind, add(hub, arm), time))
            inflow = plus(passing, -1.0, velocity)
            total = add(total, inflow)
            put(element.arm, arm)
            put(element.inward, inward)
            put(element.inflow, inflow)
    put(air.inflow, scale(1 / rotor.elements.size, total))


@compiled
def _steady_induction(table: FloatArray, pitch: float, axial: float, tangential: float) -> tuple[float, float]:
    """Look up the induced velocities. Momentum theory has nothing to say where the flow reverses."""
    if not (axial > 0 and tangential > 0):
        return 0.0, 0.0
    row, high = cell(pitch, table.shape[0])
    column, far = cell(axial / (axial + tangential) * (table.shape[1] - 1), table.shape[1])
    slowing = swirl = 0.0
    for index, weight in ((row, 1 - high), (row + 1, high)):
        slowing += weight * ((1 - far) * table[index, column, 0] + far * table[index, column + 1, 0])
        swirl += weight * ((1 - far) * table[index, column, 1] + far * table[index, column + 1, 1])
    return slowing * axial, swirl * tangential


@compiled
def _wake(memory: FloatArray, steady: float, slow_steps: float, fast_steps: float, known: float) -> float:
    """Pass an induced velocity through Øye's two lags."""
    slow = known * lag(memory[1], (1 - PROMPT_SHARE) * (steady - memory[0]), slow_steps)
    fast = known * lag(memory[2], steady - slow - (memory[0] - memory[1]), fast_steps)
    put(memory, (steady, slow, fast))
    return steady - slow - fast


@compiled
def _half_angle_tangent(angle: float) -> float:
    """Return tan(angle / 2) up to a right angle, by a continued fraction that is good to 1e-5."""
    half = clamp(angle, 0.0, math.pi / 2) / 2
    square = half * half
    return half * (105 - 10 * square) / (105 - square * (45 - square))


@compiled
def _wake_share(tip_speed: float, axial_speed: float) -> float:
    """Return the share of its induction that a rotor keeps. As in AeroDyn, one that hardly turns has none."""
    ratio = abs(tip_speed) / (abs(axial_speed) + 1e-30)
    return 0.5 - 0.5 * math.cos(math.pi * clamp((ratio - NO_WAKE) / (WHOLE_WAKE - NO_WAKE), 0.0, 1.0))


@compiled
def _induce(rotor: Rotor, top: Record, blade: Record, elements: Records, step: float) -> float:
    """Find the flow across and along each chord of a blade. Return the sum of its induction factors."""
    air, inductions = rotor.air[0], 0.0
    along, trailing, bending = get(blade.along), get(blade.trailing), get(blade.bending)
    slow_steps = step * (1 - 1.3 * min(air.induction, 0.5)) * max(air.axial_speed, 0.1) / (1.1 * air.radius)
    if air.wake_lag:
        slow_steps = step / air.wake_lag
    downstream = SKEW_FACTOR * dot(along, get(air.skew_direction)) / top.cos_cone
    for station in range(len(elements)):
        element = elements[station]
        slope = blade.cos_pitch * (dot(get(element.flap_slope), bending) + element.lean)
        slope += blade.sin_pitch * dot(get(element.edge_slope), bending)
        normal = mix(1 - slope * slope / 2, get(blade.normal), -slope, along)
        axial, tangential = dot(get(element.inflow), normal), dot(get(element.inflow), trailing)

        if air.wake and (station == 0 or station == len(elements) - 1):
            axial *= 1 - air.wake_share  # Prandtl's loss is whole at both ends
            inductions += 1.0
        elif air.wake:
            pitch_row = (blade.pitch + element.turn - air.lowest_pitch) / PITCH_STEP
            slowing, swirl = _steady_induction(rotor.induction[station], pitch_row, axial, tangential)
            fast_steps = slow_steps * element.wake_haste
            slowing = _wake(element.axial_wake, slowing, slow_steps, fast_steps, air.wake_known)
            swirl = _wake(element.swirl_wake, swirl, slow_steps, fast_steps, air.wake_known)
            factor = clamp(slowing / (axial + 1e-30), -1.0, 1.0)
            inductions += factor
            skew = downstream * element.reach * _half_angle_tangent((1 + 0.6 * factor) * air.skew)
            axial, tangential = axial - air.wake_share * slowing * (1 + skew), tangential + air.wake_share * swirl

        cosine = blade.cos_pitch * element.cos_twist - blade.sin_pitch * element.sin_twist
        sine = blade.sin_pitch * element.cos_twist + blade.cos_pitch * element.sin_twist
        put(element.normal, mix(cosine, normal, -sine, trailing))
        put(element.forward, mix(-sine, normal, -cosine, trailing))
        element.across, element.lengthwise = axial * cosine - tangential * sine, axial * sine + tangential * cosine
    return inductions


@compiled
def section_loads(air: Record, blade: Record, element: Record) -> Vector:
    """Return an element's normal force, its force towards the leading edge, and its moment, nose up."""
    speed, (lift, suction, pitching) = element.speed, get(element.coefficients)
    flux = 0.5 * air.density * speed * element.area
    drag = element.zero_lift_drag + blade.tip_opening * element.brake_drag
    normal_force = flux * (speed * lift + drag * element.across)
    forward_force = flux * (speed * suction - drag * element.lengthwise)
    return normal_force, forward_force, flux * speed * element.chord * pitching


@compiled
def _sum_blade(air: Record, blade: Record, elements: Records) -> None:
    """Sum a blade's force, its moment about the apex, and its modal forces."""
    force, moment, modal, along = ZERO, ZERO, ZERO, get(blade.along)
    for station in range(len(elements)):
        element = elements[station]
        lift, suction, pitching = section_loads(air, blade, element)
        load = mix(lift, get(element.normal), suction, get(element.forward))
        force = add(force, load)
        moment = plus(add(moment, cross(get(element.arm), load)), pitching, along)
        bends = mix(dot(load, get(blade.flap)), get(element.flap), dot(load, get(blade.edge)), get(element.edge))
        modal = plus(add(modal, bends), -dot(load, along), get(element.inward))
    put(blade.air_force, force)
    put(blade.air_moment, moment)
    put(blade.air_modal, modal)


@compiled
def load_rotor(structure: Structure, rotor: Rotor, step: float, forces: FloatArray) -> None:
    top, air = structure.top[0], rotor.air[0]
    axis = get(top.hub_axis)
    air.axial_speed = dot(get(air.inflow), axis)
    in_plane = plus(get(air.inflow), -air.axial_speed, axis)
    size = math.sqrt(dot(in_plane, in_plane)) + 1e-30
    air.skew = air.skewed_wake * math.atan2(size, abs(air.axial_speed))
    put(air.skew_direction, scale(1 / size, in_plane))
    if air.wake_fades:
        air.wake_share = _wake_share(dot(get(top.rotor_spin), axis) * air.radius * top.cos_cone, air.axial_speed)
    force, moment, inductions = ZERO, ZERO, 0.0
    for number in range(structure.blade_count):
        blade, elements = structure.blades[number], rotor.elements[number]
        inductions += _induce(rotor, top, blade, elements, step)
        airfoil_coefficients(elements, rotor.polars, step)
        _sum_blade(air, blade, elements)
        force, moment = add(force, get(blade.air_force)), add(moment, get(blade.air_moment))
        for mode in range(3):
            forces[FIRST_BLADE + 3 * number + mode] += blade.air_modal[mode]
    air.induction, air.wake_known = inductions / rotor.elements.size, air.dynamic_inflow
    air.thrust, air.torque = dot(force, axis), dot(moment, axis)
    forces[ROTOR] += dot(add(moment, cross(get(top.sling), force)), get(top.shaft))
    push_top(top, force, add(moment, cross(get(top.apex), force)), forces)
