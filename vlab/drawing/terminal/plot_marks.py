"""The points of a chart's series in the terminal, each series in a pattern of its own."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

import numpy as np

from vlab.drawing.chart import Rule, Series
from vlab.drawing.geometry.axes import Scale, rule_ends, to_dots, without_poles
from vlab.drawing.geometry.cells import CELL_HEIGHT, CELL_WIDTH
from vlab.drawing.geometry.raster import BLOB, Indices, Points, lone_points, nearest, sample, segments
from vlab.drawing.scene import Ink
from vlab.drawing.terminal.line_art import STEEP_FROM, in_cells, stroke_letters

ZERO_LINE = Rule(y=0)  # fainter than a chart's own rules
_STROKES = "strokes"


class Style(NamedTuple):
    """Braille dots where the repeated `dashes` has a 1, or else a `letter` in each cell."""

    sample: str
    dashes: str = "1"
    bold: bool = False
    letter: str = ""


class Layer(NamedTuple):
    """Braille dots, or cells if there are `letters`, counted from the top left."""

    column: Indices
    row: Indices
    letters: list[str] | None
    ink: Ink


_BRAILLE_LINES = (
    Style("⠒⠒⠒⠒"),
    Style("⠒⠂⠐⠒", "111100"),
    Style("⠶⠶⠶⠶", bold=True),
    Style("⠂⠐⠀⠂", "100"),
    Style("⠶⠆⠰⠶", "111100", bold=True),
    Style("⠒⠒⠐⠀", "11111100100"),
    Style("⠆⠰⠀⠆", "100", bold=True),
)
_ASCII_LINES = (Style("_.-'", letter=_STROKES), *(Style(letter * 3, letter=letter) for letter in "*+#=~%"))
_SIGNS = {"cross": "×x", "dot": "●o", "diamond": "◆@"}
_CLOUD, _BLOBS = Style("⠂⠄⠁⠂"), Style("⠶", bold=True)


def styles_of(series: Sequence[Series], columns: int, ascii_only: bool) -> list[Style]:
    lines = cycle(_ASCII_LINES if ascii_only else _BRAILLE_LINES)
    marks = cycle(Style(letter, letter=letter) for letter in ("ox@&$" if ascii_only else "×●○◆+"))
    styles: dict[tuple[str, Ink, bool], Style] = {}
    for one in series:
        if one.marks and one.sign:
            letter = _SIGNS[one.sign][ascii_only]
            styles[one.identity] = Style(letter, letter=letter)
        elif one.identity not in styles:
            # Braille shows a value four times as finely as a letter does.
            fine = _CLOUD if np.size(one.x) > 0.6 * columns else _BLOBS
            is_fine = not ascii_only and np.size(one.x) > 4 and fine not in styles.values()
            styles[one.identity] = next(lines) if not one.marks else fine if is_fine else next(marks)
    return [styles[one.identity] for one in series]


def series_layer(series: Series, style: Style, x: Scale, y: Scale, size: complex) -> Layer:
    points = to_dots(x, y, series.x, series.y, size)
    curve, lone = (points[:0], points) if series.marks else (without_poles(points, size), lone_points(points))
    return _layer(curve, lone, style, series.ink, size)


def rule_layers(
    rules: Sequence[Rule], x: Scale, y: Scale, size: complex, ascii_only: bool
) -> Iterator[Layer]:
    for rule in rules:
        ends = rule_ends(rule, x, y, size)
        style = Style(
            "",
            "1000" if rule is ZERO_LINE else "10",
            letter=("." if rule.x is None else ":") if ascii_only else "",
        )
        yield _layer(ends, ends[:0], style, rule.ink, size)


def _layer(curve: Points, lone: Points, style: Style, ink: Ink, size: complex) -> Layer:
    """A series as grid points. Each grid point once, so that plotext's work does not grow with the data."""
    width, height = int(size.real) + 1, int(size.imag) + 1
    if style.letter:
        width, height = width // CELL_WIDTH, height // CELL_HEIGHT
        curve, lone = in_cells(curve), in_cells(lone)
    points = sample(segments([curve]), width, height, STEEP_FROM if style.letter else 1)
    grid = np.full((height, width), "")
    if style.letter == _STROKES:
        grid[points.row, points.column] = stroke_letters(points, smooth=True)[1]
    elif style.letter:
        grid[points.row, points.column] = style.letter
    else:
        drawn = np.array([dash == "1" for dash in style.dashes])[points.along % len(style.dashes)]
        grid[points.row[drawn], points.column[drawn]] = "*"
        if style.bold:
            column, row = points.beside(width, height)
            grid[row[drawn], column[drawn]] = "*"
    if style.bold:  # kept within one column of cells, since it hides any curve in the cells that it touches
        middles = np.floor((lone.real + 0.5) / CELL_WIDTH) * CELL_WIDTH + 0.5 + 1j * lone.imag
        lone = (middles[:, None] + BLOB).ravel()
    column, row, _ = nearest(lone, width, height)
    grid[row, column] = style.letter if len(style.letter) == 1 else "."
    row, column = np.nonzero(grid)
    return Layer(column, row, grid[row, column].tolist() if style.letter else None, ink)
