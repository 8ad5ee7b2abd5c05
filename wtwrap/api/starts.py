"""A first file for a job, to go on from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Unpack

from pydantic import ValidationError

from wtwrap.api.options import with_options
from wtwrap.api.start_options import StartOptions
from wtwrap.errors import InputError, suggest
from wtwrap.files import PathLike, write_atomic
from wtwrap.model.base import Model
from wtwrap.model.turbine import Turbine
from wtwrap.model.yaml_file import YamlFile, explain, located, yaml_text
from wtwrap.report.analysis import Analysis
from wtwrap.report.first_turbine import first_turbine_analysis
from wtwrap.specification.page import SPECIFICATION

TURBINE_HEADING = """\
# A first turbine, made from a specification. `assumed`, at the end, lists each value that nobody gave.
# Change a value where it stands, and its mark goes. To confirm one as it is, delete its mark.
# Nothing here is worked out again: after a change of mass or speed, check the tower with `wtwrap modes`.
# The tower is a start for `wtwrap size`, and no design.
"""


@dataclass(frozen=True)
class Start:
    """What `new` wrote.

    :param path: The file.
    :param model: What it holds, such as a `Turbine`.
    :param analysis: Its main figures, what was assumed, and any cautions.
    """

    path: Path
    model: Model
    analysis: Analysis


class Job(NamedTuple):
    """One kind of start."""

    file_name: str
    heading: str  # comments, at the top of the file
    make: Callable[[Mapping[str, Any]], Any]  # the model, from the options that were given
    describe: Callable[[Any], Analysis]


def _specified_turbine(options: Mapping[str, Any]) -> Turbine:
    figures = {name: value for name, value in options.items() if name != SPECIFICATION}
    file = YamlFile.read(Path(options[SPECIFICATION])) if SPECIFICATION in options else None
    data = file.data if file else {SPECIFICATION: {}}
    if file and not isinstance(data.get(SPECIFICATION), dict):
        raise file.error((SPECIFICATION,), "expected this key, with rated_power and the others below it.")
    try:
        return Turbine.model_validate(
            data | {SPECIFICATION: data[SPECIFICATION] | figures}, context={"file": file} if file else None
        )
    except ValidationError as error:
        key, message = explain(error.errors()[0])
    name = key[1] if len(key) == 2 and key[0] == SPECIFICATION else None
    if name and (name in figures or not file):
        flag = "--" + str(name).replace("_", "-")
        raise InputError(f"{name} ({flag}): {message.replace('this key', 'this')}")
    raise file.error(key, message) if file else InputError(located(key, message))


JOBS = {"turbine": Job("turbine.yaml", TURBINE_HEADING, _specified_turbine, first_turbine_analysis)}


@with_options
def new(job: str, out: PathLike, *, force: bool = False, **options: Unpack[StartOptions]) -> Start:
    """Write a first file for a job.

    `turbine` makes a whole turbine from its rated power, rotor diameter, hub height and class, and from whatever else
    is given. Every other value is marked in the turbine's `assumed`. For example::

        start = wtwrap.new("turbine", "mine", rated_power="5 MW", rotor_diameter=126, hub_height=92, wind_class="IB")
        wtwrap.curve(start.path)

    :param job: `turbine`.
    :param out: The folder for the file, which for `turbine` is turbine.yaml.
    :param force: Replace a file that is there.
    :returns: The file's path, what it holds, and its main figures.
    :raises InputError: If an option is missing or bad, or the file is there already.
    """
    if job not in JOBS:
        raise InputError(f"There is no start for '{job}'. {suggest(job, JOBS)}")
    chosen = JOBS[job]
    path = Path(out) / chosen.file_name
    if Path(out).is_file():
        raise InputError(f"{out} is a file. Give a folder, for {chosen.file_name}.")
    if path.exists() and not force:
        raise InputError(f"{path} is there already. Choose another folder, or replace it with --force.")
    source = options.get("specification")
    if source and path.exists() and Path(source).exists() and path.samefile(source):
        raise InputError(f"{path} is the specification itself. Choose another folder.")
    model = chosen.make({name: value for name, value in options.items() if value is not None})
    analysis = chosen.describe(model)
    write_atomic(path, chosen.heading + yaml_text(model, path.parent.absolute()))
    return Start(path, model, analysis)
