"""Resonance: the first modes must keep clear of the rotor's turning and of its blades' passing."""

from typing import NamedTuple

from wtwrap.constants import RPM_PER_HZ
from wtwrap.design.basis import DesignBasis
from wtwrap.design.findings import Finding, Values
from wtwrap.design.limit_states.interface import FREQUENCY, LimitState, Needs, Remedy
from wtwrap.design.loaded_structure import LoadedStructure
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
    slowest = turbine.operation.minimum_rotor_speed / RPM_PER_HZ
    fastest = turbine.operation.rated_rotor_speed / RPM_PER_HZ
    return {
        f"{harmonic}P": Band(harmonic * slowest * (1 - margin), harmonic * fastest * (1 + margin))
        for harmonic in (1, turbine.rotor.blade_count)
    }


class Frequency(LimitState):
    name = "frequency"
    clause = "DNV-ST-0126, 3.4: clear of the rotor's 1P and 3P bands"
    needs = Needs.MODES
    remedy = Remedy.HIGHER_FREQUENCY

    def findings(self, structure: LoadedStructure) -> list[Finding]:
        """Give one for each mode and band. Outside a band, the utilisation is the ratio to its nearer edge."""
        found = []
        for mode, frequency in structure.frequencies.items():
            for name, band in bands(structure.basis).items():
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

    def least_frequency(self, basis: DesignBasis) -> float:
        """A design is sought between the two bands."""
        return bands(basis)[ONCE_A_TURN].high

    def remedy_for(self, finding: Finding) -> Remedy:
        return Remedy.HIGHER_FREQUENCY if finding.values["band"] == ONCE_A_TURN else Remedy.LOWER_FREQUENCY


LIMIT_STATE = Frequency()
