"""Expected values are the formulas of IEC 61400-1, annex C, written out for a 90 m hub."""

from dataclasses import replace

import numpy as np
import pytest
from openfast_io.turbsim_file import TurbSimFile

from wtwrap.physics.bts import write_bts
from wtwrap.physics.wind import WindBox, kaimal_field

BOX = WindBox(12.0, 2.0, 0.2, 90.0, width=80.0, height=80.0, points=5, period=600.0, time_step=0.25, seed=1)


@pytest.fixture(scope="module")
def transforms():
    fields = np.array([kaimal_field(replace(BOX, seed=seed)).grid for seed in range(60)])
    return np.fft.rfftfreq(2400, 0.25), np.fft.rfft(fields, axis=1)


def test_mean_profile_and_hub_variance():
    grid = kaimal_field(BOX).grid.astype(float)
    assert grid[:, :, 0, 0].mean(axis=0) == pytest.approx(12 * (np.arange(50, 131, 20) / 90) ** 0.2, rel=1e-5)
    assert grid[:, 2, 2].std(axis=0) == pytest.approx([2.0, 1.6, 1.0], rel=1e-4)


@pytest.mark.parametrize(("component", "sigma", "length"), [(0, 2.0, 340.2), (1, 1.6, 113.4), (2, 1.0, 27.72)])
def test_spectrum_away_from_the_hub(transforms, component, sigma, length):
    frequency, transform = transforms
    measured = (np.abs(transform[:, 1:-1, 0, 4, component]) ** 2).mean(axis=0) * 2 * 0.25 / 2400
    kaimal = 4 * length / 12 / (1 + 6 * frequency[1:-1] * length / 12) ** (5 / 3)
    expected = kaimal * sigma**2 / (kaimal.sum() / 600)
    for band in (slice(0, 12), slice(12, 120), slice(120, None)):
        assert measured[band].sum() == pytest.approx(expected[band].sum(), rel=0.08)


@pytest.mark.parametrize(("other", "distance"), [((0, 1), 20), ((1, 0), 20), ((3, 4), 100)])
def test_coherence(transforms, other, distance):
    frequency, transform = transforms
    for band in (slice(1, 6), slice(10, 20), slice(40, 60)):
        a, b = transform[:, band, 0, 0, 0], transform[:, band, *other, 0]
        measured = (a * b.conj()).real.mean(0) / np.sqrt((abs(a) ** 2).mean(0) * (abs(b) ** 2).mean(0))
        expected = np.exp(-12 * np.hypot(frequency[band] * distance / 12, 0.12 * distance / 340.2))
        assert measured.mean() == pytest.approx(expected.mean(), abs=0.06)


def test_a_seed_gives_the_same_field_again():
    assert np.array_equal(kaimal_field(BOX).grid, kaimal_field(BOX).grid)
    assert not np.allclose(kaimal_field(BOX).grid, kaimal_field(replace(BOX, seed=2)).grid, atol=1)


@pytest.mark.parametrize(("radius", "hub"), [(63, 90), (120, 150), (63, 65), (7.5, 25)])
def test_the_box_holds_the_rotor_and_stays_above_the_ground(radius, hub):
    box = WindBox.for_rotor(radius, hub, wind_speed=10, sigma=1, shear_exponent=0.2, duration=30, seed=1)
    assert box.y[-1] > radius
    assert 0 < box.z[0] < hub - radius < hub + radius < box.z[-1]
    assert np.hypot(box.y[1] - box.y[0], box.z[1] - box.z[0]) <= min(10.5, 0.3 * radius)


def test_openfast_io_reads_the_file(tmp_path):
    field = kaimal_field(BOX)
    write_bts(field, tmp_path / "wind.bts")
    read = TurbSimFile(str(tmp_path / "wind.bts"))
    assert (read["ID"], read["dt"], list(read["z"]), list(read["zTwr"])) == (
        8,
        0.25,
        [50, 70, 90, 110, 130],
        [50, 30, 10],
    )
    assert np.abs(read["u"].transpose(1, 3, 2, 0) - field.grid).max() < 1e-3
    assert np.abs(read["uTwr"].transpose(1, 2, 0) - field.tower).max() < 1e-3
