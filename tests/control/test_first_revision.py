"""Users' stored cases are keyed on the controller's first revision, so with its settings it must do as that did."""

import numpy as np
import pytest

from tests.control.record_first_revision import CASES, RECORDING, Exchange
from wtwrap.control.library import own_library, sources_digest
from wtwrap.control.revision import FIRST_REVISION, FIRST_SETTINGS, law_revision


@pytest.fixture(scope="module")
def recording():
    with np.load(RECORDING) as stored:
        return dict(stored)


@pytest.mark.parametrize("name", CASES)
def test_the_demands_are_those_recorded(recording, name, tmp_path):
    index = list(recording["names"]).index(name)
    exchange = Exchange(own_library(), str(recording["settings"][index]), tmp_path)
    demanded = np.array([exchange.step(measured) for measured in recording["measured"][index].T])
    # Only the last digit may differ, as it does between compilers.
    np.testing.assert_allclose(demanded.T, recording["demanded"][index], rtol=3e-7, atol=1e-9)
    assert "\n".join(exchange.messages) == recording["messages"][index]


def test_the_recording_uses_every_setting_of_the_first_revision(recording):
    assert {line.split()[0] for text in recording["settings"] for line in text.splitlines()} == FIRST_SETTINGS


def test_only_a_new_setting_keys_a_case_on_the_sources(recording):
    settings = str(recording["settings"][0])
    assert law_revision(settings) == FIRST_REVISION
    assert law_revision(settings + "stop_speed 140\n") == sources_digest() != FIRST_REVISION
