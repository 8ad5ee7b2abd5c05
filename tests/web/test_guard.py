"""Requests to a server that the test starts on loopback."""

import http.client
from urllib.parse import urlsplit

import psutil
import pytest

from wtwrap.projects.workspace import Workspace

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


@pytest.fixture
def ask(server):
    def send(path, headers=(), method="GET"):
        connection = http.client.HTTPConnection(urlsplit(server.origin).netloc, timeout=60)
        connection.request(method, path, headers=dict(headers))
        return connection.getresponse()

    return send


@pytest.fixture
def cookie(server, ask):
    answer = ask(f"/?token={server.token}", {"Accept": "text/html"})
    assert (answer.status, answer.headers["location"]) == (303, f"{server.origin}/")
    assert "HttpOnly" in answer.headers["set-cookie"]
    return {"Cookie": answer.headers["set-cookie"].partition(";")[0]}


def test_it_listens_on_loopback_only(server):
    assert {each.laddr.ip for each in psutil.Process(server.process.pid).net_connections()} == {"127.0.0.1"}


@pytest.mark.parametrize(
    ("path", "headers", "granted"), [("/", {}, 200), ("/favicon.ico", {}, 200), (SOCKET, UPGRADE, 101)]
)
def test_a_request_needs_the_token_and_our_own_host_and_origin(server, ask, cookie, path, headers, granted):
    assert ask(path, headers | cookie | {"Origin": server.origin}).status == granted
    assert ask(path, headers | {"Authorization": f"token {server.token}"}).status == granted
    for wrong in (
        {},
        {"Cookie": cookie["Cookie"][:-1] + "é"},
        cookie | {"Host": "other.invalid"},
        cookie | {"Origin": "http://other.invalid"},
        cookie | {"Origin": "http://127.0.0.1:1"},
        cookie | {"Origin": "null"},
    ):
        assert ask(path, headers | wrong).status == 403


def test_an_outsize_upload_is_refused_before_it_is_sent(ask, cookie):
    for headers in ({"Content-Length": "300000000"}, {"Transfer-Encoding": "chunked"}):
        assert ask("/", cookie | headers, "POST").status == 413


def test_downloads_stay_in_the_projects_folder(server, ask, cookie):
    workspace = Workspace(server.folder)
    project = workspace.create_plan("")
    name = workspace.attach(project, "../../page.html", b"mine")
    (workspace.folder_of(project) / "link").symlink_to(workspace.store.path)
    answer = ask(f"/files/{project}/{name}", cookie)
    assert (answer.read(), answer.headers["content-security-policy"][:7]) == (b"mine", "sandbox")
    for outside in (
        "../projects.sqlite",
        "%2e%2e%2fprojects.sqlite",
        str(workspace.store.path),
        "link",
        "%00",
        "inputs",
    ):
        assert ask(f"/files/{project}/{outside}", cookie).status == 404
