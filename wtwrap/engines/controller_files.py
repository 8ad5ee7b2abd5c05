"""The controller's files in a case's folder, which are the same for both engines."""

from functools import cached_property
from pathlib import Path

from wtwrap.control.library import controller_library, own_library
from wtwrap.control.rosco.tuning import PARAMETER_FILE, rosco_files
from wtwrap.control.user_library import UserLibrary
from wtwrap.engines.openfast.servodyn import OWN_LIBRARY, OWN_SETTINGS
from wtwrap.files import write_atomic
from wtwrap.loadcases.case import LoadCase
from wtwrap.sited_turbine import SitedTurbine

NO_PARAMETERS = "unused"


class ControllerFiles:
    """Makes them for the cases of one turbine at one site."""

    def __init__(self, sited: SitedTurbine) -> None:
        self._sited = sited
        self._controller = sited.turbine.controller
        self._tuned: dict[str, str] = {}  # ROSCO's files. They are made now, so that a refusal comes before any case
        if self._controller.library and self._controller.tuned_from_model:
            rocking = sited.afloat.rocking if sited.afloat else None
            self._tuned = rosco_files(sited.operation, sited.tuning, sited.modes, rocking, sited.site.air_density)

    @cached_property
    def library(self) -> Path:
        """The turbine's library, which is known to load."""
        return controller_library(self._controller)

    @property
    def user_library(self) -> UserLibrary:
        controller = self._controller
        otherwise = PARAMETER_FILE if self._tuned else NO_PARAMETERS
        parameters = str(controller.parameters.absolute()) if controller.parameters else otherwise
        return UserLibrary(self.library.absolute(), controller.procedure, parameters)

    def texts(self, case: LoadCase, supervised: UserLibrary | None) -> dict[str, str]:
        """Return what wtwrap's controller reads, by file name, with any library that it stands in front of."""
        settings = self._sited.controller_file(case.script, case.wind_speed)
        if supervised is None:
            return {OWN_SETTINGS: settings}
        tuned = self._tuned if supervised.parameters == PARAMETER_FILE else {}  # an override may name another
        return {OWN_SETTINGS: settings + supervised.settings(self._controller, case.script)} | tuned

    def write_supervised(self, case: LoadCase, folder: Path) -> Path:
        """Put the supervisor in `folder`, in front of the turbine's library, and return the supervisor's path.

        It is a copy, as the library behind it may be wtwrap's own, and the two must not share their memory.
        """
        for name, text in self.texts(case, self.user_library).items():
            write_atomic(folder / name, text)
        write_atomic(folder / OWN_LIBRARY, own_library().read_bytes())
        return (folder / OWN_LIBRARY).absolute()
