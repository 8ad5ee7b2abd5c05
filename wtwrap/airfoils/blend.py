"""Polars between those that are given: by Reynolds number, and by thickness."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from wtwrap.airfoils.polar import COEFFICIENTS, DECIMALS, Polar, joined_angles
from wtwrap.errors import InputError
from wtwrap.model.airfoil import MOST_POLARS, Airfoil, ReynoldsPolar, StallConstants, blend_fault


class Neighbours(NamedTuple):
    """Where a value lies among rising ones. Beyond them, the nearest is both neighbours."""

    lower: int
    upper: int
    share: float  # of the upper one


def neighbours(value: float, rising: Sequence[float]) -> Neighbours:
    place = round(float(np.interp(value, rising, np.arange(len(rising)))), DECIMALS)
    return Neighbours(lower=int(np.floor(place)), upper=int(np.ceil(place)), share=place % 1)


def at_reynolds_number(airfoil: Airfoil, reynolds_number: float) -> Airfoil:
    """Return the airfoil with one polar: linear in the logarithm between two, or else the nearest, as in AeroDyn."""
    if not airfoil.other_polars:
        return airfoil
    tables = airfoil.by_reynolds_number
    logarithms = [np.log(table.reynolds_number or 0.0) for table in tables]
    lower, upper, share = neighbours(np.log(max(reynolds_number, 1.0)), logarithms)
    if lower == upper:
        return tables[lower]
    between = _between(tables[lower], tables[upper], share)
    return between.model_copy(update={"reynolds_number": reynolds_number, "thickness": airfoil.thickness})


def blend(first: Airfoil, second: Airfoil, share: float) -> Airfoil:
    """Mix two airfoils' coefficients at equal angles, with `share` of the second.

    Where either has several polars, the blend has one at each of their Reynolds numbers.
    """
    if share in (0, 1):
        return second if share else first
    numbers = _reynolds_numbers(first, second)
    if numbers:
        pairs = [(at_reynolds_number(first, number), at_reynolds_number(second, number)) for number in numbers]
        lowest, *higher = (_between(*pair, share) for pair in pairs)
        others = tuple(
            ReynoldsPolar(reynolds_number=number, polar=table.polar, stall=table.stall)
            for number, table in zip(numbers[1:], higher, strict=True)
        )
        keys = {"reynolds_number": numbers[0], "other_polars": others}
    else:
        lowest = _between(first, second, share)
        keys = {"reynolds_number": _mixed(first.reynolds_number, second.reynolds_number, share)}
    return lowest.model_copy(update=keys | {"thickness": _mixed(first.thickness, second.thickness, share)})


def thickness_shares(airfoils: Mapping[str, Airfoil], thickness: float) -> dict[str, float]:
    """Return the one or two airfoils that make a section of this thickness over chord, with the share of each.

    Airfoils that have no `thickness` take no part. Beyond the thinnest and the thickest, that one stands alone.
    """
    if fault := blend_fault(airfoils):
        raise InputError(fault)
    names = {airfoil.thickness: name for name, airfoil in airfoils.items() if airfoil.thickness is not None}
    rising = sorted(names)
    lower, upper, share = neighbours(thickness, rising)
    if lower == upper:
        return {names[rising[lower]]: 1.0}
    return {names[rising[lower]]: 1 - share, names[rising[upper]]: share}


def blend_by_thickness(airfoils: Mapping[str, Airfoil], thickness: float) -> Airfoil:
    """Blend the next thinner and the next thicker airfoil, linearly in thickness over chord."""
    shares = thickness_shares(airfoils, thickness)
    names = list(shares)
    thinner, thicker = names[0], names[-1]
    return blend(airfoils[thinner], airfoils[thicker], shares[thicker])


def _reynolds_numbers(*airfoils: Airfoil) -> list[float]:
    """Return those of the airfoils that have several polars. A lone polar holds at any."""
    tables = [table for airfoil in airfoils if airfoil.other_polars for table in airfoil.by_reynolds_number]
    numbers = sorted({table.reynolds_number or 0.0 for table in tables})
    kept = np.linspace(0, len(numbers) - 1, min(len(numbers), MOST_POLARS)).round().astype(int)
    return [numbers[index] for index in kept]


def _between(first: Airfoil, second: Airfoil, share: float) -> Airfoil:
    one, other = Polar.of(first.polar), Polar.of(second.polar)
    angles = joined_angles(one.angle, other.angle)
    one, other = one.at(angles), other.at(angles)
    mixed = ((1 - share) * getattr(one, name) + share * getattr(other, name) for name in COEFFICIENTS)
    return Airfoil(polar=Polar(angles, *mixed).rounded().points, stall=_mixed_stall(first.stall, second.stall, share))


def _mixed_stall(first: StallConstants | None, second: StallConstants | None, share: float) -> StallConstants | None:
    """A cylinder's constants are placeholders, so a blend of one with an airfoil derives its own from its polar."""
    if first is None or second is None or first.is_bluff != second.is_bluff:
        return None
    return StallConstants.model_validate({name: _mixed(value, getattr(second, name), share) for name, value in first})


def _mixed(first: float | None, second: float | None, share: float) -> float | None:
    return None if first is None or second is None else round(first + share * (second - first), DECIMALS)
