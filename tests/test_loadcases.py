import pytest

from wtwrap import Study
from wtwrap.loadcases.expand import expand


def cases(turbine="nrel5mw-monopile", study=None, **entry):
    return expand(Study(turbine=turbine, load_cases=[{"dlc": "1.2", **entry}], **study or {}))


def test_an_entry_with_only_dlc_follows_the_standard():
    found = cases()
    assert sorted({case.wind_speed for case in found}) == list(range(4, 25, 2))
    assert len({case.seed for case in found}) == len(found) == 66
    assert {case.duration for case in found} == {600}


def test_seeds_stay_when_cases_are_added_and_move_with_the_study_seed():
    few, more = cases(wind_speeds=[12], seeds=2), cases(wind_speeds=[8, 12], seeds=3)
    assert set(few) < set(more)
    assert not {case.seed for case in few} & {case.seed for case in cases(study={"seed": 2}, wind_speeds=[12])}


def test_wind_and_sea_of_a_case():
    (case,) = cases(wind_speeds=[12], seeds=[77])
    assert (case.seed, case.turbulence.seed, case.waves.seed) == (77, 77, 77)
    assert case.turbulence.sigma == pytest.approx(0.14 * 14.6)
    assert case.turbulence.shear_exponent == 0.14
    assert (case.waves.significant_height, case.waves.peak_period) == pytest.approx((1.46, 6.2))
    assert cases("nrel5mw-land", wind_speeds=[12])[0].waves is None
