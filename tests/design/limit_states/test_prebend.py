import numpy as np
import pytest

import wtwrap
from wtwrap.design.limit_states.tip_clearance import unloaded_tip
from wtwrap.design_loads.sections import _tip_clearance
from wtwrap.results.series import TimeSeries

PREBEND = 4 * np.cos(np.radians(4 + 6))  # the IEA 15 MW's 4 m, seen past its cone and tilt


@pytest.fixture(scope="module")
def turbine():
    return wtwrap.load_turbine("iea15-monopile")


def record(**channels):
    values = np.column_stack(list(channels.values())).astype(float)
    return TimeSeries("record", np.arange(2.0), tuple(channels), ("-",) * len(channels), values)


def test_prebend_adds_to_the_unloaded_clearance(turbine):
    straight = turbine.replace(rotor={"blade": {"prebent": False}})
    assert unloaded_tip(turbine).distance - unloaded_tip(straight).distance == pytest.approx(PREBEND, rel=0.01)


def test_it_is_lost_as_a_blade_feathers_or_where_its_pitch_is_unknown(turbine):
    tips = {f"TwrClrnc{blade}": [20, 20] for blade in (1, 2, 3)}
    clearance = _tip_clearance(turbine, record(**tips, BldPitch1=[0, 90], BldPitch2=[60, 60]))
    assert clearance - 20 == pytest.approx(np.array([[1, 0], [0.5, 0.5], [0, 0]]) * PREBEND, abs=0.04)
