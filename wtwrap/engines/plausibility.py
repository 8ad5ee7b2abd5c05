"""Whether a finished case could have happened, whichever engine ran it.

Each limit is far past what a turbine survives. A structure that is merely too weak is the checks' to fail.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.constants import GRAVITY, RPM
from wtwrap.engines.openfast.parameter_effects import GEOMETRY, HYDRODYNAMICS, MASS, SUBSTRUCTURE, by_subject, in_force
from wtwrap.loadcases.case import LoadCase
from wtwrap.model.base import column
from wtwrap.model.conditions import conditions
from wtwrap.model.study import Study
from wtwrap.model.turbine import Turbine
from wtwrap.results.series import TimeSeries
from wtwrap.rotor.steady_operation import BETZ_LIMIT, NEGLIGIBLE_POWER
from wtwrap.structure.rotor_nacelle import top_masses

SPEED_OF_SOUND = 340.0  # m/s
MOST_SWAY = 0.15  # of the length that bends
MOST_BLADE_BENDING = 1.0  # of the blade's length. A small blade bends by a quarter in a storm
MOST_TEETER = 45.0  # deg
MOST_SETTLEMENT = 1.0  # m
MOST_FIXED_TILT = 10.0  # deg
MOST_HEAVE = 10.0  # m beyond the waves
MOST_FLOATING_TILT = 60.0  # deg
HIGHEST_WAVE = 2.0  # over the significant height
WEIGHT_TOLERANCE = 0.4  # of the weight
MOST_LIFT = 2.0  # the coefficient of a blade in a storm
SHORTEST_WEIGHING = 1.0  # s, in which a start's ringing averages out
SHORTEST_POWER = 30.0  # s, in which the wake's lag does
GUSTINESS = 1.3  # the most that the wind's power over the disc exceeds that of its recorded speeds
# Tables and files that hold masses among other things
HOLD_MASS = ("ElastoDynTower.Stations", "ElastoDynBlade.Stations", "ElastoDyn.TwrFile", "OpenFAST.EDFile")
AFLOAT = ("OpenFAST.CompMooring", "HydroDyn.PotMod")


@dataclass(frozen=True)
class PhysicalLimit:
    """No channel among `channels` may pass `limit`, either way."""

    channels: tuple[str, ...]
    limit: float
    event: str
    remedy: str


def impossibility(study: Study, case: LoadCase, output: TimeSeries) -> str:
    """Return the diagnosis of a case whose output cannot be true, or else nothing."""
    overrides = in_force(study)
    findings = [
        *_passed_bounds(_bounds(study.turbine, overrides, case), output),
        *_unborne_weight(study, overrides, case, output),
        *_power_past_betz(study, overrides, output),
    ]
    return f"The result is physically impossible. {findings[0]}" if findings else ""


def _channel(output: TimeSeries, name: str) -> FloatArray | None:
    usable = name in output.names and not output.defect(output.index(name))
    return output[name] if usable else None


def _bounds(turbine: Turbine, overrides: dict[str, Any], case: LoadCase) -> list[PhysicalLimit]:
    tower = turbine.tower
    rotor = turbine.rotor
    unstable = "Check its stiffness, its damping and their units. It may also be unstable in this wind."
    floats = turbine.floater or (turbine.substructure and any(overrides.get(key) for key in AFLOAT))
    return [
        *(_floating_bounds(case) if floats else _fixed_bounds(turbine)),
        PhysicalLimit(("TTDspFA", "TTDspSS"), MOST_SWAY * (tower.top - tower.bottom), "The tower folds", unstable),
        PhysicalLimit(("OoPDefl1", "IPDefl1"), MOST_BLADE_BENDING * rotor.blade.length, "A blade folds", unstable),
        PhysicalLimit(("TeetDefl",), MOST_TEETER, "The rotor teeters over", "Give rotor.teeter a stop."),
        PhysicalLimit(
            ("RotSpeed",),
            SPEED_OF_SOUND / rotor.radius / RPM,
            "The blades' tips pass the speed of sound",
            "Check the controller, the generator and the brakes.",
        ),
    ]


def _fixed_bounds(turbine: Turbine) -> list[PhysicalLimit]:
    remedy = "Check its supports and the soil's springs."
    height = max(turbine.water_depth + turbine.tower.bottom, MOST_SETTLEMENT / MOST_SWAY)
    return [
        PhysicalLimit(("PtfmHeave",), MOST_SETTLEMENT, "The fixed structure falls or lifts off", remedy),
        PhysicalLimit(("PtfmSurge", "PtfmSway"), MOST_SWAY * height, "The fixed structure moves away", remedy),
        PhysicalLimit(("PtfmRoll", "PtfmPitch"), MOST_FIXED_TILT, "The fixed structure topples", remedy),
    ]


def _floating_bounds(case: LoadCase) -> list[PhysicalLimit]:
    remedy = "Check its mass, its centre of mass, its displaced volume and its lines."
    wave = max(HIGHEST_WAVE * case.waves.significant_height, case.waves.height or 0) if case.waves else 0.0
    return [
        PhysicalLimit(("PtfmHeave",), MOST_HEAVE + wave, "The floater sinks or leaves the water", remedy),
        PhysicalLimit(("PtfmRoll", "PtfmPitch"), MOST_FLOATING_TILT, "The floater capsizes", remedy),
    ]


def _passed_bounds(bounds: list[PhysicalLimit], output: TimeSeries) -> Iterator[str]:
    for bound in bounds:
        for name in bound.channels:
            values = _channel(output, name)
            if values is None:
                continue
            past = np.abs(values) > bound.limit
            if not past.any():
                continue
            unit = output.unit(name)
            furthest = values[np.abs(values).argmax()]
            yield (
                f"{bound.event}: {name} passes {bound.limit:.3g} {unit} at {output.time[past.argmax()]:g} s, and "
                f"reaches {furthest:.3g} {unit}. {bound.remedy}"
            )


def _unborne_weight(study: Study, overrides: dict[str, Any], case: LoadCase, output: TimeSeries) -> Iterator[str]:
    """The mean axial force is the weight above, give or take what the wind lifts. Other masses are not known here."""
    turbine = study.turbine
    changed = by_subject(overrides).keys()
    if output.duration < SHORTEST_WEIGHING or changed & {MASS, GEOMETRY} or overrides.keys() & HOLD_MASS:
        return
    mass = top_masses(turbine).total + turbine.tower.mass
    weight = mass * overrides.get("OpenFAST.Gravity", GRAVITY)
    stations = turbine.rotor.blade.aerodynamics
    blade_area = turbine.rotor.blade_count * np.trapezoid(column(stations, "chord"), column(stations, "span"))
    lift = MOST_LIFT * 0.5 * _air_density(study, overrides) * case.wind_speed**2 * blade_area
    tolerance = WEIGHT_TOLERANCE * mass * GRAVITY + lift
    remedy = f"of the {weight / 1e3:.0f} kN that the turbine weighs. Check its supports, and the overrides."
    if _channel(output, "TwrBsFzt") is not None:
        carried = -output.load_in_si("TwrBsFzt").mean()
        if abs(carried - weight) > tolerance:
            yield f"The tower's base carries {carried / 1e3:.0f} kN {remedy}"
    if turbine.monopile and not changed & {SUBSTRUCTURE, HYDRODYNAMICS} and _channel(output, "ReactFZss") is not None:
        carried = output.load_in_si("ReactFZss").mean()  # with the pile's own weight, so only too little is wrong
        if carried < weight - tolerance:
            yield f"The seabed carries {carried / 1e3:.0f} kN {remedy}"


def _power_past_betz(study: Study, overrides: dict[str, Any], output: TimeSeries) -> Iterator[str]:
    """Take the air's own work on the rotor, since a generator can draw on the rotor's inertia."""
    torque, speed, through = (_channel(output, name) for name in ("RtFldMxh", "RotSpeed", "RtVAvgxh"))
    if output.duration < SHORTEST_POWER or torque is None or speed is None or through is None:
        return
    components = [values for axis in "XYZ" if (values := _channel(output, f"Wind1Vel{axis}")) is not None]
    at_hub = np.linalg.norm(components, axis=0)
    wind = np.maximum(np.abs(through), at_hub)
    area = np.pi * study.turbine.rotor.radius**2
    most = BETZ_LIMIT * 0.5 * _air_density(study, overrides) * area * np.mean(wind**3)
    taken = np.mean(torque * speed * RPM)
    if taken > GUSTINESS * most + NEGLIGIBLE_POWER * study.turbine.operation.rated_power:
        yield (
            f"The rotor takes {taken / 1e3:.4g} kW on average from a wind in which Betz's limit is {most / 1e3:.4g} "
            "kW. Check the polars, and that no override switches off the induction."
        )


def _air_density(study: Study, overrides: dict[str, Any]) -> float:
    given = (overrides.get(key) for key in ("AeroDyn.AirDens", "OpenFAST.AirDens"))
    numbers = (value for value in given if isinstance(value, int | float))
    return next(numbers, conditions(study.turbine, study.site).air_density)
