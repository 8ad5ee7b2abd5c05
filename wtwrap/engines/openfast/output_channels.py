"""The parameters that make OpenFAST record the loads along the support, the blades' clearance, and what swings."""

from collections.abc import Iterable

import numpy as np

from wtwrap.engines.openfast.beamdyn_channels import OF_BLADES
from wtwrap.engines.openfast.deck import Deck
from wtwrap.engines.openfast.floating import PLATFORM_CHANNELS
from wtwrap.model.turbine import Turbine
from wtwrap.structure import gauges

PLACING = {"twrnodes", "ntwgages", "twrgagnd", "subdyn.joints", "subdyn.members", "subdyn.memberoutputs"}


def displacing(overrides: Iterable[str]) -> list[str]:
    """List the overrides that would move the gauges. With any of them, the deck has none of its own."""
    return [key for key in overrides if key.lower().removeprefix("elastodyn.") in PLACING]


def add_probes(deck: Deck, turbine: Turbine, gauged: bool) -> None:
    tower = deck["ElastoDyn"]
    blades = turbine.rotor.blade_count
    moving = ["TeetDefl"] * bool(turbine.rotor.teeter) + ["TailFurl"] * bool(turbine.tail)
    moving += PLATFORM_CHANNELS if turbine.floater or turbine.substructure else ()
    tower["OutList"] = [name for name in tower["OutList"] if blades == 3 or name != "BldPitch3"] + moving
    if gauged:
        _add_gauges(deck, turbine)
    if turbine.rotor.blade.twisting_beam:  # `with_blade_channels` finds these from BeamDyn's
        tower["OutList"] = [name for name in tower["OutList"] if not OF_BLADES.fullmatch(name)]


def _add_gauges(deck: Deck, turbine: Turbine) -> None:
    tower = deck["ElastoDyn"]
    blades = turbine.rotor.blade_count
    tower["NTwGages"] = len(gauges.GAUGED_SLICES)
    tower["TwrGagNd"] = list(gauges.GAUGED_SLICES)
    tower["OutList"] = [*tower["OutList"], *gauges.CLEARANCE_CHANNELS[:blades], *gauges.TOWER_CHANNELS]
    if turbine.monopile:
        pile = deck["SubDyn"]
        members = np.searchsorted([joint[3] for joint in pile["Joints"]], gauges.pile_gauges(turbine.monopile)) + 1
        pile["MemberOutputs"] = [[member, 1, 1] for member in members.tolist()]
        pile["OutList"] = [*pile["OutList"], *gauges.PILE_CHANNELS]
