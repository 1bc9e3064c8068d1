"""Sharing a picture's cells among its scenes and its readout.

Only what stays the same through a film counts here (the boxes' shapes, the readout's words), so that
nothing jumps as it plays.
"""

import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rich.cells import cell_len

from vlab.drawing.geometry.cells import CELL_HEIGHT, CELL_WIDTH
from vlab.drawing.letters import shortened
from vlab.drawing.scene import Frame, Scene

_LEAST_COLUMNS, _LEAST_ROWS = 19, 7
_GUTTER = 2
_MARGIN = 12  # dots of a pane that symbols and labels take, both sides together
_LEAST_MAIN_SHARE = 0.62  # of the size that the main scene would have alone
_MAIN_WEIGHT = 1.6
# Counts and names, such as a link's number, do not grow.
_MEASURE = re.compile(r"(?<== )[-−+]?\d+(?:[.,]\d+)?(?![\d.])|[-−+]?\d+(?:[.,]\d+|(?=°))")
_NUMBER_WIDTH = 6


class Pane(NamedTuple):
    column: int
    row: int
    columns: int
    rows: int


def wrap(line: str, columns: int) -> list[str]:
    """Break at wide gaps where that is enough, so that `name = value unit` stays whole."""
    if cell_len(line) <= columns:
        return [line]
    rows = [""]
    for gap, item in re.findall(r"(\s*)(\S.*?)(?=\s{2}|(?<=[,;])\s|\s*$)", line):
        if rows[-1] and cell_len(rows[-1] + gap + item) <= columns:
            rows[-1] += gap + item
        else:
            rows += textwrap.wrap(item, columns, break_on_hyphens=False)
    return [shortened(row, columns) for row in rows if row]


def readout_rows(lines: Sequence[str], columns: int, most: int) -> list[str]:
    """The wrapped lines, and blank rows after them for when their numbers grow longer."""
    rows = [row for line in lines for row in wrap(line, columns)]
    grown = (_MEASURE.sub(lambda number: "0" * max(len(number[0]), _NUMBER_WIDTH), line) for line in lines)
    needed = sum(len(wrap(line, columns)) for line in grown)
    if len(rows) > most > 0:
        return [*rows[: most - 1], shortened(rows[most - 1] + " " * columns, columns)]
    return (rows + [""] * (needed - len(rows)))[:most]


def arrange(frame: Frame, columns: int, rows: int) -> tuple[Pane, ...]:
    """A pane for each scene that there is room for, in order."""
    if not frame.scenes or rows <= 0:
        return ()
    return (_share if frame.equals else _arrange)(tuple(map(_slant, frame.scenes)), columns, rows)


def _slant(scene: Scene) -> float:
    """The angle of the box's diagonal. A scene that fits itself may take any shape, so counts as square."""
    size = scene.box.high - scene.box.low if scene.box else 0j
    if not 0 < abs(size) < math.inf:
        return math.pi / 4
    return min(max(round(math.atan2(size.imag, size.real), 2), 0.1), math.pi / 2 - 0.1)


def _diagonal(slant: float, pane: Pane) -> float:
    """How large a box is drawn in the pane, in dots."""
    width, height = pane.columns * CELL_WIDTH - _MARGIN, (pane.rows - 1) * CELL_HEIGHT - _MARGIN
    return max(min(width / math.cos(slant), height / math.sin(slant)), 1.0)


@lru_cache(maxsize=64)
def _arrange(slants: tuple[float, ...], columns: int, rows: int) -> tuple[Pane, ...]:
    whole = Pane(0, 0, columns, rows)
    alone = _diagonal(slants[0], whole)
    for count in range(len(slants), 1, -1):
        best: tuple[float, tuple[Pane, ...]] | None = None
        for panes in _choices(count - 1, columns, rows):
            if any(pane.columns < _LEAST_COLUMNS or pane.rows < _LEAST_ROWS for pane in panes):
                continue
            main, *others = map(_diagonal, slants, panes)
            if main < min(_LEAST_MAIN_SHARE * alone, 70) or main < 0.9 * max(others):
                continue
            merit = _MAIN_WEIGHT * math.log(main) + sum(map(math.log, others)) / math.sqrt(len(others))
            # Of choices that draw equally large, the most even one looks best.
            merit += 0.05 * sum(math.log(pane.columns * pane.rows) for pane in panes)
            if best is None or merit > best[0]:
                best = merit, panes
        if best:
            return best[1]
    return (whole,)


@lru_cache(maxsize=64)
def _share(slants: tuple[float, ...], columns: int, rows: int) -> tuple[Pane, ...]:
    whole = Pane(0, 0, columns, rows)
    for count in range(len(slants), 1, -1):
        grids = [tuple(_grid(whole, count, across)) for across in range(1, count + 1)]
        if grids := [panes for panes in grids if panes[0].columns >= 14 and panes[0].rows >= 5]:
            return max(grids, key=lambda panes: math.prod(map(_diagonal, slants, panes)))
    return (whole,)


def _choices(others: int, columns: int, rows: int) -> Iterator[tuple[Pane, ...]]:
    """The main pane on the left or on top, and the others in a grid in what is left."""
    for across in range(1, others + 1):
        for split in range(_LEAST_COLUMNS, columns - _LEAST_COLUMNS):
            rest = Pane(split + _GUTTER, 0, columns - split - _GUTTER, rows)
            yield Pane(0, 0, split, rows), *_grid(rest, others, across)
        for split in range(_LEAST_ROWS, rows - _LEAST_ROWS + 1):
            yield Pane(0, 0, columns, split), *_grid(Pane(0, split, columns, rows - split), others, across)


def _grid(room: Pane, count: int, across: int) -> Iterator[Pane]:
    width = (room.columns + _GUTTER) // across
    height = room.rows // math.ceil(count / across)
    for index in range(count):
        row, column = divmod(index, across)
        yield Pane(room.column + column * width, room.row + row * height, width - _GUTTER, height)
