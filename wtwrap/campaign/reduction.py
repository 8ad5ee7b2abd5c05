"""All that a report needs of one case, worked out once and kept beside its output.

The file is a line of JSON that names some arrays, and then their bytes. It is only a cache: whatever is missing, cut
short or out of date is made again from the output.
"""

import json
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wtwrap.campaign.channels import CASE_MEANS, design_loads, floating_channels
from wtwrap.campaign.folder import CaseResult
from wtwrap.campaign.records import Statistics
from wtwrap.campaign.welds import Counted, Weld
from wtwrap.errors import InputError
from wtwrap.files import atomic_stream, digest, source_digest
from wtwrap.model.study import Study
from wtwrap.results.read import read_series
from wtwrap.results.series import TimeSeries

REDUCED_FILE = "reduced.bin"
Arrays = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class Reducer:
    study: Study

    @cached_property
    def welds(self) -> dict[str, Weld]:
        return {name: Weld(name, self.study) for name in self.study.turbine.sections}

    @cached_property
    def _settings(self) -> str:
        sections = [(float(weld.section.diameter), float(weld.section.thickness)) for weld in self.welds.values()]
        return digest([source_digest(), self.study.fatigue.model_dump(mode="json"), sections])

    def _stamp(self, case: CaseResult) -> list[Any]:
        return [self._settings, case.output_sha256, case.counts_for_fatigue, case.time_share == "events"]

    def statistics(self, folder: Path, case: CaseResult) -> Statistics:
        head, arrays = self._load(folder, case, "statistics")
        return Statistics(dict(head["units"]), arrays["statistics"])

    def counted(self, folder: Path, case: CaseResult, section: str, cycles: bool = True) -> Counted:
        """Without `cycles`, those are not read."""
        wanted = [f"{section}.{name}" for name in Counted._fields if cycles or name != "cycles"]
        arrays = self._load(folder, case, *wanted)[1]
        return Counted(*(arrays.get(f"{section}.{name}", np.zeros(0)) for name in Counted._fields))

    def refresh(self, folder: Path, case: CaseResult) -> None:
        self._load(folder, case)

    def _load(self, folder: Path, case: CaseResult, *names: str) -> tuple[dict[str, Any], Arrays]:
        with (
            suppress(OSError, ValueError, KeyError, TypeError),
            (folder / case.folder / REDUCED_FILE).open("rb") as file,
        ):
            head, start = json.loads(file.readline()), file.tell()
            if head["stamp"] == self._stamp(case) and file.seek(0, 2) == start + head["size"]:
                arrays = {}
                for name, (offset, dtype, shape) in ((name, head["arrays"][name]) for name in names):
                    file.seek(start + offset)
                    content = file.read(np.dtype(dtype).itemsize * math.prod(shape))
                    arrays[name] = np.frombuffer(content, dtype).reshape(shape)
                return head, arrays
        return self.store(folder, case, read_series(folder / str(case.output)))

    def store(self, folder: Path, case: CaseResult, series: TimeSeries) -> tuple[dict[str, Any], Arrays]:
        statistics = Statistics.of(dict(self._channels(series)))
        arrays: Arrays = {"statistics": statistics.values}
        for section, weld in self.welds.items() if case.counts_for_fatigue else ():
            counted = weld.count(series, stationary=case.time_share != "events")
            arrays |= {f"{section}.{name}": values for name, values in counted._asdict().items()}
        offsets = np.cumsum([0, *(values.nbytes for values in arrays.values())]).tolist()
        layout = {name: (at, a.dtype.str, a.shape) for (name, a), at in zip(arrays.items(), offsets, strict=False)}
        head = {"stamp": self._stamp(case), "units": statistics.units, "arrays": layout, "size": offsets[-1]}
        with suppress(OSError), atomic_stream(folder / case.folder / REDUCED_FILE) as stream:
            stream.write(json.dumps(head).encode() + b"\n" + b"".join(a.tobytes() for a in arrays.values()))
        return head, arrays

    def _channels(self, series: TimeSeries) -> Iterator[tuple[str, tuple[str, NDArray[Any]]]]:
        """Leave out what the record lacks. Whoever needs it then reads the output, and meets the reason."""
        loads, resultants = design_loads(self.study.turbine)
        for name in (*loads, *CASE_MEANS.values(), *floating_channels(series)):
            with suppress(InputError):
                yield name, (series.unit(name), series[name])
        for formula in resultants:
            with suppress(InputError):
                yield formula.name, (formula.unit, formula.added_to(series)[formula.name])
