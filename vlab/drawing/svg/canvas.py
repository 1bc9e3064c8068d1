"""A canvas of SVG elements. It measures in the terminal's dots, so symbols and labels sit alike in both."""

import re
from collections.abc import Iterator, Sequence
from html import escape

import numpy as np
from rich.cells import cell_len

from vlab.drawing.geometry.canvas import FAINT_INKS, Canvas, Pen
from vlab.drawing.geometry.labels import Note, place
from vlab.drawing.geometry.raster import FAR, Points, are_apart, nearest, sample, segments
from vlab.drawing.letters import one_line
from vlab.drawing.palette import Palette, colour
from vlab.drawing.scene import Ink, direction

DOT = 3.5  # pixels
FONT_SIZE = 14
_PENS = {
    Pen.BOLD: 'stroke-width="3"',
    Pen.THIN: 'stroke-width="1.4"',
    Pen.DASHED: 'stroke-width="1.1" stroke-dasharray="6 4"',
    Pen.HAIR: 'stroke-width="0.8"',
}
_HEAD = np.array([0, -1 + 0.28j, -0.85, -1 - 0.28j])
_PIN_RADIUS = 1.15
_SUBSCRIPT = re.compile(r"(?<=\w)_([^\W_]{1,3})\b")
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
    lowered = r'<tspan baseline-shift="-22%" font-size="75%">\1</tspan>'
    return (
        f'<text x="{at.real:.1f}" y="{at.imag + 0.34 * FONT_SIZE:.1f}" text-anchor="{anchor}" '
        f'fill="{paint(ink)}" {style}>{_SUBSCRIPT.sub(lowered, escaped(text))}</text>'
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


class SvgCanvas(Canvas):
    hatch_pitch = 1.7
    hatch_depth = 1.7
    label_gap = 2.3
    least_arrow = 1.5
    guide_gap = 0.4

    def __init__(self, width: int, height: int) -> None:
        super().__init__(width, height)
        self.size = 0.8
        self._elements: list[str] = []
        self._cover = np.zeros((height, width))

    def stroke(self, points: Points, ink: Ink, pen: Pen) -> None:
        self.path(points, ink, _PENS[pen])

    def path(self, points: Points, ink: Ink, style: str) -> None:
        if data := path_data(points):
            self._elements.append(f'<path d="{data}" stroke="{paint(ink)}" {style}/>')
            inked = sample(segments([points]), *self._cover.shape[::-1])
            self._cover[inked.row, inked.column] += 0.08 if ink in FAINT_INKS else 0.35

    def dots(self, points: Points, ink: Ink) -> None:
        inside = points[nearest(points, *self._cover.shape[::-1])[2]]
        specks = (inside[:, None] + np.array([0, 0.04, np.nan])).ravel()
        self.path(specks, ink, f'stroke-width="{4.5 if are_apart(points, 1.7) else 2}"')

    def shade(self, outline: Points, ink: Ink) -> None:
        self._elements.append(f'<path d="{path_data(outline)}" fill="{paint(ink)}" fill-opacity="0.12"/>')

    def pin(self, at: complex, ink: Ink) -> None:
        self._elements.append(
            f'<circle cx="{at.real * DOT:.1f}" cy="{at.imag * DOT:.1f}" r="{_PIN_RADIUS * DOT:.1f}" '
            f'fill="#fff" stroke="{paint(ink)}" stroke-width="1.5"/>'
        )
        column, row, _ = nearest(at + np.array([0, 1, -1, 1j, -1j]), *self._cover.shape[::-1])
        self._cover[row, column] += 1

    def block(self, at: complex, corners: Points, ink: Ink) -> None:
        self.path(corners, ink, 'stroke-width="1.8" fill="#fff"')

    def head(self, tip: complex, heading: complex, length: float, ink: Ink) -> None:
        self.path(
            tip + heading * length * _HEAD[[0, 1, 2, 3, 0]], ink, f'stroke-width="0.6" fill="{paint(ink)}"'
        )

    def turn(self, arc: Points, ink: Ink) -> None:
        self.stroke(arc[:-1], ink, Pen.THIN)
        self.head(arc[-1], direction(arc[-1] - arc[-4]), 3, ink)

    def element(self, left: float, top: float, more_notes: Sequence[Note] = ()) -> str:
        """All that was drawn, and its labels, cut to the pane, whose corner is given in pixels."""
        return (
            f'<svg x="{left:.1f}" y="{top:.1f}" '
            f'width="{self.width * DOT:.1f}" height="{self.height * DOT:.1f}">'
            f'<g transform="translate({DOT / 2} {DOT / 2})" fill="none">{"".join(self._elements)}</g>'
            f"{''.join(self._labels([*self.notes, *more_notes]))}</svg>"
        )

    def _labels(self, notes: Sequence[Note]) -> Iterator[str]:
        widths = [round(text_width(_SUBSCRIPT.sub(r"\1", one_line(note.text))) / DOT + 0.4) for note in notes]
        for spot in place(notes, widths, _LABEL_HEIGHT, self._cover, (1, 1), {}, 0):
            text = spot.note.text
            centre = complex(spot.left + spot.width / 2, spot.top + _LABEL_HEIGHT / 2) * DOT
            is_symbol = len(text.partition("_")[0]) <= 2 and text[0].isalpha()
            halo = 'stroke="#fff" stroke-width="3" paint-order="stroke"'
            yield text_element(centre, text, spot.note.ink, style=halo + ' font-style="italic"' * is_symbol)
