"""Figures and plots as rows of a panel."""

from functools import cache

from rich.color import Color, ColorSystem
from rich.segment import Segment
from rich.style import Style

from vlab.drawing.chart import Chart
from vlab.drawing.geometry.labels import LabelMemory
from vlab.drawing.palette import Palette, colour
from vlab.drawing.scene import Frame, Ink
from vlab.drawing.terminal.figures import Rows, render_frame
from vlab.drawing.terminal.plots import render_chart
from vlab.tui.toolkit.lines import Lines
from vlab.tui.toolkit.look import Depth, Look, Tone


def draw_frame(lines: Lines, frame: Frame, rows: int, memory: LabelMemory | None = None) -> None:
    _paint(lines, render_frame(frame, lines.width, rows, lines.look.ascii_only, memory))


def draw_chart(lines: Lines, chart: Chart, rows: int, cursor: float | None = None) -> None:
    _paint(lines, render_chart(chart, lines.width, rows, lines.look.ascii_only, cursor))


def _paint(lines: Lines, rows: Rows) -> None:
    """Turn a picture's rows into styled segments.

    Blanks join the run before them: each change of style costs time, and bytes on a slow link.
    """
    styles = _styles(lines.look)
    for row in rows:
        segments, text = [], ""
        ink = None
        for run in row:
            if run.ink is not ink and (run.ink or ink is Ink.HIGHLIGHT):
                segments.append(Segment(text, styles[ink]))
                text, ink = "", run.ink
            text += run.text
        lines.rows.append(lines.look.finish([*segments, Segment(text, styles[ink])]))


@cache
def _styles(look: Look) -> dict[Ink | None, Style]:
    """The style of each ink. In 256 colours at most, whose codes are half as long as true colour's."""
    background = look.style().bgcolor
    if look.depth is Depth.NONE or background is None:
        return dict.fromkeys([None, *Ink], Style()) | {Ink.HIGHLIGHT: Style(reverse=True)}
    paper = background.downgrade(ColorSystem.EIGHT_BIT)
    inks = {
        ink: Color.parse(colour(ink, Palette(look.column))).downgrade(ColorSystem.EIGHT_BIT) for ink in Ink
    }
    return {
        None: Style(bgcolor=paper),
        **{ink: Style(color=shade, bgcolor=paper) for ink, shade in inks.items()},
        Ink.HIGHLIGHT: look.style(Tone.ASKED),
    }
