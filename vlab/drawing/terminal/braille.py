"""A canvas of braille dots."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from vlab.drawing.geometry.canvas import Canvas
from vlab.drawing.geometry.cells import CELL_HEIGHT, CELL_WIDTH, INK_CODES, Cells, cell_of
from vlab.drawing.geometry.raster import BLOB, Points, are_apart, enclosed, nearest, sample, segments
from vlab.drawing.geometry.surface import FAINT_INKS, Pen, pointer
from vlab.drawing.scene import Ink

_BITS = np.array([1, 8, 2, 16, 4, 32, 64, 128])  # of a cell's dots, row by row
_LETTERS = np.array([" ", *(chr(0x2800 + bits) for bits in range(1, 256))])
HEADS = "►◢▼◣◄◤▲◥"
_SUPPORTS = {1: "⣜⣀⣣", -1: "⢫⠉⡝"}
_DASHES = {Pen.DASHED: (5, 3), Pen.DOTTED: (2, 1)}  # of so many dots, so many are drawn
_NO_POINTS = np.empty(0, dtype=complex)


@lru_cache(maxsize=16)
def _stipple(columns: int, rows: int) -> Points:
    """A dot in every other cell, like the black squares of a chessboard."""
    row, column = np.nonzero(np.indices((rows, columns)).sum(axis=0) % 2)
    return np.asarray(column * CELL_WIDTH + 1j * (row * CELL_HEIGHT + 2), dtype=np.complex128)


class BrailleCanvas(Canvas):
    """A canvas of braille dots.

    Marks are gathered as layers, then rastered together. A layer without ink rubs out.
    """

    def __init__(self, columns: int, rows: int) -> None:
        super().__init__(columns * CELL_WIDTH, rows * CELL_HEIGHT)
        self.columns, self.rows = columns, rows
        self._letters: list[tuple[complex, str, Ink]] = []
        self._heads: list[tuple[complex, complex, Ink]] = []
        self._under: list[tuple[int, int, str]] = []
        self._layers: list[tuple[Points, Points, Ink | None, Pen]] = [
            (_NO_POINTS, _NO_POINTS, None, Pen.THIN)
        ]

    def stroke(self, points: Points, ink: Ink, pen: Pen) -> None:
        """Draw a line. In a small picture links are thin, and so paths are dotted."""
        if not self.roomy and ink is not Ink.ASKED:
            pen = Pen.THIN if pen is Pen.BOLD else Pen.DOTTED if (pen, ink) == (Pen.THIN, Ink.TRACE) else pen
        self._layers.append((points, _NO_POINTS, ink, pen))

    def dots(self, points: Points, ink: Ink) -> None:
        """Draw dots. Dots with room between them are drawn fat, and one alone is a letter."""
        if len(points) != 1:
            self._stamp((points[:, None] + BLOB).ravel() if are_apart(points, 4.5) else points, ink)
        elif self.holds(points[0]):
            self._letters.insert(0, (points[0], "•", ink))

    def shade(self, outline: Points, ink: Ink) -> None:
        self._stamp(enclosed(outline, _stipple(self.columns, self.rows)), ink)

    def pin(self, at: complex, ink: Ink) -> None:
        """Draw a pin as a letter, since a ring of dots would lend its colour to the links in six cells."""
        self._letters.append((at, "●", ink))

    def cross(self, at: complex, ink: Ink) -> None:
        self._letters.append((at, "×", ink))

    def support(self, at: complex, down: int) -> None:
        """Draw a support in three cells, so that it never hides a short crank."""
        column, row = cell_of(at)
        self._under.append((column - 1, row + down, _SUPPORTS[down]))

    def axes(self, corner: complex) -> None:
        column, row = cell_of(corner)
        self._under += [(column, row - 2, "y"), (column, row - 1, "↑"), (column, row, "└─→ x")]

    def block(self, at: complex, corners: Points, ink: Ink) -> None:
        lengthwise = np.linspace(0, 1, 24)[:, None] * (corners[1] - corners[0])
        self._stamp((corners[0] + lengthwise + np.arange(15) / 14 * (corners[3] - corners[0])).ravel(), None)
        self._layers.append((corners, _NO_POINTS, ink, Pen.THIN))

    def head(self, tip: complex, heading: complex, length: float, ink: Ink) -> None:
        """Draw an arrowhead as a letter: barbs of dots make a blot."""
        self._heads.append((tip - heading, heading, ink))

    def _stamp(self, points: Points, ink: Ink | None) -> None:
        self._layers.append((_NO_POINTS, points, ink, Pen.THIN))

    def cells(self) -> Cells:
        """The finished cells.

        A cell has one colour: that of its top layer. Faint dots give way rather than take a link's.
        """
        self._layers[1:] = sorted(self._layers[1:], key=lambda layer: layer[2] is not Ink.GIVEN)
        inks = [layer[2] for layer in self._layers]
        solid = np.array([ink is not None and ink not in FAINT_INKS for ink in inks])
        top = np.array([index * (ink is not None) for index, ink in enumerate(inks)])[self._top_layers()]
        by_cell = top.reshape(self.rows, CELL_HEIGHT, self.columns, CELL_WIDTH).transpose(1, 3, 0, 2)
        dots = by_cell.reshape(len(_BITS), -1)
        owner = dots.max(axis=0)
        lit = (dots > 0) & (solid[dots] >= solid[owner])
        cells = Cells(self.columns, self.rows)
        cells.letters[:] = _LETTERS[_BITS @ lit].reshape(self.rows, self.columns)
        cells.inks[:] = np.array([INK_CODES[ink] for ink in inks])[owner].reshape(self.rows, self.columns)
        solid_cells = solid[owner].reshape(self.rows, self.columns)
        for first, row, text in self._under:
            for column, letter in enumerate(text, first):
                if not solid_cells[max(row, 0) : row + 1, max(column, 0) : column + 1].any():
                    cells.write(column, row, letter, Ink.GROUND)
        taken = {cell_of(at): letter for at, letter, _ in self._letters}
        for tip, heading, ink in self._heads:  # a head steps back from a pin, or from another head
            letter, places = pointer(heading, HEADS), [cell_of(tip - back * heading) for back in (0, 2, 4, 6)]
            place = next((one for one in places if taken.get(one, letter) == letter), places[0])
            taken[place] = letter
            cells.write(*place, letter, ink)
        for at, letter, ink in self._letters:
            cells.write(*cell_of(at), letter, ink)
        return cells

    def _top_layers(self) -> NDArray[np.intp]:
        width, height = self.columns * CELL_WIDTH, self.rows * CELL_HEIGHT
        strokes, stamps, _, pens = zip(*self._layers, strict=True)
        points = sample(segments(strokes), width, height)
        period, inked = np.array([_DASHES.get(pen, (1, 1)) for pen in pens])[points.stroke].T
        drawn = points.along % period < inked
        bold = np.array([pen is Pen.BOLD for pen in pens])[points.stroke]
        second_column, second_row = points.beside(width, height)
        column, row, inside = nearest(np.concatenate(stamps), width, height)
        stamp = np.repeat(np.arange(len(stamps)), [len(some) for some in stamps])[inside]

        top = np.zeros(width * height, dtype=np.intp)
        np.maximum.at(top, (points.row * width + points.column)[drawn], points.stroke[drawn])
        np.maximum.at(top, (second_row * width + second_column)[bold], points.stroke[bold])
        np.maximum.at(top, row * width + column, stamp)
        return top
