"""The overrides that the built-in engine honours, and its refusal of the rest."""

import re
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from wtwrap.engines.builtin.kernel.channels import (
    DAMPER_CHANNELS,
    LAND_CHANNELS,
    PILE_CHANNELS,
    TEETER_CHANNELS,
    TWIST_CHANNELS,
)
from wtwrap.engines.openfast.build_deck import build_deck
from wtwrap.engines.openfast.deck import Deck
from wtwrap.errors import InputError
from wtwrap.loadcases.case import LoadCase
from wtwrap.model.study import Study
from wtwrap.model.turbine import Turbine
from wtwrap.sited_turbine import SitedTurbine

REMEDY = "Use --engine openfast."
# Among a turbine's own overrides, these are followed too. The second is followed where it unbalances a teeter.
TOWER_OUTLINE, HUB_OFFSET = "AeroDyn.Tower", "ElastoDyn.HubCM"
THIRD_BLADE_CHANNELS = ("BldPitch3", "TwrClrnc3")
WAVE_CHANNEL = "Wave1Elev"


@dataclass(frozen=True)
class BuiltinOptions:
    """Which parts of the model are on. Without `step`, the engine chooses it."""

    first_flap: bool = True
    second_flap: bool = True
    edge: bool = True
    yaw: bool = True
    generator: bool = True
    air: bool = True
    wake: bool = True
    dynamic_inflow: bool = True
    varying_lag: bool = False  # of that inflow, which is otherwise held at the starting point's, as in the decks
    skewed_wake: bool = True
    dynamic_stall: bool = True
    tower_drag: bool = True
    tower_influence: bool = True
    tower_shadow: bool = False
    step: float | None = None
    compress: bool = False  # the output, to 16 bits


FEATHERED = BuiltinOptions(wake=False, dynamic_inflow=False, dynamic_stall=False)


class Switch(NamedTuple):
    """The option that one of OpenFAST's parameters stands for. Zero or false turns it off."""

    option: str
    on: tuple[int, ...] = (True,)  # the values that turn it on

    def takes(self, value: Any) -> bool:
        return value in (0, *self.on)


SWITCHES = {
    "ElastoDyn.FlapDOF1": Switch("first_flap"),
    "ElastoDyn.FlapDOF2": Switch("second_flap"),
    "ElastoDyn.EdgeDOF": Switch("edge"),
    "ElastoDyn.YawDOF": Switch("yaw"),
    "ElastoDyn.GenDOF": Switch("generator"),
    "OpenFAST.CompAero": Switch("air", on=(2,)),
    "AeroDyn.Wake_Mod": Switch("wake", on=(1,)),
    "AeroDyn.DBEMT_Mod": Switch("dynamic_inflow", on=(2, 3)),
    "AeroDyn.Skew_Mod": Switch("skewed_wake", on=(1,)),
    "AeroDyn.UA_Mod": Switch("dynamic_stall", on=(3,)),
    "AeroDyn.TwrAero": Switch("tower_drag"),
    "AeroDyn.TwrPotent": Switch("tower_influence", on=(1,)),
    "AeroDyn.TwrShadow": Switch("tower_shadow", on=(1,)),
}
# What a parameter asks for, by the start of its name.
MISSING_PHYSICS = {
    ("Teet", "Delta3", "UndSling", "NumBl"): "a teetering or two-bladed rotor from overrides, but only from `rotor`",
    ("Furl", "TFin"): "furling or a tail fin",
    ("Ptfm", "CompMooring", "Mooring", "Pot", "NBody"): "a floater",
}


# Parts that a turbine's own overrides may switch on, and which a screening result must not lack
OTHER_MODULES = re.compile(r"OpenFAST\.Comp(?!Aero)|ServoDyn\.Num.StC|ElastoDyn\.Ptfm.*DOF|Furling\.")
OTHER_PARTS = {
    "OpenFAST.CompElast": "blades other than ElastoDyn's, such as BeamDyn's",
    "OpenFAST.CompIce": "sea ice",
    "OpenFAST.CompSoil": "SoilDyn's soil",
    "OpenFAST.CompMooring": "mooring lines",
    "ServoDyn.Num": "a tuned damper other than `damper`",
    "ElastoDyn.Ptfm": "another freedom of the tower's foot",
    "Furling.": "furling",
}


def refuse_other_kinds(turbine: Turbine) -> None:
    kinds = {
        "furling or a tail fin": turbine.tail or turbine.nacelle.shaft_offset,
        "a floater": turbine.floater,
        "a substructure that is not a monopile": turbine.substructure,
    } | {_meaning(key): OTHER_MODULES.match(key) for key in turbine.overrides}
    if lacking := [name for name, present in kinds.items() if present]:
        raise InputError(f"{turbine.name}: the built-in engine cannot model {', or '.join(lacking)}. {REMEDY}")


