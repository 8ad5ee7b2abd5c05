"""A plan's alternatives, each worked out in full, side by side."""

from typing import Any

import pandas as pd

from wtwrap.errors import InputError
from wtwrap.model.plan.plan import AS_PLANNED, Plan
from wtwrap.planning.evaluation import assess
from wtwrap.planning.findings import PlanFindings
from wtwrap.planning.money import npv_by_rate, rates_to_show
from wtwrap.planning.verdict import plan_verdict

Parts = dict[str, PlanFindings]
COMPARED = {
    "energy": ("turbines", "p50", "p90"),
    "money": ("capital", "cost_per_kw", "discount_rate", "npv", "npv_at_p90", "irr", "payback", "lcoe"),
}


def compare_alternatives(plan: Plan, planned: Parts) -> PlanFindings:
    """Set the plan beside each alternative. They leave the plan's own verdict as it is."""
    assessed = {AS_PLANNED: planned} | {name: _assess(plan, name) for name in plan.alternatives}
    rows = [_row(name, parts) for name, parts in assessed.items()]
    tables = {"alternatives": pd.DataFrame(rows)}
    tables["alternatives_shortfalls"] = _further_shortfalls(assessed)
    priced = {name: parts["money"] for name, parts in assessed.items() if "money" in parts}
    if priced:
        rates = rates_to_show(plan.money, [money["discount_rate"] for money in priced.values()])
        values = {name: npv_by_rate(money.tables["cash_flow"]["net"], rates) for name, money in priced.items()}
        tables["alternatives_by_rate"] = pd.DataFrame({"discount rate (%)": 100 * rates} | values)
    return PlanFindings(tables=tables, notes=_notes(plan))


def _assess(plan: Plan, name: str) -> Parts:
    try:
        return assess(plan.alternative(name))
    except InputError as error:
        raise InputError(f"alternatives.{name}: {error}") from None


def _row(name: str, parts: Parts) -> dict[str, Any]:
    verdict = plan_verdict(parts)
    row: dict[str, Any] = {"alternative": name, "outcome": verdict.outcome, "headline": verdict.headline}
    for part, keys in COMPARED.items():
        row |= {key: parts[part][key] for key in keys if part in parts}
    utilisations = [check.utilisation for part in parts.values() for check in part.checks]
    return row | {"utilisation": max(utilisations, default=None)}


def _further_shortfalls(assessed: dict[str, Parts]) -> pd.DataFrame:
    """List what qualifies an alternative and not the plan itself."""
    shortfalls = {name: plan_verdict(parts).shortfalls for name, parts in assessed.items()}
    shared = shortfalls[AS_PLANNED]
    rows = [(name, shortfall) for name, own in shortfalls.items() for shortfall in own if shortfall not in shared]
    return pd.DataFrame(rows, columns=["alternative", "shortfall"])


def _notes(plan: Plan) -> tuple[str, ...]:
    """A better turbine at the same price would always win."""
    notes = []
    for name, changes in plan.alternatives.items():
        money = plan.alternative(name).money
        same_budget = money and plan.money and money.budget == plan.money.budget
        rebuilt = " and the ".join(part for part in ("turbine", "tower") if part in changes)
        if rebuilt and same_budget:
            notes.append(f"The alternative '{name}' changes the {rebuilt}, and keeps the plan's budget. Give its own.")
    return tuple(notes)
