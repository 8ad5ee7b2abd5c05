"""A turbine from a specification: it is what was asked for, uses what is known, and marks the rest."""

import json
import random
from functools import cache

import numpy as np
import pytest
from scipy import optimize
from typer.testing import CliRunner

import wtwrap
from wtwrap.cli.commands import app
from wtwrap.errors import InputError
from wtwrap.sited_turbine import SitedTurbine
from wtwrap.specification import blade_structure, inertias, scaling
from wtwrap.specification.optimal_blade import DesignRotor, optimal_chord_times_lift, optimal_inflow

EXAMPLE_A = {"rated_power": 5e6, "rotor_diameter": 126, "hub_height": 92, "wind_class": "IB"}
IN_A_FILE = "specification:\n  rated_power: 5 MW\n  rotor_diameter: 126\n  hub_height: 92\n  wind_class: IB\n"


def made(beside=None, **figures):
    return wtwrap.Turbine(specification=EXAMPLE_A | figures, **(beside or {}))


@cache
def plain():
    return made()


def first_modes(turbine):
    modes = SitedTurbine.at(turbine).modes
    return np.array([modes.fore_aft[0].frequency, modes.side_side[0].frequency])


def is_soft_stiff(turbine):
    operation = turbine.operation
    above_1p = 1.1 * operation.rated_rotor_speed / 60
    below_passing = 0.9 * turbine.rotor.blade_count * operation.minimum_rotor_speed / 60
    return bool(((above_1p < first_modes(turbine)) & (first_modes(turbine) < below_passing)).all())


def test_it_has_the_four_figures_and_is_near_the_nrel_5_mw():
    turbine = plain()
    assert (turbine.operation.rated_power, turbine.wind_class, turbine.turbulence_class) == (5e6, "I", "B")
    assert (2 * turbine.rotor.radius, turbine.hub_height) == pytest.approx((126, 92), abs=1e-4)
    sited = SitedTurbine.at(turbine)
    assert sited.operation.rated_wind_speed == pytest.approx(11.4, rel=0.03)  # NREL/TP-500-38060
    assert turbine.rotor.mass + turbine.nacelle.mass == pytest.approx(350e3, rel=0.2)
    assert is_soft_stiff(turbine) and not turbine.cautions


def test_all_that_was_not_given_is_marked():
    turbine = plain()
    given = {"operation.rated_power", "rotor.blade.length", "nacelle.drag", "rotor.blade", "tower.material"}
    given.add("rotor.airfoils")  # which are marked one by one
    assert {f"rotor.airfoils.{name}" for name in turbine.rotor.airfoils} <= turbine.assumed.keys()
    for name in ("rotor", "rotor.blade", "nacelle", "drivetrain", "operation", "controller", "tower"):
        part = turbine.rotor.blade if name == "rotor.blade" else getattr(turbine, name)
        assert {f"{name}.{key}" for key in part.model_fields_set} - given <= turbine.assumed.keys()
    assert not {"operation.rated_power", "wind_class", "turbulence_class"} & turbine.assumed.keys()


@pytest.mark.parametrize("ratio", [6, 10])
def test_the_blade_is_best_near_its_tip_speed_ratio(ratio):
    turbine = made(tip_speed_ratio=ratio).replace(controller={"tip_speed_ratio": None})
    operation = SitedTurbine.at(turbine, wtwrap.Site(shear_exponent=0)).operation
    assert operation.tip_speed_ratio == pytest.approx(ratio, rel=0.08)
    speed = ratio * 8 / 63
    power = operation.rotor.loads(8, speed, 0).torque * speed
    assert 0.45 < power / (0.5 * 1.225 * np.pi * 63**2 * 8**3) < 0.52


def test_the_optimum_is_glauerts():
    """His induction solves 16 a^3 - 24 a^2 + (9 - 3 x^2) a - 1 + x^2 = 0, with a' = (1 - 3 a) / (4 a - 1)."""
    local_ratio, radius = 2.0, 10.0
    axial = optimize.brentq(lambda a: 16 * a**3 - 24 * a**2 + (9 - 3 * local_ratio**2) * a + 3, 0.2501, 1 / 3)
    inflow = np.arctan((1 - axial) / (local_ratio * (1 + (1 - 3 * axial) / (4 * axial - 1))))
    assert optimal_inflow(np.array(local_ratio)) == pytest.approx(inflow)
    from_momentum = 8 * np.pi * radius / 3 * axial / (1 - axial) * np.sin(inflow) ** 2 / np.cos(inflow)
    rotor = DesignRotor(radius=50, hub_radius=1, root_diameter=2, blade_count=3, tip_speed_ratio=10)
    assert optimal_chord_times_lift(rotor, np.array([radius, 50])) == pytest.approx([from_momentum, 0], abs=1e-6)


