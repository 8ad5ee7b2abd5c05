"""Blades that differ from one another: as the rotor's imbalance where it can say how, and else as attached files."""

from typing import Any, NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.engines.openfast.deck import InputFile
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.importer.rounding import rounded, tidy
from wtwrap.engines.openfast.reader.difference import same
from wtwrap.model.rotor import HEAVIEST_BLADE, Rotor

TWIST = 4  # a column of AeroDyn's blade
MASS = 2  # a column of ElastoDyn's
SAME_TWIST = 1e-3  # deg
LARGEST_ERROR = 10.0  # deg, that the model takes
BALANCED = 1e-6  # of a blade's moment


class Planform(NamedTuple):
    """The one of AeroDyn's blades that stands for all, and how far each is turned from it towards feather."""

    file: InputFile
    turns: list[float]  # deg


class MassImbalance(NamedTuple):
    """Unlike masses as one heavy blade among like ones, with the same sum of first moments and the same unbalance."""

    scale: float  # of the like blades, over the deck's first
    moment: float  # kg m
    heaviest: int  # from 0


def planform(log: ImportLog) -> Planform:
    """A twist that differs by the same angle all along is an error of pitch. The middle one is taken as true."""
    files = _of_each_blade(log, "AeroDyn", "ADBlFile")
    turns = [_turn(file, files[0]) for file in files]
    known = [turn for turn in turns if turn is not None]
    if len(known) < len(files) or np.ptp(known) > LARGEST_ERROR:
        _attach_others(log, "AeroDyn", "ADBlFile")
        return Planform(files[0], [0.0] * len(files))
    middle = sorted(known)[(len(known) - 1) // 2]
    log.stand_for["AeroDynBlade"] = files[known.index(middle)]
    return Planform(log.stand_for["AeroDynBlade"], [turn - middle for turn in known])


def _turn(file: InputFile, first: InputFile) -> float | None:
    own, reference = (np.array(each["Stations"], float) for each in (file, first))
    if own.shape != reference.shape:
        return None
    difference = own - reference
    turns = difference[:, TWIST]
    return float(turns.mean()) if np.ptp(turns) < SAME_TWIST and not np.delete(difference, TWIST, 1).any() else None


def with_imbalance(log: ImportLog, balanced: Rotor, turns: list[float]) -> dict[str, Any]:
    """Return the changes to a rotor of the deck's first blade. `turns` are all that is added to each one's pitch."""
    changes: dict[str, Any] = {}
    imbalance: dict[str, Any] = {}
    errors = [rounded(turn) for turn in turns]
    if masses := _mass_imbalance(log, balanced):
        blade = balanced.blade
        changes["blade"] = {
            "mass_factor": tidy(masses.scale * blade.mass_factor),
            "tip_mass": tidy(masses.scale * blade.tip_mass),
        }
        imbalance["mass_moment"] = rounded(masses.moment)
        errors = errors[masses.heaviest :] + errors[: masses.heaviest]
        detail = f"rotor.imbalance.mass_moment, with the deck's blade {masses.heaviest + 1} as blade 1"
        log.settle("ElastoDynBlade", "AdjBlMs", "derived", detail)
        log.settle("ElastoDyn", "TipMass")
    if any(errors):
        imbalance["pitch_errors"] = errors
        log.note("The blades' unlike twist or pitch", "derived", "rotor.imbalance.pitch_errors")
    return changes | ({"imbalance": imbalance} if imbalance else {})


def _mass_imbalance(log: ImportLog, rotor: Rotor) -> MassImbalance | None:
    if log.has_beam:
        return None
    moments = _first_moments(log, rotor)
    if moments is None:
        _attach_others(log, "ElastoDyn", "BldFile")
        return None
    directions = np.exp(2j * np.pi * np.arange(moments.size) / moments.size)
    unbalance = float(abs(moments @ directions))
    like = (moments.sum() - unbalance) / moments.size
    if not BALANCED < unbalance / like < HEAVIEST_BLADE - 1:
        _attach_others(log, "ElastoDyn", "BldFile")
        return None
    return MassImbalance(like / moments[0], unbalance, int(moments.argmax()))


def _first_moments(log: ImportLog, rotor: Rotor) -> FloatArray | None:
    """Return each blade's about the shaft, in kg m, or None if they differ in more than mass."""
    structure = log["ElastoDyn"]
    files = _of_each_blade(log, "ElastoDyn", "BldFile")
    if any(not same(_without_mass(file), _without_mass(files[0])) for file in files):
        return None
    moments = []
    for number, file in enumerate(files, start=1):
        stations = [
            station.replace(mass_per_length=row[MASS])
            for station, row in zip(rotor.blade.structure, file["Stations"], strict=False)
        ]
        changes = {"mass_factor": file["AdjBlMs"], "tip_mass": structure[f"TipMass({number})"]}
        if len(stations) == len(rotor.blade.structure):
            changes["structure"] = stations
        span, mass = rotor.blade.replace(**changes).lumped_masses()
        moments.append(mass @ (rotor.hub_radius + span) * np.cos(np.radians(rotor.precone)))
    return np.array(moments)


def _without_mass(file: InputFile) -> list[Any]:
    stations = [[*row[:MASS], *row[MASS + 1 :]] for row in file["Stations"]]
    return [stations, *(value for name, value in file if name not in ("AdjBlMs", "Stations"))]


def fixed_pitches(log: ImportLog) -> list[float]:
    """Return how far each blade stays from the first, in degrees. Under control, unlike pitches do not last."""
    structure = log["ElastoDyn"]
    pitches = [structure[f"BlPitch({number})"] for number in range(1, structure["NumBl"] + 1)]
    errors = [pitch - pitches[0] for pitch in pitches]
    is_controlled = "ServoDyn" not in log.read.deck or log["ServoDyn"]["PCMode"]
    if any(errors) and (is_controlled or np.abs(errors).max() > LARGEST_ERROR):
        log.caution(
            "rotor.imbalance",
            "The deck's blades start at different pitches, which is left out. If they stay so, give "
            "rotor.imbalance.pitch_errors.",
        )
        return [0.0] * len(pitches)
    return errors


def _of_each_blade(log: ImportLog, module: str, stem: str) -> list[InputFile]:
    return [log.named(module, f"{stem}({number})") for number in range(1, log["ElastoDyn"]["NumBl"] + 1)]


def _attach_others(log: ImportLog, module: str, stem: str) -> None:
    first, *others = _of_each_blade(log, module, stem)
    for number, file in enumerate(others, start=2):
        if not all(same(own, usual) for (_, own), (_, usual) in zip(file, first, strict=True)):
            key = f"{stem}({number})"
            log.attach(f"{module}.{key}", log[module][key], "this blade differs from the first")
