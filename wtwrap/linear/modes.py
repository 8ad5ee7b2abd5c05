"""A linear model's structural modes, each named after the states that take most part in it."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, optimize

from wtwrap.arrays import FloatArray
from wtwrap.linear.multiblade import RATE, STANDING
from wtwrap.results.linearisation import LinearModel

# What a state's description holds, and the family of modes that it then belongs to
NAMES = (
    (r"(\d).. tower fore-aft", r"tower-fore-aft-\1"),
    (r"(\d).. tower side-to-side", r"tower-side-side-\1"),
    (r"(\d).. (flap|edge)wise bending", r"blade-\2-\1"),
    (r"Platform (?:\w+ )??(surge|sway|heave|roll|pitch|yaw)", r"platform-\1"),
    (r"Drivetrain rotational", "drivetrain-torsion"),
    (r"Variable speed generator", "drivetrain-torsion"),
    (r"Nacelle yaw", "nacelle-yaw"),
    (r"Hub teetering", "teeter"),
    (r"(Rotor|Tail)-furl", r"\1-furl"),
    (r"(?i)blade pitch|pitch DOF", "blade-pitch-drive"),
    (r"^BD_.*(translational displacement in X|rotational displacement in Y)", "blade-flap"),
    (r"^BD_.*(translational displacement in Y|rotational displacement in X)", "blade-edge"),
    (r"^BD_.*rotational displacement in Z", "blade-torsion"),
    (r"^BD_.*translational displacement in Z", "blade-stretch"),
    (r"^SD.*Craig-Bampton", "substructure"),
    (r"^SrvD.*(?i:StC).*", "damper"),
)
LEAST_SHARE = 0.05  # of a mode's participation, for it to be the structure's
SHAFT = "drivetrain-torsion"
IN_SERIES = "blade-edge-1-collective"
TWISTING_SHARE = 0.15  # the shaft's least part in the slower of those two, for that to take its name
TURNING_AS_ONE = (SHAFT, "blade-edge-collective")
RIGID_TURNING = 1.5  # of the rotor's speed, under which those families make no true mode
SLOWEST = 1e-3  # rad/s, of an eigenvalue that counts as an oscillation


@dataclass(frozen=True)
class LinearMode:
    """A damped mode. `shares` are each state's participation, and `share` that of the states it is named after."""

    name: str
    eigenvalue: complex
    shares: FloatArray
    share: float
    shape: str = ""

    def likeness(self, other: "LinearMode", states: list[str], others: list[str]) -> float:
        """Return 1 if the same kinds of state take the same shares in both, and 0 if they have none in common."""
        ours = self._shares_by(states)
        theirs = other._shares_by(others)
        return float(sum(np.sqrt(share * theirs.get(name, 0.0)) for name, share in ours.items()))

    def _shares_by(self, names: list[str]) -> dict[str, float]:
        totals: dict[str, float] = {}
        for name, share in zip(names, self.shares.tolist(), strict=True):
            totals[name] = totals.get(name, 0.0) + share
        return totals


class _ModeMatch(NamedTuple):
    """A family's hold on one of the eigenvalues."""

    frequency: float
    family: str
    column: int
    share: float


def families(model: LinearModel) -> list[str]:
    """Name each state's family, or give "" for one that is not the structure's."""
    return [_family(state.description) for state in model.states]


def _family(description: str) -> str:
    for pattern, template in NAMES:
        if match := re.search(pattern, description):
            name = match.expand(template).lower()
            if "[collective]" in description:
                return f"{name}-collective"
            return f"{name}-cyclic" if "sine]" in description else name  # [sine] or [cosine]
    return ""


