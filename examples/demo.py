"""`make demo`: simulate examples/short.yaml where OpenFAST is found, and otherwise report on its kept output."""

import shutil
import subprocess
import sys
from pathlib import Path

import wtwrap
from wtwrap.engines.openfast.solver import find_solver

EXAMPLES = Path(__file__).parent
OUT = Path("runs")
NOTICE = (
    "Nothing was simulated for this report. It is drawn from outputs that OpenFAST 5.0.0 made of examples/short.yaml, "
    "which are kept with wtwrap."
)


def main() -> int:
    try:
        find_solver()
    except wtwrap.InputError as error:
        print(error)
    else:
        command = ["run", str(EXAMPLES / "short.yaml"), "--out", str(OUT / "demo")]
        return subprocess.run([sys.executable, "-m", "wtwrap", *command]).returncode

    decks = wtwrap.render(EXAMPLES / "short.yaml", OUT / "demo-decks", force=True)
    print("Decks, ready to run:", *decks, sep="\n  ")
    kept = shutil.copytree(EXAMPLES / "kept-run", OUT / "demo-kept", dirs_exist_ok=True)
    run = wtwrap.build_report(kept, notice=NOTICE)
    print(NOTICE, run.verdict.statement, run.damage.round(3), f"Report: {run.report}", sep="\n")
    return 1 if run.failed else 0


if __name__ == "__main__":
    sys.exit(main())
