"""Decks with BeamDyn's blades, an imbalance or a damper, before any solver runs them."""

import numpy as np
import pytest

import wtwrap
from wtwrap import InputError
from wtwrap.engines.openfast.beamdyn_channels import BEAM_CHANNELS, with_blade_channels
from wtwrap.engines.openfast.diagnosis import SolverLog
from wtwrap.engines.openfast.inputs import DeckWriter
from wtwrap.loadcases.expand import expand
from wtwrap.model.blade_beam import upper_triangle
from wtwrap.results.series import TimeSeries

pytestmark = pytest.mark.usefixtures("quick_steady_rotor")
LENGTH = 61.5


def inputs(turbine, overrides=None, version="5.0", **entry):
    entry = {"dlc": "steady", "wind_speeds": [18]} | entry
    study = wtwrap.Study(turbine=turbine, load_cases=[entry], overrides=overrides or {})
    return DeckWriter(study, version).inputs(expand(study)[0])


def uniform(turbine, inertia=(300, 300, 300, 80, 20, 100), root=0.0, **blade):
    """A straight blade with the same section all along."""
    section = {"stiffness": upper_triangle(np.diag([1e9, 1e9, 1e10, 8e9, 2e9, 2e8]))}
    section["inertia"] = upper_triangle(np.diag(inertia))
    beam = {
        "axis": [[0, root, 0, 10], [LENGTH / 2, 0, 0, 0], [LENGTH, 0, 0, 0]],
        "sections": [{"fraction": 0, **section}, {"fraction": 1, **section}],
    }
    structure = [[0, 0, 300, 2e9, 8e9], [1, 0, 300, 2e9, 8e9]]
    return turbine.replace(rotor={"blade": {"beam": beam, "structure": structure, "mass_factor": 1, **blade}})


@pytest.fixture(scope="module")
def twisting(land):
    return uniform(land.turbine, damping_ratio=0.01)


def test_the_damping_ratio_holds_in_each_first_mode(twisting):
    flap, edge = (1.8751**2 * np.sqrt(stiffness / (300 * LENGTH**4)) for stiffness in (2e9, 8e9))
    torsion = np.pi / 2 / LENGTH * np.sqrt(2e8 / 100)
    expected = 2 * 0.01 / np.array([flap, edge, torsion, edge, flap, torsion])
    assert inputs(twisting).deck["BeamDynBlade"]["Damping"][0] == pytest.approx(expected, rel=1e-3)


def test_two_sections_and_three_points_are_enough_for_the_solver(twisting):
    primary = inputs(twisting).deck["BeamDyn"]
    points = np.array(primary["KeyPoints"])
    assert len(points) >= 20 and primary["refine"] >= 40
    assert points[:, 3] == pytest.approx(np.interp(points[:, 2], [0, LENGTH / 2], [10, 0]))


def test_the_written_inertias_pass_the_solvers_check(land):
    """BeamDyn_IO.f90 allows 0.001 between the polar inertia and the others' sum, in single precision."""
    turbine = uniform(land.turbine, inertia=(300, 300, 300, 41234.567891, 38765.432198, 81000.123456))
    lines = inputs(turbine).texts["BeamDynBlade.dat"].strip().split("\n")
    edgewise, flapwise, polar = np.loadtxt(lines[-6:]).diagonal()[3:]
    assert np.float32(edgewise + flapwise) == np.float32(polar)
    assert polar == pytest.approx(81000.123456, rel=1e-6)


def test_the_coupling_is_tight_unless_the_solver_cannot(twisting):
    running, braking = (inputs(twisting, events=events).deck["OpenFAST"] for events in ({}, {"emergency-stop": 5}))
    assert (running["CompElast"], running["ModCoupling"], braking["ModCoupling"]) == (2, 3, 1)
    assert braking["DT"] == pytest.approx(0.001) and running["DT"] >= 0.005
    older = inputs(twisting, version="4.2")
    assert older.deck["OpenFAST"]["DT"] == pytest.approx(0.001)
    assert "UsePitchAct" in older.texts["BeamDyn.dat"] and "n_modes" not in older.texts["BeamDynBlade.dat"]


