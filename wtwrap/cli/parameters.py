"""The arguments and flags that several commands share, and that their functions do not take as a group."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from wtwrap.cli.saving import refuse_overwriting

Json = Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")]
StudyFile = Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")]
RunFolder = Annotated[Path, typer.Option(metavar="DIR", help="The run folder. Its finished cases are reused.")]
Force = Annotated[bool, typer.Option("--force", help="Overwrite files that differ.")]
EXPONENTS_HELP = "The Wöhler exponent. Repeat for more, or give one channel its own, as in --m RootMyb1=10."
ExponentFlags = Annotated[list[str], typer.Option("--m", metavar="M", help=EXPONENTS_HELP)]
USUAL_EXPONENT = ["4.0"]
Out = Annotated[
    list[Path] | None, typer.Option(metavar="FILE", help="Save it as .html, .json, .csv or .xlsx. Repeat for more.")
]


def check_outputs(paths: list[Path] | None, inputs: Sequence[str | Path | None] = ()) -> None:
    """Refuse before the work what would fail after it, or would overwrite its input."""
    if not paths:
        return
    from wtwrap.report.analysis import check_format

    for path in paths:
        check_format(path)
    refuse_overwriting(paths, [str(name) for name in inputs if name])
