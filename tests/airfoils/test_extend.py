import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wtwrap import InputError
from wtwrap.airfoils.extend import extend, extension_notes, viterna_maximum_drag
from wtwrap.airfoils.polar import Polar
from wtwrap.model.airfoil import Airfoil

# Angle, lift, drag and moment, as AirfoilPrep.py extends the same section with a greatest drag of 1.3
AIRFOILPREP = [
    (-170, 0.399, 0.076, 0.4),
    (-140, 0.627, 0.566, 0.34),
    (-90, 0.0, 1.3, 0.375),
    (-40, -0.627, 0.566, 0.182),
    (30, 0.983, 0.357, -0.168),
    (60, 0.644, 0.994, -0.292),
    (90, 0.0, 1.3, -0.375),
    (120, -0.451, 0.994, -0.37),
    (160, -0.798, 0.187, -0.428),
    (170, -0.399, 0.076, -0.5),
]


def test_the_extension_is_that_of_airfoilprep(rows):
    angle, *expected = np.array(AIRFOILPREP).T
    found = extend(Polar(*rows.T), 1.3).at(angle)
    np.testing.assert_allclose([found.lift, found.drag, found.moment], expected, atol=6e-4)


@settings(max_examples=50)
@given(st.floats(-180, 2), st.floats(8, 180))
def test_any_part_of_a_polar_becomes_a_whole_one_with_no_jump(rows, start, end):
    whole = extend(Polar(*rows.T))
    part = whole.at(np.linspace(start, end, 60).round(3))
    found = extend(part)
    Airfoil(polar=found.points)
    np.testing.assert_allclose(found.at(part.angle).lift, part.lift, atol=1e-7)
    for values in (found.lift, found.drag, found.moment):
        assert values[0] == values[-1]
        assert np.abs(np.diff(values) / np.diff(found.angle)).max() < 0.5  # by degree


def test_a_cylinder_stays_one():
    found = extend(Polar(np.array([-10.0, 0, 10]), np.zeros(3), np.full(3, 0.6), np.zeros(3)))
    assert found.is_full_circle and set(found.drag) == {0.6} and set(found.lift) == {0}


def test_a_polar_that_lacks_stall_is_noted(rows):
    assert len(extension_notes(Polar(*rows.T))) == 1
    notes = " ".join(extension_notes(Polar(*rows[10:22].T)))
    assert "from -4 to 7 degrees" in notes and "ends before stall" in notes and "negative stall" in notes


def test_radians_that_are_called_degrees_are_refused(rows):
    with pytest.raises(InputError, match="in degrees"):
        extend(Polar(np.radians(rows[:, 0]), *rows.T[1:]))


def test_viternas_drag_ends_at_that_of_an_endless_plate():
    assert (viterna_maximum_drag(10), viterna_maximum_drag(80)) == pytest.approx((1.29, 2.01))
