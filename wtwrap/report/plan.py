"""A plan's findings as tables, figures and a page, with the verdict first."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wtwrap.files import PathLike, write_atomic
from wtwrap.planning.findings import PlanCheck, PlanFindings, Quantity
from wtwrap.planning.verdict import PlanVerdict, plan_verdict
from wtwrap.report.analysis import Analysis, check_format
from wtwrap.report.page import render_page, significant
from wtwrap.report.palette import Colour
from wtwrap.report.plotting import axis, framed
from wtwrap.report.turbine_figures import Picture, line
from wtwrap.units import with_superscripts
from wtwrap.version import __version__

FORMAT = 1
SPELLINGS = {word: word.upper() for word in ("npv", "irr", "lcoe", "iec", "p50", "p90")} | {"kw": "kW"}


def label(name: str) -> str:
    words = " ".join(SPELLINGS.get(word, word) for word in name.split("_"))
    return words[0].upper() + words[1:]


def readable(value: Any, unit: str = "") -> str:
    """Round for reading.

    >>> readable(0.4375, "share"), readable(252933.76, "kWh"), readable(None, "years")
    ('43.75 %', '252,934 kWh', 'none')
    """
    if value is None or isinstance(value, bool):
        return {None: "none", True: "yes", False: "no"}[value]
    if isinstance(value, str):
        return value
    number = 100 * value if unit == "share" else value
    unit = "%" if unit == "share" else unit.removeprefix("money")
    text = f"{number:,.0f}" if abs(number) >= 1000 or number == round(number) else significant(number, 4)
    return f"{text} {with_superscripts(unit)}".strip()


def fact_rows(part: PlanFindings) -> list[tuple[str, str]]:
    return [(label(key), readable(*fact)) for key, fact in part.facts.items()]


def check_rows(part: PlanFindings) -> list[tuple[str, str]]:
    return [(label(c.name), f"{c.utilisation:.3f} {'passes' if c.passes else 'FAILS'}") for c in part.checks]


def _plain(fact: Quantity) -> Any:
    return fact.value.item() if isinstance(fact.value, np.generic) else fact.value


def _summary(parts: dict[str, PlanFindings]) -> pd.DataFrame:
    verdict = plan_verdict(parts)
    rows = [("verdict", verdict.headline, verdict.statement, "")]
    rows += [(name, key, _plain(fact), fact.unit) for name, part in parts.items() for key, fact in part.facts.items()]
    rows += [("verdict", "outcome", verdict.outcome, "")]
    rows += [("verdict", "shortfall", shortfall, "") for shortfall in verdict.shortfalls]
    return pd.DataFrame(rows, columns=["part", "name", "value", "unit"])


@dataclass(frozen=True)
class PlanResult(Analysis):
    """What a plan comes to: an `Analysis` with a verdict.

    :param parts: The findings on `site`, `energy`, `loads`, `tower`, `money` and `alternatives`, as far as the plan
        has them. One figure is read as `parts["money"]["npv"]`.
    """

    parts: dict[str, PlanFindings] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, title: str, parts: dict[str, PlanFindings]) -> "PlanResult":
        checks = [check for part in parts.values() for check in part.checks]
        tables = {"summary": _summary(parts), "checks": pd.DataFrame(checks, columns=PlanCheck._fields)}
        tables |= {name: table for part in parts.values() for name, table in part.tables.items()}
        notes = tuple(note for part in parts.values() for note in part.notes)
        figures = tuple(picture for part in parts.values() for picture in pictures(part))
        return cls(title, tables, {"wtwrap": __version__}, notes, figures, parts)

    @property
    def verdict(self) -> PlanVerdict:
        """The verdict on the whole plan.

        Its `outcome`, `statement` and `shortfalls` are like a `Verdict`'s, and `headline` says in a few words whether
        to build. `passed` is false where a check fails or the plan is incomplete. `pays` is whether the net present
        value is 0 or more, and None with no money or with a placeholder in the budget.
        """
        return plan_verdict(self.parts)

    @property
    def tone(self) -> str:
        """Green is only for a plan that passes with no shortfall, and pays at P90."""
        verdict = self.verdict
        if verdict.outcome == "fails" or verdict.pays is False:
            return "fails"
        return "passes" if verdict.outcome == "passes" and verdict.headline == "Worth building" else ""

    @property
    def banner(self) -> str:
        """The headline, which is never shown without the outcome."""
        return f"{self.verdict.outcome.capitalize()}. {self.verdict.headline}"

    @property
    def short_statement(self) -> str:
        """The statement without its doubts, for where the shortfalls follow as a list."""
        found, no_proof, _ = self.verdict.statement.partition("This is no proof")
        return f"{found}{no_proof}." if no_proof else found

    @property
    def side_by_side(self) -> pd.DataFrame:
        """The plan and its alternatives for reading, in a column each. It is empty for a plan with none."""
        if "alternatives" not in self.tables:
            return pd.DataFrame()
        units = {key: fact.unit for part in self.parts.values() for key, fact in part.facts.items()}
        table = self["alternatives"].set_index("alternative")
        values = table.astype(object).where(table.notna(), None)
        rows = {label(key): [readable(value, units.get(key, "")) for value in values[key]] for key in table}
        return pd.DataFrame.from_dict(rows, orient="index", columns=list(table.index))

    def document(self) -> dict[str, Any]:
        tables = {name: rows for name, rows in super().document().items() if name in self.tables and name != "summary"}
        verdict = asdict(self.verdict) | {"shortfalls": list(self.verdict.shortfalls)}
        head = {"format": FORMAT, "wtwrap": __version__, "name": self.title, "verdict": verdict}
        values = {name: {key: _plain(fact) for key, fact in part.facts.items()} for name, part in self.parts.items()}
        units = {
            name: {key: fact.unit for key, fact in part.facts.items() if fact.unit} for name, part in self.parts.items()
        }
        checks = tables.pop("checks")
        return head | values | {"checks": checks, "notes": list(self.notes), "units": units, "tables": tables}

    def write(self, path: PathLike) -> list[Path]:
        if check_format(path) != ".html":
            return super().write(path)
        figures = {name: list(pictures(part)) for name, part in self.parts.items()}
        write_atomic(
            Path(path), render_page("plan.html.j2", plan=self, figures=figures, label=label, readable=readable)
        )
        return [Path(path)]


def _bars(table: pd.DataFrame, x: str, y: str) -> dict[str, Any]:
    return line(label(y), table[x], table[y]) | {"type": "bar", "mode": None, "marker": {"color": Colour.LIGHT_BLUE}}


def _rose(table: pd.DataFrame, value: str) -> dict[str, Any]:
    trace = {"type": "barpolar", "theta": table["direction (deg)"].tolist(), "r": table[value].tolist()}
    compass = {"angularaxis": {"direction": "clockwise", "rotation": 90}, "radialaxis": {"nticks": 4}}
    return framed([trace | {"marker": {"color": Colour.LIGHT_BLUE}}], 300, polar=compass)


def pictures(part: PlanFindings) -> Iterator[Picture]:
    def chart(traces: list[dict[str, Any]], x: str, y: str, **more: Any) -> dict[str, Any]:
        return framed(traces, 300, xaxis=axis(x), yaxis=axis(y), **more)

    speed = "speed (m/s)"
    for name, table in part.tables.items():
        if name == "wind_speeds":
            fitted = [line("Weibull", table[speed], table["Weibull hours"])] if "Weibull hours" in table else []
            yield (
                "The wind at the hub",
                chart([_bars(table, speed, "hours"), *fitted], "Wind speed (m/s)", "Hours a year"),
            )
        elif name == "wind_rose":
            yield "Share of the time that the wind comes from each direction", _rose(table, "share")
        elif name == "roughness_rose":
            yield "Roughness class by direction", _rose(table, "class")
        elif name == "turbulence":
            traces = [line(label(key), table[speed], table[key]) for key in ("mean", "90 % quantile")]
            yield "Turbulence at the mast", chart(traces, "Wind speed (m/s)", "Intensity")
        elif name == "energy_by_bin":
            traces = [
                _bars(table, speed, "energy (kWh)"),
                line("Power (kW)", table[speed], table["power (kW)"], yaxis="y2"),
            ]
            right = axis(
                "Power (kW)", overlaying="y", side="right", showgrid=False, rangemode="tozero", tickmode="auto"
            )
            yield "One turbine, before losses", chart(traces, "Wind speed (m/s)", "kWh a year", yaxis2=right)
        elif name == "interaction":
            traces = [
                line(k.title(), table[f"{k} moment (kN m)"], table[f"{k} axial (kN)"]) for k in ("nominal", "design")
            ]
            demands = part.tables["column_demands"]
            traces.append(line("Factored loads", demands["moment (kN m)"], demands["axial (kN)"], mode="markers"))
            yield "The column's interaction diagram", chart(traces, "Moment (kN m)", "Axial load (kN)")
        elif name == "cash_flow":
            sums = [line(label(key), table["year"], table[key]) for key in ("running sum", "running present value")]
            yield "Cash flow", chart([_bars(table, "year", "net"), *sums], "Year", "Money")
        elif name in ("npv_by_rate", "alternatives_by_rate"):
            traces = [line(label(key), table.iloc[:, 0], table[key]) for key in table.columns[1:]]
            yield "The NPV by the discount rate", chart(traces, "Discount rate (%)", "NPV")
        elif name == "sensitivity":
            traces = [line(label(key), table.iloc[:, 0], table[key]) for key in table.columns[1:]]
            yield "The NPV, with one thing changed", chart(traces, "Change (%)", "NPV")
