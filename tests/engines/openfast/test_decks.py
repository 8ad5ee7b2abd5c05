import re
from dataclasses import replace

import numpy as np
import pytest
from openfast_io.FAST_reader import InputReader_OpenFAST

import wtwrap
from wtwrap import InputError, Study
from wtwrap.control.library import own_library
from wtwrap.engines.openfast.catalogue import MODULES, catalogue
from wtwrap.engines.openfast.deck import InputFile
from wtwrap.engines.openfast.inputs import DeckWriter
from wtwrap.loadcases.expand import expand
from wtwrap.wind.bts import write_bts
from wtwrap.wind.turbulence import WindBox, turbulent_field

TURBULENT = {"dlc": "1.2", "wind_speeds": [18], "seeds": [424242], "duration": 30}


def inputs(overrides=None, turbine="nrel5mw-monopile", entry=TURBULENT, **study):
    study = Study(turbine=turbine, load_cases=[entry], overrides=overrides or {}, **study)
    return DeckWriter(study).inputs(expand(study)[0])


def parse(main_file):
    reader = InputReader_OpenFAST()
    reader.FAST_directory, reader.FAST_InputFile = str(main_file.parent), main_file.name
    reader.execute()
    return reader.fst_vt


def first(parsed):
    return parsed[0] if isinstance(parsed, list) else parsed


@pytest.mark.parametrize("turbine", ["nrel5mw-land", "nrel5mw-monopile"])
def test_openfast_io_finds_each_number_under_its_name(turbine, tmp_path):
    """It reads by position, so one line too many or too few shifts every later value."""
    made = inputs(turbine=turbine)
    replace(made, wind=None).write(tmp_path)
    parsed, compared = parse(tmp_path / "case.fst"), 0
    for file in made.deck.files.values():
        theirs = first(parsed.get({"OpenFAST": "Fst"}.get(file.module, file.module), {}))
        for name in catalogue(file.module):
            key = name if name in theirs else re.sub(r"[()]", "", name)
            if isinstance(theirs.get(key), int | float) and isinstance(file[name], int | float):
                if not name.endswith("GagNd"):
                    assert theirs[key] == pytest.approx(file[name], rel=1e-7), f"{file.module}.{name}"
                compared += 1
    assert compared > 350
    assert [len(polar[0]["Cl"]) for polar in parsed["AeroDyn"]["af_data"]] == [3, 3, 136, 135, 143, 140, 142, 127]


def test_our_land_deck_states_the_same_turbine_as_nrels(shared, tmp_path):
    ours = parse(wtwrap.render("nrel5mw-land", tmp_path)[0])
    theirs = parse(shared / "decks/v5.0_nrel5mw_land/NREL-5MW/NREL-5MW.fst")
    names = (
        "TipRad HubRad PreCone(1) OverHang ShftTilt NacCMxn NacCMzn Twr2Shft TowerHt HubMass HubIner GenIner NacMass"
    )
    for name in [*names.split(), "NacYIner", "GBRatio", "DTTorSpr", "DTTorDmp"]:
        assert ours["ElastoDyn"][name] == pytest.approx(theirs["ElastoDyn"][name]), name
    for module, names in {
        "ElastoDynBlade": "BMassDen FlpStff EdgStff StrcTwst",
        "AeroDynBlade": "BlChord BlTwist",
    }.items():
        for name in names.split():
            assert first(ours[module])[name] == pytest.approx(first(theirs[module])[name], rel=1e-5), name
    for mine, reference in zip(ours["AeroDyn"]["af_data"], theirs["AeroDyn"]["af_data"], strict=True):
        assert [mine[0][name] for name in ("Alpha", "Cl", "Cd", "Cm")] == [
            reference[0][n] for n in ("Alpha", "Cl", "Cd", "Cm")
        ]
    tower, reference = ours["ElastoDynTower"], theirs["ElastoDynTower"]
    stiffness = np.interp(reference["HtFract"], tower["HtFract"], tower["TwFAStif"])
    assert stiffness[1:-1] == pytest.approx(reference["TwFAStif"][1:-1], rel=0.005)


def test_every_catalogued_parameter_is_in_its_template(monopile, with_beam, quick_steady_rotor):
    springs = {"lateral_stiffness": 4e9, "rocking_stiffness": 6e11, "coupling_stiffness": -3.8e10}
    made = inputs(turbine=monopile.turbine.replace(monopile={"foundation": springs}))
    others = inputs(turbine="nrel5mw-spar"), inputs(turbine="swrt", acoustics={"observers": [[30, 0, 2]]})
    twisting = inputs(turbine=with_beam().replace(damper={"mass": 2e4}))
    files = {
        file.module: (file, m.texts[path]) for m in (twisting, *others, made) for path, file in m.deck.files.items()
    }
    assert set(files) == set(MODULES)
    for module, (file, text) in files.items():
        for name, parameter in catalogue(module).items():
            if (module, parameter.group) == ("ElastoDynTower", "Point masses"):  # written only where there are some
                continue
            if (module, name) == ("BeamDyn", "Members"):  # its rows have no headings
                continue
            if "table" in parameter.type:
                assert parameter.columns[-1][0] in text
            elif parameter.type != "channels" and file[name] is not None:
                assert len(re.findall(rf"(?m)\s{re.escape(name)}\s+[-!] ", text)) == 1, f"{module}.{name}"


