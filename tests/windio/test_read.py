import math
import random
import re

import numpy as np
import pytest

import wtwrap
from tests.windio.sample import SAND, airfoil, changed, line, parts_of, version_1, version_2
from wtwrap.airfoils.along_blade import at_rest
from wtwrap.model.turbine import Turbine
from wtwrap.model.yaml_file import plain_data
from wtwrap.windio.read import read_windio

pytestmark = pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")
BLADE = "components.blade"
ELASTIC = f"{BLADE}.structure.elastic_properties"
TRAIN = "components.drivetrain"
RAD_PER_RPM = math.pi / 30


def turbine_of(changes):
    return Turbine.model_validate(parts_of(changes).data)


def test_the_blade_has_aerodyns_offsets_and_beamdyns_sections():
    rotor = turbine_of({f"{BLADE}.reference_axis.x": line(0, -3)}).rotor
    root, tip = rotor.blade.aerodynamics[0], rotor.blade.aerodynamics[-1]
    # The quarter chord is 1 m ahead of the axis, and a twisted leading edge points upwind.
    ahead = (-math.sin(math.radians(12)), -math.cos(math.radians(12)))
    assert (root.out_of_plane_offset, root.in_plane_offset) == pytest.approx(ahead)
    assert (tip.span, tip.out_of_plane_offset, tip.in_plane_offset, rotor.blade.prebent) == (60, -3, 0, True)
    first = rotor.blade.structure[0]
    assert (first.flap_stiffness, first.edge_stiffness, first.twist) == (1e10, 2e10, 12)
    inertia = rotor.blade.beam.sections[0].inertia_matrix  # as BeamDyn's manual lays it out
    assert [inertia[0, 5], inertia[1, 5], inertia[2, 3], inertia[2, 4], inertia[3, 4]] == [-150, 10, 150, -10, -10]
    assert rotor.mass - 5e4 == pytest.approx(3 * 300 * math.hypot(60, 3), rel=1e-6)


def test_a_station_blends_by_thickness_and_an_airfoil_by_configuration():
    rough = airfoil("thin", 0.2, 0.2)["polars"][0] | {"configuration": "rough"}
    clean = version_2()["airfoils"][1]["polars"][0]
    mixed = {"name": "thin", "spanwise_position": 1, "configuration": ["default", "rough"], "weight": [0.7, 0.3]}
    rotor = turbine_of({"airfoils.1.polars": [clean, rough], f"{BLADE}.outer_shape.airfoils.1": mixed}).rotor
    for station in rotor.blade.aerodynamics[::7]:
        lift = {point.angle: point.lift for point in at_rest(rotor, station).polar}[12]
        assert lift == pytest.approx(1.2 * np.interp(station.span, [0, 60], [1.0, 0.7 * 1.2 + 0.3 * 0.2]), rel=1e-3)


def test_angles_that_differ_only_by_rounding_become_one():
    moment = line(-0.1, -0.1, -0.1, grid=[-180, 12.0002, 180])
    polar = turbine_of({"airfoils.0.polars.0.re_sets.0.cm": moment}).rotor.airfoils["thick"].polar
    assert [round(point.angle) for point in polar] == [-180, -90, -12, 0, 12, 30, 90, 180]


def test_the_nacelle_takes_in_the_yaw_system_and_the_overhang_is_along_the_shaft():
    turbine = turbine_of({})
    nacelle = turbine.nacelle
    assert (nacelle.mass, nacelle.centre_of_mass_downwind, nacelle.centre_of_mass_height) == (2.5e5, -1.6, 1.2)
    assert nacelle.yaw_inertia == 3e6 + 2e5 * 2**2
    assert (nacelle.overhang * math.cos(math.radians(6)), turbine.hub_height) == pytest.approx((5, 92))
    assert (turbine.rotor.precone, turbine.drivetrain.generator_efficiency) == (3, 0.95)
    assert turbine_of({"assembly.rotor_orientation": "downwind"}).rotor.precone == -3


