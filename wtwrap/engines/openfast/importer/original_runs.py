"""Running a cut-down deck in a folder of its own, and reading what OpenFAST says of it."""

import math
import re
import time
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import NamedTuple

import numpy as np

from wtwrap.constants import RPM
from wtwrap.engines.base import OUTPUT_FILE
from wtwrap.engines.openfast.deck import Deck
from wtwrap.engines.openfast.diagnosis import SolverLog
from wtwrap.engines.openfast.render import render_deck
from wtwrap.engines.openfast.solver import LOG_FILE, Solver, launch
from wtwrap.engines.openfast.user_files import link_user_files
from wtwrap.engines.openfast.versions import written_version
from wtwrap.errors import WtwrapError
from wtwrap.files import decode_text, write_atomic
from wtwrap.linear.modes import structural_modes
from wtwrap.linear.multiblade import fixed_frame
from wtwrap.results.linearisation import read_linearisation
from wtwrap.results.read import read_series

LONGEST_RUN = 180.0  # s on the clock
NUMBER = r"([-+]?\d+\.?\d*(?:[Ee][-+]?\d+)?)"
CHANNELS = ("RtFldFxh", "RtFldMxh", "RotSpeed", "BldPitch1")  # in N, N m, rpm and deg


class DeckMasses(NamedTuple):
    """In kg. One that the solver does not state is None."""

    blade: float | None  # the heaviest
    top: float | None  # rotor and nacelle
    tower: float | None
    frame: float | None  # SubDyn's, with ElastoDyn's platform


class SteadyMeans(NamedTuple):
    shaft_power: float  # W, aerodynamic
    thrust: float  # N, aerodynamic
    rotor_speed: float  # rad/s
    pitch: float  # deg


@dataclass
class _Deadline:
    stop: Event
    end: float

    def is_set(self) -> bool:
        return self.stop.is_set() or time.monotonic() > self.end


def write_deck(deck: Deck, version: str, folder: Path) -> None:
    for name, text in render_deck(deck, version).items():
        write_atomic(folder / name, text)
    for name, source in deck.copies.items():
        write_atomic(folder / name, source.read_bytes())
    link_user_files(deck, folder)


def run(deck: Deck, solver: Solver, folder: Path, stop: Event, longest: float = LONGEST_RUN) -> None:
    """Raise WtwrapError if the solver fails, or takes more than `longest` seconds."""
    write_deck(deck, written_version(solver.version), folder)
    deadline = _Deadline(stop, time.monotonic() + longest)
    if exit_code := launch(solver, folder, lambda _: None, deadline):
        if deadline.is_set():
            raise WtwrapError(f"It was stopped after {longest:g} s.")
        diagnosis = SolverLog(decode_text((folder / LOG_FILE).read_bytes())).diagnosis(exit_code)
        raise WtwrapError(diagnosis.replace(f" See {LOG_FILE}.", ""))  # which is not kept


def masses(folder: Path) -> DeckMasses:
    """Read the modules' summaries. ElastoDyn's leaves BeamDyn's blades out of every sum."""
    structure = "".join(_summaries(folder, "ED"))
    top = _stated(structure, r"Tower-top Mass\s+\(kg\)")
    of_each_blade = "".join(re.findall(r"(?m)^\s*Mass\s+\(kg\)(.*)", structure))
    blade = max(map(float, re.findall(NUMBER, of_each_blade)), default=None)
    if beams := [_stated(text, "Mass:") or math.nan for text in _summaries(folder, "BD")]:
        blade = max(beams)
        top = top and top + sum(beams)
    frame = _stated("".join(_summaries(folder, "SD")), "Mass:")
    platform = _stated(structure, r"Platform Mass\s+\(kg\)") or 0.0
    return DeckMasses(blade, top, _stated(structure, r"Tower Mass\s+\(kg\)"), frame and frame + platform)


def _summaries(folder: Path, module: str) -> list[str]:
    return [decode_text(path.read_bytes()) for path in sorted(folder.glob(f"case.*{module}*.sum*"))]


def _stated(summary: str, label: str) -> float | None:
    found = re.search(rf"(?m)^\s*{label}\s+{NUMBER}", summary)
    return float(found[1]) if found else None


def frequencies(folder: Path) -> dict[str, float]:
    """Return the linearised deck's undamped frequencies in Hz, by name, from the lowest."""
    model = read_linearisation(folder / "case.1.lin")
    modes = structural_modes(fixed_frame([model])) if model.states else []
    return {mode.name: abs(mode.eigenvalue) / (2 * math.pi) for mode in modes}


def steady_means(folder: Path, window: float) -> SteadyMeans:
    """Average over the last `window` seconds."""
    series = read_series(folder / OUTPUT_FILE)
    last = series.time > series.time[-1] - window
    thrust, torque, speed, pitch = (series.values[last, series.index(name)] for name in CHANNELS)
    means = SteadyMeans(*(float(np.mean(values)) for values in (torque * speed * RPM, thrust, speed * RPM, pitch)))
    if not np.isfinite(means).all():
        raise WtwrapError("Its output is not a finite number.")
    return means