def test_the_users_seed_is_in_the_deck_and_the_wind(tmp_path):
    inputs().write(tmp_path)
    assert re.search(r"(?m)^424242\s+WaveSeed\(1\)", (tmp_path / "SeaState.dat").read_text())
    assert b"seed 424242" in (tmp_path / "wind.bts").read_bytes()[:200]


def test_each_case_starts_from_its_own_operating_point():
    slow, fast = (inputs(entry={"dlc": "steady", "wind_speeds": [speed]}).deck["ElastoDyn"] for speed in (8, 18))
    assert (slow["RotSpeed"], slow["BlPitch(3)"]) == pytest.approx((9.16, 0), abs=0.15)
    assert (fast["RotSpeed"], fast["BlPitch(3)"]) == pytest.approx((12.1, 14.92), abs=0.3)


def test_overrides_reach_values_families_tables_airfoils_and_channels(tmp_path):
    overrides = {
        "elastodyn.yawdof": False,
        "ElastoDyn.TipMass": 12.5,
        "ElastoDyn": {"TipMass(2)": np.int64(3)},
        "ElastoDyn.OutList": ["TipDxc1"],
        "HydroDyn.MarineGrowth": [[0, 0.1, 1325], [20, 0.05, 1325]],
        "Airfoil.DU21.T_f0": 4.5,
    }
    parsed = parse(wtwrap.render("nrel5mw-monopile", tmp_path, overrides=overrides)[0])
    assert [parsed["ElastoDyn"][name] for name in ("YawDOF", "TipMass(1)", "TipMass(2)")] == [False, 12.5, 3]
    assert parsed["outlist"]["ElastoDyn"]["TipDxc1"] and parsed["outlist"]["ElastoDyn"]["TwrBsMyt"]
    assert (parsed["HydroDyn"]["NMGDepths"], parsed["HydroDyn"]["MGThck"]) == (2, [0.1, 0.05])
    assert [polar[0].get("T_f0") == 4.5 for polar in parsed["AeroDyn"]["af_data"]] == [False] * 6 + [True, False]


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("ElastoDyn.YawDof1", False, "Did you mean 'YawDOF'"),
        ("ElastoDin.YawDOF", False, "Did you mean 'ElastoDyn'"),
        ("ElastoDyn.TMax", 10, "Did you mean 'OpenFAST.TMax'"),
        ("YawDOF", False, "write the module and the parameter"),
        ("SubDyn.NDiv", 2, "no module named 'SubDyn'"),
        ("ElastoDyn.YawDOF", "off", "must be true or false"),
        ("ElastoDyn.Method", 7, "must be within"),
        ("ElastoDynTower.TwFAM1Sh(2)", float("nan"), "must be finite"),
        ("ElastoDynTower.NTwInpSt", 3, "Override that instead"),
        ("ElastoDynTower.Stations", [[0, 1]], "needs these values"),
        ("ServoDyn.DLL_ProcName", 'a"\n1 DT', "one line of text"),
        ("InflowWind.Filename_Uni", "absent.wnd", "is missing"),
        ("OpenFAST.DT", 0.007, "must divide DT_Out"),
        ("OpenFAST.TMax", 10, "later than TStart"),
    ],
)
def test_bad_override(key, value, message):
    with pytest.raises(InputError, match=f"overrides.*{message}"):
        inputs({key: value}, "nrel5mw-land")


def test_a_table_that_is_not_finite_is_never_rendered():
    with pytest.raises(InputError, match="finite"):
        InputFile("ElastoDynTower", "", {"Stations": np.array([[0, 1, np.nan, 1]])})


def test_a_name_stays_on_its_line(land):
    plain, odd = (inputs(turbine=land.turbine.replace(name=name)).texts for name in ("a", '!é\n@x\r{{ 1 }}"'))
    assert all(odd[name].isascii() and odd[name].split("\n")[2:] == plain[name].split("\n")[2:] for name in plain)


def test_a_users_wind_file_is_checked_before_launch(tmp_path):
    small = WindBox(18.0, 2.0, 0.2, 90.0, width=100.0, height=140.0, points=3, period=20.0, time_step=1.0, seed=1)
    path = tmp_path / "mine.bts"
    override = {"InflowWind.FileName_BTS": str(path)}
    write_bts(turbulent_field(small), path)
    with pytest.raises(InputError, match=r"100 m wide.*needs 126 m"):
        inputs(override)
    write_bts(turbulent_field(replace(small, width=140.0)), path)
    assert inputs(override).wind is None
    path.write_bytes(b"\7" + path.read_bytes()[1:])  # no longer periodic
    with pytest.raises(InputError, match="runs out at 15 s of 90 s"):
        inputs(override)


