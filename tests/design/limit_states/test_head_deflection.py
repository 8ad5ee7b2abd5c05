"""The head's movement, against example A's SAP2000 and a cantilever's closed forms."""

from pathlib import Path

import numpy as np
import pytest

import wtwrap

EXAMPLE = Path(__file__).parents[3] / "examples" / "direct-drive" / "pile-head.yaml"
BENDING, SHEARING = 210e9 * 18.86273, 80.8e9 * 0.53 * 4.28482  # example A's tube: EI, and G A with Cowper's factor
TUBE = [6.16, 0.23]
FORCE = 5e6  # N, characteristic, at 20 m


def pushed(folder, design, heights=(-30, 20), **pile):
    """A pile from -30 to 10 m, and a stub of tower, under a force at the top."""
    rows = [f"{height},{FORCE / 1e6},0,0,0,{FORCE * (20 - height) / 1e6},0" for height in heights]
    table = folder / "loads.csv"
    table.write_text("\n".join(["height (m),Fx (MN),Fy (MN),Fz (MN),Mx (MN m),My (MN m),Mz (MN m)", *rows]))
    return wtwrap.OutsideStudy(
        monopile={"stations": [[-30, *TUBE], [10, *TUBE]], **pile},
        tower={"stations": [[10, *TUBE], [20, *TUBE]]},
        loads={"extremes": [{"file": table, "safety_factor": 1.35}]},
        design={"checks": ["head-deflection", "yield"], **design},
    )


def cantilever(along):
    """Shift and tilt at a distance from the clamp, on a length of 50 m."""
    shift = FORCE * along**2 * (3 * 50 - along) / (6 * BENDING) + FORCE * along / SHEARING
    return {"height": along - 30, "deflection": shift, "rotation": FORCE * along * (2 * 50 - along) / (2 * BENDING)}


def test_example_a_cantilever(tmp_path):
    checked = wtwrap.check(EXAMPLE, tmp_path)
    assert checked.summary["head"] == pytest.approx(
        {"height": -20, "deflection": 0.105959, "rotation": 0.010091}, abs=1e-6
    )
    assert checked.checks.utilisation["head-deflection"] == pytest.approx(np.degrees(0.010091) / 0.5, rel=1e-4)
    assert not checked.passed and "clamped at -41 m" in " ".join(checked.summary["notes"])


def test_with_no_limit_the_head_of_the_pile_is_reported_and_not_judged(tmp_path):
    summary = wtwrap.check(pushed(tmp_path, {}), tmp_path / "out").summary
    assert summary["head"] == pytest.approx(cantilever(40), rel=1e-5)
    assert "head-deflection" not in [each["name"] for each in summary["checks"] + summary["not_made"]]


def test_springs_add_their_shift_and_tilt_at_a_height_inside_a_can(tmp_path):
    springs = {"lateral_stiffness": 1e9, "rocking_stiffness": 1e11, "coupling_stiffness": 0}
    study = pushed(tmp_path, {"head": {"height": -4.3}}, foundation=springs)
    head = wtwrap.check(study, tmp_path / "out").summary["head"]
    tilt = FORCE * 50 / 1e11
    assert head["rotation"] == pytest.approx(cantilever(25.7)["rotation"] + tilt, rel=1e-5)
    assert head["deflection"] == pytest.approx(cantilever(25.7)["deflection"] + FORCE / 1e9 + tilt * 25.7, rel=1e-5)


def test_loads_that_stop_short_of_the_head_leave_the_check_unmade(tmp_path):
    checked = wtwrap.check(pushed(tmp_path, {"head": {"deflection": 1}}, heights=(-30, 0)), tmp_path / "out")
    reasons = {gap["name"]: gap["reason"] for gap in checked.summary["not_made"]}
    assert "from the foot up to 10 m" in reasons["head-deflection"]
    assert checked.summary["head"] is None and not checked.passed


def test_size_stiffens_the_pile_to_the_limit(tmp_path):
    design = {"head": {"deflection": 0.15}, "limits": {"fixed": ["diameters"], "plate_step": 0.005}, "can_length": 10}
    sized = wtwrap.size(pushed(tmp_path, design), tmp_path / "out")
    assert 0.9 < sized.checks.utilisation["head-deflection"] <= 1
