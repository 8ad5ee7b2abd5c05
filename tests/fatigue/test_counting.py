from collections import Counter

import numpy as np
import pytest
import rainflow
from hypothesis import given
from hypothesis import strategies as st

from wtwrap import InputError, count_cycles
from wtwrap.fatigue.markov import markov_matrix
from wtwrap.fatigue.methods import METHODS

ASTM_HISTORY = [-2, 1, -3, 5, -1, 3, -4, 4, -2]


def tally(keys, counts):
    total = Counter()
    for key, count in zip(keys, counts, strict=True):
        total[key] += count
    return total


def test_astm_e1049_figure_6():
    cycles = count_cycles(ASTM_HISTORY)
    assert tally(cycles.ranges, cycles.counts) == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}


@given(st.lists(st.integers(-5, 5), min_size=3, max_size=80))
def test_same_cycles_as_the_rainflow_package(history):
    cycles, theirs = count_cycles(history), [cycle for cycle in rainflow.extract_cycles(history) if cycle[0] > 0]
    expected = tally([cycle[:2] for cycle in theirs], [cycle[2] for cycle in theirs])
    assert tally(zip(cycles.ranges, cycles.means, strict=True), cycles.counts) == expected


@given(st.lists(st.floats(-1e6, 1e6), max_size=80))
def test_cycles_account_for_the_whole_path(history):
    cycles = count_cycles(history)
    assert 2 * cycles.ranges @ cycles.counts == pytest.approx(np.abs(np.diff(history)).sum())


@pytest.mark.parametrize("method", METHODS)
def test_a_sine_gives_its_range_and_a_constant_gives_zero(method):
    sine = 7 + 3 * np.cos(2 * np.pi * np.arange(20_001) / 20)
    # A spectrum cannot tell a sine from narrow-band noise, whose fourth moment of range is twice as large.
    expected = 6 * 2**0.25 if method == "dirlik" else 6
    assert METHODS[method](sine, 1000.0, 4, 1000) == pytest.approx(expected, rel=0.01)
    assert METHODS[method](np.full(100, 0.1), 10.0, 4, 10) == 0


def test_a_gap_is_refused():
    with pytest.raises(InputError, match="finite"):
        count_cycles([0, np.nan, 1])


def test_markov_matrix_of_the_astm_example():
    matrix = markov_matrix(count_cycles(ASTM_HISTORY), -4, 5)
    rows, columns = matrix.counts.nonzero()
    found = np.column_stack([matrix.ranges[rows], matrix.means[columns], matrix.counts[rows, columns]])
    expected = [[3, -0.5, 0.5], [4, -1, 0.5], [4, 1, 1], [6, 1, 0.5], [8, 0, 0.5], [8, 1, 0.5], [9, 0.5, 0.5]]
    assert found == pytest.approx(np.array(expected), abs=9 / 64)
