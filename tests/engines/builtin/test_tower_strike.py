import pytest

import wtwrap


@pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")
def test_a_blade_through_the_tower_is_a_shortfall(tmp_path):
    """With no tilt, no cone and 3 m of overhang, the tips bend through a tower of 2.7 m radius."""
    close = {"nacelle": {"tilt": 0, "overhang": 3}, "rotor": {"precone": 0}}
    turbine = wtwrap.load_turbine("nrel5mw-land").replace(**close)
    case = {"dlc": "steady", "wind_speeds": [11], "transient": 0, "duration": 6}
    run = wtwrap.run(wtwrap.Study(turbine=turbine, load_cases=[case]), tmp_path, engine="builtin")
    assert any("passed through the tower in steady_u11" in shortfall for shortfall in run.verdict.shortfalls)
