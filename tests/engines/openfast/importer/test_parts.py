"""BeamDyn's blades, unlike blades, a damper and the nacelle's drag become the model's, and not overrides."""

import math
import re

import numpy as np
import pytest

import wtwrap
from wtwrap.engines.openfast.reader.read_deck import read_deck
from wtwrap.model.blade_beam import upper_triangle

pytestmark = pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")
MASS, FLAPWISE, EDGEWISE, LENGTH = 300.0, 4e9, 9e9, 61.5  # of a uniform blade, in kg/m, N m^2 and m
DAMPING = 0.002  # s


def plain_overrides(turbine):
    return [key for key in (*turbine.overrides, *turbine.attachments) if not key.endswith("Sh")]


def edit(path, name, value):
    text, found = re.subn(rf"(?m)^\S+(\s+{re.escape(name)}\s)", rf"{value}\1", path.read_text())
    assert found == 1
    path.write_text(text)


def test_beamdyns_blades_twist_in_the_model(land, tmp_path):
    stiffness = np.diag([1e9, 1e9, 1e10, EDGEWISE, FLAPWISE, 1e9])
    stiffness[0, 5] = stiffness[5, 0] = 1e7
    section = {"stiffness": upper_triangle(stiffness), "inertia": upper_triangle(np.diag([MASS] * 3 + [60, 40, 100.0]))}
    beam = {
        "axis": [[span, 0, 0, 0] for span in (0, 30, LENGTH)],
        "sections": [section | {"fraction": fraction} for fraction in (0, 1)],
        "damping": [DAMPING] * 6,
    }
    table = [[fraction, 0, MASS, FLAPWISE, EDGEWISE] for fraction in (0, 1)]
    given = land.turbine.replace(rotor={"blade": {"beam": beam, "structure": table, "mass_factor": 1}})
    (deck,) = wtwrap.render(given, tmp_path)
    (tmp_path / "ElastoDynBlade.dat").unlink()  # which BeamDyn's deck does not use

    turbine = wtwrap.load_turbine(deck)
    blade = turbine.rotor.blade
    assert blade.twisting_beam.sections == given.rotor.blade.beam.sections
    assert plain_overrides(turbine) == []
    first_flap = 3.516 * math.sqrt(FLAPWISE / (MASS * LENGTH**4))  # rad/s, of a uniform cantilever
    assert wtwrap.modes(turbine).frequency["blade-flap-1"] == pytest.approx(first_flap / (2 * math.pi), rel=0.002)
    assert blade.damping_ratio == pytest.approx(DAMPING * first_flap / 2, rel=0.002)


def test_imbalance_drag_and_a_damper_come_back(land, tmp_path):
    damper = {"mass": 8000, "frequency": 0.31, "damping_ratio": 0.1, "direction": "side-side", "height": 2}
    given = land.turbine.replace(
        rotor={"imbalance": {"mass_moment": 4000, "pitch_errors": [0.5, 0, -0.3]}},
        nacelle={"drag": {"length": 18, "width": 6, "height": 5, "coefficient": 1.1}},
        damper=damper,
    )
    turbine = wtwrap.load_turbine(wtwrap.render(given, tmp_path)[0])
    assert plain_overrides(turbine) == []
    assert turbine.damper == given.damper
    assert turbine.nacelle.drag == given.nacelle.drag
    assert turbine.rotor.imbalance.mass_moment == pytest.approx(4000, rel=1e-4)
    assert turbine.rotor.pitch_errors == pytest.approx((0.5, 0, -0.3))
    assert turbine.rotor.mass == pytest.approx(given.rotor.mass, rel=1e-6)


def test_a_tip_mass_on_the_second_blade_is_an_imbalance(tmp_path):
    turbine = wtwrap.load_turbine(wtwrap.render("nrel5mw-land", tmp_path, overrides={"ElastoDyn.TipMass(2)": 50})[0])
    assert turbine.rotor.imbalance.mass_moment == pytest.approx(50 * 63 * math.cos(math.radians(2.5)), rel=1e-3)
    assert plain_overrides(turbine) == []


def test_two_sliders_keep_their_weight_and_unlike_ones_their_file(land, tmp_path):
    damper = {"mass": 8000, "frequency": 0.31, "damping_ratio": 0.1}
    (deck,) = wtwrap.render(land.turbine.replace(damper=damper), tmp_path / "deck")
    for name, value in {"StC_DOF_MODE": 1, "StC_X_M": 8000, "StC_Y_M": 8000, "StC_X_KS": 1e5, "StC_P_X": 3}.items():
        edit(deck.with_name("StC.dat"), name, value)
    turbine = wtwrap.load_turbine(deck)
    assert (turbine.damper.mass, turbine.nacelle.mass) == (8000, 248_000)
    assert sum("stops are left out" in each or "not 3 m from it" in each for each in turbine.cautions) == 2

    edit(deck.with_name("StC.dat"), "StC_Y_K", 1e4)
    turbine = wtwrap.load_turbine(deck)
    assert not turbine.damper and turbine.nacelle.mass == 240_000
    assert read_deck(wtwrap.render(turbine, tmp_path / "again")[0]).deck["StC"]["StC_Y_K"] == 1e4
