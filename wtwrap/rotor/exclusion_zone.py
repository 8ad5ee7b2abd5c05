"""The rotor speeds at which the controller does not let the turbine stay."""

from typing import NamedTuple

from wtwrap.constants import RPM, RPM_PER_HZ
from wtwrap.errors import InputError
from wtwrap.model.turbine import Turbine
from wtwrap.structure.modes import TurbineModes

MARGIN = 0.12  # of each limit, to the resonant speed: a little more than the frequency check asks for
HIGHEST_LIMIT = 0.98  # of rated speed: the pitch loop holds that speed, so no zone may have it inside


class SpeedBand(NamedTuple):
    """Rotor speeds, in rad/s."""

    lower: float
    upper: float

    @property
    def middle(self) -> float:
        return (self.lower + self.upper) / 2


def excluded_speeds(turbine: Turbine, modes: TurbineModes) -> SpeedBand | None:
    """Return the zone's limits: as given, or round the speed at which the rotor excites the tower's first modes.

    1P is tried first, and then the blades' passing. There is no zone if neither falls where one can be.
    """
    zone = turbine.controller.exclusion_zone
    if zone is None:
        return None
    slowest = turbine.operation.minimum_rotor_speed
    fastest = HIGHEST_LIMIT * turbine.operation.rated_rotor_speed
    if zone.lower_speed and zone.upper_speed:
        if not slowest < zone.upper_speed <= fastest:
            raise InputError(
                f"{turbine.name}: controller.exclusion_zone.upper_speed must be above the minimum rotor speed, "
                f"{slowest:g} rpm, and at most {fastest:.4g} rpm, just below rated. Give the rotor's speeds, in rpm."
            )
        return SpeedBand(zone.lower_speed * RPM, zone.upper_speed * RPM)

    margin = zone.margin or MARGIN
    frequencies = (modes.fore_aft[0].frequency, modes.side_side[0].frequency)
    for harmonic in (1, turbine.rotor.blade_count):
        lower = min(frequencies) * RPM_PER_HZ / harmonic / (1 + margin)
        upper = max(frequencies) * RPM_PER_HZ / harmonic / (1 - margin)
        if slowest < upper <= fastest:
            return SpeedBand(lower * RPM, upper * RPM)
    return None
