"""The numbers of a run, as `summary.json` holds them. The report is drawn from the same document."""

import json
import warnings
from dataclasses import asdict
from datetime import UTC, datetime
from typing import Any

from wtwrap.campaign.assessment import Assessment, SectionFatigue
from wtwrap.campaign.channels import CASE_MEANS, is_floating
from wtwrap.campaign.folder import FORMAT, CaseResult, RunRecord, case_duration
from wtwrap.campaign.reduction import Reducer
from wtwrap.engines.base import SECTION_CHANNELS
from wtwrap.engines.openfast.acoustics import OVERALL_FILE
from wtwrap.errors import InputError, WtwrapWarning
from wtwrap.model.conditions import settings
from wtwrap.physics.derived import SitedTurbine
from wtwrap.physics.modes import TurbineModes, turbine_modes
from wtwrap.report.analysis import Analysis
from wtwrap.report.fatigue_tables import failure_table
from wtwrap.report.verdict import Verdict
from wtwrap.results.noise import equivalent_levels, read_noise
from wtwrap.results.screening import SCREENING_NOTICE
from wtwrap.version import __version__


def summarise(run: RunRecord, assessment: Assessment, verdict: Verdict, extremes: Analysis | None) -> dict[str, Any]:
    study = run.study
    sited, reducer = SitedTurbine.at(study.turbine, study.site), Reducer(study)
    summary = {
        "format": FORMAT,
        "wtwrap": __version__,
        "written": datetime.now(UTC).isoformat(timespec="seconds"),
        "name": study.name,
        "engine": engine_of(run),
        "verdict": asdict(verdict),
        "turbine": _turbine(sited),
        "settings": [asdict(setting) for setting in settings(study)],
        "overrides": study.overrides,
        "cases": [],
        "wind_bins": [
            asdict(b.wind)
            | {
                "state": b.state,
                "label": b.label,
                "hours": b.lifetime_seconds / 3600,
                "cases": [case.id for case in b.cases],
                "recorded_seconds": sum(b.durations),
                "repeats": b.lifetime_seconds / sum(b.durations),
                "repeats_by_case": b.repeats,
            }
            for b in assessment.bins
        ],
        "sections": [_section(run, section) for section in assessment.sections.values()],
        "extremes": extremes and extremes.document(),
    }
    # As it would be read back. The cases are plain already, and can be many.
    return dict(json.loads(json.dumps(summary)), cases=[_case(run, reducer, case) for case in run.cases])


def engine_of(run: RunRecord) -> dict[str, str]:
    return run.engine | ({"notice": SCREENING_NOTICE} if run.screens else {})


def _turbine(sited: SitedTurbine) -> dict[str, Any]:
    turbine = sited.turbine
    return {
        "name": turbine.name,
        "source": turbine.source,
        "class": turbine.wind_class + turbine.turbulence_class,
        "controller": turbine.controller.library or "wtwrap",
        "rotor_diameter": 2 * turbine.rotor.radius,
        "hub_height": turbine.hub_height,
        "operation": turbine.operation.model_dump(),
        "masses": {"rotor": turbine.rotor.mass, "nacelle": turbine.nacelle.mass, "tower": turbine.tower.mass}
        | ({"monopile": turbine.monopile.mass} if turbine.monopile else {})
        | ({"floater": turbine.floater.mass} if turbine.floater else {})
        | ({"tail": turbine.tail.mass} if turbine.tail else {}),
        "modes": [asdict(mode) for mode in _modes(sited).by_frequency],
    }


def _modes(sited: SitedTurbine) -> TurbineModes:
    """A run that has moved away from its hull's coefficients still gets a report, with the tower as if clamped."""
    try:
        return sited.modes
    except InputError as error:
        warnings.warn(f"The report's modes leave out the platform. {error}", WtwrapWarning, stacklevel=2)
        return turbine_modes(sited.support)


def _case(run: RunRecord, reducer: Reducer, case: CaseResult) -> dict[str, Any]:
    plain = {key: list(value) if isinstance(value, tuple) else value for key, value in vars(case).items()}
    if case.status != "done":
        return plain | {"means": {}}
    found = reducer.statistics(run.folder, case)
    means = {
        name: {"unit": found.units[channel], "value": found[channel]["mean"]}
        for name, channel in CASE_MEANS.items()
        if channel in found.units
    }
    platform = {name: {"unit": unit} | found[name] for name, unit in found.units.items() if is_floating(name)}
    heard = run.folder / case.folder / OVERALL_FILE
    noise = list(equivalent_levels(read_noise(heard)).values()) if run.study.acoustics and heard.is_file() else []
    more = {key: value for key, value in (("platform", platform), ("noise", noise)) if value}
    return plain | {"duration": case_duration(run, case), "means": means} | more


def _section(run: RunRecord, fatigue: SectionFatigue) -> dict[str, Any]:
    weld, matrix, methods = fatigue.weld, fatigue.matrix, fatigue.damages
    curve, cell_damage = weld.detail.curve, weld.detail.cell_damage(matrix)
    by_dlc: dict[str, float] = {}
    for case in (case for case in run.cases if case.id in fatigue.by_case):
        by_dlc[case.dlc] = by_dlc.get(case.dlc, 0.0) + fatigue.by_case[case.id]
    return {
        "name": weld.name,
        "height": weld.height,
        "diameter": float(weld.section.diameter),
        "thickness": float(weld.section.thickness),
        "area": float(weld.section.area),
        "section_modulus": float(weld.section.section_modulus),
        "channels": SECTION_CHANNELS[weld.name].names,
        "curve": {
            "thickness_factor": weld.detail.thickness_factor,
            "design_category": curve.strength(2e6),
            "knee": curve.segments[0].low,
            "cut_off": curve.segments[-1].low,
            "name": curve.name,
            "slopes": [segment.slope for segment in curve.segments],
        },
        "damage": {method: fatigue.damage(method) for method in methods},
        "damage_interval": fatigue.interval,
        "damage_by_dlc": by_dlc,
        "damage_by_case": fatigue.by_case,
        "failure_probability": failure_table(fatigue.damage(), run.study.design_life).to_dict("list"),
        "life": {method: fatigue.life(method) for method in methods},
        "worst_angle": {method: weld.angles[fatigue.worst_point(method)] for method in methods},
        "damage_by_wind_speed": {m: damage[:, fatigue.worst_point(m)].tolist() for m, damage in methods.items()},
        "angles": weld.angles.tolist(),
        "damage_by_angle": {method: damage.sum(axis=0).tolist() for method, damage in methods.items()},
        "equivalent_loads": fatigue.equivalent_loads,
        "markov_matrix": {
            "range_edges": matrix.range_edges.tolist(),
            "mean_edges": matrix.mean_edges.tolist(),
            "cells": [[int(i), int(j), matrix.counts[i, j]] for i, j in zip(*matrix.counts.nonzero(), strict=True)],
            "damage": cell_damage[matrix.counts.nonzero()].tolist(),
        },
    }
