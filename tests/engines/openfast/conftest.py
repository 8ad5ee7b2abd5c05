from threading import Event

import numpy as np
import pytest

import wtwrap
from wtwrap.engines.openfast.engine import OpenFastEngine
from wtwrap.engines.openfast.solver import find_solver
from wtwrap.loadcases.expand import expand
from wtwrap.model.blade_beam import upper_triangle
from wtwrap.results.read import read_series
from wtwrap.sited_turbine import SitedTurbine
from wtwrap.wind.turbulence import turbulent_field


@pytest.fixture(scope="session")
def with_beam():
    """Give `nrel5mw-land` sections that bend as its blade does, and twist by `torsion` times the flap stiffness."""
    turbine = wtwrap.load_turbine("nrel5mw-land")
    blade = turbine.rotor.blade

    def make(torsion=0.3, wave_speed=1500):
        sections = []
        for row in blade.structure:
            mass = row.mass_per_length * blade.mass_factor
            shear = wave_speed**2 * mass
            stiffness = [shear, shear, 10 * shear, row.edge_stiffness, row.flap_stiffness, torsion * row.flap_stiffness]
            inertia = mass * np.array([1, 1, 1, 0.4, 0.1, 0.5])
            matrices = {"stiffness": upper_triangle(np.diag(stiffness)), "inertia": upper_triangle(np.diag(inertia))}
            sections.append({"fraction": row.span_fraction, **matrices})
        axis = [[row.span_fraction * blade.length, 0, 0, row.twist] for row in blade.structure]
        return turbine.replace(rotor={"blade": {"beam": {"axis": axis, "sections": sections}}})

    return make


@pytest.fixture(scope="module")
def quick_steady_rotor(land):
    """Start and tune each variant of `nrel5mw-land` as the preset. A steady rotor that twists takes seconds."""
    at = SitedTurbine.at

    def as_the_preset(turbine, *site):
        sited = at(turbine, *site)
        if turbine.rotor.blade.twisting_beam:
            sited.__dict__.update(operation=land.operation, tuning=land.tuning)
        return sited

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(SitedTurbine, "at", as_the_preset)
        yield


@pytest.fixture
def simulate(tmp_path):
    """Run one steady case on OpenFAST, and return its output and its warnings."""
    folders = (tmp_path / f"case-{number}" for number in range(100))

    def run(turbine, overrides=None, site=None, **entry):
        entry = {"dlc": "steady", "wind_speeds": [18], "duration": 1, "transient": 0} | entry
        study = wtwrap.Study(turbine=turbine, site=site or {}, load_cases=[entry], overrides=overrides or {})
        folder = next(folders)
        engine = OpenFastEngine(study, find_solver())
        outcome = engine.simulate(expand(study)[0], folder, lambda _: None, Event(), turbulent_field)
        assert not outcome.diagnosis, outcome.diagnosis
        return read_series(folder / "case.outb"), outcome.warnings

    return run
