"""The wind at a point, and the loads of air and water on the support."""

import math

from wtwrap.engines.builtin.kernel.arithmetic import (
    ZERO,
    Vector,
    cell,
    compiled,
    cross,
    dot,
    get,
    mix,
    periodic_cell,
    plus,
    put,
    scale,
)
from wtwrap.engines.builtin.kernel.motion import push_top, sideways
from wtwrap.engines.builtin.kernel.system import Flow, Record, Records, State, Wind

# As in AeroDyn
DEEPEST_SHADOW = 0.5  # of the wind
SHADOW_REACH = 41.0  # radii from the tower's axis, which is 20 diameters from its surface


@compiled
def wind_at(wind: Wind, place: Vector, time: float) -> Vector:
    """Interpolate linearly. Outside the grid the wind is that at its edge."""
    grid = wind.grid
    earlier, later, late = periodic_cell((time + wind.lead - place[0] / wind.speed) * wind.rate, grid.shape[0])
    row, high = cell((place[2] - wind.bottom) * wind.rows_per_metre, grid.shape[1])
    column, far = cell((place[1] - wind.left) * wind.columns_per_metre, grid.shape[2])
    total = ZERO
    for moment, share in ((earlier, 1 - late), (later, late)):
        for z, weight in ((row, share * (1 - high)), (row + 1, share * high)):
            total = plus(total, weight * (1 - far), get(grid[moment, z, column]))
            total = plus(total, weight * far, get(grid[moment, z, column + 1]))
    return total


@compiled
def round_tower(air: Record, strips: Records, place: Vector, wind: Vector) -> Vector:
    """Add the potential flow round the bent tower, and its shadow, and note how near to it a blade comes."""
    bottom, top = strips[0].height, strips[len(strips) - 1].height
    if place[2] > top or place[2] < bottom:
        return wind
    index, upper = cell((place[2] - bottom) / (top - bottom) * (len(strips) - 1), len(strips))
    below, above = strips[index], strips[index + 1]
    x, y, _ = plus(place, -1.0, mix(1 - upper, get(below.shift), upper, get(above.shift)))
    radius = below.radius + upper * (above.radius - below.radius)
    nearness = radius * radius / (x * x + y * y)
    air.nearness = max(air.nearness, nearness)
    strength = air.tower_influence * min(nearness, 1.0) / (x * x + y * y)
    even, odd = strength * (x * x - y * y), strength * 2 * x * y
    passing = wind[0] - wind[0] * even - wind[1] * odd, wind[1] + wind[1] * even - wind[0] * odd, wind[2]
    if not air.tower_shadow:
        return passing
    on_tower = mix(1 - upper, get(below.flow), upper, get(above.flow))
    drag_coefficient = below.drag_coefficient + upper * (above.drag_coefficient - below.drag_coefficient)
    return plus(passing, -shadow(on_tower, x / radius, y / radius, drag_coefficient), on_tower)


@compiled
def shadow(on_tower: Vector, x: float, y: float, drag_coefficient: float) -> float:
    """Return the share of the wind on the tower that is lost at a point so many radii from its axis (Powles)."""
    speed = math.sqrt(dot(on_tower, on_tower)) + 1e-30
    behind, beside = (x * on_tower[0] + y * on_tower[1]) / speed, (y * on_tower[0] - x * on_tower[1]) / speed
    distance = math.sqrt(x * x + y * y)
    half_width = math.sqrt(distance)
    if not (behind > 0 and abs(beside) < half_width and distance <= SHADOW_REACH):
        return 0.0
    return min(drag_coefficient / half_width * math.cos(math.pi / 2 * beside / half_width) ** 2, DEEPEST_SHADOW)


@compiled
def drag_nacelle(top: Record, wind: Wind, state: State, time: float) -> None:
    """Load the nacelle's centre as AeroDyn does: with the level wind at the tower top, on the area that faces it."""
    u, v, _ = plus(wind_at(wind, get(top.place), time), -1.0, sideways(top.shifts, state.velocity))
    level = (u, v, 0.0)
    ahead, across = abs(dot(level, get(top.fore))), abs(dot(level, get(top.left)))
    force = scale(top.front_drag * ahead + top.side_drag * across, level)
    put(top.drag_force, force)
    push_top(top, force, cross(get(top.centre), force), state.force)


@compiled
def morison(flow: Flow, state: State, time: float) -> None:
    """Load each strip with drag on its relative velocity, and with the inertia of the passing fluid."""
    earlier, later, late = periodic_cell((time + flow.lead) * flow.rate, len(flow.history))
    for index in range(len(flow.strips)):
        strip = flow.strips[index]
        before, after = flow.history[earlier, index], flow.history[later, index]
        u, v, wet = mix(1 - late, get(before[0]), late, get(after[0]))
        along_x, along_y, _ = mix(
            (1 - late) * wet * strip.inertia, get(before[1]), late * wet * strip.inertia, get(after[1])
        )
        relative = plus((u, v, 0.0), -1.0, sideways(strip.shapes, state.velocity))
        drag = wet * strip.drag * dot(relative, relative) ** 0.5
        force = plus((along_x, along_y, strip.buoyancy), drag, relative)
        put(strip.flow, relative)
        put(strip.force, force)
        put(strip.shift, sideways(strip.shapes, state.position))
        for mode in range(2):
            state.force[mode] += strip.shapes[mode] * force[0]
            state.force[mode + 2] += strip.shapes[mode + 2] * force[1]