def test_without_torsion_the_beam_changes_nothing(with_beam):
    bending = with_beam().replace(rotor={"blade": {"torsion": False}})
    assert inputs(bending).texts == inputs(bending.replace(rotor={"blade": {"beam": None}})).texts


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"tip_mass": 50}, "rotor.blade.tip_mass"),
        ({"root": 0.2}, "rotor.blade.beam.axis"),
        ({"inertia": (300, 300, 300, 0, 0, 0)}, "rotor.blade.beam.sections"),
        ({"inertia": (300, 300, 300, 80, 20, 200)}, "rotor.blade.beam.sections"),
    ],
)
def test_what_beamdyn_cannot_take_is_refused_by_its_key(land, changes, message):
    with pytest.raises(InputError, match=f"{message}.*torsion"):
        inputs(uniform(land.turbine, **changes))


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("OpenFAST.CompElast", 1, "torsion"),
        ("elastodyn.flapdof1", False, "the solver ignores this"),
        ("ElastoDynBlade.AdjBlMs", 1.1, "the solver ignores this"),
        ("ServoDyn.NumNStC", 0, "`damper`"),
        ("AeroDynBlade.Stations", [[0] * 16], "`rotor.imbalance`"),
    ],
)
def test_an_override_that_would_be_lost_or_undo_a_key_is_refused(twisting, key, value, message):
    turbine = twisting.replace(damper={"mass": 1e4}, rotor={"imbalance": {"pitch_errors": [1, 0, 0]}})
    with pytest.raises(InputError, match=f"(?s){key}.*{message}"):
        inputs(turbine, {key: value})


def test_an_imbalance_is_added_to_the_turbines_own_overrides(land):
    turbine = land.turbine.replace(
        overrides={"ElastoDynBlade.AdjBlMs": 2}, rotor={"imbalance": {"mass_moment": 3_894.3}}
    )
    deck = inputs(turbine).deck
    factors = [deck.files[deck["ElastoDyn"][f"BldFile({blade})"]]["AdjBlMs"] for blade in (1, 2, 3)]
    # NREL/TP-500-38060, table 2-2: 17,740 kg, and 363,231 kg m about the root, which is 1.5 m from the apex
    assert factors == pytest.approx([2.02, 2, 2], abs=5e-4)


def test_a_feathered_blades_flap_is_in_the_rotors_plane(twisting):
    channels = {f"B{blade}{name}": 0.0 for blade in (1, 2, 3) for name in BEAM_CHANNELS}
    channels |= {f"BldPitch{blade}": 90.0 for blade in (1, 2, 3)} | {"Azimuth": 180.0, "RootMFlp2": 0.0}
    channels |= {"B1RootMyr": 5e6, "B2RootMyr": 1e6, "B1TipTDyr": 2.0, "B1TipRDzr": 4 * np.tan(np.radians(-20) / 4)}
    units = ["INVALID" if name == "RootMFlp2" else "-" for name in channels]
    raw = TimeSeries.from_columns("made", np.arange(2.0), list(channels), units, np.array([[*channels.values()]] * 2))
    found = with_blade_channels(raw, inputs(twisting).deck)
    # NREL/TP-500-38060: an overhang of 5.0191 m along a shaft tilted by 5 degrees, and a cone of 2.5 degrees
    clearance = 5.0191 * np.cos(np.radians(5)) + 63 * np.sin(np.radians(7.5)) - 2 * np.cos(np.radians(7.5))
    expected = {"RootMyb1": 5000, "RootMxc1": 5000, "RootMyc1": 0, "RootMFlp2": 1000, "OoPDefl1": 2, "IPDefl1": 0}
    expected |= {"TipRDzb1": -20, "TwrClrnc1": clearance}
    assert {name: found[name][0] for name in expected} == pytest.approx(expected, abs=1e-3)


def test_what_every_healthy_run_with_beamdyn_prints_is_no_warning():
    chain = "FAST_InputSolve:Module=AD, Instance=1:Transfer_Line2_to_Line2:CreateMapping_ProjectToLine2:"
    assert not SolverLog(f" {chain}Found\n close value for node 1. (9.2E-05 m)\n").warnings


def test_a_softer_structure_is_refused_as_beamdyn_would_not_see_it(twisting):
    softer = twisting.replace(rotor={"blade": {"structure": [[0, 0, 300, 1e9, 8e9], [1, 0, 300, 1e9, 8e9]]}})
    with pytest.raises(InputError, match=r"rotor.blade.structure: this blade bends 2.00 times as far flapwise"):
        inputs(softer)


def test_a_damping_ratio_that_the_beams_own_damping_displaces_is_told(twisting):
    damped = twisting.replace(rotor={"blade": {"beam": {"damping": [0.01] * 6}, "damping_ratio": 0.001}})
    with pytest.warns(wtwrap.WtwrapWarning, match=r"damping_ratio \(0.001\) does not reach BeamDyn"):
        inputs(damped)
