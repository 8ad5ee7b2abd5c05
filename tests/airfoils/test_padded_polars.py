import numpy as np

import wtwrap
from wtwrap.rotor.polar_limits import polar_cautions

PADDED = [
    [-180, 0, 0.05, 0],
    *([a, 0.4 + 0.08 * a, 0.01 + 1e-4 * a * a, -0.1] for a in range(-8, 15)),
    [180, 0, 0.05, 0],
]


def test_a_file_that_is_only_padded_to_a_full_circle_is_extended(tmp_path):
    path = tmp_path / "padded.csv"
    path.write_text("alpha (deg),Cl,Cd,Cm\n" + "".join(",".join(map(str, row)) + "\n" for row in PADDED))
    turbine = tmp_path / "turbine.yaml"
    turbine.write_text("extends: nrel5mw-land\nrotor: {airfoils: {mine: {files: padded.csv}}}\n")
    airfoil = wtwrap.load_turbine(turbine).rotor.airfoils["mine"]
    angle, drag = np.transpose([(point.angle, point.drag) for point in airfoil.polar])
    assert np.interp([-90, 90], angle, drag).min() > 1


def test_such_a_polar_typed_into_the_turbine_is_a_shortfall():
    turbine = wtwrap.load_turbine("nrel5mw-land")
    at_tip = turbine.rotor.blade.aerodynamics[-1].airfoil
    assert not polar_cautions(turbine)
    (caution,) = polar_cautions(turbine.replace(rotor={"airfoils": {at_tip: {"polar": PADDED}}}))
    assert "stopped rotor" in caution
