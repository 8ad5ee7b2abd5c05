"""What a deck says of its tower and blade does not outlast them."""

import re
import warnings

import numpy as np
import pytest

import wtwrap
from wtwrap.engines.openfast.build_deck import build_deck
from wtwrap.engines.openfast.parameter_effects import own_overrides
from wtwrap.errors import WtwrapWarning
from wtwrap.loadcases.case import LoadCase
from wtwrap.sited_turbine import SitedTurbine

OUTLINE = [[0, 6, 1.0, 0.1, 0, 0, 0], [87.6, 3.87, 0.6, 0.1, 0, 0, 0]]
PARABOLA = [1, 0, 0, 0, 0]
OF_THE_DECK = {
    "ElastoDynTower.TwFAM1Sh": PARABOLA,
    "ElastoDynTower.FAStTunr(1)": 1.2,
    "ElastoDynBlade.FlStTunr(1)": 1.1,
    "AeroDyn.Tower": OUTLINE,
    "AeroDyn.TwrShadow": 1,
}
OTHER_TOWER = {"mass_and_stiffness": None, "stations": [[0, 7, 0.04], [87.6, 4, 0.02]]}


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tuned")
    (deck,) = wtwrap.render("nrel5mw-land", folder / "deck", overrides=OF_THE_DECK)
    return wtwrap.load_turbine(wtwrap.import_deck(deck, folder / "mine", compare=False).settings["turbine"])


def deck_of(turbine):
    return build_deck(SitedTurbine.at(turbine), LoadCase("test", "steady", 12, 1, 0, "NWP", 0))


def test_they_hold_while_the_parts_are_those_imported(imported):
    with warnings.catch_warnings(action="error"):
        deck = deck_of(imported.replace(wind_class="II", tower={"damping_ratio": 0.02}))
    assert deck["ElastoDynTower"]["TwFAM1Sh(2)"] == 1
    assert deck["ElastoDynTower"]["FAStTunr(1)"] == 1.2
    assert deck["AeroDyn"]["Tower"] == OUTLINE


def test_another_tower_is_simulated_as_if_the_deck_had_said_nothing_of_the_old_one(imported):
    changed = imported.replace(tower=OTHER_TOWER)
    with pytest.warns(WtwrapWarning, match="has changed since the import") as caught:
        deck = deck_of(changed)
    plain = deck_of(changed.replace(overrides=None))
    np.testing.assert_equal(dict(deck["ElastoDynTower"]), dict(plain["ElastoDynTower"]))
    assert deck["AeroDyn"]["Tower"][0][1] == 7
    assert (deck["ElastoDynBlade"]["FlStTunr(1)"], deck["AeroDyn"]["TwrShadow"]) == (1.1, 1)
    notes = " ".join(str(each.message) for each in caught)
    for key in ("ElastoDynTower.TwFAM1Sh", "ElastoDynTower.FAStTunr(1)", "AeroDyn.Tower"):
        assert key in notes and key not in own_overrides(changed)


def test_a_heavier_blade_loses_its_own_and_leaves_the_towers(imported):
    left = own_overrides(imported.replace(rotor={"blade": {"mass_factor": 1.3}}))
    assert not [key for key in left if key.startswith("ElastoDynBlade.")]
    assert left["ElastoDynTower.FAStTunr(1)"] == 1.2


def test_a_value_that_the_user_gives_for_the_new_part_stays(imported):
    changed = imported.replace(tower=OTHER_TOWER, overrides={"ElastoDynTower.FAStTunr(1)": 0.9})
    assert own_overrides(changed)["ElastoDynTower.FAStTunr(1)"] == 0.9


def test_a_shape_with_no_fingerprint_is_kept_and_its_misfit_is_told(imported):
    """Under a heavy top, a parabola gives a uniform cantilever 4 EI / L^3 for 3: a frequency 15 % too high."""
    uniform = {"mass_and_stiffness": None, "stations": [[0, 6, 0.03], [87.6, 6, 0.03]], "material": {"density": 100}}
    stored = imported.replace(tower=uniform, source="The OpenFAST 5.0 deck case.fst")
    with pytest.warns(WtwrapWarning, match="is not the mode shape") as caught:
        deck = deck_of(stored)
    assert deck["ElastoDynTower"]["TwFAM1Sh(2)"] == 1
    # The rotor's inertia and its height above the top bend the tower a little more like a parabola.
    assert 12 <= int(re.search(r"about (\d+) %", str(caught[0].message))[1]) <= 15
