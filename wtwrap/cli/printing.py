"""Printing results, as tables for people or as JSON."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import wtwrap

if TYPE_CHECKING:
    import pandas as pd

    from wtwrap.report.analysis import Analysis


MOST_COMPANIONS = 6  # contemporaneous loads that a terminal has room for
MOST_ROWS_BESIDE_FILE = 40  # of a table by file, that are printed although it is saved


def print_json(content: dict[str, Any]) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))


def print_table(frame: pd.DataFrame, digits: int) -> None:
    """Print whole, however narrow the terminal: a number is never cut short."""
    columns = []
    for name, values in frame.items():
        numeric = values.dtype.kind in "fi"
        cells = [str(name), *(f"{value:.{digits}g}".replace("nan", "-") if numeric else str(value) for value in values)]
        width = max(map(len, cells))
        columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in cells])
    for row in zip(*columns, strict=True):
        print("  ".join(row).rstrip())


def print_records(key: str, frame: pd.DataFrame, as_json: bool) -> None:
    """Print a table that has its units in `attrs`. In JSON its rows stand under `key`."""
    units = frame.attrs["units"]
    flat = frame.reset_index()
    if as_json:
        caveats = {name: list(frame.attrs[name]) for name in ("cautions", "notes") if name in frame.attrs}
        print_json({key: flat.to_dict("records"), "units": units} | caveats)
    else:
        print_table(
            flat.rename(columns={name: f"{name} ({unit})" for name, unit in units.items() if unit != "-"}), digits=4
        )
        print_caveats((), frame.attrs.get("notes", ()))


def print_by_file(
    name: str, frame: pd.DataFrame, header: dict[str, Any], caption: str, out: list[Path] | None, as_json: bool
) -> None:
    """Show and save a table that is indexed by path and channel, and perhaps by m. Its notes have been warnings."""
    notes = list(frame.attrs.get("notes", ()))
    flat = frame.reset_index()
    flat.attrs = {}  # which pandas would copy for each file's part
    _save(wtwrap.Analysis(name.replace("_", " ").capitalize(), {name: flat}, header, tuple(notes)), out, as_json)
    if as_json:
        print_json(header | {"files": _by_file(flat), "notes": notes})
        return
    shown = flat.head(MOST_ROWS_BESIDE_FILE) if out else flat
    for path, part in shown.groupby("path", sort=False):
        print(path)
        print_table(part.drop(columns="path"), digits=6)
    if len(shown) < len(flat):
        print(f"These are the first {len(shown)} of the {len(flat):,} rows that were saved.")
    if caption:
        print(caption)


def _by_file(flat: pd.DataFrame) -> list[dict[str, Any]]:
    """Nest a table's rows by path and channel. A channel's DELs at several exponents are a list, `by_m`."""
    from wtwrap.report.export import rows_of

    by_path: dict[str, dict[str, Any]] = {}
    keys = list(flat.columns[2:])
    for path, channel, *values in rows_of(flat):
        row = dict(zip(keys, values, strict=True))
        of_channel = by_path.setdefault(path, {}).setdefault(channel, row)
        if "m" in row:
            of_channel.setdefault("by_m", []).append({"m": row.pop("m"), "del": row.pop("del")})
    return [{"path": path, "channels": channels} for path, channels in by_path.items()]


def print_analysis(result: Analysis, shown: list[str], out: list[Path] | None, as_json: bool) -> None:
    """Save an analysis, and print the tables named in `shown`, or all of it as JSON."""
    _save(result, out, as_json)
    if as_json:
        print_json(result.document())
        return
    for name in (name for name in shown if name in result.tables):
        found = result[name]
        companions = [column for column in found.columns if column.endswith(")")]
        print(f"{name.capitalize()}:")
        print_table(found.drop(columns=companions if len(companions) > MOST_COMPANIONS else []), digits=6)
        print()
    print("; ".join(f"{name}: {value}" for name, value in result.settings.items()))
    for note in result.notes:
        print(f"Note: {note}")
    if not out:
        print(f"--out or --json gives every table whole: {', '.join(result.tables)}.")


def print_draft(draft: Analysis, as_json: bool) -> None:
    """Show a drafted manifest's filled columns, and the patterns that read its names."""
    if as_json:
        print_json(draft.document())
        return
    out = draft.settings["out"]
    rows = draft["manifest"].drop(columns="note").dropna(axis=1, how="all")
    shown = rows.head(MOST_ROWS_BESIDE_FILE) if out else rows
    labels = [name for name, values in shown.items() if values.dtype.kind != "f"]
    print_table(shown.fillna(dict.fromkeys(labels, "-")), digits=4)
    if len(shown) < len(rows):
        print(f"These are the first {len(shown)} of {len(rows):,} rows.")
    print("\nThe names are read by these patterns. Correct one with --pattern.")
    print_table(draft["patterns"].head(MOST_ROWS_BESIDE_FILE), digits=9)
    print()
    print_caveats((), draft.notes)
    print(f"Wrote {out}. Check it, then give it to `lifetime` or `extremes --manifest`." if out else "--out saves it.")


def print_findings(result: Analysis, ending: str, as_json: bool) -> None:
    """Show a result's one table of text."""
    if as_json:
        print_json(result.document())
        return
    for found in (found for found in result.tables.values() if len(found)):
        print_table(found.drop(columns="file", errors="ignore").drop_duplicates(), digits=4)
    print(*(f"Note: {note}" for note in result.notes), ending, sep="\n")


def print_caveats(shortfalls: Iterable[str], notes: Iterable[str]) -> None:
    for shortfall in shortfalls:
        print(f"Shortfall: {shortfall}")
    for note in notes:
        print(f"Note: {note}")


def _save(result: Analysis, out: list[Path] | None, quiet: bool) -> None:
    for written in (file for path in out or () for file in result.write(path)):
        print(f"Wrote {written}", file=sys.stderr if quiet else sys.stdout)
