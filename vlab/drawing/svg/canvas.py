"""A canvas of SVG elements. It measures in the terminal's dots, so symbols and labels sit alike in both."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from html import escape
from typing import NamedTuple

import numpy as np
from rich.cells import cell_len

from vlab.drawing.geometry.canvas import Canvas
from vlab.drawing.geometry.labels import Note, place
from vlab.drawing.geometry.raster import FAR, Points, are_apart, nearest, sample, segments
from vlab.drawing.geometry.surface import FAINT_INKS, Pen
from vlab.drawing.letters import one_line
from vlab.drawing.palette import Palette, colour
from vlab.drawing.scene import Angle, Ink, direction
from vlab.drawing.subscripts import SUBSCRIPT

DOT = 3.5  # pixels
FONT_SIZE = 14
_PENS = {
    Pen.BOLD: 'stroke-width="3"',
    Pen.THIN: 'stroke-width="1.4"',
    Pen.DASHED: 'stroke-width="1.1" stroke-dasharray="6 4"',
    Pen.DOTTED: 'stroke-width="0.8"',
    Pen.HAIR: 'stroke-width="0.8"',
}
_HEAD = np.array([0, -1 + 0.28j, -0.85, -1 - 0.28j])
_PIN_RADIUS = 1.15
_NOT_XML = re.compile("[\ufffe\uffff]")
_LABEL_HEIGHT = 4


def paint(ink: Ink) -> str:
    return colour(ink, Palette.PRINT)


def escaped(text: str) -> str:
    return escape(_NOT_XML.sub("", one_line(text)))


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """A text's width in pixels, on the wide side, since the reader's font is not known."""
    narrow = sum(letter in " .,:;'|!()[]iljtfr" for letter in text)
    wide = sum(letter.isupper() + (letter in "mwMWжшщю%") for letter in text)
    return size * (0.56 * cell_len(text) - 0.22 * narrow + 0.2 * wide)


def text_element(at: complex, text: str, ink: Ink, anchor: str = "middle", style: str = "") -> str:
    """An SVG text. `at` is in pixels, level with the middle of the letters. `v_BA` gets a subscript."""
    lowered = r'\1<tspan baseline-shift="-22%" font-size="75%">\2</tspan>'
    return (
        f'<text x="{at.real:.1f}" y="{at.imag + 0.34 * FONT_SIZE:.1f}" text-anchor="{anchor}" '
        f'fill="{paint(ink)}" {style}>{SUBSCRIPT.sub(lowered, escaped(text))}</text>'
    )


def path_data(points: Points) -> str:
    """An SVG path in pixels, from dots. A point that is nowhere lifts the pen."""
    steps: list[str] = []
    down = False
    for point in points.tolist():
        if near := abs(point) < FAR:
            step = f"{point.real * DOT:.1f} {point.imag * DOT:.1f}"
            if not down or steps[-1][1:] != step:
                steps.append(("L" if down else "M") + step)
        down = near
    return "".join(steps)


class Part(NamedTuple):
    """One element: `draw` makes it from its `points`. Parts of one `kind` differ only in those."""

    kind: str
    points: Points
    draw: Callable[[Points], str]


def _path(style: str, points: Points) -> str:
    return f'<path d="{path_data(points)}" {style}/>'


def _pin(style: str, points: Points) -> str:
    at = points[0] * DOT
    return f'<circle cx="{at.real:.1f}" cy="{at.imag:.1f}" r="{_PIN_RADIUS * DOT:.1f}" {style}/>'


def _label(text: str, ink: Ink, style: str, points: Points) -> str:
    return text_element(points[0] * DOT, text, ink, style=style)


def text_part(at: complex, text: str, ink: Ink, style: str = "") -> Part:
    return Part(f"{ink} {style} {text}", np.array([at]), partial(_label, text, ink, style))


class SvgCanvas(Canvas):
    hatch_pitch = 1.7
    hatch_depth = 1.7
    label_gap = 2.3
    least_arrow = 1.5
    guide_gap = 0.4
    is_coarse = False

    def __init__(self, width: int, height: int) -> None:
        super().__init__(width, height)
        self.size, self.roomy = 0.8, True
        self._parts: list[Part] = []
        self._cover = np.zeros((height, width))

    def stroke(self, points: Points, ink: Ink, pen: Pen) -> None:
        self.path(points, ink, _PENS[pen])

    def path(self, points: Points, ink: Ink, style: str) -> None:
        if (np.abs(points) < FAR).any():
            self._add(_path, f'stroke="{paint(ink)}" {style}', points)
            inked = sample(segments([points]), *self._cover.shape[::-1])
            self._cover[inked.row, inked.column] += 0.08 if ink in FAINT_INKS else 0.35

    def dots(self, points: Points, ink: Ink) -> None:
        inside = points[nearest(points, *self._cover.shape[::-1])[2]]
        specks = (inside[:, None] + np.array([0, 0.04, np.nan])).ravel()
        self.path(specks, ink, f'stroke-width="{4.5 if are_apart(points, 1.7) else 2}"')

    def shade(self, outline: Points, ink: Ink) -> None:
        self._add(_path, f'fill="{paint(ink)}" fill-opacity="0.12"', outline)

    def pin(self, at: complex, ink: Ink) -> None:
        self._add(_pin, f'fill="#fff" stroke="{paint(ink)}" stroke-width="1.5"', np.array([at]))
        column, row, _ = nearest(at + np.array([0, 1, -1, 1j, -1j]), *self._cover.shape[::-1])
        self._cover[row, column] += 1

    def block(self, at: complex, corners: Points, ink: Ink) -> None:
        self.path(corners, ink, 'stroke-width="1.8" fill="#fff"')

    def head(self, tip: complex, heading: complex, length: float, ink: Ink) -> None:
        self.path(
            tip + heading * length * _HEAD[[0, 1, 2, 3, 0]], ink, f'stroke-width="0.6" fill="{paint(ink)}"'
        )

    def cross(self, at: complex, ink: Ink) -> None:
        self.stroke(at + 1.2 * np.array([-1 - 1j, 1 + 1j, np.nan, -1 + 1j, 1 - 1j]), ink, Pen.THIN)

    def axes(self, corner: complex) -> None:
        for name, heading in ("x", 1 + 0j), ("y", -1j):
            self.stroke(corner + heading * np.array([0, 8]), Ink.GROUND, Pen.HAIR)
            self.head(corner + 8 * heading, heading, 2.4, Ink.GROUND)
            self.note(corner + 8 * heading, name, Ink.GROUND, 1)

    def dimension(self, start: complex, end: complex, ticks: list[Points], ink: Ink) -> None:
        super().dimension(start, end, ticks, ink)
        for tip, tail in ((start, end), (end, start)) if abs(end - start) > 6 else ():
            self.head(tip, direction(tip - tail), 2.6, ink)

    def angle_arc(self, arc: Points, mark: Angle, length: float) -> None:
        self.arc(arc, mark.ink, Pen.THIN if mark.ink is Ink.ASKED else Pen.HAIR, headed=length > 5)

    def element(self, left: float, top: float, more_notes: Sequence[Note] = ()) -> str:
        """All that was drawn, and its labels, cut to the pane, whose corner is given in pixels."""
        shapes, labels = (
            "".join(part.draw(part.points) for part in parts)
            for parts in (self._parts, self._labels([*self.notes, *more_notes]))
        )
        return (
            f'<svg x="{left:.1f}" y="{top:.1f}" '
            f'width="{self.width * DOT:.1f}" height="{self.height * DOT:.1f}">'
            f'<g transform="translate({DOT / 2} {DOT / 2})" fill="none">{shapes}</g>{labels}</svg>'
        )

    def parts(self) -> list[Part]:
        return [*self._parts, *self._labels(self.notes)]

    def _add(self, draw: Callable[[str, Points], str], style: str, points: Points) -> None:
        self._parts.append(Part(style, points, partial(draw, style)))

    def _labels(self, notes: Sequence[Note]) -> Iterator[Part]:
        widths = [
            round(text_width(SUBSCRIPT.sub(r"\1\2", one_line(note.text))) / DOT + 0.4) for note in notes
        ]
        for spot in place(notes, widths, _LABEL_HEIGHT, self._cover, (1, 1), {}, 0):
            text = spot.note.text
            centre = complex(spot.left + spot.width / 2, spot.top + _LABEL_HEIGHT / 2)
            is_symbol = len(re.split("[_,]", text)[0]) <= 2 and text[0].isalpha()
            halo = 'stroke="#fff" stroke-width="3" paint-order="stroke"' + ' font-weight="bold"' * (
                spot.note.ink is Ink.HIGHLIGHT
            )
            yield text_part(centre, text, spot.note.ink, halo + ' font-style="italic"' * is_symbol)
