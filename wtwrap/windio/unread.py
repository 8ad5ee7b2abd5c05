"""The account of every key that was not taken. One with no row here is unknown, and so reaches the verdict."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from wtwrap.model.yaml_file import dotted
from wtwrap.windio.node import KeyFate, Node, Place

MOST_NAMED = 12  # keys in one sentence


class Reason(NamedTuple):
    keys: str  # patterns, with spaces between them. A list's items have the list's own key
    detail: str
    bears_on_loads: bool = False


TRAIN = "components.drivetrain"
UNKNOWN = Reason("*", "wtwrap does not know this key. Check its spelling and its place", bears_on_loads=True)
REASONS = (
    Reason("comments *.description *.source", "text"),
    Reason("assembly.lifetime", "the study's `design_life` sets it"),
    Reason("environment environment.*", "the study's `site` gives the air, the sea and the soil"),
    Reason("bos costs *_cost", "a cost; the study's `design` has its own"),
    Reason("outputs", "results of another solver"),
    Reason(
        "components.blade.internal_structure_2d_fem components.blade.structure.anchors "
        "components.blade.structure.webs components.blade.structure.layers components.blade.structure.joint "
        "components.blade.structure.root components.blade.structure.trailing_edge_adhesive",
        "the layup; the blade's elastic properties stand for it",
    ),
    Reason("components.blade.outer_shape.surface airfoils.coordinates", "a shape; the polars stand for it"),
    Reason("airfoils", "the blade does not use it"),
    Reason("airfoils.name airfoils.rthick airfoils.aerodynamic_center", "the blade does not use this airfoil"),
    Reason("airfoils.polars", "a configuration that the blade does not use"),
    Reason("airfoils.polars.re_sets.*", "dynamic stall has wtwrap's constants, or those that it finds from the polar"),
    Reason("materials materials.*", "only the density and the moduli of the tower and the pile are taken"),
    Reason(
        f"components.hub.cd {TRAIN}.outer_shape.cd",
        "windIO gives no area for it. Give `nacelle.drag`",
        bears_on_loads=True,
    ),
    Reason(
        "components.hub.flange_* components.hub.hub_* components.hub.n_* components.hub.clearance_* "
        "components.hub.spin* components.hub.pitch_system_* components.nacelle components.RNA components.RNA.* "
        f"{TRAIN}.lss {TRAIN}.hss {TRAIN}.nose {TRAIN}.bedplate {TRAIN}.other_components {TRAIN}.generator "
        f"{TRAIN}.generator.* {TRAIN}.outer_shape.distance_*_mb {TRAIN}.gearbox.* "
        f"{TRAIN}.elastic_properties.inertia_tt components.hub.elastic_properties* components.yaw components.yaw.*",
        "a part of the hub or the nacelle, which wtwrap takes as a whole",
    ),
    Reason("components.monopile.gravity_foundation_mass", "it is at the mudline, where the pile is held"),
    Reason("components.*.structural_damping", "the tube's `damping_ratio` takes its place"),
    Reason("components.*.stiffness_matrix.* components.*.inertia_matrix.*", "a round tube needs only its bending"),
    Reason("components.floating_platform components.mooring components.jacket", "the support is given in its place"),
    Reason("control.max_pitch_limit control.pitch.max_pitch", "the blades feather to 90 degrees"),
    Reason(
        "control.max_gen_torque control.gen_actuator_* control.pitch_actuator_*",
        "wtwrap's actuators have limits on their rates, and no lag; its generator has its own greatest torque",
        bears_on_loads=True,
    ),
    Reason(
        "control.pitch.PC_* control.torque.VS_zeta control.torque.VS_omega control.torque.control_type "
        "control.setpoint_smooth control.shutdown control.lpf_damping",
        "a setting for ROSCO's tuner; wtwrap tunes its controller from the model",
    ),
    Reason("control.supervisory.* control.torque.VS_m* control.*.max_*_rate", "another key gives the same"),
)


def account_for_rest(root: Node) -> None:
    """Give each key that was not taken its entry, and a caution if it may bear on the loads."""
    account = root.account
    above_taken = {place[:depth] for place in account.taken for depth in range(len(place))}
    groups: dict[tuple[str, Reason], list[str]] = {}
    for place, reason in _left(root.data, (), account.taken, above_taken):
        parent = _unnumbered(place[:-1])
        groups.setdefault((parent, reason), []).append(_name(root.data, place))
    doubtful = []
    for (parent, reason), names in groups.items():
        names = list(dict.fromkeys(names))
        account.entries.append(
            KeyFate(f"{parent}: {_listed(names)}" if parent else _listed(names), "left", reason.detail)
        )
        if reason.bears_on_loads:
            doubtful += [f"{parent}.{name}".lstrip(".") for name in names]
    if doubtful:
        account.cautions.append(f"wtwrap does not follow these keys of the windIO file: {_listed(doubtful)}.")


def _left(data: Any, place: Place, taken: set[Place], above_taken: set[Place]) -> Iterator[tuple[Place, Reason]]:
    """Yield the highest keys under which nothing was taken."""
    if place in taken or data in (None, {}, []):
        return
    reason = _reason(place)
    if place in above_taken or not place or (reason is UNKNOWN and isinstance(data, dict)):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _left(item, (*place, key), taken, above_taken)
    else:
        yield place, reason._replace(bears_on_loads=False) if data == 0 else reason


def _reason(place: Place) -> Reason:
    key = _unnumbered(place)
    return next((row for row in REASONS if any(fnmatchcase(key, each) for each in row.keys.split())), UNKNOWN)


def _unnumbered(place: Place) -> str:
    return dotted([part for part in place if isinstance(part, str)])


def _name(data: Any, place: Place) -> str:
    """An item of a list goes by its own name."""
    for part in place:
        data = data[part]
    if isinstance(place[-1], int) and isinstance(data, dict):
        return str(data.get("name", data.get("configuration", place[-1])))[:40]
    return str(place[-1])[:40]


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
    return ", ".join(names[:MOST_NAMED]) + more
