"""The controller's and the drivetrain's keys. The losses are those of a 2 MW turbine with a gear ratio of 83.33."""

import pytest
from pydantic import ValidationError

from wtwrap.model.controller import Controller
from wtwrap.model.drivetrain import Drivetrain

PITCH_LOOP = {"pitch_proportional": 0.02, "pitch_integral": 0.01}
SHAFT = {"gear_ratio": 83.33, "generator_inertia": 60, "torsional_stiffness": 1.6e8, "torsional_damping": 2.5e5}
MECHANICAL = [[0, 23e3], [960e3, 37e3], [1280e3, 49e3]]
ELECTRICAL = [[0, 20e3], [2e6, 100e3]]


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ({"stop_overspeed": 1.25}, "less than overspeed"),
        ({"minimum_pitch": [[8, 0], [8, 1]]}, "must rise"),
        ({"peak_shaving": 80}, "less than or equal to 1"),
        ({"exclusion_zone": {"lower_speed": 8}}, "give both"),
        ({"exclusion_zone": {"lower_speed": 9, "upper_speed": 8}}, "more than lower_speed"),
        ({"exclusion_zone": {"lower_speed": 8, "upper_speed": 9, "margin": 0.1}}, "given too"),
        ({"gains": {"torque_integral": 250}}, "give both"),
        ({"gains": {"pitch_schedule": [[0, -0.02, -0.01]]}}, "greater than or equal to 0"),
        ({"gains": PITCH_LOOP | {"pitch_divisors": [[-3, 0], [0, 1]]}}, "greater than or equal to 0.001"),
        ({"gains": {"pitch_divisors": [[0, 1]]}}, "Give those too"),
        ({"gains": PITCH_LOOP | {"pitch_schedule": [[0, 1, 1]]}}, "takes the place of"),
        ({"gains": PITCH_LOOP, "pitch_frequency": 0.5}, "whose `gains` are given"),
        ({"gains": {"optimal": 2}, "tip_speed_ratio": 8}, "follows from gains.optimal"),
        ({"library": "mine.so", "tower_damping": 0.05}, "names another"),
        ({"library": "rosco", "parameters": "DISCON.IN", "exclusion_zone": True}, "names another"),
    ],
)
def test_a_controller_key_that_cannot_be_followed_is_refused(keys, complaint):
    with pytest.raises(ValidationError, match=complaint):
        Controller(**keys)


def test_the_supervisors_keys_and_the_schedule_go_with_a_library():
    keys = {"overspeed": 1.3, "stop_overspeed": 1.15, "stop_pitch_rate": 5, "peak_shaving": 0.8}
    assert not Controller(library="mine.so", **keys).tuned_from_model
    assert Controller(library="rosco", tower_damping=0.05, **keys).tuned_from_model


def test_gains_may_be_written_in_other_units():
    gains = Controller(gains={"optimal": "0.0255764 N m/rpm^2"}).gains
    assert gains.optimal == pytest.approx(2.332287, rel=1e-5)  # NREL/TP-500-38060 gives both


def test_the_losses_come_off_and_go_back_on():
    drivetrain = Drivetrain(**SHAFT, mechanical_losses=MECHANICAL, electrical_losses=ELECTRICAL)
    assert drivetrain.generator_torque(1120e3) * 83.33 == pytest.approx(1120e3 - 43e3)
    assert drivetrain.rotor_torque((1120e3 - 43e3) / 83.33) == pytest.approx(1120e3)
    assert drivetrain.rotor_torque(0) == pytest.approx(23e3 / (1 - 14 / 960))
    assert drivetrain.electrical_power([1e6, 3e6]) == pytest.approx([0.94e6, 2.9e6])
    assert drivetrain.generator_power([0.94e6, 2.9e6]) == pytest.approx([1e6, 3e6])


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ({"electrical_losses": ELECTRICAL, "generator_efficiency": 0.95}, "Set it to 1"),
        ({"mechanical_losses": MECHANICAL, "gearbox_efficiency": 0.97, "generator_efficiency": 1}, "Set it to 1"),
        ({"electrical_losses": [[0, 20e3], [2000, 100e3]]}, "Check the units"),
        ({"electrical_losses": ELECTRICAL[:1]}, "two rows"),
        ({"electrical_losses": ELECTRICAL[::-1]}, "must rise"),
    ],
)
def test_a_loss_is_given_once_and_in_its_unit(keys, complaint):
    with pytest.raises(ValidationError, match=complaint):
        Drivetrain(**SHAFT, **keys)
