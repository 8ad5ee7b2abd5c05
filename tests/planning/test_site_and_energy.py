import math

import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx
from scipy import stats

import wtwrap

RAYLEIGH = {"weibull": {"mean_speed": 6}}
LOSSLESS = {"downtime": 0, "electrical": 0, "other": 0}


@pytest.mark.parametrize(("scale", "shape"), [(4, 1.3), (8, 2), (11, 3.5)])
def test_the_fit_recovers_known_parameters(scale, shape):
    speeds = scale * np.random.default_rng(1).weibull(shape, 50_000)
    fit, (peer_shape, _, peer_scale) = wtwrap.fit_weibull(speeds), stats.weibull_min.fit(speeds, floc=0)
    assert (fit.scale, fit.shape) == approx((scale, shape), rel=0.01)
    assert (fit.scale, fit.shape) == approx((peer_scale, peer_shape), rel=1e-4)


def test_calms_and_gaps_are_no_part_of_the_fit():
    fit = wtwrap.fit_weibull([0, 0, np.nan, 3, 5, 6, 9, 4, 7])
    assert (fit.calms, fit.shape) == (0.25, approx(wtwrap.fit_weibull([3, 5, 6, 9, 4, 7]).shape))


def test_an_uncapped_rotor_has_rayleighs_closed_form(simple):
    turbine = {"hub_height": 20, "swept_area": 40, "power_coefficient": 0.4, "rated_power": 1e4}
    turbine |= {"cut_in_wind_speed": 0, "cut_out_wind_speed": 60}
    energy = simple(site=RAYLEIGH | {"air_density": 1.2}, turbine=turbine, energy={"demand": 1e5}).parts["energy"]
    gross = 8.76 * 0.4 * 0.6 * 40 * 6 / math.pi * 6**3
    assert energy["gross_per_turbine"] == approx(gross, rel=1e-5)
    assert energy["p50"] == approx(gross * 0.97 * 0.98**2, rel=1e-5)
    assert energy["p90"] / energy["p50"] == approx(1 - stats.norm.ppf(0.9) * math.hypot(0.18, 0.05), abs=1e-3)
    assert math.pi / 4 * energy["diameter_for_demand"] ** 2 == approx(40 * 1e5 / energy["p50"])


@pytest.mark.parametrize(("regulation", "at_6", "at_20"), [("pitch", 3.0 - 0.6, 10), ("stall", 3 * 0.729, 7.29)])
def test_thin_air_delays_a_pitching_rotor_and_weakens_a_stalled_one(simple, regulation, at_6, at_20):
    site = {"hours": [[6, 1000], [20, 100], [21, 100]], "air_density": 1.225 * 0.9**3}
    turbine = {"hub_height": 20, "diameter": 10, "power_curve": [[3, 0], [13, 10], [20, 10]], "regulation": regulation}
    found = simple(site=site, turbine=turbine, energy=LOSSLESS)
    assert list(found["energy_by_bin"]["energy (kWh)"]) == approx([1000 * at_6, 100 * at_20, 0])
    assert any("1,200 hours" in note for note in found.notes)


def test_a_presets_own_curve_and_class(simple):
    """NREL/TP-500-38060 gives the rating from 11.4 to 25 m/s."""
    found = simple(
        site={"hours": [[2, 4000], [14, 4000], [26, 760]]}, turbine={"model": "nrel5mw-land"}, energy=LOSSLESS
    )
    assert found.parts["energy"]["capacity_factor"] == approx(4000 / 8760, rel=1e-3)
    assert found.verdict.passed
    stormy = simple(site={"weibull": {"mean_speed": 11}}, turbine={"model": "nrel5mw-land"})
    assert (stormy.parts["site"]["iec_class"], stormy.verdict.passed) == ("S", False)


@pytest.mark.parametrize(
    ("more", "factor"),
    [
        ({"shear_exponent": 0.2}, 2**0.2),
        ({"roughness_length": 0.1}, math.log(200) / math.log(100)),
        (
            {"roughness_rose": [[0, 0.1], [180, 1]], "wind_rose": [[0, 3], [180, 1]]},
            0.75 * math.log(200) / math.log(100) + 0.25 * math.log(20) / math.log(10),
        ),
    ],
)
def test_the_wind_is_carried_to_the_hub(simple, more, factor):
    site = simple(site=RAYLEIGH | {"height": 10} | more).parts["site"]
    assert (site["mean_wind_speed"], site["weibull_shape"]) == approx((6 * factor, 2), rel=1e-3)


def test_air_follows_the_standard_atmosphere(simple):
    assert simple(site=RAYLEIGH | {"altitude": 1980}).parts["site"]["air_density"] == approx(1.0065, abs=2e-4)
    warm = simple(site=RAYLEIGH | {"altitude": -20, "temperature": "86 degF"})
    assert warm.parts["site"]["air_density"] == approx(1.1644, abs=2e-4)


@pytest.mark.parametrize(
    ("mean", "more", "expected"),
    [(6, {}, "IV"), (6.1, {}, "III"), (6, {"extreme_wind_speed": 45}, "I"), (6, {"turbulence_intensity": 0.25}, "S")],
)
def test_small_turbines_classes(simple, mean, more, expected):
    assert simple(site={"weibull": {"mean_speed": mean}} | more).parts["site"]["iec_class"] == expected


def test_an_obstacle_disturbs_by_the_rose_and_a_farm_takes_land(simple):
    site = RAYLEIGH | {"obstacles": [[0, 40, 10, 10], [180, 201, 10, 10]], "wind_rose": [[0, 9], [180, 1]]}
    found = simple(site=site, layout={"turbines": 6, "rows": 2}).parts["site"]
    assert found["disturbed_time"] == approx(0.9 * 73.74 / 180, abs=1e-3)
    assert (found["land_area"], found["farm_width"]) == approx((6 * 21 * 49 / 1e4, 49))


def test_hours_that_exceed_a_year_get_a_plain_message(cli, tmp_path):
    (tmp_path / "plan.yaml").write_text("turbine: {model: swrt}\nsite:\n  hours: [[5, 6000], [6, 6000]]\n")
    done = cli("plan", tmp_path / "plan.yaml")
    assert done.returncode == 2
    assert "line 3: site.hours: these hours add up to 12,000, more than the 8,760 of a year" in done.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("210 kg/cm2", "is kgf"),
        ("3 m", "cannot be turned"),
        ("2 tons", "several sizes"),
        ("9 m**9**9**9", "not a unit"),
    ],
)
def test_a_wrong_unit_is_refused(example, text, message):
    with pytest.raises(ValidationError, match=message):
        example.replace(tower={"concrete": {"concrete_strength": text}})


def test_units_convert_and_a_frequency_is_no_rotor_speed(example):
    assert example.replace(
        tower={"concrete": {"concrete_strength": "3000 psi"}}
    ).tower.concrete.concrete_strength == approx(20.684, abs=1e-3)
    with pytest.raises(ValidationError, match="cannot be turned into rpm"):
        example.replace(loads={"rotor_speed": "0.25 Hz"})


def test_a_curve_in_watts_is_refused(simple):
    with pytest.raises(ValidationError, match="Power is in kW"):
        simple(turbine={"hub_height": 20, "diameter": 7, "power_curve": [[3, 0], [12, 10_000]]})
