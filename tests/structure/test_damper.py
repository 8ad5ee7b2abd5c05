import numpy as np
import pytest

import wtwrap
from wtwrap.sited_turbine import SitedTurbine
from wtwrap.structure.damper import with_damper_seized


def damper_of(**damper):
    """A light tube under a heavy point mass, whose first mode is a mass on a spring."""
    turbine = wtwrap.load_turbine("nrel5mw-land")
    light = {"stations": [[0, 6, 0.04], [87.6, 6, 0.04]], "material": {"density": 100}}
    at_top = {"mass": 1e6, "yaw_inertia": 1e7, "centre_of_mass_height": 0, "centre_of_mass_downwind": 0}
    rotor = {"hub_mass": 0, "blade": {"mass_factor": 1e-4}}
    return SitedTurbine.at(turbine.replace(tower=light, nacelle=at_top, rotor=rotor, damper=damper))


def test_the_tuning_is_den_hartogs():
    sited = damper_of(mass_ratio=0.05)
    first = 2 * np.pi * sited.modes.side_side[0].frequency
    assert sited.damper.mass == pytest.approx(5e4, rel=3e-3)
    assert sited.damper.frequency / first == pytest.approx(0.9524, rel=2e-3)
    assert sited.damper.damping_ratio == pytest.approx(0.1336, rel=1e-3)


def test_what_is_given_is_kept():
    damper = damper_of(mass=2e4, frequency=0.25, damping_ratio=0.1).damper
    assert (damper.stiffness, damper.damping) == pytest.approx((49_348, 6_283.2), rel=1e-4)


def test_a_seized_damper_lowers_the_frequency_as_its_mass_does():
    sited = damper_of(mass_ratio=0.02)
    seized = SitedTurbine.at(with_damper_seized(sited.turbine, sited.damper))
    ratio = seized.modes.fore_aft[0].frequency / sited.modes.fore_aft[0].frequency
    assert ratio == pytest.approx(1.02**-0.5, abs=1e-3)


def test_a_damper_heavier_than_the_structure_is_refused():
    with pytest.raises(wtwrap.InputError, match="The unit is kg"):
        _ = damper_of(mass=2e6).damper
