"""XFOIL's saved polars, and those that XFLR5, flow5 and airfoiltools.com write in their likeness."""

import re
from dataclasses import replace

from wtwrap.airfoils.formats.polar_text import PolarText
from wtwrap.airfoils.formats.raw_polar import NEEDED, PolarFile, quantity_named
from wtwrap.tables.numbers import is_missing
from wtwrap.tables.rows import SPACE, Row

LONGEST_HEAD = 40  # lines
SIGNATURE = re.compile(r"Calculated polar for|Xfoil polar\.", re.IGNORECASE)
NAMES = re.compile(r'[\s"]*alpha\b', re.IGNORECASE)
NUMBER = r"(\d{1,12}(?:[.,]\d{1,12})?)"
REYNOLDS = re.compile(rf"\bRe *= *{NUMBER} *e *\+?(\d)")  # as in Re = 1.000 e 6
LISTED_REYNOLDS = re.compile(rf'Reynolds number"?[,;\t] *"?{NUMBER}(?:[eE]\+?(0?\d))?"?[,;\s]*$', re.MULTILINE)
VARYING_REYNOLDS = re.compile(r"Reynolds number *~")  # as the lift changes, in polars of types 2 and 3
MACH = re.compile(rf'\bMach(?: *= *|"?[,;\t]"?){NUMBER}')
INCOMPRESSIBLE = 0.3  # Mach number, about that of a blade's tip


def read(text: PolarText) -> PolarFile | None:
    top = text.lines[:LONGEST_HEAD]
    names_line = next((number for number, line in enumerate(top, start=1) if NAMES.match(line)), None)
    head = "\n".join(top[: names_line or 0])
    if names_line is None or not SIGNATURE.search(head):
        return None
    separator = next((mark for mark in ";,\t" if mark in top[names_line - 1].strip()), SPACE)
    names = text.row(names_line, separator)
    quantities = [quantity_named(str(name)) for name in names.cells]
    if not set(NEEDED) <= set(quantities):
        raise text.refusal("it needs the columns alpha, CL and CD. Save the polar again.", names_line)
    if "reynolds" in quantities:
        raise text.refusal("this polar is over the Reynolds number. Give one over the angle of attack.", names_line)

    below = (text.row(line, separator) for line in range(names_line + 1, len(text.lines) + 1))
    rows = [row for row in below if not all(map(is_missing, row.cells))]  # the rule of dashes counts as missing
    _refuse_shifted_rows(text, rows)
    has_commas = any("," in str(cell) for row in rows for cell in row.cells)
    polar = text.polar(rows, quantities, "," if has_commas else ".")
    reynolds_number = _reynolds_number(head)
    if reynolds_number == 0 or (rows and not polar.drag.any()):
        raise text.refusal("this polar is inviscid, so it has no drag and no stall. Run XFOIL with VISC.")
    if VARYING_REYNOLDS.search(head):
        reynolds_number = None
    return PolarFile("XFOIL", [replace(polar, reynolds_number=reynolds_number)], _notes(head))


def _refuse_shifted_rows(text: PolarText, rows: list[Row]) -> None:
    """XFLR5 writes more values than names, so the rows are held to each other."""
    for row in rows:
        if len(row.trimmed) != len(rows[0].trimmed):
            fault = f"this row has {len(row.trimmed)} values, and the first has {len(rows[0].trimmed)}. Correct it."
            raise text.refusal(fault, row.line)


def _reynolds_number(head: str) -> float | None:
    found = REYNOLDS.search(head) or LISTED_REYNOLDS.search(head)
    return float(f"{found[1].replace(',', '.')}e{found[2] or 0}") if found else None


def _notes(head: str) -> list[str]:
    notes = ["The polar is XFOIL's, which tends to give too much lift near stall, and too little drag."]
    if VARYING_REYNOLDS.search(head):
        notes.append("The polar's Reynolds number changes with its lift, so it is taken to hold at any.")
    if (found := MACH.search(head)) and (mach := float(found[1].replace(",", "."))) > INCOMPRESSIBLE:
        notes.append(f"The polar is for a Mach number of {mach:g}, which is more than a blade meets.")
    return notes
