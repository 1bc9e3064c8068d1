"""Frames and charts as self-contained SVG, for handouts and reports."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle

import numpy as np

from vlab.drawing.chart import Chart, Series
from vlab.drawing.geometry.axes import Scale, caption, rule_ends, rule_notes, scale_of, to_dots, without_poles
from vlab.drawing.geometry.cells import CELL_HEIGHT, CELL_WIDTH
from vlab.drawing.geometry.layout import arrange, wrap
from vlab.drawing.geometry.raster import Points, lone_points, nearest
from vlab.drawing.geometry.surface import Pen
from vlab.drawing.letters import one_line, shortened
from vlab.drawing.scene import Frame, Ink
from vlab.drawing.svg.canvas import (
    DOT,
    FONT_SIZE,
    Part,
    SvgCanvas,
    escaped,
    paint,
    path_data,
    text_element,
    text_part,
    text_width,
)

_COLUMN, _ROW = CELL_WIDTH * DOT, CELL_HEIGHT * DOT
_LINE = 19  # pixels from one line of text to the next
_FONTS = "'STIX Two Text', Cambria, 'Times New Roman', 'Liberation Serif', 'DejaVu Serif', serif"
_DASHES = ("none", "8 5", "1 4.5", "10 4 1 4", "4 4", "15 5")
_MARKS: tuple[Points, ...] = (
    0.85 * np.exp(1j * np.linspace(0, 2 * np.pi, 13)),
    0.85 * np.array([-1 - 1j, 1 + 1j, np.nan, -1 + 1j, 1 - 1j]),
    1.1 * np.array([-1j, 0.87 + 0.5j, -0.87 + 0.5j, -1j]),
    1.1 * np.array([1, 1j, -1, -1j, 1]),
)
_KEY_WIDTH = 36


def _document(width: int, height: int, name: str, elements: Iterable[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" aria-label="{escaped(name)}" font-family="{_FONTS}" '
        f'font-size="{FONT_SIZE}" stroke-linecap="round" stroke-linejoin="round">'
        f'<rect width="{width}" height="{height}" fill="#fff"/>{"".join(elements)}</svg>'
    )


def _fitted(text: str, pixels: float) -> str:
    text = one_line(text)
    return text if text_width(text) <= pixels else shortened(text, int(len(text) * pixels / text_width(text)))


def frame_svg(frame: Frame, width: int = 640, height: int = 400, name: str = "") -> str:
    lines = [row for line in frame.readout for row in wrap(one_line(line), max(int(width / 7.6), 1))]
    lines = lines[: height // (2 if frame.scenes else 1) // _LINE]
    room = height - _LINE * len(lines)
    elements = [
        text_element(
            complex(width / 2, room + _LINE * (row + 0.5)), line, Ink.TEXT, style='xml:space="preserve"'
        )
        for row, line in enumerate(lines)
    ]
    for corner, canvas, title in drawn_panes(frame, width, room):
        elements += (part.draw(part.points) for part in title)
        elements.append(canvas.element(corner.real, corner.imag))
    name = name or "; ".join(scene.title for scene in frame.scenes if scene.title)
    return _document(width, height, name or "Figure", elements)


def drawn_panes(frame: Frame, width: int, height: int) -> Iterator[tuple[complex, SvgCanvas, list[Part]]]:
    """Each scene that there is room for: its corner in pixels, its canvas, and its title if it has one."""
    panes = arrange(frame, max(int(width / _COLUMN), 1), int(height / _ROW))
    for scene, pane in zip(frame.scenes, panes, strict=False):
        corner, across = complex(pane.column * _COLUMN, pane.row * _ROW), pane.columns * _COLUMN
        title_dots = 5 * (bool(scene.title) and pane.rows > 3)
        title = text_part((corner + across / 2 + 10j) / DOT, _fitted(scene.title, across), Ink.GROUND)
        canvas = SvgCanvas(pane.columns * CELL_WIDTH, pane.rows * CELL_HEIGHT - title_dots)
        canvas.draw(scene)
        yield corner + 1j * title_dots * DOT, canvas, [title] * bool(title_dots)


def chart_svg(chart: Chart, width: int = 640, height: int = 360, name: str = "") -> str:
    x, y = scale_of(chart, "x"), scale_of(chart, "y")
    if chart.x.limits is None and any(series.marks for series in chart.series) and not x.angular:
        x = x.padded(0.03)
    y = y.padded(0.06) if chart.y.limits is None else y
    looks = _looks(chart.series)
    legend, legend_rows = _legend(chart, looks, width, top=_LINE * (0.7 + 1.2 * bool(chart.title)))
    top = _LINE * (0.5 + 1.2 * bool(chart.title) + legend_rows)
    rows = max(int((height - top - 2.3 * _LINE) / DOT), 4)
    y_ticks = [(at, _typeset(text)) for at, text in y.ticks(rows // 10 + 1)]
    left = 1.5 * _LINE + max((text_width(text) for _, text in y_ticks), default=0)
    canvas = SvgCanvas(max(int((width - left - 18) / DOT), 4), rows)
    size = complex(canvas.width - 1, canvas.height - 1)
    longest = max((text_width(text) for _, text in x.ticks(10)), default=0)
    x_ticks = [(at, _typeset(text)) for at, text in x.ticks(int(size.real * DOT / max(55, longest + 20)) + 1)]

    corner = complex(left + DOT / 2, top + DOT / 2)
    elements = [*legend, *_axes(chart, corner, size * DOT, x_ticks, y_ticks)]
    elements.append(text_element(complex(width / 2, 0.7 * _LINE), _fitted(chart.title, width), Ink.TEXT))
    _draw_data(canvas, chart, looks, x, y, size)
    elements.append(canvas.element(left, top, list(rule_notes(chart, x, y, size))))
    return _document(width, height, name or chart.title or "Chart", elements)


def _typeset(number: str) -> str:
    """1e-4 as 10⁻⁴, and a true minus."""
    mantissa, _, power = number.partition("e")
    if power:
        raised = power.translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        mantissa = f"10{raised}" if mantissa == "1" else f"{mantissa}·10{raised}"
    return mantissa.replace("-", "−")


def _axes(
    chart: Chart,
    corner: complex,
    size: complex,
    x_ticks: list[tuple[float, str]],
    y_ticks: list[tuple[float, str]],
) -> Iterator[str]:
    left, top, right, bottom = corner.real, corner.imag, (corner + size).real, (corner + size).imag
    for fraction, text in x_ticks:
        at = left + fraction * size.real
        yield f'<path d="M{at:.1f} {top:.1f}V{bottom:.1f}" stroke="#e2e2e2" stroke-width="0.8"/>'
        yield text_element(complex(min(at, right + 18 - text_width(text) / 2), bottom + 12), text, Ink.TEXT)
    for fraction, text in y_ticks:
        at, shade = bottom - fraction * size.imag, "#999" if text == "0" else "#e2e2e2"
        yield f'<path d="M{left:.1f} {at:.1f}H{right:.1f}" stroke="{shade}" stroke-width="0.8"/>'
        yield text_element(complex(left - 6, at), text, Ink.TEXT, "end")
    outline = f"M{left:.1f} {top:.1f}H{right:.1f}V{bottom:.1f}H{left:.1f}Z"
    yield f'<path d="{outline}" fill="none" stroke="{paint(Ink.GROUND)}"/>'
    yield text_element(
        complex((left + right) / 2, bottom + 32), _fitted(caption(chart.x), size.real), Ink.TEXT
    )
    name = _fitted(caption(chart.y), size.imag + 2 * _LINE)
    yield text_element(complex(-(top + bottom) / 2, 10), name, Ink.TEXT, style='transform="rotate(-90)"')


def _looks(series: Sequence[Series]) -> list[tuple[str, Points | None]]:
    """For each series, its stroke and its mark if it has one, so that a grey print still tells them apart."""
    dashes, marks = cycle(_DASHES), cycle(_MARKS)
    looks: dict[tuple[str, Ink, bool], tuple[str, Points | None]] = {}
    for one in series:
        if one.identity not in looks:
            line = "" if one.marks else f'stroke-width="1.9" stroke-dasharray="{next(dashes)}"'
            mark = (
                None
                if line
                else _MARKS[("dot", "cross", "diamond").index(one.sign)]
                if one.sign
                else next(marks)
            )
            looks[one.identity] = line or 'stroke-width="1.3"', mark
    return [looks[one.identity] for one in series]


def _legend(
    chart: Chart, looks: Sequence[tuple[str, Points | None]], width: int, top: float
) -> tuple[list[str], int]:
    """Centred rows of keys above the plot, and how many rows they take."""
    rows: list[list[tuple[int, str]]] = []
    room = 0.0
    for index in chart.keyed():
        label = _fitted(chart.series[index].label, width - _KEY_WIDTH - 16)
        if _key_width(label) > room:
            rows.append([])
            room = width
        rows[-1].append((index, label))
        room -= _key_width(label)
    elements = []
    for row, keys in enumerate(rows):
        at = complex((width + 16 - sum(_key_width(label) for _, label in keys)) / 2, top + row * _LINE)
        for index, label in keys:
            style, mark = looks[index]
            points = at / DOT + (np.array([0j, 8.5]) if mark is None else 6 + mark)
            ink = paint(chart.series[index].ink)
            elements.append(f'<path d="{path_data(points)}" fill="none" stroke="{ink}" {style}/>')
            elements.append(text_element(at + _KEY_WIDTH, label, Ink.TEXT, "start"))
            at += _key_width(label)
    return elements, len(rows)


def _key_width(label: str) -> float:
    return _KEY_WIDTH + text_width(label) + 16


def _draw_data(
    canvas: SvgCanvas,
    chart: Chart,
    looks: Sequence[tuple[str, Points | None]],
    x: Scale,
    y: Scale,
    size: complex,
) -> None:
    for rule in chart.rules:
        canvas.stroke(rule_ends(rule, x, y, size), rule.ink, Pen.DASHED)
    for series, (style, mark) in zip(chart.series, looks, strict=True):
        points = to_dots(x, y, series.x, series.y, size)
        if mark is None:
            canvas.dots(lone_points(points), series.ink)
            points = without_poles(points, size)
        else:
            points = points[nearest(points, int(canvas.width), int(canvas.height))[2]]
            smaller = 0.5 if len(points) > 100 else 1
            points = (points[:, None] + smaller * np.append(mark, math.nan)).ravel()
        canvas.path(points, series.ink, style)
