"""`import` beside short runs of the original."""

import json
import re

import pytest

import wtwrap
from wtwrap.engines.openfast.importer import original_decks
from wtwrap.engines.openfast.reader.read_deck import read_deck

pytestmark = pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")
ROSCO = "5e6 ! VS_RtPwr\n122.9 ! PC_RefSpd\n35 ! VS_MinOMSpd\n3 ! VS_ControlMode\n2 ! LoggingLevel\n"


@pytest.fixture(scope="module")
def deck(tmp_path_factory):
    """A tower whose first fore-aft mode is tuned a fifth stiffer, which only an override can say."""
    stiffer = {"ElastoDynTower.FAStTunr(1)": 1.2}
    return wtwrap.render("nrel5mw-land", tmp_path_factory.mktemp("deck"), overrides=stiffer)[0]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.solver
def test_a_difference_is_shown_saved_and_kept_as_a_caution(deck, tmp_path, cli):
    before = contents(deck.parent)
    shown = cli("import", deck, "--out", tmp_path).stdout
    saved = json.loads((tmp_path / "import.json").read_text())
    rows = {row["quantity"]: row for row in saved["comparison"]}
    # From NREL/TP-500-38060, in t and kW. ElastoDyn's 17 slices miss 1 % of a blade's mass.
    assert [rows[name]["original"] for name in ("blade mass", "rotor and nacelle mass", "tower mass")] == pytest.approx(
        [17.74, 350, 347.46], rel=0.015
    )
    assert [row["original"] for row in rows.values() if row["unit"] == "kW"][-1] == pytest.approx(5000, rel=0.03)
    assert [name for name, row in rows.items() if row["differs"]] == ["tower-fore-aft-1 frequency"]
    assert rows["tower-fore-aft-1 frequency"]["difference"] == pytest.approx(100 * (1.2**-0.5 - 1), abs=1)
    assert re.search(r"tower-fore-aft-1 frequency +Hz .* yes", shown) and "--load-library would" in shown
    assert "tower-fore-aft-1 frequency -" in wtwrap.load_turbine(tmp_path / "turbine.yaml").cautions[-1]
    assert contents(deck.parent) == before


@pytest.mark.solver
@pytest.mark.slow
def test_the_decks_own_library_runs_when_asked(deck, tmp_path):
    imported = wtwrap.import_deck(deck, tmp_path, load_library=True)
    speeds = imported["comparison"].query("unit == 'rpm'")
    assert "deck's own controller" in imported.settings["comparison"]
    assert speeds.original.iloc[-1] == pytest.approx(12.1, rel=0.005)


def test_a_solver_that_fails_loses_no_import(deck, tmp_path, fake_solver):
    solver = fake_solver("print('FAST_InitializeAll: Invalid numerical input'); sys.exit(1)")
    imported = wtwrap.import_deck(deck, tmp_path / "out", openfast=solver)
    assert imported["comparison"].empty and sum("were not compared" in note for note in imported.notes) == 5
    assert wtwrap.load_turbine(imported.settings["turbine"]).nacelle.mass == 240_000


def test_without_a_comparison_it_says_why(deck, tmp_path):
    assert "OpenFAST was not found" in wtwrap.import_deck(deck, tmp_path).settings["comparison"]
    assert "not asked for" in wtwrap.import_deck(deck, tmp_path, compare=False).settings["comparison"]


@pytest.mark.parametrize("options", [{"water_depth": 30}, {"compare": False, "load_library": True}, {"openfast": "no"}])
def test_an_option_that_cannot_be_followed_is_refused(deck, tmp_path, options):
    with pytest.raises(wtwrap.InputError, match="--"):
        wtwrap.import_deck(deck, tmp_path, **options)
    assert not contents(tmp_path)


def test_no_code_of_the_decks_is_loaded_unasked(deck, monkeypatch, tmp_path):
    installed = tmp_path / "libdiscon.so"
    monkeypatch.setattr(original_decks, "controller_library", lambda _: installed)
    read = read_deck(deck)
    assert original_decks.original_control(read, load_library=False).library is None
    assert original_decks.original_control(read, load_library=True).library.parent == deck.parent

    settings = read.deck["ServoDyn"]["DLL_InFile"]
    read.deck.texts[settings] = ROSCO
    control = original_decks.original_control(read, load_library=False)
    assert control.library == installed
    lines = control.parameters.splitlines()
    assert {"2 ! VS_ControlMode", "1 ! VS_ConstPower", "0 ! LoggingLevel", "0 ! SU_Mode"} <= set(lines)
    assert "2 ! LoggingLevel" not in lines
    for switch in ("Ext_Mode", "ZMQ_Mode"):
        read.deck.texts[settings] = f"{ROSCO}1 ! {switch}\n"
        assert original_decks.original_control(read, load_library=False).library is None


@pytest.mark.slow
def test_a_windio_file_gives_the_same_account(tmp_path):
    pytest.importorskip("windIO")
    wtwrap.export("nrel5mw-land", tmp_path / "turbine.yaml")
    imported = wtwrap.import_deck(tmp_path / "turbine.yaml", tmp_path / "out")
    assert imported.settings["from"].startswith("windIO 2")
    assert list(imported.tables) == ["parameters", "assumed", "comparison"]
    assert wtwrap.load_turbine(imported.settings["turbine"]).nacelle.mass == pytest.approx(240_000)
    with pytest.raises(wtwrap.InputError, match="never changed"):
        wtwrap.import_deck(tmp_path / "turbine.yaml", tmp_path, force=True)
