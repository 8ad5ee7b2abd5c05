"""Projects from, and to, the files that the command line takes."""

import io
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import Any

from wtwrap.api.rendering import render
from wtwrap.api.user_decks import import_deck, upgrade
from wtwrap.engines.openfast.catalogue import VERSION
from wtwrap.engines.openfast.importer.turbine import IMPORTED
from wtwrap.engines.openfast.reader.read_deck import read_deck
from wtwrap.errors import InputError
from wtwrap.files import cache_folder, write_atomic
from wtwrap.model.plan.plan import load_plan
from wtwrap.model.study import Study
from wtwrap.model.study_file import load_study
from wtwrap.model.turbine_file import is_deck, is_windio, load_turbine, preset_names
from wtwrap.model.yaml_file import YamlFile, yaml_text
from wtwrap.projects.document import Document, differences, document_of, with_value
from wtwrap.projects.parameters import names_files
from wtwrap.projects.project import INPUTS, OpenProject
from wtwrap.projects.workspace import FIRST_CASES, Workspace, safe_name
from wtwrap.windio.document import included_files

LARGEST_UPLOAD = 200_000_000  # bytes
LARGEST_UNPACKED = 1_000_000_000  # bytes
MOST_MEMBERS = 5000  # files in an archive
OTHER, WINDIO, DECK, TURBINE, STUDY = range(5)  # kinds of file. Of a zip's files, the highest is the one to import


def import_project(workspace: Workspace, name: str, content: bytes) -> tuple[int, tuple[str, ...]]:
    """Take a YAML or windIO file, or a zip of one or of a deck. Return the new project, and what was assumed."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        inputs = folder / INPUTS
        if zipped := zipfile.is_zipfile(io.BytesIO(content)) or name.lower().endswith(".zip"):
            _unpack(content, inputs)
        else:
            write_atomic(inputs / safe_name(name), content)
        try:
            main = _main_file(inputs) if zipped else inputs / safe_name(name)
            document, notes = _read(main, folder)
        except InputError as error:
            hint = "" if zipped or not is_deck(Path(name)) else " Import a zip of the whole deck."
            raise InputError(str(error).replace(str(inputs / "_")[:-1], "") + hint) from None
        main.unlink()
        return workspace.add(document, f"Imported {safe_name(name)}", inputs, imported=True), notes


def _unpack(content: bytes, folder: Path) -> None:
    """Members are written as plain files, so a link in the zip leads nowhere."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename]
            if len(members) > MOST_MEMBERS or sum(member.file_size for member in members) > LARGEST_UNPACKED:
                raise InputError(f"The zip is past the limit of {MOST_MEMBERS:,} files or 1 GB. Leave out the results.")
            for member in members:
                path = PurePosixPath(member.filename.replace("\\", "/"))
                if path.is_absolute() or any(":" in part or not part.strip(". ") for part in path.parts):
                    raise InputError(f"The zip would write outside its folder, at {member.filename}. It was refused.")
                write_atomic(folder / path, archive.read(member))
    except (zipfile.BadZipFile, zlib.error, RuntimeError, OSError, EOFError) as error:
        raise InputError(f"The zip is damaged or has a password ({error}). Make it again.") from None


def _main_file(folder: Path) -> Path:
    """Return the zip's study, or else its turbine, its deck or its windIO file."""

    def rank(path: Path) -> int:
        if path.suffix.lower() not in (".yaml", ".yml"):
            return DECK if is_deck(path) else OTHER
        if is_windio(path):
            return WINDIO
        try:
            keys = YamlFile.read(path).data.keys()
        except InputError:
            return OTHER
        if "turbine" in keys:
            return STUDY
        return TURBINE if {"rotor", "extends", "specification"} & keys else OTHER

    ranks = {path: rank(path) for path in sorted(folder.rglob("*")) if path.is_file()}
    highest = max(ranks.values(), default=OTHER)
    best = [path for path in ranks if ranks[path] == highest != OTHER]
    if len(best) != 1:
        found = f"several: {', '.join(path.name for path in best[:5])}" if best else "none that can be read"
        raise InputError(f"The zip needs one study, one turbine, one .fst file or one windIO file, and has {found}.")
    return best[0]