def test_the_simple_shapes_are_near_the_nrel_5_mws_published_values():
    assert inertias.generator_inertia(43093.55, direct_drive=False) == pytest.approx(534.116, rel=0.1)
    assert inertias.shaft_stiffness(43093.55 * 97) == pytest.approx(867.637e6, rel=0.02)
    assert inertias.shaft_damping(867.637e6, 38.76e6, 534.116 * 97**2) == pytest.approx(6.215e6, rel=0.01)
    yawing = inertias.yawing_inertia(2607890, 38.76e6, 110e3, 5.0191)
    assert inertias.yaw_stiffness(yawing, 12.1 * np.pi / 30) == pytest.approx(9.02832e9, rel=0.02)


def test_a_uniform_blade_bends_as_a_cantilever_under_a_triangular_load():
    duty = blade_structure.BladeDuty(length=50, mass=1e4, thrust=2e5)
    deflection = blade_structure.tip_deflection(np.full(blade_structure.PLACES.size, 1e9), duty)
    assert deflection == pytest.approx(11 * 2e5 * 50**3 / (60 * 1e9), rel=1e-3)


def test_the_references_are_the_presets():
    for name, preset in (("WindPACT 1.5 MW", "windpact1p5"), ("NREL 5 MW", "nrel5mw-land")):
        turbine, reference = wtwrap.load_turbine(preset), scaling.REFERENCES[name]
        found = (turbine.rotor.mass, turbine.nacelle.mass, turbine.nacelle.overhang)
        expected = (3 * reference.blade_mass + reference.hub_mass, reference.nacelle_mass, reference.overhang)
        assert found == pytest.approx(expected, rel=1e-3)


def test_what_is_known_is_kept_unmarked_and_reaches_what_is_derived():
    known = {"nacelle": {"mass": "400 t"}, "rotor": {"blade": {"length": 61.5}}, "tower": {"damping_ratio": 0.02}}
    turbine = made(known, blade_mass=20e3, direct_drive=True, rated_rotor_speed=12, minimum_rotor_speed=6, tilt=4)
    assert (turbine.nacelle.mass, turbine.rotor.hub_radius, turbine.drivetrain.gear_ratio) == (400e3, 1.5, 1)
    assert turbine.rotor.mass - turbine.rotor.hub_mass == pytest.approx(60e3, rel=1e-3)
    assert turbine.hub_height == pytest.approx(92, abs=1e-4)
    given = {"nacelle.mass", "nacelle.tilt", "rotor.hub_radius", "drivetrain.gear_ratio", "tower.damping_ratio"}
    assert not given & turbine.assumed.keys()
    assert turbine.nacelle.yaw_inertia > 2 * plain().nacelle.yaw_inertia
    assert is_soft_stiff(turbine)


def test_a_depth_gives_a_pile_in_soil():
    turbine = made(water_depth=41)
    assert turbine.water_depth == 41 and is_soft_stiff(turbine)
    assert {"monopile.stations", "monopile.soil.layers", "reference_sea"} <= turbine.assumed.keys()


def test_a_short_tower_raises_the_least_speed_and_does_not_grow_above_3p():
    assert is_soft_stiff(made(rated_power=1.72e6, rotor_diameter=103, hub_height=80))


def test_a_given_tower_is_kept_and_its_resonance_is_a_caution():
    stations = [[0, 4.2, 0.03], [89, 3.5, 0.02]]
    turbine = made({"tower": {"stations": stations}})
    assert turbine.tower.stations[0].diameter == 4.2 and turbine.hub_height == pytest.approx(92, abs=1e-4)
    assert not is_soft_stiff(turbine) and "in the band of 1P" in " ".join(turbine.cautions)