def test_gains_go_from_the_rotors_rpm_to_the_generators_radians():
    turbine = turbine_of({})
    gains = turbine.controller.gains
    first = gains.pitch_schedule[0]
    # 1 rpm of the rotor is 100 of the generator, and asks for 12 degrees and 30 kN m.
    assert math.degrees(first.proportional * 100 * RAD_PER_RPM) == pytest.approx(12)
    assert math.degrees(first.integral * 100 * RAD_PER_RPM) == pytest.approx(4.8)
    assert gains.torque_proportional * 100 * RAD_PER_RPM == pytest.approx(30000)
    assert turbine.operation.maximum_torque_rate == pytest.approx(2e4 / (5e6 / 0.95 / (1200 * RAD_PER_RPM)))
    assert (turbine.controller.overspeed, turbine.controller.above_rated) == (1.2, "torque")
    by_gain = turbine_of({"control.optimal_tsr": None, "control.region2_k": 300.0}).controller.gains.optimal
    assert by_gain * (1000 * RAD_PER_RPM) ** 2 == pytest.approx(300 * 10**2)


def test_tubes_have_steps_outfitting_and_a_mudline():
    turbine = turbine_of({})
    assert [tuple(dict(row).values()) for row in turbine.tower.stations[1:3]] == [(50, 5, 0.04), (50, 5, 0.03)]
    steel = math.pi * 40 * (0.04 * (5.5 - 0.04) + 0.03 * (4.5 - 0.03))
    assert turbine.tower.mass == pytest.approx(1.1 * 7800 * steel, rel=1e-6)
    assert (turbine.tower.material.shear_modulus, turbine.water_depth) == (8e10, 20)
    assert parts_of({}).buried.mass == pytest.approx(1.1 * 7800 * math.pi * 0.07 * 5.93 * 35)


def test_a_tower_with_no_wall_is_taken_by_its_mass_and_stiffness():
    elastic = {
        "stiffness_matrix": {"grid": [0, 1], "K44": [6e11, 2e11], "K55": [6e11, 2e11]},
        "inertia_matrix": {"grid": [0, 1], "mass": [6000, 3000]},
    }
    tower = turbine_of({"components.tower.structure": {"elastic_properties": elastic}}).tower
    assert tower.mass == pytest.approx(80 * 4500, rel=1e-5)


def test_a_blade_with_only_bending_or_with_point_masses_keeps_its_mass():
    bending = {"grid": [0, 1], "K44": [2e10, 2e8], "K55": [1e10, 1e8]}
    points = {"grid": [0.25, 1], "mass": [900, 40]}
    rotor = turbine_of({f"{ELASTIC}.stiffness_matrix": bending, f"{ELASTIC}.point_mass": points}).rotor
    assert (rotor.blade.beam, rotor.blade.tip_mass, rotor.blade.structure[0].flap_stiffness) == (None, 40, 1e10)
    assert rotor.mass - 5e4 == pytest.approx(3 * (18000 + 940))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"components.tower.structure.outfiting_factor": 1.2}, "does not follow.*outfiting_factor"),
        ({"control.pitch_actuator_frequency": 6.0}, "does not follow.*pitch_actuator_frequency"),
        ({"assembly.hub_height": 100.0}, "hub_height: it is 100 m.*92.00"),
        ({"assembly.rotor_diameter": 140.0}, "rotor_diameter: it is 140 m"),
        ({"components.hub.cone_angle": 0.05}, "cone_angle.*radians"),
        ({f"{BLADE}.outer_shape.twist": line(0.21, 0)}, "twist.*radians"),
        ({f"{TRAIN}.generator.mass": 2e4, f"{TRAIN}.generator.elastic_properties.mass": 6e4}, "20 t, but 60 t"),
        ({"materials.0.Xy": 2.35e8}, "weaker than S355"),
    ],
)
def test_what_is_doubtful_reaches_the_cautions(changes, words):
    assert parts_of({}).account.cautions == []
    (caution,) = parts_of(changes).account.cautions
    assert re.search(words, caution)


def test_sections_in_the_axes_of_the_schemas_text_are_changed_over_or_refused():
    swapped = {f"{ELASTIC}.stiffness_matrix.K44": [5e9, 5e7]}
    with pytest.raises(wtwrap.InputError, match="K44: is less than K55"):
        parts_of(swapped)
    reading = parts_of(swapped | {f"{ELASTIC}.inertia_matrix.{name}": None for name in ("cm_x", "cm_y", "i_cp")})
    assert reading.data["rotor"]["blade"]["structure"][0][3:] == [5e9, 1e10]
    assert "taken as flapwise" in reading.account.cautions[0]


