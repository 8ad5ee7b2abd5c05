"""Each figure of Orellana Ramírez's study (Universidad de San Carlos de Guatemala, 2016), through the whole plan."""

import openpyxl
import pytest
from pytest import approx

import wtwrap
from wtwrap.planning.surroundings import roughness_class

KGF = 9.80665


@pytest.fixture(scope="module")
def result(example):
    return wtwrap.plan(example)


@pytest.mark.parametrize(
    ("case", "load", "expected"),
    [
        ("A", "root axial (N)", 62_400.57),
        ("A", "root edgewise (N m)", 249_913.81),
        ("A", "root flapwise (N m)", 760.0),
        ("A", "thrust (N)", 428.571),
        ("A", "shaft torque (N m)", 6_631.00),
        ("B", "root flapwise (N m)", 272_934.91),
        ("D", "thrust (N)", 21_539.43),
        ("F", "shaft torque (N m)", 10_913.48),
        ("F", "root edgewise (N m)", 127_685.28),
        ("H", "root flapwise (N m)", 37_306.387),
        ("H", "thrust (N)", 28_049.915),
    ],
)
def test_simplified_loads(result, case, load, expected):
    assert result["simplified_loads"].set_index("case").loc[case, load] == approx(expected, abs=0.006)


def test_its_rotor_is_just_out_of_scope_and_has_the_models_factor(result):
    assert result.parts["loads"]["safety_factor"] == 3.0
    assert any("200.06 m²" in note for note in result.notes)
    assert "outside the scope" in result.verdict.statement


def test_hollow_concrete_tower(result):
    tower = result.parts["tower"]
    assert 1e4 * tower["area"] == approx(11_309.73, abs=0.005)
    assert 1e8 * tower["second_moment"] == approx(21_629_865, abs=0.5)
    assert 1e2 * tower["radius_of_gyration"] == approx(43.732, abs=5e-4)
    assert tower["slenderness"] == approx(137.20, abs=0.005)
    assert 100 * tower["concrete_modulus"] / KGF == approx(218_820, abs=0.5)
    assert 1e3 * tower["buckling_load"] / KGF == approx(202_749, abs=0.5)


def test_energy_is_that_of_every_bin(result):
    assert result["energy_by_bin"].set_index("speed (m/s)").loc[8, "energy (kWh)"] == approx(25_338.88, abs=0.005)
    assert result.parts["energy"]["gross_per_turbine"] == approx(252_933.76, abs=0.005)
    assert result.parts["energy"]["p50"] == approx(20 * 252_933.76, abs=0.1)


@pytest.mark.parametrize(("rate", "npv"), [(0.01, 833_146.04), (0.02, -501_249.83), (0.03, -1_627_780.29)])
def test_money_on_the_one_bin_that_the_source_counts(example, rate, npv):
    result = wtwrap.plan(example.replace(site={"hours": [[8, 808]]}, money={"discount_rate": rate}))
    money = result.parts["money"]
    assert (money["capital"], money["first_year_income"]) == approx((10_923_311.54, 861_521.92), abs=0.005)
    assert money["npv"] == approx(npv, abs=0.01)
    assert money["irr"] == approx(0.01603954, abs=5e-9)
    assert result.verdict.pays == (npv > 0) == (money["benefit_cost_ratio"] > 1)


def test_disturbed_sectors(simple):
    neighbours = [[0, 20, 10], [120, 25, 10], [240, 40, 10]]
    result = simple(site={"weibull": {"mean_speed": 6}, "neighbours": neighbours})
    assert list(result["disturbed_sectors"]["sector (deg)"]) == approx([102.68, 92.79, 73.74], abs=0.005)
    assert result.parts["site"]["disturbed_time"] == approx((102.68 + 92.79 + 73.74) / 360, abs=1e-3)


@pytest.mark.parametrize(("length", "expected"), [(0.0002, 0), (0.0024, 0.5), (0.03, 1), (0.1, 2), (0.4, 3.15)])
def test_roughness_classes(length, expected):
    assert roughness_class(length) == approx(expected, abs=0.005)


@pytest.mark.parametrize(
    ("slope", "at", "hill", "expected"),
    [
        (0.17, 0, 0, "not complex"),  # 9.6 degrees
        (0.18, 0, 0, "complex"),
        *((0, at, factor * limit, "complex" if factor > 1 else "not complex")
          for at, limit in ((60, 6), (160, 12), (300, 24)) for factor in (0.9, 1.1)),
    ],
)  # fmt: skip
def test_complex_terrain(simple, slope, at, hill, expected):
    grid = range(-400, 401, 20)
    ground = [[x, y, slope * x + hill * ((x, y) == (0, at))] for x in grid for y in grid]
    assert simple(site={"weibull": {"mean_speed": 6}, "terrain": ground}).parts["site"]["terrain"] == expected


def test_the_command_gives_the_verdict_first(cli, root, tmp_path):
    done = cli("plan", root / "examples/small-wind-farm.yaml", "--out", tmp_path, "--json")
    assert done.returncode == 0
    assert done.json["energy"]["gross_per_turbine"] == approx(252_933.76)
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert page.index("Worth building") < page.index("<h2")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert book.worksheets[0]["B2"].value == "Worth building"
    assert book["cash_flow"].max_row == 27
