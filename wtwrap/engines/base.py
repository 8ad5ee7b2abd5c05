"""What a campaign needs of an engine."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from wtwrap.loadcases.case import LoadCase
from wtwrap.wind.turbulence import WindBox, WindField

TOWER_STRIKE = "A blade passed through the tower. Check the clearance."  # a warning, which stored runs have too
OUTPUT_FILE = "case.outb"
WindMaker = Callable[[WindBox], WindField]


@dataclass(frozen=True)
class SectionChannels:
    """The channels of Fx, Fy, Fz, Mx, My and Mz. Times `sign`, they are the loads of the structure above a section."""

    names: tuple[str, str, str, str, str, str]
    sign: float


SECTION_CHANNELS = {
    "tower-base": SectionChannels(("TwrBsFxt", "TwrBsFyt", "TwrBsFzt", "TwrBsMxt", "TwrBsMyt", "TwrBsMzt"), 1.0),
    "mudline": SectionChannels(("ReactFXss", "ReactFYss", "ReactFZss", "ReactMXss", "ReactMYss", "ReactMZss"), -1.0),
}


@dataclass(frozen=True)
class SimulationOutcome:
    """How a simulation ended. With no `diagnosis`, its output is whole and finite."""

    diagnosis: str = ""
    warnings: tuple[str, ...] = ()


class Stop(Protocol):
    """A signal that a simulation should end, such as a `threading.Event`."""

    def is_set(self) -> bool: ...


class Engine(Protocol):
    """A solver: it hashes a case, and simulates it into an output with OpenFAST's channel names."""

    name: str
    version: str

    def key(self, case: LoadCase) -> str:
        """Hash all that determines a case's result, and raise InputError if the case cannot run."""

    def time_step(self, case: LoadCase) -> float: ...

    def simulate(
        self, case: LoadCase, folder: Path, progress: Callable[[float], None], stop: Stop, wind: WindMaker
    ) -> SimulationOutcome:
        """Write the inputs, a log and `OUTPUT_FILE` in `folder`. Report the fraction done, and end early on `stop`."""