def test_what_is_missing_is_marked():
    missing = [f"{TRAIN}.elastic_properties", "components.hub.elastic_properties", "assembly.turbine_class"]
    marks = parts_of(dict.fromkeys([*missing, f"{ELASTIC}.stiffness_matrix.K11"])).account.assumed
    keys = {"nacelle.mass", "rotor.hub_mass", "wind_class", "rotor.blade.beam.sections.stiffness", "monopile.soil"}
    assert keys <= marks.keys()
    assert keys & parts_of({}).account.assumed.keys() == {"monopile.soil"}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({ELASTIC: None}, "elastic_properties: .*from a layup. Add them"),
        ({f"{BLADE}.outer_shape.chord": line(4, 2, grid=[0, 0.8])}, "chord.grid: must run from 0 to 1"),
        ({f"{BLADE}.outer_shape.chord.values": [4, 3, 2]}, "chord.values: has 3 values"),
        ({f"{BLADE}.outer_shape.airfoils.0.name": "thik"}, "Did you mean 'thick'"),
        ({"airfoils.0.polars.0.re_sets.0.cm.grid": [-3.14, 3.14]}, "in degrees"),
        ({"components.tower.reference_axis.x": line(0, 2)}, "upright"),
        ({"components.monopile.reference_axis.z.values": [-15, -12, -10, 10]}, "cannot stand in 20 m"),
        ({"control.rated_rotor_speed": 1200.0}, "rated_rotor_speed: .*at the tips"),
        ({"assembly.number_of_blades": 4}, "two or three"),
        ({f"{TRAIN}.outer_shape.overhang": float("nan")}, "overhang: expected one finite number"),
    ],
)
def test_what_cannot_be_taken_is_refused_with_its_key(changes, words):
    with pytest.raises(wtwrap.InputError, match=words):
        parts_of(changes)


def test_a_file_is_validated_by_windio_and_a_floater_needs_its_hull(save):
    with pytest.raises(wtwrap.InputError, match=r"components.hub.cone_angle: windIO's schema.*minimum"):
        read_windio(save(changed(version_2(), {"components.hub.cone_angle": -3})))
    platform = {"joints": [{"name": "top", "location": [0, 0, 10]}], "members": []}
    path = save(changed(version_2(), {"components.monopile": None, "components.floating_platform": platform}))
    with pytest.raises(wtwrap.InputError, match=r"floating_platform: .*give the `floater`"):
        wtwrap.load_turbine(path)
    spar = plain_data(wtwrap.load_turbine("nrel5mw-spar").floater)
    afloat = wtwrap.load_turbine(save({"extends": path.name, "floater": spar}, "afloat.yaml"))
    assert (afloat.water_depth, afloat.substructure) == (320, None)


def test_the_water_depth_comes_from_the_site_or_beside_extends_or_is_marked(save):
    path = save(version_2())
    guessed = wtwrap.load_turbine(path)
    assert (guessed.water_depth, "monopile.stations.height" in guessed.assumed) == (20, True)
    site = {"water_depth": 30, "sea": {"states": [[10, 2, 7]]}}
    study = save({"turbine": path.name, "site": site, "load_cases": [{"dlc": "1.2"}]}, "study.yaml")
    sited = wtwrap.load_study(study).turbine
    assert (sited.water_depth, "monopile.stations.height" in sited.assumed) == (30, False)
    buried = wtwrap.load_turbine(save({"extends": path.name, "water_depth": 15, "monopile": {"soil": SAND}}, "a.yaml"))
    assert buried.monopile.buried_walls == [(5, 0.0675), (40, 0.07)]
    assert "monopile.soil" not in buried.assumed
    with pytest.raises(wtwrap.InputError, match="does not say where the seabed is"):
        parts_of({"components.monopile.reference_axis.z.values": [-30, -20, -10, 10]}, water_depth=None)


def test_version_1_gives_the_same_turbine_and_writes_nothing(save, tmp_path, monkeypatch, capsys):
    save(version_1())
    monkeypatch.chdir(tmp_path)
    read = read_windio("own.yaml")
    old, new = read.turbine, turbine_of({})
    assert ([path.name for path in tmp_path.iterdir()], capsys.readouterr().out) == (["own.yaml"], "")
    assert (old.rotor, old.tower) == (new.rotor, new.tower)
    assert (old.nacelle.mass, old.nacelle.tilt, old.drivetrain.generator_efficiency) == (2.5e5, 6, 0.95)
    operation = old.operation
    assert (operation.rated_rotor_speed, operation.minimum_rotor_speed, operation.fine_pitch) == (12, 6, -1)
    assert (old.controller.peak_shaving, old.controller.tip_speed_ratio, old.water_depth) == (0.85, 8, 25)
    left = " ".join(entry.parameter for entry in read.entries if entry.fate == "left")
    assert (read.version, "VS_zeta" in left, "air_density" in left) == ("1.0", True, True)


