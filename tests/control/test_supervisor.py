"""The supervisor on a rigid rotor: in front of a user's library, at its two limits, and with stuck blades."""

import ctypes
import shutil
from types import SimpleNamespace

import numpy as np
import pytest

from tests.control import stand_in_library
from tests.control.record_first_revision import SETTINGS
from wtwrap.control.event_script import EventScript
from wtwrap.control.library import own_library
from wtwrap.control.user_library import UserLibrary
from wtwrap.model.controller import Controller

STEP = 0.0625
PITCH_RATE, STOP_RATE, TORQUE_RATE = 0.14, 0.052, 15_000
RATED_SPEED = 122.9
LIBRARY_TORQUE = 40_000


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return stand_in_library.build(tmp_path_factory.mktemp("library"))


def drive(library, entry, settings_file, duration=20, wind=lambda _: 16.0, idles=False, yaw_error=0.0):
    """Run a rigid rotor, and return the swap array after every call, and the messages."""
    procedure = getattr(ctypes.CDLL(str(library)), entry)
    name = bytes(settings_file)
    swap = np.zeros(200, dtype=np.float32)
    swap[[2, 27, 34, 48, 49]] = STEP, 1, 1, 300, len(name) + 1
    speed, pitch = (0.0, np.pi / 2) if idles else (RATED_SPEED, 0.17)
    rows, messages = [], []

    def call(status):
        failure, message = ctypes.c_int(), ctypes.create_string_buffer(300)
        swap[0] = status
        procedure(ctypes.c_void_p(swap.ctypes.data), ctypes.byref(failure), name, b"case", message)
        if failure.value:
            messages.append((failure.value, message.value.decode()))
        return failure.value

    for time in np.arange(0, duration, STEP):
        swap[[1, 3, 19, 23, 26]] = time, pitch, speed, yaw_error, wind(time)
        if call(time > 0) < 0:
            break
        rows.append(swap.copy())
        pitch = float(swap[41])
        attack = np.arctan2(wind(time), 0.45 * speed) - float(swap[41:44].mean()) - 0.05
        aerodynamic = 600 * wind(time) * np.hypot(wind(time), 0.45 * speed) * np.clip(attack, -0.3, 0.15)
        speed = max(speed + STEP * (aerodynamic - float(swap[34] * swap[46] + 28_000 * swap[35])) / 4650, 0)
    else:
        call(-1)
    table = np.array(rows, dtype=float).reshape(-1, 200)
    named = {"time": 1, "speed": 19, "connected": 34, "brake": 35, "torque": 46, "yaw_rate": 47, "tip": 119}
    columns = {name: table[:, index] for name, index in named.items()}
    return SimpleNamespace(swap=table, pitches=table[:, 41:44], messages=messages, **columns)


@pytest.fixture
def own(tmp_path):
    def run(settings, text="", **conditions):
        lines = "".join(f"{name} {value}\n" for name, value in (SETTINGS | settings).items())
        (tmp_path / "settings").write_text(lines + text)
        return drive(own_library(), "DISCON", tmp_path / "settings", idles="starts_idling" in settings, **conditions)

    return run


@pytest.fixture
def supervised(own, built, tmp_path):
    def run(settings, script=None, collective=False, behaviour=None, **conditions):
        parameters = stand_in_library.parameters(tmp_path, **behaviour or {})
        library = UserLibrary(built, "CONTROL", str(parameters), collective)
        result = own(settings, library.settings(Controller(library=str(built)), script or EventScript()), **conditions)
        result.calls = stand_in_library.calls(parameters)
        return result

    return run


def steepest(values):
    return np.abs(np.diff(values, axis=0)).max() / STEP


