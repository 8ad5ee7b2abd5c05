"""The NPV by rate, the cost per kW, and alternatives. The figures are those of Orellana Ramírez's study."""

import json

import pytest
from pytest import approx

import wtwrap

CAPITAL, INCOME, COST = 10_923_311.54, 861_521.92, 327_699.35
NPV = {0.5: 1_592_499.21, 1: 833_146.04, 1.5: 137_284.56, 2: -501_249.83, 2.5: -1_087_963.57, 3: -1_627_780.29}


@pytest.fixture(scope="module")
def as_studied(example):
    """The study counts one bin of the wind, so the tariff is that which gives its income."""
    energy = wtwrap.plan(example).parts["energy"]["p50"]
    return example.replace(money={"tariff": INCOME / energy})


def test_the_npv_at_each_rate_and_the_cost_per_kw(as_studied):
    result = wtwrap.plan(as_studied)
    by_rate = result["npv_by_rate"].set_index("discount rate (%)")["npv"]
    assert {rate: by_rate[rate] for rate in NPV} == approx(NPV, abs=0.02)
    assert result.parts["money"]["cost_per_kw"] == approx(8_275.24, abs=0.005)


def test_given_rates_are_shown_with_the_plans_own(as_studied):
    result = wtwrap.plan(as_studied.replace(money={"discount_rates": ["2 %", 0.01]}))
    assert result["npv_by_rate"]["npv"].tolist() == approx([NPV[1], NPV[2], NPV[3]], abs=0.02)


def test_each_alternative_has_its_own_return_and_verdict(as_studied, tmp_path):
    alternatives = {
        "Cheap money": {"money": {"discount_rate": "1 %"}},
        "Eighteen": {"layout": {"turbines": 18}},
        "<b>Small pad</b>": {"tower": {"footing": {"width": 3}}},
    }
    result = wtwrap.plan(as_studied.replace(alternatives=alternatives))
    table = result["alternatives"].set_index("alternative")
    annuity = (1 - 1.03**-25) / 0.03
    assert table.npv["As planned"] == approx(NPV[3], abs=0.02)
    assert table.npv["Cheap money"] == approx(NPV[1], abs=0.02)
    assert table.npv["Eighteen"] == approx((0.9 * INCOME - COST) * annuity - 0.9 * CAPITAL, abs=0.02)
    assert table.outcome["<b>Small pad</b>"] == "fails"
    assert result.verdict == wtwrap.plan(as_studied).verdict
    assert any("keeps the plan's budget" in note for note in result.notes)
    for suffix in (".html", ".xlsx", ".json"):
        result.write(tmp_path / f"plan{suffix}")
    assert "<b>Small" not in (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert len(json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))["tables"]["alternatives"]) == 4


def test_an_alternatives_file_is_found_beside_the_plan(tmp_path):
    (tmp_path / "mine.yaml").write_text("extends: windpact1p5\n")
    (tmp_path / "plan.yaml").write_text(
        "site: {weibull: {mean_speed: 7}}\nturbine: {model: nrel5mw-land}\n"
        "alternatives: {Mine: {turbine: {model: mine.yaml}}}\n"
    )
    assert wtwrap.load_plan(tmp_path / "plan.yaml").alternative("Mine").turbine.radius == 35


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"layout": {"turbins": 3}}, "unknown key"),
        ({"money": {"currency": "USD"}}, "one currency"),
        ({}, "changes some keys"),
    ],
)
def test_a_bad_alternative_is_refused_at_its_key(example, changes, message):
    with pytest.raises(ValueError, match=message):
        example.replace(alternatives={"Other": changes})
