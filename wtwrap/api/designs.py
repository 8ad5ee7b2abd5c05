"""Checking and sizing the tower and monopile."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from wtwrap.api.design_files import SIZED_STUDY, SIZED_TURBINE, Design, refuse_clashes, write_design
from wtwrap.api.means import job_count
from wtwrap.api.studies import write_report
from wtwrap.campaign.folder import claim
from wtwrap.campaign.runner import Progress
from wtwrap.campaign.welds import check_welds
from wtwrap.campaign.winds import SharedWinds, shared_winds
from wtwrap.design.basis import Basis
from wtwrap.design.confirmation import confirm as confirm_design
from wtwrap.design.iteration import Iteration, Sizing
from wtwrap.design.judge import Judge
from wtwrap.design.outcome import Outcome
from wtwrap.design.outline import starting_point
from wtwrap.design.outside import Outside
from wtwrap.design.simulation import Runner, Simulation
from wtwrap.engines.choice import ENGINES, EngineChoice
from wtwrap.engines.openfast.probes import displacing
from wtwrap.errors import InputError, suggest
from wtwrap.files import PathLike
from wtwrap.model.outside import OutsideStudy
from wtwrap.model.study import Study
from wtwrap.model.study_file import load_design_study

__all__ = ["Design", "check", "size"]

CONFIRMATION_FOLDER = "openfast"


def check(
    study: Study | OutsideStudy | PathLike,
    out: PathLike,
    *,
    engine: str = "auto",
    jobs: int | None = None,
    openfast: PathLike | None = None,
    openfast_version: str | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Design:
    """Run the study as `run` does, check every limit state, and write design.json, design.html and design.xlsx.

    Bad input raises InputError before anything is written. A check that fails does not raise: see `Design.passed`.
    """
    workers, study, folder = job_count(jobs), load_design_study(study), Path(out)
    refuse_clashes(folder, None)
    if isinstance(study, OutsideStudy):
        source = _outside(study, workers, engine, bool(openfast))
        basis, cans = source.basis, source.basis.cans()
        judge = Judge(basis, cans, source.loads(cans, everything=True))
        with claim(folder):
            return write_design(folder, Outcome(basis, cans, judge.loads, judge.findings(cans)))
    basis = _basis(study)
    runner = Runner(folder, EngineChoice.of(engine, openfast, openfast_version), workers, progress or (lambda _: None))
    cans, batch = basis.cans(), runner.plan(study)
    with claim(folder), shared_winds(folder) as winds:
        loads = runner.run(basis, cans, batch, winds).loads
        outcome = Outcome(basis, cans, loads, Judge(basis, cans, loads).findings(cans))
        return write_design(folder, _with_run(folder, outcome))


def size(
    study: Study | OutsideStudy | PathLike,
    out: PathLike,
    *,
    engine: str = "auto",
    confirm: bool = False,
    jobs: int | None = None,
    openfast: PathLike | None = None,
    openfast_version: str | None = None,
    progress: Callable[[Progress], None] | None = None,
    iterated: Callable[[Iteration], None] | None = None,
) -> Design:
    """Find the lightest structure within `design.limits` that passes, and write it as turbine.yaml beside its checks.

    It iterates on the built-in engine unless `engine` is `openfast`. `confirm` then runs the governing cases on
    OpenFAST, and thickens what fails on those loads. Where nothing passes, `Design.summary["conflicts"]` says why.
    """
    workers, study, folder = job_count(jobs), load_design_study(study), Path(out)
    sized_name, notify = SIZED_TURBINE if study.turbine else SIZED_STUDY, iterated or (lambda _: None)
    refuse_clashes(folder, sized_name)
    if isinstance(study, OutsideStudy):
        source = _outside(study, workers, engine, confirm or bool(openfast))
        (sizing := Sizing(source.basis, source, notify)).settle()
        with claim(folder):
            return write_design(folder, _sized(source.basis, sizing), sized_name)
    if confirm and engine == "openfast":
        raise InputError("--confirm checks a design of the built-in engine. With --engine openfast, leave it out.")
    basis, told = _basis(study), progress or (lambda _: None)
    solver = (None, None) if confirm else (openfast, openfast_version)
    runner = Runner(folder, EngineChoice.of("builtin" if engine == "auto" else engine, *solver), workers, told)
    start = study.replace(turbine=basis.turbine(starting_point(basis)))
    runner.plan(start)
    real = (
        Runner(folder / CONFIRMATION_FOLDER, EngineChoice.of("openfast", openfast, openfast_version), workers, told)
        if confirm
        else None
    )
    with claim(folder), shared_winds(folder) as winds:
        simulation = Simulation(basis, study, runner, winds)
        (sizing := Sizing(basis, simulation, notify)).settle()
        outcome = _sized(basis, sizing)
        if real and not outcome.failing and not outcome.loads.failed:
            outcome = _confirmed(outcome, sizing, simulation, real, winds)
        return write_design(folder, _with_run(folder, outcome), sized_name)


def _basis(study: Study) -> Basis:
    if keys := displacing([*study.overrides, *study.turbine.overrides]):
        raise study.error(("overrides", keys[0]), "this moves the gauges that the checks read. Remove it.")
    check_welds(study)
    return Basis(study)


def _outside(study: OutsideStudy, jobs: int, engine: str, solver: bool) -> Outside:
    if engine not in ENGINES:
        raise InputError(f"There is no engine '{engine}'. {suggest(engine, ENGINES)}")
    if solver or engine == "openfast":
        raise InputError("This study has outside loads, so OpenFAST has nothing to run. Leave out its options.")
    return Outside(study, jobs)


def _sized(basis: Basis, sizing: Sizing) -> Outcome:
    findings, notes = sizing.judge.findings(sizing.cans), []
    if not findings.failing and (spare := sizing.spare):
        notes.append(
            f"On the final loads, {spare} of the cans could be a plate step thinner. The loads shift with every wall, "
            "and the iterations found no design that needs just what it has."
        )
    return Outcome(
        basis, sizing.cans, sizing.judge.loads, findings, notes=tuple(notes), iterations=tuple(sizing.iterations)
    )


def _confirmed(
    screened: Outcome, sizing: Sizing, simulation: Simulation, runner: Runner, winds: SharedWinds
) -> Outcome:
    basis, before = screened.basis, sizing.cans
    with claim(runner.folder):
        confirmation = confirm_design(basis, before, simulation.latest, screened.findings, runner, winds)
    judge = Judge(basis, before, confirmation.loads)
    sizing.record("OpenFAST's", judge)
    if not confirmation.loads.failed:
        sizing.strengthen(judge)
    cans, notes = sizing.cans, screened.notes
    if cans.key != before.key:
        sizing.record("OpenFAST's", judge)
        notes = (
            f"OpenFAST's loads added {(cans.mass - before.mass) / 1e3:.1f} t. They are those of the design before "
            "that; the built-in engine ran again on the final one.",
        )
    loads = replace(confirmation.loads, failed=confirmation.loads.failed + sizing.judge.loads.failed)
    beside, steps = sizing.judge.findings(cans), tuple(sizing.iterations)
    return Outcome(basis, cans, loads, judge.findings(cans), None, (), notes, steps, confirmation, beside)


def _with_run(folder: Path, outcome: Outcome) -> Outcome:
    """Write the run's own report, and take from it what the verdict should repeat."""
    run = write_report(folder, "")
    doubted = [case.id for case in run.cases if case.status == "done" and (case.warnings or case.cautions)]
    notes = (
        [f"{len(doubted)} cases have warnings or cautions, first {doubted[0]}. Read them in report.html."]
        if doubted
        else []
    )
    engine = {key: run.summary["engine"][key] for key in ("name", "version")}
    return replace(outcome, engine=engine, shortfalls=run.verdict.shortfalls, notes=(*outcome.notes, *notes))
