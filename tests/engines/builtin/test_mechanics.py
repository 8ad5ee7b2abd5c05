"""The compiled kernel against closed forms, with no controller."""

import numpy as np
import pytest
from scipy import optimize

from tests.engines.builtin.rig import GRAVITY, Rig, frequencies
from wtwrap.engines.builtin.controller import own_controller
from wtwrap.engines.builtin.kernel.newmark import march
from wtwrap.engines.builtin.kernel.system import FIRST_BLADE, GENERATOR, ROTOR
from wtwrap.model.site import Site
from wtwrap.sea.waves import Waves
from wtwrap.sited_turbine import SitedTurbine

SUPPORT, BLADES = slice(0, 4), slice(FIRST_BLADE, None)
HEIGHT, DIAMETER, WALL = 87.6, 6.0, 0.03
TOWER_MASS = 8500 * np.pi * WALL * (DIAMETER - WALL)
TOWER_STIFFNESS = 210e9 * np.pi / 64 * (DIAMETER**4 - (DIAMETER - 2 * WALL) ** 4)
LENGTH, BLADE_MASS, FLAP, EDGE = 61.5, 300.0, 2e9, 8e9


@pytest.fixture(scope="module")
def bare_tower(land):
    """A uniform tube with next to nothing on top."""
    turbine = land.turbine.replace(
        tower={"stations": [[0, DIAMETER, WALL], [HEIGHT, DIAMETER, WALL]], "damping_ratio": 0},
        rotor={"hub_mass": 0, "hub_inertia": 0, "blade": {"structure": [[s, 0, 0.01, 1e5, 4e5] for s in (0, 1)]}},
        nacelle={"mass": 1, "yaw_inertia": 10},
        drivetrain={"generator_inertia": 1e-3, "torsional_stiffness": 1e3, "torsional_damping": 0},
    )
    return SitedTurbine.at(turbine, Site(shear_exponent=0))


@pytest.fixture(scope="module")
def uniform_blades(land):
    blade = {"structure": [[s, 0, BLADE_MASS, FLAP, EDGE] for s in (0, 1)], "mass_factor": 1, "damping_ratio": 0}
    rotor = {"hub_radius": 0.01, "precone": 0, "blade": blade}
    return SitedTurbine.at(land.turbine.replace(rotor=rotor, nacelle={"tilt": 0}))


def test_frequencies_of_a_uniform_tower(bare_tower):
    rig = Rig(bare_tower, 10)
    rig.free_only(SUPPORT)
    rig.position[SUPPORT] = [0.02, 0.01, 0.01, 0.02]
    output = rig.run()
    expected = np.array([3.51602, 22.0345]) * np.sqrt(TOWER_STIFFNESS / TOWER_MASS) / HEIGHT**2
    # It would buckle under its own weight at Greenhill's load.
    expected[0] *= np.sqrt(1 - TOWER_MASS * GRAVITY * HEIGHT**3 / (7.837 * TOWER_STIFFNESS))
    for channel in ("TTDspFA", "TTDspSS"):
        assert frequencies(output[channel], 1.002 * expected) == pytest.approx(expected, rel=2e-3)


def test_a_uniform_tower_in_a_uniform_wind(bare_tower):
    rig = Rig(SitedTurbine(bare_tower.turbine.replace(tower={"damping_ratio": 0.3}), bare_tower.site), 10, wind=30)
    rig.free_only(SUPPORT)
    output, load = rig.run(), 0.5 * 1.225 * 30**2 * DIAMETER
    magnified = 1 / (1 - TOWER_MASS * GRAVITY * HEIGHT**3 / (7.837 * TOWER_STIFFNESS))
    assert output["TTDspFA"][-1] == pytest.approx(magnified * load * HEIGHT**4 / (8 * TOWER_STIFFNESS), rel=0.01)
    assert 1e3 * output["TwrBsFxt"][-1] == pytest.approx(load * HEIGHT, rel=1e-3)
    assert 1e3 * output["TwrBsMyt"][-1] == pytest.approx(magnified * load * HEIGHT**2 / 2, rel=5e-3)


