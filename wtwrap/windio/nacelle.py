"""The hub, the nacelle and the drivetrain. What a file lacks is scaled as for a turbine from a specification.

windIO's overhang is level, and its cone is away from the tower. wtwrap's are along the shaft, and upwind.
"""

import math
from typing import NamedTuple

import numpy as np

from wtwrap.constants import RPM
from wtwrap.model.drivetrain import Drivetrain
from wtwrap.model.rotor import Rotor
from wtwrap.model.tube import Tube
from wtwrap.model.turbine import Nacelle, Turbine
from wtwrap.specification import inertias, scaling
from wtwrap.windio.control import OWN_DEFAULT, WINDIO_DEFAULT, Ratings
from wtwrap.windio.node import Data, Node, gridded
from wtwrap.windio.version1 import rigid_body

TILT = 5.0  # deg, the default of windIO's schema
ANGLE_IN_RADIANS = 0.2  # a cone or a tilt of less than this many degrees
GENERATOR_EFFICIENCY = 0.95
GEARBOX_EFFICIENCY = 0.97
DIRECT_DRIVE_CENTRE = 0.4  # of the overhang, from the yaw axis to the nacelle's centre, as on the IEA 15 and 22 MW
TURNING_SHARE = 0.5  # of a generator's mass, which WISDEM takes as a disc
YAW_SYSTEM = 0.044  # of the mass above it, as on the IEA 15 MW
SAME_MASS = 0.1
SAME_HEIGHT = 0.1  # m
SAME_DIAMETER = 0.01
LEAST_EFFICIENCY = 0.8  # of a gearbox, in windIO's schema
HUB_DRAG = 0.0  # windIO needs a coefficient, and wtwrap's hub has none
ABOUT_X, ABOUT_Z = 0, 2  # among a rigid body's inertias, which are xx, yy, zz, xy, xz and yz


class Body(NamedTuple):
    mass: float
    inertia: list[float]  # about its centre
    location: list[float]


def _body(node: Node) -> Body | None:
    """A mass of 0 is the schema's default, and says nothing."""
    if not node or not node["mass"].number():
        return None
    return Body(node["mass"].number(), node["inertia"].numbers(3).tolist(), node["location"].numbers(1).tolist())


def _lacking(node: Node, key: str, value: float, how: str) -> float:
    return node.assume(key, float(f"{value:.4g}"), f"not in the windIO file: {how}")


def _angle(node: Node) -> float:
    if 0 < (angle := node.number()) < ANGLE_IN_RADIANS:
        node.caution(f"it is only {angle:.3g} degrees. Check that it is not in radians.")
    return angle


def is_downwind(root: Node) -> bool:
    node = root["assembly.rotor_orientation"]
    return bool(node) and node.text().lower() == "downwind"


def hub_radius(root: Node) -> float:
    return root["components.hub.diameter"].positive() / 2


def read_hub(root: Node, ratings: Ratings, radius: float) -> Data:
    """Return the keys of `rotor` but for its blade and airfoils."""
    hub = root["components.hub"]
    count = root["assembly.number_of_blades"]
    if count.number(3) not in (2, 3):
        raise count.error("wtwrap takes rotors of two or three blades.")
    cone = _angle(hub["cone_angle"])
    stated = root["assembly.rotor_diameter"].number(0.0)
    swept = 2 * radius * math.cos(math.radians(cone))
    if stated and min(abs(stated / each - 1) for each in (swept, 2 * radius)) > SAME_DIAMETER:
        root["assembly.rotor_diameter"].caution(f"it is {stated:g} m, but the hub and blades give {swept:.2f} m.")
    old_form = hub["elastic_properties_mb"]
    body = _body(hub["elastic_properties"]) or (Body(**rigid_body(old_form)) if old_form else None)
    mass = body.mass if body else _lacking(hub, "rotor.hub_mass", scaling.hub_mass(ratings.power), scaling.hub_mass.how)
    if body and any(body.location):
        hub["elastic_properties.location"].leave("wtwrap has the hub's mass at the apex")
    inertia = body.inertia[ABOUT_X] if body else 0.0
    shell = inertias.hub_inertia(mass, hub_radius(root))
    return {
        "blade_count": int(count.number(3)),
        "hub_radius": hub_radius(root),
        "precone": -cone if is_downwind(root) else cone,
        "hub_mass": mass,
        "hub_inertia": inertia or _lacking(hub, "rotor.hub_inertia", shell, "that of a spherical shell"),
    }