def _meaning(key: str) -> str:
    what = next((what for start, what in OTHER_PARTS.items() if key.startswith(start)), None)
    return f"{what} (the turbine's override {key})" if what else f"the turbine's override {key}"


def hub_offset(turbine: Turbine) -> float:
    """Return how far a teetering hub's centre of mass is downwind of the apex, in m."""
    offset = turbine.overrides.get(HUB_OFFSET)
    return float(offset) if turbine.rotor.teeter and isinstance(offset, int | float) else 0.0


def own_switches(turbine: Turbine) -> tuple[dict[str, Any], list[str]]:
    """Return the options that a turbine's own overrides set, and the keys that are ignored."""
    known = {key: value for key, value in turbine.overrides.items() if key in SWITCHES and SWITCHES[key].takes(value)}
    followed = [*known, TOWER_OUTLINE, *([HUB_OFFSET] if hub_offset(turbine) else [])]
    ignored = [key for key in (*turbine.overrides, *turbine.attachments) if key not in followed]
    turned_off = {SWITCHES[key].option: False for key, value in known.items() if not value}
    return turned_off | {"tower_shadow": bool(known.get("AeroDyn.TwrShadow", turbine.nacelle.downwind))}, ignored


def options_of(study: Study, sited: SitedTurbine, case: LoadCase) -> BuiltinOptions:
    """Read the overrides as OpenFAST would. One that changes nothing is let through."""
    if case.wind_file and case.wind_file.kind == "bladed":
        raise InputError(f"Case {case.id}: the built-in engine does not read a Bladed-style .wnd file. {REMEDY}")
    options = FEATHERED if case.script.feathered else BuiltinOptions()
    options = replace(options, generator=case.script.start != "locked")
    switched, _ = own_switches(study.turbine)
    options = replace(options, **switched)
    if not study.overrides:
        return options
    deck = build_deck(sited, case, study.overrides)
    written = set(written_channels(study.turbine))
    for key, value in study.overrides.items():
        before = _values(deck)
        try:
            deck.override(key, value, study.folder)
            for (path, name), now in _values(deck).items():
                # OpenFAST's usual step is not this engine's, so asking for it is a change too.
                asks_for_step = key.lower() == "openfast.dt" and name == "OpenFAST.DT"
                if now != before[path, name] or asks_for_step:
                    options = _honour(options, name, now, before[path, name], written)
        except (InputError, ValueError) as error:
            raise study.error(("overrides", key), str(error)) from None
    return options


def written_channels(turbine: Turbine) -> dict[str, str]:
    """Return the names and units of the output's channels."""
    absent = THIRD_BLADE_CHANNELS if turbine.rotor.blade_count == 2 else ()
    channels = {name: unit for name, unit in LAND_CHANNELS.items() if name not in absent}
    for part, of_part in (
        (turbine.monopile, PILE_CHANNELS | {WAVE_CHANNEL: "m"}),
        (turbine.rotor.teeter, TEETER_CHANNELS),
        (turbine.damper, DAMPER_CHANNELS),
        (turbine.rotor.blade.twisting_beam, TWIST_CHANNELS),
    ):
        if part:
            channels |= of_part
    return channels


def _values(deck: Deck) -> dict[tuple[str, str], Any]:
    return {(path, f"{file.module}.{name}"): value for path, file in deck.files.items() for name, value in file}


def _honour(options: BuiltinOptions, name: str, value: Any, usual: Any, written: set[str]) -> BuiltinOptions:
    """Return the options with one changed parameter, or raise InputError if the engine cannot follow it."""
    parameter = name.partition(".")[2]
    if name == "OpenFAST.DT":
        return replace(options, step=value)
    if name == "OpenFAST.OutFileFmt" and value == 2:
        return replace(options, compress=True)
    if name in SWITCHES:
        switch = SWITCHES[name]
        if not switch.takes(value):
            on = " or ".join(map(str, switch.on))
            raise InputError(f"the built-in engine has only {parameter} 0 or {on}. {REMEDY}")
        changes: dict[str, Any] = {switch.option: bool(value)}
        if parameter == "DBEMT_Mod":
            changes["varying_lag"] = value == 2
        return replace(options, **changes)
    if parameter == "OutList":
        known = {channel.lower() for channel in written}
        if missing := [channel for channel in value if channel not in usual and channel.lower() not in known]:
            raise InputError(f"the built-in engine does not write {', '.join(missing)}. {REMEDY}")
        return options
    if physics := next((what for starts, what in MISSING_PHYSICS.items() if parameter.startswith(starts)), None):
        raise InputError(f"the built-in engine cannot model {physics}. {REMEDY}")
    raise InputError(f"the built-in engine would ignore {name}. {REMEDY}")
