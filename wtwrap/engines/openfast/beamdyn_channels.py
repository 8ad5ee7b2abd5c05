"""ElastoDyn's blade channels, found from BeamDyn's. With BeamDyn the solver marks its own as invalid."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.engines.openfast.deck import Deck
from wtwrap.results.series import TimeSeries

BEAM_CHANNELS = tuple(f"{stem}{axis}r" for stem in ("RootF", "RootM", "TipTD", "TipRD") for axis in "xyz")
OF_BLADES = re.compile(r"(Root[FM][xyz][bc]|OoPDefl|IPDefl|TwrClrnc)\d")
OF_FIRST_BLADE = ("OoPDefl", "IPDefl", "RootMxb", "RootMyb", "RootMzb", "RootMxc", "RootMyc", "TipRDzb")
CLEARANCE = "TwrClrnc"
SYNONYMS = {
    "OoPDefl": "TipDxc",
    "IPDefl": "TipDyc",
    "TwstDefl": "TipRDzb",
    "RootMEdg": "RootMxb",
    "RootMFlp": "RootMyb",
    "RootMIP": "RootMxc",
    "RootMOoP": "RootMyc",
    "TipClrnc": CLEARANCE,
    "Tip2Twr": CLEARANCE,
}
X, Y, Z = range(3)
KILO = 1e3


class Channel(NamedTuple):
    unit: str
    values: FloatArray


def with_blade_channels(series: TimeSeries, deck: Deck) -> TimeSeries:
    """Add the blades' usual channels, and fill in any other that an override asked of ElastoDyn."""
    blades = range(1, deck["ElastoDyn"]["NumBl"] + 1)
    found: dict[str, Channel] = {}
    for blade in blades:
        found |= {f"{stem}{blade}".lower(): channel for stem, channel in _of_blade(series, deck, blade).items()}
    names = list(series.names)
    units = list(series.units)
    columns = list(series.values.T)
    for index, name in enumerate(names):
        if name.lower() in found:
            units[index], columns[index] = found[name.lower()]
    present = {name.lower() for name in names}
    for name in [*(f"{stem}1" for stem in OF_FIRST_BLADE), *(f"{CLEARANCE}{blade}" for blade in blades)]:
        if name.lower() in found.keys() - present:
            unit, values = found[name.lower()]
            names.append(name)
            units.append(unit)
            columns.append(values)
    return replace(series, names=tuple(names), units=tuple(units), stored=np.column_stack(columns), packing=None)


def _of_blade(series: TimeSeries, deck: Deck, blade: int) -> dict[str, Channel]:
    """Return a blade's channels by their names without its number. BeamDyn's axes are ElastoDyn's pitched ones, b."""

    def vector(stem: str) -> FloatArray:
        return np.array([series[f"B{blade}{stem}{axis}r"] for axis in "xyz"])

    pitch = np.radians(series[f"BldPitch{blade}"])
    pitched = {
        "RootF": Channel("kN", vector("RootF") / KILO),
        "RootM": Channel("kN-m", vector("RootM") / KILO),
        "TipD": Channel("m", vector("TipTD")),
        "TipRD": Channel("deg", np.degrees(_rotation_vector(vector("TipRD")))),
    }
    channels: dict[str, Channel] = {}
    for stem, (unit, vectors) in pitched.items():
        for frame, components in (("b", vectors), ("c", _turned(vectors, Z, -pitch))):
            channels |= {
                f"{stem}{axis}{frame}": Channel(unit, each) for axis, each in zip("xyz", components, strict=True)
            }
    if _shaft_is_held(deck):
        channels[CLEARANCE] = Channel("m", tip_clearance(series, deck, blade, pitched["TipD"].values))
    return channels | {synonym: channels[stem] for synonym, stem in SYNONYMS.items() if stem in channels}


def _rotation_vector(parameters: FloatArray) -> FloatArray:
    """Return the axis times the angle, from Wiener-Milenkovic's axis times 4 tan(angle / 4)."""
    size = np.linalg.norm(parameters, axis=0)
    angle = 4 * np.arctan(size / 4)
    return parameters * np.divide(angle, size, out=np.ones_like(size), where=size > 0)


def _shaft_is_held(deck: Deck) -> bool:
    """Overrides can swing the shaft in the nacelle. The clearance is then left out, and its check is not made."""
    return "Furling" not in deck or not any(deck["Furling"][name] for name in ("RFrlDOF", "RotFurl", "ShftSkew"))


def tip_clearance(series: TimeSeries, deck: Deck, blade: int, deflection: FloatArray) -> FloatArray:
    """Return ElastoDyn's distance from the tip to the yaw axis, or to the tower top while the tip is above that.

    As in ElastoDyn, the unloaded blade is straight, so the clearance falls by all of the deflection.
    `deflection` is in the blade's pitched axes, with a row for each.
    """
    structure = deck["ElastoDyn"]
    two_blades = structure["NumBl"] == 2
    pitch = np.radians(series[f"BldPitch{blade}"])
    azimuth = np.radians(series["Azimuth"] - structure["AzimB1Up"])
    teeter = series["TeetDefl"] if structure["TeetDOF"] and two_blades else structure["TeetDefl"] * two_blades
    behind_first_blade = 2 * np.pi * (blade - 1) / structure["NumBl"]
    shaft_offset = deck["Furling"]["Yaw2Shft"] if "Furling" in deck else 0.0

    from_apex = _turned(deflection, Z, -pitch) + _shift(z=structure["TipRad"])
    in_hub = _turned(from_apex, Y, np.radians(structure[f"PreCone({blade})"]))
    in_hub = _turned(in_hub, X, behind_first_blade + np.radians(structure["Delta3"]) * two_blades)
    from_pin = _turned(in_hub - _shift(x=structure["UndSling"] * two_blades), Y, np.radians(teeter))
    along_shaft = _turned(from_pin, X, azimuth) + _shift(x=structure["OverHang"])
    in_nacelle = _turned(along_shaft, Y, -np.radians(structure["ShftTilt"]))
    downwind, left, up = in_nacelle + _shift(y=shaft_offset, z=structure["Twr2Shft"])
    return np.sqrt(downwind**2 + left**2 + np.maximum(up, 0) ** 2)


def _shift(x: float = 0.0, y: float = 0.0, z: float = 0.0) -> FloatArray:
    return np.array([[x], [y], [z]])


def _turned(vectors: FloatArray, axis: int, angle: FloatArray | float) -> FloatArray:
    """Turn vectors, which have a row for each component, about an axis by the right hand."""
    first, second = (axis + 1) % 3, (axis + 2) % 3
    turned = vectors.copy()
    turned[first] = np.cos(angle) * vectors[first] - np.sin(angle) * vectors[second]
    turned[second] = np.sin(angle) * vectors[first] + np.cos(angle) * vectors[second]
    return turned
