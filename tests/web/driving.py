"""Starting the server, and using its pages, as a person does."""

import json
import subprocess
import sys
import tempfile


class Server:
    def __init__(self, folder):
        self.folder = folder

    def start(self):
        command = [
            sys.executable,
            "-m",
            "wtwrap",
            "serve",
            "--folder",
            self.folder,
            "--port",
            "0",
            "--no-browser",
            "--json",
        ]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=self.errors)
        self.address = json.loads(self.process.stdout.readline())["address"]
        self.origin, _, self.token = self.address.partition("/?token=")

    def kill(self):
        self.process.kill()
        self.process.communicate()

    def __enter__(self):
        self.errors = tempfile.TemporaryFile()
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()
        with self.errors:
            self.errors.seek(0)
            said = self.errors.read().decode()
        assert "Traceback" not in said, said


def press(page, name):
    page.locator("main, header, .q-dialog").get_by_role("button", name=name, exact=True).last.click()


def choose(page, label, option):
    page.get_by_label(label, exact=True).click()
    page.get_by_role("option", name=option, exact=True).click()


def tab(page, label):
    item = page.locator("nav").get_by_role("button", name=label)
    item.click()
    page.locator("nav [aria-current=page]", has_text=label).wait_for()


def create(page, server, name, preset="nrel5mw-land"):
    """Make a project, and open it in advanced mode."""
    page.goto(server.address)
    page.get_by_label("Name", exact=True).fill(name)
    choose(page, "Preset", preset)
    press(page, "Create")
    press(page, "Advanced")
    page.locator("[data-tab=project]").wait_for()


def enter(page, label, text):
    field = page.get_by_label(label, exact=True).first
    field.fill(text)
    field.blur()


def shorten(page, speeds, duration, engine):
    tab(page, "Load cases")
    for label, text in (("Wind speeds", speeds), ("Duration", duration), ("Transient", "0"), ("Wind points", "5")):
        enter(page, label, text)
    tab(page, "Run")
    choose(page, "Engine", engine)


def paste(cell, text):
    cell.evaluate(
        """(input, text) => {
            const data = new DataTransfer();
            data.setData("text/plain", text);
            input.dispatchEvent(new ClipboardEvent("paste", {clipboardData: data, bubbles: true, cancelable: true}));
        }""",
        text,
    )
