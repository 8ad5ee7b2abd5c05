import pytest

import wtwrap

TURBINE = """
extends: nrel5mw-land
rotor:
  airfoils:
    thin: {files: [1.pol, 100.pol], thickness: 0.18}
    DU40: {thickness: 0.4}
  rotation_correction: {}
  blade:
    aerodynamics:
      - [0, 3.5, 13.3, 0, 0, Cylinder1]
      - [10, 4.6, 13.3, 0, 0, 40%]
      - [20, 4.4, 9.5, 0, 0, 30%]
      - [32, 3.7, 6.2, 0, 0, 23%]
      - [44, 3.0, 3.0, 0, 0, 19%]
      - [54, 2.4, 1.0, 0, 0, thin]
      - [60, 1.5, 0.1, 0, 0, thin]
      - [61.5, 1.0, 0.1, 0, 0, thin]
"""


@pytest.mark.slow
@pytest.mark.solver
def test_aerodyn_blends_and_interpolates_as_the_steady_rotor_does(tmp_path, rows, xfoil_text):
    """One polar has half the other's lift, so a solver that took either alone would be a fifth off in thrust."""
    for millions, share in ((1, 0.5), (100, 1)):
        (tmp_path / f"{millions}.pol").write_text(xfoil_text(rows * [1, share, 1, 1], millions))
    (tmp_path / "turbine.yaml").write_text(TURBINE)
    turbine = wtwrap.load_turbine(tmp_path / "turbine.yaml")
    case = {"dlc": "steady", "wind_speeds": [11], "duration": 5, "transient": 5}
    wtwrap.run(wtwrap.Study(turbine=turbine, load_cases=[case]), tmp_path / "run", engine="openfast")
    means = wtwrap.stats(next(tmp_path.rglob("case.outb")))["mean"].droplevel("path")
    steady = wtwrap.curve(turbine, [11]).iloc[0]
    assert means["RtFldFxh"] / 1e3 == pytest.approx(steady.thrust, rel=0.03)
