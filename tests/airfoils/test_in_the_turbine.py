import numpy as np
import pytest

import wtwrap
from wtwrap.airfoils.along_blade import blade_airfoils
from wtwrap.airfoils.polar import Polar
from wtwrap.design.model_limits import turbine_notes, turbine_shortfalls
from wtwrap.rotor.station_airfoils import station_airfoils


def lift_at(airfoil, angle):
    return Polar.of(airfoil.polar).at(np.array(angle)).lift


@pytest.fixture
def load(tmp_path, rows, xfoil_text):
    """Load the 5 MW with changes to its rotor, beside polars at 1, 16 and 40 million. The first has half the lift."""
    (tmp_path / "polars").mkdir()
    for millions, share in ((1, 0.5), (16, 1), (40, 1)):
        (tmp_path / "polars" / f"{millions}.pol").write_text(xfoil_text(rows * [1, share, 1, 1], millions))

    def turbine(rotor):
        (tmp_path / "turbine.yaml").write_text(f"extends: nrel5mw-land\nrotor:\n  {rotor}\n")
        return wtwrap.load_turbine(tmp_path / "turbine.yaml")

    return turbine


def with_stations(turbine, entries, thicknesses):
    stations = [s.replace(airfoil=entries.get(n, s.airfoil)) for n, s in enumerate(turbine.rotor.blade.aerodynamics)]
    airfoils = {name: {"thickness": thickness} for name, thickness in thicknesses.items()}
    return turbine.replace(rotor={"blade": {"aerodynamics": stations}, "airfoils": airfoils})


def test_a_saved_turbine_holds_the_numbers_and_the_notes(load, tmp_path):
    turbine = load("airfoils: {NACA64: {files: polars/16.pol, maximum_drag: 1.3, thickness: 0.18}}")
    airfoil = turbine.rotor.airfoils["NACA64"]
    assert airfoil.stall is None  # the preset's belong to the old polar
    assert (lift_at(airfoil, 12), max(point.drag for point in airfoil.polar), airfoil.thickness) == (1.54, 1.3, 0.18)
    wtwrap.write_yaml(turbine, tmp_path / "saved.yaml")
    (tmp_path / "polars" / "16.pol").unlink()
    saved = wtwrap.load_turbine(tmp_path / "saved.yaml")
    assert saved == turbine and not turbine_shortfalls(saved)
    assert any(note.startswith("Airfoil NACA64:") and "Viterna" in note for note in turbine_notes(saved))


@pytest.mark.parametrize(
    ("airfoil", "message"),
    [
        ("{files: absent.pol}", r"line 3: rotor.airfoils.NACA64.files: .*absent.pol: cannot be read"),
        ("{files: polars/1.pol, maximum_dreg: 1}", r"NACA64.maximum_dreg: unknown key. Did you mean 'maximum_drag'"),
        ("{files: polars/1.pol, reynolds_number: 3}", r"NACA64.reynolds_number\[0\]: should be greater"),
        ("{files: polars/1.pol, polar: []}", r"NACA64.polar: give either"),
        ("{files: []}", r"NACA64.files: should have at least 1"),
        ("polars/1.pol", r"write `\{files: NAME\}`"),
    ],
)
def test_a_faulty_entry_is_refused_with_its_key(load, airfoil, message):
    with pytest.raises(wtwrap.InputError, match=message):
        load(f"airfoils: {{NACA64: {airfoil}}}")


def test_a_station_takes_the_polar_of_its_reynolds_number(load):
    turbine = load("airfoils: {NACA64: {files: [polars/16.pol, polars/1.pol]}}")
    station = turbine.rotor.blade.aerodynamics[14]
    speed = np.hypot(12.1 * np.pi / 30 * (1.5 + station.span), 10)
    share = np.log(speed * station.chord / 1.464e-5 / 1e6) / np.log(16)
    assert lift_at(station_airfoils(turbine)[14], 12) == pytest.approx(0.77 * (1 + share), rel=1e-3)
    assert not turbine_shortfalls(turbine)


def test_a_reynolds_number_outside_the_polars_is_a_caution(load):
    (caution,) = turbine_shortfalls(load("airfoils: {NACA64: {files: [polars/16.pol, polars/40.pol]}}"))
    assert "NACA64" in caution and "polars at 16 to 40" in caution
    assert "far from" in turbine_notes(load("airfoils: {NACA64: {files: polars/1.pol}}"))[-1]


def test_a_station_with_a_thickness_is_a_blend(land):
    turbine = with_stations(land.turbine, {9: "22%", 10: "25 %"}, {"DU21": 0.21, "DU25": 0.25})
    thin, thick = (lift_at(turbine.rotor.airfoils[name], 8) for name in ("DU21", "DU25"))
    assert lift_at(station_airfoils(turbine)[9], 8) == pytest.approx(0.75 * thin + 0.25 * thick)
    assert blade_airfoils(turbine.rotor).names[9:11] == ["station-10", "DU25"]
    assert "among DU21, DU25" in turbine_notes(turbine)[0] and not turbine_shortfalls(turbine)


def test_a_thickness_outside_the_airfoils_is_a_caution_and_with_none_it_is_refused(land):
    (caution,) = turbine_shortfalls(with_stations(land.turbine, {9: "15%"}, {"DU21": 0.21, "DU25": 0.25}))
    assert "stations of 15%" in caution
    with pytest.raises(ValueError, match="needs airfoils that have a `thickness`"):
        with_stations(land.turbine, {9: "15%"}, {})


def test_rotation_is_by_each_stations_own_radius_and_chord(load):
    turbine = load("rotation_correction: {}\n  airfoils: {DU35: {files: polars/16.pol}}")
    stations = turbine.rotor.blade.aerodynamics
    slope = np.degrees(0.11)
    for index in (5, 6):
        assert stations[index].airfoil == "DU35"
        radius = 1.5 + stations[index].span
        solidity = stations[index].chord / radius
        power = solidity ** (turbine.rotor.radius / radius * np.sqrt(50) / 7)
        share = (1.6 * solidity / 0.1267 * (1 - power) / (1 + power) - 1) / slope
        assert lift_at(station_airfoils(turbine)[index], 20) == pytest.approx(1.14 + share * (0.11 * 22 - 1.14))
    names = blade_airfoils(turbine.rotor).names
    assert (names[0], names[-2]) == (stations[0].airfoil, "NACA64")
    assert any("corrected for rotation" in note for note in turbine_notes(turbine))


def test_an_ordinary_rotor_keeps_its_airfoils_and_has_no_notes(land):
    rotor = land.turbine.rotor
    assert blade_airfoils(rotor) == (rotor.airfoils, [station.airfoil for station in rotor.blade.aerodynamics])
    assert not turbine_notes(land.turbine)
