"""A farm's budget and cash flow. Year 0 builds it, and each later sum falls at a year's end."""

from dataclasses import dataclass

import numpy as np
import numpy_financial as npf
import pandas as pd

from wtwrap.model.plan.money import Money


def present_value(flows: pd.Series, rate: float) -> float:
    return float(npf.npv(rate, flows.to_numpy()))


@dataclass(frozen=True)
class CashFlowModel:
    """All that a cash flow follows from, so that any one thing can be varied."""

    money: Money
    turbines: int
    energy: float  # kWh, of one turbine in its first year
    degradation: float
    tariff: float
    capital_factor: float = 1.0
    running_cost_factor: float = 1.0

    def budget(self) -> pd.DataFrame:
        rows = []
        for line in self.money.budget:
            times = self.turbines if line.per == "turbine" else 1
            rows.append((line.chapter, line.item, line.quantity * times, line.price))
        table = pd.DataFrame(rows, columns=["chapter", "item", "quantity", "price"])
        return table.assign(amount=table["quantity"] * table["price"])

    def flows(self) -> pd.DataFrame:
        """Return a row for each year."""
        money = self.money
        years = np.arange(money.years + 1)
        operating = years > 0
        age = np.maximum(years - 1, 0)

        energy = np.where(operating, self.turbines * self.energy * (1 - self.degradation) ** age, 0.0)
        income = energy * self.tariff * (1 + money.tariff_growth) ** age

        fixed_cost = np.where(operating, self.turbines * money.turbine_running_cost + money.farm_running_cost, 0.0)
        cost_at_first_prices = fixed_cost + energy * money.energy_cost
        running_cost = self.running_cost_factor * cost_at_first_prices * (1 + money.cost_growth) ** age

        investment = self.capital_factor * self.budget()["amount"].sum() * (1 + money.overheads) * (1 + money.tax)
        payments = np.zeros(years.size)
        for payment in money.payments:
            payments[payment.year] += payment.cost
        capital = np.where(operating, 0.0, investment) + payments

        depreciation = investment / money.years
        profit = income - running_cost - payments - depreciation
        income_tax = np.where(operating, money.income_tax * np.maximum(profit, 0), 0.0)  # a loss earns none back
        columns = {
            "year": years,
            "energy (kWh)": energy,
            "income": income,
            "running cost": running_cost,
            "capital": capital,
            "income tax": income_tax,
            "net": income - running_cost - capital - income_tax,
        }
        return pd.DataFrame(columns)

    def present_value(self, flows: pd.Series) -> float:
        return present_value(flows, self.money.discount_rate)

    @property
    def npv(self) -> float:
        return self.present_value(self.flows()["net"])