def structural_modes(model: LinearModel) -> list[LinearMode]:
    """Return the structure's modes, from the slowest up. Each displacement claims one mode, for its whole family."""
    descriptions = [state.description for state in model.states]
    family_of = np.array(families(model))
    is_rate = np.array([RATE in text for text in descriptions], dtype=bool)
    of_generator = np.array(["Variable speed generator" in text for text in descriptions], dtype=bool)
    is_cosine = np.array(["[cosine]" in text for text in descriptions], dtype=bool)

    # The rotor's angle has no stiffness, but what is left of one after averaging would make a mode of it.
    if any(text.startswith("BD_") for text in descriptions):
        # BeamDyn's nodes are measured from where they would be at the steady speed, so they need that angle: without
        # it the generator would seem locked. The mode that it makes is taken out instead.
        eigenvalues, shares = _participation(model.A)
        turning = shares[np.isin(family_of, TURNING_AS_ONE)].sum(axis=0) > 0.5
        rigid = turning & (np.abs(eigenvalues) < RIGID_TURNING * model.rotor_speed) & of_generator.any()
        eigenvalues, shares = eigenvalues[~rigid], shares[:, ~rigid]
    else:
        rotor_angle = of_generator & ~is_rate
        eigenvalues, shares = _participation(np.where(rotor_angle, 0, model.A))
    claimants = [str(family) for family in family_of[~is_rate & ~of_generator] if family]

    modes = []
    sizes = Counter(claimants)
    counted = Counter[str]()
    for claim in _claims(claimants, family_of, eigenvalues, shares):
        name = _numbered(claim.family, counted[claim.family], sizes[claim.family])
        counted[claim.family] += 1
        of_states = shares[:, claim.column]
        shape = ""
        if claim.family.endswith("cyclic") and model.rotor_speed < STANDING:  # at rest the pair does not whirl
            tilting = of_states[is_cosine & (family_of == claim.family)].sum()
            shape = "asymmetric tilt" if tilting > claim.share / 2 else "asymmetric yaw"
        modes.append(LinearMode(name, complex(eigenvalues[claim.column]), of_states, claim.share, shape))
    return _with_shaft_named(modes, family_of == SHAFT, locked=not of_generator.any())


def _participation(matrix: FloatArray) -> tuple[NDArray[np.complex128], FloatArray]:
    """Return the eigenvalues that oscillate, and each state's share in each, which does not depend on its unit."""
    eigenvalues, left, right = linalg.eig(matrix, left=True)
    oscillating = eigenvalues.imag > SLOWEST
    factors = np.abs(left.conj() * right)[:, oscillating]
    return eigenvalues[oscillating], factors / factors.sum(axis=0)


def _claims(
    claimants: list[str], family_of: NDArray[np.str_], eigenvalues: NDArray[np.complex128], shares: FloatArray
) -> list[_ModeMatch]:
    """Match claimants and eigenvalues one to one, for the greatest sum of their shares. Sort by frequency."""
    family_shares = np.zeros((len(claimants), eigenvalues.size))
    for row, family in enumerate(claimants):
        family_shares[row] = shares[family_of == family].sum(axis=0)
    rows, columns = optimize.linear_sum_assignment(family_shares, maximize=True)
    claims = [
        _ModeMatch(abs(eigenvalues[column]), claimants[row], column, float(family_shares[row, column]))
        for row, column in zip(rows, columns, strict=True)
    ]
    return sorted(claim for claim in claims if claim.share >= LEAST_SHARE)


def _with_shaft_named(modes: list[LinearMode], of_shaft: NDArray[np.bool_], locked: bool) -> list[LinearMode]:
    """The shaft and the blades' collective edge mode twist in series. By custom the slower is the shaft's.

    Holding the generator makes other modes of the slower and of the shaft's, whose lines must not join the free ones.
    """
    pair = [index for index, mode in enumerate(modes) if mode.name in (SHAFT, IN_SERIES)]
    if len(pair) == 2 and modes[pair[0]].shares[of_shaft].sum() > TWISTING_SHARE:
        for index, name in zip(pair, (SHAFT, IN_SERIES), strict=True):
            modes[index] = replace(modes[index], name=name)
    held = {index for index in pair if locked and (index == pair[0] or modes[index].name == SHAFT)}
    return [replace(mode, name=f"{mode.name}-locked") if index in held else mode for index, mode in enumerate(modes)]


def _numbered(family: str, place: int, size: int) -> str:
    """Name the mode at `place`, from the slowest, among the `size` modes of a family.

    Of a cyclic pair, the one that whirls against the rotor is the slower, seen from the ground.

    >>> _numbered("blade-flap-1-cyclic", 1, 2), _numbered("blade-edge-cyclic", 2, 20), _numbered("substructure", 0, 4)
    ('blade-flap-1-forward', 'blade-edge-2-backward', 'substructure-1')
    """
    stem = family
    kind = ""
    if family.endswith(("-cyclic", "-collective")):
        stem, _, kind = family.rpartition("-")
    if kind == "cyclic":
        kind = "forward" if place % 2 else "backward"
        place //= 2
        size //= 2
    elif size == 2 and stem.startswith("blade") and not kind:  # two blades
        return f"{stem}-{'ab'[place]}"
    number = str(place + 1) if size > 1 else ""
    return "-".join(part for part in (stem, number, kind) if part)
