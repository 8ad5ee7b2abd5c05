import copy
import functools

import pytest

from tests.windio import sample


@pytest.fixture(autouse=True)
def _quick_and_apart(monkeypatch, tmp_path_factory):
    """windIO parses its schema for each validation, which takes a second."""
    validator = pytest.importorskip("windIO.validator")
    monkeypatch.setattr(validator, "load_yaml", lambda path: copy.deepcopy(_schema(path)))
    monkeypatch.setattr(validator.jsonschema.Draft7Validator, "check_schema", lambda schema: None)
    monkeypatch.setattr("wtwrap.windio.document.cache_folder", lambda: tmp_path_factory.getbasetemp() / "cache")


@functools.cache
def _schema(path):
    return pytest.importorskip("windIO").load_yaml(path)


@pytest.fixture
def save(tmp_path):
    return lambda data, name="own.yaml": sample.save(data, tmp_path / name)
