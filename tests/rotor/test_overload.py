import numpy as np
import pytest

import wtwrap
from wtwrap.sited_turbine import SitedTurbine


@pytest.mark.parametrize(("above_rated", "most"), [("torque", 1.0), ("power", 1.1)])
def test_a_slow_generator_that_holds_its_power_goes_past_rated_torque(above_rated, most):
    """At 15 rpm the 5 MW's optimal curve reaches rated torque far below rated speed."""
    fast = {"operation": {"rated_rotor_speed": 15}, "controller": {"above_rated": above_rated}}
    operation = SitedTurbine.at(wtwrap.load_turbine("nrel5mw-land").replace(**fast)).operation
    points = operation.at(np.arange(10, 11.3, 0.1))
    assert points.torque.max() / operation.rated_torque == pytest.approx(most, rel=1e-3)
