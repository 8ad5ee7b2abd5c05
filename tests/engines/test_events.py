"""Each event, found in the output of each engine. The turbine's figures are those of NREL/TP-500-38060."""

import numpy as np
import pytest

import wtwrap

RATED_SPEED, RATED_TORQUE, PITCH_RATE = 12.1, 43.09355, 8.0
# Each happens at 1 s. This is how long its record is.
EVENTS = {
    "normal-stop": 12,
    "idling": 4,
    "emergency-stop": 13,
    "parked": 27,
    "grid-loss": 5,
    "grid-loss-brake": 13,
    "blade-stuck": 4,
    "pitch-runaway": 9,
    "feather-failure": 6,
    "yaw-runaway": 6,
    "short-circuit": 3,
    "tip-brake-fault": 3,
    "tip-brake-stop": 14,
    "tip-brake-grid-loss": 4,
    "start-up": 36,
}


def entry(duration, **more):
    return {"dlc": "steady", "wind_speeds": [16], "transient": 0, "duration": duration, **more}


@pytest.fixture(
    scope="module", params=["builtin", pytest.param("openfast", marks=[pytest.mark.solver, pytest.mark.slow])]
)
def run(request, land, tmp_path_factory):
    turbine = land.turbine.replace(rotor={"tip_brake": {"drag_area": 60}}, nacelle={"yaw_rate": 5})
    entries = [entry(duration, events={name: 1}) for name, duration in reversed(EVENTS.items())] + [
        entry(3),
        entry(7, events={"pitch-runaway": 1}, overspeed_trip=False),
        entry(10, wind="ECD", directions=["left"], gust_times=[0], yaw_control=True),
        entry(3, events={"idling": 0}, azimuths=[40], yaw_errors=[-20]),
        entry(3, events={"parked": 0, "feather-failure": 0}),
    ]
    study = wtwrap.Study(turbine=turbine, load_cases=entries)
    result = wtwrap.run(study, tmp_path_factory.mktemp("events"), engine=request.param)
    assert not result.failed
    return result


def output(run, label):
    found = run.output(f"steady_u16_{label}".removesuffix("_"))
    return found.set_index(found.index.to_numpy().round(2))


def said(run, label):
    return " ".join(next(case.warnings for case in run.cases if case.id == f"steady_u16_{label}"))


def rate(channel, start, end):
    return (channel[end] - channel[start]) / (end - start)


@pytest.mark.parametrize("event", ["normal-stop1", "idling1"])
def test_a_normal_stop_feathers_slowly_on_the_grid(run, event):
    stop = output(run, event)
    assert rate(stop["BldPitch3"], 1.5, 4) == pytest.approx(3, rel=1e-3)
    assert stop["GenTq"][4] > 0.5 * RATED_TORQUE
    assert stop["RotSpeed"][4] < 0.95 * RATED_SPEED


def test_the_generator_lets_go_below_minimum_speed(run):
    end = output(run, "normal-stop1").iloc[-1]
    assert end["RotSpeed"] < 6.9
    assert end["GenTq"] == 0


@pytest.mark.parametrize("event", ["grid-loss1", "grid-loss-brake1", "emergency-stop1", "feather-failure1"])
def test_a_trip_drops_the_torque_and_feathers_at_full_rate(run, event):
    trip = output(run, event)
    assert trip["GenTq"][0.9] == pytest.approx(RATED_TORQUE, rel=0.05)
    assert (trip["GenTq"].loc[1.05:] == 0).all()
    assert rate(trip["BldPitch2"], 1.5, 5) == pytest.approx(PITCH_RATE, rel=1e-3)
    assert RATED_SPEED < trip["RotSpeed"].max() < 1.15 * RATED_SPEED


@pytest.mark.parametrize("event", ["emergency-stop1", "grid-loss-brake1", "parked1", "tip-brake-stop1"])
def test_the_brake_holds_the_rotor(run, event):
    assert output(run, event)["GenSpeed"].iloc[-5:].abs().max() < 0.001 * 97 * RATED_SPEED


def test_the_brakes_torque_is_in_the_shaft(run):
    braked, free = (output(run, event)["RotTorq"].loc[2:5].mean() for event in ("grid-loss-brake1", "grid-loss1"))
    # The generator's own inertia takes a ninth of it.
    assert braked - free == pytest.approx(97 * 28.1162 * 8 / 9, rel=0.1)


