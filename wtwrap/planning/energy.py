"""A year's energy, from every bin of the wind."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wtwrap.arrays import FloatArray
from wtwrap.constants import AIR_DENSITY
from wtwrap.model.base import column
from wtwrap.model.plan.plan import Plan
from wtwrap.model.plan.turbine import PlanTurbine
from wtwrap.model.site import Site
from wtwrap.model.turbine import Turbine
from wtwrap.planning.findings import PlanFindings, Quantity, cautions, clause
from wtwrap.planning.rounded_constants import HOURS_PER_YEAR
from wtwrap.planning.site import HubClimate
from wtwrap.planning.wind_distribution import NEGLIGIBLE_TIME, WindDistribution
from wtwrap.sited_turbine import SitedTurbine

USUAL_WAKES = 0.05
TO_P90 = 1.28155  # standard deviations
MODEL_CURVE_POINTS = 89

PowerCurve = Callable[[FloatArray], FloatArray]  # kW in the site's air, against the wind at the hub


@dataclass(frozen=True)
class AnnualEnergy:
    """A farm's yield. `net` gives one turbine's kWh in its first year, with every wind speed times its argument."""

    net: Callable[[float], float]
    findings: PlanFindings


def assess_energy(plan: Plan, climate: HubClimate) -> AnnualEnergy:
    given = plan.energy
    count = plan.layout.turbines
    winds = climate.winds
    power = _power_curve(plan.turbine, climate)
    losses = _losses(plan)
    kept = math.prod(1 - loss for loss in losses.values())

    def net(wind_factor: float) -> float:
        return kept * float(winds.hours @ power(wind_factor * winds.speeds))

    per_turbine = net(1)
    from_wind = abs(net(1 + given.wind_uncertainty) - net(1 - given.wind_uncertainty)) / 2
    from_the_rest = given.other_uncertainty * per_turbine
    deviation = math.hypot(from_wind, from_the_rest)
    p90_per_turbine = max(per_turbine - TO_P90 * deviation, 0)

    rated = plan.turbine.greatest_power
    facts = {
        "turbines": Quantity(count),
        "rated_power": Quantity(rated, "kW"),
        "gross_per_turbine": Quantity(per_turbine / kept, "kWh/year"),
        "losses": Quantity(1 - kept, "share"),
        "net_per_turbine": Quantity(per_turbine, "kWh/year"),
        "capacity_factor": Quantity(per_turbine / (rated * HOURS_PER_YEAR), "share"),
        "p50": Quantity(count * per_turbine, "kWh/year"),
        "p90": Quantity(count * p90_per_turbine, "kWh/year"),
        "uncertainty": Quantity(deviation / per_turbine if per_turbine > 0 else None, "share"),
    }
    if given.demand and per_turbine > 0:
        growth = given.demand / (count * per_turbine)  # in swept area, at the same power per area
        facts |= {
            "diameter_for_demand": Quantity(2 * plan.turbine.radius * math.sqrt(growth), "m"),
            "rating_for_demand": Quantity(rated * growth, "kW"),
            "turbines_for_demand": Quantity(math.ceil(growth * count - 1e-9)),
        }
    origins = ["given" if name in given.model_fields_set else "assumed" for name in losses]
    tables = {
        "energy_by_bin": _by_bin(winds, power),
        "losses_taken": pd.DataFrame({"loss": list(losses), "share": losses.values(), "origin": origins}),
    }
    findings = PlanFindings(facts, tables, doubts=_assumptions(plan, losses))
    return AnnualEnergy(net, findings + cautions(*_notes(plan.turbine, per_turbine)))


def _power_curve(turbine: PlanTurbine, climate: HubClimate) -> PowerCurve:
    if turbine.power_coefficient and turbine.rated_power:
        return _constant_cp_curve(turbine, turbine.power_coefficient, turbine.rated_power, climate.air_density)
    if model := turbine.loaded_model:
        return _model_curve(model, climate)
    return _tabulated_curve(turbine, climate.air_density)


def _constant_cp_curve(turbine: PlanTurbine, power_coefficient: float, rated: float, air_density: float) -> PowerCurve:
    per_speed_cubed = 0.5e-3 * air_density * turbine.area * power_coefficient

    def power(wind: FloatArray) -> FloatArray:
        running = (wind >= turbine.cut_in_wind_speed) & (wind <= turbine.cut_out_wind_speed)
        return np.where(running, np.minimum(per_speed_cubed * wind**3, rated), 0.0)

    return power


def _model_curve(model: Turbine, climate: HubClimate) -> PowerCurve:
    speeds = np.linspace(model.operation.cut_in_wind_speed, model.operation.cut_out_wind_speed, MODEL_CURVE_POINTS)
    shear = min(max(climate.shear, -0.5), 1)  # as far as a study's site takes it
    site = Site(air_density=climate.air_density, shear_exponent=shear)
    steady = SitedTurbine.at(model, site).operation.at(speeds)
    powers = np.maximum(steady.power / 1e3, 0)
    return lambda wind: np.interp(wind, speeds, powers, left=0, right=0)


def _tabulated_curve(turbine: PlanTurbine, air_density: float) -> PowerCurve:
    """By IEC 61400-12-1, thin air takes power from a stalled rotor, and delays a pitching one."""
    speeds = column(turbine.power_curve, "speed")
    powers = column(turbine.power_curve, "power")
    cut_out = speeds[powers > 0][-1]  # in any air
    density_ratio = air_density / AIR_DENSITY
    stalls = turbine.regulation == "stall"
    power_factor = density_ratio if stalls else 1.0
    speed_factor = 1.0 if stalls else density_ratio ** (1 / 3)

    def power(wind: FloatArray) -> FloatArray:
        in_standard_air = np.where(wind > cut_out, wind, np.minimum(speed_factor * wind, cut_out))
        return power_factor * np.interp(in_standard_air, speeds, powers, left=0, right=0)

    return power


def _losses(plan: Plan) -> dict[str, float]:
    given = plan.energy
    wakes = given.wakes
    if wakes is None:
        wakes = USUAL_WAKES if plan.layout.turbines > 1 else 0.0
    return {"downtime": given.downtime, "wakes": wakes, "electrical": given.electrical, "other": given.other}


def _by_bin(winds: WindDistribution, power: PowerCurve) -> pd.DataFrame:
    hours = winds.binned()
    energies = winds.binned(power(winds.speeds))
    shown = np.flatnonzero(hours > NEGLIGIBLE_TIME * hours.sum())  # a bin's index is its speed
    columns = {
        "speed (m/s)": shown,
        "hours": hours[shown],
        "power (kW)": energies[shown] / hours[shown],
        "energy (kWh)": energies[shown],
    }
    return pd.DataFrame(columns)


def _assumptions(plan: Plan, losses: dict[str, float]) -> tuple[str, ...]:
    stated = plan.energy.model_dump(exclude_unset=True, exclude_none=True)
    usual_losses = [name for name, share in losses.items() if share and name not in stated]
    doubts = []
    if usual_losses:
        doubts.append(f"the energy's losses are assumed ({', '.join(usual_losses)})")
    if not {"wind_uncertainty", "other_uncertainty"} <= stated.keys():
        doubts.append("the uncertainty behind P90 is assumed")
    if plan.turbine.power_coefficient:
        doubts.append("the power follows from a constant Cp, and from no measured curve")
    if model := plan.turbine.loaded_model:
        doubts += map(clause, model.caveats)
    return tuple(doubts)


def _notes(turbine: PlanTurbine, energy: float) -> list[str]:
    notes = []
    if energy <= 0:
        notes.append("The turbine gives no energy in this wind.")
    if model := turbine.loaded_model:
        if model.tail and model.tail.hinge:
            notes.append(
                "This turbine furls, which its steady curve leaves out. The energy is far too high in strong wind."
            )
        notes.append("The model's curve is for steady wind. Turbulence rounds its knee, and usually takes a little.")
    if turbine.power_curve and turbine.power_curve[-1].speed < 20:
        notes.append("The power curve ends under 20 m/s, and stronger winds count for nothing.")
    if (turbine.power_coefficient or 0) > 0.45:
        notes.append("A constant Cp over 0.45 from the wind to the wire is more than most turbines give.")
    return notes
