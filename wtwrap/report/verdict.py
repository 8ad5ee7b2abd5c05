"""What the results amount to, and what a signer must know before trusting it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from wtwrap.campaign.assessment import Assessment
from wtwrap.campaign.folder import RunRecord
from wtwrap.campaign.weighting import WeightedBin
from wtwrap.loadcases.recipe import BIN_WIDTH, TURBULENT_RECORD, TURBULENT_SEEDS
from wtwrap.model.conditions import standard_of
from wtwrap.model.load_case import DesignLoadCase

STOPPED = re.compile(r"the turbine (tripped|stopped)")  # as controller.c says it


@dataclass(frozen=True)
class Verdict:
    """`shortfalls` are where this study is less than the standard asks. `scope` is what no study covers."""

    outcome: Literal["passes", "indicative", "fails", "incomplete", "not assessed"]
    statement: str
    shortfalls: tuple[str, ...]
    scope: tuple[str, ...]


def verdict(run: RunRecord, assessment: Assessment) -> Verdict:
    planned = [case for case in run.cases if case.counts_for_fatigue]
    missing = [case.id for case in planned if case.status != "done"]
    if not planned:
        example = "".join(f", such as DLC {name}" for name in list(_production_rows(run))[:1])
        return Verdict(
            "not assessed",
            f"Fatigue was not assessed: the study has no fatigue case{example}.",
            run.study.turbine.cautions,
            (),
        )
    if not assessment.sections:
        return Verdict("incomplete", "No verdict: every fatigue case failed.", (), ())

    name, worst = max(assessment.sections.items(), key=lambda item: item[1].damage())
    life = f"{run.study.design_life:g} years"
    within = "in power production" if all(b.state == "production" for b in assessment.bins) else "in these cases"
    finding = f"rainflow damage is {worst.damage():.3g} at the {name.replace('-', ' ')}, against a limit of 1"
    shortfalls, scope = _shortfalls(run, assessment, missing), _scope(run, assessment)
    if missing:
        statement = f"No verdict: {len(missing)} of {len(planned)} fatigue cases failed. From the others, {finding}."
        return Verdict("incomplete", statement, shortfalls, scope)
    if worst.damage() > 1:
        statement = f"The structure does not last {life} {within}: {finding}."
        return Verdict("fails", statement, shortfalls, scope)
    if shortfalls:
        statement = f"Over {life}, {finding}. The study is not the standard's, so this is no proof."
        return Verdict("indicative", statement, shortfalls, scope)
    if run.screens:
        statement = f"Over {life}, {finding}. The built-in engine only screens, so this is no proof."
        return Verdict("indicative", statement, shortfalls, scope)
    return Verdict("passes", f"The sections checked last {life} {within}: {finding}.", shortfalls, scope)


def _production_rows(run: RunRecord) -> dict[str, DesignLoadCase]:
    return {name: row for name, row in standard_of(run.study).load_cases.items() if row.time_share == "production"}


def _shortfalls(run: RunRecord, assessment: Assessment, missing: list[str]) -> tuple[str, ...]:
    notes, states = [], {b.state for b in assessment.bins}
    if missing:
        listed = ", ".join(missing[:10]) + (" and more" if len(missing) > 10 else "")
        notes.append(f"Every result lacks {listed}. Their time is given to the nearest cases that finished.")
    if production := [b for b in assessment.bins if b.state == "production"]:
        notes += _thin_production(production, next(iter(_production_rows(run).values()), DesignLoadCase()))
    else:
        notes.append("No case of power production counts, and that is usually most of the damage.")
    if run.study.availability < 1 and "unavailable" not in states:
        notes.append(
            f"The {1 - run.study.availability:.1%} of the time that the turbine is unavailable adds no damage. Add "
            "DLC 7.2, or DLC 6.4 at speeds from cut-in to cut-out."
        )
    if retried := [case.id for case in run.cases if case.retried_step and case.output]:
        notes.append(f"{len(retried)} cases finished only when retried at half the time step, first {retried[0]}.")
    notes += run.study.turbine.cautions
    if run.study.overrides:
        notes.append(
            "The study overrides OpenFAST parameters. Stresses still use the turbine's own diameters and walls."
        )
    return tuple(notes)


def _thin_production(bins: list[WeightedBin], asked: DesignLoadCase) -> Iterator[str]:
    seeds = len(asked.seeds) if isinstance(asked.seeds, tuple) else asked.seeds or TURBULENT_SEEDS
    duration = asked.duration or TURBULENT_RECORD
    if (widest := max(b.wind.high - b.wind.low for b in bins)) > 1.01 * BIN_WIDTH:
        speeds = ", ".join(f"{b.wind.wind_speed:g}" for b in bins)
        yield (
            f"Only {speeds} m/s were simulated. Every other wind from cut-in to cut-out is given the damage rate of "
            f"the nearest of these, in bins up to {widest:g} m/s wide; the standard asks for {BIN_WIDTH:g} m/s. "
            "The error can go either way."
        )
    if (fewest := min(len({case.seed or case.id for case in b.cases}) for b in bins)) < seeds:
        yield f"A wind speed has only {fewest} of the {seeds} seeds that the standard asks for."
    if stopped := [case.id for b in bins for case in b.cases if any(map(STOPPED.search, case.warnings))]:
        yield f"The turbine stopped in {len(stopped)} production cases, first in {stopped[0]}. It does not restart."
    if (shortest := min(min(b.durations) for b in bins)) < 0.99 * duration:
        yield (
            f"Records are as short as {shortest:.0f} s; the standard asks for {duration:g} s. "
            "Short records miss large, slow cycles."
        )


def _scope(run: RunRecord, assessment: Assessment) -> tuple[str, ...]:
    site, done = run.study.site, [case for case in run.cases if case.status == "done"]
    notes = [
        _uncounted(assessment),
        "The wind comes from one direction. " * (not site.wind_rose)
        + "Welds at other heights are not checked, and nor is ultimate strength: `wtwrap check` does both.",
    ]
    if cautioned := sum(bool(case.cautions) for case in done):
        notes.insert(0, f"There are cautions on {cautioned} of the finished cases. Read them under Cases.")
    if warned := sum(bool(case.warnings) for case in done):
        notes.insert(0, f"The solver gave warnings in {warned} of the finished cases. Read them under Cases.")
    if run.study.turbine.floater:
        notes.append(
            "The hull is rigid, and the waves are linear, with no drift force. Hull and lines are not checked."
        )
    if pile := run.study.turbine.monopile:
        included = {
            "wind-wave misalignment": any(case.misalignment for b in assessment.bins for case in b.cases),
            "current": site.current_speed or site.wind_current_speed,
            "tide": any(case.water_level for b in assessment.bins for case in b.cases),
            "diffraction": pile.diffraction,
            "marine growth": site.marine_growth,
        }
        absent = ", ".join(name for name, present in included.items() if not present)
        soil = "The soil is linear springs, and the buried pile is not checked."
        clamp = "The pile is clamped at the mudline; soil would lower the first frequency and usually raise the damage."
        notes += [
            "Waves are linear. "
            + f"Left out: {absent}. " * bool(absent)
            + (soil if pile.foundation or pile.soil else clamp),
        ]
        if re.search("^EN 1993|-AIR$", curve := assessment.sections["mudline"].weld.detail.curve.name):
            notes.append(
                f"{curve} is for steel in air, so it overstates the life at the mudline. Set fatigue.mudline_curve."
            )
    return tuple(notes)


def _uncounted(assessment: Assessment) -> str:
    outside = 1 - sum(b.wind.probability for b in assessment.bins if b.state in ("production", "idling"))
    events = ", ".join(dict.fromkeys(b.label for b in assessment.bins if b.state == "events"))
    time = f"No case stands for the wind of {outside:.1%} of the time, which adds no damage. " * (outside > 5e-4)
    transients = f"Of starts, stops and faults, only {events} count." if events else "No start, stop or fault counts."
    return f"{time}{transients} Cycles that span more than one record are left out."
