"""A teetering rotor against closed forms."""

import numpy as np
import pytest

from tests.engines.builtin.rig import Rig, frequencies
from wtwrap.engines.builtin.controller import own_controller
from wtwrap.engines.builtin.kernel.newmark import march
from wtwrap.engines.builtin.kernel.system import GENERATOR, ROTOR
from wtwrap.sited_turbine import SitedTurbine

TEETER = -1
HUB_RADIUS, LENGTH, BLADE_MASS = 1.5, 61.5, 300.0
INERTIA = 2 * BLADE_MASS * ((HUB_RADIUS + LENGTH) ** 3 - HUB_RADIUS**3) / 3


def teetering(land, rotor=None, damper=None, **hinge):
    blade = {"structure": [[s, 0, BLADE_MASS, 2e10, 4e10] for s in (0, 1)], "mass_factor": 1}
    balanced = {"blade_count": 2, "precone": 0, "hub_inertia": 0, "blade": blade, "teeter": {"hub_inertia": 0} | hinge}
    turbine = land.turbine.replace(rotor=balanced | (rotor or {}), damper=damper)
    return SitedTurbine.at(turbine)


def swing(sited, seconds, angle=0.0, rate=0.0, spin=0.0):
    """Return the teeter in radians, of a rigid rotor at a fixed speed."""
    rig = Rig(sited, seconds)
    rig.free_only([TEETER])
    rig.position[TEETER], rig.velocity[TEETER], rig.velocity[[ROTOR, GENERATOR]] = angle, rate, spin
    return np.radians(rig.run()["TeetDefl"])


@pytest.mark.parametrize(("spring", "delta3"), [(0, 0), (0, 30), (INERTIA, 0), (INERTIA, 30)])
def test_it_swings_once_a_turn_and_faster_on_a_spring(land, spring, delta3):
    angle = swing(teetering(land, soft_stop_stiffness=spring, delta3=delta3), 20, angle=0.02, spin=1.2)
    expected = np.sqrt(1.2**2 + spring / (INERTIA * np.cos(np.radians(delta3)) ** 2))
    assert frequencies(angle, [1.01 * expected]) == pytest.approx([expected], rel=2e-3)


def test_a_stop_takes_the_energy_of_the_swing(land):
    angle = swing(teetering(land, hard_stop_angle=2, hard_stop_stiffness=4 * INERTIA), 10, rate=0.05)
    assert [angle.max(), -angle.min()] == pytest.approx([np.radians(2) + 0.05 / 2] * 2, rel=5e-3)


def test_a_damper_acts_only_past_its_angle(land):
    angle = swing(teetering(land, damper_angle=3, damping=INERTIA), 12, rate=0.05)
    assert angle[-1] == pytest.approx(np.radians(3) + 0.05, rel=0.01)


def test_dry_friction_stops_it_at_an_even_rate(land):
    angle = swing(teetering(land, friction=0.02 * INERTIA), 8, rate=0.1)
    assert angle[-1] == pytest.approx(0.1**2 / (2 * 0.02), rel=0.01)


def test_a_coned_underslung_rotor_with_a_damper_keeps_its_energy(land):
    hinge = {
        "undersling": 1.0,
        "delta3": 20,
        "soft_stop_stiffness": INERTIA,
        "hub_inertia": land.turbine.rotor.hub_mass,
    }
    rig = Rig(teetering(land, {"precone": -5}, {"mass": 2e4, "height": 3}, **hinge), 20, divisions=32)
    rig.structure.damping[:] = rig.system.air.strips.drag = 0
    rig.velocity[[ROTOR, GENERATOR]] = 0.5
    before = rig.energy()
    rig.position[[0, 2]], rig.position[-4:-2], rig.velocity[TEETER] = [0.3, 0.2], [1.0, -1.0], 0.2
    vibration, energies, angles = rig.energy() - before, [], []
    with own_controller() as procedure:
        for first in range(0, round(20 / rig.system.step), 320):
            march(rig.system, rig.control, procedure, first, first + 320)
            energies.append(rig.energy() - before)
            angles.append(rig.position[TEETER])
    assert np.ptp(angles) > 0.25
    assert energies == pytest.approx([vibration] * len(energies), rel=1e-3)
