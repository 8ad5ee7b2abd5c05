"""How a turbine's parts grow with its size: power laws, fitted to four reference turbines. All is in SI units."""

from typing import NamedTuple

import numpy as np


class Reference(NamedTuple):
    """The figures of a public reference turbine, as its preset has them."""

    rated_power: float
    radius: float
    tip_speed: float  # at rated power
    tip_speed_ratio: float  # below it
    blade_mass: float
    hub_mass: float
    nacelle_mass: float
    hub_radius: float
    root_diameter: float
    overhang: float
    shaft_height: float
    tower_top_diameter: float


REFERENCES = {
    "WindPACT 1.5 MW": Reference(1.5e6, 35.0, 75.0, 7.4, 4356, 15148, 51170, 1.75, 1.95, 3.3, 1.61, 2.82),
    "NREL 5 MW": Reference(5e6, 63.0, 79.8, 7.6, 17609, 56780, 240000, 1.5, 3.54, 5.02, 1.96, 3.87),
    "IEA 15 MW": Reference(15e6, 121.0, 95.8, 9.0, 68516, 69131, 673106, 3.97, 5.2, 12.1, 4.35, 6.5),
    "IEA 22 MW": Reference(22e6, 142.0, 105.0, 9.15, 82238, 120448, 849750, 4.2, 5.8, 14.1, 4.14, 6.0),
}
CREDIT = f"the {', '.join(list(REFERENCES)[:-1])} and {list(REFERENCES)[-1]} reference turbines"
SPECIFIC_POWERS = (200.0, 450.0)  # W/m^2, of the turbines that the laws were tried on


class PowerLaw(NamedTuple):
    """One figure by another: a straight line through the logarithms of the references', by least squares."""

    figure: str
    by: str

    def __call__(self, size: float) -> float:
        sizes = np.array([getattr(reference, self.by) for reference in REFERENCES.values()])
        figures = np.array([getattr(reference, self.figure) for reference in REFERENCES.values()])
        exponent, intercept = np.polyfit(np.log(sizes), np.log(figures), 1)
        return float(np.exp(intercept) * size**exponent)

    @property
    def how(self) -> str:
        return f"scaled by {self.by.replace('_', ' ')} from the reference turbines"


class BoundedLaw(PowerLaw):
    """One that holds its last value beyond the references, as a speed or a ratio must."""

    def __call__(self, size: float) -> float:
        return super().__call__(_within_references(size, self.by))


class ProportionalLaw(PowerLaw):
    """One that goes on in proportion beyond the references, so that a small turbine's parts still suit it."""

    def __call__(self, size: float) -> float:
        nearest = _within_references(size, self.by)
        return super().__call__(nearest) * size / nearest


blade_mass = PowerLaw("blade_mass", by="radius")
hub_mass = ProportionalLaw("hub_mass", by="rated_power")
nacelle_mass = PowerLaw("nacelle_mass", by="rated_power")
tip_speed = BoundedLaw("tip_speed", by="radius")
tip_speed_ratio = BoundedLaw("tip_speed_ratio", by="radius")
hub_radius = ProportionalLaw("hub_radius", by="radius")
root_diameter = ProportionalLaw("root_diameter", by="radius")
overhang = ProportionalLaw("overhang", by="radius")
shaft_height = ProportionalLaw("shaft_height", by="radius")
tower_top_diameter = ProportionalLaw("tower_top_diameter", by="radius")


def out_of_range(rated_power: float, radius: float) -> list[str]:
    """Give a caution if the turbine is unlike those that the laws come from."""
    specific_power = rated_power / (np.pi * radius**2)
    ranges = [
        ("rated power", "MW", rated_power / 1e6, np.array(_range("rated_power")) / 1e6),
        ("rotor diameter", "m", 2 * radius, 2 * np.array(_range("radius"))),
        ("power per swept area", "W/m^2", specific_power, np.array(SPECIFIC_POWERS)),
    ]
    outside = [
        f"its {name} is {value:.3g} {unit}, and they hold from {low:g} to {high:g}"
        for name, unit, value, (low, high) in ranges
        if not low <= value <= high
    ]
    return [f"The turbine is beyond the range of the scaling laws: {'; '.join(outside)}."] if outside else []


def _range(figure: str) -> tuple[float, float]:
    values = [getattr(reference, figure) for reference in REFERENCES.values()]
    return min(values), max(values)


def _within_references(size: float, figure: str) -> float:
    return float(np.clip(size, *_range(figure)))
