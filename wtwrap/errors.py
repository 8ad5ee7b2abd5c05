"""Errors whose message is written for the user, and is shown with no traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class WtwrapError(Exception):
    """Work that was started and failed."""

    exit_code = 1


class InputError(WtwrapError):
    """Input or set-up that wtwrap cannot use. The message names the place and the remedy."""

    exit_code = 2


class WtwrapWarning(UserWarning):
    """A result that is incomplete, or that needs a second look."""


def suggest(name: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest known name, or else lists some.

    >>> suggest("windspeeds", ["wind_speeds", "seeds"])
    "Did you mean 'wind_speeds'?"
    """
    by_lowercase = {candidate.lower(): candidate for candidate in known}
    if nearest := get_close_matches(name.lower(), by_lowercase, n=1):
        return f"Did you mean '{by_lowercase[nearest[0]]}'?"
    names = list(by_lowercase.values())
    return f"Choose from: {', '.join(names[:20])}{', ...' if len(names) > 20 else '.'}"
