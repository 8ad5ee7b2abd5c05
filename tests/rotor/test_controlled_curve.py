"""The steady curve of the NREL 5 MW under a schedule of pitch, an exclusion zone, a typed gain and tables of losses."""

import numpy as np
import pytest

import wtwrap
from wtwrap.constants import RPM
from wtwrap.sited_turbine import SitedTurbine


def changed(land, **changes):
    return SitedTurbine.at(land.turbine.replace(**changes))


def test_peak_shaving_caps_the_thrust_and_leaves_the_rest(land):
    shaved = changed(land, controller={"peak_shaving": 0.8}).operation
    winds = [8, 10.3, 10.9, land.operation.rated_wind_speed, 11.9, 15]
    before, after = land.operation.at(winds), shaved.at(winds)
    assert after.thrust[1:5] == pytest.approx(0.8 * before.thrust.max(), rel=0.005)
    assert after.thrust[[0, 5]] == pytest.approx(before.thrust[[0, 5]], rel=1e-5)
    assert after.power[4] < 5e6
    assert shaved.at(shaved.rated_wind_speed).power == pytest.approx(5e6, rel=0.002)


def test_a_schedule_pitches_in_light_wind_and_slows_the_rotor_in_a_storm(land):
    sited = changed(land, controller={"minimum_pitch": [[3, 4], [7, 0], [20, 0], [25, 28]]})
    points = sited.operation.at([5, 15, 25])
    assert np.degrees(points.pitch) == pytest.approx([2, np.degrees(land.operation.at(15).pitch[0]), 28])
    assert points.rotor_speed[2] < 11 * RPM
    assert points.torque[2] == pytest.approx(sited.operation.optimal_gain * points.rotor_speed[2] ** 2, rel=1e-4)
    assert sited.starting_point(5.0).pitch == pytest.approx(np.radians(2))


def test_a_fine_pitch_below_the_whole_schedule_changes_nothing(land):
    """ROSCO's files often have such a fine pitch."""
    sited = changed(land, operation={"fine_pitch": -4}, controller={"minimum_pitch": [[3, 0], [25, 0]]})
    assert sited.tuning.optimal_gain == pytest.approx(land.tuning.optimal_gain, rel=1e-6)
    assert sited.operation.rated_wind_speed == pytest.approx(land.operation.rated_wind_speed)
    pitches = np.radians([0, 10, 20])
    assert sited.tuning.pitch_gains_at(pitches).integral == pytest.approx(
        land.tuning.pitch_gains_at(pitches).integral, rel=1e-3
    )


def test_a_schedule_that_never_reaches_rated_power_is_named(land):
    with pytest.raises(wtwrap.InputError, match="minimum_pitch"):
        changed(land, controller={"minimum_pitch": [[3, 60]]}).operation.at(8)


def test_the_curve_keeps_out_of_a_zone_round_the_blades_passing(land):
    sited = changed(land, operation={"minimum_rotor_speed": 4}, controller={"exclusion_zone": True})
    resonant = 0.32 * 60 / 3  # rpm, from the published frequency
    speeds = sited.operation.at(np.arange(4, 7.5, 0.25)).rotor_speed / RPM
    assert speeds.min() < resonant < speeds.max()
    assert np.abs(speeds / resonant - 1).min() > 0.1
    assert not sited.control_notes


def test_a_zone_over_the_minimum_speed_raises_it(land):
    sited = changed(land, controller={"exclusion_zone": {"lower_speed": 6, "upper_speed": 7.5}})
    assert sited.operation.at(5).rotor_speed == pytest.approx(7.5 * RPM)
    assert sited.tuning.minimum_speed == pytest.approx(7.5 * RPM * 97)


def test_a_zone_that_cannot_act_is_refused_or_noted(land):
    with pytest.raises(wtwrap.InputError, match="upper_speed"):
        changed(land, controller={"exclusion_zone": {"lower_speed": 800, "upper_speed": 900}}).operation.at(8)
    (note,) = changed(land, operation={"minimum_rotor_speed": 8}, controller={"exclusion_zone": True}).control_notes
    assert "does nothing" in note


def test_the_published_gain_holds_the_published_tip_speed_ratio(land):
    operation = changed(land, controller={"gains": {"optimal": 2.332287}}).operation
    points = operation.at(8)
    assert operation.tip_speed_ratio == pytest.approx(7.55, abs=0.1)
    assert points.torque / 97 == pytest.approx(2.332287 * (97 * points.rotor_speed) ** 2, rel=1e-4)


def test_tables_that_are_constant_shares_give_the_curve_of_constant_efficiencies(land):
    tables = {
        "mechanical_losses": [[0, 0], [1e7, 3e5]],
        "electrical_losses": [[0, 0], [1e7, 5.6e5]],
        "generator_efficiency": 1,
    }
    tabled = changed(land, drivetrain=tables).operation.at([4, 8, 16])
    constant = changed(land, drivetrain={"gearbox_efficiency": 0.97}).operation.at([4, 8, 16])
    for name in ("power", "torque", "rotor_speed", "pitch"):
        assert getattr(tabled, name) == pytest.approx(getattr(constant, name), rel=1e-5)


@pytest.mark.slow
def test_a_blade_that_twists_holds_its_tip_speed_ratio_in_a_real_wind():
    """The IEA 22 MW is designed for a ratio of 9.15. Its curve is without shear here, as its gain is found."""
    turbine = wtwrap.load_turbine("iea22-monopile")
    curve = wtwrap.curve(turbine, [7.3], site=wtwrap.Site(shear_exponent=0))
    assert curve["rotor_speed"].iloc[0] * RPM * turbine.rotor.radius / 7.3 == pytest.approx(9.15, rel=0.005)
