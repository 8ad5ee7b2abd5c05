"""A windIO file as a turbine, with an account of each of its keys."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError

from wtwrap.errors import InputError
from wtwrap.files import PathLike
from wtwrap.model.assumed import CONFIRMED
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import is_windio
from wtwrap.model.yaml_file import YamlFile, explain, located
from wtwrap.windio.document import load_document
from wtwrap.windio.node import Account, Data, KeyFate, Node
from wtwrap.windio.parts import read_parts
from wtwrap.windio.remainder import Remainder, pile_foot, remainder_in, restored
from wtwrap.windio.tubes import BuriedPile

__all__ = ["WindioTurbine", "is_windio", "original_of", "read_windio", "windio_to_extend"]

ORIGIN = "From the windIO file "  # ends a turbine's `source`, by which an export finds what wtwrap does not model
OTHER_SUPPORTS = {
    "components.floating_platform": "wtwrap's floater is a rigid hull with its mass, and is not built from members. "
    "Write a turbine file that `extends` this one, and give the `floater` there.",
    "components.jacket": "wtwrap has no jacket. Write a turbine file that `extends` this one, and give a `monopile` "
    "there, or a `substructure` with the `overrides` that describe it.",
}
OWN_SUPPORTS = {"floater", "substructure"}
SAME_HEIGHT = 1e-3  # m
STAND_IN_DEPTH = 100.0  # m, of the support that stands in until the user's takes its place
ORIGINS = {  # of each part of a turbine
    "rotor": "components.blade and hub",
    "nacelle": "components.drivetrain",
    "drivetrain": "components.drivetrain",
    "operation": "control",
    "controller": "control",
    "tower": "components.tower",
    "monopile": "components.monopile",
}


@dataclass(frozen=True)
class WindioTurbine:
    turbine: Turbine
    entries: tuple[KeyFate, ...]
    version: str  # of windIO
    files: tuple[Path, ...]  # the file, and those that it includes
    buried: BuriedPile | None  # what it has of a pile below the mudline


class Extension(NamedTuple):
    turbine: Turbine
    changes: Data  # to be laid over it


def read_windio(
    path: PathLike, water_depth: float | None = None, *, site_depth: float | None = None, any_support: bool = False
) -> WindioTurbine:
    """Read a file of windIO 2 or 1.

    `water_depth` says where its monopile meets the seabed, in m, and `site_depth` does so if the file does not. With
    `any_support`, a rigid substructure stands in for a floater or a jacket, until the caller replaces it.
    """
    path = Path(path)
    document = load_document(path)
    root = Node(document.data, Account(path))
    remainder = remainder_in(root["comments"])
    own = remainder or Remainder()
    other_support = next((root[key] for key in OTHER_SUPPORTS if root[key]), None)
    if other_support and not (any_support or OWN_SUPPORTS & own.added.keys()):
        raise other_support.error(OTHER_SUPPORTS[other_support.key])
    if root["components.monopile"]:
        stated_depth = root["environment.water_depth"].number(0.0)
        if water_depth is None:
            water_depth = stated_depth or _exported_depth(root, own, site_depth) or site_depth
    elif water_depth is not None:
        raise root["components"].error("it has no monopile, so a water depth means nothing to it. Remove that.")
    reading = read_parts(root, water_depth, own.in_soil, own.airfoils)

    account = reading.account
    data = (
        restored(reading, own)
        if remainder
        else reading.data | {"assumed": account.assumed, "cautions": account.cautions}
    )
    if other_support and not OWN_SUPPORTS & data.keys():
        data["substructure"] = {"water_depth": STAND_IN_DEPTH}
    data["source"] = f"{without_origin(str(data.get('source', '')))} {ORIGIN}{path.resolve()}".lstrip()
    turbine = _validated(data, path)
    assumed = (KeyFate(each.key, "assumed", f"{each.value}: {each.how}") for each in turbine.assumed_values)
    entries = tuple(dict.fromkeys([*assumed, *sorted(account.entries, key=lambda entry: entry.fate)]))
    return WindioTurbine(turbine, entries, document.version, document.files, reading.buried)


def _exported_depth(root: Node, own: Remainder, site_depth: float | None) -> float | None:
    """Return the depth that wtwrap wrote in the file, unless someone has since moved the pile's foot."""
    foot = pile_foot(root)
    if not own.water_depth or own.pile_foot is None or foot is None or abs(foot - own.pile_foot) < SAME_HEIGHT:
        return own.water_depth
    ended_at_mudline = abs(own.pile_foot + own.water_depth) < SAME_HEIGHT
    depth = site_depth or (-foot if ended_at_mudline and foot < 0 else own.water_depth)
    root["components.monopile"].caution(
        f"its foot has moved from {own.pile_foot:g} to {foot:g} m since wtwrap wrote the file, and the water is taken "
        f"as {depth:g} m deep. Give `water_depth` beside `extends` to settle that."
    )
    return depth


def windio_to_extend(
    path: Path, changes: Data, site_depth: float | None, water_depth: float | None = None
) -> Extension:
    """Read a file for `extends`. A soil among the changes brings the file's buried pile with it."""
    new_support = any(changes.get(key) for key in ("monopile", *OWN_SUPPORTS))
    read = read_windio(path, water_depth, site_depth=site_depth, any_support=new_support)
    changes = {"substructure": None, **changes} if new_support and read.turbine.substructure else dict(changes)
    pile, own_pile = changes.get("monopile"), read.turbine.monopile
    if isinstance(pile, dict) and own_pile and not own_pile.soil:
        if pile.get("soil") and read.buried:
            changes["monopile"] = {"embedded_length": read.buried.length, "embedded_walls": read.buried.walls} | pile
        if pile.get("foundation") and isinstance(marks := changes.get("assumed", {}), dict):
            changes["assumed"] = {"monopile.soil": CONFIRMED} | marks
    return Extension(read.turbine, changes)


def without_origin(source: str) -> str:
    return source.partition(ORIGIN)[0].rstrip()


def original_of(turbine: Turbine) -> Path | None:
    """Return the windIO file that a turbine was read from, however it has been changed since."""
    found = re.search(f"{ORIGIN}(.+)$", turbine.source)
    return Path(found[1]) if found else None


def _validated(data: Data, path: Path) -> Turbine:
    try:
        return Turbine.model_validate(data, context={"file": YamlFile(path, "", {})})
    except ValidationError as error:
        key, message = explain(error.errors()[0])
        origin = ORIGINS.get(str(key[0]), "components") if key else "components"
        raise InputError(f"{path}: {origin}: wtwrap cannot take what this gives for {located(key, message)}") from None
