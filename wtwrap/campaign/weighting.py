"""How often each record recurs in the design life."""

from collections.abc import Iterator
from dataclasses import dataclass

from wtwrap.campaign.folder import CaseResult, RunRecord, case_duration
from wtwrap.fatigue.lifetime import SECONDS_PER_YEAR, WindBin, wind_bins
from wtwrap.loadcases.case import TimeShare
from wtwrap.model.conditions import conditions


@dataclass(frozen=True)
class WeightedBin:
    """The records of one state of the turbine in one wind bin. An event's bin has no width."""

    state: TimeShare
    wind: WindBin
    cases: tuple[CaseResult, ...]
    durations: tuple[float, ...]
    repeats: tuple[float, ...]

    @property
    def label(self) -> str:
        return f"DLC {self.cases[0].dlc}" if self.state == "events" else self.state

    @property
    def lifetime_seconds(self) -> float:
        return sum(seconds * repeats for seconds, repeats in zip(self.durations, self.repeats, strict=True))


def weigh(run: RunRecord) -> tuple[WeightedBin, ...]:
    """Give the share of a case that failed to the nearest that finished."""
    planned = [case for case in run.cases if case.counts_for_fatigue]
    return (*_lasting(run, [case for case in planned if case.status == "done"]), *_events(run, planned))


def _lasting(run: RunRecord, done: list[CaseResult]) -> Iterator[WeightedBin]:
    study = run.study
    site, operation = conditions(study.turbine, study.site), study.turbine.operation
    cut_in, cut_out = operation.cut_in_wind_speed, operation.cut_out_wind_speed
    spans: tuple[tuple[TimeShare, float, float, float], ...] = (
        ("production", cut_in, cut_out, study.availability),
        ("unavailable", cut_in, cut_out, 1 - study.availability),
        ("idling", 0, cut_in, 1),
        ("idling", cut_out, max([site.extreme_wind_speed, *(case.wind_speed for case in done)]), 1),
    )
    for state, low, high, share in spans:
        cases = [c for c in done if (c.time_share or "production") == state and low <= c.wind_speed <= high]
        for wind in wind_bins((c.wind_speed for c in cases), low, high, site.mean_wind_speed, site.weibull_shape):
            members = tuple(case for case in cases if case.wind_speed == wind.wind_speed)
            durations = tuple(case_duration(run, case) for case in members)
            recorded = sum(case.weight * seconds for case, seconds in zip(members, durations, strict=True))
            each = share * wind.probability * study.design_life * SECONDS_PER_YEAR / recorded
            yield WeightedBin(state, wind, members, durations, tuple(each * case.weight for case in members))


def _events(run: RunRecord, planned: list[CaseResult]) -> Iterator[WeightedBin]:
    groups: dict[tuple[str, float], list[CaseResult]] = {}
    for case in planned:
        if case.time_share == "events":
            groups.setdefault((case.dlc, case.wind_speed), []).append(case)
    for (_, speed), cases in groups.items():
        done = tuple(case for case in cases if case.status == "done")
        if finished := sum(case.weight for case in done):
            years = run.study.design_life * sum(case.weight for case in cases) / finished
            durations = tuple(case_duration(run, case) for case in done)
            yield WeightedBin(
                "events", WindBin(speed, speed, speed, 0.0), done, durations, tuple(years * c.weight for c in done)
            )
