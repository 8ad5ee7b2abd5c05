"""Upgrading, comparing and importing a user's decks and windIO files. Each returns its findings as tables."""

import tempfile
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any

import pandas as pd

from wtwrap.api.execution import job_count
from wtwrap.design.model_limits import turbine_shortfalls
from wtwrap.engines.openfast.catalogue import VERSION
from wtwrap.engines.openfast.importer.comparison import Comparison, compare_with_original
from wtwrap.engines.openfast.importer.import_log import ImportEntry
from wtwrap.engines.openfast.importer.turbine import import_turbine
from wtwrap.engines.openfast.reader.difference import differences
from wtwrap.engines.openfast.reader.file_references import POTENTIAL
from wtwrap.engines.openfast.reader.read_deck import ReadDeck, UpgradeChange, read_deck
from wtwrap.engines.openfast.render import render_deck
from wtwrap.engines.openfast.solver import find_solver, locate_solver
from wtwrap.engines.openfast.stand_ins import add_stand_ins
from wtwrap.engines.openfast.versions import changes_on_writing, written_version
from wtwrap.errors import InputError
from wtwrap.files import PathLike, write_atomic
from wtwrap.model.turbine import Turbine
from wtwrap.model.turbine_file import is_windio
from wtwrap.model.yaml_file import LARGEST_FILE, yaml_text
from wtwrap.report.analysis import Analysis
from wtwrap.windio.read import read_windio

OFFER = "Supply it, or upgrade with --stand-ins to use wtwrap's."


def upgrade(
    deck: PathLike, out: PathLike, *, openfast_version: str | None = None, stand_ins: bool = False, force: bool = False
) -> Analysis:
    """Convert a whole deck to a newer OpenFAST, in one new folder, and list each change.

    :param deck: The .fst file of a deck of OpenFAST 3.5 to 5.0. It is never changed.
    :param out: The folder for the new deck, and for upgrade.json.
    :param openfast_version: The format to write: 5.0 or 4.2. If absent, that of the solver found, or else 5.0.
    :param stand_ins: Put wtwrap's controller and wind in place of any that the deck names and lacks.
    :param force: Overwrite files in `out` that differ.
    :returns: The table `changes`. `settings["deck"]` is the new .fst file.
    :raises InputError: If the deck cannot be read, or a file would be overwritten without `force`.
    """
    version = _version(openfast_version)
    read = read_deck(Path(deck))
    folder = Path(out)
    if absences := read.absent(POTENTIAL):
        raise InputError(f"{absences[0].message} Put the file there. Or `wtwrap import` can solve the hull instead.")
    notes = [f"{absence.message} {OFFER}" for absence in read.absences]
    write_wind = None
    if stand_ins and read.absences:
        done, write_wind = add_stand_ins(read)
        notes = [*(absence.message for absence in read.absences), *done]
    texts = render_deck(read.deck, version)
    files = {name: text.encode() for name, text in texts.items()} | dict(read.deck.copies)
    _write(_originals(read), folder, files, force)
    if write_wind:
        write_wind(folder)
    written = [UpgradeChange(*change) for change in changes_on_writing(read.deck, read.version, version)]
    changes = [change for change in read.changes if change.holds_in(version)] + written
    settings = {"deck": str(folder / read.deck.main_file), "from": read.version, "to": version}
    result = Analysis("Upgrade", {"changes": _table(UpgradeChange, changes)}, settings, tuple(notes))
    result.write(folder / "upgrade.json")
    return result


def diff(first: PathLike, second: PathLike) -> Analysis:
    """Compare two decks by what they mean, whatever their versions and layout.

    :param first: The .fst file of one deck.
    :param second: That of the other.
    :returns: The table `differences`, with a row for each parameter that differs. `settings["same"]` is true if it
        is empty.
    :raises InputError: If a deck cannot be read.
    """
    found = differences(*(read_deck(Path(deck)).deck for deck in (first, second)))
    rows = [(each.parameter, _shown(each.first), _shown(each.second)) for each in found]
    table = pd.DataFrame(rows, columns=["parameter", "first", "second"], dtype=object)
    return Analysis(
        "Differences", {"differences": table}, {"first": str(first), "second": str(second), "same": not found}
    )


