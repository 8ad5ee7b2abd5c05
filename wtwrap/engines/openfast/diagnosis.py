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
    r"small angle assumption violated|mach number exceeds 1|\bnan\b|failed to converge|no valid value of phi",
    re.IGNORECASE,
)
# No instability brings these about, so they outrank its signs.
PLAIN_CAUSES = (
    (r"array was exhausted", "The wind file ran out{when}. Use a longer or periodic field."),
    (
        r"dynamic library|LoadDynamicLib",
        "The controller library did not load. Check that it suits this solver's build.",
    ),
    (r"no space left", "The disk is full. Free some space and run the study again."),
)
CAUSES = (
    (r"tower strike", "A blade hit the tower{when}. Check the overhang, tilt, cone and blade stiffness."),
    (r"grid too small|boundaries violated", "The turbine left the wind grid{when}. Use a larger grid."),
    (r"BladedInterface|CallBladed|DLL_controller", "The controller stopped the run{when}. Check its parameter file."),
    (
        r"was not found(?! on line)|cannot open",
        "A file that the deck names is missing. Check the overrides that name files.",
    ),
    (
        r"invalid \w+ input|ParseVar|ReadVar|ReadAry|premature EOF|was not assigned|was not found on line",
        "OpenFAST could not read the deck. Check the overrides, and that the solver is the version that it states.",
    ),
)
# Healthy runs print these.
ROUTINE = re.compile(
    r"because (polar has constant data|C_nalpha is 0)|limiting time-varying tau1|Temporarily turning off UA"
    r"|Found close value for node|Damping values in blade file are not of similar|designed for an explicit-loose"
)
# A fast rotor's tips pass this in healthy runs. It is worth a warning, and explains no failure.
FAST_TIPS = re.compile(r"Mach number exceeds 0\.3")
WARNING = re.compile(r"\W*(Warning|WARNING)|[A-Z]\w*:[A-Z]")  # or the chain of routines that starts an unlabelled one
NEW_MESSAGE = re.compile(r"\W*(Running|Time:|Using|OpenFAST|Aborting)")


@dataclass(frozen=True)
class SolverLog:
    """What OpenFAST printed during one case."""

    text: str

    @cached_property
    def messages(self) -> list[str]:
        """The log's messages, with wrapped lines joined."""
        messages: list[str] = []
        previous = ""
        for line in self.text.split("\n"):
            text = line.strip()
            if len(previous.rstrip()) > LINE_WIDTH and " " not in previous.strip():
                messages[-1] += text
            elif text and len(previous.strip()) > 60 and not (WARNING.match(text) or NEW_MESSAGE.match(text)):
                messages[-1] += " " + text
            elif text:
                messages.append(text)
            previous = "" if "Time:" in line else line
        return messages

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        found = (m for m in self.messages if WARNING.match(m) or UNSTABLE.search(m) or FAST_TIPS.search(m))
        return tuple(dict.fromkeys(_quote(m) for m in found if not ROUTINE.search(m)))[:MOST_WARNINGS]

    @cached_property
    def last_error(self) -> str:
        """The last message before the solver's farewell, or else the last line of the log."""
        end = next((i for i, m in enumerate(self.messages) if re.search("encountered an error|^Aborting", m)), None)
        before = self.messages[:end]
        starts = [i for i, message in enumerate(before) if WARNING.match(message) or NEW_MESSAGE.match(message)]
        said = before[starts[-1] :] if starts and WARNING.match(before[starts[-1]]) else before[-1:]
        return _without_call_chain(" ".join(filter(_may_explain, said)))

    def diagnosis(self, exit_code: int) -> str:
        times = re.findall(r"simulation time (\S+) of", self.text) or re.findall(r"Time: (\S+) of", self.text)
        when = f" at about {float(times[-1]):.3g} s" if times and re.fullmatch(r"[\d.E+-]+", times[-1]) else ""
        ending = " ".join(self.messages[-8:])
        if exit_code < 0:
            cause = f"OpenFAST was stopped by signal {-exit_code}{{when}}: it crashed, was killed or ran out of memory."
        elif plain := _first_match(PLAIN_CAUSES, ending):
            cause = plain
        elif any(UNSTABLE.search(message) for message in self.messages):
            cause = INSTABILITY
        else:
            otherwise = "OpenFAST stopped{when}." if when else "OpenFAST refused the deck. Check the overrides."
            cause = _first_match(CAUSES, ending) or otherwise
        return self.with_evidence(cause.format(when=when), self.last_error[-LONGEST_QUOTE:])

    def with_evidence(self, cause: str, last_error: str = "") -> str:
        telling = [warning for warning in self.warnings if _may_explain(warning)]
        parts = [f"First warning: “{warning}”" for warning in telling[:1] if warning not in last_error]
        parts += [f"Last error: “{last_error}”"] if last_error else []
        return " ".join([cause, *parts, f"See {LOG_FILE}."])


def _may_explain(message: str) -> bool:
    return not (ROUTINE.search(message) or FAST_TIPS.search(message))


def _first_match(causes: tuple[tuple[str, str], ...], text: str) -> str | None:
    return next((words for pattern, words in causes if re.search(pattern, text, re.IGNORECASE)), None)


def _without_call_chain(message: str) -> str:
    """Drop the routines that the solver lists before a message.

    >>> _without_call_chain("FAST_Solution:BEMT_UpdateStates(node 1, blade 1):ComputeTau: Tower strike.")
    'Tower strike.'
    """
    return " ".join(re.sub(r"(?:\b[A-Z]\w*(?:\([^()]*\))?:){2,}\s*", "", message).split())


def _quote(message: str) -> str:
    return _without_call_chain(message)[:LONGEST_QUOTE]
