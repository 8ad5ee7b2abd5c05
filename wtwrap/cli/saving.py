"""What a command that saves more formats than an analysis's own must check before it starts."""

from collections.abc import Sequence
from pathlib import Path

from wtwrap.errors import InputError


def refuse_overwriting(paths: Sequence[Path] | None, inputs: Sequence[str]) -> None:
    given = {Path(spelt).resolve() for name in inputs for spelt in (name, name.partition("#")[0])}
    for path in paths or ():
        if path.resolve() in given:
            raise InputError(f"--out {path} would overwrite an input. Choose another name.")
