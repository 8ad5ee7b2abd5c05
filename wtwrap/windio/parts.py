"""A turbine from windIO's own keys, and those keys from a turbine."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from wtwrap.model.drivetrain import Drivetrain
from wtwrap.model.rotor import Rotor
from wtwrap.model.tube import Monopile, Tube
from wtwrap.model.turbine import Turbine
from wtwrap.model.yaml_file import plain_data
from wtwrap.windio import control, nacelle, tubes
from wtwrap.windio.blade_shape import read_shape, written_axis, written_shape
from wtwrap.windio.blade_structure import read_damping, read_structure, written_elastic_properties
from wtwrap.windio.node import Account, Data, Node, tidy
from wtwrap.windio.polars import written_airfoils
from wtwrap.windio.tubes import BuriedPile
from wtwrap.windio.unread import account_for_rest

VERSION = "2.1"
WRITTEN_DIGITS = 15  # more than are kept on reading, so that a value comes back as it was


class Reading(NamedTuple):
    """What windIO's keys give, not yet validated as a whole."""

    data: Data
    account: Account
    buried: BuriedPile | None


def read_parts(root: Node, water_depth: float | None, in_soil: bool, own_airfoils: Sequence[str] = ()) -> Reading:
    root["windIO_version"].take()
    for key in ("components.blade", "components.hub", "components.drivetrain"):
        if not root[key]:
            raise root[key].error("wtwrap needs a whole turbine. Add this part.")
    shape = read_shape(root, own_airfoils)
    structure = root["components.blade.structure"]
    blade = tidy(shape.blade | read_structure(structure, shape))
    radius = nacelle.hub_radius(root) + blade["length"]
    ratings = control.read_ratings(root, radius)
    rotor_keys = tidy(nacelle.read_hub(root, ratings, radius)) | {"blade": blade}
    rotor = root["components"].validated(Rotor, rotor_keys | {"airfoils": shape.airfoils}, "rotor")
    blade["damping_ratio"] = read_damping(structure, rotor)

    tower = tubes.read_tower(root)
    pile = tubes.read_monopile(root, water_depth, in_soil) if root["components.monopile"] else None
    train = nacelle.read_drivetrain(root, ratings, rotor)
    drivetrain = root["components.drivetrain"].validated(Drivetrain, train, "drivetrain")
    data = {
        "name": root["name"].text().strip() or root.account.path.stem,
        **control.read_classes(root),
        "operation": control.read_operation(root, ratings, radius, nacelle.rated_generator_torque(drivetrain, ratings)),
        "controller": control.read_controller(root, ratings, drivetrain.gear_ratio),
        "tower": tower,
        **({"monopile": pile.keys} if pile else {}),
        "nacelle": nacelle.read_nacelle(root, ratings, rotor, Tube.model_validate(tower), drivetrain.gear_ratio == 1),
        "drivetrain": train,
    }
    account_for_rest(root)
    whole = tidy(data) | {"rotor": rotor_keys | {"airfoils": plain_data(shape.airfoils)}}
    return Reading(whole, root.account, pile.buried if pile else None)


def written_structure(name: str, tower: Tube, pile: Monopile | None, buried: BuriedPile | None = None) -> Data:
    support = {"tower": tower} | ({"monopile": pile} if pile else {})
    with_walls = {part: tube for part, tube in support.items() if not tube.mass_and_stiffness}
    data = {
        "windIO_version": VERSION,
        "name": name,
        "assembly": {},
        "components": {part: tubes.written_tube(tube, part, buried) for part, tube in support.items()},
        "materials": [tubes.written_material(tube.material, part) for part, tube in with_walls.items()],
    }
    return tidy(data, WRITTEN_DIGITS)


def written_parts(turbine: Turbine, buried: BuriedPile | None = None) -> Data:
    rotor, operation = turbine.rotor, turbine.operation
    ratings = control.Ratings(operation.rated_power, operation.rated_rotor_speed)
    axis = written_axis(rotor.blade)
    structure = {"anchors": [], "layers": [], "elastic_properties": written_elastic_properties(rotor.blade, axis)}
    support = written_structure(turbine.name, turbine.tower, turbine.monopile, buried)
    data = support | {
        "assembly": {
            **control.written_classes(turbine),
            "drivetrain": "direct_drive" if turbine.drivetrain.gear_ratio == 1 else "geared",
            "rotor_orientation": "Downwind" if turbine.nacelle.downwind else "Upwind",
            "number_of_blades": rotor.blade_count,
            "rotor_diameter": 2 * rotor.radius * math.cos(math.radians(rotor.precone)),
            "hub_height": turbine.hub_height,
            "rated_power": operation.rated_power,
            "cut_in_wind_speed": operation.cut_in_wind_speed,
            "cut_out_wind_speed": operation.cut_out_wind_speed,
        },
        "components": {
            "blade": written_shape(rotor, axis) | {"structure": structure},
            "hub": nacelle.written_hub(turbine),
            "drivetrain": nacelle.written_drivetrain(turbine, ratings),
            **support["components"],
        },
        "control": control.written_control(turbine, nacelle.rated_generator_torque(turbine.drivetrain, ratings)),
        "airfoils": written_airfoils(rotor),
    }
    return tidy(data, WRITTEN_DIGITS)
