"""How far the head of the pile, or the top of a tower on land, shifts and tilts as the steel below it bends."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wtwrap.design.basis import DesignBasis
from wtwrap.design.cans import BOTTOM, TOP, by_end
from wtwrap.design.demand import has_ultimate_loads
from wtwrap.design.findings import Finding, Values
from wtwrap.design.limit_states.interface import LimitState, Needs, Remedy, WhyNotMade
from wtwrap.design.loaded_structure import LoadedStructure
from wtwrap.design.stick_model import GAUSS_POINTS
from wtwrap.design_loads.sections import SAME_HEIGHT
from wtwrap.design_loads.station_loads import MOMENT, SHEAR
from wtwrap.model.tube import TubeSection
from wtwrap.structure.beam import TUBE_SHEAR_AREA


class HeadMovement(NamedTuple):
    """Under characteristic loads, with the foundation's own movement. It is infinite where the soil fails."""

    height: float  # m
    deflection: float  # m
    rotation: float  # rad


def head_movement(structure: LoadedStructure) -> HeadMovement | None:
    """Integrate M / EI and V / GA from the foot up, by virtual work. With no loads all the way, return None.

    Each height has its greatest moment and shear, as if all acted together and one way, which is the safe side. The
    walls are those as built, as for the natural frequencies.
    """
    cans = structure.cans
    peaks = structure.loads.peaks
    head = structure.basis.head_height
    below = np.flatnonzero(cans.stations[:-1] < head - SAME_HEIGHT)  # the standing cans that start below the head
    if peaks is None or not by_end(has_ultimate_loads(peaks))[below].all():
        return None
    loads = by_end((peaks.forces / peaks.factors[..., None]).max(axis=1))[below]  # by can, end and load
    numbers = cans.buried + below
    heights = cans.heights[numbers]
    lengths = np.minimum(heights[:, TOP], head) - heights[:, BOTTOM]

    foot_shift = structure.mudline.most_deflected.deflection
    foot_tilt = structure.mudline.most_rotated.rotation
    deflection = foot_shift + foot_tilt * (head - cans.foot)
    rotation = foot_tilt
    for point in GAUSS_POINTS:
        share = point * lengths / cans.lengths[numbers]  # of the whole can
        weights = np.column_stack([1 - share, share])
        section = TubeSection(*((by_can[numbers] * weights).sum(axis=1) for by_can in (cans.diameters, cans.walls)))
        moment = (loads[..., MOMENT] * weights).sum(axis=1)
        shear = (loads[..., SHEAR] * weights).sum(axis=1)
        curvature = moment / (cans.youngs_moduli[numbers] * section.second_moment)
        shear_strain = shear / (cans.shear_moduli[numbers] * TUBE_SHEAR_AREA * section.area)
        arm = head - (heights * weights).sum(axis=1)
        deflection += (curvature * arm + shear_strain) @ lengths / 2
        rotation += curvature @ lengths / 2
    return HeadMovement(head, float(deflection), float(rotation))


class HeadDeflection(LimitState):
    name = "head-deflection"
    clause = "The study's limits, under characteristic loads"
    needs = Needs.ULTIMATE_LOADS
    remedy = Remedy.STIFFER_STRUCTURE

    def is_wanted(self, basis: DesignBasis) -> bool:
        """No standard sets these limits, so it is made only where the study gives one."""
        return basis.settings.head.has_limit

    def gap(self, structure: LoadedStructure) -> WhyNotMade | None:
        if structure.loads.peaks and head_movement(structure) is None:
            return WhyNotMade(f"It needs ultimate loads from the foot up to {structure.basis.head_height:g} m.")
        return super().gap(structure)

    def findings(self, structure: LoadedStructure) -> list[Finding]:
        movement = head_movement(structure)
        assert movement
        limits = structure.settings.head
        rotation = float(np.degrees(movement.rotation))
        values: Values = {
            "deflection (m)": movement.deflection,
            "rotation (rad)": movement.rotation,
            "rotation (deg)": rotation,
        }
        ratios = []
        if limits.deflection:
            ratios.append(movement.deflection / limits.deflection)
            values["limit (m)"] = limits.deflection
        if limits.rotation:
            ratios.append(rotation / limits.rotation)
            values["limit (deg)"] = limits.rotation
        instant = structure.mudline.instants[structure.mudline.characteristic.moment.argmax()]
        return [Finding(max(ratios), movement.height, instant, values)]

    def notes(self, structure: LoadedStructure) -> Iterator[str]:
        cans = structure.cans
        if not (cans.buried or (cans.pile and cans.pile.foundation)):
            yield f"The head's movement is that of a structure clamped at {cans.foot:g} m. Soil would add to it."


LIMIT_STATE = HeadDeflection()
