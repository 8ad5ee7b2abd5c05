"""The command that serves the forms."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

import wtwrap
from wtwrap.cli.app import Json, app


@app.command()
def serve(
    folder: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Of the projects. If absent, wtwrap's own.")
    ] = None,
    port: Annotated[int | None, typer.Option(metavar="N", help="If absent, 8642 or else a free one.")] = None,
    browser: Annotated[bool, typer.Option(help="Open the page.")] = True,
    as_json: Json = False,
) -> None:
    """Edit, run and plot projects in the browser."""

    def ready(address: str) -> None:
        print(json.dumps({"address": address}) if as_json else f"wtwrap is at {address}", flush=True)
        print("Ctrl-C stops it, and any run.", file=sys.stderr)

    wtwrap.serve(folder, port=port, open_browser=browser, ready=ready)
