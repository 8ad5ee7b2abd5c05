"""The nacelle of a deck, with its drag and its tuned damper, and the tail."""

import math
from typing import Any, NamedTuple

from wtwrap.engines.openfast.deck import InputFile
from wtwrap.engines.openfast.hinges import HINGE_KEYWORDS, STOP_ENDINGS, STOP_KEYWORDS
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.importer.polars import airfoil_names
from wtwrap.engines.openfast.importer.rounding import rounded, tidy
from wtwrap.engines.openfast.reader.difference import same

HELD_YAW = 50.0  # rad/s
LEAST_FACE = 0.1  # of the largest, for a face that the deck gives no drag
MOST_DRAG = 3.0  # the greatest coefficient that the model takes
SEPARATE_MASSES, ONE_MASS = 1, 2  # of StC_DOF_MODE
DIRECTIONS = {"X": "fore-aft", "Y": "side-side", "XY": "both"}
SAME_TUNING = 1e-3  # of a damper's two directions, relatively
ON_AXIS = 0.01  # m


class DeckDamper(NamedTuple):
    """The model's keys, and the mass of a second slider, which rides with the nacelle in the first one's direction."""

    keys: dict[str, Any]
    riding_mass: float  # kg


def nacelle(log: ImportLog, damper: DeckDamper | None) -> dict[str, Any]:
    structure = log["ElastoDyn"]
    deck = log.read.deck
    own = structure["NacMass"]
    bearing = structure["YawBrMass"]
    riding_mass, riding_height = (damper.riding_mass, damper.keys["height"]) if damper else (0.0, 0.0)
    mass = own + bearing + riding_mass
    side = math.copysign(1, structure["OverHang"])
    share = own / mass if own else 1.0
    if mass != own:
        what = "the bearing" if bearing else "a damper's second mass"
        log.settle("ElastoDyn", "YawBrMass, NacMass, NacCMxn, NacCMzn", "derived", f"{what} counts as nacelle")
    found = {
        "mass": mass,
        "centre_of_mass_downwind": tidy(share * structure["NacCMxn"]),
        "centre_of_mass_height": tidy(share * structure["NacCMzn"] + riding_height * riding_mass / (mass or 1)),
        "yaw_inertia": structure["NacYIner"],
        "overhang": abs(structure["OverHang"]),
        "shaft_height": structure["Twr2Shft"],
        "tilt": side * structure["ShftTilt"] + 0.0,
        **({"downwind": True} if side > 0 else {}),
    }
    spring, dashpot = (log["ServoDyn"][name] if "ServoDyn" in deck else 0 for name in ("YawSpr", "YawDamp"))
    if not structure["YawDOF"] and not spring:  # which is held, so any stiff spring will do
        inertia = structure["NacYIner"] + structure["HubMass"] * structure["OverHang"] ** 2
        spring, dashpot = (float(f"{factor * inertia:.2g}") for factor in (HELD_YAW**2, 0.2 * HELD_YAW))
        log.settle("ServoDyn", "YawSpr, YawDamp", "derived", "a stiff drive, for a nacelle that the deck holds")
    found |= {"yaw_stiffness": spring, "yaw_damping": dashpot}
    if offset := log["Furling"]["Yaw2Shft"] if "Furling" in deck else 0:
        found["shaft_offset"] = offset
    return found | ({"drag": drag} if (drag := _drag(log)) else {})


def _drag(log: ImportLog) -> dict[str, float] | None:
    """Return the box whose front and side have the deck's products of area and coefficient."""
    aero = log["AeroDyn"]
    *upright, (roof_area, roof_coefficient) = zip(aero["NacArea"], aero["NacCd"], strict=True)
    drag_areas = [area * coefficient for area, coefficient in upright]
    if not aero["NacelleDrag"]:
        log.settle("AeroDyn", "[Nacelle], [Hub]")
    if not aero["NacelleDrag"] or max(drag_areas) <= 0:
        return None
    coefficient = min(max(each for _, each in upright), MOST_DRAG)
    front, side = ((area if area > 0 else LEAST_FACE * max(drag_areas)) / coefficient for area in drag_areas)
    height = math.sqrt(front * side / (roof_area if roof_area > 0 else side))
    if min(drag_areas) > 0:  # otherwise OpenFAST keeps the deck's own, as overrides
        log.settle("AeroDyn", "NacArea, NacCd", "derived", "nacelle.drag, a box with the same drag in front and aside")
        if roof_area * roof_coefficient:
            log.note("AeroDyn: the third of NacCd", "left", "the wind hardly meets the nacelle's roof")
    box = {"length": side / height, "width": front / height, "height": height, "coefficient": coefficient}
    return {name: rounded(value) for name, value in box.items()}


