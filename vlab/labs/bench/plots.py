"""A notebook's plot: one instrument against one control, with the line through the readings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from vlab.drawing.chart import Axis, Chart, Series
from vlab.drawing.scene import Ink
from vlab.labs.bench.readings import Fit, Points, Reading, fit_of, plotted, points_of
from vlab.labs.format.experiment import Axes, Gauge, Knob, Stage
from vlab.labs.format.spec import Spec
from vlab.messages import tr
from vlab.quantities.formatting import format_number
from vlab.quantities.units import unit

LINE_POINTS, FEW = 20, 12
LEAST_SPAN = 40
"""Of the y axis, in standard deviations, so that mere noise looks flat."""


def readings_chart(
    spec: Spec, readings: Sequence[Reading], stage: Stage, axes: Axes, fitted: bool, chosen: Reading | None
) -> tuple[Chart | None, str]:
    """The plot, if it has a point, and the equation of its line, which passes over what is struck out."""
    x, y = stage.varied, plotted(spec, stage)
    kept = points_of((one for one in readings if not one.struck), x, y, axes)
    struck = points_of((one for one in readings if one.struck and axes != "rate"), x, y, axes)
    marked = points_of([chosen] if chosen and chosen in readings and not chosen.struck else [], x, y, axes)
    across, up = _axes(spec.controls[x], spec.instruments[y], axes)
    planned = points_of((Reading(visit, {y: 1.0}) for visit in stage.visits(spec.controls)), x, y, axes)
    if len(places := {place for place, _ in planned + kept + struck}) > 1:
        across = replace(across, limits=(min(places), max(places)))
    heights = [height for _, height in kept + struck]
    if heights and axes in ("linear", "square"):
        middle, least = (max(heights) + min(heights)) / 2, LEAST_SPAN * spec.instruments[y].noise
        up = replace(up, limits=(middle - least / 2, middle + least / 2)) if np.ptp(heights) < least else up
    series, equation = [], ""
    if fitted and (fit := fit_of(kept, axes)):
        low, high = min(kept)[0], max(kept)[0]
        line = (np.geomspace if axes == "log" else np.linspace)(low, high, LINE_POINTS)
        along = fit.intercept * line**fit.slope if axes == "log" else fit.intercept + fit.slope * line
        series.append(Series("", line, along, Ink.LINK))
        symbols = spec.controls[x].symbol or "x", spec.instruments[y].symbol or "y"
        equation = _equation(fit, *_names(*symbols, axes), axes)
    is_curve = not equation and len(kept) > FEW  # finer marks then show its shape better
    marks = (
        Series(tr("struck out"), *_columns(struck), Ink.ERROR, marks=True, sign="cross"),
        Series("", *_columns(kept), Ink.OUTPUT, marks=True, sign="" if is_curve else "dot"),
        Series("", *_columns(marked), Ink.ASKED, marks=True, sign="diamond"),
    )
    series += (one for one in marks if np.size(one.x))
    return Chart("", across, up, series) if series else None, equation


def _columns(points: Points) -> tuple[list[float], list[float]]:
    return [x for x, _ in points], [y for _, y in points]


def _names(x: str, y: str, axes: Axes) -> tuple[str, str]:
    return {"square": (f"{x}²", y), "inverse": (x, f"1/{y}"), "rate": (x, f"Δ{y}/Δ{x}")}.get(axes, (x, y))


def _axes(knob: Knob, gauge: Gauge, axes: Axes) -> tuple[Axis, Axis]:
    x, y = _names(knob.symbol or knob.label, gauge.symbol or gauge.label, axes)
    across, up = unit(knob.unit).symbol, unit(gauge.unit).symbol
    if axes == "square" and across:
        return Axis(f"{x}, {across}²" if across.isalpha() else f"{x}, ({across})²"), Axis(y, gauge.unit)
    if axes == "inverse" and up:
        return Axis(x, knob.unit), Axis(f"{y}, 1/{up}" if up.isalpha() or len(up) == 1 else f"{y}, 1/({up})")
    if axes == "rate":
        return Axis(x, knob.unit), Axis(
            tr("{name}, {unit} per {other}", name=y, unit=up or 1, other=across or 1)
        )
    return Axis(x, knob.unit, log=axes == "log"), Axis(y, gauge.unit, log=axes == "log")


def _equation(fit: Fit, x: str, y: str, axes: Axes) -> str:
    slope, intercept = (format_number(abs(number)) for number in fit)
    if axes == "log":
        return f"{y} = {intercept}·{x}^{'−' * (fit.slope < 0)}{slope}"
    return f"{y} = {'−' * (fit.slope < 0)}{slope}·{x} {'−' if fit.intercept < 0 else '+'} {intercept}"
