"""ROSCO's parameters reach the model. The files are written here, in the layout of its DISCON.IN."""

import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wtwrap
from wtwrap.engines.openfast.importer.rosco_parameters import RoscoParameters

pytestmark = pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")
TUNED = {
    "VS_ControlMode": 2,
    "VS_ConstPower": 1,
    "VS_RtPwr": 5e6,
    "VS_GenEff": 94.4,
    "VS_RtTq": 43093.5,
    "PC_RefSpd": 122.91,
    "VS_MinOMSpd": 35.3,
    "PC_FinePit": -0.07,
    "VS_TSRopt": 7,
    "VS_Rgn2K": 2.33,
    "PS_Mode": 1,
    "PS_WindSpeeds": "3 5 9 12",
    "PS_BldPitchMin": "0.05 0.01 0.01 0.13",
    "PC_GS_angles": "0.1 0.4",
    "PC_GS_KP": "-2e-2 1e-3",
    "PC_GS_KI": "-8e-3 -3e-3",
    "VS_KP": -700,
    "VS_KI": -100,
    "F_LPFCornerFreq": 1.57,
    "WE_FOPoles_v": "4 10 24",
}


def text_of(parameters):
    return "".join(f"{value}  ! {name} - text\n" for name, value in parameters.items() if value is not None)


@pytest.fixture(scope="module")
def with_rosco(tmp_path_factory):
    """Import the NREL 5 MW's deck with these parameters, and with a library that is absent."""
    folder = tmp_path_factory.mktemp("rosco")
    (deck,) = wtwrap.render("nrel5mw-land", folder)
    servo = folder / "ServoDyn.dat"
    servo.write_text(re.sub(r'(?m)^"[^"]*"(\s+DLL_FileName)', r'"absent.so"\1', servo.read_text()))

    def imported(**changes):
        (folder / "controller.in").write_text(text_of(TUNED | changes))
        return wtwrap.load_turbine(deck)

    return imported


def test_the_schedule_the_ratio_and_the_gains_are_the_models(with_rosco):
    turbine = with_rosco(IPC_ControlMode=1, TD_Mode=0)
    gains = turbine.controller.gains
    assert turbine.operation.fine_pitch == pytest.approx(math.degrees(0.01), rel=1e-4)
    assert (turbine.operation.cut_in_wind_speed, turbine.operation.cut_out_wind_speed) == (4, 24)
    assert [(row.proportional, row.integral) for row in gains.pitch_schedule] == [(0.02, 0.008), (-0.001, 0.003)]
    assert (gains.torque_proportional, gains.torque_integral, gains.filter_frequency) == (700, 100, 1.57)
    curve = wtwrap.curve(turbine, [7, 10.5])
    assert curve.rotor_speed[7] == pytest.approx(7 * 7 / 63 * 30 / math.pi, rel=0.02)
    assert curve.pitch[10.5] == pytest.approx(math.degrees(0.07), rel=1e-3)  # halfway from 0.01 to 0.13 rad
    assert any(caution.endswith("lacks ROSCO's individual pitch (IPC_ControlMode).") for caution in turbine.cautions)
    verdict = " ".join(turbine.caveats)
    assert all(words in verdict for words in ("wind_class, I", "turbulence_class, B", "3.475", "from ROSCO's"))


@pytest.mark.parametrize(
    ("mode", "held", "law"), [(0, "torque", 2.33), (1, "power", 2.33), (2, "torque", None), (3, "power", None)]
)
def test_an_older_file_has_the_older_modes(with_rosco, mode, held, law):
    """As ROSCO 2.7 lists them: constant torque, constant power, and each of those with a tracked ratio."""
    controller = with_rosco(VS_ControlMode=mode, VS_ConstPower=None).controller
    assert (controller.above_rated, controller.gains.optimal) == (held, law)


def test_the_rating_is_what_the_held_torque_gives(with_rosco):
    turbine = with_rosco(VS_GenEff=90)
    assert turbine.operation.rated_power == pytest.approx(5e6 * 94.4 / 90)
    assert any("VS_RtPwr is 5000 kW" in caution for caution in turbine.cautions)


def test_the_zone_the_shutdown_and_the_offsets_are_the_models(with_rosco):
    zone = {"TRA_Mode": 1, "TRA_ExclSpeed": math.pi / 4, "TRA_ExclBand": math.pi / 30}
    shutdown = {"SD_Mode": 1, "SD_EnableGenSpeed": 1, "SD_MaxGenSpd": 1.15 * 122.91}
    turbine = with_rosco(**zone, **shutdown, PF_Mode=1, PF_Offsets=f"0 {math.radians(1)} 0")
    controller = turbine.controller
    assert (controller.exclusion_zone.lower_speed, controller.exclusion_zone.upper_speed) == (7, 8)
    assert (controller.stop_overspeed, turbine.rotor.pitch_errors) == (1.15, (0, 1, 0))
    assert not any("lacks" in caution for caution in turbine.cautions)


def test_a_schedule_that_is_no_table_is_said_to_be_left_out(with_rosco):
    turbine = with_rosco(PS_WindSpeeds="3 5")
    assert not turbine.controller.minimum_pitch
    assert any("PS_BldPitchMin do not make" in caution for caution in turbine.cautions)


@settings(max_examples=40)
@given(
    numbers=st.lists(st.floats(-1e9, 1e9), min_size=1, max_size=4),
    gap=st.sampled_from([" ", "\t", ", ", "   "]),
    name=st.sampled_from(["Fl_Kp", "FL_KP", "fl_kp"]),
    ending=st.sampled_from(["\n", "\r\n"]),
    noise=st.text('!1e-. ,\t"Fl_Kp\nx', max_size=40),
)
def test_a_row_reads_alike_however_it_is_typed(numbers, gap, name, ending, noise):
    line = f"{gap.join(map(repr, numbers))} !{gap.strip(',')}{name}\t- a gain, 3 [s]"
    found = RoscoParameters.parse(ending.join(["! 1 ! Fl_Kp", line, noise]))
    assert found.row("Fl_Kp") == numbers
    assert found.changed({"Fl_Kp": "7"}).row("Fl_Kp") == [7]


def test_the_tower_dampers_gain_becomes_a_damping_ratio(with_rosco):
    """Strip theory with a lift slope of 2 pi gives the thrust that pitch sheds. The mode has 400 t at 0.32 Hz."""
    turbine = with_rosco(TD_Mode=1, FA_KI=0.02, FA_IntSat=0.1)
    radius, chord = np.array([[1.5 + each.span, each.chord] for each in turbine.rotor.blade.aerodynamics]).T
    shed_thrust = 3 * 0.5 * 1.225 * 2 * math.pi * np.trapezoid(chord * (1.267 * radius) ** 2, radius)  # N/rad
    critical_damping = 2 * 4e5 * 2 * math.pi * 0.32
    assert turbine.controller.tower_damping == pytest.approx(0.02 * shed_thrust / critical_damping, rel=0.3)
    assert not with_rosco(TD_Mode=1, FA_KI=-1, FA_IntSat=0.1).controller.tower_damping
