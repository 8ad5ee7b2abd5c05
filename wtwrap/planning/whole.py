"""Every part of a plan, and the verdict on it."""

from dataclasses import dataclass

from wtwrap.model.plan.machine import SimpleRotor
from wtwrap.model.plan.plan import Plan
from wtwrap.model.plan.tower import PlanTower
from wtwrap.planning.concrete import check_column
from wtwrap.planning.energy import assess_energy
from wtwrap.planning.footing import check_footing
from wtwrap.planning.loads import RotorLoads, assess_loads
from wtwrap.planning.money import assess_money
from wtwrap.planning.part import Part
from wtwrap.planning.site import assess_site
from wtwrap.planning.steel import check_tube
from wtwrap.planning.tower_loads import foot_table, tower_cases


@dataclass(frozen=True)
class PlanVerdict:
    """`passed` is of the engineering checks that were made. `pays` is None for a plan with no money."""

    headline: str
    statement: str
    passed: bool
    pays: bool | None


def assess(plan: Plan) -> dict[str, Part]:
    climate = assess_site(plan)
    production = assess_energy(plan, climate)
    parts = {"site": climate.part, "energy": production.part}
    if plan.loads:
        parts["loads"] = (loads := assess_loads(plan, plan.loads, climate)).part
        if plan.tower:
            parts["tower"] = _tower(plan.tower, plan.loads, loads, plan.turbine.hub)
    return parts | ({"money": assess_money(plan, plan.money, production)} if plan.money else {})


def _tower(tower: PlanTower, rotor: SimpleRotor, loads: RotorLoads, hub: float) -> Part:
    heights, cases = tower_cases(tower, rotor, loads, hub)
    part = Part({}, {"tower_loads": foot_table(cases)})
    if tower.concrete:
        part += check_column(tower.concrete, hub, tower.top_mass, cases, rotor.safety_factor)
    elif tower.steel:
        part += check_tube(tower.steel, heights, cases, loads, hub, rotor.safety_factor)
    if not tower.footing:
        return part + Part({}, unchecked=("the footing",))
    return part + check_footing(
        tower.footing, cases, part["moment_magnifier"] if "moment_magnifier" in part.facts else 1.0
    )


def judge(parts: dict[str, Part]) -> PlanVerdict:
    energy, money, checks = parts["energy"], parts.get("money"), [c for part in parts.values() for c in part.checks]
    failing = [check.name for check in checks if not check.utilisation <= 1]
    pays = bool(money["npv"] >= 0) if money else None
    count = energy["turbines"]
    who = f"{count:,} turbines give" if count > 1 else "The turbine gives"
    said = [f"{who} {energy['p50']:,.0f} kWh a year (P90 {energy['p90']:,.0f})."]
    headline = "Energy only: the plan has no money"
    if money:
        unit = money.facts["npv"].unit.removeprefix("money")
        returns = f", the IRR {money['irr']:.1%}" if money["irr"] is not None else ""
        said.append(
            " ".join(f"At {money['discount_rate']:.1%} the NPV is {money['npv']:,.0f} {unit}".split()) + f"{returns}."
        )
        if not pays and money["break_even_tariff"]:
            said.append(f"It would break even at a tariff of {money['break_even_tariff']:.4g}.")
        sure = money["npv_at_p90"] >= 0
        headline = (
            "Not worth building" if not pays else "Worth building" if sure else "Worth building at P50, but not at P90"
        )
    if failing:
        headline = (
            "It pays, but is not safe as drawn"
            if pays
            else "Not safe as drawn"
            if pays is None
            else "Not worth building, and not safe as drawn"
        )
        said.append(f"These checks fail: {'; '.join(failing)}.")
    elif checks:
        worst = max(checks, key=lambda check: check.utilisation)
        said.append(f"The checks that were made pass, with {worst.name} highest at {worst.utilisation:.2f}.")
    if "loads" in parts and not parts["loads"]["in_scope"]:
        said.append("The rotor is outside the scope of the simplified load model, on which the checks rest.")
    unchecked = [f"the {name}" for name in ("loads", "tower") if name not in parts]
    if unchecked := unchecked + [what for part in parts.values() for what in part.unchecked]:
        said.append(f"Not checked: {'; '.join(unchecked)}.")
    return PlanVerdict(headline, " ".join(said), not failing, pays)
