"""The one polar that stands for each of a blade's stations, in the steady rotor and the built-in engine."""

from functools import lru_cache

from wtwrap.airfoils.along_blade import KEPT_AIRFOILS, blade_airfoils
from wtwrap.airfoils.blend import at_reynolds_number
from wtwrap.model.airfoil import Airfoil
from wtwrap.model.turbine import Turbine
from wtwrap.rotor.reynolds_numbers import operating_reynolds_numbers

_interpolated = lru_cache(KEPT_AIRFOILS)(at_reynolds_number)  # a study makes several steady rotors of one turbine


def station_airfoils(turbine: Turbine) -> list[Airfoil]:
    """Return each station's airfoil as OpenFAST is given it, with the one polar of its operating Reynolds number."""
    by_name, names = blade_airfoils(turbine.rotor)
    airfoils = (by_name[name] for name in names)
    return [
        _interpolated(airfoil, float(number)) if airfoil.other_polars else airfoil
        for airfoil, number in zip(airfoils, operating_reynolds_numbers(turbine), strict=True)
    ]
