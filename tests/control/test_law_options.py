"""The control law's options on the NREL 5 MW: by calls to the library, and in closed loop on the engines."""

import ctypes
import threading
from dataclasses import replace

import numpy as np
import pytest

import wtwrap
from wtwrap.control.library import own_library
from wtwrap.engines.base import OUTPUT_FILE, SimulationOutcome
from wtwrap.engines.builtin.engine import BuiltinEngine
from wtwrap.loadcases.expand import expand
from wtwrap.sited_turbine import SitedTurbine
from wtwrap.wind.turbulence import turbulent_field

STEP = 0.01
RATED_SPEED, RATED_TORQUE = 122.9096, 43_093.55
PUBLISHED_GAINS = {"pitch_proportional": 0.01882681, "pitch_integral": 0.008068634}
PUBLISHED_GAINS["pitch_divisors"] = [[0, 1], [63.02336, 11]]  # the gains halve at 6.302336 deg
LOSSES = {
    "mechanical_losses": [[0, 5e4], [5e6, 1.5e5]],
    "electrical_losses": [[0, 5e4], [2e6, 1e5], [6e6, 4e5]],
    "generator_efficiency": 1,
}


def demands(tuning, folder, pitch, records):
    """Call the library with these records, by their numbers, at each step. Return its torques and pitches."""
    (folder / "in").write_text(replace(tuning, initial_torque=RATED_TORQUE).as_text())
    name = str(folder / "in").encode()
    call = ctypes.CDLL(str(own_library())).DISCON
    swap, failure, message = (ctypes.c_float * 200)(), ctypes.c_int(), ctypes.create_string_buffer(200)
    swap[2], swap[3], swap[19], swap[48], swap[49] = STEP, pitch, RATED_SPEED, 200, len(name) + 1
    call(swap, ctypes.byref(failure), name, b"", message)
    assert failure.value == 0, message.value
    swap[0] = 1
    found = []
    for values in zip(*np.broadcast_arrays(*records.values()), strict=True):
        for number, value in zip(records, values, strict=True):
            swap[number - 1] = value
        call(swap, ctypes.byref(failure), name, b"", message)
        found.append((swap[46], swap[44]))
    return np.array(found).T


def simulate(turbine, folder, *entries):
    """Run the built-in engine by itself, since a report would take longer than these cases."""
    study = wtwrap.Study(turbine=turbine, load_cases=[{"dlc": "steady", "transient": 0} | entry for entry in entries])
    engine = BuiltinEngine(study)
    records = []
    for case in expand(study):
        outcome = engine.simulate(case, folder, lambda _: None, threading.Event(), turbulent_field)
        assert outcome == SimulationOutcome()
        records.append(wtwrap.read_output(folder / OUTPUT_FILE))
    return records


def wind_file(folder, points):
    path = folder / f"wind-{len(list(folder.glob('*.wnd')))}.wnd"
    path.write_text("".join(f"{time} {speed} 0 0 0 0 0 0\n" for time, speed in points))
    return path


def test_typed_gains_and_filter_give_the_step_response_of_their_transfer_function(land, tmp_path):
    gains = PUBLISHED_GAINS | {"filter_frequency": 2, "filter_damping_ratio": 1}
    tuning = SitedTurbine.at(land.turbine.replace(controller={"gains": gains, "above_rated": "torque"})).tuning
    time = STEP * np.arange(1, 401)
    start = np.radians(2 * 6.302336)
    _, pitch = demands(tuning, tmp_path, start, {20: np.full(time.size, RATED_SPEED + 0.1)})
    filtered = 0.1 * (1 - (1 + 2 * time) * np.exp(-2 * time))
    expected = (0.01882681 * filtered + 0.008068634 * STEP * filtered.cumsum()) / 3
    assert pitch - start == pytest.approx(expected, abs=0.01 * expected.max())


def test_a_table_of_gains_is_straight_between_its_rows_and_level_beyond(land):
    gains = {"pitch_schedule": [[4, 0.02, 0.008], [14, 0.01, 0.002]], "torque_proportional": 1e3, "torque_integral": 99}
    tuning = SitedTurbine.at(land.turbine.replace(controller={"gains": gains})).tuning
    found = tuning.pitch_gains_at(np.radians([0, 9, 30]))
    assert found.proportional == pytest.approx([0.02, 0.015, 0.01])
    assert found.integral == pytest.approx([0.008, 0.005, 0.002])
    assert "torque_proportional_gain 1000\ntorque_integral_gain 99\n" in tuning.as_text()


@pytest.mark.parametrize(("integral", "stable"), [(0.008068634, True), (0.02, False)])
def test_the_caution_on_a_typed_gain_agrees_with_a_run(land, tmp_path, integral, stable):
    turbine = land.turbine.replace(controller={"gains": PUBLISHED_GAINS | {"pitch_integral": integral}})
    (record,) = simulate(turbine, tmp_path, {"wind_speeds": [13], "transient": 60, "duration": 20})
    assert (record["BldPitch1"].std() < 0.1) == stable
    assert len(SitedTurbine.at(turbine).control_shortfalls) == (0 if stable else 1)


def test_gains_for_the_wrong_shaft_and_an_unstable_torque_loop_are_named(land):
    gains = {"torque_proportional": 1000, "torque_integral": 97 * 200}
    sited = SitedTurbine.at(land.turbine.replace(controller={"gains": gains}))
    (shortfall,) = sited.control_shortfalls
    (note,) = sited.control_notes
    assert "torque loop unstable" in shortfall
    assert "torque loop's integral gain" in note


