"""A turbine in the making: what the user knows, and what has been assumed so far, by dotted key."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Annotated, Any, TypeVar, cast, get_args

from pydantic import ConfigDict, TypeAdapter, ValidationError
from pydantic_core import PydanticCustomError

from wtwrap.model.base import Model, fault
from wtwrap.model.turbine import Turbine
from wtwrap.model.yaml_file import explain
from wtwrap.specification.page import SPECIFICATION, TURBINE_KEYS, Specification

Value = TypeVar("Value")
Part = TypeVar("Part", bound=Model)
DIGITS = 4  # of an assumed number: easy to read, and the same on every machine, as stored cases' keys need
ABSENT = object()


class Draft:
    """Each step asks for a value with `take`, and so builds on what the user gave wherever there is such a thing."""

    def __init__(self, data: dict[str, Any], context: Any = None) -> None:
        self._context = context  # of the validation, which finds the files that the user names
        self._known = _as_mappings({key: value for key, value in data.items() if key != SPECIFICATION})
        self._assumed: dict[str, Any] = {}
        self._hows: dict[str, str] = {}
        self._short_keys: dict[str, str] = {}
        self.cautions: list[str] = []
        with self._located(SPECIFICATION):
            self.page = Specification.model_validate(data[SPECIFICATION])
        for name, key in TURBINE_KEYS.items():
            if (value := getattr(self.page, name)) is None:
                continue
            if self.knows(key):
                raise fault(f"the turbine has {key} too. Give it once, and with no `extends`.", SPECIFICATION, name)
            _put(self._known, key, value)
            self._short_keys[key] = name

    def knows(self, key: str) -> bool:
        return _value_at(self._known, key) is not ABSENT

    def is_null(self, key: str) -> bool:
        """Whether the user has said that there is no such thing."""
        return _value_at(self._known, key) is None

    def known(self, key: str) -> Any:
        """Return what the user gave, validated and in its own unit, or None."""
        return self._validated(key, _value_at(self._known, key))

    def current(self, key: str) -> Any:
        """Return that, or else what has been assumed."""
        return self.known(key) if self.knows(key) else self._validated(key, _value_at(self._assumed, key))

    def _validated(self, key: str, value: Any) -> Any:
        if value is ABSENT:
            return None
        owner, name = _owner_of(key)
        field = owner.model_fields[name]
        kind = tuple[Annotated[field.annotation, field]]  # type: ignore[name-defined]
        with self._located(key, skipped=1):
            if isinstance(value, str):
                value = self._in_own_unit(owner, key, value)
            adapter = TypeAdapter(kind, config=ConfigDict(allow_inf_nan=False))
            (valid,) = adapter.validate_python([value], context=self._context)
        return valid

    def take(self, key: str, assumed: Value, how: str | None, exact: bool = False) -> Value:
        """Return the user's value, or else keep this one. With no `how` it follows from theirs, and has no mark."""
        if self.knows(key):
            return cast(Value, self.known(key))
        value = _rounded(assumed) if how and not exact else assumed
        _put(self._assumed, key, value)
        if how:
            self._hows[key] = how
        return cast(Value, value)

    def note_default(self, key: str) -> None:
        """Mark a value that the turbine has by default."""
        if not self.knows(key):
            self._hows[key] = "wtwrap's default"

    def fault(self, message: str, key: str) -> PydanticCustomError:
        """Make an error that points at a key where the user wrote it."""
        place = (SPECIFICATION, self._short_keys[key]) if key in self._short_keys else key.split(".")
        return fault(message, *place)

    def part(self, model: type[Part], key: str, only: Collection[str] = ()) -> Part:
        """Return one part as it stands, or with `only` some of its keys."""
        data = _value_at(_laid_over(self._assumed, self._known), key)
        if only:
            data = {name: value for name, value in data.items() if name in only}
        with self._located(key):
            return model.model_validate(data, context=self._context)

    def turbine(self) -> Turbine:
        """Return the whole as it stands, with no marks."""
        with self._located(""):
            data = _laid_over(self._assumed, self._known) | {"assumed": {}}
            return Turbine.model_validate(data, context=self._context)

    def data(self) -> dict[str, Any]:
        """Return the whole, not yet validated, with its marks and cautions."""
        cautions = [*self.cautions, *(self.known("cautions") or ())]
        parts = list(Turbine.model_fields)
        marks = sorted(self._hows.items(), key=lambda mark: (parts.index(mark[0].partition(".")[0]), mark[0]))
        own = self._assumed | {"assumed": dict(marks)}
        data = _laid_over(own, self._known) | ({"cautions": cautions} if cautions else {})
        return {key: data[key] for key in [*parts, *data] if key in data}

    def _in_own_unit(self, owner: type[Model], key: str, text: str) -> float | str:
        try:
            return owner._in_own_unit(key.rpartition(".")[2], text)
        except PydanticCustomError as error:
            raise self.fault(error.message(), key) from None

    @contextmanager
    def _located(self, key: str, skipped: int = 0) -> Iterator[None]:
        try:
            yield
        except ValidationError as error:
            below, message = explain(error.errors()[0])
            place = [*filter(None, key.split(".")), *below[skipped:]]
            dotted = ".".join(map(str, place))
            if dotted in self._hows:
                message = f"{message} Its value was assumed ({self._hows[dotted]}), so give it too."
            raise self.fault(message, dotted) if dotted in self._short_keys else fault(message, *place) from None


def _owner_of(key: str) -> tuple[type[Model], str]:
    *parts, name = key.split(".")
    owner: type[Model] = Turbine
    for part in parts:
        annotation = owner.model_fields[part].annotation
        kinds = (annotation, *get_args(annotation))
        owner = next(kind for kind in kinds if isinstance(kind, type) and issubclass(kind, Model))
    return owner, name


def _as_mappings(node: Any) -> Any:
    """Copy it, with each part that is a model as the keys that it was given."""
    if isinstance(node, Model):
        node = node.merged({})
    return {key: _as_mappings(value) for key, value in node.items()} if isinstance(node, dict) else node


def _value_at(node: Any, key: str) -> Any:
    for part in key.split("."):
        if not isinstance(node, dict) or part not in node:
            return ABSENT
        node = node[part]
    return node


def _put(node: dict[str, Any], key: str, value: Any) -> None:
    *parts, name = key.split(".")
    for depth, part in enumerate(parts, start=1):
        node = node.setdefault(part, {})
        if not isinstance(node, dict):
            raise fault("expected `key: value` pairs here.", *parts[:depth])
    node[name] = value


def _laid_over(below: Any, above: Any) -> Any:
    if not (isinstance(below, dict) and isinstance(above, dict)):
        return above
    return below | {key: _laid_over(below.get(key), value) for key, value in above.items()}


def _rounded(value: Any) -> Any:
    """Tables are left as their makers round them, as their ends must meet other values exactly."""
    return significant(value) if isinstance(value, float) else value


def significant(value: float) -> float:
    """Round an assumed number.

    >>> significant(17608.8), significant(-0.0312549)
    (17610.0, -0.03125)
    """
    return float(f"{value:.{DIGITS}g}") + 0.0
