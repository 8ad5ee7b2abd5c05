"""Campbell diagrams, from a turbine on OpenFAST or from .lin files."""

import re
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Event
from typing import Unpack

import numpy as np

from wtwrap.api.execution import job_count
from wtwrap.api.options import with_options
from wtwrap.api.run_options import SolverOptions
from wtwrap.campaign.run_folder import claim
from wtwrap.constants import RPM
from wtwrap.engines.openfast.linearise import Trim, linear_deck, linearise
from wtwrap.engines.openfast.solver import Solver, find_solver
from wtwrap.engines.openfast.user_files import link_user_files
from wtwrap.engines.openfast.versions import written_version
from wtwrap.errors import InputError
from wtwrap.files import PathLike
from wtwrap.linear.multiblade import STANDING, fixed_frame
from wtwrap.model.rotor import Imbalance
from wtwrap.model.site import Site
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import load_turbine, preset_names
from wtwrap.report.campbell import Campbell, campbell_analysis
from wtwrap.results.linearisation import read_linearisation
from wtwrap.sited_turbine import SitedTurbine

__all__ = ["Campbell", "campbell"]

USUAL_POINTS = 7
MOST_POINTS = 100
FEWEST_AZIMUTHS = 3  # to average over, for a turning rotor
SLOWEST, FASTEST = 0.05, 2.0  # of rated speed


@with_options
def campbell(
    source: Turbine | PathLike | Sequence[PathLike],
    out: PathLike | None = None,
    *,
    rotor_speeds: Sequence[float] | None = None,
    wind_speeds: Sequence[float] | None = None,
    air: bool = True,
    jobs: int | None = None,
    **options: Unpack[SolverOptions],
) -> Campbell:
    """Find a turbine's natural frequencies and damping across rotor speed, from OpenFAST's linearisation.

    A turbine needs OpenFAST, and .lin files need no solver. For example::

        modes = wtwrap.campbell("nrel5mw-land", "campbell", rotor_speeds=[0, 6, 12.1])["modes"]

    :param source: A `Turbine`, a preset's name or a turbine file; or else .lin files or folders of them.
    :param out: A folder for the decks, the .lin files, campbell.html and campbell.json. If absent, nothing is kept.
    :param rotor_speeds: In rpm. If absent, seven from rest to rated speed.
    :param wind_speeds: In m/s. In place of `rotor_speeds`, these follow the steady operating curve.
    :param air: Include the stiffness and damping that the wind gives.
    :param jobs: Operating points at a time. If absent, one for each core.
    :returns: The modes at each operating point.
    :raises InputError: If a speed is outside the turbine's range, a file cannot be read, or OpenFAST is not found.
    :raises WtwrapError: If the solver fails.
    """
    given = [source] if isinstance(source, Turbine | str) or not isinstance(source, Sequence) else list(source)
    if files := _lin_files(given):
        if rotor_speeds or wind_speeds or not air:
            raise InputError("The .lin files have their own operating points. Leave out the speeds and --no-air.")
        result = _from_files("Campbell diagram", _by_point(files), {}, [])
    else:
        turbine = load_turbine(given[0])
        sited = SitedTurbine.at(_balanced(turbine), Site(shear_exponent=0))
        trims, notes = _trims(sited, rotor_speeds, wind_speeds, air)
        notes += _not_linearised(turbine)
        solver = find_solver(options["openfast"], options["openfast_version"])
        deck = linear_deck(sited, trims[0], written_version(solver.version))  # which refuses a bad override
        with tempfile.TemporaryDirectory() as scratch, claim(Path(out or scratch)):
            folder = Path(out or scratch)
            for trim in trims:
                link_user_files(deck, folder / trim.name)
            groups = _linearise_all(sited, trims, solver, folder, job_count(jobs))
            result = _from_files(
                f"Campbell diagram: {turbine.name}", groups, {"solver": f"OpenFAST {solver.version}"}, notes
            )
    if out:
        result.write(Path(out) / "campbell.html")
        result.write(Path(out) / "campbell.json")
    return result


def _balanced(turbine: Turbine) -> Turbine:
    """The multi-blade transform needs like blades."""
    return turbine.model_copy(update={"rotor": turbine.rotor.model_copy(update={"imbalance": Imbalance()})})


def _not_linearised(turbine: Turbine) -> list[str]:
    notes = []
    if turbine.rotor.imbalance.mass_moment or any(turbine.rotor.pitch_errors):
        notes.append("The modes are those of the balanced rotor, without `rotor.imbalance`.")
    if turbine.nacelle.drag:
        notes.append("OpenFAST does not linearise `nacelle.drag`, so the little damping that it gives is left out.")
    if turbine.damper:
        notes.append(
            "In OpenFAST 5.0.0's linear model the nacelle does not move the `damper`. The tower's modes are therefore "
            "those without it, and the damper's are its own tuning. A simulation couples them."
        )
    return notes