def damper(log: ImportLog) -> DeckDamper | None:
    """Take one passive sprung mass in the nacelle that is tuned alike both ways. Any other goes along as its file."""
    deck = log.read.deck
    if "ServoDyn" not in deck or log["ServoDyn"]["NumNStC"] != 1:
        return None
    file = deck.files.get(log["ServoDyn"]["NStCfiles"][0])
    if not file or file["Use_F_TBL"] or file["StC_CMODE"] or not (axes := _sliding_axes(file)):
        return None
    is_one_mass = file["StC_DOF_MODE"] == ONE_MASS
    sliders = [
        [file["StC_Omni_M" if is_one_mass else f"StC_{axis}_M"], file[f"StC_{axis}_K"], file[f"StC_{axis}_C"]]
        for axis in axes
    ]
    mass, stiffness, damping = sliders[0]
    if not same(sliders[0], sliders[-1], SAME_TUNING) or min(sliders[0]) <= 0:
        return None
    frequency = math.sqrt(stiffness / mass)
    damping_ratio = damping / (2 * mass * frequency)
    if damping_ratio > 1:
        return None
    log.settle("ServoDyn", "NumNStC, NStCfiles", "derived", "the turbine's `damper`")
    log.settle("StC", "*")
    _note_damper_omissions(log, file, axes)
    keys = {
        "mass": mass,
        "frequency": rounded(frequency / (2 * math.pi)),
        "damping_ratio": rounded(damping_ratio),
        "direction": DIRECTIONS[axes],
        "height": file["StC_P_Z"],
    }
    return DeckDamper(keys, riding_mass=0.0 if is_one_mass else mass * (len(axes) - 1))


def _sliding_axes(file: InputFile) -> str:
    if file["StC_DOF_MODE"] == ONE_MASS:
        return "XY"
    if file["StC_DOF_MODE"] != SEPARATE_MASSES or file["StC_Z_DOF"]:
        return ""
    return "".join(axis for axis in "XY" if file[f"StC_{axis}_DOF"])


def _note_damper_omissions(log: ImportLog, file: InputFile, axes: str) -> None:
    offset = math.hypot(file["StC_P_X"], file["StC_P_Y"])
    if offset > ON_AXIS:
        log.caution("damper", f"The damper is on the yaw axis, and not {offset:.3g} m from it as in the deck.")
    if any(file[f"StC_{axis}_KS"] or file[f"StC_{axis}_CS"] for axis in axes):
        stroke = min(abs(file[f"StC_{axis}_{side}SP"]) for axis in axes for side in "PN")
        log.caution("damper", f"The damper's stops are left out. Check that its stroke stays within {stroke:g} m.")


def tail(log: ImportLog) -> dict[str, Any] | None:
    deck = log.read.deck
    if "TailFin" not in deck:
        return None
    fin = log["TailFin"]
    furling = log["Furling"] if "Furling" in deck else None
    if not (furling and furling["BoomMass"] and fin["TFinArea"]):
        log.attach("AeroDyn.TFinFile", log["AeroDyn"]["TFinFile"], "a fin with no boom of its own")
        return None
    found = {
        "mass": furling["BoomMass"],
        "centre_of_mass": furling["BoomCM_n"],
        "fin_area": fin["TFinArea"],
        "fin_centre": fin["TFinRefP_n"],
        "fin_chord": fin["TFinChord"] or 1,
        **dict(zip(("fin_skew", "fin_tilt", "fin_bank"), fin["TFinAngles"], strict=False)),
        "airfoil": airfoil_names(log)[fin["TFinAFID"] - 1 if fin["TFinMod"] == 1 else 0],
    }
    if furling["TFrlDOF"]:
        stops = {name: [furling[stem + end] for end in STOP_ENDINGS] for name, stem in STOP_KEYWORDS.items()}
        found["hinge"] = (
            {"point": furling["TFrlPnt_n"]} | {n: furling[key] for n, key in HINGE_KEYWORDS.items()} | stops
        )
    return found
