"""OpenFAST behind the engine interface."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from wtwrap.engines.base import OUTPUT_FILE, SECTION_CHANNELS, SimulationOutcome, Stop, WindMaker
from wtwrap.engines.loss_channels import less_losses
from wtwrap.engines.openfast.beamdyn_channels import with_blade_channels
from wtwrap.engines.openfast.deck import Deck, InputFile
from wtwrap.engines.openfast.diagnosis import INSTABILITY, SolverLog
from wtwrap.engines.openfast.inputs import DeckWriter
from wtwrap.engines.openfast.solver import LOG_FILE, Solver, launch
from wtwrap.engines.openfast.versions import written_version
from wtwrap.errors import InputError
from wtwrap.files import decode_text, digest, write_atomic
from wtwrap.loadcases.case import LoadCase
from wtwrap.model.study import Study
from wtwrap.results.formats.openfast_binary import USUAL_NAME_LENGTH, pack_outb
from wtwrap.results.read import read_series
from wtwrap.results.series import TimeSeries

NO_SUCH_CHANNEL = "is not an available output channel"


class OpenFastEngine:
    """Writes a case's deck, runs OpenFAST on it, and checks the output."""

    name = "openfast"

    def __init__(self, study: Study, solver: Solver) -> None:
        self.version = solver.version
        self._solver = solver
        self._drivetrain = study.turbine.drivetrain
        self._writer = DeckWriter(study, written_version(solver.version))
        self._needed = [name for section in study.turbine.sections for name in SECTION_CHANNELS[section].names]

    def key(self, case: LoadCase) -> str:
        # Tables of losses change the output, though the deck may not hold them.
        tables = [self._drivetrain.model_dump(mode="json")] if self._drivetrain.has_loss_table else []
        return digest([self.name, self.version, self._solver.precision, self._writer.inputs(case).fingerprint, *tables])

    def time_step(self, case: LoadCase) -> float:
        return float(self._writer.inputs(case).deck["OpenFAST"]["DT"])

    def simulate(
        self, case: LoadCase, folder: Path, progress: Callable[[float], None], stop: Stop, wind: WindMaker
    ) -> SimulationOutcome:
        inputs = self._writer.inputs(case)
        inputs.write(folder, wind)
        (folder / OUTPUT_FILE).unlink(missing_ok=True)  # an earlier attempt's output must not pass for this one's
        exit_code = launch(self._solver, folder, progress, stop)
        log = SolverLog(decode_text((folder / LOG_FILE).read_bytes()))
        if exit_code != 0:
            return SimulationOutcome(log.diagnosis(exit_code), log.warnings)
        try:
            series = replace(read_series(folder / OUTPUT_FILE), source=OUTPUT_FILE)
            flaw = self._flaw(series, inputs.deck["OpenFAST"])
            if not flaw:
                series = self._complete(series, inputs.deck, folder / OUTPUT_FILE)
        except InputError as error:
            flaw = f"OpenFAST reported success, but {str(error).replace(str(folder / OUTPUT_FILE), OUTPUT_FILE)}"
        if flaw:
            return SimulationOutcome(log.with_evidence(flaw), log.warnings)
        invalid = [name for name in series.names if series.unit(name) == "INVALID"]
        warnings = log.warnings
        if "BeamDyn" in inputs.deck:  # ElastoDyn warns of channels that have since been filled in
            warnings = tuple(warning for warning in warnings if NO_SUCH_CHANNEL not in warning)
        return SimulationOutcome(
            "", warnings + tuple(f"OpenFAST has no channel {name} for this model." for name in invalid)
        )

    def _complete(self, series: TimeSeries, deck: Deck, output: Path) -> TimeSeries:
        """Put in the output what the solver lacks: the channels of BeamDyn's blades, and the tables of losses."""
        whole = with_blade_channels(series, deck) if "BeamDyn" in deck else series
        whole = less_losses(whole, self._drivetrain)
        if whole is not series:
            # Names are cut as the solver cuts them, and a reader finds the rest in the deck.
            cut = replace(whole, names=tuple(name[:USUAL_NAME_LENGTH] for name in whole.names))
            write_atomic(output, pack_outb(cut, compress=series.packing is not None))
        return whole

    def _flaw(self, series: TimeSeries, main: InputFile) -> str | None:
        """Say why the output of a run that exited with 0 cannot be used, if it cannot."""
        step = main["DT"] if main["DT_Out"] == "default" else main["DT_Out"]
        if not series.time[-1] > main["TMax"] - 1.001 * step:
            return f"OpenFAST reported success, but its output stops at {series.time[-1]:g} s of {main['TMax']:g} s."
        physical = [name != "ConvError" for name in series.names]  # that one is 0 / 0 where nothing is coupled
        if not (finite := np.isfinite(series.values[:, physical]).all(axis=1)).all():
            return INSTABILITY.format(when=f": its output is not a finite number at {series.time[finite.argmin()]:g} s")
        defects = ((name, series.defect(series.index(name))) for name in self._needed)
        return next((f"The report needs channel {name}, which {defect}." for name, defect in defects if defect), None)
