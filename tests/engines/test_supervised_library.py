"""A user's library behind the supervisor, from the study to the verdict, on both engines."""

import numpy as np
import pytest

import wtwrap
from tests.control import stand_in_library
from wtwrap.control.event_script import EventScript
from wtwrap.engines.openfast.inputs import DeckWriter
from wtwrap.loadcases.expand import expand

ENGINES = ["builtin", pytest.param("openfast", marks=pytest.mark.solver)]
STEADY = {"dlc": "steady", "wind_speeds": [16], "duration": 3, "transient": 0}
GRID_LOSS = STEADY | {"events": {"grid-loss": 1.5}}


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    return stand_in_library.build(tmp_path_factory.mktemp("library"))


@pytest.fixture
def turbine(land, library, tmp_path):
    parameters = stand_in_library.parameters(tmp_path, apart=0.01)
    return land.turbine.replace(controller={"library": str(library), "parameters": parameters, "procedure": "CONTROL"})


def inputs(turbine, entry, overrides=None):
    study = wtwrap.Study(turbine=turbine, load_cases=[entry], overrides=overrides or {})
    return DeckWriter(study).inputs(expand(study)[0])


def run(turbine, entry, folder, engine="builtin"):
    done = wtwrap.run(wtwrap.Study(turbine=turbine, load_cases=[entry]), folder, engine=engine)
    (case,) = done.cases
    assert case.status == "done", case.diagnosis
    return done, done.output(case.id)


@pytest.mark.parametrize(
    ("controller", "entry", "supervised"),
    [
        ({}, {}, False),
        ({}, {"overspeed_trip": False}, False),
        ({"overspeed": 1.25}, {"overspeed_trip": False}, False),
        ({"overspeed": 1.25}, {"events": {"idling": 0}, "yaw_control": True}, False),
        ({}, {"overspeed_trip": True}, True),
        ({"overspeed": 1.25}, {}, True),
        ({"stop_overspeed": 1.1}, {}, True),
        ({}, {"events": {"start-up": 1}}, True),
    ],
)
def test_the_supervisor_steps_in_only_where_it_has_work(turbine, controller, entry, supervised):
    """Elsewhere the deck names the library itself, and a stored case keeps its key."""
    made = inputs(turbine.replace(controller=controller), STEADY | entry)
    assert made.deck["ServoDyn"]["DLL_ProcName"] == ("DISCON" if supervised else "CONTROL")
    assert ("trip_speed" in made.texts.get("controller.in", "")) == bool(made.own_library) == supervised


@pytest.mark.slow
def test_a_librarys_torque_gets_the_drivetrains_losses(turbine, tmp_path):
    """It demands 40 kN m of the generator, which is 3,880 kN m at the rotor."""
    lossy = turbine.replace(drivetrain={"mechanical_losses": [[0, 400e3], [6e6, 400e3]]})
    _, output = run(lossy, STEADY, tmp_path)
    assert output["GenTq"].iloc[-1] == pytest.approx(40, rel=1e-3)
    assert output.loc[1:, "RotTorq"].mean() == pytest.approx(3880 + 400, rel=0.03)


def test_a_rotor_that_never_runs_needs_no_library_for_its_fault(turbine):
    made = inputs(turbine, STEADY | {"events": {"idling": 0, "yaw-runaway": 1}})
    assert made.deck["ServoDyn"]["DLL_ProcName"] == "DISCON" and "library" not in made.texts["controller.in"]


def test_the_librarys_parameters_are_in_a_supervised_cases_key(turbine, tmp_path):
    before = inputs(turbine, GRID_LOSS).fingerprint
    stand_in_library.parameters(tmp_path, apart=0.02)
    assert inputs(turbine, GRID_LOSS).fingerprint != before


def test_one_pitch_demand_for_all_does_not_hide_a_stuck_blade(land, turbine):
    stuck, collective = STEADY | {"events": {"blade-stuck": 1}}, {"ServoDyn.Ptch_Cntrl": 0}
    made = inputs(turbine, stuck, collective)
    assert made.deck["ServoDyn"]["Ptch_Cntrl"] == 1 and "library_is_collective 1" in made.texts["controller.in"]
    with pytest.raises(wtwrap.InputError, match="blade-stuck needs a pitch demand for each blade"):
        inputs(land.turbine, stuck, collective)


@pytest.mark.parametrize("standard", ["iec61400-1", "gl2012"])
def test_every_row_with_an_event_is_taken(turbine, standard):
    rows = wtwrap.model.conditions.standard_of(wtwrap.Study(turbine=turbine, standard=standard, load_cases=[STEADY]))
    entries = [{"dlc": dlc} for dlc, row in rows.load_cases.items() if row.events]
    cases = expand(wtwrap.Study(turbine=turbine, standard=standard, load_cases=entries))
    assert {case.dlc for case in cases} == {entry["dlc"] for entry in entries} > {"4.1", "5.1"}


@pytest.mark.parametrize("engine", ENGINES)
def test_it_is_the_librarys_run_until_the_grid_is_lost(turbine, tmp_path, engine):
    by_itself, alone = run(turbine, STEADY, tmp_path / "alone", engine)
    supervised, output = run(turbine, GRID_LOSS, tmp_path / "año 1", engine)
    channels = ["GenTq", "BldPitch1", "BldPitch3", "RotSpeed", "TwrBsMyt"]
    assert np.array_equal(output.loc[:1.45, channels], alone.loc[:1.45, channels])
    assert not output.loc[1.6:, "GenTq"].any()
    assert np.gradient(output.loc[1.75:, "BldPitch1"], 0.05) == pytest.approx(8, abs=0.01)
    assert output["BldPitch3"].iloc[-1] - output["BldPitch1"].iloc[-1] == pytest.approx(np.degrees(0.02), abs=0.01)
    assert any("one second has passed" in warning for warning in supervised.cases[0].warnings)
    assert "are wtwrap's supervisor's, and not the controller library's" in " ".join(supervised.verdict.scope)
    assert "runs alone, with no overspeed trip but its own" in " ".join(by_itself.verdict.scope)


def test_the_lower_limit_reaches_the_supervisor(land):
    settings = EventScript().supervision(land.turbine.replace(controller={"stop_overspeed": 1.1}), 100.0)
    assert (settings["stop_speed"], settings["trip_speed"]) == pytest.approx((110, 125))


@pytest.mark.parametrize(("brake_torque", "runs_away"), [(28_116, True), (250_000, False)])
def test_a_runaway_is_in_the_verdict(land, tmp_path, brake_torque, runs_away):
    """The NREL 5 MW's own brake has two thirds of rated torque, and cannot hold a rotor at fine pitch."""
    entry = STEADY | {"duration": 20, "events": {"all-blades-stuck-fine": 1}}
    done, output = run(land.turbine.replace(drivetrain={"brake_torque": brake_torque}), entry, tmp_path)
    assert not output.loc[4:, ["BldPitch1", "BldPitch2", "BldPitch3"]].any(axis=None)
    assert (output["RotSpeed"].iloc[-1] > 1.25 * 12.1) == runs_away
    said = [text for text in done.verdict.shortfalls if text.startswith("The rotor ran away in steady_u16")]
    assert len(said) == runs_away and all(f"reached {output['RotSpeed'].max():.3g} rpm" in text for text in said)
