"""Reading a polar file of any format."""

from dataclasses import replace
from pathlib import Path

from wtwrap.airfoils.formats import aerodyn, older_aerodyn, plain_table, xfoil
from wtwrap.airfoils.formats.polar_text import PolarText
from wtwrap.airfoils.formats.raw_polar import PolarFile
from wtwrap.errors import InputError
from wtwrap.files import decode_text, read_bytes
from wtwrap.tables.options import TableOptions
from wtwrap.tables.read import read_table
from wtwrap.tables.workbook import is_workbook

LARGEST_FILE = 5_000_000  # bytes
MOST_LINES = 70_000  # room for the most polars, each with the most points
PROGRAMS = (xfoil, aerodyn, older_aerodyn)
TABLE_OPTIONS = ("decimal", "separator", "encoding", "header_line", "units")


def read_polars(path: Path, options: TableOptions | None = None) -> PolarFile:
    """A program's file is known by what it holds. Any other is a plain table, for which the options are."""
    options = options or TableOptions()
    found = None if is_workbook(path) else _of_a_program(path)
    if found is None:
        return plain_table.polars_of(read_table(path, options, plain_table.EXPECTED))
    if unused := options.given(*TABLE_OPTIONS):
        found.notes.append(f"The file is in the format of {found.format}, which has no use for {' or '.join(unused)}.")
    return _neutral_only(found)


def _of_a_program(path: Path) -> PolarFile | None:
    lines = decode_text(read_bytes(path, LARGEST_FILE)).split("\n")
    if len(lines) > MOST_LINES:
        raise InputError(f"{path}: more than the limit of {MOST_LINES:,} lines for a polar file.")
    text = PolarText(str(path), lines)
    return next(filter(None, (program.read(text) for program in PROGRAMS)), None)


def _neutral_only(file: PolarFile) -> PolarFile:
    """wtwrap's blades have no flaps."""
    settings = {polar.control for polar in file.polars}
    if len(settings) == 1:
        return file
    neutral = min(sorted(settings), key=abs)
    note = f"The file has tables for several control settings. Only that for {neutral:g} is taken."
    polars = [polar for polar in file.polars if polar.control == neutral]
    return replace(file, polars=polars, notes=[*file.notes, note])
