"""OpenFAST behind the engine interface."""

from collections.abc import Callable
from pathlib import Path
from threading import Event

from wtwrap.engines.base import OUTPUT_FILE, SECTION_CHANNELS, Outcome
from wtwrap.engines.openfast.deck import InputFile
from wtwrap.engines.openfast.diagnosis import SolverLog
from wtwrap.engines.openfast.inputs import DeckWriter
from wtwrap.engines.openfast.solver import LOG_FILE, Solver, launch
from wtwrap.errors import InputError
from wtwrap.files import decode_text, digest
from wtwrap.loadcases.case import LoadCase
from wtwrap.model.study import Study
from wtwrap.results.read import read_series


class OpenFastEngine:
    name = "openfast"

    def __init__(self, study: Study, solver: Solver) -> None:
        self.version = solver.version
        self._solver, self._writer = solver, DeckWriter(study)
        self._needed = [name for section in study.turbine.sections for name in SECTION_CHANNELS[section].names]

    def key(self, case: LoadCase) -> str:
        return digest([self.name, self.version, self._solver.precision, self._writer.inputs(case).fingerprint])

    def simulate(self, case: LoadCase, folder: Path, progress: Callable[[float], None], stop: Event) -> Outcome:
        inputs = self._writer.inputs(case)
        inputs.write(folder)
        (folder / OUTPUT_FILE).unlink(missing_ok=True)  # an earlier attempt's output must not pass for this one's
        exit_code = launch(self._solver, folder, progress, stop)
        log = SolverLog(decode_text((folder / LOG_FILE).read_bytes()))
        if exit_code != 0:
            return Outcome(log.diagnosis(exit_code), log.warnings)
        try:
            invalid = self._check_output(folder / OUTPUT_FILE, inputs.deck["OpenFAST"])
        except InputError as error:
            reason = str(error).replace(str(folder / OUTPUT_FILE), OUTPUT_FILE)
            return Outcome(f"OpenFAST reported success, but its output cannot be used. {reason}", log.warnings)
        return Outcome("", log.warnings + tuple(f"OpenFAST has no channel {name} for this model." for name in invalid))

    def _check_output(self, path: Path, main: InputFile) -> list[str]:
        """Raise unless the output reaches the end and is finite. Return the unneeded channels that are invalid."""
        series = read_series(path)
        step = main["DT"] if main["DT_Out"] == "default" else main["DT_Out"]
        if not series.time[-1] > main["TMax"] - 1.001 * step:
            raise InputError(f"It stops at {series.time[-1]:g} s of {main['TMax']:g} s. See {LOG_FILE}.")
        invalid = [name for name in series.names if series.unit(name) == "INVALID"]
        for name in (*self._needed, *(name for name in series.names if name not in invalid)):
            series[name]
        return invalid
