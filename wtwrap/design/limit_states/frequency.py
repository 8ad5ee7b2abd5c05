"""Resonance: the first modes must keep clear of the rotor's turning and of its blades' passing."""

from collections.abc import Iterator
from typing import NamedTuple

from wtwrap.constants import RPM_PER_HZ
from wtwrap.design.basis import DesignBasis
from wtwrap.design.findings import Finding, Values
from wtwrap.design.limit_states.interface import FREQUENCY, LimitState, Needs, Remedy
from wtwrap.design.loaded_structure import LoadedStructure
from wtwrap.model.controller import ExclusionZone
from wtwrap.model.study import Study
from wtwrap.model.turbine import Turbine

ONCE_A_TURN = "1P"


class Band(NamedTuple):
    """Frequencies to keep out of, in Hz."""

    low: float
    high: float


def bands(basis: DesignBasis) -> dict[str, Band]:
    assert basis.study.turbine
    return rotor_bands(basis.study.turbine, basis.settings.frequency_margin)


def rotor_bands(turbine: Turbine, margin: float) -> dict[str, Band]:
    """Return 1P and the blades' passing, from the lowest to the rated speed, each widened by the margin."""
    operation = turbine.operation
    return _bands_of(operation.minimum_rotor_speed, operation.rated_rotor_speed, turbine.rotor.blade_count, margin)


def _bands_of(slowest_rpm: float, fastest_rpm: float, blade_count: int, margin: float) -> dict[str, Band]:
    slowest = slowest_rpm / RPM_PER_HZ
    fastest = fastest_rpm / RPM_PER_HZ
    return {
        f"{harmonic}P": Band(harmonic * slowest * (1 - margin), harmonic * fastest * (1 + margin))
        for harmonic in (1, blade_count)
    }


def credited_zone(basis: DesignBasis) -> ExclusionZone | None:
    """Return the speeds that the rotor is known to keep out of.

    They must be typed, as a tuned zone would follow every trial structure, and simulated, as the crossings do damage.
    """
    study = basis.study
    zone = study.turbine.controller.exclusion_zone if isinstance(study, Study) else None
    return zone if zone and zone.upper_speed else None


def dwelling_bands(basis: DesignBasis) -> list[tuple[str, Band]]:
    """Return the bands by name, each in two parts where a zone divides the speeds. The rotor dwells at its limits."""
    zone = credited_zone(basis)
    turbine = basis.study.turbine
    if not (turbine and zone and zone.lower_speed and zone.upper_speed):
        return list(bands(basis).items())
    operation = turbine.operation
    ranges = [(min(zone.upper_speed, operation.rated_rotor_speed), operation.rated_rotor_speed)]
    if zone.lower_speed > operation.minimum_rotor_speed:
        ranges.insert(0, (operation.minimum_rotor_speed, zone.lower_speed))
    margin = basis.settings.frequency_margin
    return [named for speeds in ranges for named in _bands_of(*speeds, turbine.rotor.blade_count, margin).items()]


class Frequency(LimitState):
    name = "frequency"
    clause = "DNV-ST-0126, 3.4: clear of the rotor's 1P and 3P bands"
    needs = Needs.MODES
    remedy = Remedy.HIGHER_FREQUENCY

    def findings(self, structure: LoadedStructure) -> list[Finding]:
        """Give one for each mode and band. Outside a band, the utilisation is the ratio to its nearer edge."""
        found = []
        for mode, frequency in structure.frequencies.items():
            for name, band in dwelling_bands(structure.basis):
                staying_below = frequency / band.low
                staying_above = band.high / frequency
                values: Values = {
                    "mode": mode,
                    FREQUENCY: frequency,
                    "band": name,
                    "from (Hz)": band.low,
                    "to (Hz)": band.high,
                }
                found.append(Finding(min(staying_below, staying_above), values=values))
        return found

    def shortfalls(self, structure: LoadedStructure) -> Iterator[str]:
        zone = credited_zone(structure.basis)
        if zone and _resonates(structure):
            yield (
                f"A first mode is within the rotor's range of speeds, so the frequency check rests on the exclusion "
                f"zone of {zone.lower_speed:g} to {zone.upper_speed:g} rpm. The fatigue cases must have the winds in "
                "which the rotor crosses it."
            )

    def notes(self, structure: LoadedStructure) -> Iterator[str]:
        if structure.turbine.controller.exclusion_zone and not credited_zone(structure.basis) and _resonates(structure):
            yield (
                "The frequency check takes no account of controller.exclusion_zone. It does for simulated loads, where "
                "the zone has its `lower_speed` and `upper_speed`."
            )

    def least_frequency(self, basis: DesignBasis) -> float:
        """A design is sought between the two bands."""
        return bands(basis)[ONCE_A_TURN].high

    def remedy_for(self, finding: Finding) -> Remedy:
        return Remedy.HIGHER_FREQUENCY if finding.values["band"] == ONCE_A_TURN else Remedy.LOWER_FREQUENCY


def _resonates(structure: LoadedStructure) -> bool:
    """Whether a mode is in a band of the whole range of speeds."""
    whole = bands(structure.basis).values()
    return any(band.low < frequency < band.high for frequency in structure.frequencies.values() for band in whole)


LIMIT_STATE = Frequency()
