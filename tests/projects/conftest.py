import pytest

from wtwrap.projects.workspace import Workspace


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "my projects é")


@pytest.fixture
def project(workspace):
    return workspace.open(workspace.create("First", "nrel5mw-land"))
