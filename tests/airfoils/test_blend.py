import numpy as np
import pytest

from wtwrap import InputError
from wtwrap.airfoils.blend import at_reynolds_number, blend, blend_by_thickness
from wtwrap.model.airfoil import MOST_POINTS, Airfoil, StallConstants


def peaked(lift, angle=10):
    return [[-180, 0, 0.1, 0], [angle, lift, 0.1, 0], [180, 0, 0.1, 0]]


def most_lift(airfoil):
    return max(point.lift for point in airfoil.polar)


def constants(slope):
    return dict.fromkeys(StallConstants.model_fields, 0) | {"normal_force_slope": slope}


TWO_POLARS = Airfoil(
    polar=peaked(2), reynolds_number=9e6, thickness=0.2, other_polars=[{"reynolds_number": 1e6, "polar": peaked(1)}]
)
THICK = Airfoil(polar=peaked(0.5), thickness=0.4)


@pytest.mark.parametrize(("number", "lift"), [(1e5, 1), (1e6, 1), (3e6, 1.5), (9e6, 2), (1e8, 2)])
def test_lift_is_linear_in_the_logarithm_of_the_reynolds_number(number, lift):
    found = at_reynolds_number(TWO_POLARS, number)
    assert most_lift(found) == pytest.approx(lift) and not found.other_polars


@pytest.mark.parametrize(("thickness", "lifts"), [(0.1, [1, 2]), (0.25, [0.875, 1.625]), (0.4, [0.5]), (0.6, [0.5])])
def test_a_blend_is_linear_in_thickness_at_each_reynolds_number(thickness, lifts):
    airfoils = {"thick": THICK, "unrelated": Airfoil(polar=peaked(4)), "thin": TWO_POLARS}
    found = blend_by_thickness(airfoils, thickness).by_reynolds_number
    assert list(map(most_lift, found)) == pytest.approx(lifts)


def test_a_blend_has_the_angles_of_both_but_no_more_than_a_polar_may():
    assert [point.angle for point in blend(THICK, Airfoil(polar=peaked(1, 15)), 0.5).polar] == [-180, 10, 15, 180]
    dense = (Airfoil(polar=[[a, 0, 1, 0] for a in np.linspace(-180, 180, count)]) for count in (2000, 1999))
    assert len(blend(*dense, 0.5).polar) == MOST_POINTS


def test_stall_constants_blend_but_not_with_a_cylinders():
    steep, shallow, cylinder = (Airfoil(polar=peaked(1), stall=constants(slope)) for slope in (7, 6, 0))
    assert blend(steep, shallow, 0.25).stall.normal_force_slope == 6.75
    assert blend(steep, cylinder, 0.25).stall is None


def test_two_airfoils_of_one_thickness_are_refused():
    with pytest.raises(InputError, match="'a' and 'b' are both"):
        blend_by_thickness({"a": THICK, "b": THICK}, 0.3)


def test_angles_that_aerodyn_would_take_for_one_are_one():
    blended = blend(Airfoil(polar=peaked(1, -20)), Airfoil(polar=peaked(2, -20.0002)), 0.5)
    assert [point.angle for point in blended.polar] == [-180, -20, 180]
