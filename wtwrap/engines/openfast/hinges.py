"""The parameters of teeter, furling and the tail fin."""

from typing import Any

from wtwrap.errors import InputError
from wtwrap.model.hinges import Tail, Teeter
from wtwrap.model.turbine import Turbine

TEETER_KEYWORDS = {
    "undersling": "UndSling",
    "delta3": "Delta3",
    "hub_inertia": "HubIner_Teeter",
    "damping": "TeetDmp",
    "damper_angle": "TeetDmpP",
    "friction": "TeetCDmp",
    "soft_stop_angle": "TeetSStP",
    "soft_stop_stiffness": "TeetSSSp",
    "hard_stop_angle": "TeetHStP",
    "hard_stop_stiffness": "TeetHSSp",
}
HINGE_KEYWORDS = {
    "skew": "TFrlSkew",
    "tilt": "TFrlTilt",
    "inertia": "TFrlIner",
    "stiffness": "TFrlSpr",
    "damping": "TFrlDmp",
}
STOP_KEYWORDS = {"lower_stop": "TFrlDS", "upper_stop": "TFrlUS"}
STOP_ENDINGS = ("SP", "Spr", "DP", "Dmp")


def teeter(hinge: Teeter) -> dict[str, Any]:
    return {"TeetDOF": True, "TeetMod": 1} | {TEETER_KEYWORDS[name]: value for name, value in hinge}


def refuse_teeter_friction(turbine: Turbine) -> None:
    """OpenFAST 5.0.0 stops with "TeetCDmp must be 0". The built-in engine follows the key."""
    if turbine.rotor.teeter and turbine.rotor.teeter.friction:
        raise InputError(
            f"{turbine.name}: rotor.teeter.friction: OpenFAST takes no dry friction in a teeter. Set it to 0, or use "
            "--engine builtin."
        )


def furling(turbine: Turbine) -> dict[str, Any]:
    values: dict[str, Any] = {"Yaw2Shft": turbine.nacelle.shaft_offset}
    if (tail := turbine.tail) is None:
        return values
    values |= {"BoomMass": tail.mass, "BoomCM_n": tail.centre_of_mass.vector}
    if (hinge := tail.hinge) is None:  # an upright axis through its centre, about which it has no inertia
        return values | {"TFrlPnt_n": tail.centre_of_mass.vector, "TFrlTilt": 90}
    values |= {keyword: getattr(hinge, name) for name, keyword in HINGE_KEYWORDS.items()}
    for name, stem in STOP_KEYWORDS.items():
        values |= {stem + end: value for end, (_, value) in zip(STOP_ENDINGS, getattr(hinge, name), strict=True)}
    return values | {"TFrlDOF": True, "TFrlMod": 1, "TFrlPnt_n": hinge.point.vector}


def tail_fin(tail: Tail, airfoils: list[str]) -> dict[str, Any]:
    return {
        "TFinArea": tail.fin_area,
        "TFinRefP_n": tail.fin_centre.vector,
        "TFinAngles": [tail.fin_skew, tail.fin_tilt, tail.fin_bank],
        "TFinAFID": airfoils.index(tail.airfoil) + 1,
        "TFinChord": tail.fin_chord,
    }