def test_the_pitch_follows_the_schedule_on_the_estimated_wind(land, tmp_path):
    schedule = [[3, 4], [7, 0], [9, 0], [12, 4]]
    turbine = land.turbine.replace(operation={"fine_pitch": -2}, controller={"minimum_pitch": schedule})
    path = wind_file(tmp_path, [(0, 5), (30, 5), (50, 10.5), (200, 10.5)])
    (record,) = simulate(turbine, tmp_path, {"wind_file": path, "duration": 100})
    assert record["BldPitch1"].loc[20:30].mean() == pytest.approx(2, abs=0.3)
    assert record["BldPitch1"].loc[90:].mean() == pytest.approx(2, abs=0.3)
    assert record["BldPitch1"].loc[30:60].min() == pytest.approx(0, abs=0.01)


def test_a_start_up_crosses_the_zone_and_ends_on_the_schedule(land, tmp_path):
    zone = {"lower_speed": 8, "upper_speed": 9.5}
    keys = {"minimum_pitch": [[9, 0], [12, 4]], "exclusion_zone": zone, "tower_damping": 0.05}
    turbine = land.turbine.replace(controller=keys)
    case = {"wind_speeds": [11], "duration": 150}
    running, started = simulate(turbine, tmp_path, case, case | {"events": {"start-up": 0}})
    assert started["GenPwr"].loc[140:].mean() == pytest.approx(running["GenPwr"].loc[140:].mean(), rel=0.01)
    assert started["BldPitch1"].loc[140:].mean() == pytest.approx(running["BldPitch1"].loc[140:].mean(), abs=0.05)


def test_a_slow_ramp_of_wind_crosses_the_zone_once_each_way_and_quickly(land, tmp_path):
    turbine = land.turbine.replace(controller={"exclusion_zone": {"lower_speed": 8, "upper_speed": 9.6}})
    path = wind_file(tmp_path, [(0, 6.5), (150, 9.5), (300, 6), (400, 6)])
    (record,) = simulate(turbine, tmp_path, {"wind_file": path, "duration": 320})
    speed = record["RotSpeed"]
    assert np.count_nonzero(np.diff((speed > 8.8).astype(int))) == 2
    assert speed.between(8.2, 9.4).mean() * 320 < 15  # the wind alone would keep it there for 95 s


def test_tower_damping_takes_the_added_ratio_from_a_free_decay(land, tmp_path):
    """The decay is what a short gust adds to a steady run, from one period after it to two periods later."""
    period = 1 / 0.34
    gust = [(0, 16), (20, 16), (20 + period / 4, 16.3), (20 + 3 * period / 4, 15.7), (20 + period, 16), (99, 16)]
    winds = [wind_file(tmp_path, [(0, 16), (99, 16)]), wind_file(tmp_path, gust)]

    def damping_ratio(added):
        turbine = land.turbine.replace(controller={"tower_damping": added})
        records = simulate(turbine, tmp_path, *({"wind_file": path, "duration": 40} for path in winds))
        first, second = (record["TTDspFA"] for record in records)
        shaking = (first - second).diff().diff().rolling(10).mean()
        early, late = (shaking.loc[20 + start * period : 20 + (start + 1) * period].std() for start in (1.5, 3.5))
        return np.log(early / late) / (2 * 2 * np.pi)

    assert damping_ratio(0.04) - damping_ratio(None) == pytest.approx(0.04, rel=0.35)


def test_tower_damping_turns_with_the_nacelle(land, tmp_path):
    tuning = SitedTurbine.at(land.turbine.replace(controller={"tower_damping": 0.05})).tuning
    shaking = 0.1 * np.sin(2 * STEP * np.arange(600))
    _, ahead = demands(tuning, tmp_path, 0.2, {53: shaking})
    _, turned = demands(tuning, tmp_path, 0.2, {54: shaking, 37: np.pi / 2})
    _, sideways = demands(tuning, tmp_path, 0.2, {54: shaking})
    assert turned == pytest.approx(ahead, abs=1e-6)
    assert np.ptp(sideways) < 0.01 * np.ptp(ahead)


@pytest.mark.parametrize("engine", ["builtin", pytest.param("openfast", marks=[pytest.mark.solver, pytest.mark.slow])])
def test_the_shaft_carries_the_losses_and_the_power_is_less_them(land, tmp_path, engine):
    turbine = land.turbine.replace(drivetrain=LOSSES)
    case = {"dlc": "steady", "wind_speeds": [8, 16], "transient": 10, "duration": 10}
    run = wtwrap.run(wtwrap.Study(turbine=turbine, load_cases=[case]), tmp_path, engine=engine)
    below, above = (run.output(each.id) for each in run.cases)
    assert above["GenPwr"].mean() == pytest.approx(5000, rel=0.002)
    for record in (below, above):
        mean = record.mean()
        passed = 0.98 * mean["RotTorq"] - 50  # kN m
        taken_in = passed * mean["RotSpeed"] * np.pi / 30
        assert 97 * mean["GenTq"] == pytest.approx(passed, rel=0.004)
        assert mean["GenPwr"] == pytest.approx(taken_in - np.interp(taken_in, [0, 2e3, 6e3], [50, 100, 400]), rel=0.004)
