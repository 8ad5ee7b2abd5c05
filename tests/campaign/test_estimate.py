"""The estimate of OpenFAST's time follows the deck."""

import numpy as np
import pytest

import wtwrap
from wtwrap.campaign.estimate import estimate
from wtwrap.loadcases.expand import expand
from wtwrap.model.blade_beam import upper_triangle
from wtwrap.sited_turbine import SitedTurbine


def per_second(turbine, overrides=None):
    entry = {"dlc": "steady", "wind_speeds": [11], "duration": 100, "transient": 0}
    (case,) = expand(wtwrap.Study(turbine=turbine, load_cases=[entry]))
    return estimate(SitedTurbine.at(turbine), case, overrides).openfast_seconds / 100


def test_a_shorter_step_costs_in_proportion(land):
    """The preset has a step of 0.00625 s, and was measured at 0.45 s for a second."""
    assert per_second(land.turbine) == pytest.approx(0.45, rel=0.1)
    assert per_second(land.turbine, {"openfast.dt": 0.000625}) == pytest.approx(4.5, rel=0.1)


def test_an_attached_beamdyn_blade_costs_what_it_was_measured_to(land):
    """NREL's blade took 13 s for a second, under loose coupling at 0.001 s."""
    turbine = land.turbine.replace(overrides={"OpenFAST.CompElast": 2, "OpenFAST.DT": 0.001})
    assert per_second(turbine) == pytest.approx(13, rel=0.2)


def test_a_blade_that_twists_costs_what_it_was_measured_to(land):
    """NREL's blade took 4.4 s for a second, under tight coupling at 0.005 s."""
    inertia = upper_triangle(np.diag([286.0, 286, 286, 80, 20, 100]))
    section = {"stiffness": [1e6 * term for term in inertia], "inertia": inertia}
    sections = [{"fraction": 0, **section}, {"fraction": 1, **section}]
    beam = {"axis": [[0, 0, 0, 0], [30, 0, 0, 0], [61.5, 0, 0, 0]], "sections": sections}
    turbine = land.turbine.replace(rotor={"blade": {"beam": beam}})
    assert per_second(turbine, {"OpenFAST.DT": 0.005}) == pytest.approx(4.4, rel=0.3)
