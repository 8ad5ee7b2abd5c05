import json
import subprocess
import sys
import time

import psutil
import pytest


@pytest.fixture(scope="session")
def until():
    def wait(condition, seconds=60):
        deadline = time.monotonic() + seconds
        while not (found := condition()):
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.02)
        return found

    return wait


@pytest.fixture
def started():
    """Start Python in the background, and kill it at the end of the test."""
    processes = []

    def start(*arguments, **options):
        command = [sys.executable, *map(str, arguments)]
        processes.append(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture(scope="session")
def working_in():
    """List the live processes whose working folder is in this one."""

    def found(folder):
        everyone = psutil.process_iter(["cwd"])
        return [process for process in everyone if (process.info["cwd"] or "").startswith(str(folder.resolve()))]

    return found


@pytest.fixture(scope="session")
def finished():
    """By case folder, when its status and its output were written. Running it again would change both."""

    def stamps(folder):
        done = (path for path in folder.glob("**/status.json") if json.loads(path.read_bytes())["status"] == "done")
        return {path.parent: (path.stat().st_mtime_ns, (path.parent / "case.outb").stat().st_mtime_ns) for path in done}

    return stamps


@pytest.fixture(scope="session")
def results():
    """The numbers of a run's summary. OpenFAST writes the date in each output, so their hashes differ."""

    def read(folder):
        summary = json.loads((folder / "summary.json").read_bytes())
        cases = [{key: value for key, value in case.items() if key != "output_sha256"} for case in summary["cases"]]
        return cases, summary["sections"], summary["extremes"], summary["verdict"]

    return read
