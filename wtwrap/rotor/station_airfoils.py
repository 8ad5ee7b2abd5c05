"""The one polar that stands for each of a blade's stations, in the steady rotor and the built-in engine."""

from wtwrap.model.airfoil import Airfoil
from wtwrap.model.turbine import Turbine


def station_airfoils(turbine: Turbine) -> list[Airfoil]:
    rotor = turbine.rotor
    return [rotor.airfoils[station.airfoil] for station in rotor.blade.aerodynamics]
