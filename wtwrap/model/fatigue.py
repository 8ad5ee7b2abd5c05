"""How damage is summed: the S-N curve and its factors."""

from itertools import pairwise
from typing import Any, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from wtwrap.model.base import FORMAT, Format, Model, Real, Row, Whole, beside_source, fault, quantity, require_rising
from wtwrap.model.yaml_file import YamlFile

WeldRouteName = Literal["iec", "dnv"]
WeldMethod = Literal["rainflow", "dirlik", "markov"]


class CurvePoint(Row):
    cycles: Real = quantity("-", "To failure", gt=0)
    stress_range: Real = quantity("MPa", "Peak to valley", gt=0)


class CurveLine(Row):
    slope: Real = quantity("-", "m, in log N = log a - m log S", ge=1, le=50)
    log_a: Real = quantity("-", "To base 10, for ranges in MPa", ge=-100, le=250)


class SyntheticCurve(Model):
    """Unwelded steel, by GL 2012, appendix 5.B."""

    yield_strength: Real = quantity("MPa", "Rp", ge=100, le=2000)
    tensile_strength: Real = quantity("MPa", "Rm", ge=290, le=2500)
    roughness: Real | None = quantity("um", "Rz. If absent, the surface is polished", None, ge=1, le=500)
    surface_factor: Real | None = quantity("-", "Fo, in place of the roughness", None, ge=0.3, le=1)
    technology_factor: Real = quantity("-", "Ft", 1.0, ge=0.5, le=1)
    notch_factor: Real = quantity("-", "Of the detail", 1.0, ge=1, le=10)
    stress_ratio: Real = quantity("-", "R, the least stress over the greatest", -1.0, ge=-1, lt=1)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.yield_strength > self.tensile_strength:
            raise fault("must be at most tensile_strength.", "yield_strength")
        if self.roughness and self.surface_factor:
            raise fault("give this or `roughness`, not both.", "surface_factor")
        return self


class CurveDescription(Model):
    """An S-N curve of your own. It has `points`, `lines` or `synthetic`."""

    format: Format = FORMAT
    name: str = Field("the user's own", description="Shown in the report")
    points: tuple[CurvePoint, ...] = Field((), max_length=100, description="Joined by straight lines on log-log axes")
    lines: tuple[CurveLine, ...] = Field((), max_length=10, description="From the least slope; joined where they cross")
    synthetic: SyntheticCurve | None = Field(None, description="GL's curve from a steel's strength")
    cut_off: Real | None = quantity(
        "MPa", "Smaller ranges do no damage. If absent, the last of `points`, or none", None, ge=0
    )
    thickness_exponent: Real | None = quantity("-", "If absent 0, or 0.1 if synthetic", None, ge=0, le=1)
    reference_thickness: Real = quantity("m", "Up to which a wall loses no strength", 0.025, gt=0, le=1)

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        forms_given = sum(map(bool, (self.points, self.lines, self.synthetic)))
        if forms_given != 1 or len(self.points) == 1:
            raise fault("give one of these: two or more `points`, `lines`, or `synthetic`.")
        require_rising(self.points, "cycles", "points")
        require_rising(self.lines, "slope", "lines")
        for index, (upper, lower) in enumerate(pairwise(self.points), start=1):
            if lower.stress_range >= upper.stress_range:
                raise fault("the range must fall from row to row. A cut-off needs no row of its own.", "points", index)
        log_knees = [(lower.log_a - upper.log_a) / (lower.slope - upper.slope) for upper, lower in pairwise(self.lines)]
        if log_knees != sorted(log_knees, reverse=True) or any(abs(log_knee) > 15 for log_knee in log_knees):
            raise fault("these lines do not cross in turn at falling ranges. Check each log_a.", "lines")
        if self.cut_off and (self.synthetic or (self.points and self.cut_off >= self.points[-2].stress_range)):
            raise fault("must be on the last line of `points` or `lines`.", "cut_off")
        return self


def curve_in(value: Any, info: ValidationInfo) -> Any:
    """Read a curve that is written in place or in a file, and leave a name as it is."""
    if isinstance(value, dict):
        return CurveDescription.model_validate(value)
    if not str(value).lower().endswith((".yaml", ".yml")) or isinstance(value, CurveDescription):
        return value
    file = YamlFile.read(beside_source(value, info))
    return file.validate(CurveDescription, file.data)


class FatigueSettings(Model):
    route: WeldRouteName | None = Field(None, description="The welds' curves and factors. If absent, the standard's")
    method: WeldMethod = Field("rainflow", description="The one that the verdict and `size` rest on")
    detail_category: Real = quantity(
        "MPa",
        "EN 1993-1-9 stress range at two million cycles, in air. If absent, the route's curve",
        71.0,
        ge=36,
        le=160,
    )
    curve: str | CurveDescription | None = Field(
        None, description="In place of `detail_category`: a name such as `dnv-d-air`, a YAML file, or a curve in place"
    )
    mudline_curve: str | CurveDescription | None = Field(None, description="Outside a pile, below the splash zone")
    material_factor: Real = quantity(
        "-", "Partial factor on fatigue strength, in every zone. If absent, the route's for each", 1.25, ge=1, le=3
    )
    load_factor: Real = quantity("-", "Partial factor on stress", 1.0, ge=1, le=3)
    stress_concentration: Real = quantity("-", "Multiplies the nominal stress", 1.0, ge=1, le=10)
    thickness_effect: bool = Field(True, description="Reduce the strength of thick walls, by the curve's exponent")
    mean_stress: Literal["none", "goodman", "gerber", "gl"] = Field("none", description="The correction for it")
    tensile_strength: Real | None = quantity("MPa", "For `mean_stress`", None, gt=0)
    yield_strength: Real | None = quantity("MPa", "For GL's `mean_stress`", None, gt=0)
    residue: Literal["half", "full", "repeat", "ignore"] = Field("half", description="The ranges that do not close")
    wohler_exponent: Real = quantity("-", "For damage-equivalent loads only", 4.0, ge=1, le=30)
    equivalent_cycles: Real = quantity("-", "Cycle count of lifetime damage-equivalent loads", 1e7, gt=0)
    points: Whole = quantity("-", "Stress points round each section", 36, ge=8, le=360)
    range_classes: Whole | None = quantity("-", "Of the Markov matrix. If absent, 128", None, ge=8, le=1024)
    mean_classes: Whole | None = quantity("-", "Of the Markov matrix. If absent, 32", None, ge=1, le=1024)

    _curves = field_validator("curve", "mudline_curve", mode="before")(curve_in)

    @model_validator(mode="after")
    def _one_curve(self) -> Self:
        if self.curve and "detail_category" in self.model_fields_set:
            raise fault("`curve` takes its place. Remove one of the two.", "detail_category")
        return self
