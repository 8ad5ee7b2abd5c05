"""Fixed pitch, two blades, downwind rotors and free yaw. OpenFAST's figures are those of 5.0.0, on the same cases."""

import numpy as np
import pytest

import wtwrap
from tests.engines.builtin.rig import simulate
from wtwrap import InputError
from wtwrap.engines.builtin.kernel.fluid_loads import shadow

pytestmark = pytest.mark.filterwarnings("ignore:The built-in engine ignores the turbine's own")
RPM = np.pi / 30
CIRCUIT = {
    "frequency": 60,
    "poles": 4,
    "voltage": 480,
    "stator_resistance": 0.0492,
    "rotor_resistance": 0.0534,
    "stator_reactance": 0.1,
    "rotor_reactance": 0.1,
    "magnetising_reactance": 4.49,
}


@pytest.fixture(scope="module")
def aoc():
    return wtwrap.load_turbine("aoc15-50")


def test_two_rigid_blades_in_stall_against_openfast(tmp_path):
    output = simulate(tmp_path, "uae-vi", 12, 5, transient=10)
    means = output[["GenPwr", "RotSpeed", "RtFldFxh", "RootMyb1"]].mean()
    assert means.tolist() == pytest.approx([7.605, 72.23, 1838, 2.567], rel=0.01)
    assert np.diff(output.index) == pytest.approx(np.full(500, 0.01))
    assert {"BldPitch3", "TwrClrnc3", "TeetDefl"}.isdisjoint(output)


def test_a_teetering_rotor_yaws_freely_in_the_towers_shadow_against_openfast(tmp_path):
    output = simulate(tmp_path, "awt27", 12, 5, transient=10)
    means = output[["GenPwr", "RtFldFxh", "RootMyb1", "TwrBsMyt", "NacYaw"]].mean()
    assert means.tolist() == pytest.approx([207.1, 28800, 36.61, 1307, 3.176], rel=0.02)
    assert output[["TeetDefl", "RtFldFxh"]].std().tolist() == pytest.approx([0.515, 409], rel=0.1)


def test_tip_brakes_stop_a_rotor_and_then_catch_the_wind_against_openfast(aoc, tmp_path):
    output = simulate(tmp_path, aoc, 12, 8, transient=1, events=[{"normal-stop": 1}])
    assert [output["RotTorq"].min(), output["RootMyb1"].max()] == pytest.approx([-69.91, 11.96], rel=0.02)
    assert (output["GenPwr"].loc[2.05:] == 0).all()
    assert output["RotSpeed"].iloc[-1] < 1
    assert output["BldPitch1"].to_numpy() == pytest.approx(1.54)


def test_a_generator_starts_its_rotor_as_a_motor_and_draws_its_losses(aoc, tmp_path):
    output = simulate(tmp_path, aoc, 12, 3, events=[{"start-up": 1}])
    motoring = output.loc[1.1:]
    assert (output["GenTq"].loc[:0.95] == 0).all()
    assert 1e3 * motoring["GenTq"].to_numpy() == pytest.approx(-1.75 * 314.3)
    drawn = motoring["GenTq"] * motoring["GenSpeed"] * RPM / 0.894
    assert motoring["GenPwr"].to_numpy() == pytest.approx(drawn.to_numpy(), rel=1e-6)


def test_a_circuit_gives_the_torque_of_its_rotor_current(aoc, tmp_path):
    turbine = aoc.replace(drivetrain={"generator": {"slip_line": None, "circuit": CIRCUIT}})
    last = simulate(tmp_path, turbine, 12, 4).iloc[-1]
    slip = 1 - last["GenSpeed"] / 1800
    stator, gap, rotor = 0.0492 + 0.1j, 4.49j, 0.0534 / slip + 0.1j
    rotor_current = 480 / np.sqrt(3) / (stator + gap * rotor / (gap + rotor)) * gap / (gap + rotor)
    torque = -3 * abs(rotor_current) ** 2 * 0.0534 / slip / (1800 * RPM)
    assert 1e3 * last["GenTq"] == pytest.approx(torque, rel=5e-3)
    assert last["GenPwr"] > 40


def test_a_generator_follows_its_curve(aoc, tmp_path):
    generator = {"slip_line": None, "curve": [[0, 0], [50, 1000], [60, 4000], [70, 12000]]}
    turbine = aoc.replace(drivetrain={"gear_ratio": 1, "generator_inertia": 8000, "generator": generator})
    last = simulate(tmp_path, turbine, 12, 6).iloc[-1]
    assert 1e3 * last["GenTq"] == pytest.approx(4000 + 800 * (last["GenSpeed"] - 60), rel=1e-3)
    assert last["GenTq"] == pytest.approx(last["RtFldMxh"] / 1e3, rel=0.03)


@pytest.mark.parametrize(
    ("wind", "x", "y", "drag", "lost"),
    [
        ((10, 0, 0), 9, 0, 0.9, 0.3),
        ((0, -10, 0), 0, -9, 0.9, 0.3),
        ((10, 0, 0), np.sqrt(81 - 1.5**2), 1.5, 0.9, 0.15),
        ((10, 0, 0), 9, 3.2, 0.9, 0),
        ((10, 0, 0), -9, 0, 0.9, 0),
        ((10, 0, 0), 4, 0, 2.0, 0.5),
        ((10, 0, 0), 42, 0, 0.9, 0),
    ],
)
def test_the_shadow_is_powless_within_aerodyns_limits(wind, x, y, drag, lost):
    assert shadow(wind, x, y, drag) == pytest.approx(lost)


@pytest.mark.parametrize("rows", [[], [[0, 1, 1]], [[5, 1, 1], [2, 1, 1]], [[0, 0, 1], [20, 1, 1]], "tall", [[0], [9]]])
def test_an_outline_of_the_tower_that_cannot_be_read_is_refused(aoc, tmp_path, rows):
    with pytest.raises(InputError, match=r"overrides.AeroDyn.Tower: give two rows or more"):
        simulate(tmp_path, aoc.replace(overrides={"AeroDyn.Tower": rows}), 12, 1)


def test_a_tail_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match=r"swrt.*cannot model furling or a tail fin.*--engine openfast"):
        simulate(tmp_path, "swrt", 8, 1)
