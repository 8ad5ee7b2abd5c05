"""A windIO file as valid data of version 2. Parsing and validating take seconds, so the result is kept in the cache."""

import contextlib
import hashlib
import json
import re
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path
from typing import Any

from wtwrap.errors import InputError
from wtwrap.extras import library_for
from wtwrap.files import cache_folder, decode_text, digest, file_digest, read_bytes, source_digest, write_atomic
from wtwrap.model.yaml_file import MOST_VALUES, parse_yaml
from wtwrap.windio.node import Data
from wtwrap.windio.version1 import converted, is_version_1

SCHEMA = "turbine/turbine_schema"
MOST_BYTES = 5_000_000  # with all that it includes. The IEA 22 MW has 0.8 MB
MOST_INCLUDES = 200
DEEPEST_INCLUDE = 10
SITE_AND_COSTS = ("environment", "bos", "costs")  # version 1 has them, and version 2 refuses them
CACHE = "windio"  # a folder of the cache
FAULT = re.compile(r'^Error \d+: Failed at instance path `\$\.?(.*?)` with error message: "(.*)"$', re.MULTILINE)
LONGEST_FAULT = 200  # characters. The validator repeats the whole of a bad list


@dataclass(frozen=True)
class Document:
    data: Data
    version: str  # that of the file, before any conversion
    files: tuple[Path, ...]  # the file, and those that it includes


@dataclass
class _Loader:
    """Reads a file, and each that it includes from that file's own folder."""

    folder: Path | None = None  # that no include may leave
    files: dict[Path, str] = field(default_factory=dict)  # the hash of each
    size: int = 0
    includes: int = 0

    def load(self, path: Path, above: tuple[Path, ...] = ()) -> Any:
        if path.resolve() in above or len(above) > DEEPEST_INCLUDE:
            raise InputError(f"{path}: files include one another in a circle, or more than {DEEPEST_INCLUDE} deep.")
        content = read_bytes(path, MOST_BYTES)
        self.size += len(content)
        if self.size > MOST_BYTES or self.includes > MOST_INCLUDES:
            limits = f"{MOST_BYTES / 1e6:g} MB and {MOST_INCLUDES} includes"
            raise InputError(f"{above[0]}: past the limits of {limits}. Leave out `outputs` and unused airfoils.")
        self.files[path.resolve()] = hashlib.sha256(content).hexdigest()

        def include(name: str) -> Any:
            named = path.parent / name.replace("\\", "/")
            if not _is_in(named, self.folder):
                raise InputError(f"{path.name}: `!include {name}` is outside what was given. Put it with the rest.")
            if named.suffix.lower() not in (".yaml", ".yml") or not named.is_file():
                raise InputError(f"{path}: `!include {name}` must name a .yaml file, from this file's folder.")
            self.includes += 1
            return self.load(named, (*above, path.resolve()))

        return parse_yaml(decode_text(content, warn_for=path).replace("\xa0", " "), str(path), include)


def _is_in(path: Path, folder: Path | None) -> bool:
    return folder is None or path.resolve().is_relative_to(folder.resolve())


def included_files(path: Path, within: Path | None = None) -> tuple[Path, ...]:
    """Return the file and each that it includes. One outside the folder `within` is refused, unopened."""
    return load_document(path, within).files


def load_document(path: Path, within: Path | None = None) -> Document:
    """Read, convert and validate a file, unless that has been done and none of its parts has changed."""
    kept = _place_in_cache(path)
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
        record = json.loads(kept.read_bytes())
        files = {Path(name): content for name, content in record["files"].items()}
        if all(_is_in(file, within) and file_digest(file) == content for file, content in files.items()):
            return Document(record["data"], record["version"], tuple(files))
    loader = _Loader(within)
    data = _unshared(loader.load(path), path)
    version = _version(data, path)
    data = converted(data, path) if version.startswith("1") else data | {"windIO_version": version}
    if faults := schema_faults({key: value for key, value in data.items() if key not in SITE_AND_COSTS}, path):
        key, message = faults[0]
        more = f" It finds {len(faults) - 1} more." if faults[1:] else ""
        raise InputError(
            f"{path}: {key or 'at its top'}: windIO's schema refuses this: {shortened(message)}. Correct it.{more}"
        )
    record = {"data": data, "version": version, "files": {str(name): each for name, each in loader.files.items()}}
    with contextlib.suppress(OSError):  # it is only slower without
        write_atomic(kept, json.dumps(record))
    return Document(data, version, tuple(loader.files))


def schema_faults(data: Data, path: Path, *, strict: bool = False) -> list[tuple[str, str]]:
    """Return each key that windIO's own validator refuses, and why. If `strict`, it refuses unknown keys too."""
    package = library_for(str(path), "windIO")
    try:
        package.validate(data, SCHEMA, restrictive=strict)
    except library_for(str(path), "windIO.validator").jsonschema.ValidationError as error:
        return FAULT.findall(error.message) or [("", error.message)]
    return []


def shortened(fault: str) -> str:
    return fault if len(fault) <= LONGEST_FAULT else f"...{fault[-LONGEST_FAULT:]}"


def _place_in_cache(path: Path) -> Path:
    try:
        release = metadata.version("windIO")
    except metadata.PackageNotFoundError:
        release = library_for(str(path), "windIO").__name__
    code = source_digest("windio/document.py", "windio/version1.py", "windio/sections.py", "model/yaml_file.py")
    return cache_folder() / CACHE / f"{digest([str(path.resolve()), release, code])[:24]}.json"


def _unshared(data: Any, path: Path) -> Data:
    """Copy what anchors share, as the converter changes values in place. A date becomes text."""
    if not isinstance(data, dict):
        raise InputError(f"{path}: expected a windIO turbine, with one `key: value` to a line.")
    try:
        return json.loads(json.dumps(data, default=str))
    except (TypeError, ValueError, RecursionError):
        raise InputError(
            f"{path}: a key is not plain text, or it has over {MOST_VALUES:,} values. Correct it."
        ) from None


def _version(data: Data, path: Path) -> str:
    if is_version_1(data):
        return "1.0"
    if "windIO_version" not in data:
        raise InputError(f"{path}: windIO_version: this key is required, unless the file is of version 1. Add it.")
    version = str(data["windIO_version"])
    if version.partition(".")[0] != "2":
        raise InputError(
            f"{path}: windIO_version: wtwrap reads version 2, and version 1 with its `outer_shape_bem`, but this is "
            f"{version[:20]}. Correct it, or upgrade wtwrap."
        )
    return version
