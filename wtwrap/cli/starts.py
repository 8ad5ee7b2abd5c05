"""The command that writes a first file for a job."""

from pathlib import Path
from typing import Annotated

import typer

import wtwrap
from wtwrap.api.start_options import StartOptions
from wtwrap.cli.parameters import Json
from wtwrap.cli.printing import print_json


def new(
    job: Annotated[str, typer.Argument(metavar="JOB", help="What to start: turbine.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the file.")],
    options: StartOptions,
    force: Annotated[bool, typer.Option("--force", help="Replace a file that is there.")] = False,
    as_json: Json = False,
) -> None:
    """Start a turbine from a specification.

    `new turbine` writes a whole turbine.yaml from the rated power, rotor diameter, hub height and wind class, and from
    whatever else you give. It marks every other value as assumed.
    """
    start = wtwrap.new(job, out, force=force, **options)
    analysis = start.analysis
    if as_json:
        print_json({"job": job, "path": str(start.path)} | analysis.document())
        return
    print(analysis.title)
    for figure, value, unit in analysis["figures"].itertuples(index=False):
        print(f"  {figure:28} {value:.4g} {unit}")
    print(*(f"Note: {note}" for note in analysis.notes), f"Wrote {start.path}.", sep="\n")