def test_with_no_event_every_record_and_message_is_the_librarys(supervised, built, tmp_path):
    behaviour = {"apart": 0.01, "yaw_rate": 0.003}
    behind = supervised({}, behaviour=behaviour, wind=lambda time: 14 + 3 * np.sin(time))
    parameters = stand_in_library.parameters(tmp_path, **behaviour)
    alone = drive(shutil.copy(built, tmp_path), "CONTROL", parameters, wind=lambda time: 14 + 3 * np.sin(time))
    name_length = 49
    assert np.array_equal(np.delete(behind.swap, name_length, 1), np.delete(alone.swap, name_length, 1))
    assert behind.messages == alone.messages == [(1, "Warning: one second has passed.")]
    assert behind.calls == [(0, 0), (-1, 19.9375)]


def test_the_librarys_error_ends_the_run(supervised):
    assert supervised({}, behaviour={"fails_at": 2}).messages[-1] == (-1, "too hot")


@pytest.mark.parametrize(
    ("event", "delay", "rate", "brakes"),
    [
        ("normal_stop", 0, STOP_RATE, False),
        ("idling", 0, STOP_RATE, False),
        ("emergency_stop", 0, PITCH_RATE, True),
        ("grid_loss", 0.2, PITCH_RATE, False),
        ("grid_loss_brake", 0.2, PITCH_RATE, True),
    ],
)
def test_a_stop_takes_each_blade_on_from_where_the_library_had_it(supervised, event, delay, rate, brakes):
    run = supervised({f"at_{event}": 5}, behaviour={"apart": 0.02}, duration=10)
    last = np.flatnonzero(run.time < 5 + delay - STEP / 2)[-1]
    expected = run.pitches[last] + rate * (run.time[last:, None] - run.time[last])
    assert run.pitches[last:] == pytest.approx(expected, abs=1e-6)
    assert np.diff(run.pitches[last]) == pytest.approx(0.02, abs=1e-6)
    assert run.brake[-1] == brakes
    if rate == STOP_RATE:
        assert run.torque[last] == LIBRARY_TORQUE and steepest(run.torque) <= TORQUE_RATE * 1.001
    else:
        assert not run.torque[run.time >= 5].any() and not run.connected[run.time >= 5].any()
    assert [status for status, _ in run.calls] == [0, -1]


def test_a_short_circuit_is_a_pulse_and_then_a_grid_loss(supervised):
    run = supervised({"at_short_circuit": 5}, duration=8)
    assert np.interp([4.9, 5.2, 5.6], run.time, run.torque) == pytest.approx([LIBRARY_TORQUE, 2 * 43_094, 0])


@pytest.mark.parametrize("collective", [False, True])
def test_the_library_pitches_the_others_until_a_stuck_blade_is_noticed(supervised, collective):
    run = supervised({"at_blade_stuck": 2}, collective=collective, wind=lambda time: 16 + 0.5 * time)
    assert np.ptp(run.pitches[run.time >= 2, 0]) == 0
    noticed = np.argmax(np.abs(run.pitches[:, 1] - run.pitches[:, 0]) > np.radians(5)) + 1
    assert run.messages[-1] == (
        1,
        f"Warning: at {run.time[noticed]:.1f} s the turbine stopped, as a blade did not follow.",
    )
    assert np.diff(run.pitches[noticed:, 1]) == pytest.approx(STOP_RATE * STEP, rel=1e-3)


def test_a_pitch_runaway_overrules_the_library_until_the_trip(supervised):
    run = supervised({"at_pitch_runaway": 5}, duration=30)
    tripped = np.argmax(run.speed > SETTINGS["trip_speed"])
    assert run.pitches[tripped - 1] == pytest.approx(SETTINGS["fine_pitch"])
    assert run.pitches[-1] == pytest.approx(np.pi / 2)
    assert steepest(run.pitches[run.time > 4.9]) == pytest.approx(PITCH_RATE, rel=1e-4)
    assert "tripped on overspeed" in run.messages[-1][1]


def test_a_yaw_runaway_overrules_the_library(supervised):
    script = EventScript(events=(("yaw-runaway", 2),))
    run = supervised({"at_yaw_runaway": 2}, script, behaviour={"yaw_rate": -0.003})
    assert np.interp([1, 3, 19], run.time, run.yaw_rate) == pytest.approx([0, 0.02, 0])
    assert run.yaw_rate.sum() * STEP == pytest.approx(np.radians(15), rel=0.01)


