"""What the verdict must say of a run's control: whose stops its loads come from, and where the rotor ran away."""

from collections.abc import Iterator
from typing import NamedTuple

from wtwrap.campaign.run_folder import CaseResult, RunRecord
from wtwrap.control.event_script import ALL_STUCK
from wtwrap.control.user_library import limits_act_in_production
from wtwrap.model.conditions import standard_of
from wtwrap.model.turbine import Turbine
from wtwrap.results.read import read_series
from wtwrap.verdict import listed

LONGEST_OVERSPEED = 10.0  # s above the limit, in all, past which a rotor has run away even if it slows again
TIMED_EVENT = " at "  # in a case's events, as `EventScript.describe` words them


class Runaway(NamedTuple):
    highest_speed: float  # rpm
    case: str


def library_notes(run: RunRecord) -> Iterator[str]:
    """Say which of the turbine's doings are not the named library's."""
    turbine = run.study.turbine
    controller = turbine.controller
    if not controller.library:
        return
    if controller.tuned_from_model:
        yield "ROSCO's parameters were tuned by wtwrap from the model, and are not those of a real turbine."
    if with_events := list(dict.fromkeys(case.dlc for case in run.cases if TIMED_EVENT in case.events)):
        yield (
            f"The starts, stops and faults of DLC {', '.join(with_events)} are wtwrap's supervisor's, and not the "
            f"controller library's, which has no say once a stop begins. {_procedures(turbine)} Set these to the real "
            "turbine's."
        )
    if any(not case.events for case in run.cases):
        yield (
            f"In production, wtwrap's supervisor {_limits(turbine)}, whatever the controller library does."
            if limits_act_in_production(controller)
            else "In production the controller library runs alone, with no overspeed trip but its own, unless a load "
            "case sets overspeed_trip. Give controller.overspeed to add wtwrap's."
        )


def _limits(turbine: Turbine) -> str:
    controller = turbine.controller
    stops = f"stops the turbine at {controller.stop_overspeed:g} and " if controller.stop_overspeed else ""
    return f"{stops}trips at {controller.overspeed:g} times rated speed"


def _procedures(turbine: Turbine) -> str:
    fastest = turbine.operation.maximum_pitch_rate
    stopping = min(turbine.controller.stop_pitch_rate, fastest)
    starting = min(turbine.controller.start_pitch_rate, fastest)
    return (
        f"The supervisor {_limits(turbine)}, and pitches at {fastest:g} deg/s in a trip, {stopping:g} in a normal stop "
        f"and {starting:g} in a start-up."
    )


def runaway_shortfalls(run: RunRecord) -> Iterator[str]:
    """Say where a rotor with stuck blades, or with no trip, stayed above the speed that should trip it."""
    turbine = run.study.turbine
    rated = turbine.operation.rated_rotor_speed
    limit = turbine.controller.overspeed * rated
    runaways = [found for case in _unprotected(run) if (found := _runaway(run, case, limit))]
    if runaways:
        worst = max(runaways)
        yield (
            f"The rotor ran away in {listed([each.case for each in runaways])}: nothing held it under its limit of "
            f"{limit:.3g} rpm, and it reached {worst.highest_speed:.3g} rpm, {worst.highest_speed / rated:.2g} times "
            f"rated, in {worst.case}. Those loads count, but a longer record may give higher ones, and neither the "
            "blades nor the drivetrain are checked. The turbine needs another means of stopping."
        )


def _unprotected(run: RunRecord) -> list[CaseResult]:
    """Return the finished cases in which a trip could not feather the blades."""
    rows = standard_of(run.study).load_cases
    no_trip = {entry.dlc for entry in run.study.load_cases if entry.overspeed_trip is False}
    no_trip |= {dlc for dlc, row in rows.items() if row.overspeed_trip is False}
    finished = (case for case in run.cases if case.output)
    return [case for case in finished if case.dlc in no_trip or any(name in case.events for name in ALL_STUCK)]


def _runaway(run: RunRecord, case: CaseResult, limit: float) -> Runaway | None:
    series = read_series(run.folder / str(case.output))
    speed = series["RotSpeed"]
    too_fast = speed > limit
    if too_fast[-1] or too_fast.mean() * series.duration > LONGEST_OVERSPEED:
        return Runaway(float(speed.max()), case.id)
    return None
