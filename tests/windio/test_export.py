import json
import math

import numpy as np
import pytest
from typer.testing import CliRunner

import wtwrap
from tests.windio.sample import SAND, changed, version_1, version_2
from wtwrap.cli.commands import app
from wtwrap.model.turbine_file import preset_names
from wtwrap.model.yaml_file import parse_yaml
from wtwrap.rotor.bem import SteadyRotor
from wtwrap.windio.read import read_windio
from wtwrap.windio.remainder import HEADING

pytestmark = pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")
QUICK = ("windpact1p5", "aoc15-50")
STEPPED = [[-20, 6, 0.08], [-5, 6, 0.08], [-5, 6, 0.055], [10, 6, 0.055]]
BURIED = {"soil": SAND, "embedded_length": 30, "embedded_walls": [[12, 0.09], [30, 0.05]]}


def fields(value, key=""):
    """Every number, name and flag of a turbine, by its place."""
    if isinstance(value, wtwrap.Turbine):
        value = value.model_dump(mode="json", exclude={"source"})
    if not isinstance(value, dict | list):
        return {key: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for name, item in items for place, leaf in fields(item, f"{key}.{name}").items()}


def out_and_in(turbine, path, **options):
    result = wtwrap.export(turbine, path, **options)
    data = parse_yaml(path.read_text(encoding="utf-8"), "")
    pytest.importorskip("windIO").validate(data, "turbine/turbine_schema")
    before, after = fields(wtwrap.load_turbine(turbine)), fields(wtwrap.load_turbine(path))
    assert after.keys() == before.keys()
    changes = [(before[key], after[key]) for key in before if after[key] != before[key]]
    assert all(math.isclose(*pair, rel_tol=1e-9, abs_tol=1e-9) for pair in changes)
    return result, data


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name not in QUICK)) for name in preset_names()]
)
def test_a_preset_comes_back_field_by_field_and_from_windios_own_keys(name, tmp_path, save):
    preset = wtwrap.load_turbine(name)
    result, data = out_and_in(name, tmp_path / "out.yaml")
    assert "nacelle.yaw_stiffness" in set(result["parameters"].parameter)
    if preset.floater:
        assert "without the floater" in " ".join(result.notes)
        return
    only_stations = f"{HEADING}\nairfoils: {list(preset.rotor.airfoils)}"  # or it is sampled more finely
    bare = read_windio(save(data | {"comments": only_stations}), preset.water_depth or None).turbine

    def figures(turbine):
        rotor, nacelle = turbine.rotor, turbine.nacelle
        return rotor.mass, rotor.inertia - rotor.hub_inertia, nacelle.mass, nacelle.overhang, turbine.hub_height

    assert figures(bare) == pytest.approx(figures(preset), rel=2e-3)
    assert bare.tower.mass == pytest.approx(preset.tower.mass, rel=1e-4)
    flap = [wtwrap.modes(turbine).frequency["blade-flap-1"] for turbine in (bare, preset)]
    assert flap[0] == pytest.approx(flap[1], rel=0.02)
    state = (8.0, preset.operation.rated_rotor_speed * np.pi / 36, np.radians(preset.operation.fine_pitch))
    thrusts = [SteadyRotor(turbine, 1.225, 0).loads(*state).thrust for turbine in (bare, preset)]
    assert thrusts[0] == pytest.approx(thrusts[1], rel=2e-3)


def test_a_changed_structure_keeps_the_layup_and_has_its_steps_and_its_buried_pile(save, tmp_path):
    original = version_2()
    turbine = wtwrap.load_turbine(save(original)).replace(monopile={"stations": STEPPED, **BURIED})
    folder = tmp_path / "sized"
    wtwrap.write_yaml(turbine, folder / "turbine.yaml")
    result, data = out_and_in(turbine, tmp_path / "out.yaml")
    for part in ("blade", "tower", "hub", "yaw"):
        assert data["components"][part] == original["components"][part]
    assert [data[key] for key in ("airfoils", "materials")] == [original[key] for key in ("airfoils", "materials")]
    pile = data["components"]["monopile"]
    assert pile["reference_axis"]["z"]["values"] == [-50, -32, -31.999, -20, -19.999, -5, -4.999, 10]
    assert pile["structure"]["layers"][0]["thickness"]["values"] == [0.05, 0.05, 0.09, 0.09, 0.08, 0.08, 0.055, 0.055]
    assert (pile["structure"]["outfitting_factor"], "without the soil" in " ".join(result.notes)) == (1.1, True)
    assert wtwrap.export(folder, tmp_path / "out.yaml").settings == result.settings  # the same, so it needs no force


def test_a_changed_blade_and_nacelle_replace_the_originals(save, tmp_path):
    turbine = wtwrap.load_turbine(save(version_2()))
    wider = [[*dict(row, chord=1.1 * row.chord).values()] for row in turbine.rotor.blade.aerodynamics]
    turbine = turbine.replace(rotor={"blade": {"aerodynamics": wider}}, nacelle={"mass": 3e5})
    result, data = out_and_in(turbine, tmp_path / "out.yaml")
    parts = data["components"]
    assert (parts["drivetrain"]["elastic_properties"]["mass"], "yaw" in parts) == (3e5, False)
    assert parts["blade"]["outer_shape"]["chord"]["values"][0] == 4.4
    assert parts["blade"]["structure"]["layers"] and data["airfoils"][0]["coordinates"]
    assert not result["parameters"].parameter.str.startswith("rotor").any()


