"""What a farm's cash flow returns: NPV, IRR, payback, the cost of energy, and where it breaks even."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize

from wtwrap.arrays import FloatArray
from wtwrap.errors import InputError
from wtwrap.model.plan.money import Money
from wtwrap.model.plan.plan import Plan
from wtwrap.planning.cash_flow import CashFlowModel, present_value
from wtwrap.planning.energy import AnnualEnergy
from wtwrap.planning.findings import PlanFindings, Quantity, cautions

CHANGES = (-0.2, -0.1, 0.0, 0.1, 0.2)  # of the sensitivity table
MOST_TURBINES = 10_000
HIGHEST_RATE, RATE_STEP = 0.15, 0.005  # of the NPV's curve, unless the plan gives its rates


def internal_rates(flows: ArrayLike) -> tuple[float, ...]:
    """Find every internal rate of return of a cash flow. There may be several, and `npf.irr` would pick one unseen.

    >>> [round(rate, 6) for rate in internal_rates([-1600, 10000, -10000])]
    [0.25, 4.0]

    :param flows: The net cash flow of each year from year 0, in any one currency. Spending is negative.
    :returns: Each yearly rate above -100 % at which the flows have no present value, as a fraction, from least to
        greatest. There may be none.
    :raises InputError: If the flows are not one row of up to 1,000 finite numbers.
    """
    values = np.asarray(flows, dtype=float)
    if values.ndim != 1 or not np.isfinite(values).all() or values.size > 1000:
        raise InputError("Give a cash flow as up to 1,000 finite numbers, one for each year.")
    roots = np.roots(values)  # the present value, carried to the last year, is a polynomial in 1 + rate
    is_real = np.abs(roots.imag) <= 1e-6 * np.abs(roots)
    rates = np.sort(roots.real[is_real & (roots.real > 0)]) - 1
    distinct = np.diff(rates, prepend=-np.inf) > 1e-6
    return tuple(rates[distinct].tolist())


def payback(flows: FloatArray) -> float | None:
    """Return the years until the running sum stays at or above 0."""
    running_sum = np.cumsum(flows)
    if running_sum[-1] < 0:
        return None
    last_in_debt = np.flatnonzero(running_sum < 0)[-1]
    part_of_next_year = -running_sum[last_in_debt] / flows[last_in_debt + 1]
    return float(last_in_debt + part_of_next_year)


def rates_to_show(money: Money | None, own_rates: Sequence[float]) -> FloatArray:
    """Return the discount rates of an NPV's curve. Those at which a verdict is given are always among them."""
    if money and money.discount_rates:
        return np.union1d(money.discount_rates, own_rates)
    steps = np.arange(0, max(HIGHEST_RATE, 1.5 * max(own_rates)) + RATE_STEP / 2, RATE_STEP)
    return np.union1d(steps.round(6), own_rates)


def npv_by_rate(net: pd.Series, rates: FloatArray) -> list[float]:
    return [present_value(net, rate) for rate in rates]


