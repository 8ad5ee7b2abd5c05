"""A form for any pydantic model, drawn from its schema."""

from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from typing import Any

from nicegui import ui
from pydantic import BaseModel

from wtwrap.errors import InputError, WtwrapError
from wtwrap.projects.document import ABSENT, Key, as_text, document_of, value_at
from wtwrap.projects.draft import Draft
from wtwrap.projects.fields import Field
from wtwrap.projects.form_input import shown, typed
from wtwrap.web.grid import Grid
from wtwrap.web.widgets import add_style, button, file_button, heading, icon_button, tell

LONG_TEXTS = ("notes", "overrides", "attachments", "alternatives", "source", "description")
SECTIONS = ("group", "table", "list", "named")
PLAIN = "dense outlined stack-label no-error-icon"


@dataclass(frozen=True)
class _Watch:
    """`show` takes the faults at or under `key` that no deeper part of the form shows, by the rest of their key."""

    key: Key
    element: ui.element
    show: Callable[[dict[Key, str]], None]


class Form:
    """A form for a pydantic model, which is drawn in the current NiceGUI page.

    :param model: The model's class. wtwrap's own pages give a `Draft` instead, and draw its parts themselves.
    :param initial: The starting value, as an instance or a mapping.
    :param on_change: A function that is called with the form after each edit.
    """

    def __init__(
        self,
        model: type[BaseModel] | Draft,
        initial: BaseModel | dict[str, Any] | None = None,
        *,
        on_change: Callable[["Form"], Any] | None = None,
    ) -> None:
        add_style()
        self._watches = list[_Watch]()
        self._on_change = on_change
        self.chosen: dict[Key, str] = {}  # of each named mapping, the item in view
        self.suggestions: dict[Key, list[str]] = {}
        self.assumed: dict[Key, Any] = {}  # what an empty entry comes to, where the schema cannot say
        self.hidden: Collection[Key] = ()
        self.keep_file: Callable[[str, bytes], str] | None = None
        self.refused: Callable[[WtwrapError], None] = lambda error: tell(error, bad=True)
        if isinstance(model, Draft):
            self.draft = model
        else:
            data = document_of(initial) if isinstance(initial, BaseModel) else dict(initial or {})
            self.draft = Draft(model, data, data)
            self._section((), self.draft.fields, titled=False)
            self.refresh()

    @property
    def value(self) -> Any:
        """The validated model, or None while `errors` has any."""
        return self.draft.value

    @property
    def errors(self) -> dict[Key, str]:
        """The message for each fault, by its place in the model, which is a tuple of field names and list positions."""
        return self.draft.faults

    def put(self, key: Key, value: Any) -> None:
        try:
            self.draft.put({key: value})
        except WtwrapError as error:
            return self.refused(error)
        self.refresh()
        if self._on_change:
            self._on_change(self)

    def refresh(self, more: dict[Key, str] | None = None) -> None:
        """Show the model's faults and any `more`, each at the nearest field, and mark what has changed."""
        self._watches = [watch for watch in self._watches if not watch.element.is_deleted]
        found: dict[Key, dict[Key, str]] = {watch.key: {} for watch in self._watches}
        for key, message in (self.draft.faults | (more or {})).items():
            if (size := next((n for n in range(len(key), -1, -1) if key[:n] in found), None)) is not None:
                found[key[:size]][key[size:]] = message[:1].upper() + message[1:]
        for watch in self._watches:
            watch.show(found[watch.key])

    def draw(self, keys: Iterable[Key]) -> None:
        """Draw some parts of the model."""
        for whole, some in groupby(keys, key=lambda key: key == ()):
            root = self.draft.fields
            self._parts((), root) if whole else self.draw_fields((key, root.at(key)) for key in some)

    def draw_fields(self, fields: Iterable[tuple[Key, Field]]) -> None:
        """Entries come first, side by side, and then the sections."""
        given = [(key, field) for key, field in fields if key not in self.hidden and field.name != "format"]
        if entries := [pair for pair in given if pair[1].kind not in SECTIONS]:
            with ui.element("div").classes("wt-fields"):
                for key, field in entries:
                    self._entry(key, field)
        for key, field in (pair for pair in given if pair[1].kind in SECTIONS):
            self._section(key, field)

    def fold(self, title: str, draw: Callable[[], Any], opened: bool = False) -> ui.expansion:
        """Make a part that is drawn when it is first opened."""

        def fill() -> None:
            if not fold.default_slot.children:
                with fold:
                    draw()
                self.refresh()

        fold = ui.expansion(title, value=opened, on_value_change=fill).props("dense :duration=100").classes("wt-fold")
        if opened:
            fill()
        return fold

    def _parts(self, key: Key, field: Field) -> None:
        self.draw_fields(((*key, part.name), part) for part in field.parts)

    def _entry(self, key: Key, field: Field) -> None:
        choosing = field.kind in ("choice", "choices", "flag")
        quiet = False

        def view() -> Any:
            value = self.draft[key]
            if not choosing:
                return shown(field, value)
            value = field.default if value is ABSENT and not field.nullable else value
            if field.kind == "choices":
                return [item for item in value if item in field.options] if isinstance(value, list) else []
            return value if value in field.options else None

        def edited(given: Any) -> None:
            if choosing:
                given = field.blank if given is None or (given == [] and not field.default) else given
            else:
                with suppress(InputError):  # the text is kept, and shown as a fault
                    given = typed(field, given)
            if not quiet:
                self.put(key, given)

        def restore() -> None:
            nonlocal quiet
            self.put(key, value_at(self.draft.base, key))
            quiet = True
            control.value = view()
            quiet = False

        control = self._control(key, field, view())
        control.on_value_change(lambda event: edited(event.value))
        if field.kind == "path" and (keep := self.keep_file):
            with control.add_slot("prepend"):
                file_button("Choose a file", lambda *file: control.set_value(keep(*file)), text=False)

        @cache
        def restorer() -> ui.button:
            """It is made when first needed, since a button on every field slows a tab's opening."""
            with control.add_slot("append"):
                made = icon_button(f"Restore {field.label}", "settings_backup_restore", restore)
            if (before := shown(field, value_at(self.draft.base, key))) and len(before) < 200:
                made.props["title"] = f"Restore {before}"
            control.update()
            return made.props("size=sm color=warning")

        def show(faults: dict[Key, str]) -> None:
            message = next(iter(faults.values()), None)
            if message and not choosing and isinstance(text := self.draft[key], str):
                try:
                    typed(field, text)
                except InputError as error:
                    message = str(error)[:1].upper() + str(error)[1:]
            control.error = message
            changed = self.draft.differs(key, ABSENT if field.nullable else field.default)
            if changed or "append" in control.slots:
                restorer().visible = changed
                control.classes(**{"add" if changed else "remove": "wt-changed"})

        self._watches.append(_Watch(key, control, show))

    def _control(self, key: Key, field: Field, value: Any) -> Any:
        control: Any
        default = shown(field, self.assumed.get(key, field.default)).replace("\n", ", ")
        limits = f" ({field.limits})" * bool(field.limits)
        if field.kind in ("choice", "choices", "flag"):
            names = {o: ("Yes" if o else "No") if isinstance(o, bool) else as_text(o) for o in field.options}
            several = field.kind == "choices"
            control = ui.select(names, label=field.label, value=value, multiple=several, clearable=field.nullable)
            if field.nullable and not several and field.default in field.options:
                limits += f". If empty: {names[field.default]}"
        elif field.kind == "lines" or field.name in LONG_TEXTS:
            control = ui.textarea(field.label, value=value, placeholder=default).props("autogrow debounce=250")
            limits += ". One to a line" * (field.kind == "lines")
            control.classes("wt-wide")
        else:
            control = ui.input(field.label, value=value, placeholder=default).props("debounce=250 autocomplete=off")
            if key in self.suggestions:
                control.set_autocomplete(self.suggestions[key])
        control.props(PLAIN).props.update(hint=field.help + limits, suffix=field.symbol)
        return control.without_auto_validation()

    def _section(self, key: Key, field: Field, titled: bool = True) -> None:
        """A section draws itself again when a part is added or removed."""
        box = ui.element("section").classes("wt-section")

        def change(at: Key, value: Any) -> None:
            self.put(at, value)
            draw()
            self.refresh()

        def draw() -> None:
            box.clear()
            with box:
                value = self.draft[key]
                grid = None
                optional = (
                    field.is_optional_group if field.kind == "group" else field.nullable and field.kind == "table"
                )
                absent = optional and value in (None, ABSENT)
                with ui.row().classes("wt-title"):
                    if titled:
                        heading(field.label, field.help)
                    if absent:
                        button(
                            "Change" if field.default else "Add",
                            "add",
                            change,
                            key,
                            field.default or ([] if field.kind == "table" else {}),
                        )
                    elif optional:
                        button("Remove", "delete_outline", change, key, field.blank)
                said = ui.label().classes("wt-fault").props("role=alert")
                if not absent and field.kind == "table":
                    grid = Grid(self.draft, field, key, self.put)
                    said.move(target_index=-1)
                elif not absent and field.kind == "group":
                    self._parts(key, field)
                elif not absent:
                    (self._list if field.kind == "list" else self._named)(key, field, change)

            def show(faults: dict[Key, str]) -> None:
                lines = (
                    grid.annotate(faults)
                    if grid
                    else [" ".join([*(f"{part}:" for part in k), m]) for k, m in faults.items()]
                )
                said.text = "\n".join(lines[:3])
                said.visible = bool(lines)
                changed = field.kind != "group" and self.draft.differs(key, ABSENT if field.nullable else field.default)
                box.classes(**{"add" if changed else "remove": "wt-changed"})

            self._watches.append(_Watch(key, said, show))

        draw()

    def _list(self, key: Key, field: Field, change: Callable[[Key, Any], None]) -> None:
        items = self.draft[key] or []
        parts = tuple(sorted(field.parts, key=lambda part: part.default is not ABSENT))
        for index, item in enumerate(items):
            given = (f"{p.label} {shown(p, item[p.name])}" for p in parts if p.name in item and p.kind not in SECTIONS)

            def draw(at: Key = (*key, index)) -> None:
                self._parts(at, replace(field, parts=parts))
                button("Remove", "delete_outline", change, at, ABSENT)

            self.fold(
                f"{index + 1}. {' · '.join(given) or field.label}"[:160], draw, opened=not item or len(items) == 1
            )
        button("Add", "add", change, (*key, len(items)), {})

    def _named(self, key: Key, field: Field, change: Callable[[Key, Any], None]) -> None:
        items = self.draft[key] or {}
        if self.chosen.get(key) not in items:
            self.chosen[key] = next(reversed(items), "")
        name = self.chosen[key]

        def choose(other: str, value: Any) -> None:
            self.chosen[key] = other
            change((*key, other), value)

        def add() -> None:
            if not (wanted := new.value.strip()) or wanted in items:
                raise InputError("Give a name that is not yet there.")
            choose(wanted, self.draft[(*key, name)] or {})

        with ui.row().classes("items-center"):
            if items:
                ui.select(
                    list(items),
                    label="Showing",
                    value=name,
                    on_change=lambda e: choose(e.value, self.draft[(*key, e.value)]),
                ).props(PLAIN).classes("w-48")
                button("Remove", "delete_outline", change, (*key, name), ABSENT)
            new = ui.input("New name").props(PLAIN).classes("w-36")
            button("Add a copy" if items else "Add", "add", add)
        if items:
            self._parts((*key, name), field)
