"""Opening a result file of any supported kind."""

from pathlib import Path

import numpy as np

from wtwrap.errors import InputError
from wtwrap.files import PathLike, read_bytes
from wtwrap.results.binary import is_binary_output, parse_outb
from wtwrap.results.series import TimeSeries
from wtwrap.results.text import parse_out

LARGEST_FILE = 2_000_000_000  # bytes


def read_series(path: PathLike) -> TimeSeries:
    content = read_bytes(Path(path), LARGEST_FILE)
    binary = is_binary_output(content) or Path(path).suffix.lower() == ".outb"
    return (parse_outb if binary else parse_out)(content, str(path))


def require_record(series: TimeSeries, evenly_sampled: bool) -> None:
    """Refuse what cannot be counted as one stretch of time."""
    if series.time.size < 2:
        raise InputError(f"{series.source} has only one time step. Fatigue needs a record.")
    rising = np.diff(series.time) > 0
    if not rising.all():
        raise InputError(
            f"{series.source}: time does not rise after {series.time[rising.argmin()]:g} s. Split the file."
        )
    # Text files round their times, so a little jitter is allowed.
    if evenly_sampled and np.abs(np.diff(series.time) / series.time_step - 1).max() > 0.1:
        raise InputError(f"{series.source}: a spectrum needs even time steps, and these vary. Use rainflow.")
