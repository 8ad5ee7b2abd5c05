"""The soil's springs under SubDyn's supports."""

import math
import re
from typing import Any

from pydantic import ValidationError

from wtwrap.engines.openfast.deck import SOIL_FILES
from wtwrap.engines.openfast.importer.import_log import ImportLog
from wtwrap.engines.openfast.reader.lines import literal
from wtwrap.model.tube import Foundation

ALIKE = 1e-3  # the springs of the two directions, relatively
IN_THE_MODEL = ("kxx", "kyy", "ktxtx", "ktyty", "kxty", "kytx")
HELD = ("kzz", "ktztz")  # the model's foot neither sinks nor twists


def _file_name(reaction: list[Any]) -> str:
    return str(reaction[7]).strip('"')


def _terms(text: str) -> dict[str, float]:
    """Read the lines of a value and its name, such as `2.58e9 Kxx`, leaving out those of zero."""
    lines = re.findall(r"(?im)^\s*([-+.\d][^\s,]*)[\s,]+([KM][txyz]{2,4})\b", text)
    values = {name.lower(): literal(word) for word, name in lines}
    return {name: float(value) for name, value in values.items() if type(value) in (int, float) and value}


def foundation(log: ImportLog) -> Foundation | None:
    """Return the springs under a pile, or None unless they let it shift and tilt alike in every direction."""
    (reaction,) = log["SubDyn"]["Reactions"]
    surge, sway, heave, roll, pitch, twist = reaction[1:7]  # 1 where it is held
    terms = _terms(log.read.deck.texts.get(_file_name(reaction), ""))
    along_x, along_y, about_x, about_y, x_with_tilt, y_with_tilt = (terms.get(name, 0.0) for name in IN_THE_MODEL)
    pairs = ((along_x, along_y), (about_x, about_y), (x_with_tilt, -y_with_tilt))
    alike = all(math.isclose(first, second, rel_tol=ALIKE) for first, second in pairs)
    standing = all(held or terms.get(name, 0) > 0 for held, name in zip((heave, twist), HELD, strict=True))
    coupled_otherwise = any(name.startswith("k") and name not in IN_THE_MODEL + HELD for name in terms)
    if any((surge, sway, roll, pitch)) or coupled_otherwise or not (alike and standing):
        return None
    try:
        springs = Foundation(lateral_stiffness=along_x, rocking_stiffness=about_y, coupling_stiffness=x_with_tilt)
    except ValidationError:
        return None
    if not (heave and twist):
        log.caution("monopile.foundation", "The pile's foot is held against sinking and twisting, not on its springs.")
    if any(name.startswith("m") for name in terms):
        log.caution("monopile.foundation", "The mass in the deck's soil file is left out.")
    return springs


def supports(log: ImportLog) -> dict[str, Any]:
    """Return the override of a substructure's supports, with their soil files under names that a table can hold."""
    if not (log.unmodelled and "SubDyn" in log.read.deck):
        return {}
    reactions = log["SubDyn"]["Reactions"]
    texts = log.read.deck.texts
    given = sorted({_file_name(row) for row in reactions} - {""})
    if not given:
        return {}
    names = {name: f"soil-{number}.dat" for number, name in enumerate(given, start=1)}
    log.attachments[SOIL_FILES] = [log.write(new, texts[old]) for old, new in names.items()]
    log.note(SOIL_FILES, "attached", "the springs under the supports")
    log.settle("SubDyn", "Reactions")
    return {"SubDyn.Reactions": [[*row[:7], names.get(_file_name(row), '""')] for row in reactions]}