def import_deck(
    deck: PathLike,
    out: PathLike,
    *,
    force: bool = False,
    compare: bool = True,
    load_library: bool = False,
    water_depth: float | None = None,
    openfast: PathLike | None = None,
) -> Analysis:
    """Turn a deck or a windIO file into a turbine file, and list what wtwrap's model cannot hold.

    Where there is a solver, a deck is then compared with short runs of the original, which take some 20
    processor-seconds, or a minute with BeamDyn or a floater. A difference past its limit becomes a caution.

    :param deck: The .fst file of a deck of OpenFAST 3.5 to 5.0, or a windIO file. It is never changed.
    :param out: The folder for turbine.yaml, the files that it names, and import.json.
    :param force: Overwrite files in `out` that differ.
    :param compare: Run the original deck on OpenFAST, if there is a solver.
    :param load_library: Let those runs load the libraries that the deck names, which are code.
    :param water_depth: In m, for a windIO file that does not give it.
    :param openfast: The solver for those runs. If absent, the one that is found.
    :returns: The table `parameters`, which says what became of those that the model lacks; `assumed`, with the values
        that the file does not give; and `comparison`, which is empty if nothing was run. `notes` has what every verdict
        will repeat, and `settings["turbine"]` is the new file.
    :raises InputError: If the file cannot be read, or a file would be overwritten without `force`.
    """
    source = Path(deck)
    folder = Path(out)
    if not compare and (load_library or openfast):
        raise InputError("--load-library and --openfast are for the comparison. Leave them out, or --no-compare.")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name).absolute()
        if source.is_file() and is_windio(source):
            if load_library or openfast:
                raise InputError(f"{source} has no deck to run. Leave out --load-library and --openfast.")
            imported = _from_windio(source, water_depth)
        elif water_depth is not None:
            raise InputError("--water-depth is for a windIO file. A deck has its own, so leave it out.")
        else:
            imported = _from_deck(source, scratch / "attached", compare, load_library, openfast)
        turbine = imported.turbine
        files = {path.relative_to(scratch).as_posix(): path for path in scratch.rglob("*") if path.is_file()}
        _write(imported.originals, folder, {"turbine.yaml": _turbine_file(turbine, source, scratch), **files}, force)
    tables = {
        "parameters": _table(ImportEntry, (entry for entry in imported.entries if entry.fate != "assumed")),
        "assumed": pd.DataFrame(turbine.assumed_values, columns=["key", "value", "how"]),
        "comparison": _comparison_table(imported.comparison),
    }
    settings = {"turbine": str(folder / "turbine.yaml"), "from": imported.version}
    settings["comparison"] = imported.comparison.summary
    result = Analysis("Import", tables, settings, (*turbine_shortfalls(turbine), *imported.comparison.notes))
    result.write(folder / "import.json")
    return result


@dataclass(frozen=True)
class _Imported:
    """A turbine from either kind of file. `originals` are the user's files that it came from."""

    turbine: Turbine
    entries: list[ImportEntry]
    version: str
    originals: list[Path]
    comparison: Comparison


def _from_windio(path: Path, water_depth: float | None) -> _Imported:
    read = read_windio(path, water_depth)
    entries = [ImportEntry(entry.parameter, entry.fate, entry.detail) for entry in read.entries]
    nothing = Comparison.not_made("a windIO file has no deck to run")
    return _Imported(read.turbine, entries, f"windIO {read.version}", list(read.files), nothing)


def _from_deck(path: Path, attached: Path, compare: bool, load_library: bool, openfast: PathLike | None) -> _Imported:
    if openfast:  # a mistyped path is refused before any work
        find_solver(openfast)
    read = read_deck(path)
    turbine, entries = import_turbine(read, attached)
    comparison = Comparison.not_made("it was not asked for")
    if compare:
        comparison = compare_with_original(read, turbine, openfast, load_library=load_library, jobs=job_count(None))
    if comparison.cautions:
        turbine = turbine.model_copy(update={"cautions": (*turbine.cautions, *comparison.cautions)})
    return _Imported(turbine, entries, read.version, _originals(read), comparison)


def _turbine_file(turbine: Turbine, source: Path, folder: Path) -> bytes:
    content = yaml_text(turbine, folder).encode()
    if len(content) > LARGEST_FILE:
        raise InputError(
            f"{source}: its turbine file would take {len(content) / 1e6:.1f} MB, and wtwrap reads "
            f"{LARGEST_FILE / 1e6:g} MB at most. Give the airfoils fewer tables or fewer angles."
        )
    return content


def _comparison_table(comparison: Comparison) -> pd.DataFrame:
    """`difference` and `limit` are in per cent of the original."""
    columns = ["quantity", "unit", "model", "original", "difference", "limit", "differs"]
    return pd.DataFrame([[getattr(row, column) for column in columns] for row in comparison.rows], columns=columns)


def _version(asked: str | None) -> str:
    try:
        found = find_solver().version if asked is None and locate_solver() else VERSION
    except InputError:  # a solver that reads neither format is no reason not to write the newest
        found = VERSION
    return written_version(asked or found)


def _table(kind: Any, rows: Iterable[Any]) -> pd.DataFrame:
    return pd.DataFrame(map(astuple, rows), columns=[field.name for field in fields(kind)])


def _shown(value: Any) -> Any:
    return ", ".join(map(str, value)) if isinstance(value, list) else value


def _originals(read: ReadDeck) -> list[Path]:
    return [*read.sources.values(), *read.deck.copies.values()]


def _write(sources: list[Path], folder: Path, files: dict[str, bytes | Path], force: bool) -> None:
    originals = {path.resolve() for path in sources}

    def content(name: str) -> bytes:
        given = files[name]
        return given.read_bytes() if isinstance(given, Path) else given

    for name in files:
        path = folder / name
        if path.resolve() in originals:
            raise InputError(f"{path} is part of the original, which is never changed. Choose another folder.")
        if not force and path.is_file() and path.read_bytes() != content(name):
            raise InputError(f"{path} exists and differs. Choose another folder, or pass --force.")
    for name in files:
        write_atomic(folder / name, content(name))
