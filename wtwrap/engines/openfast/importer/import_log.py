"""What became of each part of a deck, and the files that the turbine takes along."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from pydantic import ValidationError

from wtwrap.engines.openfast.catalogue import VERSION
from wtwrap.engines.openfast.deck import InputFile
from wtwrap.engines.openfast.reader.read_deck import ReadDeck
from wtwrap.engines.openfast.render import render_file
from wtwrap.engines.openfast.versions import text_in_version
from wtwrap.errors import InputError
from wtwrap.files import write_atomic
from wtwrap.model.yaml_file import explain, located


@dataclass(frozen=True)
class ImportEntry:
    """What became of one parameter. Its `fate` is assumed, derived, override, attached, replaced or left."""

    parameter: str
    fate: str
    detail: str


@dataclass
class ImportLog:
    """A deck that is being imported, with what has become of its parameters so far.

    `settled` holds `Module.Name` or `Module.[Group]` of all that needs no override. `marks` are the turbine's
    `assumed`. Of a module with a file for each blade, the first is the model's unless `stand_for` has another.
    """

    read: ReadDeck
    folder: Path
    entries: list[ImportEntry] = field(default_factory=list)
    settled: set[str] = field(default_factory=set)
    attachments: dict[str, list[Path]] = field(default_factory=dict)
    marks: dict[str, str] = field(default_factory=dict)
    stand_for: dict[str, InputFile] = field(default_factory=dict)
    has_beam: bool = False  # BeamDyn's blades are in the model
    unmodelled: bool = False  # it has a part whose stiffness wtwrap does not know

    def __getitem__(self, module: str) -> InputFile:
        return self.read.deck[module]

    def named(self, module: str, parameter: str) -> InputFile:
        return self.read.deck.files[self[module][parameter]]

    def settle(self, module: str, names: str, fate: str = "", detail: str = "") -> None:
        """Mark parameters as needing no override. `names` are parted by commas."""
        self.settled |= {f"{module}.{name.strip()}" for name in names.split(",")}
        if fate:
            self.note(f"{module}: {names}", fate, detail)

    def note(self, parameter: str, fate: str, detail: str) -> None:
        self.entries.append(ImportEntry(parameter, fate, detail))

    def caution(self, key: str, sentence: str) -> None:
        """Say what the turbine lacks of the deck. It stays until the user deletes it."""
        self.note(key, "assumed", sentence)

    def mark(self, key: str, how: str) -> None:
        """Mark a value of the turbine that the deck does not give. The mark goes when the value is replaced."""
        self.marks[key] = how

    def refusal(self, reason: str) -> InputError:
        return InputError(f"{self.read.path}: {reason}")

    @contextmanager
    def validating(self, *part: str) -> Iterator[None]:
        """Refuse the deck if what it says of the turbine, or of this part, is not valid."""
        try:
            yield
        except ValidationError as error:
            key, problem = explain(error.errors()[0])
            raise InputError(f"{self.read.path} does not make a turbine. {located((*part, *key), problem)}") from None

    def is_settled(self, module: str, name: str) -> bool:
        return any(f"{module}.{spelling}" in self.settled for spelling in ("*", name, name.partition("(")[0]))

    def write(self, name: str, text: str) -> Path:
        write_atomic(self.folder / name, text)
        return self.folder / name

    def keep(self, name: str) -> Path:
        """Write a file or a family in the folder, with those that it names."""
        deck = self.read.deck
        path = self.folder / name
        for copy in (copy for copy in deck.copies if name in (copy, copy.rpartition(".")[0])):
            write_atomic(self.folder / copy, deck.copies[copy].read_bytes())
        if not path.exists() and (name in deck.texts or name in deck.files):
            text = (
                render_file(deck.files[name])
                if name in deck.files
                else text_in_version(name, deck.texts[name], VERSION)
            )
            write_atomic(path, text)
            beam_sections = [other for other, file in deck.files.items() if file.module == "BeamDynBlade"]
            for other in (*deck.texts, *deck.copies, *beam_sections):
                if other.rpartition("/")[2] in text:
                    self.keep(other)
        return path

    def attach(self, key: str, names: str | list[str], why: str) -> None:
        self.attachments[key] = [self.keep(name) for name in ([names] if isinstance(names, str) else names)]
        self.note(key, "attached", why)
