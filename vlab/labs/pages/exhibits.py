"""Figures, plots and tables as they stand on a page."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from markupsafe import Markup

from vlab.drawing.chart import Chart
from vlab.drawing.scene import Frame
from vlab.drawing.svg.pictures import chart_svg, frame_svg
from vlab.labs.bench.instruments import Instrument, Instruments
from vlab.labs.bench.table import Table
from vlab.labs.bench.views import Control
from vlab.labs.format.givens import given_text

WIDTH = 680
"""Of the text on an A4 page, in pixels."""
FIGURE_HEIGHT, CHART_HEIGHT = 320, 270
LETTERS_ACROSS = 112
"""Digits of a table that fit side by side in that width."""
CELL_PADDING = 3
ROWS_UNSPLIT = 12
ROWS_A_PAGE = 46


@dataclass(frozen=True)
class BandedTable:
    """A table's rows in `bands` down the pages, each of several runs of rows side by side."""

    headings: Sequence[str]
    numeric: Sequence[bool]
    bands: Sequence[Sequence[Sequence[Sequence[str]]]]

    @classmethod
    def of(cls, table: Table) -> Self:
        rows = [[_typeset(cell) for cell in row] for row in table.rows]
        widths = (
            max(map(len, [*column.heading.split(), *column.texts]), default=0) for column in table.columns
        )
        fitting = LETTERS_ACROSS // (sum(width + CELL_PADDING for width in widths) + CELL_PADDING)
        across = max(1, min(fitting, math.ceil(len(rows) / ROWS_UNSPLIT)))
        pages = math.ceil(len(rows) / (across * ROWS_A_PAGE))
        down = math.ceil(len(rows) / (across * pages)) if rows else 1
        runs = [rows[start : start + down] for start in range(0, len(rows), down)]
        numeric = [not any(isinstance(cell, str) for cell in column.cells) for column in table.columns]
        return cls(table.headings, numeric, [runs[at : at + across] for at in range(0, len(runs), across)])


@dataclass(frozen=True)
class Exhibit:
    """A figure, plot or table on a page. Two are equal when they show the same, whatever their captions."""

    svg: Markup | None = None
    grid: BandedTable | None = None
    title: str = field(default="", compare=False)
    note: str = field(default="", compare=False)


def exhibit(shown: Frame | Chart | Table, title: str = "", note: str = "") -> Exhibit:
    if isinstance(shown, Table):
        return Exhibit(grid=BandedTable.of(shown), title=shown.title or title, note=note)
    if isinstance(shown, Chart):
        return Exhibit(Markup(chart_svg(shown, WIDTH, CHART_HEIGHT)), title=title, note=note)
    return Exhibit(Markup(frame_svg(shown, WIDTH, FIGURE_HEIGHT)), title=title, note=note)


def view_exhibit(bench: Instruments, view: Instrument, shown: Frame | Chart | Table | None = None) -> Exhibit:
    """An open view, whose caption says how the controls stand, since paper has none."""
    controls = (control for control in bench.controls.values() if control in view.controls)
    settings = "; ".join(_setting(control, bench.settings[control.id]) for control in controls)
    return exhibit(shown or bench.printed(view.id), view.title, f"{settings}." if settings else view.note)


def _setting(control: Control, value: float) -> str:
    if control.names and value in control.options:
        return f"{control.label}: {control.names[control.options.index(value)]}"
    return f"{control.label}: {given_text(value, control.unit, 6)}"


def _typeset(cell: str) -> str:
    return f"−{cell[1:]}" if cell.startswith("-") and cell[1:2].isdigit() else cell
