"""A steel tube under a small rotor, through the checks of `wtwrap check`."""

import tempfile
from pathlib import Path

import pandas as pd

from wtwrap.arrays import FloatArray
from wtwrap.design.findings import Check
from wtwrap.design.judge import Judge
from wtwrap.design.outside import Outside
from wtwrap.model.outside import OutsideStudy
from wtwrap.model.plan.tower import SteelTube
from wtwrap.model.tube import Tube
from wtwrap.planning.loads import GUST_FACTOR, MATERIAL_FACTORS, RotorLoads
from wtwrap.planning.part import Fact, Limit, Part
from wtwrap.planning.tower_loads import TowerCase

CHECKS = ("yield", "shell-buckling", "column-buckling", "fatigue")
WEIGHT_FACTOR = 1.35


def check_tube(
    tube: SteelTube, heights: FloatArray, cases: dict[str, TowerCase], loads: RotorLoads, hub: float, factor: float
) -> Part:
    """Its fatigue is under case A's ranges, once for each passing blade."""
    rows = [
        (key, height, WEIGHT_FACTOR * case.axial[n], factor * case.shear[n], factor * case.moment[n], 0)
        for key, case in cases.items()
        for n, height in enumerate(heights)
    ]
    table = pd.DataFrame(rows, columns=["case", "height", "fz (N)", "fxy (N)", "mxy (N m)", "mz (N m)"])
    running = loads.cases["A"]
    ranges = {height: (running.thrust * (hub - height) + running.bending) / 1e6 for height in (0, tube.top)}
    with tempfile.TemporaryDirectory() as scratch:
        table.to_csv(path := Path(scratch) / "loads.csv", index=False)
        given = {
            "tower": Tube(**{name: getattr(tube, name) for name in Tube.model_fields}),
            "site": {
                "extreme_wind_speed": min(loads.cases["H"].wind / GUST_FACTOR, 100),
                "air_density": loads.air_density,
            },
            "fatigue": {"detail_category": tube.detail_category, "material_factor": MATERIAL_FACTORS["full"][1]},
            "design": {"steel": tube.grade, "checks": CHECKS},
            "loads": {
                "extremes": [{"file": path, "safety_factor": 1}],
                "histograms": [
                    {"height": z, "repeats": 1, "rows": [[size, loads.cycles]]} for z, size in ranges.items()
                ],
            },
        }
        source = Outside(OutsideStudy.model_validate(given), 1)
    cans = source.basis.cans()
    found = Judge(source.basis, cans, source.loads(cans, everything=True)).findings(cans)
    checks = tuple(Limit(f"tower {c.name.replace('-', ' ')}", c.utilisation, _detail(c)) for c in found.checks)
    gaps = (f"the tower's {gap.name.replace('-', ' ')}" for gap in found.not_made if gap.name in CHECKS)
    return Part({"steel_mass": Fact(tube.mass, "kg")}, checks=checks, unchecked=(*gaps, "the tower's resonance"))


def _detail(check: Check) -> str:
    worst = check.governing
    case = (worst.instant.case or "").partition(" ")[0]
    return f"Case {case if len(case) == 1 else 'A'}, at {worst.height or 0:.1f} m. {check.clause}"