def test_the_key_follows_every_input_and_nothing_else(land, tmp_path):
    usual = inputs().fingerprint
    assert inputs(fatigue={"detail_category": 90}, design_life=30, site={"mean_wind_speed": 8}).fingerprint == usual
    changed = [
        inputs(site={"reference_turbulence": 0.1}),
        inputs({"AeroDyn.TipLoss": False}),
        inputs(site={"air_density": 1}),
    ]
    assert len({usual, *(made.fingerprint for made in changed)}) == 4

    (tmp_path / "DISCON.IN").write_text('"power.txt" ! a table')
    turbine = land.turbine.replace(controller={"library": str(own_library()), "parameters": tmp_path / "DISCON.IN"})
    keys = set()
    for table in ("1", "2"):
        (tmp_path / "power.txt").write_text(table)
        keys.add(inputs(turbine=turbine).fingerprint)
    assert len(keys) == 2


def test_render_keeps_a_deck_that_was_edited(tmp_path):
    (main,) = wtwrap.render("nrel5mw-land", tmp_path)
    wtwrap.render("nrel5mw-land", tmp_path)
    main.write_text("mine")
    with pytest.raises(InputError, match="exists and differs"):
        wtwrap.render("nrel5mw-land", tmp_path)
    assert main.read_text() == "mine"


def test_a_straight_pile_has_no_joint_at_the_water_level():
    """HydroDyn warns at every step of a member's end that the surface cuts."""
    water = inputs(turbine="iea15-monopile").deck["HydroDyn"]
    assert [joint[3] for joint in water["Joints"]][-4:] == [-5, 5, 10, 15]


GRID_LOSS = {"dlc": "steady", "wind_speeds": [16], "duration": 5, "events": {"grid-loss": 1}}
IDLING = GRID_LOSS | {"events": {"idling": 0}, "yaw_control": True}


def test_an_event_is_refused_where_an_override_displaces_the_supervisor(land):
    with pytest.raises(InputError, match=r"grid-loss needs the supervisor.*ServoDyn\.DLL_InFile"):
        inputs({"ServoDyn.DLL_InFile": __file__}, land.turbine, GRID_LOSS)
    with pytest.raises(InputError, match=r"grid-loss needs the supervisor.*ServoDyn\.VSContrl"):
        inputs(None, land.turbine.replace(overrides={"ServoDyn.VSContrl": 1}), GRID_LOSS)


def test_a_turbines_own_overrides_do_not_start_an_idling_rotor(land):
    eager = land.turbine.replace(overrides={"ServoDyn.PCMode": 5, "ServoDyn.VSContrl": 5, "ServoDyn.TimGenOn": 0})
    servo = inputs(None, eager, IDLING).deck["ServoDyn"]
    assert [servo[name] for name in ("PCMode", "VSContrl", "YCMode", "PitNeut(1)")] == [0, 0, 5, 90]
    assert servo["TimGenOn"] > 1000


def test_yaw_control_that_rosco_has_off_is_a_warning(land, tmp_path):
    (tmp_path / "DISCON.IN").write_text("0   ! Y_ControlMode - Yaw control mode\n")
    turbine = land.turbine.replace(controller={"library": str(own_library()), "parameters": tmp_path / "DISCON.IN"})
    with pytest.warns(wtwrap.WtwrapWarning, match="the nacelle does not follow the wind"):
        inputs(None, turbine, IDLING)


def test_files_under_an_awkward_path_come_into_the_case_with_those_that_they_name(land, tmp_path):
    folder = tmp_path / "Anna's #1"
    folder.mkdir()
    (folder / "DISCON.IN").write_text('"power 100%.txt" ! a table')
    (folder / "power 100%.txt").write_text("1")
    library = folder / own_library().name
    library.write_bytes(own_library().read_bytes())
    turbine = land.turbine.replace(controller={"library": str(library), "parameters": folder / "DISCON.IN"})
    made = inputs(None, turbine, IDLING)
    for _ in range(2):  # as when a case runs again
        made.write(tmp_path / "case")
    assert "Anna" not in made.texts["ServoDyn.dat"]
    assert (tmp_path / "case/user-files/DISCON.IN").read_text() == '"power_100_.txt" ! a table'
    assert (tmp_path / "case/user-files/power_100_.txt").read_text() == "1"
    assert (tmp_path / "case/user-library" / library.name).read_bytes() == library.read_bytes()


def test_a_brace_that_ends_at_the_water_level_takes_its_buoyancy_from_the_pressure():
    semi = wtwrap.load_turbine("nrel5mw-semi")
    braced = semi.replace(floater={"braces": [*semi.floater.braces, [[10, 0, -10], [15, 0, 0], 0.5, 0.6, 0.6]]})
    *others, added = (member[-2] for member in inputs(turbine=braced, entry=IDLING).deck["HydroDyn"]["Members"])
    assert (set(others), added) == ({1}, 2)
