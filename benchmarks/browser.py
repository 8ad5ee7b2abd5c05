"""How long a tab takes to open in Chromium, and a ten-minute channel to plot. The target is under a second.

    python benchmarks/browser.py DIR

Each is timed from the click, and set beside Chromium's loading of a bare NiceGUI page of this server in the same run.
"""

import shutil
import statistics
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.web.driving import Server, choose, create, enter, press, tab

TARGET, REPEATS = 1.0, 3
PAINTED = "() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def seconds(page, action, shown):
    began = time.perf_counter()
    action()
    page.wait_for_function("found => document.querySelector(found)", arg=shown)
    page.evaluate(PAINTED)
    return time.perf_counter() - began


def main(work):
    with Server(work) as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        create(page, server, "Timed", "nrel5mw-monopile")
        tab(page, "Load cases")
        enter(page, "Wind speeds", "12")
        tab(page, "Run")
        choose(page, "Engine", "builtin")
        press(page, "Run")
        page.get_by_text("Run finished").wait_for()
        address, found = page.url, {}
        for _ in range(REPEATS):
            bare = seconds(page, lambda: page.goto(f"{server.origin}/project/0"), ".wt-notice")
            found.setdefault("a bare page", []).append(bare)
            page.goto(address)
            page.locator("[data-tab=run]").wait_for()
            for item in page.locator("nav button").all():
                name = item.inner_text().split("\n")[-1]
                page.locator("[data-tab]").evaluate("old => old.dataset.old = 1")
                found.setdefault(name, []).append(seconds(page, item.click, "[data-tab]:not([data-old])"))
                page.wait_for_timeout(1500)
            plotted = seconds(page, page.locator("nav button", has_text="Results").click, ".scatterlayer .js-line")
            found.setdefault("Results, with two channels of 600 s drawn", []).append(plotted)
            page.get_by_label("Channels").click()
            option = page.get_by_role("option", name="RotSpeed", exact=True)
            page.get_by_label("Channels").fill("RotSpeed")
            option.wait_for()
            found.setdefault("one more channel", []).append(seconds(page, option.click, ".xy3 .js-line"))
    peer = statistics.median(found["a bare page"])
    for name, times in found.items():
        middle = statistics.median(times)
        print(f"{name}: {middle:.2f} s, at most {max(times):.2f}; {middle / peer:.2f} times a bare page")
    return int(any(statistics.median(times) >= TARGET for name, times in found.items() if name != "a bare page"))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
