"""ROSCO's files. Published values are from the DISCON.IN of the NREL 5 MW in ROSCO's repository, version 2.10."""

import importlib.util
import re

import numpy as np
import pytest

import wtwrap
from wtwrap.control import library
from wtwrap.control.rosco.tuning import rosco_files
from wtwrap.sited_turbine import SitedTurbine

needs_rosco = pytest.mark.skipif(not importlib.util.find_spec("rosco"), reason="the extra `rosco` is not installed")
FEATURES = {"peak_shaving": 0.8, "tower_damping": 0.05, "exclusion_zone": {"lower_speed": 8.5, "upper_speed": 10}}


def files_of(sited, **controller):
    sited = SitedTurbine.at(sited.turbine.replace(controller=controller)) if controller else sited
    return rosco_files(sited.operation, sited.tuning, sited.modes, sited.afloat and sited.afloat.rocking, 1.225)


def values_of(text):
    """Read it as ROSCO does: the name is the word after the values."""
    lines = re.findall(r"(?m)^([^!\n]+)! (\w+)", text)
    assert len({name for _, name in lines}) == len(lines)
    return {name: np.array(words.split(), dtype=float) for words, name in lines if '"' not in words}


@pytest.fixture(scope="module")
def plain(land):
    return files_of(land)


def test_the_nrel_5_mw_is_near_its_published_file(plain):
    values = values_of(plain["DISCON.IN"])
    exact = {"PC_RefSpd": 122.90967, "VS_RtTq": 43_093.5, "VS_MaxTq": 47_402.9, "VS_GenEff": 94.4, "WE_BladeRadius": 63}
    near = {"VS_Rgn2K": 2.31055, "VS_TSRopt": 7.5, "WE_Jtot": 43_702_538, "F_LPFCornerFreq": 1.5708}
    assert {name: values[name][0] for name in exact} == pytest.approx(exact, rel=1e-4)
    assert {name: values[name][0] for name in near} == pytest.approx(near, rel=0.12)
    integral_gains = np.interp([0.183, 0.264, 0.332], values["PC_GS_angles"], values["PC_GS_KI"])
    assert integral_gains == pytest.approx([-4.629e-3, -3.192e-3, -2.436e-3], rel=0.4)
    poles = np.interp([7.345, 18.653], values["WE_FOPoles_v"], values["WE_FOPoles"])
    held_power = 5.297e6 / 1.267**2 / 43.7e6  # the published pole has this slope of the generator's torque in it
    assert poles == pytest.approx([-0.0403, -0.1923 - held_power], rel=0.1)
    assert (values["PC_GS_KP"] < 0).all() and values["VS_KP"] < 0 and values["VS_KI"] < 0
    assert not any(values[mode] for mode in ("PS_Mode", "TD_Mode", "TRA_Mode", "Fl_Mode", "Y_ControlMode"))


def test_the_coefficients_have_the_size_that_the_parameters_state(plain):
    pitches, ratios = (len(line.split()) for line in plain["Cp_Ct_Cq.txt"].splitlines()[4:7:2])
    assert values_of(plain["DISCON.IN"])["PerfTableSize"].tolist() == [pitches, ratios]


def test_typed_gains_go_in_as_typed(land):
    gains = {"optimal": 2.0, "torque_proportional": 700, "torque_integral": 100, "filter_damping_ratio": 0.7}
    gains["pitch_schedule"] = [[0, 0.02, 0.008], [20, 0.004, 0.002]]
    values = values_of(files_of(land, gains=gains, above_rated="torque")["DISCON.IN"])
    expected = {"VS_Rgn2K": 2, "VS_ControlMode": 3, "VS_KP": -700, "VS_KI": -100, "VS_ConstPower": 0, "F_LPFType": 2}
    assert {name: values[name][0] for name in expected} == expected
    assert values["PC_GS_KP"].tolist() == [-0.02, -0.004] and values["PC_GS_angles"] == pytest.approx([0, 0.349066])


def test_the_features_that_lower_loads_go_in(land):
    values = values_of(files_of(land, **FEATURES, minimum_pitch=[[3, 4], [5, 0]])["DISCON.IN"])
    assert all(values[mode] == 1 for mode in ("PS_Mode", "TD_Mode", "TRA_Mode"))
    assert np.array([values["TRA_ExclSpeed"], values["TRA_ExclBand"]]).ravel() * 30 / np.pi == pytest.approx(
        [9.25, 1.5]
    )
    least = np.interp([3, 7, 11.853, 18.653], values["PS_WindSpeeds"], values["PS_BldPitchMin"])
    assert least == pytest.approx([np.radians(4), 0, 0.0637, 0.2093], abs=0.025)  # the published file shaves to 0.8 too
    assert values["FA_KI"] > 0  # a tower that moves downwind sheds thrust


def test_a_table_that_rosco_would_cut_short_is_refused(land):
    schedule = [[row / 7, 0.02 / (1 + row / 70), 0.008 / (1 + row / 70)] for row in range(200)]
    with pytest.raises(wtwrap.InputError, match=r"controller\.gains: this table is too long for ROSCO"):
        files_of(land, gains={"pitch_schedule": schedule})


@pytest.mark.slow
def test_a_floater_gets_feedback_at_its_own_frequency():
    """The OC4 semisubmersible pitches at 0.037 Hz (NREL/TP-5000-60601)."""
    values = values_of(files_of(SitedTurbine.at(wtwrap.load_turbine("nrel5mw-semi")))["DISCON.IN"])
    assert values["Fl_Mode"] == 2 and values["Fl_Kp"] < 0
    assert values["F_FlCornerFreq"][0] == pytest.approx(2 * np.pi * 0.037, rel=0.1)


def test_render_writes_them_beside_the_deck(land, plain, tmp_path, monkeypatch):
    monkeypatch.setattr(library, "_rosco_library", library.own_library)  # any library will do, as none is called
    wtwrap.render(land.turbine.replace(controller={"library": "rosco"}), tmp_path)
    assert (tmp_path / "DISCON.IN").read_text().splitlines()[1:] == plain["DISCON.IN"].splitlines()[1:]
    assert (tmp_path / "Cp_Ct_Cq.txt").is_file()
    assert "library_parameters DISCON.IN\n" in (tmp_path / "controller.in").read_text()


@needs_rosco
@pytest.mark.slow
def test_rosco_regulates_on_them_and_starts_again_after_a_stop(land, tmp_path):
    """Below rated wind it must settle where wtwrap's own law does, which needs no estimate of the wind."""
    steady = {"dlc": "steady", "wind_speeds": [8, 18], "duration": 20, "transient": 100}
    again = steady | {
        "wind_speeds": [16],
        "duration": 120,
        "transient": 0,
        "events": {"normal-stop": 5, "start-up": 25},
    }
    study = wtwrap.Study(turbine=land.turbine.replace(controller={"library": "rosco"}), load_cases=[steady, again])
    run = wtwrap.run(study, tmp_path / "rosco", engine="builtin")
    ours = wtwrap.Study(turbine=land.turbine, load_cases=[steady | {"wind_speeds": [8]}])
    below = wtwrap.run(ours, tmp_path / "ours", engine="builtin").output("steady_u8")[["RotSpeed", "GenPwr"]].mean()
    for case, expected in zip(run.cases, [below.tolist(), (12.1, 5000), (12.1, 5000)], strict=True):
        assert "Did not find" not in (run.folder / case.folder / "builtin.log").read_text()
        assert run.output(case.id)[["RotSpeed", "GenPwr"]].tail(200).mean().tolist() == pytest.approx(
            expected, rel=0.01
        )
