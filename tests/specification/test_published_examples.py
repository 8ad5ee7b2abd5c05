"""Examples A and B have what their sources set."""

import pytest

import wtwrap
from wtwrap.loadcases.expand import expand
from wtwrap.sited_turbine import SitedTurbine


def test_example_b_reaches_its_sources_torque_and_has_its_towers_mass(root):
    study = wtwrap.load_study(root / "examples/offshore-2mw/study.yaml")
    turbine = study.turbine
    assert (turbine.hub_height, turbine.rotor.radius) == pytest.approx((61.5, 40), abs=1e-3)
    assert SitedTurbine.at(turbine).operation.generator_rated_torque == pytest.approx(13403, rel=1e-4)
    # By the trapezoid rule on the source's eight stations
    assert turbine.tower.mass + turbine.monopile.mass == pytest.approx(143390.6, rel=1e-5)
    assert len(expand(study)) == 6


@pytest.mark.filterwarnings("ignore::wtwrap.errors.WtwrapWarning")
def test_example_a_has_its_sources_misalignments_steps_and_losses(root):
    study = wtwrap.load_study(root / "examples/direct-drive/study.yaml")
    assert {round(case.waves.direction) % 360 for case in expand(study) if case.dlc == "1.1"} == {0, 90, 180, 270}
    assert study.turbine.drivetrain.generator_power(5e6) == pytest.approx(5.22e6)
    assert len(expand(wtwrap.load_study(root / "examples/direct-drive/control.yaml"))) == 4
