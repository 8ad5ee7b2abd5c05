"""The options that the functions and commands for result files share. A new one is a row in its group."""

from collections.abc import Mapping, Sequence
from typing import Annotated, TypedDict

from wtwrap.api.options import Option


class LayoutOptions(TypedDict, total=False):
    """How any table is written. Each is found from the file, and is needed only where that fails."""

    decimal: Annotated[str | None, Option(None, "MARK", "A table's decimal mark: point or comma.")]
    separator: Annotated[
        str | None, Option(None, "NAME", "What parts a table's cells: comma, semicolon, tab, bar, space or none.")
    ]
    encoding: Annotated[str | None, Option(None, "NAME", "A table's encoding, such as cp1250.")]
    header_line: Annotated[int | None, Option(None, "N", "The line of a table's names, counted from 1.")]
    units: Annotated[
        Mapping[str, str] | str | Sequence[str] | None,
        Option(None, "NAME=UNIT", "The unit that a column is in, as in Load=kN.", flag="--unit", flag_type=list[str]),
    ]


class ChannelOptions(LayoutOptions, total=False):
    """What a file itself may lack."""

    derive: Annotated[
        str | Sequence[str] | None,
        Option(None, "FORMULA", "One or more new channels, as in 'M [kN-m] = hypot(Mx, My)'.", flag_type=list[str]),
    ]
    time_step: Annotated[
        float | None, Option(None, "SECONDS", "The seconds between the rows of a table that has no column of time.")
    ]
    time_column: Annotated[
        str | None, Option(None, "NAME", "A table's column of time, several with commas between, or none.")
    ]
    time_unit: Annotated[
        str | None, Option(None, "UNIT", "What a table's time is in, such as s, ms, days, mm:ss or hh:mm.")
    ]
    date_order: Annotated[
        str | None, Option(None, "ORDER", "How a table's dates are written: day-first, month-first or year-first.")
    ]


class RecordOptions(ChannelOptions, total=False):
    """How a file becomes a record to analyse."""

    skip: Annotated[float, Option(0.0, "SECONDS", "The seconds to leave out at the start of each file.")]


class ManyRecordOptions(RecordOptions, total=False):
    """How many files are read."""

    jobs: Annotated[int, Option(1, "N", "Files to work on at a time.")]


class ResidueOptions(TypedDict, total=False):
    """The one choice in rainflow counting that a sum over a life offers."""

    residue: Annotated[
        str | None,
        Option(None, "RULE", "How the cycles that do not close count: half (if absent), full, repeat or ignore."),
    ]


class CountingOptions(ResidueOptions, total=False):
    """How rainflow cycles are counted."""

    counter: Annotated[str, Option("exact", "NAME", "exact, or fatpack, which first sorts the signal into classes.")]
    racetrack: Annotated[
        float, Option(0.0, "WIDTH", "Filter out ranges below this width first. It is in the channel's unit.")
    ]
    classes: Annotated[int, Option(64, "N", "The number of classes of fatpack's counter, and of a from-to matrix.")]


class ClassOptions(TypedDict, total=False):
    """How the histogram and the Markov matrix are divided."""

    range_classes: Annotated[
        int | None, Option(None, "N", "The histogram's and the Markov matrix's classes of range. If absent, 128.")
    ]
    mean_classes: Annotated[int | None, Option(None, "N", "The Markov matrix's classes of mean. If absent, 32.")]
    class_width: Annotated[
        float | None,
        Option(None, "WIDTH", "Of a class of range, in the channel's unit. If absent, the classes span the channel."),
    ]


class CurveFactors(TypedDict, total=False):
    """The factors that go with an S-N curve."""

    thickness: Annotated[float | None, Option(None, "METRES", "The wall in m, for the curve's thickness effect.")]
    stress_concentration: Annotated[float, Option(1.0, "FACTOR", "The stress concentration factor.", flag="--scf")]
    material_factor: Annotated[float, Option(1.0, "FACTOR", "The partial factor on fatigue strength.")]
    load_factor: Annotated[float, Option(1.0, "FACTOR", "The partial factor on stress.")]


class CurveOptions(CurveFactors, total=False):
    """Those factors, and the correction for cycles that have a mean."""

    mean_stress: Annotated[str, Option("none", "RULE", "The mean-stress correction: none, goodman, gerber or gl.")]
    tensile_strength: Annotated[float | None, Option(None, "MPA", "In MPa, for the mean-stress correction.")]
    yield_strength: Annotated[float | None, Option(None, "MPA", "In MPa, for the mean-stress correction.")]


class EquivalentLoadOptions(CountingOptions, ManyRecordOptions, total=False):
    """For `equivalent_loads`."""


class CycleOptions(CountingOptions, ClassOptions, RecordOptions, total=False):
    """For `cycles`."""


class LifetimeOptions(ResidueOptions, ClassOptions, ManyRecordOptions, total=False):
    """For `lifetime`."""
