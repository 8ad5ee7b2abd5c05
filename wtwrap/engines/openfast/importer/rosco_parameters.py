"""ROSCO's parameter file, of any version from 2.5, in the words of version 2.10."""

import math
import re
from dataclasses import dataclass

from wtwrap.engines.openfast.deck import Deck
from wtwrap.engines.openfast.reader.lines import literal

LINE = re.compile(r"(?m)^([^!\n]+)![ \t]*(\w+).*$")
RATINGS = ("VS_RtPwr", "PC_RefSpd", "VS_MinOMSpd")  # by which a file is known for ROSCO's
# Of VS_ControlMode. The modes above these track a speed that the law of the first gives.
SQUARE_LAW, TRACKS_RATIO = 1, 2
# What 2.10 insists on and older files lack, at the values that do least. Only the filter's corner has an effect.
LATER_PARAMETERS = {
    "PRC_Mode": "0",
    "SU_Mode": "0",
    "TD_Mode": "0",
    "TRA_Mode": "0",
    "OL_Mode": "0",
    "PA_Mode": "0",
    "PF_Mode": "0",
    "AWC_Mode": "0",
    "CC_Mode": "0",
    "StC_Mode": "0",
    "F_WECornerFreq": "0.20944",
    "F_VSRefSpdCornerFreq": "0.20944",
}


@dataclass(frozen=True)
class RoscoParameters:
    """The numbers in a DISCON.IN. Names count in any letter case, as they do to ROSCO."""

    text: str
    rows: dict[str, list[float]]

    @classmethod
    def parse(cls, text: str) -> "RoscoParameters":
        rows: dict[str, list[float]] = {}
        for words, name in LINE.findall(text):
            values = [literal(word) for word in words.replace(",", " ").split()]
            if values and all(type(value) in (int, float) and math.isfinite(value) for value in values):
                rows.setdefault(name.lower(), [float(value) for value in values])
        return cls(text, rows)

    @classmethod
    def of(cls, deck: Deck) -> "RoscoParameters | None":
        """Return None if the deck's controller is not ROSCO."""
        text = deck.texts.get(deck["ServoDyn"]["DLL_InFile"], "") if "ServoDyn" in deck else ""
        found = cls.parse(text)
        if not (all(name in found for name in RATINGS) and found["VS_RtPwr"] > 0 and found["PC_RefSpd"] > 0):
            return None
        return found._with_later_modes()

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.rows

    def __getitem__(self, name: str) -> float:
        """Return a parameter's first number, or 0 if it is absent."""
        return next(iter(self.row(name)), 0.0)

    def row(self, name: str) -> list[float]:
        return self.rows.get(name.lower(), [])

    def changed(self, values: dict[str, str]) -> "RoscoParameters":
        """Return a copy with other values. ROSCO finds each by its name, so they may stand at the end."""
        replaced = {name.lower() for name in values}
        kept = LINE.sub(lambda line: "" if line[2].lower() in replaced else line[0], self.text)
        added = "".join(f"{value} ! {name}\n" for name, value in values.items())
        return self.parse(f"{kept.rstrip()}\n{added}")

    def with_later_parameters(self) -> "RoscoParameters":
        return self.changed({name: value for name, value in LATER_PARAMETERS.items() if name not in self})

    def _with_later_modes(self) -> "RoscoParameters":
        """Up to 2.8, VS_ControlMode also said whether power is constant: it was in the odd modes, 1 and 3."""
        if "VS_ConstPower" in self or "PRC_Mode" in self or "VS_ControlMode" not in self:
            return self
        mode = int(self["VS_ControlMode"])
        law = SQUARE_LAW if mode < TRACKS_RATIO else TRACKS_RATIO
        return self.changed({"VS_ControlMode": str(law), "VS_ConstPower": str(mode % 2)})
