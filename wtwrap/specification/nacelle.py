"""A first turbine's nacelle and drivetrain."""

import math

from wtwrap.constants import RPM
from wtwrap.model.base import fault
from wtwrap.model.rotor import Rotor
from wtwrap.specification import inertias, scaling
from wtwrap.specification.draft import Draft
from wtwrap.specification.page import SPECIFICATION
from wtwrap.specification.rotor import USUAL

DIRECT_DRIVE_FROM = 8e6  # W
GENERATOR_SPEED = 1500.0  # rpm, behind a gearbox
GEARBOX_EFFICIENCY, FAST_EFFICIENCY, DIRECT_EFFICIENCY = 0.97, 0.97, 0.955
BRAKE_TORQUE = 0.65  # of the generator's rated torque, as on the NREL 5 MW
TILT = 6.0  # deg
# The nacelle's centre of mass, from the yaw axis towards the rotor, over the overhang
DIRECT_CENTRE, GEARED_CENTRE = 0.4, -0.1


def is_direct_drive(draft: Draft) -> bool:
    stated = draft.page.direct_drive
    if not (gear_ratio := draft.known("drivetrain.gear_ratio")):
        return draft.page.rated_power >= DIRECT_DRIVE_FROM if stated is None else stated
    if stated is not None and stated != (gear_ratio == 1):
        raise fault(f"the gear ratio is {gear_ratio:g}. Remove one of the two.", SPECIFICATION, "direct_drive")
    return bool(gear_ratio == 1)


def add_shaft_geometry(draft: Draft, given_tower_top: float | None) -> float:
    """Place the rotor, and return the height of the tower's top that puts the hub at its own."""
    page = draft.page
    tilt = draft.take("nacelle.tilt", TILT, USUAL)
    overhang = draft.take("nacelle.overhang", scaling.overhang(page.radius), scaling.overhang.how)
    shaft_at_yaw_axis = page.hub_height - overhang * math.sin(math.radians(tilt))
    if given_tower_top is None:
        law = scaling.shaft_height
        round_top = math.floor(10 * (shaft_at_yaw_axis - law(page.radius))) / 10
        height = draft.take("nacelle.shaft_height", round(shaft_at_yaw_axis - round_top, 6), law.how, exact=True)
        return round(shaft_at_yaw_axis - height, 5)
    if not 0 <= shaft_at_yaw_axis - given_tower_top <= overhang:
        raise fault(f"the tower ends at {given_tower_top:g} m, which does not suit this.", SPECIFICATION, "hub_height")
    draft.take("nacelle.shaft_height", round(shaft_at_yaw_axis - given_tower_top, 6), None)
    return given_tower_top


def add_nacelle(draft: Draft, rotor: Rotor) -> None:
    mass = draft.take("nacelle.mass", scaling.nacelle_mass(draft.page.rated_power), scaling.nacelle_mass.how)
    overhang = draft.current("nacelle.overhang")
    towards_rotor = overhang * (DIRECT_CENTRE if is_direct_drive(draft) else GEARED_CENTRE)
    downwind = towards_rotor if draft.known("nacelle.downwind") else -towards_rotor
    offset = draft.take("nacelle.centre_of_mass_downwind", downwind, "usual for such a drivetrain")
    draft.take("nacelle.centre_of_mass_height", draft.current("nacelle.shaft_height"), "on the shaft")

    box = inertias.nacelle_box(mass)
    if not draft.is_null("nacelle.drag"):
        how = f"a box of {inertias.NACELLE_DENSITY:g} kg/m^3"
        box = inertias.Box(*(draft.take(f"nacelle.drag.{name}", size, how) for name, size in box._asdict().items()))
    inertia = draft.take("nacelle.yaw_inertia", inertias.yaw_inertia(mass, box, offset), "a solid box")

    yawing = inertias.yawing_inertia(inertia, rotor.inertia, rotor.mass, overhang)
    rated_speed = draft.current("operation.rated_rotor_speed") * RPM
    how = f"a yaw mode at {inertias.YAW_FREQUENCY:g}P, as on the NREL 5 MW, or down to 5P on a fast rotor"
    stiffness = draft.take("nacelle.yaw_stiffness", inertias.yaw_stiffness(yawing, rated_speed), how)
    how = f"{inertias.YAW_DAMPING_RATIO:.0%} of critical"
    draft.take("nacelle.yaw_damping", inertias.yaw_damping(yawing, stiffness), how)


def add_drivetrain(draft: Draft, rotor: Rotor) -> None:
    direct = is_direct_drive(draft)
    rated_speed = draft.current("operation.rated_rotor_speed")
    if direct:
        how = None if draft.page.direct_drive else f"a direct drive, as is usual from {DIRECT_DRIVE_FROM / 1e6:g} MW"
        gear_ratio = draft.take("drivetrain.gear_ratio", 1.0, how)
    else:
        how = f"a generator at {GENERATOR_SPEED:g} rpm"
        gear_ratio = draft.take("drivetrain.gear_ratio", max(GENERATOR_SPEED / rated_speed, 1.0), how)

    efficiency = 1.0
    if not draft.known("drivetrain.mechanical_losses"):
        efficiency *= draft.take("drivetrain.gearbox_efficiency", 1.0 if direct else GEARBOX_EFFICIENCY, USUAL)
    if not draft.known("drivetrain.electrical_losses"):
        of_generator = DIRECT_EFFICIENCY if direct else FAST_EFFICIENCY
        efficiency *= draft.take("drivetrain.generator_efficiency", of_generator, USUAL)
    rotor_torque = draft.page.rated_power / efficiency / (rated_speed * RPM)
    generator_torque = rotor_torque / gear_ratio

    how = f"a steel {'ring' if direct else 'cylinder'} that is large enough for the torque, or 1 % of the rotor's"
    least = inertias.LEAST_GENERATOR_INERTIA * rotor.inertia / gear_ratio**2
    of_steel = inertias.generator_inertia(generator_torque, direct)
    inertia = draft.take("drivetrain.generator_inertia", max(of_steel, least), how)
    if direct:
        stiffness = draft.take("drivetrain.torsional_stiffness", None, "rigid, as a direct drive's short shaft is")
    else:
        how = "the NREL 5 MW's twist under rated torque"
        stiffness = draft.take("drivetrain.torsional_stiffness", inertias.shaft_stiffness(rotor_torque), how)
    damping = inertias.shaft_damping(stiffness or 0.0, rotor.inertia, inertia * gear_ratio**2)
    how = f"{inertias.SHAFT_DAMPING_RATIO:.0%} of critical"
    draft.take("drivetrain.torsional_damping", damping, how if stiffness else None)

    if direct:
        draft.take("drivetrain.brake_torque", None, "none, as is usual on a direct drive")
    else:
        draft.take("drivetrain.brake_torque", BRAKE_TORQUE * generator_torque, "the NREL 5 MW's share of rated torque")
