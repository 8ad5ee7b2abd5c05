"""One input file's values, found by their keywords in the catalogue."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from wtwrap.engines.openfast.catalogue import BEAM_SECTIONS, GRID_TYPES, LIST_TYPES, Parameter
from wtwrap.engines.openfast.reader.lines import Line, literal, unquoted
from wtwrap.engines.openfast.reader.tables import SECTION_LINES, cells, starts_row, table_rows
from wtwrap.errors import InputError, suggest

READ_VERSIONS = "wtwrap reads the formats of OpenFAST 3.5 to 5.0."
TITLE_LINES = 2
NOTHING = ("unused", "none", "", "-")


@dataclass
class ParsedFile:
    """An input file's values, and the lines that gave them.

    `notes` say, by parameter, where the file was not taken as it stands.
    """

    values: dict[str, Any] = field(default_factory=dict)
    lines: dict[str, Line] = field(default_factory=dict)
    notes: dict[str, str] = field(default_factory=dict)


def _plain(name: str) -> str:
    return name.lower().replace("(", "").replace(")", "").rstrip("-:")


class Parser:
    """Reads `parameters` from a file's lines, from `position` on, and stops after the last of them.

    With `whole_lines`, every word of a line of channels with no quotation marks is a channel.
    """

    def __init__(
        self, lines: Sequence[Line], position: int, parameters: Sequence[Parameter], whole_lines: bool = False
    ) -> None:
        self._whole_lines = whole_lines
        self._lines = lines
        self.position = position
        self._order = list(parameters)
        self._next = 0
        self._named: dict[str, list[Parameter]] = {}
        for parameter in parameters:
            for spelling in () if parameter.type in ("table", "ragged table", "channels") else parameter.spellings:
                self._named.setdefault(_plain(spelling), []).append(parameter)
        self._counts = {p.default_text: p.name for p in parameters if p.type == "count"}
        self._headings: list[str] = []
        self.found = ParsedFile()

    def parse(self) -> ParsedFile:
        while self.position < len(self._lines) and (self._next < len(self._order) or self._missing):
            self._step(self._lines[self.position])
        if missing := self._missing:
            raise self._lacking(missing[0])
        return self.found

    @property
    def _missing(self) -> list[Parameter]:
        return [p for p in self._order if p.required and p.name not in self.found.values]

    def _lacking(self, parameter: Parameter) -> InputError:
        later = self._order[self._order.index(parameter) :]
        line = next((self.found.lines[p.name] for p in later if p.name in self.found.lines), self._lines[-1])
        what = f"the table {parameter.name}" if parameter.type in GRID_TYPES else parameter.name
        return line.error(
            f"{parameter.module}'s {what} should come about here. The file is cut short, or of an unknown version: "
            f"{READ_VERSIONS} Add the line, or convert the deck to 3.5 first."
        )

    def _step(self, line: Line) -> None:
        hit = None if line.is_blank or line.is_rule else self._keyword(line)
        due = self._due()
        if hit:
            self.position += 1
            self._take(*hit, line)
        elif line.is_blank or line.is_rule:
            self.position += 1
        elif due and due.type == "channels":
            self._store(due, self._channels(due), line)
        elif not starts_row(line) or self._in_title(line):
            self.position += 1
            self._headings = [*self._headings, line.text]
        elif due and due.type in GRID_TYPES:
            self._table(due, line)
        else:
            self.position += 1
            self._by_place(line)

    def _in_title(self, line: Line) -> bool:
        after_rule = line.number > TITLE_LINES and self._lines[self.position - 1].is_rule
        return not self.found.values and not after_rule

    def _due(self) -> Parameter | None:
        """Return what a line with no keyword would be."""
        for parameter in self._order[self._next :]:
            grid = parameter.type in GRID_TYPES
            present = self._counts[parameter.name] in self.found.values if parameter.name in self._counts else grid
            if parameter.name not in self.found.values and (parameter.required or present):
                return parameter
        return None

    def _keyword(self, line: Line) -> tuple[Parameter, list[str]] | None:
        words = line.words
        for index, word in enumerate(words):
            if (named := self._named.get(_plain(word))) and (index or words[1:]):
                values = words[:index]
                if not index and named[0].type not in LIST_TYPES:  # the solver takes the name first, too
                    if not starts_row(Line(line.path, 0, words[1])):
                        return None
                    values = words[1:2]
                unread = [p for p in named if p.name not in self.found.values]
                if not unread:
                    earlier = self.found.lines[named[-1].name].number
                    raise line.error(f"{word} is given on line {earlier} too. Remove one.")
                return next((p for p in unread if self._order.index(p) >= self._next), unread[0]), values
            if word == "-" or (index and literal(word) is None and word[0] not in "\"'"):
                break
        return None

    def _by_place(self, line: Line) -> None:
        """Most modules never look at a keyword, so a deck that runs may have a wrong one."""
        values = line.words[: len(cells(line))]
        said = "".join(line.words[len(values) : len(values) + 1])
        expected = self._due()
        later = {_plain(word) for rest in self._lines[self.position :] for word in rest.words[:12]}
        previous = self._order[self._next - 1]
        if previous.type in GRID_TYPES and len(values) > 1:
            count = self._counts.get(previous.name, "its count")
            raise line.error(f"the table {previous.name} has more rows than {count} says. Correct one of the two.")
        if expected is None or not later.isdisjoint(map(_plain, expected.spellings)):
            known = [parameter.name for parameter in self._order]
            hint = suggest(said, known) if suggest(said, known).startswith("Did") else "Remove the line."
            raise line.error(
                f"{previous.module} has no parameter '{said}' in any known version. {READ_VERSIONS} {hint}"
            )
        self._take(expected, values, line)
        self.found.notes[expected.name] = f"taken from its place, where the file says '{said}'"

    def _store(self, parameter: Parameter, value: Any, line: Line) -> None:
        self.found.values[parameter.name] = value
        self.found.lines[parameter.name] = line
        self._next = self._order.index(parameter) + 1

    def _take(self, parameter: Parameter, words: list[str], line: Line) -> None:
        self._headings = []
        if parameter.type == "matrix":
            rows = [cells(line)]
            while (following := self._peek()) and starts_row(following) and not self._keyword(following):
                rows.append(cells(following))
                self.position += 1
            if len(rows) < 6 or len({*map(len, rows)}) > 1:
                raise line.error(f"{parameter.name} needs six rows or more, all of one length. Complete it.")
            return self._store(parameter, rows, line)
        if parameter.type == "paths":
            return self._store(parameter, self._paths(parameter, words, line), line)
        if (taken := _as_fortran(parameter, words, line)) != words:
            self.found.notes[parameter.name] = f"read as the solver reads it, where the file says '{' '.join(words)}'"
        self._store(parameter, value_of(parameter, taken, line), line)
        if parameter.type == "count":
            table = next(p for p in self._order if p.name == parameter.default_text)
            if table.type in GRID_TYPES and self._order[self._next] is table:
                self._table(table, line)
        return None

    def _peek(self) -> Line | None:
        while self.position < len(self._lines) and self._lines[self.position].is_blank:
            self.position += 1
        return self._lines[self.position] if self.position < len(self._lines) else None

    def _paths(self, parameter: Parameter, words: list[str], line: Line) -> list[str]:
        names = [unquoted(word) for word in words[:1]]
        counter = self._counts[parameter.name]
        while len(names) < self.found.values.get(counter, 0):
            if not (following := self._peek()) or following.is_rule or self._keyword(following):
                raise (following or line).error(
                    f"{parameter.name} has {len(names)} of the {self.found.values[counter]} files that {counter} says. "
                    "Correct one of the two."
                )
            self.found.lines[f"{parameter.name}({len(names) + 1})"] = following
            names.append(unquoted(following.words[0]))
            self.position += 1
        return names

    def _table(self, table: Parameter, line: Line) -> None:
        counter = self._counts.get(table.name)
        if counter and counter not in self.found.values:
            raise line.error(f"the table {table.name} has no {counter} before it. Add that line.")
        count = self.found.values[counter] if counter else 1
        rows = list[Line]()
        headings = self._headings
        lines_to_a_row = SECTION_LINES if table.name == BEAM_SECTIONS else 1
        if table.module == "StC" and (following := self._peek()) and following.is_rule:
            self.position += 1  # its table has a section to itself, after the count
        for _ in range(2):
            following = self._peek()
            if following and not (following.is_rule or starts_row(following) or self._keyword(following)):
                self.position = self.position + 1
                headings = [*headings, following.text]
        while len(rows) < count * lines_to_a_row:
            following = self._peek()
            if not following or not starts_row(following) or self._names_another(following, table):
                raise (following or self._lines[-1]).error(
                    f"the table {table.name} ends after {len(rows) // lines_to_a_row} of the {count} rows that "
                    f"{counter or 'it'} {'says' if counter else 'needs'}. Add the rows, or correct the count."
                )
            rows.append(following)
            self.position += 1
        value, note = table_rows(table, rows, headings)
        self._store(table, value, rows[0] if rows else line)
        self._headings = []
        self.found.notes |= {table.name: note} if note else {}

    def _names_another(self, line: Line, table: Parameter) -> bool:
        return (hit := self._keyword(line)) is not None and hit[0] is not table

    def _channels(self, parameter: Parameter) -> list[str]:
        names: list[str] = []
        while line := self._peek():
            self.position += 1
            first = unquoted(line.words[0])
            if first.upper().startswith("END"):
                return names
            if not (line.is_rule or "outlist" in first.lower() or first == "-"):
                names += self._channels_on(line, parameter)
        raise self._lines[-1].error("the list of channels has no END. The file is cut short: add that line.")

    def _channels_on(self, line: Line, parameter: Parameter) -> list[str]:
        """The solver reads a line's first item: a list in quotation marks, or else one word."""
        first = unquoted(line.words[0])
        quoted = first != line.words[0]
        listed = first if quoted else line.text.partition(" -")[0].partition("!")[0]
        names = listed.replace(",", " ").replace(";", " ").split()
        if quoted or self._whole_lines:
            return names
        if names[1:] and "," in listed:
            self.found.notes[parameter.name] = (
                f"the solver reads only {names[0]} on line {line.number}. Put a list in quotation marks"
            )
        return names[:1]


