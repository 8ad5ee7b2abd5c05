"""Pictures of an airfoil's polars, and of a rotor's coefficients over tip-speed ratio and pitch."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from wtwrap.airfoils.polar import COEFFICIENTS, Polar
from wtwrap.arrays import FloatArray
from wtwrap.report.palette import CURVE_COLOURS, Colour
from wtwrap.report.plotting import axis, framed
from wtwrap.report.turbine_figures import Picture, line
from wtwrap.rotor.surfaces import RotorSurfaces

WORKING_ANGLES = [-25, 45]  # deg
CONTOURS = 16  # at most
SURFACE_HEIGHT = 400  # px


class DrawnPolar(NamedTuple):
    """`start` is what the polar was made from, such as its file's own points."""

    label: str
    polar: Polar
    start: Polar | None


def polar_figures(polars: Sequence[DrawnPolar]) -> Iterator[Picture]:
    dots = ". The dots are the polar as it was given" if any(each.start for each in polars) else ""
    for name in COEFFICIENTS:
        title = f"{name.capitalize()} coefficient"
        for caption, shown in ((f"{title}{dots}", WORKING_ANGLES), (f"{title}, over the whole circle", [-180, 180])):
            traces = [trace for index, each in enumerate(polars) for trace in _traces(each, name, index)]
            yield caption, framed(traces, xaxis=axis("Angle of attack (deg)", range=shown), yaxis=axis(title))


def _traces(drawn: DrawnPolar, name: str, index: int) -> Iterator[dict[str, Any]]:
    colour = CURVE_COLOURS[index % len(CURVE_COLOURS)]
    group = {"legendgroup": drawn.label}
    yield line(drawn.label, drawn.polar.angle, getattr(drawn.polar, name), line={"color": colour}, **group)
    if drawn.start:
        style = {"mode": "markers", "marker": {"color": colour, "size": 4}, "showlegend": False}
        yield line(drawn.label, drawn.start.angle, getattr(drawn.start, name), **style, **group)


def surface_figures(surfaces: RotorSurfaces) -> Iterator[Picture]:
    best = surfaces.best
    marker = {"color": Colour.ORANGE, "size": 9}
    peak = line("Most power", [best.pitch], [best.tip_speed_ratio], mode="markers", marker=marker, showlegend=False)
    for name, values in (("Power", surfaces.power), ("Thrust", surfaces.thrust), ("Torque", surfaces.torque)):
        axes = {"xaxis": axis("Pitch (deg)"), "yaxis": axis("Tip-speed ratio")}
        figure = framed([_contours(surfaces, values), peak], SURFACE_HEIGHT, **axes)
        yield f"{name} coefficient, where it is positive. The dot marks the most power", figure


def _contours(surfaces: RotorSurfaces, values: FloatArray) -> dict[str, Any]:
    """A rotor that is driven has large negative values, which would take up the whole scale."""
    highest = max(float(values.max()), np.finfo(float).eps)
    decade = 10 ** np.floor(np.log10(highest / CONTOURS))
    step = float(next(decade * factor for factor in (1, 2, 5, 10) if decade * factor * CONTOURS >= highest))
    return {
        "type": "contour",
        "x": surfaces.pitches.tolist(),
        "y": surfaces.tip_speed_ratios.tolist(),
        "z": values.round(6).tolist(),
        "colorscale": [[0, Colour.PAPER], [1, Colour.LIGHT_BLUE]],  # pale, so that the labels can be read
        "showscale": False,
        "autocontour": False,
        "contours": {"start": 0, "end": highest, "size": step, "showlabels": True},
        "hovertemplate": "%{z:.4f} at %{x} deg and a ratio of %{y}<extra></extra>",
    }
