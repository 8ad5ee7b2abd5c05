"""What a planned farm costs and earns. Every sum is in its one currency."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from wtwrap.model.base import Model, Real, Row, Whole, fault, quantity


class BudgetLine(Row):
    chapter: str = Field(min_length=1, description="Lines of one chapter are added")
    item: str = Field(description="What is bought. The word placeholder keeps the plan from a verdict")
    quantity: Real = Field(ge=0, le=1e12, description="In any unit")
    price: Real = Field(ge=0, le=1e15, description="Of one such unit")
    per: Literal["turbine", "farm"] = Field(description="turbine, or farm if it is bought once")

    @property
    def is_placeholder(self) -> bool:
        return "placeholder" in f"{self.chapter} {self.item}".lower()


class Payment(Row):
    year: Whole = quantity("-", "Of operation, at whose end it falls", ge=1)
    cost: Real = Field(ge=-1e18, le=1e18, description="For the whole farm. Negative for a sale, as of scrap")


class Money(Model):
    currency: str = Field("", max_length=20, description="Shown beside each sum")
    tariff: Real = quantity("per kWh", "What the energy is worth, in the first year", ge=0, le=1e9)
    discount_rate: Real = quantity("-", "A year: 0.08, or 8 %", ge=0, lt=1)
    discount_rates: tuple[Annotated[Real, Field(ge=0, lt=1)], ...] = quantity(
        "-", "For the NPV's curve, as in [0.01, 0.02]. If absent, from 0 to 0.15 or more", (), max_length=200
    )
    years: Whole = quantity("-", "Of operation", 20, ge=1, le=60)
    overheads: Real = quantity("-", "On the budget, with the contractor's profit", 0.0, ge=0, le=1)
    tax: Real = quantity("-", "On the budget with its overheads", 0.0, ge=0, lt=1)
    turbine_running_cost: Real = quantity("per year", "Of each turbine", 0.0, ge=0, le=1e15)
    farm_running_cost: Real = quantity("per year", "Whatever their number", 0.0, ge=0, le=1e15)
    energy_cost: Real = quantity("per kWh", "Running cost that follows the energy", 0.0, ge=0, le=1e9)
    tariff_growth: Real = quantity("-", "A year", 0.0, ge=-0.5, le=0.5)
    cost_growth: Real = quantity("-", "Of running costs, a year", 0.0, ge=-0.5, le=0.5)
    income_tax: Real = quantity("-", "On each year's profit, after even depreciation", 0.0, ge=0, lt=1)
    budget: tuple[BudgetLine, ...] = Field(min_length=1, max_length=2000, description="Paid before the first year")
    payments: tuple[Payment, ...] = Field((), max_length=200, description="Later ones, as for overhauls and removal")

    @field_validator("discount_rates", mode="before")
    @classmethod
    def _each_in_any_unit(cls, rates: Any) -> Any:
        if not isinstance(rates, list | tuple):
            return rates
        return [cls._in_own_unit("discount_rates", rate) if isinstance(rate, str) else rate for rate in rates]

    @model_validator(mode="after")
    def _within_the_life(self) -> Self:
        for index, payment in enumerate(self.payments):
            if payment.year > self.years:
                raise fault(f"the farm runs for only {self.years} years.", "payments", index, "year")
        if not any(line.quantity * line.price for line in self.budget):
            raise fault("this budget costs nothing. Give its quantities and prices.", "budget")
        return self
