import numpy as np
import pytest

from wtwrap import InputError, Study
from wtwrap.loadcases.expand import expand

STEPS = {"dlc": "steady", "wind_speeds": [14], "wind_steps": [[10, 16.5], [40, 12]], "transient": 20}


def cases(*entries):
    return expand(Study(turbine="nrel5mw-land", load_cases=entries))


def test_the_wind_steps_at_times_in_the_record():
    stepped, steady = cases(STEPS, {"dlc": "steady", "wind_speeds": [14]})
    times = np.array([0, 30, 30.1, 60, 60.1, 120])
    at_hub = stepped.uniform_wind.velocity(times, np.zeros(1), np.array([90.0]), 90, 126)[:, 0, 0, 0]
    assert at_hub == pytest.approx([14, 14, 16.5, 16.5, 12, 12])
    assert (stepped.id, steady.id) == ("steady_u14_steps-to-12", "steady_u14")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"dlc": "4.1"}, "dlc: steady"),
        ({"wind": "NTM"}, "no other"),
        ({"wind_steps": [[10, 15], [5, 16]]}, "times rise"),
        ({"duration": 30}, "Raise `duration`"),
    ],
)
def test_steps_that_would_be_lost_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        cases(STEPS | changes)
