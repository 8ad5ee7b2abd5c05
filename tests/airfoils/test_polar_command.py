import json

import numpy as np
import pytest
from typer.testing import CliRunner

import wtwrap
from wtwrap.cli import app


@pytest.fixture
def files(tmp_path, rows, xfoil_text):
    paths = [tmp_path / "1.pol", tmp_path / "6.pol"]
    for path, share in zip(paths, (0.5, 1), strict=True):
        path.write_text(xfoil_text(rows * [1, share, 1, 1], float(path.stem)))
    return paths


def run(*arguments):
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    return json.loads(result.stdout) if "--json" in arguments else result.stdout


def numbers(polars):
    return polars["polars"].to_numpy()


def test_the_summary_has_each_polars_landmarks(files):
    found = run("polar", *files, "--maximum-drag", 1.2, "--json")
    landmarks = [
        (r["reynolds_number"], r["zero_lift_deg"], r["most_lift"], r["most_lift_deg"]) for r in found["summary"]
    ]
    assert landmarks == [(1e6, -2, 0.77, 12), (6e6, -2, 1.54, 12)]
    assert max(row["drag"] for row in found["polars"]) == 1.2 and any("Viterna" in note for note in found["notes"])


@pytest.mark.parametrize("name", ["saved.dat", "saved.csv"])
def test_what_is_saved_reads_back(files, tmp_path, name):
    run("polar", *files, "--out", tmp_path / name)
    np.testing.assert_allclose(numbers(wtwrap.polar(tmp_path / name)), numbers(wtwrap.polar(files)), atol=1e-7)


def test_the_page_draws_the_given_points_on_the_extended_curve(files, rows):
    _, figure = wtwrap.polar(files[1]).figures[0]
    whole, given = figure["data"]
    assert (whole["x"][0], whole["x"][-1], given["y"]) == (-180, 180, rows[:, 1].tolist())


def test_one_polar_is_corrected_for_rotation(files):
    table = wtwrap.polar(files[1], radius_fraction=0.25, chord_over_radius=0.3)["polars"].set_index("angle_deg")
    assert table.lift[20] == pytest.approx(1.6945, abs=1e-4)  # as openfast_toolbox has it


def test_a_turbine_gives_an_airfoil_or_a_stations(land):
    assert wtwrap.polar(land.turbine, airfoil="DU25").airfoil == land.turbine.rotor.airfoils["DU25"]
    at_tip = wtwrap.polar("nrel5mw-land", span=61)
    assert (at_tip.settings["airfoil"], at_tip.airfoil.polar) == ("NACA64", land.turbine.rotor.airfoils["NACA64"].polar)


def test_an_option_that_cannot_be_followed_is_refused(files):
    for arguments, message in [
        (["polar", "nrel5mw-land"], "--airfoil NAME or --span"),
        (["polar", "nrel5mw-land", "--airfoil", "DU26"], "Did you mean"),
        (["polar", "nrel5mw-land", "--span", 70], "61.5 m"),
        (["polar", "nrel5mw-land", "--span", 7, "--maximum-drag", 1], "--maximum-drag has no use"),
        (["polar", *files, "--reynolds-number", 1e6], "2 polars. Give --reynolds-number for each"),
        (["polar", files[0], "--maximum-drag", 15], "--maximum-drag: should be less"),
        (["polar", files[0], "--radius-fraction", 0.3], "give both"),
        (["polar", files[0], "--out", "a.pdf"], "ends in"),
        (["polar", "a.csv", "--out", "a.csv"], "overwrite an input"),
        (["curve", "nrel5mw-land", "--pitch", 0], "Add --surfaces"),
        (["curve", "nrel5mw-land", "--surfaces", "--wind-speed", 8, "--wind-speed", 9], "once"),
        (["curve", "nrel5mw-land", "--surfaces", "--wind-speed", 0], "cut-in to cut-out"),
    ]:
        with pytest.raises(wtwrap.InputError, match=message):
            run(*arguments)


def test_curve_gives_the_surfaces_and_roscos_file(tmp_path):
    grid = ["--tip-speed-ratio", 7.55, "--tip-speed-ratio", 5, "--pitch", 0, "--pitch", 8]
    found = run("curve", "nrel5mw-land", "--surfaces", *grid, "--out", tmp_path / "cp.txt", "--json")
    (best,) = found["best"]
    assert (best["tip_speed_ratio"], best["pitch"], len(found["surfaces"])) == (7.55, 0, 4)
    assert best["power_coefficient"] == pytest.approx(0.482, rel=0.015)  # NREL/TP-500-38060
    assert f"{best['power_coefficient']:.6f}" in (tmp_path / "cp.txt").read_text().splitlines()[13]


def test_results_repeat_what_is_assumed_and_what_was_done_to_the_polars(land):
    turbine = land.turbine.replace(assumed={"nacelle.mass": "scaled"}, rotor={"rotation_correction": {}})
    with pytest.warns(wtwrap.WtwrapWarning, match="nacelle.mass"):
        curve, modes, surfaces = wtwrap.curve(turbine, [8]), wtwrap.modes(turbine), wtwrap.surfaces(turbine, [7], [0])
    for said in (curve.attrs["cautions"], modes.attrs["cautions"], surfaces.notes):
        assert "nacelle.mass" in " ".join(said)
    for said in (curve.attrs["notes"], surfaces.notes):
        assert "corrected for rotation" in " ".join(said)
