import numpy as np
import pytest

from wtwrap.airfoils.extend import extend
from wtwrap.airfoils.polar import Polar
from wtwrap.airfoils.rotation import BladePlace, corrected_polar
from wtwrap.model.rotation_correction import RotationCorrection

INBOARD = BladePlace(radius_fraction=0.25, chord_over_radius=0.3)
# Angle, lift and drag, as openfast_toolbox corrects the same section there, with Eggers's drag and no limit
TOOLBOX = [
    (-14, -0.9686, 0.1191),
    (5, 0.77, 0.0083),
    (16, 1.6173, 0.1445),
    (20, 1.6945, 0.3166),
    (35, 1.6165, 0.8213),
    (50, 0.791, 0.7868),
]


@pytest.fixture
def polar(rows):
    return extend(Polar(*rows.T), 1.3)


def test_the_correction_is_that_of_openfast_toolbox(polar):
    angle, *expected = np.array(TOOLBOX).T
    found = corrected_polar(polar, INBOARD, RotationCorrection()).at(angle)
    np.testing.assert_allclose([found.lift, found.drag], expected, atol=1e-4)


def test_the_added_lift_can_be_limited_and_the_drag_left(polar):
    found = corrected_polar(polar, INBOARD, RotationCorrection(most_lift=0.25, drag="unchanged")).at(polar.angle)
    assert (found.lift - polar.lift).max() == pytest.approx(0.25)
    np.testing.assert_allclose(found.drag, polar.drag)


@pytest.mark.parametrize("place", [BladePlace(0.9, 0.04), BladePlace(0.001, 3.0)])
def test_a_slender_tip_and_a_chord_longer_than_its_radius_are_left(polar, place):
    assert corrected_polar(polar, place, RotationCorrection()) is polar


def test_a_cylinder_is_left():
    cylinder = Polar(np.array([-180.0, 0, 180]), np.zeros(3), np.full(3, 0.5), np.zeros(3))
    assert corrected_polar(cylinder, INBOARD, RotationCorrection()) is cylinder
