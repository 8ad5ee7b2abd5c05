"""What a verdict must say of a rotor's polars."""

from collections.abc import Iterator, Sequence

import numpy as np

from wtwrap.airfoils.along_blade import airfoil_shares
from wtwrap.model.airfoil import Airfoil, thickness_named
from wtwrap.model.base import column
from wtwrap.model.rotor import Rotor
from wtwrap.model.turbine import Turbine
from wtwrap.rotor.reynolds_numbers import operating_reynolds_numbers
from wtwrap.verdict import listed

REYNOLDS_SLACK = 1.1  # as a factor; the operating number is itself no surer
FAR_FROM_LONE_POLAR = 3.0  # the same
LEAST_BROADSIDE_DRAG = 0.6  # a flat plate has 1.1 or more, and a thick root section not much less
LEAST_LIFT = 0.5  # of a section that is a wing
THICKNESS_SLACK = 0.005  # of the chord


def polar_cautions(turbine: Turbine) -> list[str]:
    """Say where a station lies outside the polars that stand for it."""
    return [*_outside_reynolds_numbers(turbine), *_outside_thicknesses(turbine.rotor), *_little_drag(turbine)]


def polar_notes(turbine: Turbine) -> list[str]:
    """Say how the polars were extended, blended, corrected and chosen."""
    rotor = turbine.rotor
    used = {name: rotor.airfoils[name] for name in _used_names(turbine)}
    return [*_own_notes(used), *_blending(rotor), *_rotation(rotor), *_several_polars(used), *_lone_polars(turbine)]


def _used_names(turbine: Turbine) -> list[str]:
    rotor = turbine.rotor
    names = [name for station in rotor.blade.aerodynamics for name in airfoil_shares(rotor, station)]
    return names + ([turbine.tail.airfoil] if turbine.tail else [])


def _own_notes(airfoils: dict[str, Airfoil]) -> list[str]:
    names_by_note: dict[str, list[str]] = {}
    for name, airfoil in airfoils.items():
        for note in dict.fromkeys(airfoil.notes):
            names_by_note.setdefault(note, []).append(name)
    return [f"Airfoil{'s' * (len(names) > 1)} {listed(names)}: {note}" for note, names in names_by_note.items()]


def _blending(rotor: Rotor) -> Iterator[str]:
    shares = (airfoil_shares(rotor, station) for station in rotor.blade.aerodynamics)
    if blends := [each for each in shares if len(each) > 1]:
        names = list(dict.fromkeys(name for each in blends for name in each))
        yield f"At {len(blends)} of the stations the polar is a blend, linear in thickness, among {listed(names)}."


def _rotation(rotor: Rotor) -> Iterator[str]:
    if correction := rotor.rotation_correction:
        drag = "with Eggers's drag" if correction.drag == "eggers" else "with their drag unchanged"
        yield (
            f"The polars are corrected for rotation by Du and Selig's model, {drag}, in parked cases too. "
            "If they were corrected already, their lift in stall is too high."
        )


def _several_polars(airfoils: dict[str, Airfoil]) -> Iterator[str]:
    if any(airfoil.other_polars for airfoil in airfoils.values()):
        yield (
            "Some airfoils have polars for several Reynolds numbers. The steady curve and the built-in engine take "
            "each station's at rated speed, in every case."
        )


def _reynolds_numbers_met(turbine: Turbine) -> dict[str, list[float]]:
    """Return them by airfoil. The root and the tip carry next to no load, and a tip's chord is often a token."""
    rotor = turbine.rotor
    stations = list(zip(rotor.blade.aerodynamics, operating_reynolds_numbers(turbine), strict=True))
    met: dict[str, list[float]] = {}
    for station, number in stations[1:-1]:
        for name in airfoil_shares(rotor, station):
            met.setdefault(name, []).append(float(number))
    return met


def _beyond(airfoil: Airfoil, met: Sequence[float], slack: float) -> str:
    """Set the Reynolds numbers that an airfoil meets beside those of its polars, if they reach further."""
    given = [table.reynolds_number for table in airfoil.by_reynolds_number if table.reynolds_number]
    if not given or given[0] / slack <= min(met) <= max(met) <= given[-1] * slack:
        return ""
    return f"{_millions(met)} million, for polars at {_millions(given)}"


def _millions(numbers: Sequence[float]) -> str:
    return " to ".join(dict.fromkeys(f"{number / 1e6:.3g}" for number in (min(numbers), max(numbers))))


def _airfoils_beyond(turbine: Turbine, several_polars: bool, slack: float) -> list[str]:
    found = []
    for name, met in _reynolds_numbers_met(turbine).items():
        airfoil = turbine.rotor.airfoils[name]
        if bool(airfoil.other_polars) == several_polars and (beyond := _beyond(airfoil, met, slack)):
            found.append(f"{name} ({beyond})")
    return found


def _outside_reynolds_numbers(turbine: Turbine) -> Iterator[str]:
    if found := _airfoils_beyond(turbine, several_polars=True, slack=REYNOLDS_SLACK):
        yield (
            f"At rated speed some airfoils run outside their Reynolds numbers, and take the nearest polar: "
            f"{listed(found)}. Add polars that reach so far."
        )


def _lone_polars(turbine: Turbine) -> Iterator[str]:
    if found := _airfoils_beyond(turbine, several_polars=False, slack=FAR_FROM_LONE_POLAR):
        yield f"At rated speed some airfoils run far from the Reynolds number of their one polar: {listed(found)}."


def _little_drag(turbine: Turbine) -> Iterator[str]:
    found = []
    for name in dict.fromkeys(_used_names(turbine)):
        angle, lift, drag = (column(turbine.rotor.airfoils[name].polar, key) for key in ("angle", "lift", "drag"))
        if lift.max() > LEAST_LIFT and np.interp([-90, 90], angle, drag).min() < LEAST_BROADSIDE_DRAG:
            found.append(name)
    if found:
        yield (
            f"Broadside to the wind, {listed(found)} has a drag coefficient under {LEAST_BROADSIDE_DRAG:g}, so the "
            "loads of a stopped rotor are too low. Extend the polar with `wtwrap polar`."
        )


def _outside_thicknesses(rotor: Rotor) -> Iterator[str]:
    given = [airfoil.thickness for airfoil in rotor.airfoils.values() if airfoil.thickness]
    outside = [
        station.airfoil
        for station in rotor.blade.aerodynamics
        if (thickness := thickness_named(station.airfoil))
        and not min(given) - THICKNESS_SLACK <= thickness <= max(given) + THICKNESS_SLACK
    ]
    if outside:
        yield (
            f"The airfoils are {min(given):.1%} to {max(given):.1%} thick, so stations of "
            f"{listed(list(dict.fromkeys(outside)))} take the nearest. Add an airfoil that reaches so far."
        )
