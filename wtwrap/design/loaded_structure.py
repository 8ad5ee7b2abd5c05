"""A structure under its loads: all that a limit state is given."""

from dataclasses import dataclass
from functools import cached_property

from wtwrap.arrays import FloatArray
from wtwrap.design.basis import DesignBasis
from wtwrap.design.cans import Cans
from wtwrap.design.demand import CanDemand
from wtwrap.design.mudline import Mudline
from wtwrap.design.strength.section_stresses import Stresses
from wtwrap.design.strength.yield_strength import yield_strength
from wtwrap.design.welds.damage import Weld, Welds
from wtwrap.design_loads.station_loads import StationLoads
from wtwrap.model.design import DesignSettings
from wtwrap.model.tube import TubeSection
from wtwrap.model.turbine import Turbine
from wtwrap.sited_turbine import SitedTurbine
from wtwrap.structure.damper import with_damper_seized

END_OF_LIFE = 1.0


def first_frequencies(basis: DesignBasis, cans: Cans) -> dict[str, float]:
    """Return the first fore-aft and side-side modes' in Hz, as `wtwrap modes` has them, and with any damper held."""
    turbine = basis.turbine(cans)
    assert turbine
    sited = SitedTurbine.at(turbine, basis.study.site)
    states = {"": sited}
    if sited.damper:
        states[", damper held"] = SitedTurbine.at(with_damper_seized(turbine, sited.damper), basis.study.site)
    return {
        mode.name + suffix: mode.frequency
        for suffix, state in states.items()
        for mode in (state.modes.fore_aft[0], state.modes.side_side[0])
    }


@dataclass(frozen=True, eq=False)
class LoadedStructure:
    """Each property is worked out when a limit state first asks for it, and is then shared among them.

    The last three fields are a search's short cuts. No verdict rests on a structure that has them.
    """

    basis: DesignBasis
    cans: Cans
    loads: StationLoads
    welds: Welds
    held_demand: CanDemand | None = None  # that of a structure with other walls
    smooth: bool = False  # each plate is taken to meet one like itself
    estimated_frequencies: dict[str, float] | None = None

    @property
    def settings(self) -> DesignSettings:
        return self.basis.settings

    @property
    def turbine(self) -> Turbine:
        """The study's, for its rotor and nacelle. Its tower is not that of `cans`."""
        assert self.basis.study.turbine
        return self.basis.study.turbine

    @cached_property
    def demand(self) -> CanDemand:
        return self.held_demand or CanDemand(self.basis, self.cans, self.loads.peaks, self.welds)

    @cached_property
    def section(self) -> TubeSection:
        """What corrosion leaves at the end of the life. It is by can and end, with an axis for the sets of loads."""
        walls = self.basis.corroded_walls(self.cans, END_OF_LIFE)
        return TubeSection(self.cans.diameters[..., None], walls[..., None])

    @cached_property
    def yield_strength(self) -> FloatArray:
        """f_y of the plates as they were rolled, in the shape of `section`."""
        return yield_strength(self.settings.steel, self.cans.walls[..., None])

    @cached_property
    def stresses(self) -> Stresses:
        """Of the factored ultimate loads on `section`, by can, end and set of loads."""
        return Stresses(self.section, self.demand.forces, self.cans.tapers[:, None, None])

    @cached_property
    def checked_welds(self) -> list[Weld]:
        return self.welds.checked(self.cans)

    @cached_property
    def mudline(self) -> Mudline:
        assert self.loads.peaks
        return Mudline(self.cans, self.loads.peaks)

    @cached_property
    def frequencies(self) -> dict[str, float]:
        """Of the first modes, in Hz, by name."""
        return self.estimated_frequencies or first_frequencies(self.basis, self.cans)
