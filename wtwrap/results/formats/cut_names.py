"""The whole names of nodal channels, which OpenFAST cuts to ten characters in an uncompressed `.outb`.

`AB1N001Vindx` and `AB1N001Vindy` are both written `AB1N001Vin`. The rest is in other files of the same run.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from wtwrap.files import decode_text
from wtwrap.results.formats.listing import listing
from wtwrap.results.series import TimeSeries

CUT_TO = 10  # characters
HEAD_SIZE = 5_000_000  # bytes of a file beside the output, which hold its names
EDITED_AFTER = 60  # s. An input that is newer than the output by more may no longer be that of its run
NODAL = re.compile(r"(?P<node>(?:R\d)?A?B\dN\d{3}_?)(?P<quantity>.*)")
RUN_STAMP = re.compile(r"Predictions were generated on \S+ at \S+")
SUMMARY_ROW = re.compile(r"^ +(?:\d+|\*{4})  (\S+)", re.MULTILINE)
MODULE_FILE = re.compile(r"""^ *("[^"\n]+"|'[^'\n]+'|\S+)[ \t]+(?:EDFile|AeroFile|BDBldFile\(\d\))""", re.M | re.I)
# The quantities of OpenFAST 5.0 that no other could be taken for once they are cut.
AERODYN = "Alpha Theta Curve Vrel DynP Clrnc GeomPhi CpMin SgCav SigCr Cl_qs Cd_qs Cm_qs"
ELASTODYN = "FLxNT FLyNT FLzNT MLxNT MLyNT MLzNT"


class WholeNames(NamedTuple):
    names: list[str]
    source: str


def with_whole_names(series: TimeSeries, cut: Sequence[str], output: Path) -> TimeSeries:
    """`cut` are the names as the file has them. Those that `series` had go on finding their channels."""
    full_length = [name for name in cut if len(name) == CUT_TO]
    if len(set(full_length)) == len(full_length) and not any(map(NODAL.match, full_length)):
        return series
    found = next((whole for whole in _candidates(cut, output, series.description) if _fit(whole.names, cut)), None)
    whole = found.names if found else [_completed(name) for name in cut]
    names = TimeSeries.distinct_names(whole)
    aliases = {old: new for old, new in zip(series.names, names, strict=True) if old != new}
    unknown = [] if found else [name for name in names if NODAL.match(name) and len(name.partition(".")[0]) == CUT_TO]
    notes = []
    if found and found.source and aliases:
        notes.append(f"OpenFAST cut its nodal channels' names to ten characters. The rest is from {found.source}.")
    if unknown:
        notes.append(
            f"OpenFAST cuts names to ten characters in this format, so these may lack their ends: {listing(unknown)}. "
            "They are in the nodal OutList's order. Keep the run's .fst, .sum or .out beside it to have them whole."
        )
    return replace(series, names=names, aliases=aliases, notes=(*series.notes, *notes))


def _fit(whole: Sequence[str], cut: Sequence[str]) -> bool:
    return [name[:CUT_TO] for name in whole] == list(cut)


def _candidates(cut: Sequence[str], output: Path, description: str) -> Iterator[WholeNames]:
    """A summary or a text output with the same date and time is surely of this run, so it needs no note."""
    if stamp := RUN_STAMP.search(description):
        summary = _head(output.with_suffix(".sum"))
        if stamp[0] in summary:
            yield WholeNames(SUMMARY_ROW.findall(summary.partition("Requested Channels")[2])[1:], "")
        text = _head(output.with_suffix(".out"))
        if stamp[0] in text and (heading := re.search(r"^Time[ \t].*", text, re.MULTILINE)):
            yield WholeNames(heading[0].split()[1:], "")
    deck = output.with_suffix(".fst")
    yield WholeNames(_named_by(list(_nodal_lists(deck, output)), cut), f"the nodal OutLists of {deck.name}")


def _head(path: Path) -> str:
    """A file that cannot be read only leaves the names cut."""
    try:
        if not path.is_file():
            return ""
        with path.open("rb") as stream:
            return decode_text(stream.read(HEAD_SIZE))
    except (OSError, ValueError):
        return ""


def _nodal_lists(deck: Path, output: Path) -> Iterator[list[str]]:
    for name in dict.fromkeys(MODULE_FILE.findall(_head(deck))):
        module = deck.parent / name.strip("\"'").replace("\\", "/")
        text = _head(module)
        if text and max(deck.stat().st_mtime, module.stat().st_mtime) <= output.stat().st_mtime + EDITED_AFTER:
            yield _nodal_list(text)


def _nodal_list(module: str) -> list[str]:
    """Read the list as OpenFAST does: from each line, the words in its quotes or else its first word."""
    _, *nodal_section = re.split("BldNd_BlOutNd", module, maxsplit=1, flags=re.IGNORECASE)
    _, *listed = re.split("OutList.*", "".join(nodal_section), maxsplit=1, flags=re.IGNORECASE)
    quantities: list[str] = []
    for line in "".join(listed).split("\n"):
        entry = re.match(r"""\s*(?:"([^"]*)"|'([^']*)'|([^\s,!#%]*))""", line)
        words = re.findall(r"[^\s,;]+", "".join(entry.groups("")) if entry else "")
        if words and words[0].upper().startswith("END"):
            break
        quantities += [word.removeprefix("-") for word in words]  # a nodal channel cannot change its sign
    return quantities


def _named_by(lists: list[list[str]], cut: Sequence[str]) -> list[str]:
    """Give each node's channels the quantities of the one list that fits them. Return nothing if none or two do."""
    places_by_node = defaultdict(list)
    for place, name in enumerate(cut):
        if nodal := NODAL.match(name):
            places_by_node[nodal["node"]].append(place)
    names = list(cut)
    for node, places in places_by_node.items():
        written = [cut[place] for place in places]
        if max(map(len, written)) < CUT_TO:
            continue
        offers = (tuple(node + quantity for quantity in each) for each in lists if len(each) == len(places))
        fitting = {offer for offer in offers if _fit(offer, written)}
        if len(fitting) != 1:
            return []
        for place, name in zip(places, fitting.pop(), strict=True):
            names[place] = name
    return names


def _completed(name: str) -> str:
    nodal = NODAL.match(name)
    if not nodal or len(name) < CUT_TO or name.startswith("R"):  # a rotor's number leaves too little to go by
        return name
    quantities = (AERODYN if name.startswith("A") else ELASTODYN).split()
    whole = (nodal["node"] + each for each in quantities if each.lower().startswith(nodal["quantity"].lower()))
    return next(whole, name)
