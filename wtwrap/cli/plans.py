"""The command that judges a planned farm."""

from pathlib import Path
from typing import Annotated

import typer

import wtwrap
from wtwrap.cli.parameters import Json, check_outputs
from wtwrap.cli.printing import print_json

IN_A_FOLDER = ("plan.html", "plan.xlsx", "plan.json")


def plan(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A plan file.")],
    out: Annotated[
        list[Path] | None,
        typer.Option(metavar="DIR|FILE", help="A folder for the report, or a .html, .xlsx, .json or .csv. Repeat."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Take a small wind farm from site to return.

    It works out the site, energy, loads, tower and money, as far as the plan gives them. It needs no solver, and
    exits with 1 unless the plan passes.
    """
    from wtwrap.report.plan import check_rows, fact_rows, label

    given = wtwrap.load_plan(file)
    folders = [path for path in out or () if path.is_dir() or not path.suffix]
    files = [folder / name for folder in folders for name in IN_A_FOLDER] + [p for p in out or () if p not in folders]
    check_outputs(files, [file, given.site.mast.file if given.site.mast else None])
    result = wtwrap.plan(given)
    written = [path for target in files for path in result.write(target)]
    if as_json:
        print_json(result.document())
    else:
        print(f"{result.banner}. {result.short_statement}")
        print("\nShortfalls", *(f"  {shortfall}" for shortfall in result.verdict.shortfalls), sep="\n")
        for name, part in result.parts.items():
            lines = fact_rows(part) + check_rows(part)
            print(f"\n{label(name)}", *(f"  {key:28} {value}" for key, value in lines), sep="\n")
        if "alternatives" in result.parts:
            print(result.side_by_side.to_string())
            for further in result["alternatives_shortfalls"].itertuples():
                print(f"  {further.alternative}: {further.shortfall}")
        ending = f"Wrote {', '.join(map(str, written))}." if written else "--out DIR writes the report and a workbook."
        print("", *(f"Note: {note}" for note in result.notes), ending, sep="\n")
    raise typer.Exit(0 if result.verdict.passed else 1)