def read_nacelle(root: Node, ratings: Ratings, rotor: Rotor, tower: Tube, direct_drive: bool) -> Data:
    node = root["components.drivetrain"]
    shape = node["outer_shape"]
    tilt = _angle(shape["uptilt"]) if shape["uptilt"] else node.assume("nacelle.tilt", TILT, WINDIO_DEFAULT)
    level_overhang = shape["overhang"].positive()
    overhang = level_overhang / math.cos(math.radians(tilt))
    shaft_height = _hub_above_tower(root, tower.top) - level_overhang * math.tan(math.radians(tilt))
    if shaft_height < -1e-9:
        raise shape["distance_tt_hub"].error("with this tilt and overhang, the shaft passes below the tower's top.")
    downwind = is_downwind(root)
    likely_centre = (1 if downwind else -1) * DIRECT_DRIVE_CENTRE * level_overhang * direct_drive
    keys = _nacelle_mass(root, ratings, rotor, likely_centre, shaft_height)
    yawing = inertias.yawing_inertia(keys["yaw_inertia"], rotor.inertia, rotor.mass, overhang)
    stiffness = _lacking(node, "nacelle.yaw_stiffness", _torsional_stiffness(tower), "that of the tower in torsion")
    damping = _lacking(node, "nacelle.yaw_damping", inertias.yaw_damping(yawing, stiffness), "as is usual")
    usual_rate = Nacelle.model_fields["yaw_rate"].default
    return keys | {
        "yaw_stiffness": stiffness,
        "yaw_damping": damping,
        "yaw_rate": root["control.yaw_rate"].number(0.0) or node.assume("nacelle.yaw_rate", usual_rate, OWN_DEFAULT),
        "overhang": overhang,
        "downwind": downwind,
        "shaft_height": max(shaft_height, 0.0),
        "tilt": tilt,
    }


def _torsional_stiffness(tower: Tube) -> float:
    """The engines' towers do not twist, so the yaw spring stands for that, as in the IEA turbines' own decks."""
    (bending_stiffness,) = tower.averaged(np.array([tower.bottom, tower.top])).bending_stiffness
    polar_moment = 2 * bending_stiffness / tower.material.youngs_modulus
    return float(tower.material.shear_modulus * polar_moment / (tower.top - tower.bottom))


def _hub_above_tower(root: Node, tower_top: float) -> float:
    distance, stated = root["components.drivetrain.outer_shape.distance_tt_hub"], root["assembly.hub_height"]
    hub_height = stated.number(0.0)
    if hub_height and not distance:
        return hub_height - tower_top
    reached = tower_top + distance.number()
    if hub_height and abs(reached - hub_height) > SAME_HEIGHT:
        stated.caution(
            f"it is {hub_height:g} m, but the tower and distance_tt_hub give {reached:.2f} m, which is taken."
        )
    return distance.number()


def _nacelle_mass(root: Node, ratings: Ratings, rotor: Rotor, likely_centre: float, shaft_height: float) -> Data:
    """wtwrap's nacelle has the yaw system in it."""
    node = root["components.drivetrain.elastic_properties"]
    above_yaw = _body(node)
    if above_yaw:
        bodies = _nacelle_bodies(root, above_yaw)
        if any(len(body.location) != 3 for body in bodies):
            raise node["location"].error("give x, y and z, here and for the yaw system.")
        masses = np.array([body.mass for body in bodies])
        places = np.array([body.location for body in bodies])
        mass = masses.sum()
        x, y, z = masses @ places / mass
        if bodies[0] is not above_yaw:
            mass = node.assume("nacelle.mass", float(mass), "the drivetrain's, with the generator's stated mass")
        if y:
            node["location"].derive(f"the centre's {y:.2g} m to the side is left out, but for its yaw inertia")
        inertia = sum(body.inertia[ABOUT_Z] for body in bodies) + masses @ (places[:, :2] ** 2).sum(axis=1)
        node["inertia"].derive("only that about the yaw axis is taken; in pitch and roll the nacelle is a point mass")
    else:
        mass = _likely_mass(root, ratings, rotor)
        x = _lacking(node, "nacelle.centre_of_mass_downwind", likely_centre, "as is usual for this drivetrain")
        z = _lacking(node, "nacelle.centre_of_mass_height", shaft_height, "level with the shaft")
    if not (above_yaw and above_yaw.inertia[ABOUT_Z]):
        of_box = inertias.yaw_inertia(mass, inertias.nacelle_box(mass), x)
        inertia = _lacking(node, "nacelle.yaw_inertia", of_box, "that of a solid box")
    return {"mass": mass, "centre_of_mass_downwind": x, "centre_of_mass_height": z, "yaw_inertia": inertia}


