"""What a signer must know before trusting a verdict. `run`, `check` and `size` all say it in these words."""

from collections.abc import Iterator

from wtwrap.campaign.run_folder import RunRecord
from wtwrap.design.basis import DesignBasis
from wtwrap.design.cans import Cans
from wtwrap.design.model_limits import model_shortfalls, turbine_notes
from wtwrap.design_loads.supervision import library_notes, runaway_shortfalls
from wtwrap.design_loads.weighting import WeightedRecords
from wtwrap.engines.base import TOWER_STRIKE
from wtwrap.model.conditions import settings, standard_of
from wtwrap.model.turbine import Turbine
from wtwrap.report.inferred_walls import inferred_walls
from wtwrap.verdict import MOST_NAMED, listed

# Beyond either of these, a pile is unlike those that the p-y curves come from.
PROVEN_DIAMETER = 3.0  # m
SLENDER_PILE = 10.0  # L / D
NOTABLE_TIME = 5e-4  # the least share of the life that shows as 0.1 %
DECISIVE_SITE_KEYS = ("mean_wind_speed", "extreme_wind_speed", "reference_turbulence", "sea")


def doubts(has_shortfalls: bool, screens: bool, lacks_checks: bool = False) -> list[str]:
    """Return why a pass would be no proof."""
    reasons = {
        "some checks were not made": lacks_checks,
        "the study falls short of the standard's": has_shortfalls,
        "the built-in engine only screens": screens,
    }
    return [reason for reason, holds in reasons.items() if holds]


def run_shortfalls(run: RunRecord) -> Iterator[str]:
    yield from runaway_shortfalls(run)
    if struck := [case.id for case in run.cases if TOWER_STRIKE in case.warnings]:
        yield f"A blade passed through the tower in {listed(struck)}. OpenFAST would have stopped there."
    if retried := [case.id for case in run.cases if case.retried_step and case.output]:
        yield f"{len(retried)} cases finished only when retried at half the time step, first {retried[0]}."
    yield from model_shortfalls(run.study)


def structure_shortfalls(basis: DesignBasis, cans: Cans) -> Iterator[str]:
    yield from inferred_walls(basis, cans)
    if span := basis.settings.between:
        yield f"The steel is checked only from {span.bottom:g} to {span.top:g} m."
    if basis.pile and not basis.flooded:
        yield "The pile is not flooded, and its buckling under the water's pressure is not checked."


def structure_notes(cans: Cans) -> Iterator[str]:
    pile = cans.buried_pile
    if pile and (pile.diameter > PROVEN_DIAMETER or pile.ends[-1] < SLENDER_PILE * pile.diameter):
        yield (
            f"API's p-y curves come from slender piles, and this one is {pile.diameter:.3g} m wide with an L/D of "
            f"{pile.ends[-1] / pile.diameter:.2g}. Confirm the foundation by a method for large piles, such as PISA."
        )
    driving = " Nor is driving." if cans.pile else ""
    yield f"Flanges, bolts, doors and attachments are not checked.{driving}"


def fatigue_notes(run: RunRecord, life: WeightedRecords) -> Iterator[str]:
    uncovered = 1 - sum(each.wind.probability for each in life.bins if each.state in ("production", "idling"))
    if uncovered > NOTABLE_TIME:
        yield f"No case stands for the wind of {uncovered:.1%} of the time, which adds no damage."
    events = ", ".join(dict.fromkeys(each.label for each in life.bins if each.state == "events"))
    transients = f"Of starts, stops and faults, only {events} count." if events else "No start, stop or fault counts."
    direction = "" if run.study.site.wind_rose else " The wind comes from one direction."
    yield f"{transients} Cycles that span more than one record are left out.{direction}"


def run_notes(run: RunRecord) -> Iterator[str]:
    yield from library_notes(run)
    done = [case for case in run.cases if case.status == "done"]
    if warned := [case.id for case in done if case.warnings]:
        yield f"The solver gave warnings in {len(warned)} cases, first {warned[0]}. Read them in report.html."
    cautions = list(dict.fromkeys(caution for case in done for caution in case.cautions))
    yield from cautions[:MOST_NAMED]
    if more := cautions[MOST_NAMED:]:
        yield f"report.html lists {len(more)} more cautions on the cases."
    if unsimulated := standard_of(run.study).not_simulated:
        rows = "; ".join(f"{dlc}, {description}" for dlc, description in unsimulated.items())
        yield f"Not run, since wtwrap cannot simulate them: the standard's DLC {rows}."
    assumed = [s for s in settings(run.study) if s.basis and s.key.removeprefix("site.") in DECISIVE_SITE_KEYS]
    if assumed:
        yield f"Assumed of the site: {'; '.join(f'{setting.key}, from {setting.basis}' for setting in assumed)}."
    yield from turbine_notes(run.study.turbine)
    yield from _sea_notes(run)


def _sea_notes(run: RunRecord) -> Iterator[str]:
    site = run.study.site
    turbine = run.study.turbine
    if turbine.floater:
        yield "The hull is rigid, and the waves are linear, with no drift force. Hull and lines are not checked."
    if not (pile := turbine.monopile):
        return
    included = {
        "wind-wave misalignment": any(case.misalignment for case in run.cases),
        "current": site.current_speed or site.wind_current_speed,
        "tide": any(case.water_level for case in run.cases),
        "diffraction": pile.diffraction,
        "marine growth": site.marine_growth,
    }
    absent = ", ".join(name for name, present in included.items() if not present)
    yield "Waves are linear, which understates the load of steep ones." + (f" Left out: {absent}." if absent else "")
    if pile.foundation:
        yield "The soil is linear springs, and the buried pile is not checked."
    elif not pile.soil:
        yield "The pile is clamped at the mudline; soil would lower the first frequency and usually raise the damage."


def assumed_rows(turbine: Turbine | None) -> list[dict[str, str]]:
    """List in full what a verdict gives in brief: each assumed value's key, the value, and how it was assumed."""
    return [each._asdict() for each in turbine.assumed_values] if turbine else []
