"""The command that writes a turbine as windIO."""

from pathlib import Path
from typing import Annotated

import typer

import wtwrap
from wtwrap.cli.parameters import Force, Json
from wtwrap.cli.printing import print_findings


def export(
    turbine: Annotated[
        str, typer.Argument(metavar="TURBINE", help="A preset, a file of a turbine, a study, or the folder of `size`.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE.yaml", help="The file to write.")],
    original: Annotated[
        Path | None,
        typer.Option(metavar="FILE.yaml", help="The windIO file whose layups to keep. If absent, the turbine's own."),
    ] = None,
    plain: Annotated[bool, typer.Option("--plain", help="Write only what wtwrap models.")] = False,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Write a turbine or a sized structure as windIO 2.

    It lists what windIO cannot hold. That goes in the file's comments, from which wtwrap reads it back.
    """
    result = wtwrap.export(turbine, out, original=original, plain=plain, force=force)
    print_findings(result, f"Wrote {result.settings['file']} as {result.settings['to']}.", as_json)
