"""The command that shows and converts an airfoil's polars."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import wtwrap
from wtwrap.api.polar_options import PolarOptions
from wtwrap.cli.parameters import Json
from wtwrap.cli.printing import print_analysis
from wtwrap.cli.saving import refuse_overwriting

SOURCE_HELP = "One airfoil's files from XFOIL or AeroDyn, or its tables. With --airfoil or --span, a turbine."
AIRFOIL_HELP = "One of the turbine's airfoils, or a thickness such as 27% for a blend of them."
SPAN_HELP = "The turbine's station nearest to this distance from the blade's root."
OUT_HELP = "Save it as .dat (AeroDyn 15), .yaml, .html (drawn), .json, .csv or .xlsx. Repeat for more."


def polar(
    *,
    sources: Annotated[list[str], Argument(metavar="SOURCE", help=SOURCE_HELP)],
    airfoil: Annotated[str | None, Option(metavar="NAME", help=AIRFOIL_HELP)] = None,
    span: Annotated[float | None, Option(metavar="METRES", help=SPAN_HELP)] = None,
    options: PolarOptions,
    out: Annotated[list[Path] | None, Option(metavar="FILE", help=OUT_HELP)] = None,
    as_json: Json = False,
) -> None:
    """Show, draw or convert an airfoil's polars.

    It reads them, extends them to the whole circle, and can correct them for rotation. It notes all that it changed.
    """
    from wtwrap.api.polars import polar_format

    for path in out or ():
        polar_format(path)
    refuse_overwriting(out, sources)
    print_analysis(wtwrap.polar(sources, airfoil=airfoil, span=span, **options), ["summary"], out, as_json)
