"""Blades that twist, on the real solver."""

import numpy as np
import pytest

import wtwrap
from wtwrap.engines.openfast.beamdyn_channels import tip_clearance
from wtwrap.engines.openfast.inputs import DeckWriter
from wtwrap.loadcases.expand import expand

pytestmark = [
    pytest.mark.solver,
    pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning"),
    pytest.mark.usefixtures("quick_steady_rotor"),
]
QUICK = {"BeamDyn.order_elem": 5, "OpenFAST.DT": 0.01}


@pytest.mark.slow
def test_a_blade_that_hardly_twists_gives_elastodyns_channels(land, with_beam, simulate):
    """At 18 m/s the blades are pitched by 15 degrees, so the pitched and the coned axes differ."""
    asked = {"ElastoDyn.OutList": ["RootMyb2", "RootFzc3", "TipDxb1"], "ElastoDyn.Azimuth": 100}
    bending, _ = simulate(land.turbine, asked, transient=1.5)
    nodal = {"BeamDyn.OutList_Nodal": ["RDxr", "RDzr"]}
    twisting, warnings = simulate(with_beam(torsion=100), asked | QUICK | nodal, transient=1.5)
    assert set(bending.names) < set(twisting.names)
    assert not [warning for warning in warnings if "channel" in warning]
    tolerances = {"kN-m": 200, "kN": 5, "m": 0.2}
    for name in ("RootM", "RootF", "OoPDefl", "IPDefl", "TipD", "TwrClrnc"):
        for channel in (each for each in bending.names if each.startswith(name)):
            unit = bending.unit(channel)
            assert twisting.unit(channel) == unit
            assert twisting[channel].mean() == pytest.approx(bending[channel].mean(), abs=tolerances[unit]), channel
    assert twisting["TipRDzb1"] == pytest.approx(np.degrees(twisting["B1N049_RDzr"]), abs=0.01)


def test_the_clearance_is_elastodyns_own_on_a_teetering_rotor(simulate):
    turbine = wtwrap.load_turbine("awt27").replace(rotor={"teeter": {"delta3": 20}}, nacelle={"tilt": 4})
    deflections = [f"TipD{axis}b{blade}" for axis in "xyz" for blade in (1, 2)]
    overrides = {"ElastoDyn": {"OutList": deflections, "TeetDefl": 3, "AzimB1Up": 30}}
    output, _ = simulate(turbine, overrides, wind_speeds=[12])
    study = wtwrap.Study(turbine=turbine, load_cases=[{"dlc": "steady", "wind_speeds": [12]}], overrides=overrides)
    deck = DeckWriter(study).inputs(expand(study)[0]).deck
    for blade in (1, 2):
        deflection = np.array([output[f"TipD{axis}b{blade}"] for axis in "xyz"])
        assert tip_clearance(output, deck, blade, deflection) == pytest.approx(output[f"TwrClrnc{blade}"], abs=1e-3)


def test_a_heavier_blade_pulls_harder_on_the_hub(with_beam, simulate):
    turbine = with_beam().replace(rotor={"imbalance": {"mass_moment": 20_000}})
    spinning = {"OpenFAST": {"Gravity": 0, "CompAero": 0, "DT": 0.01}, "BeamDyn.order_elem": 4}
    still = {"ElastoDyn": {"TTDspFA": 0, "TTDspSS": 0, "GenDOF": False, "OutList": ["RootFzc1", "RootFzc2"]}}
    output, _ = simulate(turbine, spinning | still, duration=1)
    pull = output.load_in_si("RootFzc1") - output.load_in_si("RootFzc2")
    assert pull.mean() == pytest.approx(20_000 * (12.1 * np.pi / 30) ** 2, rel=0.03)
    assert output["TwrClrnc3"].min() > 10


@pytest.mark.slow
def test_a_blade_that_is_rigid_in_shear_runs(with_beam, simulate):
    output, warnings = simulate(with_beam(wave_speed=1e6), {"OpenFAST.TMax": 0.3})
    assert 0 < output["OoPDefl1"][-1] < 5
    assert not [warning for warning in warnings if "converge" in warning]


@pytest.mark.slow
def test_campbell_finds_the_free_shaft_and_the_blades_damping(with_beam):
    modes = wtwrap.campbell(with_beam(), rotor_speeds=[12.1], air=False)["modes"].set_index("name")
    assert modes.frequency["drivetrain-torsion"] == pytest.approx(1.68, rel=0.05)  # as with ElastoDyn's blades
    assert modes.damping_ratio["blade-flap-1-collective"] == pytest.approx(0.00477, rel=0.2)  # the blade's ratio
