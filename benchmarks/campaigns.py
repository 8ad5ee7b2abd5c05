"""What running a campaign costs beside the simulations, on a machine that is otherwise idle.

    python benchmarks/campaigns.py DIR [share] [workers] [scale] [scheduler]

share      wtwrap's own processor time in two 600 s turbulent cases on OpenFAST, wind and report included
workers    one job against two, on each engine
scale      1,000 against 10,000 short built-in cases, and a rerun with nothing to do
scheduler  what a Dask scheduler and the client spend on a case
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import psutil

SHARE_TARGET, WORKERS_TARGET, LEVEL = 0.03, 1.8, 1.25
MEASURED = """
import atexit, json, os, resource, sys
from wtwrap.cli import main
atexit.register(lambda: print(json.dumps([*os.times()[:4], resource.getrusage(resource.RUSAGE_SELF).ru_maxrss])))
main()
"""


class Cost(NamedTuple):
    wall: float
    own: float
    solvers: float
    megabytes: float


def run(folder, case, *options, **more):
    study = folder.with_suffix(".yaml")
    study.write_text(json.dumps({"turbine": "nrel5mw-land", "load_cases": [{"dlc": "1.2"} | case]} | more))
    command, began = (
        [sys.executable, "-c", MEASURED, "run", study, "--out", folder, *map(str, options)],
        time.monotonic(),
    )
    times = json.loads(subprocess.run(command, capture_output=True, check=True).stdout.splitlines()[-1])
    return Cost(
        time.monotonic() - began, sum(times[:2]), sum(times[2:4]), times[4] / (1e6 if sys.platform == "darwin" else 1e3)
    )


def size(path):
    return sum(file.stat().st_size for file in path.rglob("*") if file.is_file()) / 1e6


def share(work):
    cost = run(work / "share", {"wind_speeds": [12], "seeds": 2}, "--engine", "openfast")
    part, files = cost.own / (cost.own + cost.solvers), sum(1 for _ in (work / "share/cases").rglob("*"))
    print(f"OpenFAST {cost.solvers:.0f} s, wtwrap {cost.own:.1f} s: {part:.2%}")
    print(f"A case keeps {size(work / 'share/cases') / 2:.1f} MB in {files // 2} files")
    return part < SHARE_TARGET


def workers(work):
    studies = {
        "openfast": {"wind_speeds": [12], "seeds": 4, "duration": 100, "transient": 0},
        "builtin": {"wind_speeds": [12], "seeds": 100},
    }
    gains = []
    for engine, case in studies.items():
        one, two = (run(work / f"{engine}-{n}", case, "--engine", engine, "--jobs", n) for n in (1, 2))
        gains.append(one.wall / two.wall)
        spent = [cost.own + cost.solvers for cost in (one, two)]
        print(
            f"{engine}: one job {one.wall:.1f} s, two {two.wall:.1f} s: {gains[-1]:.2f} times. Two keep "
            f"{spent[1] / two.wall:.2f} cores busy, "
            f"and the same work takes {spent[1] / spent[0]:.2f} times the processor time",
            flush=True,
        )
    return min(gains) >= WORKERS_TARGET


def short(count):
    return {"wind_speeds": list(range(5, 25, 2)), "seeds": count // 10, "duration": 5, "transient": 0}


def scale(work):
    found = []
    for count in (1000, 10_000):
        folder = work / f"scale-{count}"
        first, again = (run(folder, short(count), "--engine", "builtin", "--jobs", 1, wind_points=3) for _ in range(2))
        began = time.monotonic()
        subprocess.run([sys.executable, "-m", "wtwrap", "report", folder], capture_output=True, check=True)
        found.append((first.wall / count, first.megabytes))
        print(
            f"{count} cases: {1e3 * first.wall / count:.1f} ms each, {first.megabytes:.0f} MB; "
            f"a rerun {again.wall:.1f} s; `report` {time.monotonic() - began:.1f} s, "
            f"for a page of {(folder / 'report.html').stat().st_size / 1e6:.1f} MB",
            flush=True,
        )
    return all(large < LEVEL * small for small, large in zip(*found, strict=True))


def scheduler(work, count=500):
    file, quiet = (
        work / "scheduler.json",
        ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
    )
    options = {"dask_scheduler": ["--port", "0"], "dask_worker": ["--nthreads", "1", "--no-nanny"]}
    processes = [
        psutil.Popen(
            [sys.executable, "-m", f"distributed.cli.{name}", *quiet, *options[name], "--scheduler-file", file],
            stderr=subprocess.DEVNULL,
        )
        for name in ("dask_scheduler", "dask_worker", "dask_worker")
    ]
    try:
        where = ("--engine", "builtin", "--scheduler", file)
        time.sleep(5)
        few = run(work / "dask-few", short(10), *where, wind_points=3)
        before = sum(processes[0].cpu_times()[:2])
        many = run(work / "dask-many", short(count + 10), *where, wind_points=3)
        spent = sum(processes[0].cpu_times()[:2]) - before
        print(
            f"A case costs the scheduler {1e3 * spent / count:.1f} ms, "
            f"and the client {1e3 * (many.own - few.own) / count:.1f} ms"
        )
    finally:
        for process in processes:
            process.kill()
    return True


if __name__ == "__main__":
    work, parts = Path(sys.argv[1]).resolve(), {part.__name__: part for part in (share, workers, scale, scheduler)}
    work.mkdir(parents=True)
    run(work / "warm", short(10), "--engine", "builtin", wind_points=3)  # which compiles the kernel and the controller
    sys.exit(0 if all([parts[name](work) for name in sys.argv[2:] or parts]) else 1)  # noqa: C419
