import pytest
from pydantic import ValidationError

from wtwrap.model.airfoil import Airfoil


def flat(lift):
    return [[angle, lift, 0.1, 0] for angle in (-180, 0, 180)]


def test_polars_come_in_the_order_of_their_reynolds_numbers():
    others = [{"reynolds_number": 9e6, "polar": flat(3)}, {"reynolds_number": 1e6, "polar": flat(1)}]
    airfoil = Airfoil(polar=flat(2), reynolds_number=3e6, thickness=0.2, other_polars=others)
    found = [(a.reynolds_number, a.polar[0].lift, a.thickness, a.other_polars) for a in airfoil.by_reynolds_number]
    assert found == [(1e6, 1, 0.2, ()), (3e6, 2, 0.2, ()), (9e6, 3, 0.2, ())]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"other_polars": [{"reynolds_number": 1e6, "polar": flat(1)}]}, "needs that of its `polar`"),
        ({"reynolds_number": 1e6, "other_polars": [{"reynolds_number": 1e6, "polar": flat(1)}]}, "two polars"),
        ({"reynolds_number": 0.75}, "1000"),
        ({"thickness": 21}, "less than or equal to 1"),
    ],
)
def test_a_doubtful_airfoil_is_refused(keys, message):
    with pytest.raises(ValidationError, match=message):
        Airfoil(polar=flat(2), **keys)
