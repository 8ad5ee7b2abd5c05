import pytest

import wtwrap
from benchmarks.every_load_case import TURBINES, one_of_each
from wtwrap.model.standard import named_standard


@pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")
@pytest.mark.parametrize("standard", TURBINES)
@pytest.mark.slow
def test_one_case_of_each_runs_and_no_rotor_runs_away(tmp_path, standard):
    run = wtwrap.run(one_of_each(standard).replace(wind_points=7), tmp_path, engine="builtin")
    assert [(case.dlc, case.diagnosis) for case in run.cases] == [
        (dlc, "") for dlc in named_standard(standard).load_cases
    ]
    assert max(run.output(case.id)["RotSpeed"].max() for case in run.cases) < 1.5 * 12.1
