"""AeroDyn's airfoil files from the model, and which of them each station takes."""

from typing import Any, NamedTuple

from wtwrap.airfoils.along_blade import blade_airfoils
from wtwrap.airfoils.formats.aerodyn import STALL_KEYWORDS
from wtwrap.engines.openfast.deck import TIP_BRAKE_FILE, InputFile, airfoil_file
from wtwrap.model.airfoil import Airfoil
from wtwrap.model.turbine import Turbine
from wtwrap.rotor.station_airfoils import station_airfoils

ONE_POLAR, BY_REYNOLDS, BY_CONTROL = 1, 2, 3  # of AFTabMod
MILLION = 1e6


class AirfoilFiles(NamedTuple):
    files: dict[str, InputFile]  # by path, with the rotor's own airfoils first
    of_stations: list[str]  # each station's path
    lookup: int  # AFTabMod

    @property
    def numbers(self) -> list[int]:
        """Each station's place among the files, from 1."""
        paths = list(self.files)
        return [paths.index(path) + 1 for path in self.of_stations]


def airfoil_files(turbine: Turbine, tip_brakes: bool) -> AirfoilFiles:
    airfoils = blade_airfoils(turbine.rotor)
    titles = {name: f"{turbine.name}, airfoil {name}" for name in airfoils.by_name}
    paths = [airfoil_file(name) for name in airfoils.names]
    if not tip_brakes:
        files = {airfoil_file(name): every_polar(titles[name], each) for name, each in airfoils.by_name.items()}
        several = any(file.further_polars for file in files.values())
        return AirfoilFiles(files, paths, BY_REYNOLDS if several else ONE_POLAR)

    # AeroDyn looks polars up by one thing only, and here that is how far the brakes are open. So each station gets
    # the polar of its own Reynolds number, under its airfoil's name, by which an override finds it.
    files = {airfoil_file(name): _one_polar(titles[name], each) for name, each in airfoils.by_name.items()}
    at_stations = station_airfoils(turbine)
    for index, name in enumerate(airfoils.names[:-1]):
        if airfoils.by_name[name].other_polars:
            paths[index] = airfoil_file(f"{index + 1}/{name}")
            files[paths[index]] = _one_polar(titles[name], at_stations[index])
    paths[-1] = TIP_BRAKE_FILE
    tip = _polar_values(at_stations[-1]) | {"NumTabs": 2}
    files[TIP_BRAKE_FILE] = InputFile("Airfoil", f"{turbine.name}, tip", tip, turbine.rotor.tip_brake_drag)
    return AirfoilFiles(files, paths, BY_CONTROL)


def _one_polar(title: str, airfoil: Airfoil) -> InputFile:
    return InputFile("Airfoil", title, _polar_values(airfoil))


def every_polar(title: str, airfoil: Airfoil) -> InputFile:
    lowest, *others = (_one_polar(title, each) for each in airfoil.by_reynolds_number)
    lowest["NumTabs"] = 1 + len(others)
    lowest.further_polars = others
    return lowest


def _polar_values(airfoil: Airfoil) -> dict[str, Any]:
    constants = {STALL_KEYWORDS[name]: value for name, value in airfoil.stall or ()}
    polar = [[point.angle, point.lift, point.drag, point.moment] for point in airfoil.polar]
    reynolds = {"Re": airfoil.reynolds_number / MILLION} if airfoil.reynolds_number else {}
    return constants | reynolds | {"InclUAdata": bool(constants), "Polar": polar}
