import shutil

import pytest

from tests.web.driving import Server


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("projects")) as running:
        yield running


@pytest.fixture
def page(browser):
    """A page at laptop width, which must raise no error and ask nothing of another host."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(60_000)
    # NiceGUI still tries to resize a plot whose tab was left while it loaded.
    context.on("weberror", lambda event: "Resize must be passed" in event.error.message or faults.append(event.error))
    context.on(
        "request", lambda sent: sent.url.startswith(("http://127.0.0.1:", "blob:", "data:")) or faults.append(sent.url)
    )
    yield context.new_page()
    context.close()
    assert not faults
