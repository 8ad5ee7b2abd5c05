"""A deck's airfoils."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from wtwrap.airfoils.formats.aerodyn import STALL_KEYWORDS
from wtwrap.constants import RPM
from wtwrap.engines.openfast.deck import InputFile
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.importer.rounding import rounded, tidy
from wtwrap.engines.openfast.reader.difference import meaning
from wtwrap.model.airfoil import LEAST_REYNOLDS, MOST_POLARS

BY_REYNOLDS, BY_CONTROL = 2, 3  # of AFTabMod
NEAR_RATED_WIND = 10.0  # m/s, which matters only at the root
MILLION = 1e6  # the unit of a table's Re
POLAR_DECIMALS = 6
COLUMNS = "InCol_Alfa, InCol_Cl, InCol_Cd, InCol_Cm, InCol_Cpmin"


def airfoil_names(log: ImportLog) -> list[str]:
    names: list[str] = []
    for number, path in enumerate(log["AeroDyn"]["AFNames"], start=1):
        name = re.sub(r"[^A-Za-z0-9_+-]", "_", Path(path).stem)[-34:]
        names.append(f"{name}-{number}" if name.lower() in map(str.lower, names) else name)
    return names


def airfoils(log: ImportLog, rated_speed: float) -> dict[str, dict[str, Any]]:
    """`rated_speed` is in rpm."""
    aero = log["AeroDyn"]
    files = [log.read.deck.files[path] for path in aero["AFNames"]]
    in_use = aero["AFTabMod"] in (BY_REYNOLDS, BY_CONTROL)
    choices = [[file, *file.further_polars] if in_use else [file] for file in files]
    several = any(len(tables) > 1 for tables in choices)
    by_control = several and aero["AFTabMod"] == BY_CONTROL
    if by_control:
        log.caution(
            "rotor.airfoils",
            "Some airfoils have tables for several control settings. wtwrap's model takes the one nearest 0.",
        )
        found = [_polar(min(tables, key=lambda table: abs(table["UserProp"])), aero) for tables in choices]
    else:
        operating = _reynolds_numbers(log, rated_speed)
        found = [_by_reynolds(log, tables, reynolds) for tables, reynolds in zip(choices, operating, strict=True)]
    if not in_use and any(file.further_polars for file in files):
        log.note("Each airfoil's further tables", "left", "with AFTabMod 1 the deck uses only the first")
    short = any(_is_short(table, aero) for tables in choices for table in tables)
    if short:
        log.caution("rotor.airfoils", "Some polars do not go round the circle. wtwrap's model holds their end values.")
    if by_control or short:
        log.attach("AeroDyn.AFNames", aero["AFNames"], "the model holds polars round the circle, for one setting")
    else:
        log.settle("AeroDyn", f"AFTabMod, {COLUMNS}")
    return dict(zip(airfoil_names(log), found, strict=True))


def _is_short(table: InputFile, aero: InputFile) -> bool:
    return len(table["Polar"]) > 1 and abs(table["Polar"][0][aero["InCol_Alfa"] - 1]) < 179


def _by_reynolds(log: ImportLog, tables: list[InputFile], operating: float) -> dict[str, Any]:
    """The airfoil's first polar is the one nearest its own Reynolds number, which is in millions."""
    aero = log["AeroDyn"]
    if len(tables) == 1:
        return _polar(tables[0], aero)
    numbers = {tidy(table["Re"] * MILLION) for table in tables}
    if len(numbers) < len(tables) or min(numbers) < LEAST_REYNOLDS:
        raise log.refusal(
            "with AFTabMod 2, an airfoil's tables need different Reynolds numbers. Correct each Re, in millions."
        )
    # Nearness is a ratio, as AeroDyn interpolates in the logarithm.
    by_nearness = sorted(tables, key=lambda table: abs(np.log(table["Re"] / operating)))
    if len(tables) > MOST_POLARS:
        log.note("An airfoil's tables", "left", f"all but the {MOST_POLARS} nearest its own Reynolds number")
    nearest, *others = (
        _shortened(_polar(table, aero)) | {"reynolds_number": tidy(table["Re"] * MILLION)}
        for table in by_nearness[:MOST_POLARS]
    )
    return nearest | {"other_polars": sorted(others, key=lambda other: other["reynolds_number"])}


def _shortened(polar: dict[str, Any]) -> dict[str, Any]:
    """With fifteen digits, thirty airfoils of five tables each would not fit in a turbine file."""
    by_angle = {rounded(row[0]): [round(value, POLAR_DECIMALS) + 0.0 for value in row[1:]] for row in polar["polar"]}
    return polar | {"polar": [[angle, *values] for angle, values in by_angle.items()]}


def _polar(file: InputFile, aero: InputFile) -> dict[str, Any]:
    columns = [aero[f"InCol_{name}"] for name in ("Alfa", "Cl", "Cd", "Cm")]
    rows = {row[columns[0] - 1]: [row[c - 1] if 0 < c <= len(row) else 0 for c in columns[1:]] for row in file["Polar"]}
    inside = [[angle, *values] for angle, values in rows.items() if abs(angle) < 179.99] or [[0, *rows[min(rows)]]]
    circle = [[-180, *rows[min(rows)]], *inside, [180, *rows[max(rows)]]]
    found: dict[str, Any] = {"polar": [[angle, lift, max(drag, 0), moment] for angle, lift, drag, moment in circle]}
    stall = {name: file[keyword] for name, keyword in STALL_KEYWORDS.items()}
    if file["InclUAdata"] and all(type(value) in (int, float) for value in stall.values()):
        # A fit to a round section's polar can slope the wrong way. With no slope, it has no dynamic stall.
        found["stall"] = stall | {"normal_force_slope": max(stall["normal_force_slope"], 0)}
    return found


def _reynolds_numbers(log: ImportLog, rated_speed: float) -> list[float]:
    """Return each airfoil's mean along the blade, in millions. One that the blade lacks gets the whole blade's."""
    aero = log["AeroDyn"]
    stations = np.array(log.named("AeroDyn", "ADBlFile(1)")["Stations"], float)
    span = stations[:, 0]
    chord = stations[:, 5]
    airfoil = stations[:, 6]
    speed = np.hypot(rated_speed * RPM * (log["ElastoDyn"]["HubRad"] + span), NEAR_RATED_WIND)
    reynolds = speed * chord / meaning(log.read.deck, aero, "KinVisc") / MILLION
    own = (reynolds[airfoil == number] for number in range(1, len(aero["AFNames"]) + 1))
    return [float(values.mean() if values.size else reynolds.mean()) for values in own]
