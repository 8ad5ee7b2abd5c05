"""A tuned mass damper, as a structural control of ServoDyn's in the nacelle."""

from wtwrap.engines.openfast.deck import Deck, InputFile
from wtwrap.errors import InputError
from wtwrap.structure.damper import TunedDamper

DAMPER_FILE = "StC.dat"
A_MASS_FOR_EACH_AXIS, ONE_MASS_IN_A_PLANE = 1, 2  # of StC_DOF_MODE
LOOSE = 1  # of ModCoupling
AXES = "XY"  # the nacelle's, fore-aft and side-side
STROKES = ("NStC1_XQ", "NStC1_YQ")


def add_damper(deck: Deck, damper: TunedDamper) -> None:
    """ServoDyn passes the mass's weight on to the nacelle, so ElastoDyn's masses stay as they are.

    The stops have no stiffness, so the stroke is free.
    """
    file = InputFile("StC", deck["ServoDyn"].title, {"StC_P_Z": damper.height})
    axes = [AXES[direction] for direction in damper.directions]
    for axis in axes:
        file[f"StC_{axis}_DOF"] = True
        file[f"StC_{axis}_K"] = damper.stiffness
        file[f"StC_{axis}_C"] = damper.damping
    if len(axes) == 1:
        file["StC_DOF_MODE"] = A_MASS_FOR_EACH_AXIS
        file[f"StC_{axes[0]}_M"] = damper.mass
    else:  # a mass for each axis would weigh twice
        file["StC_DOF_MODE"] = ONE_MASS_IN_A_PLANE
        file["StC_Omni_M"] = damper.mass
    deck.files[DAMPER_FILE] = file
    servo = deck["ServoDyn"]
    servo["NumNStC"] = 1
    servo["NStCfiles"] = [DAMPER_FILE]
    servo["OutList"] = [*servo["OutList"], *STROKES]
    deck.pin(
        "OpenFAST.CompServo OpenFAST.ServoFile ServoDyn.NumNStC ServoDyn.NStCfiles",
        "the turbine's `damper` needs this as it is. Remove one of the two.",
    )


def refuse_lost_drag(deck: Deck, case_id: str) -> None:
    """Under loose coupling, OpenFAST 5.0.0 passes on only 63 % of the drag of a nacelle that holds a damper."""
    main = deck["OpenFAST"]
    has_drag = main["CompAero"] and deck["AeroDyn"]["NacelleDrag"]
    if has_drag and deck["ServoDyn"]["NumNStC"] and main["ModCoupling"] == LOOSE:
        raise InputError(
            f"Case {case_id}: with a `damper`, OpenFAST's loose coupling loses over a third of `nacelle.drag`. The "
            "coupling is loose with the shaft brake, on OpenFAST 4, or by an override of ModCoupling. Run this load "
            "case in a study with `damper: null`, or use --engine builtin."
        )