def _likely_mass(root: Node, ratings: Ratings, rotor: Rotor) -> float:
    """WISDEM may have written the mass of all that is on the tower."""
    whole = root["components.RNA.elastic_properties.mass"] or root["components.RNA.elastic_properties_mb.mass"]
    if whole and whole.number() > rotor.mass:
        return _lacking(whole, "nacelle.mass", whole.number() - rotor.mass, "its RNA less the rotor")
    generator = root["components.drivetrain.generator.mass"].number(0.0)
    mass = max(scaling.nacelle_mass(ratings.power), generator)
    return _lacking(whole, "nacelle.mass", mass, scaling.nacelle_mass.how)


def _nacelle_bodies(root: Node, above_yaw: Body) -> list[Body]:
    """Return the drivetrain and any yaw system.

    The schema calls `generator.mass` an override, but a drivetrain may have been summed without it. The IEA 22 MW of
    windIO's own examples states 508 t, counts 1,269 t, and has no yaw system.
    """
    generator = root["components.drivetrain.generator"]
    yaw_system = _body(root["components.yaw.elastic_properties"])
    stated, counted = generator["mass"].number(0.0), generator["elastic_properties.mass"].number(0.0)
    if not (stated and 0 < counted < above_yaw.mass and abs(counted / stated - 1) > SAME_MASS):
        return [above_yaw, yaw_system] if yaw_system else [above_yaw]

    mass = above_yaw.mass - counted + stated
    inertia = [term * mass / above_yaw.mass for term in above_yaw.inertia]
    added = "" if yaw_system else f", and {YAW_SYSTEM:.1%} more for the yaw system that the file lacks"
    generator["mass"].caution(
        f"it is {stated / 1e3:.0f} t, but {counted / 1e3:.0f} t in its elastic_properties. The first is taken, so the "
        f"drivetrain has {mass / 1e3:.0f} t in place of {above_yaw.mass / 1e3:.0f} t{added}. Check `nacelle.mass`."
    )
    at_tower_top = Body(YAW_SYSTEM * mass, inertia=[0.0] * 3, location=[0.0] * 3)
    return [Body(mass, inertia, above_yaw.location), yaw_system or at_tower_top]


def read_drivetrain(root: Node, ratings: Ratings, rotor: Rotor) -> Data:
    node = root["components.drivetrain"]
    gearbox = node["gearbox"]
    kind = root["assembly.drivetrain"]
    said_direct = bool(kind) and "direct" in kind.text().lower()
    ratio = gearbox["gear_ratio"].number(1.0 if said_direct else None)
    if ratio == 1:
        efficiency = gearbox["efficiency"].number(1.0)
    else:
        efficiency = gearbox["efficiency"].or_assumed(
            GEARBOX_EFFICIENCY, "drivetrain.gearbox_efficiency", "as is usual"
        )
    inertia = _generator_inertia(node["generator"], ratings.torque / ratio, direct_drive=ratio == 1)
    return {
        "gear_ratio": ratio,
        "generator_inertia": inertia,
        "gearbox_efficiency": efficiency,
        "generator_efficiency": _generator_efficiency(node["generator.rpm_efficiency"], ratings.speed, ratio),
    } | _shaft(node, ratings, rotor.inertia, inertia * ratio**2, direct_drive=ratio == 1)


def _generator_inertia(generator: Node, torque: float, direct_drive: bool) -> float:
    """windIO's is that of the part that turns."""
    body = generator["elastic_properties"]
    if body and (inertia := body["inertia"].numbers(1)[ABOUT_X]):
        return float(inertia)
    key = "drivetrain.generator_inertia"
    if of_disc := TURNING_SHARE * generator["mass"].number(0.0) * generator["radius"].number(0.0) ** 2 / 2:
        return _lacking(generator, key, of_disc, "that of half the generator's mass as a disc")
    return _lacking(generator, key, inertias.generator_inertia(torque, direct_drive), "from the rated torque")


