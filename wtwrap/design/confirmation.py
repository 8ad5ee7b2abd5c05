"""Running a design's governing cases on OpenFAST, and putting their loads in place of the built-in engine's."""

from dataclasses import dataclass, replace

import numpy as np

from wtwrap.campaign.winds import SharedWinds
from wtwrap.design.basis import Basis
from wtwrap.design.cans import Cans
from wtwrap.design.findings import Findings
from wtwrap.design.loads import Loads
from wtwrap.design.reduction import Counted
from wtwrap.design.run_loads import RunLoads
from wtwrap.design.simulation import Runner

NEAR = 0.9  # a utilisation from which any can's own governing case is run too


@dataclass(frozen=True)
class Confirmation:
    """`share` is of the fatigue damage, as a mean over the welds."""

    engine: dict[str, str]
    loads: Loads
    ultimate_cases: tuple[str, ...]
    fatigue_cases: tuple[str, ...]
    share: float


def most_damaging(counted: Counted, share: float) -> tuple[list[str], float]:
    """Return the fewest records that do this share of the damage, on a slope of 4 at each weld's worst point."""
    powers = np.array(list(counted.powers.values()))
    worst = np.take_along_axis(powers, powers.sum(axis=0).argmax(axis=1)[None, :, None], axis=2)[..., 0]
    shares = (worst / np.maximum(worst.sum(axis=0), 1e-300)).mean(axis=1)
    order = np.argsort(-shares, kind="stable")
    chosen = order[: int(np.searchsorted(np.cumsum(shares[order]), share - 1e-9)) + 1]
    return [list(counted.powers)[index] for index in chosen], float(shares[chosen].sum())


def rescaled(whole: Counted, screened: Counted, confirmed: Counted) -> Counted:
    """Put the confirmed records in, and change the others' damage in the same ratio, point by point."""
    before, after = (np.sum(list(part.powers.values()), axis=0) for part in (screened, confirmed))
    ratio = np.divide(after, before, out=np.ones_like(after), where=before > 0)
    others = ratio[..., None] * np.maximum(whole.counts - screened.counts, 0)
    powers = {name: confirmed.powers.get(name, ratio * power) for name, power in whole.powers.items()}
    return Counted(confirmed.counts + others, powers)


def confirm(
    basis: Basis, cans: Cans, screened: RunLoads, findings: Findings, runner: Runner, winds: SharedWinds
) -> Confirmation:
    governing = (f for check in findings.checks for f in check.findings if f is check.governing or f.utilisation > NEAR)
    groups, study = {finding.instant.group for finding in governing}, screened.run.study
    ultimate = [peaks.record.name for peaks in screened.peaks if peaks.record.group in groups]
    fatigue, share = most_damaging(screened.counted, basis.settings.confirm_share) if screened.counted else ([], 0.0)
    real = runner.run(basis, cans, runner.plan(study), winds, {*ultimate, *fatigue})

    peaks = [found for found in real.peaks if found.record.name in ultimate]
    for other in (found for found in screened.peaks if found.record.name not in {p.record.name for p in peaks}):
        peaks = [*peaks, replace(other, record=replace(other.record, name=f"{other.record.name} (built-in)"))]
    counted = screened.counted
    if counted and (repeats := {name: screened.repeats[name] for name in fatigue if name in real.records}):
        counted = rescaled(counted, screened.count(repeats), real.count(repeats))
    failed = tuple(f"{case.id} on OpenFAST" for case in real.run.cases if case.status != "done")
    loads = replace(screened.assembled(peaks, counted), failed=failed)
    return Confirmation(real.run.engine, loads, tuple(ultimate), tuple(fatigue), share)
