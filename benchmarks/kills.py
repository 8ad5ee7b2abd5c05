"""Kill campaigns with SIGKILL at random moments, resume each, and compare it with an unbroken one.

    python benchmarks/kills.py DIR

Twelve are on the built-in engine, and eight on OpenFAST. A moment is anywhere in the time that the unbroken one took.
"""

import json
import random
import subprocess
import sys
import time
from pathlib import Path

import psutil

STUDY = """turbine: nrel5mw-land
wind_points: 9
load_cases: [{{dlc: "1.2", wind_speeds: [12], seeds: {}, yaw_errors: [0, 8], duration: {}, transient: 0}}]
"""
TRIALS = {"builtin": (12, STUDY.format(6, 400)), "openfast": (8, STUDY.format(3, 5))}


def results(folder):
    summary = json.loads((folder / "summary.json").read_bytes())
    return (
        [(case["id"], case["status"], case["means"]) for case in summary["cases"]],
        summary["sections"],
        summary["extremes"],
    )


def finished(folder):
    """Running a case again would change when its output was written."""
    return {
        path.parent.name: path.with_name("case.outb").stat().st_mtime_ns for path in folder.glob("cases/*/status.json")
    }


def solvers(folder):
    return [p for p in psutil.process_iter(["cwd"]) if (p.info["cwd"] or "").startswith(str(folder))]


def main(work):
    work.mkdir(parents=True)
    moments, faults = random.Random(8), 0
    for engine, (count, study) in TRIALS.items():
        (work / "study.yaml").write_text(study)
        command = [
            sys.executable,
            "-m",
            "wtwrap",
            "run",
            work / "study.yaml",
            "--engine",
            engine,
            "--jobs",
            "2",
            "--out",
        ]
        for name in ("warm", "unbroken"):
            began = time.monotonic()
            subprocess.run([*command, work / f"{engine}-{name}"], capture_output=True, check=True)
        seconds, expected, trial, killed = time.monotonic() - began, results(work / f"{engine}-unbroken"), 0, 0
        while killed < count:
            trial += 1
            folder, moment = work / f"{engine}-{trial}", moments.uniform(0, seconds)
            process = subprocess.Popen([*command, folder], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
            time.sleep(moment)
            if process.poll() is not None:
                continue
            running = len(solvers(folder))
            process.kill()
            process.wait()
            time.sleep(0.2)
            killed, orphans, kept = killed + 1, len(solvers(folder)), finished(folder)
            subprocess.run([*command, folder], capture_output=True, check=True)
            again, same = len(kept.items() - finished(folder).items()), results(folder) == expected
            faults += orphans + again + (not same)
            print(
                f"{engine} at {moment:4.1f} of {seconds:.1f} s, {len(kept)} done and {running} solvers running: "
                f"{orphans} alive 0.2 s later, {again} run again, {'the same' if same else 'OTHER'} results",
                flush=True,
            )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
