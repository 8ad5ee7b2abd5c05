"""YAML in and out, with errors that name the file, the line and the key."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails
from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, SequenceNode
from ruamel.yaml.representer import SafeRepresenter

from wtwrap.errors import InputError
from wtwrap.files import PathLike, decode_text, read_bytes, write_atomic
from wtwrap.model.base import Model, Row

M = TypeVar("M", bound=Model)
Key = Sequence[str | int]

LARGEST_FILE = 2_000_000  # bytes
MOST_VALUES = 500_000  # after aliases are expanded


def _reader(include: Callable[[str], Any] | None) -> YAML:
    """Use tables of our own, as the windIO package changes ruamel's for the whole process."""

    class Constructor(SafeConstructor):
        pass

    def included(constructor: SafeConstructor, node: Any) -> Any:
        return include(constructor.construct_scalar(node)) if include else constructor.construct_undefined(node)

    Constructor.add_constructor("tag:yaml.org,2002:seq", SafeConstructor.construct_yaml_seq)
    Constructor.add_constructor("!include", included)
    reader = YAML(typ="safe", pure=True)
    reader.Constructor = Constructor
    return reader


class _Representer(SafeRepresenter):
    """Ours for the same reason. A value that stands twice is written twice, so that an edit changes only one."""

    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_text(self, text: str) -> Any:
        return self.represent_scalar("tag:yaml.org,2002:str", text, style="|" if "\n" in text else None)


_Representer.add_representer(list, SafeRepresenter.represent_list)
_Representer.add_representer(str, _Representer.represent_text)


def parse_yaml(text: str, origin: str, include: Callable[[str], Any] | None = None) -> Any:
    """`include` gives what stands for `!include NAME`. Without it, that tag is refused."""
    try:
        data = _reader(include).load(text)
    except MarkedYAMLError as error:
        mark = error.problem_mark
        hint = " Indent with spaces, not tabs." if "'\\t'" in str(error.problem) else ""
        opened = error.context_mark and error.context_mark.line != mark.line
        start = f" (in what starts on line {error.context_mark.line + 1})" if opened else ""
        raise InputError(f"{origin}, line {mark.line + 1}: not valid YAML: {error.problem}{start}.{hint}") from None
    except (YAMLError, RecursionError, ValueError, TypeError) as error:
        reason = str(error).partition("\n")[0]
        raise InputError(f"{origin}: not valid YAML: {reason}. Save it as UTF-8 text.") from None
    pending = [data]
    count = 0
    while pending:
        item = pending.pop()
        if isinstance(item, dict | list):
            pending.extend(item.values() if isinstance(item, dict) else item)
            count += len(item)
        if count > MOST_VALUES:
            raise InputError(f"{origin}: more than the limit of {MOST_VALUES:,} values. Check its aliases.")
    return data


_parse_once = lru_cache(maxsize=16)(parse_yaml)  # presets are read again and again; nothing changes the result


@dataclass(frozen=True)
class YamlFile:
    """A YAML file's data, with its text so that an error can name the line."""

    path: Path
    text: str
    data: dict[str, Any]

    @classmethod
    def read(cls, path: Path) -> "YamlFile":
        # Text pasted from a web page brings no-break spaces, which YAML does not count as spaces.
        text = decode_text(read_bytes(path, LARGEST_FILE), warn_for=path).replace("\xa0", " ")
        data = _parse_once(text, str(path))
        if not isinstance(data, dict):
            raise InputError(f"{path}: expected YAML with one `key: value` to a line.")
        return cls(path, text, data)

    def error(self, key: Key, message: str) -> InputError:
        return InputError(f"{self.path}, line {self._line(key)}: {located(key, message)}")

    def validate(self, model: type[M], data: dict[str, Any], under: Key = ()) -> M:
        """Build a model from `data`, which stands in this file under the given key."""
        try:
            return model.model_validate(data, context={"file": self})
        except ValidationError as error:
            key, message = explain(error.errors()[0])
            raise self.error((*under, *key), message) from None

    def _line(self, key: Key) -> int:
        """Find the line of a key, or of its nearest parent that the file has."""
        node = YAML(typ="safe", pure=True).compose(self.text)
        line = node.start_mark.line
        for part in key:
            if isinstance(node, MappingNode) and (hits := [pair for pair in node.value if pair[0].value == str(part)]):
                line = hits[0][0].start_mark.line
                node = hits[0][1]
            elif isinstance(node, SequenceNode) and isinstance(part, int) and part < len(node.value):
                node = node.value[part]
                line = node.start_mark.line
            else:
                break
        return int(line) + 1


def dotted(key: Key) -> str:
    return "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")


def located(key: Key, message: str) -> str:
    return f"{dotted(key)}: {message}" if key else message


def explain(error: ErrorDetails) -> tuple[Key, str]:
    if error["type"] == "wtwrap":
        return (*error["loc"], *error["ctx"]["key"]), error["msg"]
    if error["type"] == "missing":
        return error["loc"], "this key is required. Add it."
    if error["input"] is None:
        return error["loc"], "has no value. Give one, or remove the key."
    if error["type"] == "model_type":
        return error["loc"], "expected `key: value` pairs here."
    message = error["msg"].replace("Input should", "should").replace("Tuple should", "should")
    message = message.replace("valid tuple", "list, such as [8, 12]").replace(" after validation", "")
    if not isinstance(value := error["input"], dict | list):
        comma = isinstance(value, str) and "," in value and error["type"] == "float_parsing"
        message += f" (found {str(value)[:60]!r}{'; write decimals with a point' if comma else ''})"
    return error["loc"], message + "."


def plain_data(value: Any, folder: Path | None = None) -> Any:
    """Return a description as its file holds it. Paths within `folder` are written from there."""
    if isinstance(value, Row):
        return [plain_data(getattr(value, name), folder) for name in type(value).model_fields]
    if isinstance(value, Model):
        value = {name: item for name, item in value if name in value.model_fields_set or name == "format"}
    if isinstance(value, dict):
        return {name: plain_data(item, folder) for name, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain_data(item, folder) for item in value]
    if folder and isinstance(value, Path | str) and Path(value).is_relative_to(folder):
        return Path(value).relative_to(folder).as_posix()
    return str(value) if isinstance(value, Path) else value


def write_yaml(model: Model, path: PathLike) -> None:
    """Save a description as YAML. Only the fields that were given are written, so a default still reads as one.

    :param model: A `Study`, `Turbine`, `Site` or other description.
    :param path: The file to write. Its folder is made if need be, and a file that is there is replaced.
    :raises OSError: If the file cannot be written.
    """
    write_atomic(Path(path), yaml_text(model))


def yaml_text(model: Model, folder: Path | None = None) -> str:
    """Paths within `folder` are written from there."""
    return dumped(plain_data(model, folder))


def dumped(data: Any) -> str:
    """Return plain data as YAML, with the keys in their order and each row of a table on its own line."""
    writer = YAML(typ="safe", pure=True)
    writer.Representer = _Representer
    writer.default_flow_style = None
    writer.width = 120
    writer.representer.sort_base_mapping_type_on_output = False
    stream = io.StringIO()
    writer.dump(data, stream)
    return stream.getvalue()
