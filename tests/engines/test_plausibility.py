"""A case whose output cannot be true is failed, and one that is only violent is not."""

import numpy as np
import pytest

import wtwrap
from wtwrap.engines.plausibility import impossibility
from wtwrap.loadcases.case import LoadCase
from wtwrap.results.read import read_series
from wtwrap.results.series import TimeSeries

pytestmark = pytest.mark.filterwarnings("ignore::wtwrap.WtwrapWarning")
TIME = np.arange(0, 60, 0.05)
UNITS = {"TwrBsFzt": "kN", "ReactFZss": "N", "RotSpeed": "rpm", "RtFldMxh": "N-m", "PtfmPitch": "deg"}
WEIGHT = 697_460 * 9.80665 / 1e3  # kN, of the 5 MW on land (NREL/TP-500-38060)
RUNNING = {"RotSpeed": 9.16, "RtVAvgxh": 8}  # at which Betz's limit is 2,317 kW, or 2,416 kN m


def study_of(turbine, overrides=None):
    return wtwrap.Study(turbine=turbine, load_cases=[{"dlc": "steady"}], overrides=overrides or {})


def diagnosis(turbine, channels, overrides=None, time=TIME):
    values = np.column_stack([np.broadcast_to(value, time.shape) for value in channels.values()]).astype(float)
    output = TimeSeries("case.outb", time, tuple(channels), tuple(UNITS.get(name, "m") for name in channels), values)
    return impossibility(study_of(turbine, overrides), LoadCase("case", "steady", 8, 60, 0, "NWP", 0), output)


@pytest.mark.parametrize(
    ("turbine", "channels", "words"),
    [
        ("nrel5mw-monopile", {"PtfmHeave": -4.9 * TIME**2}, "falls or lifts off: PtfmHeave passes 1 m at 0.5 s"),
        ("nrel5mw-monopile", {"PtfmSurge": 6}, "moves away"),
        ("nrel5mw-monopile", {"PtfmPitch": 20}, "topples"),
        ("nrel5mw-monopile", {"ReactFZss": 0}, "seabed carries 0 kN"),
        ("nrel5mw-land", {"TwrBsFzt": -10}, "base carries 10 kN of the 68"),
        ("nrel5mw-land", {"TwrBsFzt": -2 * WEIGHT}, "base carries"),
        ("nrel5mw-land", {"TTDspSS": -20}, "tower folds"),
        ("nrel5mw-land", {"IPDefl1": 70}, "blade folds"),
        ("awt27", {"TeetDefl": 103}, "teeters over"),
        ("nrel5mw-land", {"RotSpeed": 60}, "speed of sound"),
        ("nrel5mw-land", RUNNING | {"RtFldMxh": 3.5e6}, "Betz's limit is 2317 kW"),
        ("nrel5mw-spar", {"PtfmHeave": -TIME}, "sinks"),
        ("nrel5mw-barge", {"PtfmPitch": 2 * TIME}, "capsizes"),
    ],
)
def test_what_cannot_happen_is_named(turbine, channels, words):
    assert words in diagnosis(turbine, channels)


@pytest.mark.parametrize(
    ("turbine", "channels", "overrides"),
    [
        ("nrel5mw-land", {"TwrBsFzt": -WEIGHT * (1 + np.cos(40 * TIME)), "TTDspFA": 3, "RotSpeed": 25}, {}),
        ("nrel5mw-land", {"TwrBsFzt": 0}, {"openfast.gravity": 0}),
        ("nrel5mw-land", {"TwrBsFzt": -2 * WEIGHT}, {"ElastoDyn.NacMass": 940e3}),
        ("nrel5mw-land", RUNNING | {"RtFldMxh": np.where(TIME < 5, 5e6, 2e6)}, {}),
        ("nrel5mw-land", RUNNING | {"RtFldMxh": 3.5e6}, {"OpenFAST.AirDens": 2.2}),
        ("nrel5mw-barge", {"PtfmSurge": 60, "PtfmHeave": 6, "PtfmPitch": 30}, {}),
    ],
)
def test_what_is_violent_or_asked_for_is_let_through(turbine, channels, overrides):
    assert diagnosis(turbine, channels, overrides) == ""


def test_openfasts_own_output_is_possible(kept_run, kept_output):
    study = wtwrap.load_study(kept_run / "study.resolved.yaml")
    assert impossibility(study, LoadCase("case", "1.2", 16, 60, 0, "NTM", 0), read_series(kept_output)) == ""


def test_a_rotor_with_no_wake_fails_its_case(tmp_path):
    case = {"dlc": "steady", "wind_speeds": [6], "duration": 40, "transient": 20}
    study = wtwrap.Study(turbine="nrel5mw-land", load_cases=[case], overrides={"AeroDyn.Wake_Mod": 0})
    (failed,) = wtwrap.run(study, tmp_path, engine="builtin", jobs=1).failed
    assert "Betz" in failed.diagnosis
