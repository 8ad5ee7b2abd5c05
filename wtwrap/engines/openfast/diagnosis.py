"""What OpenFAST's log says went wrong, in plain words."""

import re
from dataclasses import dataclass
from functools import cached_property

from wtwrap.engines.openfast.solver import LOG_FILE

LINE_WIDTH = 98  # where the solver wraps a message
LONGEST_QUOTE = 400
MOST_WARNINGS = 5

INSTABILITY = (
    "The simulation went unstable{when}. Check the overrides and the stiffness and damping of the structure, or try a "
    "smaller OpenFAST.DT."
)
# Signs of a structure that is flying apart. They outrank the last error, which is often only a symptom: a blade that
# has left the wind grid, or a Mach number over 1.
UNSTABLE = re.compile(
    r"small angle assumption violated|mach number exceeds|\bnan\b|failed to converge|no valid value of phi",
    re.IGNORECASE,
)
CAUSES = (
    (r"tower strike", "A blade hit the tower{when}. Check the overhang, tilt, cone and blade stiffness."),
    (r"grid too small|boundaries violated", "The turbine left the wind grid{when}. Use a larger grid."),
    (r"array was exhausted", "The wind file ran out{when}. Use a longer or periodic field."),
    (
        r"dynamic library|LoadDynamicLib",
        "The controller library did not load. Check that it suits this solver's build.",
    ),
    (r"BladedInterface|CallBladed|DLL_controller", "The controller stopped the run{when}. Check its parameter file."),
    (r"no space left", "The disk is full. Free some space and run the study again."),
    (r"was not found|cannot open", "A file that the deck names is missing. Check the overrides that name files."),
    (
        r"invalid \w+ input|ParseVar|ReadVar|ReadAry|premature EOF|was not assigned",
        "OpenFAST could not read the deck. Check the overrides, and that the solver is the version that it states.",
    ),
)
# Every healthy run of our decks prints these.
ROUTINE = re.compile(r"Turning off Unsteady Aerodynamics because polar has constant data|limiting time-varying tau1")


@dataclass(frozen=True)
class SolverLog:
    text: str

    @cached_property
    def messages(self) -> list[str]:
        """The log's messages, with wrapped lines joined."""
        messages: list[str] = []
        previous = ""
        for line in self.text.split("\n"):
            starts_anew = re.match(r"\s*(Warning|Running|Time:|FAST_|Using|OpenFAST|Aborting)", line)
            if line.strip() and len(previous.rstrip()) > 60 and not starts_anew:
                cut_in_word = len(previous) > LINE_WIDTH and " " not in previous.strip()
                messages[-1] += ("" if cut_in_word else " ") + line.strip()
            elif line.strip():
                messages.append(line.strip())
            previous = "" if "Time:" in line else line
        return messages

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        found = (m for m in self.messages if _is_warning(m) and not ROUTINE.search(m))
        return tuple(dict.fromkeys(map(_quote, found)))[:MOST_WARNINGS]

    @cached_property
    def last_error(self) -> str:
        """The messages before the solver's farewell, or else the end of the log."""
        end = next((i for i, m in enumerate(self.messages) if re.search("encountered an error|^Aborting", m)), None)
        before = self.messages[:end]
        progress = (i for i, m in enumerate(before) if re.match(r"Time:|Running|Using|Warning: Turning", m))
        said = before[max(progress, default=-1) + 1 :] or before
        return " ".join(dict.fromkeys(_without_call_chain(m) for m in said[-3:] if not ROUTINE.search(m)))

    def diagnosis(self, exit_code: int) -> str:
        times = re.findall(r"simulation time (\S+) of", self.text) or re.findall(r"Time: (\S+) of", self.text)
        when = f" at about {float(times[-1]):.3g} s" if times and re.fullmatch(r"[\d.E+-]+", times[-1]) else ""
        ending = " ".join(self.messages[-8:])
        if any(UNSTABLE.search(message) for message in self.messages):
            cause = INSTABILITY
        elif exit_code < 0:
            cause = f"OpenFAST was stopped by signal {-exit_code}{{when}}: it crashed, was killed or ran out of memory."
        else:
            known = (words for pattern, words in CAUSES if re.search(pattern, ending, re.IGNORECASE))
            cause = next(
                known, "OpenFAST stopped{when}." if when else "OpenFAST refused the deck. Check the overrides."
            )
        parts = [cause.format(when=when)]
        parts += [f"First warning: “{warning}”" for warning in self.warnings[:1]]
        parts += [f"Last error: “{self.last_error[-LONGEST_QUOTE:]}”"] if self.last_error else []
        return " ".join([*parts, f"See {LOG_FILE}."])


def _is_warning(message: str) -> bool:
    return bool(re.match(r"warning|FAST_Solution\w*:", message, re.IGNORECASE) or UNSTABLE.search(message))


def _without_call_chain(message: str) -> str:
    """Drop the routines that the solver lists before a message.

    >>> _without_call_chain("FAST_Solution:BEMT_UpdateStates(node 1, blade 1):ComputeTau: Tower strike.")
    'Tower strike.'
    """
    return " ".join(re.sub(r"(?:\b[A-Z]\w*(?:\([^()]*\))?:){2,}\s*", "", message).split())


def _quote(message: str) -> str:
    return _without_call_chain(message)[:LONGEST_QUOTE]