def test_version_1_goes_out_as_version_2_with_its_shaving_as_a_table(save, tmp_path):
    path = save(changed(version_1(), {"components.blade.elastic_properties_mb.six_x_six.stiff_matrix.values.0.20": 0}))
    result, data = out_and_in(path, tmp_path / "out.yaml")
    assert (data["control"]["rated_rotor_speed"], data["components"]["hub"]["elastic_properties"]["mass"]) == (12, 5e4)
    assert max(data["control"]["min_pitch_table"]["min_pitch"]) > 3
    assert "does not allow these keys of own.yaml" in " ".join(result.notes)


def test_windios_keys_win_where_someone_has_changed_them(save, tmp_path):
    lossy = {"electrical_losses": [[0, 1e4], [2e6, 9e4]], "generator_efficiency": 1}
    turbine = wtwrap.load_turbine("windpact1p5").replace(drivetrain=lossy)
    _, data = out_and_in(turbine, tmp_path / "out.yaml")
    data["components"]["drivetrain"]["generator"]["rpm_efficiency"]["values"] = [0.9, 0.9]
    masses = data["components"]["blade"]["structure"]["elastic_properties"]["inertia_matrix"]
    masses["mass"] = [2 * mass for mass in masses["mass"]]
    edited = wtwrap.load_turbine(save(data))
    assert (edited.drivetrain.generator_efficiency, edited.drivetrain.electrical_losses) == (0.9, ())
    assert edited.rotor.blade.structure[0].mass_per_length == 2 * turbine.rotor.blade.structure[0].mass_per_length
    assert edited.nacelle.yaw_stiffness == turbine.nacelle.yaw_stiffness
    assert sum("has changed since wtwrap wrote it" in caution for caution in edited.cautions) == 2


def test_a_structure_that_was_sized_with_no_turbine_goes_out_alone_or_under_one(save, tmp_path):
    study = wtwrap.OutsideStudy(
        tower={"stations": [[0, 5, 0.02], [90, 4, 0.02]]},
        loads={"histograms": [{"height": 0, "repeats": 1, "rows": [[8, 1e7]]}]},
        design={"checks": ["fatigue"], "limits": {"fixed": ["diameters"]}},
    )
    sized = wtwrap.size(study, tmp_path / "sized")
    assert sized.sized, sized.summary["statement"]
    run = CliRunner().invoke(app, ["export", str(sized.folder), "--out", str(tmp_path / "alone.yaml"), "--json"])
    assert run.exit_code == 0, run.exception
    assert json.loads(run.stdout)["settings"]["to"] == "windIO 2.1"
    alone = parse_yaml((tmp_path / "alone.yaml").read_text(), "")
    pytest.importorskip("windIO").validate(alone, "turbine/turbine_schema")
    assert all(text in alone["comments"] for text in (sized.summary["statement"], *sized.summary["shortfalls"]))
    walls = alone["components"]["tower"]["structure"]["layers"][0]["thickness"]["values"]
    assert set(walls) == {can["bottom_wall"] for can in sized.summary["cans"]}
    on_land = {"components.monopile": None, "components.tower.reference_axis.z.values": [0, 45, 45.001, 90]}
    wtwrap.export(sized, tmp_path / "whole.yaml", original=save(changed(version_2(), on_land)))
    assert wtwrap.load_turbine(tmp_path / "whole.yaml").tower.mass == pytest.approx(sized.mass, rel=1e-4)


def test_no_file_is_lost(save, tmp_path):
    path = save(version_2())
    turbine = wtwrap.load_turbine(path)
    with pytest.raises(wtwrap.InputError, match="would overwrite an input"):
        wtwrap.export(turbine, path, plain=True, force=True)
    other = path.rename(tmp_path / "other.yaml")
    with pytest.raises(wtwrap.InputError, match=r"own.yaml is not there.*--original.*--plain"):
        wtwrap.export(turbine, tmp_path / "out.yaml")
    with pytest.raises(wtwrap.InputError, match="exists and differs"):
        wtwrap.export(turbine, other, plain=True)
    with pytest.raises(wtwrap.InputError, match="has no sized structure"):
        wtwrap.export(tmp_path, tmp_path / "out.yaml")


def test_a_pile_that_someone_lengthens_in_the_file_stands_in_deeper_water(save, tmp_path):
    _, data = out_and_in("nrel5mw-monopile", tmp_path / "out.yaml")
    data["components"]["monopile"]["reference_axis"]["z"]["values"][0] = -35.0
    path = save(data)
    longer = wtwrap.load_turbine(path)
    assert longer.water_depth == 35
    assert "foot has moved from -20 to -35 m" in " ".join(longer.cautions)
    assert read_windio(path, site_depth=25).turbine.water_depth == 25


def test_a_beam_that_is_not_the_blades_any_more_does_not_go_out(save, tmp_path):
    turbine = wtwrap.load_turbine(save(version_2()))
    assert turbine.rotor.blade.beam
    heavier = turbine.replace(rotor={"blade": {"torsion": False, "mass_factor": 1.2}}, monopile={"drag_coefficient": 2})
    result, data = out_and_in(heavier, tmp_path / "out.yaml")
    as_others_see_it = read_windio(save(data | {"comments": ""}, "bare.yaml"), turbine.water_depth).turbine
    assert as_others_see_it.rotor.mass == pytest.approx(heavier.rotor.mass, rel=2e-3)
    for words in ("weighs 1.20 times as much", "The blade has changed", "no drag coefficient above 1"):
        assert words in " ".join(result.notes)
