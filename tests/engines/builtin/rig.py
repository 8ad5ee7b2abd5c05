"""The kernel on a test bench, and whole cases with no report."""

from threading import Event

import numpy as np
from scipy import optimize

import wtwrap
from wtwrap.control.event_script import EventScript
from wtwrap.engines.builtin.air import wind_grid
from wtwrap.engines.builtin.assembly import assemble, mass_matrix, steps_per_output
from wtwrap.engines.builtin.controller import control_arguments, own_controller
from wtwrap.engines.builtin.engine import BuiltinEngine
from wtwrap.engines.builtin.kernel.channels import CHANNELS
from wtwrap.engines.builtin.options import BuiltinOptions
from wtwrap.engines.builtin.rotor import RotorTables
from wtwrap.engines.builtin.time_stepping import march_here
from wtwrap.loadcases.case import LoadCase
from wtwrap.loadcases.expand import expand
from wtwrap.sea.current import Current
from wtwrap.sea.linear_waves import WaveTrain
from wtwrap.wind.turbulence import turbulent_field

GRAVITY = 9.80665


class Rig:
    """A turbine at rest, at zero pitch and with no air on its rotor, that a test may hold, bend and spin."""

    def __init__(self, sited, seconds, *, wind=1e-3, waves=None, current=0.0, divisions=None):
        self.sited, options = sited, BuiltinOptions(wake=False, dynamic_stall=False)
        flow = {"waves": waves, "current": Current(current), "script": EventScript("idling")}
        case = LoadCase("rig", "rig", wind, seconds, 0, "NWP", sited.site.shear_exponent, **flow)
        divisions = divisions or steps_per_output(sited, options)
        self.system = assemble(
            RotorTables(sited), case, options, divisions, wind_grid(sited.turbine, case), waves and WaveTrain.of(waves)
        )
        self.structure, self.position, self.velocity = self.system.structure, *self.system.state[:2]
        self.control = control_arguments(sited, self.system.step, "", False)
        self.system.rotor.air.density = self.structure.blades.pitch = self.position[:] = 0
        self.time = self.system.step * divisions * np.arange(len(self.system.output))

    def free_only(self, coordinates):
        self.structure.free[:] = False
        self.structure.free[coordinates] = True

    def energy(self):
        structure = self.structure
        kinetic = self.velocity @ mass_matrix(structure, self.position) @ self.velocity / 2
        weight = GRAVITY * structure.bodies.mass @ structure.bodies.place[:, 2]
        return kinetic + weight + self.position @ structure.stiffness @ self.position / 2

    def run(self):
        with own_controller() as procedure:
            marched = march_here(self.system, self.control, procedure, lambda _: None, Event())
        return dict(zip(CHANNELS, marched.output.T, strict=True))


def frequencies(signal, guesses, step=0.05):
    """Fit steady sinusoids, and return their circular frequencies."""
    time = step * np.arange(signal.size)

    def misfit(circular):
        phases = np.outer(time, circular)
        basis = np.column_stack([np.ones(time.size), np.cos(phases), np.sin(phases)])
        return basis @ np.linalg.lstsq(basis, signal)[0] - signal

    found = optimize.least_squares(misfit, guesses)
    assert found.fun.std() < 0.1 * signal.std()
    return found.x


def simulate(folder, turbine, wind, duration, transient=0, site=None, **entry):
    """Return the output of one case in steady wind."""
    entry = {"dlc": "steady", "wind_speeds": [wind], "duration": duration, "transient": transient} | entry
    study = wtwrap.Study(turbine=turbine, site=site or {}, load_cases=[entry])
    (case,) = expand(study)
    assert BuiltinEngine(study).simulate(case, folder, lambda _: None, Event(), turbulent_field).diagnosis == ""
    return wtwrap.read_output(folder / "case.outb")
