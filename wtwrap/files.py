"""Reading users' files, writing ours atomically, and finding the data that ships with the package."""

import codecs
import hashlib
import io
import json
import os
import uuid
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

import platformdirs

from wtwrap.errors import InputError, WtwrapWarning

PathLike = str | os.PathLike[str]
SOURCE_SUFFIXES = (".py", ".c", ".h", ".txt", ".j2", ".yaml")


def data_folder(name: str) -> Path:
    """Locate `templates`, `turbines` or `standards`: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / "_data" / name
    return installed if installed.is_dir() else package.parent / name


def cache_folder() -> Path:
    return Path(os.environ.get("WTWRAP_CACHE") or platformdirs.user_cache_dir("wtwrap")).absolute()


@cache
def warn_of_no_cache() -> None:
    warnings.warn(
        f"{cache_folder()} cannot be written, so wtwrap compiles its code at every start. Set WTWRAP_CACHE to a "
        "folder that you can write.",
        WtwrapWarning,
        stacklevel=2,
    )


def home_folder() -> Path:
    """Where wtwrap keeps what must outlast a cache: the solver that it installs, and projects."""
    return Path(os.environ.get("WTWRAP_HOME") or platformdirs.user_data_dir("wtwrap", appauthor=False)).absolute()


def read_bytes(path: Path, limit: int) -> bytes:
    """Read a whole file of at most `limit` bytes."""
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder. Give the path of a file.")
        if path.stat().st_size > limit:
            raise InputError(f"{path}: larger than the limit of {limit / 1e6:.0f} MB for this kind of file.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None


def files_under(folder: Path) -> Iterator[Path]:
    """Yield the files at any depth, in linked folders too. A folder that is reached in two ways counts once."""
    visited = set()
    waiting = [folder]
    while waiting:
        for place, subfolders, names in os.walk(waiting.pop(0)):
            real = os.path.realpath(place)
            if real in visited:
                subfolders.clear()
                continue
            visited.add(real)
            links = (Path(place, name) for name in sorted(subfolders) if Path(place, name).is_symlink())
            waiting += [link for link in links if not folder.resolve().is_relative_to(link.resolve())]
            yield from (Path(place, name) for name in names)


def decode_text(content: bytes, warn_for: Path | None = None) -> str:
    """Decode by the byte-order mark, else as UTF-8, else as Windows-1252. Lines end in a bare line feed.

    The last is a guess, which can garble names but not numbers. `warn_for` names a file whose user should hear of it.
    """
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        text = content.decode("utf-32", errors="replace")
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", errors="replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", errors="replace")
            if warn_for:
                message = (
                    f"{warn_for} is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8."
                )
                warnings.warn(message, WtwrapWarning, stacklevel=2)
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


@contextmanager
def atomic_stream(path: Path) -> Iterator[BinaryIO]:
    """Write a file so that a reader, or a crash, sees either the old one or the whole new one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex[:12]}.tmp")
    try:
        with draft.open("wb") as stream:
            yield stream
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_atomic(path: Path, content: str | bytes) -> None:
    with atomic_stream(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)


def write_json(path: Path, document: Any) -> None:
    with atomic_stream(path) as stream, io.TextIOWrapper(stream, "utf-8", newline="") as text:
        json.dump(document, text, indent=2, allow_nan=False)
        text.write("\n")


def file_digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


@cache
def source_digest(*names: str) -> str:
    """Hash some of wtwrap's packages and modules, or else all of them with the templates and standards."""
    root = Path(__file__).parent
    places = [root / name for name in names] or [root, data_folder("templates"), data_folder("standards")]
    return digest(sorted(file_digest(path) for place in places for path in _source_files(place)))


def _source_files(place: Path) -> list[Path]:
    if not place.is_dir():
        return [place]  # so a name that has moved is an error, and is not left out of the hash
    sources = (path for path in place.rglob("*") if path.suffix in SOURCE_SUFFIXES)
    return [path for path in sources if path.relative_to(place).parts[0] != "_data"]


def digest(document: Any) -> str:
    """Hash anything that JSON can hold, whatever the order of its keys."""
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()