def test_a_level_blade_under_its_own_weight(uniform_blades):
    rig = Rig(SitedTurbine.at(uniform_blades.turbine.replace(rotor={"blade": {"damping_ratio": 0.3}})), 10)
    rig.free_only(BLADES)
    rig.position[ROTOR] = np.pi / 2
    output, load = rig.run(), BLADE_MASS * GRAVITY
    # One edgewise mode holds all but 1.3 % of a uniform load's deflection.
    assert output["IPDefl1"][-1] == pytest.approx(-load * LENGTH**4 / (8 * EDGE), rel=0.02)
    assert 1e3 * output["RootMxb1"][-1] == pytest.approx(load * LENGTH**2 / 2, rel=1e-3)


@pytest.mark.parametrize(("spin", "flapwise"), [(0, [3.5160, 22.035]), (3, [4.7973, 23.320])])
def test_frequencies_of_a_rotating_blade_against_wright_1982(uniform_blades, spin, flapwise):
    """The shaft points upwards, so that the weight does not stiffen the blade."""
    rig, unit = Rig(uniform_blades, 10, divisions=4), np.sqrt(FLAP / BLADE_MASS) / LENGTH**2
    rig.free_only(BLADES)
    rig.structure.top.cos_tilt, rig.structure.top.sin_tilt = 0, 1
    rig.velocity[[ROTOR, GENERATOR]] = spin * unit
    rig.position[FIRST_BLADE : FIRST_BLADE + 2] = 0.3
    expected = unit * np.array(flapwise)
    assert frequencies(rig.run()["OoPDefl1"], 1.002 * expected) == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize(("spin", "divisions", "drift"), [(0, None, 0.002), (1.267, None, 0.04), (1.267, 4, 0.006)])
def test_an_undamped_decay_keeps_its_energy(monopile, spin, divisions, drift):
    """The drift is over a minute, against the energy of the vibration alone. The spin holds 130 times as much."""
    rig = Rig(monopile, 60, divisions=divisions)
    structure, system = rig.structure, rig.system
    structure.damping[:] = system.air.strips.drag = system.water.strips.drag = 0
    rig.velocity[[ROTOR, GENERATOR]] = spin

    before = rig.energy()
    rig.position[[0, 2]], rig.position[BLADES] = [0.5, 0.3], [2, 0.1, 0.3, -1, 0, 0, 0.5, 0, -0.3]
    vibration, energies, sways = rig.energy() - before, [], []
    with own_controller() as procedure:
        for first in range(0, round(60 / system.step), 25):
            march(system, rig.control, procedure, first, first + 25)
            energies.append(rig.energy() - before)
            sways.append(rig.position[0])
    assert np.ptp(sways[-30:]) > 0.5
    assert energies == pytest.approx([vibration] * len(energies), rel=drift)


def test_morison_load_on_a_rigid_pile_in_a_regular_wave(monopile):
    depth, amplitude, circular = 20, 3.0, 2 * np.pi / 10
    rig = Rig(monopile, 10, waves=Waves(0, 10, 1, 0, 0, "regular", 2 * amplitude))
    rig.free_only([])
    output = rig.run()
    k = optimize.brentq(lambda k: GRAVITY * k * np.tanh(k * depth) - circular**2, 0.01, 1)
    kh, speed, phase = k * depth, amplitude * circular / np.sinh(k * depth), circular * rig.time
    inertia = -1025 * 2 * np.pi / 4 * 6**2 * speed * circular * np.sin(phase)
    drag = 1025 / 2 * 6 * speed**2 * np.cos(phase) * np.abs(np.cos(phase))
    force = inertia * np.sinh(kh) / k + drag * (np.sinh(2 * kh) + 2 * kh) / (4 * k)
    moment = inertia * (kh * np.sinh(kh) - np.cosh(kh) + 1) / k**2
    moment += drag * (2 * kh * np.sinh(2 * kh) - np.cosh(2 * kh) + 1 + 2 * kh**2) / (8 * k**2)
    assert output["HydroFxi"] == pytest.approx(force, abs=1e-3 * force.max())
    assert -output["ReactFXss"] == pytest.approx(force, abs=1e-3 * force.max())
    overhung = -output["ReactMYss"] - 1e3 * output["TwrBsMyt"]
    assert overhung == pytest.approx(moment, abs=2e-3 * moment.max())


def test_drag_of_a_current_with_the_seventh_power_profile(monopile):
    rig = Rig(monopile, 1, current=2.0)
    rig.free_only([])
    assert rig.run()["HydroFxi"][-1] == pytest.approx(1025 / 2 * 6 * 2**2 * 20 * 7 / 9, rel=5e-3)