def assess_money(plan: Plan, money: Money, production: AnnualEnergy) -> PlanFindings:
    model = CashFlowModel(money, plan.layout.turbines, production.net(1), plan.energy.degradation, money.tariff)
    at_p90 = replace(model, energy=production.findings["p90"] / model.turbines)
    flows = model.flows()
    net = flows["net"].to_numpy()
    rates = internal_rates(net)
    flows["present value"] = net / (1 + money.discount_rate) ** flows["year"]
    flows["running sum"] = net.cumsum()
    flows["running present value"] = flows["present value"].cumsum()

    # Each of these is a present value.
    energy = model.present_value(flows["energy (kWh)"])
    income = model.present_value(flows["income"])
    costs = model.present_value(flows["running cost"] + flows["capital"])
    costs_and_tax = costs + model.present_value(flows["income tax"])

    installed = model.turbines * production.findings["rated_power"]  # kW
    shown_rates = rates_to_show(money, [money.discount_rate])
    by_rate = {
        "discount rate (%)": 100 * shown_rates,
        "npv": npv_by_rate(flows["net"], shown_rates),
        "npv_at_p90": npv_by_rate(at_p90.flows()["net"], shown_rates),
    }

    currency = money.currency or "money"
    facts = {
        "capital": Quantity(flows["capital"][0], currency),
        "cost_per_kw": Quantity(flows["capital"][0] / installed, f"{currency}/kW"),
        "first_year_income": Quantity(flows["income"][1], currency),
        "first_year_cost": Quantity(flows["running cost"][1], currency),
        "discount_rate": Quantity(money.discount_rate, "share"),
        "npv": Quantity(model.npv, currency),
        "npv_at_p90": Quantity(at_p90.npv, currency),
        "irr": Quantity(rates[0] if len(rates) == 1 else None, "share"),
        "benefit_cost_ratio": Quantity(income / costs_and_tax if costs_and_tax > 0 else None),
        "payback": Quantity(payback(net), "years"),
        "discounted_payback": Quantity(payback(flows["present value"].to_numpy()), "years"),
        "lcoe": Quantity(costs / energy if energy > 0 else None, f"{currency}/kWh"),
        "break_even_tariff": Quantity(_break_even_tariff(model) if energy > 0 else None, f"{currency}/kWh"),
        "break_even_turbines": Quantity(_break_even_turbines(model)),
    }
    tables = {
        "chapters": _chapters(model),
        "budget": model.budget(),
        "cash_flow": flows,
        "npv_by_rate": pd.DataFrame(by_rate),
        "sensitivity": _sensitivity(model, production),
    }
    findings = PlanFindings(facts, tables, notes=_rate_notes(rates))
    if not flows["running cost"].any():
        findings += cautions("The plan has no running cost. A real farm has.")
    return findings + _placeholders(money)


def _placeholders(money: Money) -> PlanFindings:
    if not any(line.is_placeholder for line in money.budget):
        return PlanFindings()
    note = "The budget has a placeholder, so the return means nothing yet. Give that line its own name and price."
    return PlanFindings(notes=(note,), gaps=("the budget has a placeholder",))


def _rate_notes(rates: tuple[float, ...]) -> tuple[str, ...]:
    if not rates:
        return ("This cash flow has no IRR: at no discount rate does it break even. Judge it by its NPV.",)
    if len(rates) == 1:
        return ()
    listed = " and ".join(f"{rate:.2%}" for rate in rates)
    return (f"This cash flow has several IRRs, {listed}, as it changes sign more than once. Judge it by its NPV.",)


def _break_even_tariff(model: CashFlowModel) -> float:
    def npv_at(tariff: float) -> float:
        return replace(model, tariff=tariff).npv

    high = max(model.tariff, 1.0)
    while npv_at(high) < 0:
        high *= 10
    return optimize.brentq(npv_at, 0, high) if npv_at(0) < 0 else 0.0


def _break_even_turbines(model: CashFlowModel) -> int | None:
    """Return the fewest that pay, if each keeps its energy and they share the farm's own costs."""

    def pays(count: int) -> bool:
        return replace(model, turbines=count).npv >= 0

    counts = range(1, MOST_TURBINES + 1)
    first = bisect_left(counts, True, key=pays)
    if first < len(counts):
        return counts[first]
    return 1 if pays(1) else None  # each turbine loses, but a sale may still pay for one


def _chapters(model: CashFlowModel) -> pd.DataFrame:
    money = model.money
    chapters = model.budget().groupby("chapter", sort=False)["amount"].sum()
    works = chapters.sum()
    with_overheads = works * (1 + money.overheads)
    rows = [
        *chapters.items(),
        ("All chapters", works),
        ("Overheads", works * money.overheads),
        ("Tax", with_overheads * money.tax),
        ("Total", with_overheads * (1 + money.tax)),
    ]
    return pd.DataFrame(rows, columns=["chapter", "amount"])


def _sensitivity(model: CashFlowModel, production: AnnualEnergy) -> pd.DataFrame:
    """Give the NPV with one thing changed at a time."""
    varied: dict[str, Callable[[float], CashFlowModel]] = {
        "wind speed": lambda factor: replace(model, energy=production.net(factor)),
        "tariff": lambda factor: replace(model, tariff=factor * model.tariff),
        "capital": lambda factor: replace(model, capital_factor=factor),
        "running cost": lambda factor: replace(model, running_cost_factor=factor),
    }
    columns = {name: [vary(1 + change).npv for change in CHANGES] for name, vary in varied.items()}
    return pd.DataFrame({"change (%)": [round(100 * change) for change in CHANGES]} | columns)