def test_version_1_is_not_left_to_the_converters_slips(save):
    with pytest.raises(wtwrap.InputError, match=r"c_m.grid: .*from -pi to pi"):
        read_windio(save(changed(version_1(), {"airfoils.0.polars.0.c_m.grid": [-0.3, 0.3]})))
    with pytest.raises(wtwrap.InputError, match=r"components.nacelle: .*'drag_coefficient'"):
        read_windio(save(changed(version_1(), {"components.hub.drag_coefficient": None})))
    sections = f"{BLADE}.elastic_properties_mb.six_x_six"
    turned = changed(version_1(), {f"{sections}.twist": line(math.radians(42), 0)})
    stiffness = read_windio(save(turned)).turbine.rotor.blade.beam.sections[0].stiffness_matrix
    # A section turned 30 degrees towards feather bends easiest downwind and away from its trailing edge.
    soft_axis = np.linalg.eigh(stiffness[3:5, 3:5]).eigenvectors[:, 0]
    assert math.degrees(math.atan(soft_axis[0] / soft_axis[1])) == pytest.approx(30)


def test_includes_and_anchors_are_followed_and_a_changed_part_is_read_again(save, tmp_path):
    data = version_2()
    (tmp_path / "parts").mkdir()
    hub = save(data["components"].pop("hub"), "parts/hub.yaml")
    path = save(
        changed(data, {"components.hub": "HUB", "assembly.rated_power": "ANCHOR", "control.rated_power": "USE"})
    )
    text = path.read_text().replace("HUB", "!include parts/hub.yaml").replace("ANCHOR", "&power 4e6")
    path.write_bytes(text.replace("USE", "*power").replace("\n", "\r\n").encode("utf-16"))
    assert wtwrap.load_turbine(path).operation.rated_power == 4e6
    hub.write_text(hub.read_text().replace("diameter: 4.0", "diameter: 5.0"))
    assert wtwrap.load_turbine(path).rotor.hub_radius == 2.5
    hub.write_text("!include hub.yaml")
    with pytest.raises(wtwrap.InputError, match="in a circle"):
        wtwrap.load_turbine(path)


def test_a_second_load_does_not_validate_again(save, monkeypatch):
    path = save(version_2())
    first = wtwrap.load_turbine(path)
    monkeypatch.setattr("windIO.validate", None)
    assert wtwrap.load_turbine(path) == first


def test_windios_settings_do_not_reach_our_own_files(tmp_path):
    pytest.importorskip("windIO").write_yaml({}, tmp_path / "any.yaml")
    wtwrap.write_yaml(wtwrap.load_turbine("windpact1p5"), tmp_path / "ours.yaml")
    assert ", cylinder]\n" in (tmp_path / "ours.yaml").read_text()
    (tmp_path / "ours.yaml").write_text("extends: !include any.yaml")
    with pytest.raises(wtwrap.InputError, match="!include"):
        wtwrap.load_turbine(tmp_path / "ours.yaml")


def keys_of(data, above=""):
    for name, value in data.items() if isinstance(data, dict) else enumerate(data[:2]):
        yield f"{above}{name}"
        if isinstance(value, dict | list):
            yield from keys_of(value, f"{above}{name}.")


def test_a_spoilt_file_is_taken_or_refused_and_never_crashes(save, monkeypatch):
    """With the schema off, which lets more through."""
    monkeypatch.setattr("wtwrap.windio.document.schema_faults", lambda *_: [])
    monkeypatch.setattr("wtwrap.windio.document._Loader.load", lambda *_: data)
    monkeypatch.setattr("wtwrap.windio.document.write_atomic", lambda *_: None)
    chance = random.Random(1)
    refused = 0
    for make in [version_2, version_1] * 50:
        key = chance.choice(list(keys_of(make())))
        data = changed(make(), {key: chance.choice([None, 0, -1, 1e30, "text", [], [0, 0], {"grid": [0]}])})
        try:
            read_windio("spoilt.yaml")
        except wtwrap.InputError as error:
            refused += str(error).startswith("spoilt.yaml: ")
    assert 40 < refused < 100
