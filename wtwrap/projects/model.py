"""What a project holds beside its study or its plan."""

from typing import Literal

from pydantic import Field

from wtwrap.model.base import Model, Real, Row, Whole, quantity
from wtwrap.model.plan.plan import Plan
from wtwrap.model.study import Study


class RunOptions(Model):
    engine: Literal["auto", "openfast", "builtin"] = Field(
        "auto", description="auto takes OpenFAST where it is found. builtin screens a case in a second"
    )
    jobs: Whole | None = quantity("-", "Cases at a time. If absent, one for each core", None, ge=1, le=1024)
    timeout: Real | None = quantity("s", "For each case. If absent, 30 minutes with no progress", None, gt=0)
    retry: bool = Field(False, description="Run a case that fails once more, at half the time step")


class Variation(Row):
    key: str = Field(min_length=1, description="As in site.mean_wind_speed or ElastoDyn.YawDOF")
    values: str = Field(min_length=1, description="As in 8, 9.5, 11")


class SweepOptions(Model):
    vary: tuple[Variation, ...] = Field(
        (), max_length=20, description="A key, as in site.mean_wind_speed or ElastoDyn.YawDOF, and values, as in 8, 9.5"
    )
    together: bool = Field(False, description="Take the values in turn, and not as a grid")


class CampbellOptions(Model):
    rotor_speeds: tuple[Real, ...] = quantity("rpm", "If absent, seven from rest to rated", (), max_length=100)
    wind_speeds: tuple[Real, ...] = quantity("m/s", "Or these points of the operating curve", (), max_length=100)
    air: bool = Field(True, description="With the wind's stiffness and damping")


class Project(Model):
    name: str = Field(min_length=1, max_length=200, description="Shown in the list of projects")
    notes: str = Field("", max_length=100_000, description="For yourself")
    preset: str = Field("", description="That the turbine came from")


class StudyProject(Project):
    study: Study = Field(description="What `wtwrap run` takes")
    run: RunOptions = Field(RunOptions(), description="How its cases run")
    sweep: SweepOptions = Field(SweepOptions(), description="Run the study over several values")
    campbell: CampbellOptions = Field(CampbellOptions(), description="Where OpenFAST linearises it")


class PlanProject(Project):
    plan: Plan = Field(description="What `wtwrap plan` takes")
