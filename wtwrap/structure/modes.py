"""Natural modes of the whole turbine at rest, with blades at zero pitch and the generator held."""

from dataclasses import dataclass

import numpy as np
from scipy import interpolate, linalg

from wtwrap.arrays import FloatArray
from wtwrap.structure.beam import TIP, lowest_modes
from wtwrap.structure.blade import BLADE_MODES, BladeMode, blade_modes
from wtwrap.structure.blade_sections import torsion_frequency
from wtwrap.structure.rotor_nacelle import (
    BLADE_SLICES,
    FIRST_BLADE_SLICE,
    HUB,
    NORMAL,
    TRAILING,
    apex_position,
    blade_axes,
    blade_azimuths,
    shaft_axis,
)
from wtwrap.structure.support import FORE_AFT, SIDE_SIDE, Support

DIRECTIONS = {FORE_AFT: "fore-aft", SIDE_SIDE: "side-side"}
RIGID_SHAFT = 3000.0  # rad/s, the frequency given to a shaft that does not twist
SUPPORT_BASIS = 6  # beam modes kept each way

# The coupled model's coordinates: the beam's modes each way, the shaft's twist, and then each blade's modes.
BENDING = {FORE_AFT: slice(0, SUPPORT_BASIS), SIDE_SIDE: slice(SUPPORT_BASIS, 2 * SUPPORT_BASIS)}
TWIST = 2 * SUPPORT_BASIS
FIRST_BLADE_MODE = TWIST + 1


@dataclass(frozen=True)
class Mode:
    """A natural mode, by the name that `wtwrap modes` lists."""

    name: str
    frequency: float  # Hz


@dataclass(frozen=True)
class SupportMode(Mode):
    """A mode of the tower and its pile, with its shape."""

    vector: FloatArray  # over the nodes of the support's beam
    shape: interpolate.CubicHermiteSpline  # deflection by height


@dataclass(frozen=True)
class TurbineModes:
    """The support's first two modes each way, and those of the shaft, a blade and any platform."""

    fore_aft: tuple[SupportMode, ...]
    side_side: tuple[SupportMode, ...]
    others: tuple[Mode, ...]

    @property
    def by_frequency(self) -> list[Mode]:
        modes = [Mode(mode.name, mode.frequency) for mode in (*self.fore_aft, *self.side_side, *self.others)]
        return sorted(modes, key=lambda mode: mode.frequency)


def turbine_modes(support: Support) -> TurbineModes:
    """Couple the support's beam modes with the drivetrain and every blade.

    The blades are softer than the support's second modes, so a rigid rotor would put those about 20 % too low.
    The blade modes returned are those of one blade on a rigid hub.
    """
    turbine = support.turbine
    bases = {direction: support.modes(direction, SUPPORT_BASIS).shapes for direction in DIRECTIONS}
    of_blade = blade_modes(turbine.rotor)
    mass = _coupled_mass(support, bases, of_blade)
    stiffness = _coupled_stiffness(support, bases, of_blade, rotor_inertia=mass[TWIST, TWIST])
    coupled = lowest_modes(stiffness, mass, len(mass))
    hertz = coupled.frequencies / (2 * np.pi)
    mode_of = coupled.by_coordinate(stiffness)

    def support_modes(direction: int) -> tuple[SupportMode, ...]:
        coordinates = BENDING[direction]
        found = []
        for order, index in enumerate(mode_of[coordinates][:2], start=1):
            vector = bases[direction] @ coupled.shapes[coordinates, index]
            name = f"tower-{DIRECTIONS[direction]}-{order}"
            found.append(SupportMode(name, float(hertz[index]), vector, support.beam.shape(vector)))
        return tuple(found)

    others = []
    if turbine.drivetrain.torsional_stiffness is not None:
        others.append(Mode("drivetrain-torsion", float(hertz[mode_of[TWIST]])))
    others += [Mode(mode.name, float(mode.frequency / (2 * np.pi))) for mode in of_blade]
    beam = turbine.rotor.blade.twisting_beam
    if beam and (in_torsion := torsion_frequency(beam)):
        others.append(Mode("blade-torsion-1", in_torsion / (2 * np.pi)))
    return TurbineModes(support_modes(FORE_AFT), support_modes(SIDE_SIDE), tuple(others))


def _coupled_mass(support: Support, bases: dict[int, FloatArray], of_blade: list[BladeMode]) -> FloatArray:
    mass = support.top_masses.mass_matrix(_top_motion(support, bases, of_blade))
    for direction, basis in bases.items():
        mass[BENDING[direction], BENDING[direction]] += basis.T @ support.wet_mass @ basis
    mass[TWIST, TWIST] += support.turbine.rotor.hub_inertia
    return mass


def _top_motion(support: Support, bases: dict[int, FloatArray], of_blade: list[BladeMode]) -> FloatArray:
    """Return how the top's point masses move for a unit of each coordinate, by point, axis and coordinate."""
    turbine = support.turbine
    rotor = support.turbine.rotor
    positions = support.top_masses.positions
    coordinates = FIRST_BLADE_MODE + rotor.blade_count * len(BLADE_MODES)
    motion = np.zeros((len(positions), 3, coordinates))

    for direction, basis in bases.items():
        motion[:, :, BENDING[direction]] = support.top_motion(direction, positions) @ basis[TIP]

    from_apex = positions[HUB:] - apex_position(turbine)
    motion[HUB:, :, TWIST] = np.cross(shaft_axis(turbine), from_apex)

    span = rotor.blade.lumped_masses(BLADE_SLICES).span
    slices_of = np.arange(FIRST_BLADE_SLICE, len(positions)).reshape(rotor.blade_count, BLADE_SLICES)
    for blade, azimuth in enumerate(blade_azimuths(turbine)):
        across_blade = blade_axes(turbine, azimuth)[[NORMAL, TRAILING]]
        for coordinate, mode in enumerate(of_blade, start=FIRST_BLADE_MODE + blade * len(of_blade)):
            motion[slices_of[blade], :, coordinate] = mode.twisted(rotor, span).deflection @ across_blade
    return motion


def _coupled_stiffness(
    support: Support, bases: dict[int, FloatArray], of_blade: list[BladeMode], rotor_inertia: float
) -> FloatArray:
    turbine = support.turbine
    bending = [basis.T @ support.stiffness @ basis for basis in bases.values()]
    shaft = turbine.drivetrain.torsional_stiffness or RIGID_SHAFT**2 * rotor_inertia
    blades = [mode.stiffness for mode in of_blade] * turbine.rotor.blade_count
    return linalg.block_diag(*bending, np.diag([shaft, *blades]))
