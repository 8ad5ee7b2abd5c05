from wtwrap.engines.openfast.diagnosis import SolverLog

LEFT_THE_GRID = """\
  Time: 40 of 660 seconds.
{warning}
 FAST_Solution:FAST_UpdateStates:IfW_FlowField_GetVelAcc:Grid3DField_GetCell: Grid too small in Z direction.

 OpenFAST encountered an error at simulation time 41.3 of 660 seconds.
  Aborting OpenFAST.
"""


def test_leaving_the_grid_after_a_sign_of_instability_is_called_an_instability():
    warning = " FAST_Solution:SetCoordSy:Small angle assumption violated.\n"
    said = SolverLog(LEFT_THE_GRID.format(warning=warning)).diagnosis(1)
    assert said.startswith("The simulation went unstable at about 41.3 s.")
    assert "First warning: “Small angle assumption violated.”" in said
    assert "Grid too small in Z direction.”" in said


def test_leaving_the_grid_with_no_such_sign_blames_the_grid():
    assert SolverLog(LEFT_THE_GRID.format(warning="")).diagnosis(1).startswith("The turbine left the wind grid")
