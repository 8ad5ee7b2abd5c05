"""The main figures of a turbine that was made from a specification, and what was assumed of it."""

import pandas as pd

from wtwrap.model.turbine import Turbine
from wtwrap.report.analysis import Analysis
from wtwrap.report.caveats import assumed_rows
from wtwrap.sited_turbine import SitedTurbine


def first_turbine_analysis(turbine: Turbine) -> Analysis:
    sited = SitedTurbine.at(turbine)
    rated = sited.operation.at(sited.operation.rated_wind_speed)
    rotor = turbine.rotor
    figures = [
        ("rated wind speed", rated.wind_speed[0], "m/s"),
        ("rated rotor speed", turbine.operation.rated_rotor_speed, "rpm"),
        ("thrust at rated wind", rated.thrust[0] / 1e3, "kN"),
        ("one blade", (rotor.mass - rotor.hub_mass) / rotor.blade_count / 1e3, "t"),
        ("rotor and nacelle", (rotor.mass + turbine.nacelle.mass) / 1e3, "t"),
        ("tower", turbine.tower.mass / 1e3, "t"),
        *([("monopile above the mudline", turbine.monopile.mass / 1e3, "t")] if turbine.monopile else []),
        ("first fore-aft mode", sited.modes.fore_aft[0].frequency, "Hz"),
    ]
    tables = {
        "figures": pd.DataFrame(figures, columns=["figure", "value", "unit"]),
        "assumed": pd.DataFrame(assumed_rows(turbine), columns=["key", "value", "how"]),
    }
    return Analysis(turbine.name, tables, {}, turbine.caveats)
