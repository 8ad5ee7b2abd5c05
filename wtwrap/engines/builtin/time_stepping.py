"""Marching a system to its end, here or in a process of its own."""

import pickle
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from threading import Event

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.engines.base import TOWER_STRIKE, Stop
from wtwrap.engines.builtin.controller import LAST_CALL, load, message_of
from wtwrap.engines.builtin.kernel.newmark import march
from wtwrap.engines.builtin.kernel.servo import Procedure, call
from wtwrap.engines.builtin.kernel.system import Control, System
from wtwrap.engines.builtin.kernel.torsion import SETTLING_STEPS
from wtwrap.engines.builtin.options import REMEDY
from wtwrap.engines.processes import run_tied

STEPS_AT_A_TIME = 2000
MOST_WARNINGS = 5
STOPPED = "It was stopped before its end. Run the study again."


@dataclass(frozen=True)
class SteppingResult:
    """How a march ended. With a `diagnosis` there is no output."""

    diagnosis: str = ""
    warnings: tuple[str, ...] = ()
    output: FloatArray | None = None


def march_here(
    system: System, control: Control, procedure: Procedure, progress: Callable[[float], None], stop: Stop
) -> SteppingResult:
    """March in this process, in stretches, between which progress is told and `stop` is heeded."""
    steps = system.first_output + (len(system.output) - 1) * system.steps_per_output + 1
    reached = -SETTLING_STEPS if len(system.rotor.beams) else 0
    notes: list[str] = []
    while reached < steps:
        if stop.is_set():
            return SteppingResult(STOPPED)
        first = reached
        end = min(reached + STEPS_AT_A_TIME, steps)
        control.failure[0] = 0
        reached = march(system, control, procedure, first, end)
        status = control.failure[0]  # negative for the controller's error, and positive for its message
        if status < 0:
            return SteppingResult(
                f"The controller stopped the run at {reached * system.step:g} s: {message_of(control)}"
            )
        if status > 0 and reached > first:
            note = message_of(control)
            if note.startswith("Warning") and note not in notes:
                notes.append(note)
        elif reached < end:
            return SteppingResult(_unstable(max(reached, 0) * system.step, system.step))
        progress(reached / steps)
    if not np.isfinite(system.output).all():
        return SteppingResult(_unstable(steps * system.step, system.step))
    if control.active:
        control.swap[0] = LAST_CALL
        call(procedure, control)
    struck = system.rotor.air[0].nearness >= 1
    strikes = [TOWER_STRIKE] if struck else []
    return SteppingResult("", (*strikes, *notes[:MOST_WARNINGS]), system.output)


def _unstable(time: float, step: float) -> str:
    return (
        f"The motion grew without bound by {time:g} s. Check the turbine's units and its controller, or set a step "
        f"below {step:.4g} s with the override OpenFAST.DT. If that does not help, the model is out of range. {REMEDY}"
    )


def march_apart(system: System, control: Control, library: Path, name: str, log: Path, stop: Stop) -> SteppingResult:
    """Run with a user's controller, which may crash, print, write files where it is, and not start afresh."""
    with tempfile.TemporaryDirectory() as scratch, log.open("ab") as stream:
        exchange = Path(scratch) / "case.pickle"
        exchange.write_bytes(pickle.dumps((system, control, library, name)))
        package_home = str(Path(__file__).parents[3])
        code = f"import sys; sys.path.append(sys.argv[2]); from {__name__} import serve; serve(sys.argv[1])"
        command = [sys.executable, "-P", "-c", code, str(exchange), package_home]
        exit_code = run_tied(command, log.parent, stream, stop)
        if (answer := exchange.with_suffix(".answer")).is_file():
            return pickle.loads(answer.read_bytes())
    if stop.is_set():
        return SteppingResult(STOPPED)
    return SteppingResult(f"The controller library crashed or ended the run (exit code {exit_code}). See {log.name}.")


def serve(exchange: str) -> None:
    """The other end of `march_apart`."""
    system, control, library, name = pickle.loads(Path(exchange).read_bytes())
    marched = march_here(system, control, load(library, name), lambda _: None, Event())
    Path(exchange).with_suffix(".answer").write_bytes(pickle.dumps(marched))
