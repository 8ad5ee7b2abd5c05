"""An airfoil's polars as tables."""

import numpy as np
import pandas as pd

from wtwrap.airfoils.polar import Polar
from wtwrap.model.airfoil import Airfoil

WORKING_RANGE = 30.0  # deg either way. Further out a stalled section has a second peak of lift


def polar_rows(airfoil: Airfoil) -> pd.DataFrame:
    """The columns are named so that the table is read back as it is."""
    rows = [
        (each.reynolds_number, point.angle, point.lift, point.drag, point.moment)
        for each in airfoil.by_reynolds_number
        for point in each.polar
    ]
    return pd.DataFrame(rows, columns=["reynolds_number", "angle_deg", "lift", "drag", "moment"], dtype=float)


def polar_summary(airfoil: Airfoil) -> pd.DataFrame:
    return pd.DataFrame(map(_summary, airfoil.by_reynolds_number), dtype=float)


def _summary(airfoil: Airfoil) -> dict[str, float | None]:
    whole = Polar.of(airfoil.polar)
    working = whole.at(np.unique(whole.angle.clip(-WORKING_RANGE, WORKING_RANGE)))
    lift_to_drag = np.divide(working.lift, working.drag, out=np.zeros(working.lift.size), where=working.drag > 0)
    lifts = bool(working.lift.max() > 0)
    return {
        "reynolds_number": airfoil.reynolds_number,
        "zero_lift_deg": working.zero_lift_angle,
        "most_lift": working.lift.max(),
        "most_lift_deg": working.angle[working.lift.argmax()] if lifts else None,
        "least_drag": working.drag.min(),
        "best_lift_to_drag": lift_to_drag.max(),
        "best_deg": working.angle[lift_to_drag.argmax()] if lifts else None,
    }
