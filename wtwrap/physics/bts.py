"""TurbSim's binary full-field format, `.bts`, as InflowWind reads it."""

import struct
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from wtwrap.errors import InputError
from wtwrap.files import write_atomic
from wtwrap.physics.wind import WindField

# Identifier; counts of z, y, tower points and steps; dz, dy, dt, hub speed, hub height, lowest z;
# slope and offset of each component; length of the description.
HEADER = struct.Struct("<h4i12fi")
NOT_PERIODIC, PERIODIC = 7, 8


def write_bts(field: WindField, path: Path) -> None:
    box, steps = field.box, len(field.grid)
    velocity = np.concatenate([field.grid.reshape(steps, -1, 3), field.tower], axis=1)
    packed = np.empty(velocity.shape, dtype="<i2")
    scaling = []
    for component in range(3):
        values = velocity[:, :, component]
        low, high = values.min(), values.max()
        slope = np.float32(65000 / max(float(high - low), 0.1))
        offset = -slope * (low + high) / 2
        packed[:, :, component] = np.rint(values * slope + offset)
        scaling += [slope, offset]
    description = f"wtwrap IEC Kaimal field, seed {box.seed}.".encode()
    counts = (box.points, box.points, box.tower_z.size, steps)
    spacing = (box.height / (box.points - 1), box.width / (box.points - 1), box.time_step)
    reference = (box.wind_speed, box.hub_height, box.z[0])
    header = HEADER.pack(PERIODIC, *counts, *spacing, *reference, *scaling, len(description))
    write_atomic(path, header + description + packed.tobytes())


@dataclass(frozen=True)
class BtsExtent:
    """Where and for how long a file has wind, in m and s."""

    wind_speed: float
    half_width: float
    bottom: float
    top: float
    has_tower_points: bool
    usable_time: float


def read_bts_extent(path: Path) -> BtsExtent:
    with path.open("rb") as stream:
        header = stream.read(HEADER.size).ljust(HEADER.size, b"\0")
    identifier, nz, ny, tower, steps, dz, dy, dt, wind_speed, _, bottom, *_, described = HEADER.unpack(header)
    if identifier not in (NOT_PERIODIC, PERIODIC) or not wind_speed > 0:
        raise InputError(f"{path} is not a TurbSim .bts file.")
    if path.stat().st_size < HEADER.size + described + 6 * steps * (ny * nz + tower):
        raise InputError(f"{path} is truncated. Generate or copy it again.")
    half_width = dy * (ny - 1) / 2
    # InflowWind starts a field that is not periodic half a width upwind of the tower.
    usable_time = np.inf if identifier == PERIODIC else (steps - 1) * dt - half_width / wind_speed
    return BtsExtent(wind_speed, half_width, bottom, bottom + dz * (nz - 1), tower > 0, usable_time)
