"""The lines of a program's own polar file, in which settings and rows of numbers take turns."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from wtwrap.airfoils.formats.raw_polar import NEEDED, RawPolar
from wtwrap.arrays import FloatArray
from wtwrap.tables.numbers import no_number, value_of
from wtwrap.tables.refusal import Origin, TableError
from wtwrap.tables.rows import SPACE, Row, split_lines

USUAL_COLUMNS = (*NEEDED, "moment")


@dataclass(frozen=True)
class PolarText:
    name: str
    lines: list[str]

    def refusal(self, fault: str, line: int | None = None) -> TableError:
        return Origin(self.name, is_file=False).refusal(fault, line)

    def row(self, line: int, separator: str) -> Row:
        """Split one line, counted from 1."""
        return next(split_lines([self.lines[line - 1]], line, separator, Origin(self.name, is_file=False)))

    def fortran_rows(self) -> list[Row]:
        """Return the lines that hold more than a remark, split at spaces and commas."""
        rows = (Row(number, [*_words(line.partition("!")[0])]) for number, line in enumerate(self.lines, start=1))
        return [row for row in rows if row.cells]

    def numbers(self, rows: Sequence[Row], columns: Sequence[int], mark: str = ".") -> FloatArray:
        """Return these columns of the rows, by row."""
        table = np.empty((len(rows), len(columns)))
        for index, row in enumerate(rows):
            if len(row.trimmed) <= max(columns):
                fault = f"this row has {len(row.trimmed)} values and needs {max(columns) + 1}. Complete or remove it."
                raise self.refusal(fault, row.line)
            for place, column in enumerate(columns):
                value = value_of(row.cells[column], mark)
                if value is None:
                    raise self.refusal(no_number(row.cells[column], mark), row.line)
                table[index, place] = value
        return table

    def polar(self, rows: Sequence[Row], quantities: Sequence[str | None], mark: str = ".") -> RawPolar:
        """Read rows whose columns hold these quantities. The moment may be absent."""
        present = [name for name in USUAL_COLUMNS if name in quantities]
        angle, lift, drag, *moment = self.numbers(rows, [quantities.index(name) for name in present], mark).T
        return RawPolar(angle, lift, drag, moment[0] if moment else None, [row.line for row in rows])

    def width(self, rows: Sequence[Row]) -> int:
        """Return how many numbers each row has. With no names to go by, one more or fewer would shift the columns."""
        widths = [len(leading_numbers(row)) for row in rows]
        usual = max(set(widths), key=widths.count, default=0)
        for row, width in zip(rows, widths, strict=True):
            if width != usual:
                fault = f"this row has {width} numbers, and most have {usual}. Correct it, with a point for decimals."
                raise self.refusal(fault, row.line)
        return usual


def leading_numbers(row: Row) -> list[float]:
    values = (value_of(cell, ".") for cell in row.cells)
    return [value for value in takewhile(lambda value: value is not None, values) if value is not None]


def _words(line: str) -> list[str]:
    return line.replace(",", SPACE).split()