@pytest.mark.parametrize(("event", "apart"), [("blade-stuck1", 0.1), ("feather-failure1", 35)])
def test_blade_1_stays_where_it_was(run, event, apart):
    fault = output(run, event)
    assert np.ptp(fault["BldPitch1"].loc[1.05:]) < 1e-4
    assert (fault["BldPitch2"] - fault["BldPitch1"]).abs().max() > apart


def test_a_pitch_runaway_ends_in_the_overspeed_trip(run):
    tripped, free = output(run, "pitch-runaway1"), output(run, "untripped_pitch-runaway1")
    assert rate(tripped["BldPitch1"], 1.2, 2) == pytest.approx(-PITCH_RATE, rel=1e-3)
    at_trip = (tripped["GenTq"].loc[1:] == 0).idxmax()
    assert tripped["GenSpeed"][round(at_trip - 0.05, 2)] == pytest.approx(1.25 * 97 * RATED_SPEED, rel=0.01)
    assert rate(tripped["RotSpeed"], 8, 9) < 0
    assert "tripped on overspeed" in said(run, "pitch-runaway1")
    assert (free["BldPitch1"][7], free["GenTq"][7] > 0) == (pytest.approx(0, abs=1e-4), True)
    assert free["RotSpeed"][7] > 1.4 * RATED_SPEED


def test_a_yaw_runaway_is_stopped_at_15_degrees(run):
    fault = output(run, "yaw-runaway1")
    assert rate(fault["NacYaw"], 1.5, 3.5) == pytest.approx(5, rel=0.03)
    assert fault["NacYaw"].loc[5:].mean() == pytest.approx(15, abs=0.3)
    assert rate(fault["BldPitch1"], 4.5, 6) == pytest.approx(3, rel=1e-3)
    assert "nacelle did not follow" in said(run, "yaw-runaway1")


def test_yaw_control_follows_the_wind(run):
    turning = output(run, "ecd_yawing_left_g0")
    assert abs(turning["NacYaw"][4]) < 0.1
    assert turning["Wind1VelY"][8] > 0
    assert turning["NacYaw"][8] > 2


def test_a_short_circuit_spikes_the_torque(run):
    torque = output(run, "short-circuit1")["GenTq"]
    assert torque[1.05] == pytest.approx(3 * RATED_TORQUE, rel=1e-4)
    assert (torque.loc[1.15:] == 0).all()


def test_one_tip_brake_drags_on_its_own_blade(run):
    fault, healthy = output(run, "tip-brake-fault1"), output(run, "")
    assert fault["RootMxc1"].loc[:0.95].to_numpy() == pytest.approx(healthy["RootMxc1"].loc[:0.95].to_numpy(), abs=20)
    speed = fault["RotSpeed"].loc[1.5:3].mean() * np.pi / 30 * 63
    drag_moment = 0.5 * 1.225 * speed**2 * 60 * 61.5 / 1e3
    assert (healthy["RootMxc1"] - fault["RootMxc1"]).loc[1.5:3].mean() == pytest.approx(drag_moment, rel=0.3)


@pytest.mark.parametrize(("event", "on_grid"), [("tip-brake-stop1", True), ("tip-brake-grid-loss1", False)])
def test_tip_brakes_slow_the_rotor_with_no_pitching(run, event, on_grid):
    stop = output(run, event)
    assert stop["RotSpeed"][4] < 0.6 * RATED_SPEED
    assert np.ptp(stop["BldPitch1"].loc[1.5:]) < 1e-4
    assert (stop["GenTq"][1.5] > 0) == on_grid


def test_a_start_up_reaches_rated_power(run):
    start = output(run, "start-up1")
    assert start.loc[0.5, ["RotSpeed", "BldPitch1", "GenPwr"]].tolist() == pytest.approx([0, 90, 0], abs=0.1)
    assert start["RotSpeed"][(start["GenTq"] > 0).idxmax()] == pytest.approx(6.9, rel=0.08)
    assert start["GenPwr"][36] > 4000
    assert start["RotSpeed"].max() < 1.05 * RATED_SPEED


def test_a_rotor_that_is_stopped_from_the_start(run):
    idling, parked = output(run, "y-20_a40_idling0"), output(run, "feather-failure0_parked0")
    assert idling.loc[0, ["Azimuth", "NacYaw", "BldPitch1"]].tolist() == pytest.approx([40, -20, 90], abs=0.01)
    assert idling["NacYaw"].mean() == pytest.approx(-20, abs=0.05)
    assert 0 < idling["GenSpeed"].abs().max() < 100
    assert (parked["GenSpeed"] == 0).all()
    assert parked.loc[3, ["BldPitch1", "BldPitch2"]].tolist() == pytest.approx([0, 90], abs=1e-4)
