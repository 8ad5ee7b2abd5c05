"""What a study expands to."""

from dataclasses import asdict

import pandas as pd

from wtwrap.campaign.estimate import estimate
from wtwrap.campaign.run_folder import PlannedCase
from wtwrap.files import PathLike
from wtwrap.loadcases.expand import expand
from wtwrap.model.study import Study
from wtwrap.model.study_file import load_study
from wtwrap.sited_turbine import SitedTurbine

UNITS = {
    "wind_speed": "m/s",
    **dict.fromkeys(("significant_height", "water_level"), "m"),
    **dict.fromkeys(("yaw_error", "misalignment", "azimuth"), "deg"),
    **dict.fromkeys(("peak_period", "duration", "transient", "openfast_seconds", "builtin_seconds"), "s"),
    **dict.fromkeys(("openfast_bytes", "builtin_bytes"), "bytes"),
}


def cases(study: Study | PathLike) -> pd.DataFrame:
    """List the simulations that a study expands to. Nothing runs.

    :param study: A `Study`, or the path of a study file.
    :returns: A row for each case, indexed by its id: its DLC, wind, sea, seed and safety factor, and its rough
        processor time and disk on each engine. `attrs["units"]` has the units.
    :raises InputError: If the study is not valid.
    """
    study = load_study(study)
    sited = SitedTurbine.at(study.turbine, study.site)
    rows = [
        asdict(PlannedCase.of(case, ""))
        | {"azimuth": case.script.azimuth, "duration": case.duration, "transient": case.transient}
        | asdict(estimate(sited, case, study.overrides))
        for case in expand(study)
    ]
    table = pd.DataFrame(rows).drop(columns=["key", "folder"]).astype({"seed": "Int64"}).set_index("id")
    table.attrs["units"] = UNITS
    return table