def _lin_files(given: Sequence[Turbine | PathLike]) -> list[Path]:
    """Return the .lin files that were given, or none if it was a turbine."""
    paths = [Path(item) for item in given if not isinstance(item, Turbine) and item not in preset_names()]
    files = [file for path in paths for file in (sorted(path.rglob("*.lin")) if path.is_dir() else [path])]
    if len(given) != 1 and not (files and len(paths) == len(given) and all(f.suffix.lower() == ".lin" for f in files)):
        raise InputError("Give one turbine, or else .lin files or folders of them.")
    if paths and not files:
        raise InputError(f"{paths[0]} holds no .lin file. Give another folder, or a turbine.")
    # A module's own file, such as case.1.ED.lin, counts only if it is named.
    return [
        f for f in files if f.suffix.lower() == ".lin" and (f in paths or not re.search(r"\.\d+\.[A-Za-z]\w*$", f.stem))
    ]


def _by_point(files: list[Path]) -> list[list[Path]]:
    """Group the files of one operating point: case.1.lin, case.2.lin and so on."""
    groups: dict[Path, list[Path]] = {}
    for file in dict.fromkeys(files):
        groups.setdefault(file.with_name(re.sub(r"\.\d+$", "", file.stem)), []).append(file)
    return list(groups.values())


def _from_files(title: str, groups: list[list[Path]], settings: dict[str, str], notes: list[str]) -> Campbell:
    models = []
    for files in groups:
        read = [read_linearisation(file) for file in files]
        if not read[0].states:
            raise InputError(f"{files[0]} has no states, and so no modes. Switch on some freedoms.")
        models.append(fixed_frame(read))
        if np.ptp([model.rotor_speed for model in read]) > max(0.05 * models[-1].rotor_speed, STANDING):
            notes = [
                *notes,
                f"The rotor's speed changes by over 5 % among the files of {files[0].name}, which are averaged.",
            ]
        if models[-1].rotor_speed > STANDING and len(files) < FEWEST_AZIMUTHS:
            notes = [*notes, f"{files[0].name} has too few azimuths to average away what varies round the turn."]
        if np.isnan(models[-1].wind_speed):
            notes = [*notes, f"The wind speed of {files[0].name} is unknown: the solver wrote no number for it."]
    if any(np.isnan(model.wind_speed) for model in models):
        in_order = sorted(models, key=lambda model: model.rotor_speed)
    else:
        in_order = sorted(models, key=lambda model: (model.wind_speed, model.rotor_speed))
    return campbell_analysis(title, in_order, settings, notes)


def _trims(
    sited: SitedTurbine, rotor_speeds: Sequence[float] | None, wind_speeds: Sequence[float] | None, air: bool
) -> tuple[list[Trim], list[str]]:
    """Choose the operating points to linearise about, and say what to beware of."""
    turbine = sited.turbine
    steady = sited.operation
    notes = list(turbine.caveats)
    rated = turbine.operation.rated_rotor_speed
    low = turbine.operation.cut_in_wind_speed
    high = turbine.operation.cut_out_wind_speed
    if len(rotor_speeds or wind_speeds or ()) > MOST_POINTS or (wind_speeds and (rotor_speeds or not air)):
        raise InputError(f"Give up to {MOST_POINTS} rotor speeds, or else wind speeds in air.")
    if turbine.rotor.blade_count != 3:
        if wind_speeds or any(rotor_speeds or ()):
            raise InputError("The multi-blade transform needs three blades. With two, give only a rotor speed of 0.")
        rotor_speeds = [0]
        notes.append("The multi-blade transform needs three blades, so this rotor is at rest.")
    if turbine.floater:
        notes.append("The hull has its added mass at infinite frequency, and no damping by radiated waves.")
    if wind_speeds:
        if not all(low <= speed <= high for speed in wind_speeds):
            raise InputError(f"Give wind speeds from cut-in to cut-out: {low:g} to {high:g} m/s.")
        points = steady.at(sorted(set(wind_speeds)))
        return [Trim(*row) for row in np.array([points.wind_speed, points.rotor_speed, points.pitch]).T.tolist()], notes
    speeds = sorted(set(rotor_speeds or np.linspace(0, rated, USUAL_POINTS).tolist()))
    if not all(speed == 0 or SLOWEST * rated <= speed <= FASTEST * rated for speed in speeds):
        raise InputError(f"Give rotor speeds of 0, or from {SLOWEST * rated:.3g} to {FASTEST * rated:.3g} rpm.")
    blown = air and turbine.pitches  # a stall-regulated rotor runs at one speed only
    if not blown:
        notes.append("There is no air, so the damping is the structure's own.")
    wind_per_rpm = RPM * turbine.rotor.radius / steady.tip_speed_ratio if blown else 0.0
    return [Trim(wind_per_rpm * speed, speed * RPM, steady.fine_pitch) for speed in speeds], notes


def _linearise_all(sited: SitedTurbine, trims: list[Trim], solver: Solver, folder: Path, jobs: int) -> list[list[Path]]:
    stop = Event()
    with ThreadPoolExecutor(jobs) as pool:
        try:
            return list(pool.map(lambda trim: linearise(sited, trim, solver, folder / trim.name, stop), trims))
        finally:
            stop.set()