def test_the_library_steers_until_a_stop_and_then_the_supervisor(supervised):
    settings = {"yaw_control": 1, "at_normal_stop": 10}
    run = supervised(settings, EventScript(yaw_control=True), behaviour={"yaw_rate": 0.003}, yaw_error=0.5)
    assert np.interp([9, 11], run.time, run.yaw_rate) == pytest.approx([0.003, 0.02])


@pytest.mark.parametrize("wind", [9, 20])
def test_a_start_up_calls_the_library_first_at_the_hand_over(supervised, wind):
    settings = {"starts_idling": 1, "initial_torque": 0, "at_start_up": 1}
    run = supervised(settings, behaviour={"apart": 0.02}, duration=90, wind=lambda _: wind)
    (status, handed_over), _ = run.calls
    assert status == 0 and np.interp(handed_over, run.time, run.speed) >= SETTINGS["minimum_speed"]
    around = np.abs(run.time - handed_over) < 0.15
    assert steepest(run.torque[around]) <= TORQUE_RATE * 1.001 and steepest(run.pitches[around]) <= PITCH_RATE * 1.001
    assert np.diff(run.pitches[-1]) == pytest.approx(0.02, abs=1e-6)
    assert run.torque[-1] == pytest.approx(LIBRARY_TORQUE if wind == 20 else 2.5 * run.speed[-1] ** 2, rel=0.01)


def test_a_start_up_after_a_stop_loads_the_library_afresh(supervised):
    run = supervised({"at_normal_stop": 3, "at_start_up": 12}, duration=70)
    assert [status for status, _ in run.calls] == [0, -1, 0, -1]
    assert (run.speed[-1], run.torque[-1]) == pytest.approx((RATED_SPEED, LIBRARY_TORQUE), rel=0.01)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("library /absent.so\nlibrary_procedure DISCON\nlibrary_parameters x\n", "cannot load controller.library"),
        ("library_procedure DISCON\n", "no usable path"),
    ],
)
def test_a_library_that_is_gone_stops_the_run(own, text, words):
    ((failure, message),) = own({}, text).messages
    assert failure == -1 and words in message


@pytest.mark.parametrize("with_library", [False, True])
@pytest.mark.parametrize(
    ("gust", "trip", "alarms"), [(0, 135, []), (9, 200, ["stopped"]), (9, 135, ["stopped", "tripped"])]
)
def test_the_lower_limit_stops_and_the_upper_trips(own, supervised, with_library, gust, trip, alarms):
    limits = {"stop_speed": 130, "trip_speed": trip}
    run = (supervised if with_library else own)(limits, wind=lambda time: 16 + gust * (time > 10))
    passed = [run.time[np.argmax(run.speed > limit)] for limit in limits.values()]
    expected = [
        f"Warning: at {t:.1f} s the turbine {word} on overspeed." for t, word in zip(passed, alarms, strict=False)
    ]
    assert [message for _, message in run.messages if "turbine" in message] == expected


@pytest.mark.parametrize("with_library", [False, True])
def test_with_all_blades_stuck_the_trip_closes_every_brake(own, supervised, with_library):
    settings = {"at_all_blades_stuck": 2, "tip_opening_time": 1}
    run = (supervised if with_library else own)(settings, wind=lambda time: 16 + time)
    assert not np.ptp(run.pitches[run.time >= 2], axis=0).any()
    tripped = np.maximum.accumulate(run.speed) > SETTINGS["trip_speed"]
    assert tripped.any() and np.array_equal(run.brake == 1, tripped) and np.array_equal(run.tip > 0, tripped)


def test_blades_that_stick_at_fine_pitch_get_there_even_in_a_trip(own):
    run = own({"at_all_blades_stuck_fine": 2, "at_grid_loss": 2})
    assert run.pitches[-1] == pytest.approx(SETTINGS["fine_pitch"])
    assert steepest(run.pitches[run.time > 1.9]) == pytest.approx(PITCH_RATE, rel=1e-4)
