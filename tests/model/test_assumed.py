"""A value stays marked as assumed until the user replaces or confirms it, by whichever road."""

import numpy as np
import pytest

import wtwrap
from wtwrap.design.basis import DesignBasis
from wtwrap.errors import InputError
from wtwrap.model.key_paths import changed
from wtwrap.model.turbine import Turbine
from wtwrap.model.yaml_file import write_yaml
from wtwrap.projects.document import document_of, with_value

MARKS = {"wind_class": "a deck has none", "nacelle.mass": "scaled", "nacelle.tilt": "usual", "tower.stations": "sized"}


@pytest.fixture(scope="module")
def marked():
    return wtwrap.load_turbine("nrel5mw-land").replace(assumed=MARKS)


def gone(turbine):
    return MARKS.keys() - turbine.assumed.keys()


def test_a_change_takes_only_its_own_mark(marked):
    assert gone(marked.replace(nacelle={"mass": 250e3})) == {"nacelle.mass"}
    assert gone(marked.replace(nacelle=marked.nacelle.replace(mass=250e3))) == {"nacelle.mass"}
    assert gone(marked.replace(name="Other", tower={"damping_ratio": 0.02}, nacelle=marked.nacelle)) == set()


def test_the_very_value_that_was_assumed_may_be_given(marked):
    assert gone(marked.replace(nacelle={"mass": marked.nacelle.mass})) == {"nacelle.mass"}


@pytest.mark.parametrize(
    ("confirmation", "expected"),
    [
        ({"nacelle.mass": "confirmed"}, {"nacelle.mass"}),
        ({"nacelle": None}, {"nacelle.mass", "nacelle.tilt"}),
        ("confirmed", set(MARKS)),
    ],
)
def test_a_value_is_confirmed_as_it_stands(marked, confirmation, expected):
    assert gone(marked.replace(assumed=confirmation)) == expected


def test_marks_outlast_a_file_but_not_an_edit_of_it(marked, tmp_path):
    path = tmp_path / "turbine.yaml"
    write_yaml(marked, path)
    assert wtwrap.load_turbine(path).assumed == marked.assumed
    (tmp_path / "mine.yaml").write_text("extends: turbine.yaml\nwind_class: II\n")
    assert gone(wtwrap.load_turbine(tmp_path / "mine.yaml")) == {"wind_class"}
    path.write_text(path.read_text().replace("mass: 240000.0", "mass: 250 t"))
    assert gone(wtwrap.load_turbine(path)) == {"nacelle.mass"}


def test_a_form_and_a_sweep_take_only_the_mark_of_what_they_change(marked):
    document = with_value(document_of(marked), ("tower", "stations", 0, "thickness"), 0.04)
    assert gone(Turbine.model_validate(document)) == {"tower.stations"}
    study = wtwrap.Study(turbine=marked, load_cases=[{"dlc": "1.2"}])
    assert gone(changed(study, {"turbine.nacelle.tilt": 4}).turbine) == {"nacelle.tilt"}


def test_other_steel_takes_the_towers_mark_and_the_same_steel_in_cans_keeps_it(marked):
    basis = DesignBasis(wtwrap.Study(turbine=marked, load_cases=[{"dlc": "1.2"}]))
    cans = basis.cans()
    assert gone(basis.turbine(cans)) == set()
    thicker = cans.with_walls(np.full(cans.count, 0.05), where=np.arange(cans.count) == 3)
    assert gone(basis.turbine(thicker)) == {"tower.stations"}


def test_a_column_is_marked_apart_from_its_table(marked):
    turbine = marked.replace(assumed={"tower.stations.diameter": "from the outline"})
    thicker = [[row.height, row.diameter, 2 * row.thickness] for row in turbine.tower.stations]
    assert "tower.stations.diameter" in turbine.replace(tower=turbine.tower.replace(stations=thicker)).assumed


def test_a_mark_on_no_key_is_refused(tmp_path):
    (tmp_path / "mine.yaml").write_text("extends: nrel5mw-land\nassumed: {nacelle.mas: guessed}\n")
    with pytest.raises(InputError, match=r"line 2: assumed.nacelle.mas: there is no key 'mas'.*mass"):
        wtwrap.load_turbine(tmp_path / "mine.yaml")


def test_any_number_of_marks_make_one_sentence(marked):
    (few,) = marked.caveats
    assert "wind_class, I (a deck has none); nacelle.mass, 240000 kg (scaled)" in few
    every_key = {f"nacelle.{name}": "guessed" for name, _ in marked.nacelle}
    (many,) = marked.replace(assumed=every_key).caveats
    assert f"wind_class, {len(every_key)} values of nacelle, tower.stations." in many
