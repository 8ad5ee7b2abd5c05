"""Imbalance, nacelle drag, the damper and several Reynolds numbers on the real solver, against closed forms."""

import numpy as np
import pytest

import wtwrap

pytestmark = [pytest.mark.solver, pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")]
GRAVITY = 9.80665
FREEDOMS = "FlapDOF1 FlapDOF2 EdgeDOF DrTrDOF GenDOF YawDOF TwFADOF1 TwFADOF2 TwSSDOF1 TwSSDOF2"
RIGID = {f"ElastoDyn.{name}": False for name in FREEDOMS.split()} | {"OpenFAST.DT": 0.025}
RIGID |= {"ElastoDyn.TTDspFA": 0, "ElastoDyn.TTDspSS": 0}
NO_AIR = {"OpenFAST.CompAero": 0}


def test_a_heavy_blade_turns_the_shaft_by_its_weight(land, simulate):
    turbine = land.turbine.replace(rotor={"blade": {"tip_mass": 100}, "imbalance": {"mass_moment": 20_000}})
    output, _ = simulate(turbine, RIGID | NO_AIR)
    torque = 20_000 * GRAVITY * np.cos(np.radians(5)) * np.sin(np.radians(output["Azimuth"]))
    assert output.load_in_si("RotTorq") == pytest.approx(torque, rel=0.01, abs=100)


def test_each_blade_meets_the_wind_with_its_own_pitch_error(land, simulate):
    turbine = land.turbine.replace(rotor={"imbalance": {"pitch_errors": [0.3, 0, -0.5]}})
    angles = [f"B{blade}N1Theta" for blade in (1, 2, 3)]
    output, _ = simulate(turbine, RIGID | {"AeroDyn": {"NBlOuts": 1, "BlOutNd": [12], "OutList": angles}})
    first, second, third = (output[name] for name in angles)
    assert (first - second, third - second) == (pytest.approx(0.3, abs=1e-3), pytest.approx(-0.5, abs=1e-3))
    assert (output["BldPitch1"] == output["BldPitch3"]).all()


@pytest.mark.parametrize(("yaw", "area"), [(0, 4 * 5), (90, 15 * 5)])
def test_the_wind_drags_on_the_face_of_the_nacelle_that_it_meets(land, simulate, yaw, area):
    boxed = land.turbine.replace(nacelle={"drag": {"length": 15, "width": 4, "height": 5, "coefficient": 1.1}})
    leaning = RIGID | {"ElastoDyn.NacYaw": yaw, "ElastoDyn.PtfmRoll": 0.1}
    bare, dragged = (simulate(each, leaning, {"shear_exponent": 0})[0] for each in (land.turbine, boxed))
    force, moment = (dragged.load_in_si(name) - bare.load_in_si(name) for name in ("YawBrFxp", "YawBrMyp"))
    drag = 0.5 * 1.225 * 18**2 * 1.1 * area
    assert force == pytest.approx(drag, rel=0.01)
    if not yaw:
        assert moment == pytest.approx(drag * land.turbine.nacelle.centre_of_mass_height, rel=0.02)


@pytest.mark.parametrize(("direction", "axis"), [("both", "X"), ("fore-aft", "X"), ("side-side", "Y")])
def test_a_damper_weighs_its_mass_once_and_swings_freely(land, simulate, direction, axis):
    damper = {"mass": 20_000, "frequency": 0.5, "damping_ratio": 0.1, "direction": direction, "height": 2}
    released = RIGID | NO_AIR | {f"StC.StC_{axis}_DSP": 3}
    bare, _ = simulate(land.turbine, RIGID | NO_AIR, duration=3)
    output, _ = simulate(land.turbine.replace(damper=damper), released, duration=3)

    def added(name):
        return output.load_in_si(name) - bare.load_in_si(name)

    natural = 2 * np.pi * 0.5
    damped = natural * np.sqrt(1 - 0.1**2)
    phase = damped * output.time
    stroke = 3 * np.exp(-0.1 * natural * output.time) * (np.cos(phase) + 0.1 * natural / damped * np.sin(phase))
    assert output[f"NStC1_{axis}Q"] == pytest.approx(stroke, abs=0.01)
    assert added("TwrBsFzt") == pytest.approx(-20_000 * GRAVITY, rel=1e-3)
    # At its release, the spring pulls 2 m above the tower top, and the weight hangs 3 m off the axis.
    spring = 20_000 * natural**2 * 3
    moment = added("YawBrMyp") if axis == "X" else -added("YawBrMxp")
    assert moment[0] == pytest.approx(2 * spring + 3 * 20_000 * GRAVITY, rel=0.01)


def with_two_reynolds_numbers(turbine):
    """Each airfoil has its own polar at 1e5, and a fifth more lift at 1e8."""
    airfoils = {}
    for name, airfoil in turbine.rotor.airfoils.items():
        lifted = [[point.angle, 1.2 * point.lift, point.drag, point.moment] for point in airfoil.polar]
        airfoils[name] = {"reynolds_number": 1e5, "other_polars": [{"reynolds_number": 1e8, "polar": lifted}]}
    return turbine.replace(rotor={"airfoils": airfoils})


def lift_ratio(turbine, output, station):
    polar = turbine.rotor.airfoils[turbine.rotor.blade.aerodynamics[station - 1].airfoil].polar
    lift = np.interp(output["B1N1Alpha"], [point.angle for point in polar], [point.lift for point in polar])
    return output["B1N1Cl"] / lift


def probe(station):
    return {"AeroDyn": {"NBlOuts": 1, "BlOutNd": [station], "OutList": ["B1N1Re", "B1N1Alpha", "B1N1Cl"]}}


def test_lift_is_between_two_polars_by_the_logarithm_of_the_reynolds_number(land, simulate):
    turbine = with_two_reynolds_numbers(land.turbine)
    output, _ = simulate(turbine, RIGID | probe(14) | {"AeroDyn.UA_Mod": 0}, wind_speeds=[10])
    share = np.log10(output["B1N1Re"] * 1e6 / 1e5) / 3
    assert lift_ratio(turbine, output, 14) == pytest.approx(1 + 0.2 * share, rel=0.002)
    unsteady, _ = simulate(turbine, RIGID | probe(14), wind_speeds=[10])  # only one of its polars has stall constants
    assert unsteady["B1N1Cl"].mean() == pytest.approx(output["B1N1Cl"].mean(), rel=0.05)


def test_with_tip_brakes_a_station_keeps_the_polar_of_its_reynolds_number(simulate):
    turbine = with_two_reynolds_numbers(wtwrap.load_turbine("aoc15-50"))
    stop = {"wind_speeds": [8], "events": {"emergency-stop": 0.5}}
    output, _ = simulate(turbine, probe(8) | {"AeroDyn.UA_Mod": 0}, **stop)
    share = np.log10(output["B1N1Re"][0] * 1e6 / 1e5) / 3
    assert lift_ratio(turbine, output, 8) == pytest.approx(1 + 0.2 * share, rel=0.02)
    assert output["RtFldMxh"][-1] < 0 < output["RtFldMxh"][0]


def test_campbell_says_what_its_linear_model_lacks(land):
    box = {"length": 15, "width": 4, "height": 5}
    parts = {"damper": {"mass": 1e4}, "nacelle": {"drag": box}, "rotor": {"imbalance": {"mass_moment": 1e5}}}
    result = wtwrap.campbell(land.turbine.replace(**parts), rotor_speeds=[0], air=False)
    assert all(key in " ".join(result.notes) for key in ("`damper`", "`nacelle.drag`", "`rotor.imbalance`"))
    flap = result["modes"].set_index("name").frequency["blade-flap-1-backward"]
    assert flap == pytest.approx(0.6664, rel=0.015)  # NREL/TP-500-38060, table 9-1


def test_a_damper_takes_none_of_the_nacelles_drag(land, simulate):
    damped = land.turbine.replace(damper={"mass": 20_000})
    boxed = damped.replace(nacelle={"drag": {"length": 15, "width": 4, "height": 5, "coefficient": 1.1}})
    bare, dragged = (simulate(each, RIGID, {"shear_exponent": 0})[0] for each in (damped, boxed))
    force = dragged.load_in_si("YawBrFxp") - bare.load_in_si("YawBrFxp")
    assert force[-1] == pytest.approx(0.5 * 1.225 * 18**2 * 1.1 * 4 * 5, rel=0.02)
    with pytest.raises(wtwrap.InputError, match="loses over a third of `nacelle"):
        simulate(boxed, RIGID | {"OpenFAST.ModCoupling": 1})
