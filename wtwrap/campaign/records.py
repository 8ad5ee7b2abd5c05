"""Time series with what each stands for, whether a run, a manifest or a plain list gave them."""

import re
from dataclasses import dataclass

import numpy as np

from wtwrap.arrays import FloatArray
from wtwrap.campaign.folder import CaseResult, RunRecord
from wtwrap.loadcases.recipe import SAFETY_FACTOR
from wtwrap.model.conditions import standard_of
from wtwrap.results.reading import Source

STATISTICS = ("mean", "std", "min", "max")


@dataclass(frozen=True)
class Statistics:
    """`values` has a row for each channel of `units`, and a column for each of `STATISTICS`."""

    units: dict[str, str]
    values: FloatArray

    @classmethod
    def of(cls, channels: dict[str, tuple[str, FloatArray]]) -> "Statistics":
        signals = np.array([values for _, values in channels.values()], ndmin=2)
        found = [getattr(signals, name)(axis=1) for name in STATISTICS] if channels else []
        return cls({name: unit for name, (unit, _) in channels.items()}, np.transpose(found))

    def __getitem__(self, name: str) -> dict[str, float]:
        return dict(zip(STATISTICS, self.values[list(self.units).index(name)].tolist(), strict=True))


@dataclass(frozen=True)
class Record:
    """Records of one `group` differ only in their `seed`. `hours` are of the whole life; `occurrences` are yearly."""

    source: Source
    name: str
    dlc: str = ""
    wind_speed: float | None = None
    group: str = ""
    seed: str | None = None
    safety_factor: float = 1.0
    characteristic: str = "largest"
    state: str = "production"
    direction: float | None = None
    sea_state: str = ""
    weight: float = 1.0
    hours: float | None = None
    occurrences: float | None = None


def seed_label(case: CaseResult) -> str | None:
    return None if case.seed is None else "".join(re.findall(r"_s(\d+)$", case.id))


def record_of(run: RunRecord, case: CaseResult) -> Record:
    row = standard_of(run.study).load_cases.get(case.dlc)  # for a plan that is older than these keys
    return Record(
        str(run.folder / str(case.output)),
        case.id,
        case.dlc,
        case.wind_speed,
        re.sub(r"_s\d+$", "", case.id),
        seed_label(case),
        case.safety_factor or (row and row.safety_factor) or SAFETY_FACTOR,
        case.characteristic or (row.characteristic if row else "largest"),
        case.time_share or "production",
        sea_state=f"{case.significant_height:.3g} m, {case.peak_period:.3g} s" if case.significant_height else "",
    )
