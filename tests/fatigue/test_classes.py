"""A histogram and a Markov matrix in the classes that the user chooses, as example B does."""

import numpy as np
import pytest

import wtwrap
from wtwrap.errors import InputError

# ASTM E1049's example has ranges of 3, 4, 6, 8 and 9, with 0.5, 1.5, 0.5, 1 and 0.5 cycles.
ASTM_HISTORY = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
IN_CLASSES_OF_2_5 = {3.75: 2.0, 6.25: 0.5, 8.75: 1.5}


def filled(histogram):
    return dict(histogram[histogram.cycles > 0][["range", "cycles"]].itertuples(index=False))


def test_sixty_classes_of_a_round_width_have_example_bs_centres():
    signal = np.tile([14.6442, 26.0535], 4)  # the limits of B's first trial, whose ranges run 0.1, 0.3 ... 11.9
    found = wtwrap.cycles(signal, time_step=1, range_classes=60, class_width=0.2)
    assert found["histogram"]["range"].tolist() == pytest.approx(np.arange(0.1, 12, 0.2))


def test_the_histogram_and_markovs_method_share_the_classes():
    found = wtwrap.cycles(ASTM_HISTORY, time_step=1, class_width=2.5, mean_classes=1, m=3, neq=1)
    assert filled(found["histogram"]) == IN_CLASSES_OF_2_5
    assert set(found["markov"]["mean"]) == {0.5}
    expected = sum(count * size**3 for size, count in IN_CLASSES_OF_2_5.items()) ** (1 / 3)
    assert found["methods"].set_index("method")["del"]["markov"] == pytest.approx(expected)
    assert found.settings["class width"] == 2.5


def test_a_lifetime_has_them_too(tmp_path):
    rows = (f"{time},{value}" for time, value in enumerate(ASTM_HISTORY))
    (tmp_path / "record.csv").write_text("\n".join(["Time (s),Load (kN)", *rows]))
    (tmp_path / "manifest.csv").write_text("file,hours\nrecord.csv,8\n")
    found = wtwrap.lifetime(tmp_path / "manifest.csv", "Load", m=3, class_width=2.5)
    assert filled(found["histogram"]) == pytest.approx({size: 3600 * n for size, n in IN_CLASSES_OF_2_5.items()})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"range_classes": 4, "class_width": 2}, "do not reach the greatest range, 9"),
        ({"class_width": 1e-9}, "in the channel's unit"),
        ({"class_width": float("nan")}, "more than 0"),
        ({"mean_classes": 0}, "from 1 to 1024"),
    ],
)
def test_classes_that_cannot_hold_the_cycles_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        wtwrap.cycles(ASTM_HISTORY, time_step=1, **options)
