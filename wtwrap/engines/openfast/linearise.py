"""Linearising a turbine on OpenFAST at one operating point."""

from dataclasses import dataclass
from pathlib import Path
from threading import Event

import numpy as np

from wtwrap.constants import RPM
from wtwrap.engines.openfast.build_deck import build_deck
from wtwrap.engines.openfast.deck import Deck
from wtwrap.engines.openfast.diagnosis import SolverLog
from wtwrap.engines.openfast.hinges import refuse_teeter_friction
from wtwrap.engines.openfast.render import render_deck
from wtwrap.engines.openfast.servodyn import NEVER
from wtwrap.engines.openfast.solver import LOG_FILE, Solver, launch
from wtwrap.engines.openfast.versions import written_version
from wtwrap.errors import WtwrapError
from wtwrap.files import decode_text, write_atomic
from wtwrap.loadcases.case import LoadCase
from wtwrap.rotor.steady_operation import OperatingPoints
from wtwrap.sited_turbine import SitedTurbine

AZIMUTHS = 4  # over a third of a turn, after which three like blades repeat
SETTLING_TURNS = 3
LONGEST_SETTLING = 15.0  # s
TINY = 1e-6  # a rated speed that puts the simple law at constant torque


@dataclass(frozen=True)
class Trim:
    """The operating point of a linearisation. In m/s, rad/s and rad. With no wind, there is no air."""

    wind_speed: float
    rotor_speed: float
    pitch: float

    @property
    def name(self) -> str:
        return f"{self.rotor_speed / RPM:.5g}rpm" + f"-{self.wind_speed:.4g}ms" * bool(self.wind_speed)


def linear_deck(sited: SitedTurbine, trim: Trim, version: str) -> Deck:
    """The pitch is fixed and the generator holds the steady rotor's torque, so there is no controller to linearise."""
    turbine = sited.turbine
    refuse_teeter_friction(turbine)
    state = np.array([[trim.wind_speed], [trim.rotor_speed], [trim.pitch]])
    loads = sited.operation.rotor.loads(*state) if trim.wind_speed else None
    thrust, torque = (loads.thrust, loads.torque) if loads else np.zeros((2, 1))
    start = OperatingPoints(np.maximum(state[0], 1), state[1], state[2], thrust, torque, torque * state[1])
    deck = build_deck(sited, LoadCase(trim.name, "steady", trim.wind_speed, 1, 0, "NWP", 0), (), version, start)
    main = deck["OpenFAST"]
    structure = deck["ElastoDyn"]
    servo = deck["ServoDyn"]

    turn = 2 * np.pi / trim.rotor_speed if trim.rotor_speed else 0.0
    times = (
        min(SETTLING_TURNS * turn, LONGEST_SETTLING) * bool(loads)
        + np.arange(AZIMUTHS if turn else 1) * turn / 3 / AZIMUTHS
    )
    times = np.round(times / main["DT"]) * main["DT"]
    settings = {"Linearize": True, "NLinTimes": times.size, "LinTimes": times, "TMax": times[-1] + main["DT_Out"]}
    for name, value in (
        settings | {"OutFmt": "ES17.9E3"} | ({} if loads else {"CompAero": 0, "CompInflow": 0})
    ).items():
        main[name] = value
    servo["PitNeut"] = np.degrees(trim.pitch)
    structure["GenDOF"] = bool(turn) and structure["GenDOF"]
    structure["YawFrctMod"] = 0
    deck["AeroDyn"]["NacelleDrag"] = False  # which AeroDyn does not linearise
    deck["AeroDyn"]["UA_Mod"] = 0
    deck["AeroDyn"]["DBEMT_Mod"] = -1
    deck["AeroDyn"]["Wake_Mod"] = 1

    drivetrain = turbine.drivetrain
    if not loads:
        servo["VSContrl"] = 0
        servo["GenModel"] = 1
        servo["TimGenOn"] = NEVER
    elif not (drivetrain.generator and drivetrain.generator.induction):
        held = max(torque[0], 0) * drivetrain.gearbox_efficiency / drivetrain.gear_ratio
        law = {"VSContrl": 1, "VS_RtTq": held, "VS_RtGnSp": TINY, "VS_Rgn2K": 0, "VS_SlPc": TINY}
        for name, value in law.items():
            servo[name] = value
    for name in ("PCMode", "YCMode", "HSSBrMode", "AfCmode", "CCmode"):
        servo[name] = 0
    if "HydroDyn" in deck:  # which linearises only without a memory of the waves that it radiates
        deck["HydroDyn"]["RdtnMod"] = deck["HydroDyn"]["ExctnMod"] = 0
    return deck


def linearise(sited: SitedTurbine, trim: Trim, solver: Solver, folder: Path, stop: Event) -> list[Path]:
    version = written_version(solver.version)
    deck = linear_deck(sited, trim, version)
    for name, text in render_deck(deck, version).items():
        write_atomic(folder / name, text)
    for stale in folder.glob("case.*.lin"):
        stale.unlink()
    exit_code = launch(solver, folder, lambda _: None, stop)
    files = [folder / f"case.{number + 1}.lin" for number in range(deck["OpenFAST"]["NLinTimes"])]
    if exit_code or not all(file.is_file() for file in files):
        diagnosis = SolverLog(decode_text((folder / LOG_FILE).read_bytes())).diagnosis(exit_code)
        raise WtwrapError(f"The linearisation in {folder} failed. {diagnosis}")
    return files