def _as_fortran(parameter: Parameter, words: list[str], line: Line) -> list[str]:
    """The solver takes the first of several values, and a flag by its first letter. A decimal comma stays an error."""
    kind = parameter.type.removesuffix(" or default")
    if kind == "flag" and words and literal(words[0]) is None:
        return [words[0][0]] if words[0][0] in "TtFf" else words
    return words[:1] if kind in ("int", "real") and not re.match(r"\s*[-+\d.]+,\d", line.text) else words


def value_of(parameter: Parameter, words: list[str], line: Line) -> Any:
    kind = parameter.type.removesuffix(" or default")
    texts = [unquoted(word) for word in words]
    if kind == "names":
        return texts or ["unused"]
    if kind in ("text", "path"):
        return (", " if kind == "text" else " ").join(texts)
    if kind in LIST_TYPES:
        if all(text.lower() in NOTHING for text in texts):
            return parameter.default or [0]
        return [_scalar(parameter, LIST_TYPES[kind], word, line) for word in words]
    if len(words) != 1:
        raise line.error(f"{parameter.name} takes one value, and has {len(words)}. Write decimals with a point.")
    return _scalar(parameter, kind, words[0], line)


def _scalar(parameter: Parameter, kind: str, word: str, line: Line) -> Any:
    value = literal(word)
    number = type(value) in (int, float)
    if kind == "word":
        return value if number else unquoted(word)
    if kind == "flag" and (isinstance(value, bool) or value in (0, 1)):
        return bool(value)
    if value == "default" and parameter.type in ("real", "int", "real or default", "int or default", "flag or default"):
        return value
    if number and (kind == "real" or (value == int(value) and (kind == "int" or (kind == "count" and value >= 0)))):
        return value if kind == "real" else int(value)
    wanted = {"flag": "true or false", "real": "a number"}.get(kind, "a whole number")
    raise line.error(f"{parameter.name} must be {wanted}, not {word[:40]}.")
