"""The structure from which sizing starts."""

import numpy as np

from wtwrap.design.basis import DesignBasis
from wtwrap.design.cans import PILE, TOWER, Cans
from wtwrap.design.sizing.diameters import DiameterSearch
from wtwrap.design.sizing.limits import ROUNDING, length_range, reshapes, unfixed, wall_range
from wtwrap.errors import InputError


def starting_point(basis: DesignBasis) -> Cans:
    """Lay the user's structure out in the cans that the search keeps, within the limits."""
    given = basis.cans()
    if basis.settings.limits.method == "scale":
        return given
    cans = _in_even_cans(basis, given)
    cans = _within_longest_embedment(basis, cans)
    cans = DiameterSearch(basis, cans).within_limits(cans)
    return _in_plate_steps(basis, cans, given)


def _in_even_cans(basis: DesignBasis, given: Cans) -> Cans:
    """A tube whose diameters are free keeps only the stations at its ends."""
    free = reshapes(basis, given)
    tower = given.tower
    pile = given.pile
    if free[given.parts == TOWER].all():
        tower = tower.with_stations([tower.stations[0], tower.stations[-1]])
    if pile and free[given.parts == PILE].all():
        pile = pile.with_stations([pile.stations[0], pile.stations[-1]])
    return Cans.of(tower, pile, basis.settings.can_length, basis.knots)


def _within_longest_embedment(basis: DesignBasis, cans: Cans) -> Cans:
    limits = basis.settings.limits
    if not cans.buried or "monopile" in limits.fixed:
        return cans
    allowed = length_range(cans, limits)
    longest = np.inf if "embedded-length" in limits.fixed else allowed.longest
    if longest < allowed.shortest:
        raise InputError("design.limits.longest_embedment must reach a metre past the scour. Raise it.")
    return cans.embedded(min(cans.embedded_length, longest), basis.settings.can_length)


def _in_plate_steps(basis: DesignBasis, cans: Cans, given: Cans) -> Cans:
    """Give each free can the given wall at its middle, rounded up to a plate step."""
    limits = basis.settings.limits
    allowed = wall_range(cans, limits)
    free = unfixed(cans, limits) & basis.in_scope(cans.heights).all(axis=1)
    if (allowed.least[free] > allowed.greatest).any():
        raise InputError("design.limits.greatest_wall is too thin for these diameters and the limit on D/t. Raise one.")
    walls = np.interp(cans.heights.mean(axis=1), given.heights.ravel(), given.walls.ravel())
    steps = np.clip(np.ceil(walls / limits.plate_step - ROUNDING), allowed.least, allowed.greatest)
    return cans.with_walls(steps * limits.plate_step, free)
