"""Running a study's cases side by side."""

import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path
from threading import Event

from threadpoolctl import threadpool_limits

from wtwrap.campaign.folder import CaseResult, PlannedCase, case_result, write_status
from wtwrap.engines.base import Engine, Outcome
from wtwrap.errors import WtwrapError
from wtwrap.loadcases.case import LoadCase

UPDATE_INTERVAL = 0.5  # s


@dataclass(frozen=True)
class Progress:
    """`fraction` is of the time still to simulate when this run began. `ended` is new since the last update."""

    total: int
    reused: int
    finished: int
    fraction: float
    seconds_left: float | None
    ended: tuple[CaseResult, ...]


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_cases(
    engine: Engine, cases: dict[PlannedCase, LoadCase], folder: Path, jobs: int, notify: Callable[[Progress], None]
) -> None:
    """Run each case that is not done. A failure ends only its own case; an interrupt stops every solver."""
    pending = {plan: case for plan, case in cases.items() if case_result(folder, plan).status != "done"}
    lengths = {plan: case.transient + case.duration for plan, case in pending.items()}
    fractions = dict.fromkeys(pending, 0.0)
    stop = Event()

    def run_one(plan: PlannedCase) -> CaseResult:
        started = time.monotonic()
        try:
            outcome = engine.simulate(pending[plan], folder / plan.folder, lambda f: fractions.update({plan: f}), stop)
        except (WtwrapError, OSError, MemoryError) as error:
            outcome = Outcome(f"Its files could not be prepared or read: {str(error) or 'out of memory'}")
        fractions[plan] = 1.0
        write_status(folder, plan, outcome, time.monotonic() - started)
        return case_result(folder, plan)

    began = time.monotonic()
    # The threads only wait on solvers and make wind, for which one core each is fastest.
    with threadpool_limits(1), ThreadPoolExecutor(jobs) as pool:
        try:
            waiting = {pool.submit(run_one, plan) for plan in pending}
            while True:
                ended, waiting = wait(waiting, timeout=UPDATE_INTERVAL)
                fraction = sum(lengths[p] * fractions[p] for p in pending) / sum(lengths.values()) if pending else 1.0
                left = (time.monotonic() - began) * (1 - fraction) / fraction if fraction > 0.01 else None
                reused, results = len(cases) - len(pending), tuple(future.result() for future in ended)
                notify(Progress(len(cases), reused, len(cases) - len(waiting), fraction, left, results))
                if not waiting:
                    break
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