def _generator_efficiency(table: Node, rated_speed: float, ratio: float) -> float:
    """Its grid is in rpm, of the generator or of the rotor, or else runs to 1 at rated speed."""
    if not table or not table["values"].numbers(1).any():
        return _lacking(table, "drivetrain.generator_efficiency", GENERATOR_EFFICIENCY, "as is usual")
    curve = table.table("grid", "values")
    at_rated = min((1.0, rated_speed, rated_speed * ratio), key=lambda speed: abs(speed - curve.grid[-1]) / speed)
    if np.ptp(curve.values):
        table.derive("that at rated speed is taken at every speed, so the power in light wind is a little high")
    return float(curve.after(np.array(at_rated)))


def _shaft(node: Node, ratings: Ratings, rotor_inertia: float, referred_inertia: float, direct_drive: bool) -> Data:
    """The schema has the spring in the gearbox, and WISDEM writes it with the whole drivetrain."""
    gearbox, whole = node["gearbox.elastic_properties"], node["elastic_properties"]
    stiffness = (gearbox["torsional_stiffness"] or whole["spring_constant"]).number(0.0)
    damping = gearbox["torsional_damping"] or whole["damping_coefficient"]
    if not stiffness and direct_drive:
        rigid = node.assume("drivetrain.torsional_stiffness", None, "not in the windIO file, so the shaft is rigid")
        return {"torsional_stiffness": rigid, "torsional_damping": 0.0}
    if not stiffness:
        usual = inertias.shaft_stiffness(ratings.torque)
        stiffness = _lacking(node, "drivetrain.torsional_stiffness", usual, "from the rated torque")
    if damping:
        return {"torsional_stiffness": stiffness, "torsional_damping": damping.number()}
    ratio = node["gearbox.damping_ratio"].number(inertias.SHAFT_DAMPING_RATIO)
    usual = inertias.shaft_damping(stiffness, rotor_inertia, referred_inertia) * ratio / inertias.SHAFT_DAMPING_RATIO
    how = f"{100 * ratio:g} % of critical"
    return {
        "torsional_stiffness": stiffness,
        "torsional_damping": _lacking(node, "drivetrain.torsional_damping", usual, how),
    }


def rated_generator_torque(drivetrain: Drivetrain, ratings: Ratings) -> float:
    return float(drivetrain.generator_power(ratings.power)) / (ratings.speed * RPM * drivetrain.gear_ratio)


def _written_body(mass: float, axis: int, inertia: float, location: tuple[float, ...] = (0.0, 0.0, 0.0)) -> Data:
    return {"mass": mass, "inertia": inertia * np.eye(6)[axis], "location": location}


def written_hub(turbine: Turbine) -> Data:
    rotor = turbine.rotor
    return {
        "diameter": 2 * rotor.hub_radius,
        "cone_angle": max(-turbine.nacelle.side * rotor.precone, 0.0),
        "cd": HUB_DRAG,
        "elastic_properties": _written_body(rotor.hub_mass, ABOUT_X, rotor.hub_inertia),
    }


def written_drivetrain(turbine: Turbine, ratings: Ratings) -> Data:
    """A table of losses is written as the efficiency at rated power. The generator's mass is in the nacelle's."""
    nacelle, train = turbine.nacelle, turbine.drivetrain
    torque = rated_generator_torque(train, ratings)
    gearbox_efficiency = torque * train.gear_ratio / float(train.rotor_torque(torque))
    gearbox: Data = {"gear_ratio": train.gear_ratio, "efficiency": np.clip(gearbox_efficiency, LEAST_EFFICIENCY, 1)}
    if train.torsional_stiffness:
        spring = {"torsional_stiffness": train.torsional_stiffness, "torsional_damping": train.torsional_damping}
        gearbox["elastic_properties"] = spring
    efficiency = ratings.power / float(train.generator_power(ratings.power))
    centre = (nacelle.centre_of_mass_downwind, 0.0, nacelle.centre_of_mass_height)
    about_centre = nacelle.yaw_inertia - nacelle.mass * nacelle.centre_of_mass_downwind**2
    return {
        "outer_shape": {
            "uptilt": max(nacelle.tilt, 0.0),
            "distance_tt_hub": turbine.hub_height - turbine.tower.top,
            "overhang": nacelle.overhang * math.cos(math.radians(nacelle.tilt)),
        },
        "gearbox": gearbox,
        "generator": {
            "rpm_efficiency": gridded([0.0, ratings.speed * train.gear_ratio], [efficiency, efficiency]),
            "elastic_properties": _written_body(0.0, ABOUT_X, train.generator_inertia),
        },
        "elastic_properties": _written_body(nacelle.mass, ABOUT_Z, about_centre, centre),
    }
