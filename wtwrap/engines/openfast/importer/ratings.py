"""A turbine's ratings and class, which a deck seldom states."""

import math
import re
from typing import Any, NamedTuple

import numpy as np

from wtwrap.constants import AIR_DENSITY, RPM
from wtwrap.engines.openfast.importer import rosco
from wtwrap.engines.openfast.importer.control import UNSET
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.importer.rosco_parameters import RoscoParameters
from wtwrap.engines.openfast.importer.rounding import rounded
from wtwrap.files import data_folder
from wtwrap.model.generator import Generator
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import load_turbine, preset_names

# Of a turbine that states nothing
TIP_SPEED = 80.0  # m/s
RATED_WIND = 11.4  # m/s
POWER_COEFFICIENT = 0.42


class Rating(NamedTuple):
    """A rated rotor speed in rpm, where it comes from, and the other keys of `operation` that come from there."""

    source: str
    rotor_speed: float
    operation: dict[str, float]
    is_stated: bool = False  # by the deck


def known_rotor(log: ImportLog) -> Turbine | None:
    """Return the preset with this rotor and gearbox."""
    structure = log["ElastoDyn"]
    for name in preset_names():
        text = (data_folder("turbines") / f"{name}.yaml").read_text(encoding="utf-8")
        if any(
            math.isclose(float(radius), structure["HubRad"]) for radius in re.findall(r"hub_radius: ([\d.]+)", text)
        ):
            preset = load_turbine(name)
            ours = (preset.rotor.radius, preset.rotor.blade_count, preset.drivetrain.gear_ratio)
            if np.allclose(ours, [structure[key] for key in ("TipRad", "NumBl", "GBRatio")], rtol=1e-4):
                return preset
    return None


def ratings(
    log: ImportLog, train: dict[str, Any], preset: Turbine | None, tuned: RoscoParameters | None
) -> dict[str, Any]:
    """Return the turbine's `operation` and classes, and mark what they assume."""
    is_fixed_pitch = bool(train.get("generator"))
    rating = _best_rating(log, train, preset, tuned)
    usual = {"cut_in_wind_speed": 3, "cut_out_wind_speed": 25, "minimum_rotor_speed": 0.5 * rating.rotor_speed}
    values = usual | rating.operation | {"rated_rotor_speed": rating.rotor_speed}
    if is_fixed_pitch:
        values["fine_pitch"] = log["ElastoDyn"]["BlPitch(1)"]
    operation = {name: rounded(value) for name, value in values.items()}
    rated = f"{operation['rated_power'] / 1e3:g} kW at {operation['rated_rotor_speed']:.4g} rpm"
    log.note("operation", "derived", f"The rating, {rated}, comes from {rating.source}.")

    def origin(key: str, otherwise: str) -> str:
        return f"from {rating.source}" if key in rating.operation else otherwise

    for key in ("wind_class", "turbulence_class"):
        log.mark(key, f"a deck states none; that of the preset {preset.name}" if preset else "a deck states none")
    for key in ("cut_in_wind_speed", "cut_out_wind_speed"):
        if not (tuned and key in rating.operation):
            log.mark(f"operation.{key}", origin(key, "the usual value, as a deck states none"))
    if not rating.is_stated:
        for key in ("rated_power", "rated_rotor_speed"):
            log.mark(f"operation.{key}", f"from {rating.source}")
    if not is_fixed_pitch:
        how = origin("minimum_rotor_speed", "half of rated")
        log.mark("operation.minimum_rotor_speed", f"{how}; it sets the band that the support's frequency must avoid")
    return {
        "wind_class": preset.wind_class if preset else "I",
        "turbulence_class": preset.turbulence_class if preset else "B",
        "operation": operation,
    }


def _best_rating(
    log: ImportLog, train: dict[str, Any], preset: Turbine | None, tuned: RoscoParameters | None
) -> Rating:
    """Take it from ROSCO's parameters, a preset with this rotor, the generator or ServoDyn, and else guess it."""
    structure = log["ElastoDyn"]
    generator = train.get("generator")
    gear_ratio = train["gear_ratio"]
    efficiency = train["generator_efficiency"]
    likely_power = POWER_COEFFICIENT * 0.5 * AIR_DENSITY * math.pi * structure["TipRad"] ** 2 * RATED_WIND**3
    if tuned:
        operation = rosco.operation(log, tuned, gear_ratio, efficiency)
        return Rating("ROSCO's parameters", operation["rated_rotor_speed"], operation, is_stated=True)
    if preset and bool(generator) != preset.pitches:
        source = f"the preset {preset.name}, which has this rotor"
        return Rating(source, preset.operation.rated_rotor_speed, dict(preset.operation))
    if generator:
        torque, speed = _rated_point(generator, likely_power)
        return Rating("the generator's torque", speed / gear_ratio, {"rated_power": torque * speed * RPM * efficiency})
    servo = log["ServoDyn"] if "ServoDyn" in log.read.deck else None
    if servo and servo["VSContrl"] == 1 and 1 < servo["VS_RtGnSp"] < UNSET:
        power = servo["VS_RtTq"] * servo["VS_RtGnSp"] * RPM * efficiency
        return Rating("the simple torque law", servo["VS_RtGnSp"] / gear_ratio, {"rated_power": power})
    likely_speed = TIP_SPEED / structure["TipRad"] / RPM
    power = float(f"{likely_power * efficiency:.2g}")
    return Rating("a guess from the rotor's size", max(structure["RotSpeed"], likely_speed), {"rated_power": power})


def _rated_point(generator: Generator, likely_power: float) -> tuple[float, float]:
    """Return the generator's rated torque in N m, and its speed there in rpm."""
    slowest, fastest = generator.induction.speeds if generator.induction else (0, generator.curve[-1].speed)
    speeds = np.linspace(slowest, fastest, 1001)
    torques = generator.torque(speeds)
    rated_torque = torques.max()
    if generator.induction:  # it works well short of its pull-out torque
        likely_torque = likely_power / (speeds.mean() * RPM)
        rated_torque = min(torques.max() / 2, likely_torque)
    rated = int(np.argmax(torques >= rated_torque))
    return torques[rated], speeds[rated]
