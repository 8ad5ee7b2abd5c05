"""Turbines from presets and files, where one may extend another."""

import pkgutil
import re
from pathlib import Path
from typing import Any

from wtwrap.errors import InputError, suggest
from wtwrap.files import PathLike, data_folder, decode_text
from wtwrap.model.base import Model, Real, quantity
from wtwrap.model.turbine import Turbine
from wtwrap.model.yaml_file import Key, YamlFile

DEEPEST_EXTENSION = 10
DECK_IMPORTER = "wtwrap.engines.openfast.importer.turbine:turbine_of_deck"  # by name, as it is built on this package
WINDIO_READER = "wtwrap.windio.read:windio_to_extend"  # the same
WINDIO_KEY = re.compile(r"""^["']?components["']?\s*:|^[\s{]{0,80}["']?windIO_version["']?\s*:""", re.MULTILINE)
WINDIO_HEAD = 1_000_000  # bytes, in which one of those keys is sought


class _Seabed(Model):
    """What may stand beside `extends`, if that names a windIO file."""

    water_depth: Real | None = quantity("m", "At which its monopile meets the seabed", None, gt=0)


def preset_names() -> list[str]:
    return sorted(path.stem for path in data_folder("turbines").glob("*.yaml"))


def load_turbine(turbine: Turbine | PathLike) -> Turbine:
    """Load a turbine from a preset, a turbine file, a windIO file or an OpenFAST deck.

    :param turbine: A preset's name, or the path of a YAML file or a .fst. A `Turbine` is returned as it is.
    :returns: The validated turbine.
    :raises InputError: If there is no such preset or file, or the file holds a bad value.
    """
    if isinstance(turbine, Turbine):
        return turbine
    return _turbine_at(locate_turbine(str(turbine), Path()), 0)


def is_deck(path: Path) -> bool:
    return path.suffix.lower() == ".fst"


def is_windio(path: PathLike) -> bool:
    """Tell a windIO file by a key that no file of wtwrap's has at its top. It is not parsed, which is slow."""
    try:
        with Path(path).open("rb") as stream:
            head = stream.read(WINDIO_HEAD)
    except OSError:  # which is said by whatever reads it next
        return False
    return not is_deck(Path(path)) and bool(WINDIO_KEY.search(decode_text(head)))


def _turbine_at(path: Path, depth: int, site_depth: float | None = None) -> Turbine:
    if is_deck(path):
        return pkgutil.resolve_name(DECK_IMPORTER)(path)
    if is_windio(path):
        turbine: Turbine = pkgutil.resolve_name(WINDIO_READER)(path, {}, site_depth).turbine
        return turbine
    file = YamlFile.read(path)
    return turbine_in(file, file.data, depth=depth, site_depth=site_depth)


def locate_turbine(name: str, folder: Path) -> Path:
    if name.lower() in preset_names():
        return data_folder("turbines") / f"{name.lower()}.yaml"
    path = folder / Path(name).expanduser()
    if not path.is_file():
        raise InputError(f"'{name}' is neither a preset nor a file. {suggest(name, preset_names())}")
    return path


def turbine_in(file: YamlFile, value: Any, key: Key = (), depth: int = 0, site_depth: float | None = None) -> Turbine:
    """Build the turbine that `file` names, or writes out, under `key`.

    `site_depth` is the water depth of the study's site, for a windIO file that has none.
    """
    if depth > DEEPEST_EXTENSION:
        raise file.error(key, f"turbines extend one another in a circle, or more than {DEEPEST_EXTENSION} deep.")
    if isinstance(value, str):
        return _turbine_at(_named(file, value, key), depth + 1, site_depth)
    if isinstance(value, dict) and "extends" in value:
        changes = dict(value)
        extended = changes.pop("extends")
        if isinstance(extended, str) and is_windio(path := _named(file, extended, (*key, "extends"))):
            water_depth = {name: changes.pop(name) for name in _Seabed.model_fields if name in changes}
            seabed = file.validate(_Seabed, water_depth, key)
            base, changes = pkgutil.resolve_name(WINDIO_READER)(path, changes, site_depth, seabed.water_depth)
        else:
            base = turbine_in(file, extended, (*key, "extends"), depth + 1, site_depth)
        value = base.merged(changes)
    return file.validate(Turbine, value, key)


def _named(file: YamlFile, name: str, key: Key) -> Path:
    try:
        return locate_turbine(name, file.path.parent)
    except InputError as error:
        raise file.error(key, str(error)) from None
