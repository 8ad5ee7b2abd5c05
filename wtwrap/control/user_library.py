"""What part a user's controller library has in a case, and the settings that put the supervisor in front of it."""

import os
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from urllib.parse import quote

from wtwrap.control.event_script import EventScript
from wtwrap.control.library import leaves_yaw_alone
from wtwrap.model.controller import Controller
from wtwrap.model.turbine import Turbine

PLAIN_IN_PATHS = "/\\: !#$&'()+,;=@[]"


class LibraryUse(Enum):
    NONE = auto()  # wtwrap's controller does all
    ALONE = auto()  # the solver calls the library itself
    SUPERVISED = auto()  # the solver calls wtwrap's supervisor, which calls the library in production


def limits_act_in_production(controller: Controller) -> bool:
    """Whether the supervisor watches the speed in a case with no event."""
    return controller.tuned_from_model or "overspeed" in controller.model_fields_set or bool(controller.stop_overspeed)


def library_use(turbine: Turbine, script: EventScript) -> LibraryUse:
    """The supervisor steps in only where it has something to do. It also applies the drivetrain's tables of losses."""
    controller = turbine.controller
    has_losses = turbine.drivetrain.has_loss_table
    if controller.library is None:
        return LibraryUse.NONE
    needs_supervisor = bool(script.events) or controller.tuned_from_model
    if not script.produces:
        return LibraryUse.NONE if needs_supervisor else LibraryUse.ALONE
    return LibraryUse.SUPERVISED if needs_supervisor or script.overspeed_trip or has_losses else LibraryUse.ALONE


@dataclass(frozen=True)
class UserLibrary:
    """A library as the supervisor calls it."""

    path: Path
    procedure: str
    parameters: str  # the name that it is given to open
    collective: bool = False  # it gives one pitch demand for all blades

    def settings(self, controller: Controller, script: EventScript) -> str:
        """Return the lines that user_library.c and supervisor.c read."""
        # A yaw fault frees the solver's yaw drive, with which the library must not take the case's yaw error away.
        supervisor_steers = leaves_yaw_alone(controller) if script.yaw_control else script.yaws
        lines = {
            "library": _escaped(str(self.path)),
            "library_procedure": self.procedure,
            "library_parameters": _escaped(self.parameters),
            "library_is_collective": int(self.collective),
            "library_steers": int(not supervisor_steers),
        }
        return "".join(f"{name} {value}\n" for name, value in lines.items())


def _escaped(path: str) -> str:
    """Keep any name that a file can have on one line of ASCII.

    >>> _escaped("/año 1/100%.so")
    '/a%C3%B1o 1/100%25.so'
    """
    return quote(os.fsencode(path), safe=PLAIN_IN_PATHS)
