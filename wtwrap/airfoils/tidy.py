"""From a file's rows to a polar whose angles rise, with a note of whatever was changed."""

from typing import NamedTuple

import numpy as np

from wtwrap.airfoils.formats.raw_polar import RawPolar
from wtwrap.airfoils.polar import ANGLE_DECIMALS, HALF_TURN, Polar
from wtwrap.arrays import FloatArray
from wtwrap.model.airfoil import MOST_POINTS
from wtwrap.tables.refusal import Origin

ANGLE, LIFT, DRAG, MOMENT = range(4)  # the columns of `rows`
ROUNDED_HALF_TURN = 0.1  # deg; pi is often written as 3.14
WIDEST_GAP = 90.0  # deg, between a row at a half turn and the next, unless it is only padding
MOST_ROWS = MOST_POINTS - 200  # which leaves room for the extension
# No section has a value outside these. Extensions by other programs leave a little negative drag.
POSSIBLE = {"angle": (-361, 361), "lift": (-5, 5), "drag": (-0.05, 5), "moment": (-3, 3)}


class TidyPolar(NamedTuple):
    polar: Polar
    notes: list[str]


def tidy(raw: RawPolar, source: str) -> TidyPolar:
    origin = Origin(source, is_file=False)
    moment = np.full(raw.angle.size, np.nan) if raw.moment is None else raw.moment
    rows = np.column_stack([raw.angle, raw.lift, raw.drag, moment])
    _refuse_impossible(rows, raw, origin)
    notes: list[str] = []
    rows = _complete(rows, notes)
    rows[:, ANGLE] = _within_half_turn(rows[:, ANGLE])
    rows = _rising(rows, notes)
    rows = _without_padding(rows, notes)
    if not 2 <= len(rows) <= MOST_ROWS:
        fault = f"a polar needs 2 to {MOST_ROWS:,} angles, and this has {len(rows):,}."
        raise origin.refusal(fault, raw.lines[0] if raw.lines else None)
    _fill_moment(rows, notes)
    if (rows[:, DRAG] < 0).any():
        notes.append(f"The file has negative drag, down to {rows[:, DRAG].min():g}, which is taken as 0.")
        rows[:, DRAG] = np.maximum(rows[:, DRAG], 0)
    _join_ends(rows, notes)
    if len(rows) == 2:  # as a cylinder's may have, where an airfoil needs three
        rows = np.array([rows[0], rows.mean(axis=0), rows[1]])
    return TidyPolar(Polar(*rows.T), notes)


def _refuse_impossible(rows: FloatArray, raw: RawPolar, origin: Origin) -> None:
    for values, (name, (lowest, highest)) in zip(rows.T, POSSIBLE.items(), strict=True):
        for row in np.flatnonzero((values < lowest) | (values > highest))[:1]:
            fault = f"no polar has {values[row]:g} for its {name}. Check the order of the columns, and their units."
            raise origin.refusal(fault, raw.lines[row])


def _complete(rows: FloatArray, notes: list[str]) -> FloatArray:
    incomplete = np.isnan(rows[:, :MOMENT]).any(axis=1)
    if incomplete.any():
        notes.append(f"Rows that lack an angle, a lift or a drag are left out: {incomplete.sum()} of {len(rows)}.")
    return rows[~incomplete]


def _within_half_turn(angle: FloatArray) -> FloatArray:
    """Some tables run from 0 to 360 degrees."""
    at_end = np.abs(np.abs(angle) - HALF_TURN) <= ROUNDED_HALF_TURN
    at_end &= (angle == angle.min(initial=np.inf)) | (angle == angle.max(initial=-np.inf))
    angle = np.where(at_end, np.copysign(HALF_TURN, angle), angle)
    wrapped = np.where(np.abs(angle) > HALF_TURN, angle - np.copysign(2 * HALF_TURN, angle), angle)
    return wrapped.round(ANGLE_DECIMALS) + 0.0


def _rising(rows: FloatArray, notes: list[str]) -> FloatArray:
    """XFOIL appends each point as it converges, so an angle's last row is from the user's last attempt."""
    latest_first = rows[::-1]
    _, kept, places = np.unique(latest_first[:, ANGLE], return_index=True, return_inverse=True)
    rising = latest_first[kept]
    differing = ~np.isclose(latest_first, rising[places], atol=1e-3, equal_nan=True).all(axis=1)
    if differing.any():
        count = np.unique(latest_first[differing, ANGLE]).size
        notes.append(f"Where an angle is repeated with other values, its last row is taken: at {count} of the angles.")
    return rising


def _without_padding(rows: FloatArray, notes: list[str]) -> FloatArray:
    """Some files have a lone row at each half turn. A line to it would give a blade in cross-wind next to no drag."""
    lifts = len(rows) > 3 and np.ptp(rows[:, LIFT]) > 0  # as a cylinder does not
    if not lifts:
        return rows
    ends = np.array([0, -1])
    gaps = np.abs(np.diff(rows[:, ANGLE])[ends])
    padding = ends[(np.abs(rows[ends, ANGLE]) == HALF_TURN) & (gaps > WIDEST_GAP)]
    if padding.size:
        notes.append(f"The file has no row within {WIDEST_GAP:g} degrees of its row at 180, which is left out.")
    return np.delete(rows, padding, axis=0)


def _fill_moment(rows: FloatArray, notes: list[str]) -> None:
    given = ~np.isnan(rows[:, MOMENT])
    if not given.any():
        notes.append("The file has no pitching moment. It is taken as 0, so the air does not twist the blade by it.")
        rows[:, MOMENT] = 0
    elif not given.all():
        notes.append(f"The pitching moment is interpolated where the file has none: at {(~given).sum()} of the angles.")
        rows[:, MOMENT] = np.interp(rows[:, ANGLE], rows[given, ANGLE], rows[given, MOMENT])


def _join_ends(rows: FloatArray, notes: list[str]) -> None:
    ends = rows[[0, -1]]
    if ends[:, ANGLE].tolist() == [-HALF_TURN, HALF_TURN] and (ends[0, LIFT:] != ends[1, LIFT:]).any():
        notes.append("The file's rows at -180 and 180 degrees differ. Both take their mean.")
        rows[[0, -1], LIFT:] = ends[:, LIFT:].mean(axis=0)
