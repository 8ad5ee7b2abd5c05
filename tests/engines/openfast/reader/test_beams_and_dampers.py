"""BeamDyn's files and a tuned damper's, read from each version's format."""

import random
import re
import shutil

import numpy as np
import pytest

import wtwrap
from wtwrap import InputError
from wtwrap.engines.openfast.reader.read_deck import read_deck

pytestmark = pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")


@pytest.fixture(scope="module")
def rendered(with_beam, quick_steady_rotor, tmp_path_factory):
    turbine = with_beam().replace(damper={"mass": 2e4, "frequency": 0.3})
    folder = tmp_path_factory.mktemp("beams")
    return {
        version: wtwrap.render(turbine, folder / version, openfast_version=version)[0] for version in ("4.2", "5.0")
    }


@pytest.fixture
def older(rendered, tmp_path):
    return shutil.copytree(rendered["4.2"].parent, tmp_path / "older") / "case.fst"


def edit(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text(), count=1, flags=re.MULTILINE)
    assert count
    path.write_text(text)


@pytest.mark.parametrize("version", ["4.2", "5.0"])
def test_the_axis_the_sections_and_the_mass_are_read(rendered, version):
    read = read_deck(rendered[version])
    root = read.deck["BeamDynBlade"]["Sections"][0]
    assert not read.unread
    assert read.deck["BeamDyn"]["KeyPoints"][-1] == [0, 0, 61.5, 0]
    assert np.reshape(root[1:37], (6, 6))[4, 4] == pytest.approx(18.110e9)  # NREL/TP-500-38060, table 2-1
    assert read.deck["StC"]["StC_Omni_M"] == 2e4


def test_a_liquid_column_is_renumbered_and_its_forces_come_along(older, tmp_path):
    (older.parent / "forces.txt").write_text("0 1 0 0 0 0 0\n")
    edit(older.parent / "StC.dat", r"^2(?= +StC_DOF_MODE)", "4")
    edit(older.parent / "StC.dat", r'^"unused"(?= +PrescribedForcesFile)', '"forces.txt"')
    for version, number in (("5.0", 6), ("4.2", 4)):
        changes = wtwrap.upgrade(older, tmp_path / version, openfast_version=version)["changes"]
        assert re.search(rf"(?m)^{number} +StC_DOF_MODE", (tmp_path / version / "StC.dat").read_text())
        assert (tmp_path / version / "forces.txt").is_file()
        assert ("StC.StC_DOF_MODE" in changes["parameter"].tolist()) == (version == "5.0")


def test_diff_names_the_term_that_differs(rendered, older):
    edit(older.parent / "BeamDynBlade.dat", r"1\.811e\+10", "2e10")
    edit(older.parent / "StC.dat", r"^\S+(?= +StC_X_K )", "5")
    edit(older.parent / "BeamDyn.dat", r"^\S+(?= +NRMax )", "10")  # which is the solver's default
    found = wtwrap.diff(rendered["4.2"], older)["differences"]["parameter"]
    assert found.tolist() == ["BeamDynBlade.Sections, row 1, K55", "StC(N1).StC_X_K"]


def test_a_pitch_actuator_is_carried_as_text_where_the_solver_has_one(older, tmp_path):
    edit(older.parent / "BeamDyn.dat", r"^\S+(?= +UsePitchAct)", "True")
    assert "pitch actuator" in read_deck(older).unread["BeamDyn.dat"]
    wtwrap.upgrade(older, tmp_path / "same", openfast_version="4.2")
    assert (tmp_path / "same" / "BeamDyn.dat").read_text() == (older.parent / "BeamDyn.dat").read_text()
    with pytest.raises(InputError, match="has no UsePitchAct"):
        wtwrap.upgrade(older, tmp_path / "new", openfast_version="5.0")


def test_damping_by_mode_cannot_go_back(rendered, tmp_path):
    deck = shutil.copytree(rendered["5.0"].parent, tmp_path / "newer") / "case.fst"
    edit(deck.parent / "BeamDynBlade.dat", r"^1(?= +damp_type)", "2")
    with pytest.raises(InputError, match="damp_type is 2"):
        wtwrap.upgrade(deck, tmp_path / "older", openfast_version="4.2")


def test_a_blade_that_lacks_a_line_is_never_read_as_another(older):
    path = older.parent / "BeamDynBlade.dat"
    whole = read_deck(older).deck["BeamDynBlade"]["Sections"]
    lines = path.read_text().split("\n")
    for lost in random.Random(18).sample(range(len(lines)), 8):
        path.write_bytes("\r\n".join(lines[:lost] + lines[lost + 1 :]).encode("utf-8-sig"))
        read = read_deck(older)
        assert (
            f"{path}, line" in read.unread[path.name] if read.unread else read.deck["BeamDynBlade"]["Sections"] == whole
        )


@pytest.mark.parametrize("version", ["v3.5", "v4", "v5.0"])
def test_nrels_blade_is_read_from_each_version(shared, tmp_path, version):
    folder = shutil.copytree(
        shared / "decks" / f"{version}_nrel5mw_land", tmp_path / "deck", copy_function=shutil.copyfile
    )
    edit(main := folder / "NREL-5MW" / "NREL-5MW.fst", r"1(?= +CompElast)", "2")
    blade = read_deck(main).deck["BeamDynBlade"]
    assert (blade["station_total"], blade["Sections"][0][37], blade["Damping"][0][3]) == (49, 678.935, 0.0014)
