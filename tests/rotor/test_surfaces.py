import numpy as np
import pytest

from wtwrap import InputError
from wtwrap.rotor.surfaces import rosco_text, rotor_surfaces


def as_rosco_reads(text):
    """ROSCO's ReadCpFile counts lines: the axes are the 5th and 7th, and four lines part the tables."""
    lines = text.splitlines()
    pitches, ratios = (np.array(lines[index].split(), float) for index in (4, 6))
    starts = (12 + table * (ratios.size + 4) for table in range(3))
    return pitches, ratios, *(np.loadtxt(lines[start : start + ratios.size], ndmin=2) for start in starts)


def test_the_5_mw_has_its_published_peak(land):
    """Jonkman and others, NREL/TP-500-38060: 0.482 at a tip-speed ratio of 7.55 and no pitch."""
    found = rotor_surfaces(land.turbine, 1.225, 11.4, [6, 7.55, 9], [-3, 0, 3])
    assert found.best == (7.55, 0) and found.power.max() == pytest.approx(0.482, rel=0.015)


def test_roscos_file_has_each_table_where_rosco_looks(land):
    found = rotor_surfaces(land.turbine, 1.225, 11.4, [8, 4], [0, 10, -2.5])
    text = rosco_text(found, "Power\nTSR Thrust Torque Pitch angle \N{SNOWMAN}")
    pitches, ratios, *tables = as_rosco_reads(text)
    assert (pitches.tolist(), ratios.tolist()) == ([-2.5, 0, 10], [4, 8]) and text.isascii()
    np.testing.assert_allclose(tables, [found.power, found.thrust, found.torque], atol=1e-6)
    for word in ("Pitch angle", "TSR", "Power", "Thrust", "Torque"):  # which its toolbox looks for
        assert text.count(word) == 1


def test_the_surfaces_are_near_those_of_the_5_mws_deck(land, shared):
    text = (shared / "decks/v5.0_nrel5mw_land/NREL-5MW/Cp_Ct_Cq.NREL5MW.txt").read_text(encoding="utf-8")
    pitches, ratios, power, thrust, _ = as_rosco_reads(text)
    found = rotor_surfaces(land.turbine, 1.225, 11.4, ratios, pitches)
    producing = power > 0.2
    assert np.abs(found.power - power)[producing].max() < 0.035
    assert np.abs(found.thrust - thrust)[producing].max() < 0.035


@pytest.mark.parametrize("ratios", [[], [0], [np.nan], [31], np.linspace(1, 10, 101)])
def test_a_faulty_axis_is_refused(land, ratios):
    with pytest.raises(InputError, match="tip-speed ratios"):
        rotor_surfaces(land.turbine, 1.225, 11.4, ratios, [0])
