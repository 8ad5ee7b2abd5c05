"""The whole plan, and its file."""

from pathlib import Path
from typing import Any, Self

from pydantic import Field, ValidationError, ValidationInfo, field_validator, model_validator

from wtwrap.files import PathLike
from wtwrap.model.base import FORMAT, Format, Model, Real, Whole, fault, quantity
from wtwrap.model.plan.money import Money
from wtwrap.model.plan.site import PlanSite
from wtwrap.model.plan.tower import PlanTower
from wtwrap.model.plan.turbine import PlanTurbine, SimpleRotor
from wtwrap.model.yaml_file import YamlFile, explain

AS_PLANNED = "As planned"


class Layout(Model):
    turbines: Whole = quantity("-", "How many", 1, ge=1, le=10_000)
    rows: Whole = quantity("-", "Across the prevailing wind", 1, ge=1)
    spacing_across: Real = quantity("-", "In a row, in rotor diameters", 3.0, gt=1, le=100)
    spacing_along: Real = quantity("-", "Between rows, in rotor diameters", 7.0, gt=1, le=100)

    @model_validator(mode="after")
    def _no_empty_row(self) -> Self:
        if self.rows > self.turbines:
            raise fault("there are more rows than turbines.", "rows")
        return self


class EnergyLosses(Model):
    """Each loss is a share of what the others leave."""

    downtime: Real = quantity("-", "Lost while stopped", 0.03, ge=0, le=0.9)
    wakes: Real | None = quantity("-", "Lost to wakes and obstacles. If absent, 0.05 in a farm", None, ge=0, le=0.9)
    electrical: Real = quantity("-", "Lost in cables and converters", 0.02, ge=0, le=0.9)
    other: Real = quantity("-", "Lost to dirt, ice and curtailment", 0.02, ge=0, le=0.9)
    degradation: Real = quantity("-", "Lost with each further year", 0.0, ge=0, le=0.1)
    wind_uncertainty: Real = quantity("-", "Standard deviation of the long-term mean speed", 0.06, ge=0, le=0.4)
    other_uncertainty: Real = quantity("-", "That of the energy, from the curve and the losses", 0.05, ge=0, le=0.5)
    demand: Real | None = quantity("kWh", "A year, to size the rotors for", None, gt=0)


class Plan(Model):
    """A turbine or a farm to be planned: its site, layout and losses, and if wanted its loads, tower and money."""

    format: Format = FORMAT
    name: str = Field("", description="Title of the report")
    site: PlanSite = Field(description="The wind and the surroundings")
    turbine: PlanTurbine = Field(description="Its size and power")
    layout: Layout = Field(Layout(), description="How many stand where")
    energy: EnergyLosses = Field(EnergyLosses(), description="Losses, uncertainty and demand")
    loads: SimpleRotor | None = Field(None, description="For the simplified model of IEC 61400-2")
    tower: PlanTower | None = Field(None, description="To check under those loads")
    money: Money | None = Field(None, description="The budget and the income")
    assumed: tuple[str, ...] = Field((), max_length=50, description="What you guessed. The verdict names each")
    # Last, as its validator needs all the others.
    alternatives: dict[str, dict[str, Any]] = Field(
        {}, max_length=20, description="By name, the keys that differ from this plan's"
    )

    @field_validator("alternatives")
    @classmethod
    def _valid_alternatives(cls, given: dict[str, dict[str, Any]], info: ValidationInfo) -> dict[str, dict[str, Any]]:
        """Keep each one's changes as they validate, since a path in them starts from this file's folder."""
        if len(info.data) < len(cls.model_fields) - 1:
            return given  # the plan's own fault is the one to tell
        plan = cls.model_construct(**info.data)
        kept = {}
        for name, changes in given.items():
            if name == AS_PLANNED or not name.strip():
                raise fault("give this alternative another name.", name)
            if "alternatives" in changes or not changes:
                raise fault("an alternative changes some keys, and has no alternatives of its own.", name)
            try:
                changed = cls.model_validate(plan.merged(changes), context=info.context)
            except ValidationError as error:
                key, message = explain(error.errors()[0])
                raise fault(message, name, *key) from None
            if plan.money and changed.money and changed.money.currency != plan.money.currency:
                raise fault("alternatives are compared in the plan's one currency.", name, "money", "currency")
            kept[name] = _only(changes, changed.model_dump(mode="json", exclude_unset=True))
        return kept

    def alternative(self, name: str) -> Self:
        """Return one of `alternatives` as a whole plan.

        :param name: Its key.
        :returns: This plan with those changes, and with no alternatives.
        """
        whole = self.merged(self.alternatives[name])
        return self.model_validate(whole | {"alternatives": {}})

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        hub = self.turbine.hub
        radius = self.turbine.radius
        loads = self.loads
        tower = self.tower
        if loads and abs((loads.radius or radius) / radius - 1) > 0.01:
            raise fault(f"the turbine's radius is {radius:.4g} m. Make them agree.", "loads", "radius")
        if loads and loads.blade_centre >= radius:
            raise fault(f"this is beyond the tip, at {radius:.4g} m.", "loads", "blade_centre")
        if tower and not loads:
            raise fault("a tower is checked under the rotor's `loads`. Add those.", "tower")
        if tower and loads and tower.top_mass < loads.rotor_mass:
            raise fault(f"the rotor alone has {loads.rotor_mass:g} kg.", "tower", "top_mass")
        if tower and tower.steel and not (tower.steel.bottom == 0 and 0.85 * hub <= tower.steel.top <= hub):
            raise fault(f"the tube must run from 0 to just under the hub, at {hub:g} m.", "tower", "steel", "stations")
        if tower and (tower.lifted_length or 0) > (tower.steel.top if tower.steel else hub):
            raise fault("this is longer than the tower.", "tower", "lifted_length")
        return self


def _only(changes: Any, validated: Any) -> Any:
    """Return the validated values of just the keys that are changed."""
    if not (isinstance(changes, dict) and isinstance(validated, dict)):
        return validated
    return {key: _only(value, validated.get(key)) for key, value in changes.items()}


def load_plan(plan: Plan | PathLike) -> Plan:
    """Load a plan file. The paths in it start from its own folder.

    :param plan: The path of a YAML file. A `Plan` is returned as it is.
    :returns: The validated plan.
    :raises InputError: If the file cannot be read, holds a bad value, or is a study.
    """
    if isinstance(plan, Plan):
        return plan
    file = YamlFile.read(Path(plan))
    if "load_cases" in file.data:
        raise file.error(("load_cases",), "this is a study, for `wtwrap run`. A plan has a `site` and a `turbine`.")
    return file.validate(Plan, file.data)
