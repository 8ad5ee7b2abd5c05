"""A rotor so heavily loaded that momentum theory has no root on much of the blade."""

import numpy as np
import pytest

import wtwrap
from wtwrap.constants import RPM
from wtwrap.rotor.bem import RotorLoads, SteadyRotor

# kN, from OpenFAST 5.0.0 at 5 m/s and 5 rpm, with rigid blades and a steady wake
THRUST_AT_5 = 949.3


@pytest.fixture(scope="module")
def overloaded():
    return wtwrap.load_turbine("iea15-monopile").replace(operation={"fine_pitch": -4})


def test_the_curve_stays_under_betz(overloaded):
    table = wtwrap.curve(overloaded, [3, 3.5, 4, 5, 8])
    assert table.power_coefficient.between(-1e-4, 16 / 27).all()
    assert table.thrust_coefficient.between(0, 2).all()
    assert table.thrust[5] == pytest.approx(THRUST_AT_5, rel=0.03)
    assert table.rotor_speed[3] < 5  # no generator drives it up to its minimum speed


def test_the_loads_do_not_jump_where_the_root_vanishes(overloaded):
    loads = SteadyRotor(overloaded, 1.225, 0.14).loads(np.arange(2, 6, 0.02), 5 * RPM, np.radians(-4))
    assert np.abs(np.diff(loads.thrust)).max() < 0.01 * loads.thrust.max()
    assert loads.torque[0] < 0  # as on OpenFAST


def test_the_built_in_engine_takes_no_false_root(overloaded, tmp_path):
    case = {"dlc": "steady", "wind_speeds": [3.5], "duration": 3, "transient": 0}
    held = {"ElastoDyn.GenDOF": False, "AeroDyn.DBEMT_Mod": 0}
    study = wtwrap.Study(turbine=overloaded, load_cases=[case], overrides=held)
    output = wtwrap.run(study, tmp_path, engine="builtin", jobs=1).output("steady_u3.5")
    wind_power = 0.5 * 1.225 * np.pi * overloaded.rotor.radius**2 * 3.5**3
    assert abs((output.RtFldMxh * output.RotSpeed * RPM).mean()) < 0.2 * wind_power


@pytest.mark.parametrize(
    ("thrust", "torque", "message"),
    [(1, 2, "Betz"), (4, 1, "thrust coefficient over 2"), (-1, 1, "no thrust"), (np.nan, 1, "not finite")],
)
def test_an_impossible_curve_is_an_error(monkeypatch, thrust, torque, message):
    true_loads = SteadyRotor.loads

    def false_loads(*arguments):
        loads = true_loads(*arguments)
        return RotorLoads(thrust * loads.thrust, torque * loads.torque, loads.tip_twist)

    monkeypatch.setattr(SteadyRotor, "loads", false_loads)
    with pytest.raises(wtwrap.InputError, match=message):
        wtwrap.curve("nrel5mw-land", [7])
