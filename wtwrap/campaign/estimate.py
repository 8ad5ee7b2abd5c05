"""Roughly what a case costs on each engine. docs/methods/validation.md says where the rates come from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from wtwrap.engines.openfast.beamdyn import FEWEST_INTERVALS, ORDER, WITH_BEAMDYN, refinement
from wtwrap.engines.openfast.catalogue import VERSION
from wtwrap.engines.openfast.parameter_effects import own_overrides, spelt
from wtwrap.engines.openfast.timing import case_step, is_tight, output_step
from wtwrap.loadcases.case import LoadCase
from wtwrap.model.study import Study
from wtwrap.model.turbine import Turbine
from wtwrap.sited_turbine import SitedTurbine
from wtwrap.structure.gauges import pile_joints

# Processor seconds
BLADE_NODE_STEP = 0.0027 / 57  # for a time step, at each of AeroDyn's nodes. The 5 MW has 57
SUPPORT_JOINT_STEP = 0.0028 / 13  # the same offshore, at each of SubDyn's joints. The 5 MW's monopile has 13
FEATHERED_SHARE = 0.65  # of those two, with the blades feathered
TIGHT_BEAM_STEP = 0.008  # for a time step of one blade in BeamDyn, with wtwrap's order and intervals
LOOSE_BEAM_STEP = 0.0035  # the same under loose coupling
BUILTIN_SECOND = 0.001  # for a simulated second
WIND_SAMPLE = 1e-7  # for one point of a field at one time

FEWEST_JOINTS = 13  # the sea and a floater's lines cost about as much as these
LOOSE = 1  # of ModCoupling

# Bytes
DECK = 250_000
OUTPUT_VALUE = 8
WIND_POINT = 6  # three components of 16 bits
PACKING = 4  # how many times smaller a 16-bit output is
LAND_CHANNELS = 50
PILE_CHANNELS = 19


@dataclass(frozen=True)
class CostEstimate:
    """One case's processor time and disk, on each engine."""

    openfast_seconds: float
    openfast_bytes: float
    builtin_seconds: float
    builtin_bytes: float


def estimate(sited: SitedTurbine, case: LoadCase, overrides: Mapping[str, Any] | None = None) -> CostEstimate:
    """`overrides` are the study's. With the turbine's own, they may change the deck's step, modules and nodes."""
    turbine = sited.turbine
    given = {spelt(key): value for key, value in {**own_overrides(turbine), **(overrides or {})}.items()}
    seconds = case.transient + case.duration
    output = _output_bytes(turbine, case)
    steps = seconds / _number(given, "OpenFAST.DT", case_step(sited, case))
    air_and_sea = _air_step(turbine, given) + _sea_step(turbine, given)
    solving = steps * (
        air_and_sea * (FEATHERED_SHARE if case.script.feathered else 1) + _beam_step(turbine, case, given)
    )
    wind = case.turbulence.samples * WIND_SAMPLE if case.turbulence else 0.0
    return CostEstimate(solving + wind, DECK + output, seconds * BUILTIN_SECOND + wind, output)


def _number(given: Mapping[str, Any], key: str, otherwise: float) -> float:
    """An override that is no positive number is refused when the deck is made."""
    value = given.get(key)
    return value if isinstance(value, int | float) and value > 0 else otherwise


def _rows(given: Mapping[str, Any], key: str, otherwise: int) -> int:
    return len(given[key]) if isinstance(given.get(key), list | tuple) else otherwise


def _air_step(turbine: Turbine, given: Mapping[str, Any]) -> float:
    nodes = _rows(given, "AeroDynBlade.Stations", len(turbine.rotor.blade.aerodynamics))
    return BLADE_NODE_STEP * turbine.rotor.blade_count * nodes


def _sea_step(turbine: Turbine, given: Mapping[str, Any]) -> float:
    if not turbine.water_depth:
        return 0.0
    joints = _rows(given, "SubDyn.Joints", pile_joints(turbine.monopile).size if turbine.monopile else 0)
    return SUPPORT_JOINT_STEP * max(joints, FEWEST_JOINTS)


def _beam_step(turbine: Turbine, case: LoadCase, given: Mapping[str, Any]) -> float:
    """BeamDyn's files among the attachments are taken to be as fine as wtwrap's own."""
    beam = turbine.rotor.blade.twisting_beam
    if not beam and given.get("OpenFAST.CompElast") != WITH_BEAMDYN:
        return 0.0
    intervals: float = FEWEST_INTERVALS
    if beam:
        intervals = (len(beam.sections) - 1) * _number(given, "BeamDyn.refine", refinement(beam))
    nodes = _number(given, "BeamDyn.order_elem", ORDER) + 1
    fineness = intervals / FEWEST_INTERVALS * nodes / (ORDER + 1)
    overridden = "OpenFAST.ModCoupling" in given
    tight = given["OpenFAST.ModCoupling"] != LOOSE if overridden else is_tight(turbine, case, VERSION)
    return turbine.rotor.blade_count * fineness * (TIGHT_BEAM_STEP if tight else LOOSE_BEAM_STEP)


def _output_bytes(turbine: Turbine, case: LoadCase) -> float:
    channels = LAND_CHANNELS + PILE_CHANNELS if turbine.water_depth else LAND_CHANNELS
    return case.duration / output_step(turbine) * channels * OUTPUT_VALUE


def bytes_to_run(cases: Sequence[tuple[Study, LoadCase, bool]], fields: int) -> float:
    """Sum the disk that cases keep, each on OpenFAST or not, with so many of their wind fields at a time."""
    kept = 0.0
    winds = []
    for study, case, on_openfast in cases:
        packed = any(key.lower() == "openfast.outfilefmt" and value == 2 for key, value in study.overrides.items())
        deck = DECK if on_openfast else 0
        kept += deck + _output_bytes(study.turbine, case) / (PACKING if packed else 1)
        if on_openfast and case.turbulence:
            winds.append(WIND_POINT * case.turbulence.samples)
    return kept + sum(sorted(winds, reverse=True)[:fields])
