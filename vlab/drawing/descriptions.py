"""Figures and plots in words, for those who cannot see them."""

from collections.abc import Iterable, Iterator

import numpy as np

from vlab.drawing.chart import Chart, Series
from vlab.drawing.geometry.axes import caption
from vlab.drawing.scene import Fine, Frame, Ink, Label, Pivot, Shape, Spare, Wall
from vlab.messages import tr
from vlab.quantities.formatting import format_number

DIGITS = 2
"""No more than the eye reads from a plot."""


def described(shown: Frame | Chart) -> str:
    return " ".join(filter(None, _of_frame(shown) if isinstance(shown, Frame) else _of_chart(shown)))


def _of_frame(frame: Frame) -> Iterator[str]:
    for scene in frame.scenes:
        shapes = list(_flat(scene.shapes))
        words = [
            (one.text if isinstance(one, Label) else getattr(one, "label", ""), getattr(one, "ink", None))
            for one in shapes
        ]
        asked = dict.fromkeys(text for text, ink in words if text and ink in (Ink.ASKED, Ink.HIGHLIGHT))
        others = dict.fromkeys(text for text, _ in words if text and text not in asked)
        pivots = [one.at for one in shapes if isinstance(one, Pivot)]
        fixed = [one.text for one in shapes if isinstance(one, Label) and one.at in pivots and one.text]
        yield scene.title and f"{scene.title}."
        yield tr("It shows {names}.", names=", ".join(others)) * bool(others)
        yield tr("Pinned to the ground: {names}.", names=", ".join(fixed)) * bool(fixed)
        yield tr("It has a fixed guide.") * any(isinstance(one, Wall) for one in shapes)
        yield tr("The question is about {names}.", names=", ".join(asked)) * bool(asked)


def _flat(shapes: Iterable[Shape]) -> Iterator[Shape]:
    for shape in shapes:
        yield from _flat(shape.shapes) if isinstance(shape, Fine | Spare) else [shape]


def _of_chart(chart: Chart) -> Iterator[str]:
    yield chart.title and f"{chart.title}."
    yield tr("A plot of {y} against {x}.", y=caption(chart.y), x=caption(chart.x))
    yield from (_of_series(one, chart) for one in chart.series)


def _of_series(series: Series, chart: Chart) -> str:
    x, y = np.broadcast_arrays(np.ravel(series.x), np.ravel(series.y))
    if not np.isfinite(y).any():
        return ""
    low, at_low, high, at_high = (
        format_number(float(values[at]), DIGITS)
        for at in (np.nanargmin(y), np.nanargmax(y))
        for values in (y, x)
    )
    return tr(
        "{name} is least, about {low}, at {at_low}, and greatest, about {high}, at {at_high}.",
        name=series.label or chart.y.label,
        low=low,
        at_low=at_low,
        high=high,
        at_high=at_high,
    )
