"""Decks as turbines, and the presets as decks."""

import re

import pytest

import wtwrap
from wtwrap.engines.openfast.reader.read_deck import read_deck

pytestmark = pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")
# Rated power in kW, and the rotor's diameter in m, as their makers published them
PUBLISHED = {
    "swrt": (10, 5.8),
    "uae-vi": (19.8, 10.06),
    "aoc15-50": (50, 15),
    "awt27": (275, 27.5),
    "windpact1p5": (1500, 70),
    "iea15-monopile": (15_000, 242),
    "iea22-monopile": (22_000, 284),
} | {f"nrel5mw-{name}": (5000, 126) for name in ("land", "monopile", "spar", "semi", "tlp", "barge")}


def test_there_are_thirteen_presets():
    assert set(wtwrap.turbines().index) == set(PUBLISHED)


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_preset_renders_a_deck_that_reads_back(name, tmp_path):
    turbine, read = wtwrap.load_turbine(name), read_deck(wtwrap.render(name, tmp_path)[0])
    found = turbine.operation.rated_power / 1e3, 2 * read.deck["ElastoDyn"]["TipRad"]
    assert found == pytest.approx(PUBLISHED[name], rel=0.005)
    assert [change for change in read.changes if "left behind" not in change.detail] == read.absences == []


@pytest.mark.parametrize(("name", "part"), [("nrel5mw-monopile", "monopile"), ("nrel5mw-spar", "floater")])
def test_a_turbine_comes_back_from_its_deck(name, part, tmp_path):
    imported = wtwrap.import_deck(wtwrap.render(name, tmp_path / "deck")[0], tmp_path / "turbine")
    moved = (tmp_path / "turbine").rename(tmp_path / "moved") / "turbine.yaml"
    assert imported.settings["from"] == "5.0"
    assert getattr(wtwrap.load_turbine(moved), part)
    ours, theirs = (wtwrap.modes(source).frequency for source in (moved, name))
    assert ours.to_dict() == pytest.approx(theirs.to_dict(), rel=0.01)


def test_what_the_model_lacks_is_carried_and_listed(tmp_path):
    odd = {"AeroDyn.TwrShadow": 1, "ElastoDyn.YawBrMass": 1234, "ElastoDynTower.AdjSSSt": 1.2}
    deck = wtwrap.render("nrel5mw-land", tmp_path / "deck", overrides=odd)[0]
    imported = wtwrap.import_deck(deck, tmp_path / "turbine")
    assert "ElastoDynTower.AdjSSSt" in imported["parameters"].query("fate == 'override'").parameter.tolist()
    again = read_deck(wtwrap.render(imported.settings["turbine"], tmp_path / "again")[0]).deck
    assert (again["AeroDyn"]["TwrShadow"], again["ElastoDynTower"]["AdjSSSt"]) == (1, 1.2)
    assert again["ElastoDyn"]["YawBrMass"] + again["ElastoDyn"]["NacMass"] == 241_234


def test_null_takes_an_override_away(land, tmp_path):
    own = {"AeroDyn.TwrShadow": 1, "ElastoDyn.YawDOF": False}
    wtwrap.write_yaml(land.turbine.replace(overrides=own), tmp_path / "imported.yaml")
    (tmp_path / "mine.yaml").write_text("extends: imported.yaml\noverrides: {ElastoDyn.YawDOF: null}\n")
    turbine = wtwrap.load_turbine(tmp_path / "mine.yaml")
    assert turbine.overrides == {"AeroDyn.TwrShadow": 1}
    assert turbine.replace(overrides=None).overrides == {}


def test_a_study_names_a_public_deck(shared, tmp_path):
    deck = next(shared.glob("decks/v3.5_nrel5mw_land/NREL-5MW/*.fst"))
    (tmp_path / "study.yaml").write_text(f"turbine: '{deck}'\nload_cases: [{{dlc: steady, wind_speeds: [8]}}]\n")
    with pytest.warns(wtwrap.WtwrapWarning) as caught:
        turbine = wtwrap.load_study(tmp_path / "study.yaml").turbine
    assert any(re.search("missing.*wtwrap's", str(warning.message)) for warning in caught)
    assert (turbine.hub_height, turbine.nacelle.mass) == pytest.approx((90, 240_000), rel=1e-4)


@pytest.mark.parametrize("name", ["swrt", "nrel5mw-spar"])
def test_the_built_in_engine_refuses_what_it_cannot_model(name, tmp_path):
    study = wtwrap.Study(turbine=name, load_cases=[{"dlc": "steady", "wind_speeds": [8]}])
    with pytest.raises(wtwrap.InputError, match="--engine openfast"):
        wtwrap.run(study, tmp_path / "run", engine="builtin")