def _confine(deck: Path, folder: Path) -> None:
    try:
        read = read_deck(deck)
    except InputError:  # which is said again if this deck is used
        return
    for path in (*read.sources.values(), *read.deck.copies.values()):
        if path.exists() and not path.resolve().is_relative_to(folder):
            raise InputError(f"The deck names {path}, which is outside the zip. Put it inside, and name it there.")


def _read(main: Path, folder: Path) -> tuple[Document, tuple[str, ...]]:
    source = main
    for deck in filter(is_deck, sorted(folder.rglob("*"))):
        _confine(deck, folder)
    for path in () if is_deck(main) else filter(is_windio, sorted(folder.rglob("*.y*ml"))):
        included_files(path, within=folder)
    if is_deck(main) or is_windio(main):  # an upload is not trusted yet, so no solver runs it
        imported = import_deck(main, tempfile.mkdtemp(prefix="deck-", dir=folder / INPUTS), compare=False)
        source = Path(imported.settings["turbine"])
    data = YamlFile.read(source).data
    if "site" in data and not {"load_cases", "standard", "design"} & data.keys():
        plan = load_plan(source)
        return {"name": (plan.name or main.stem)[:200], "plan": document_of(plan, folder)}, ()
    if {"turbine", "load_cases"} & data.keys():
        study = load_study(source)
    else:
        study = Study.model_validate({"turbine": load_turbine(source), "load_cases": FIRST_CASES})
    if source != main:
        source.unlink()
    document = _with_cached_files(study, folder)
    for name in filter(names_files, study.overrides):
        document["overrides"][name] = _moved(study.overrides[name], main.parent.relative_to(folder))
    project = {"name": (study.name or main.stem)[:200], "preset": _preset_of(data), "study": document}
    return project, study.turbine.caveats


def _with_cached_files(study: Study, folder: Path) -> Document:
    """Return the study's document. The files of a deck that it names are in the cache: copy them into the project."""
    document = document_of(study, folder)
    cached = cache_folder() / IMPORTED
    for key, path, _ in differences(document, document_of(study, cached)):
        if Path(path).is_absolute():
            within = Path(path).relative_to(cached)
            shutil.copytree(cached / within.parts[0], folder / INPUTS / within.parts[0], dirs_exist_ok=True)
            document = with_value(document, key, f"{INPUTS}/{within.as_posix()}")
    return document


def _preset_of(data: dict[str, Any]) -> str:
    turbine = data.get("turbine", {})
    name = turbine.get("extends", "") if isinstance(turbine, dict) else turbine
    return name if name in preset_names() else ""


def _moved(value: Any, folder: Path) -> Any:
    if isinstance(value, list):
        return [_moved(item, folder) for item in value]
    return (folder / value).as_posix() if isinstance(value, str) and not value.startswith("~") else value


def export_yaml(project: OpenProject) -> tuple[str, bytes]:
    """Return a name and a YAML file, or a zip of it with the project's files if it names any."""
    text = yaml_text(getattr(project.valid, project.kind), project.folder)
    stem = safe_name(project.entry.name)
    if f"{INPUTS}/" not in text:
        return f"{stem}.yaml", text.encode()
    return f"{stem}.zip", _zipped(project.folder, (project.folder / INPUTS).rglob("*"), {f"{project.kind}.yaml": text})


def export_deck(project: OpenProject) -> tuple[str, bytes]:
    """Return a zip of what `wtwrap render` writes for the turbine, with the study's overrides."""
    project.require_trust()
    study = project.study
    overrides = {k: _moved(v, project.folder) if names_files(k) else v for k, v in study.overrides.items()}
    with tempfile.TemporaryDirectory() as scratch:
        (main,) = render(study.turbine, Path(scratch) / "rendered", overrides=overrides)
        folder = Path(scratch) / "deck"
        upgrade(main, folder, openfast_version=VERSION)  # which gathers the user's files that it names
        (folder / "upgrade.json").unlink()
        return f"{safe_name(project.entry.name)}-deck.zip", _zipped(folder, folder.rglob("*"), {})


def _zipped(folder: Path, paths: Iterable[Path], texts: dict[str, str]) -> bytes:
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name, text in texts.items():
            archive.writestr(name, text)
        for path in sorted(path for path in paths if path.is_file() and not path.is_symlink()):
            archive.write(path, path.relative_to(folder))
    return stream.getvalue()