def test_any_size_is_clear_of_resonance_or_says_so():
    chance = random.Random(18)
    for power in (2e4, 8e5, 3e6, 12e6, 30e6):
        diameter = round(2 * np.sqrt(power / chance.uniform(200, 450) / np.pi))
        figures = {"rated_power": power, "rotor_diameter": diameter, "hub_height": diameter * chance.uniform(0.6, 0.8)}
        turbine = made({"rotor": {"blade_count": chance.choice([2, 3])}}, **figures)
        speeds = np.array([0.9 * turbine.operation.minimum_rotor_speed, 1.1 * turbine.operation.rated_rotor_speed])
        bands = np.outer([1, turbine.rotor.blade_count], speeds / 60)
        resonates = any(low < mode < high for low, high in bands for mode in first_modes(turbine))
        cautions = " ".join(turbine.cautions)
        assert resonates == ("in the band of" in cautions)
        assert 1.5e6 <= power <= 22e6 or "beyond the range of the scaling laws" in cautions


def test_a_study_may_hold_one_and_a_file_may_extend_one(tmp_path):
    (tmp_path / "first.yaml").write_text(IN_A_FILE)
    (tmp_path / "study.yaml").write_text(
        "turbine: {extends: first.yaml, nacelle: {mass: 210 t}}\nload_cases: [{dlc: '1.2'}]\n"
    )
    turbine = wtwrap.load_study(tmp_path / "study.yaml").turbine
    assert plain().assumed.keys() - turbine.assumed.keys() == {"nacelle.mass"}
    (tmp_path / "study.yaml").write_text(
        f"turbine: {json.dumps({'specification': EXAMPLE_A})}\nload_cases: [dlc: '1.2']"
    )
    assert wtwrap.load_study(tmp_path / "study.yaml").turbine == plain()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("5 MW", "5000", r"line 2: specification.rated_power: this is 0.401 W for each m\^2"),
        ("92", "60", "line 4: specification.hub_height: .* Give 66.15 m or more"),
        ("IB", "S", "reference_wind_speed: class S needs this key"),
        ("IB", "IB\n  nacele_mass: 3", "line 6: .*unknown key.*nacelle_mass"),
        ("IB", "IB\n  tilt: 5\nnacelle: {tilt: 6}", "line 6: specification.tilt: .* Give it once"),
        ("IB", "IB\nnacelle: {mass: heavy}", "line 6: nacelle.mass: should be a valid number"),
        ("IB", "IB\nnacelle: 5", "line 6: nacelle: expected `key: value` pairs"),
        ("IB", "IB\nnacelle: {mas: 5}", "line 6: nacelle.mas: unknown key"),
        ("IB", "IB\nrotor: {hub_radius: 2, blade: {length: 60}}", "line 3: specification.rotor_diameter: .* 124 m"),
        ("IB", "IB\n  direct_drive: true\n  gear_ratio: 90", "line 6: specification.direct_drive"),
        ("IB", "IB\n  minimum_rotor_speed: 14", "operation.rated_rotor_speed: .* was assumed"),
        ("IB", "IB\nmonopile: {flooded: true}", "specification.water_depth: a monopile needs this key"),
        ("IB", "IB\nfloater: {mass: 1}", "line 6: floater: a specification cannot make a floater"),
        ("IB", "IB\nextends: nrel5mw-land", "with no `extends`"),
    ],
)
def test_a_fault_names_its_line_and_key(tmp_path, old, new, message):
    (tmp_path / "turbine.yaml").write_text(IN_A_FILE.replace(old, new))
    with pytest.raises(InputError, match=message):
        wtwrap.load_turbine(tmp_path / "turbine.yaml")


def test_new_writes_the_whole_turbine_and_overwrites_nothing(tmp_path):
    flags = ["--rated-power", "5 MW", "--rotor-diameter", "126", "--hub-height", "92", "--wind-class", "IB"]
    printed = json.loads(CliRunner().invoke(app, ["new", "turbine", "--out", str(tmp_path), *flags, "--json"]).stdout)
    assert wtwrap.load_turbine(tmp_path / "turbine.yaml") == plain()
    assert [row["key"] for row in printed["assumed"]] == list(plain().assumed)
    with pytest.raises(InputError, match="is there already"):
        wtwrap.new("turbine", tmp_path, **EXAMPLE_A)
    with pytest.raises(InputError, match=r"hub_height \(--hub-height\): this is required"):
        wtwrap.new("turbine", tmp_path / "other", rated_power=5e6, rotor_diameter=126, wind_class="I")


def test_new_takes_a_file_and_options_over_it(tmp_path):
    (tmp_path / "page.yaml").write_text(IN_A_FILE + "nacelle: {mass: 210 t}\n")
    turbine = wtwrap.new("turbine", tmp_path, specification=tmp_path / "page.yaml", hub_height=100).model
    assert (turbine.nacelle.mass, turbine.hub_height) == pytest.approx((210e3, 100))
