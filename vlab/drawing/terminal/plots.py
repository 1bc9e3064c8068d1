"""Charts as rows of coloured text. plotext draws the frame, the ticks and the points."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from rich.cells import cell_len

from vlab.drawing.chart import Chart
from vlab.drawing.geometry.axes import Scale, caption, rule_notes, scale_of
from vlab.drawing.geometry.cells import CELL_HEIGHT, CELL_WIDTH, INK_CODES, Cells
from vlab.drawing.geometry.labels import place
from vlab.drawing.geometry.same import Same
from vlab.drawing.letters import shortened, shown
from vlab.drawing.plain import to_ascii
from vlab.drawing.scene import Ink
from vlab.drawing.terminal.figures import Rows, to_rows
from vlab.drawing.terminal.plot_marks import ZERO_LINE, Layer, Style, rule_layers, series_layer, styles_of
from vlab.messages import tr

_LEAST_COLUMNS, _LEAST_ROWS = 20, 6
_LEAST_FILL = 0.76  # of the height, that the data keep when an axis is stretched
_FRAME_ROWS = 3  # the frame's top and bottom, and the ticks' numbers
_ESCAPE = re.compile(r"\x1b\[(?:38;5;(\d+)|[\d;]*)m")
_FIRST_COLOUR = 100  # an ink passes through plotext as this colour number plus its code
_INK_OF_COLOUR = {str(_FIRST_COLOUR + code): ink for ink, code in INK_CODES.items()}


class _Area(NamedTuple):
    """The cells inside the frame."""

    left: int
    top: int
    columns: int
    rows: int


def render_chart(
    chart: Chart, columns: int, rows: int, ascii_only: bool = False, cursor_x: float | None = None
) -> Rows:
    """Draw a chart.

    Exactly `rows` rows of `columns` cells. Moving the cursor over the same Chart object is cheap.
    """
    cells = Cells(max(columns, 0), max(rows, 0))
    if columns < _LEAST_COLUMNS or rows < _LEAST_ROWS:
        cells.write(0, rows // 2, shortened(tr("No room to plot"), columns), Ink.GROUND)
        return to_rows(cells)
    plot, area, x = _plot(Same(chart), columns, rows, ascii_only)
    cells.paste(0, 0, plot)
    if cursor_x is not None and math.isfinite(cursor_x):
        if x.angular and not x.low <= cursor_x <= x.high:
            cursor_x = x.low + (cursor_x - x.low) % 360
        _draw_cursor(cells, area, float(x.fraction(cursor_x)), ascii_only)
    return to_rows(cells)


def _draw_cursor(cells: Cells, area: _Area, fraction: float, ascii_only: bool) -> None:
    if 0 <= fraction <= 1:
        column = area.left + _cell(fraction, area.columns, CELL_WIDTH)
        for row in range(area.top, area.top + area.rows):
            if cells.letters[row, column] == " " and not cells.inks[row, column]:
                cells.write(column, row, "|" if ascii_only else "│", Ink.DRIVE)
        cells.write(column, area.top + area.rows, "^" if ascii_only else "▲", Ink.DRIVE)


def _cell(fraction: float, cells: int, dots: int) -> int:
    return math.floor(fraction * (cells * dots - 1) + 0.5) // dots


@lru_cache(maxsize=8)
def _plot(same: Same[Chart], columns: int, rows: int, ascii_only: bool) -> tuple[Cells, _Area, Scale]:
    chart, cells = same.value, Cells(columns, rows)
    styles = styles_of(chart.series, columns, ascii_only)
    top = _write_heading(cells, chart, styles, ascii_only)
    height = rows - top - _FRAME_ROWS - 1
    x, y = scale_of(chart, "x"), scale_of(chart, "y")
    rules = [ZERO_LINE, *chart.rules] if 0.06 < y.fraction(0) < 0.94 else chart.rules
    y, y_ticks = _rows_of_ticks(y, height, free=chart.y.limits is None)
    y_ticks = y_ticks if all(len(text) < columns // 2 for _, text in y_ticks) else []
    left = max((len(text) for _, text in y_ticks), default=0) + 1
    area = _Area(left, top + 1, columns - left - 1, height)

    size = complex(area.columns * CELL_WIDTH - 1, area.rows * CELL_HEIGHT - 1)
    layers = list(rule_layers(rules, x, y, size, ascii_only))
    for series, style in sorted(zip(chart.series, styles, strict=True), key=lambda pair: pair[0].marks):
        layers.append(series_layer(series, style, x, y, size))
    _write_coloured(cells, top, _build(layers, area, _columns_of_ticks(x, area.columns), y_ticks), ascii_only)

    notes = [note._replace(text=shown(note.text, ascii_only)) for note in rule_notes(chart, x, y, size)]
    notes = [note._replace(text=shortened(note.text, area.columns)) for note in notes]
    cover = (cells.letters[area.top : area.top + area.rows, left : left + area.columns] != " ") * 2.0
    widths = [cell_len(note.text) for note in notes]
    for spot in place(notes, widths, 1, cover, (CELL_WIDTH, CELL_HEIGHT), {}, 0):
        cells.write(left + spot.left, area.top + spot.top, spot.note.text, spot.note.ink)
    under = shortened(shown(caption(chart.x), ascii_only), area.columns)
    cells.write(left + (area.columns - cell_len(under)) // 2, rows - 1, under, Ink.GROUND)
    return cells, area, x


def _write_heading(cells: Cells, chart: Chart, styles: Sequence[Style], ascii_only: bool) -> int:
    """The title, the name of the y axis and the legend, in as few rows as they need. Returns how many."""
    columns, spare = cells.columns, min(cells.rows - _FRAME_ROWS - 2, max(1, (cells.rows - 5) // 2))
    name = shortened(shown(caption(chart.y), ascii_only), columns)
    title = shortened(shown(chart.title, ascii_only), columns)
    keys = [
        (
            shortened(shown(f"{styles[n].sample} {chart.series[n].label}", ascii_only), columns),
            chart.series[n].ink,
        )
        for n in chart.keyed()
    ]
    # The legend ends on the row of the axis's name, and grows upwards.
    lines: list[list[tuple[str, Ink]]] = [[]]
    room = columns - cell_len(name)
    for key in reversed(keys):
        if cell_len(key[0]) + 2 > room:
            lines.insert(0, [])
            room = columns + 2
        lines[0].insert(0, key)
        room -= cell_len(key[0]) + 2
    lines = lines[-spare:]
    title_left = (columns - cell_len(title)) // 2
    shares_row = lines == [[]] and title_left > cell_len(name) + 1
    titled = bool(title) and not shares_row and len(lines) < spare
    if titled or shares_row:
        cells.write(title_left, 0, title, Ink.TEXT)
    for row, line in enumerate(lines, titled):
        column = columns + 2 - sum(cell_len(text) + 2 for text, _ in line)
        for text, ink in line:
            cells.write(column, row, text, ink)
            column += cell_len(text) + 2
    cells.write(0, titled + len(lines) - 1, name, Ink.GROUND)
    return titled + len(lines)


def _rows_of_ticks(y: Scale, rows: int, free: bool) -> tuple[Scale, list[tuple[int, str]]]:
    """Ticks by row from the bottom. A free axis is stretched a little, so that they are evenly spaced."""
    span, least = y.high - y.low, 3 if rows > 15 else 2
    ticks = y.ticks(round(rows / (least + 0.5)) + 1)
    if free and rows > 4 and not (y.log and span < 2):
        pitches = [(step, math.floor((rows - 1) * step / span)) for step in y.steps() if step <= span / 2]
        if pitches := [
            (step, pitch)
            for step, pitch in pitches
            if pitch >= least and pitch * span / step > _LEAST_FILL * (rows - 1)
        ]:
            step, pitch = max(pitches[:2], key=lambda pair: pair[1] / pair[0] * (1 - 0.025 * pair[1]))
            dot = step / pitch / CELL_HEIGHT
            bottom_row = round((y.low + y.high) / 2 / (dot * CELL_HEIGHT) - (rows - 1) / 2)
            low = (bottom_row * CELL_HEIGHT - 1.6) * dot
            high = low + (rows * CELL_HEIGHT - 1) * dot
            y = Scale(min(low, y.low), max(high, y.high), y.log, y.angular)
            ticks = y.ticks_every(step)
    return y, list({_cell(fraction, rows, CELL_HEIGHT): text for fraction, text in ticks}.items())


def _columns_of_ticks(x: Scale, columns: int) -> list[tuple[int, str]]:
    for most in range(min(columns // 8 + 1, 10), 0, -1):
        ticks = [(_cell(fraction, columns, CELL_WIDTH), text) for fraction, text in x.ticks(most)]
        gaps = np.abs(np.diff([column for column, _ in ticks]))
        if all(gaps > 1.5 * max((len(text) for _, text in ticks), default=0) + 1):
            return ticks
    return ticks[:1]


def _build(
    layers: Sequence[Layer], area: _Area, x_ticks: list[tuple[int, str]], y_ticks: list[tuple[int, str]]
) -> str:
    """Have plotext draw the layers.

    plotext's axes run from 0 to 1 here, and all that it gets is on its grid: it is slow on far points.
    """
    import plotext

    plotext.clear_figure()
    plotext.limit_size(False, False)
    plotext.plot_size(area.left + area.columns + 1, area.rows + _FRAME_ROWS)
    plotext.theme("clear")
    plotext.xlim(0, 1)
    plotext.ylim(0, 1)
    for layer in layers:
        across, up = (CELL_WIDTH, CELL_HEIGHT) if layer.letters is None else (1, 1)
        if len(layer.column):
            plotext.scatter(
                (layer.column / max(area.columns * across - 1, 1)).tolist(),
                (1 - layer.row / max(area.rows * up - 1, 1)).tolist(),
                marker="braille" if layer.letters is None else layer.letters,
                color=_FIRST_COLOUR + INK_CODES[layer.ink],
            )
    plotext.scatter([math.nan], [math.nan])  # without data it would leave the ticks out
    x_ticks, y_ticks = x_ticks or [(0, " ")], y_ticks or [(0, "")]
    plotext.xticks([column / (area.columns - 1) for column, _ in x_ticks], [text for _, text in x_ticks])
    plotext.yticks([row / max(area.rows - 1, 1) for row, _ in y_ticks], [text for _, text in y_ticks])
    return str(plotext.build())


def _write_coloured(cells: Cells, top: int, built: str, ascii_only: bool) -> None:
    for row, line in enumerate(built.splitlines(), top):
        column = 0
        for text, ink in _coloured_parts(line):
            cells.write(column, row, to_ascii(text) if ascii_only else text, ink)
            column += len(text)
    cells.inks[top:][cells.letters[top:] == " "] = INK_CODES[None]


def _coloured_parts(line: str) -> Iterator[tuple[str, Ink | None]]:
    parts = [None, *_ESCAPE.split(line)]
    for number, text in zip(parts[::2], parts[1::2], strict=True):
        yield text or "", _INK_OF_COLOUR.get(number or "", Ink.GROUND)
