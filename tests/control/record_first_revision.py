"""Record what the controller's first revision demands of a simple rotor, through every event.

    git show 9ac6581:wtwrap/control/controller.c > first.c && cc -std=c99 -O2 -shared -fPIC -o first.so first.c -lm
    python tests/control/record_first_revision.py ./first.so

That made first_revision.npz. Run it again only to add a case, and only with that library.
"""

import ctypes
import sys
import tempfile
from pathlib import Path

import numpy as np

RECORDING = Path(__file__).with_name("first_revision.npz")
STEP, STEPS = 0.125, 480
MEASURED = (2, 4, 20, 24, 27)  # records: time, pitch, generator speed, yaw error, wind speed
DEMANDED = (35, 36, 41, 42, 43, 44, 45, 46, 47, 48, 55, 56, 65, 120, 121, 122)
SETTINGS = {
    "format": 1,
    "filter_frequency": 1.7,
    "minimum_speed": 70,
    "rated_speed": 122.9,
    "rated_torque": 43_094,
    "maximum_torque_rate": 15_000,
    "optimal_gain": 2.33,
    "constant_power": 1,
    "torque_proportional_gain": 1370,
    "torque_integral_gain": 207,
    "fine_pitch": 0.01,
    "maximum_pitch_rate": 0.14,
    "pitch_proportional_gain": 0.0188,
    "pitch_integral_gain": 0.008,
    "gain_halving_pitch": 0.11,
    "initial_torque": 30_000,
    "start_pitch_rate": 0.07,
    "stop_pitch_rate": 0.052,
    "tip_speed_factor": 0.65,
    "has_brake": 1,
    "short_circuit_torque": 2,
    "short_circuit_time": 0.5,
    "yaw_rate": 0.02,
    "trip_speed": 153.6,
}
IDLING = {"starts_idling": 1, "initial_torque": 0}
TIPS = {"tip_opening_time": 2}
CASES = {  # the wind at the start and at the end, and the settings that differ
    "rising wind": (4, 20, {}),
    "falling wind": (20, 2, {}),
    "constant torque": (9, 22, {"constant_power": 0}),
    "overspeed": (12, 30, {"trip_speed": 128}),
    "start-up in a light wind": (8, 8, IDLING | {"at_start_up": 1}),
    "start-up in a strong wind": (22, 22, IDLING | {"at_start_up": 1}),
    "stop and start": (16, 16, {"at_normal_stop": 3, "at_start_up": 15}),
    "grid loss in a start-up": (16, 16, IDLING | {"at_start_up": 1, "at_grid_loss": 25}),
    "runaway while idling": (14, 14, IDLING | {"at_pitch_runaway": 2}),
    "yaw control": (10, 10, {"yaw_control": 1, "vane_offset": 0.05}),
    "large yaw error": (10, 10, {"yaw_control": 1, "vane_offset": 1.5}),
    "no brake": (16, 16, {"at_emergency_stop": 5, "has_brake": 0}),
    **{
        name: (16, 22, {f"at_{name}": 5})
        for name in (
            *("normal_stop", "emergency_stop", "idling", "parked", "grid_loss", "grid_loss_brake", "blade_stuck"),
            *("pitch_runaway", "feather_failure", "yaw_runaway", "short_circuit"),
        )
    },
    **{
        name: (12, 8, TIPS | {f"at_{name}": 5}) for name in ("tip_brake_fault", "tip_brake_stop", "tip_brake_grid_loss")
    },
}


class Exchange:
    """Calls a library with the measurements of one step after another."""

    def __init__(self, library, settings, folder):
        (folder / "settings").write_text(settings)
        self.name = bytes(folder / "settings")
        self.call = ctypes.CDLL(str(library)).DISCON
        self.swap = np.zeros(200, dtype=np.float32)
        self.swap[[2, 48, 49]] = STEP, 200, len(self.name) + 1
        self.messages = []

    def step(self, measured):
        failure, message = ctypes.c_int(), ctypes.create_string_buffer(200)
        self.swap[np.subtract(MEASURED, 1)] = measured
        self.call(ctypes.c_void_p(self.swap.ctypes.data), ctypes.byref(failure), self.name, b"", message)
        self.swap[0] = 1
        if failure.value:
            self.messages.append(f"{failure.value} {message.value.decode()}")
        return self.swap[np.subtract(DEMANDED, 1)]


def record(library, first_wind, last_wind, changes, folder):
    settings = "".join(f"{name} {value}\n" for name, value in (SETTINGS | changes).items())
    exchange = Exchange(library, settings, folder)
    idles = "starts_idling" in changes
    speed = 0 if idles else min(13 * first_wind + 25, 122.9)
    pitch = np.pi / 2 if idles else max(0.01, 0.03 * (first_wind - 10))
    yaw, measured, demanded = 0.0, [], []
    for time in STEP * np.arange(STEPS):
        wind = np.interp(time, [0, STEP * STEPS], [first_wind, last_wind]) + np.sin(0.7 * time)
        measured.append(np.round(np.array([time, pitch, speed, 0.4 * np.sin(0.1 * time) - yaw, wind]) * 1024) / 1024)
        demanded.append(exchange.step(measured[-1]))
        by_record = dict(zip(DEMANDED, demanded[-1].tolist(), strict=True))
        pitch, yaw = by_record[42], yaw + STEP * by_record[48]
        attack = np.arctan2(wind, 0.45 * speed) - by_record[45] - 0.05
        aerodynamic = 380 * wind * np.hypot(wind, 0.45 * speed) * np.clip(attack, -0.3, 0.2)
        held_back = by_record[47] + 28_000 * by_record[36] + 300 * speed * (by_record[120] + by_record[121])
        speed = max(speed + STEP * (aerodynamic - held_back) / 4650, 0)
    return settings, np.float32(measured).T, np.float32(demanded).T, "\n".join(exchange.messages)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        recorded = [record(sys.argv[1], *case, Path(scratch)) for case in CASES.values()]
    parts = dict(zip(("settings", "measured", "demanded", "messages"), zip(*recorded, strict=True), strict=True))
    np.savez_compressed(RECORDING, names=list(CASES), **parts)
