"""A canvas of plain ASCII. It is a sketch: names stand for pins, and words for curved arrows."""

import numpy as np
from numpy.typing import NDArray

from vlab.drawing.geometry.canvas import Canvas
from vlab.drawing.geometry.cells import CELL_HEIGHT, CELL_WIDTH, INK_CODES, Cells, cell_of
from vlab.drawing.geometry.raster import Indices, Points, Samples, are_apart, nearest, sample, segments
from vlab.drawing.geometry.surface import BODY_INKS, FAINT_INKS, Pen, pointer
from vlab.drawing.letters import shown
from vlab.drawing.scene import Angle, Ink, Turn
from vlab.messages import tr

STEEP_FROM = 0.62  # rows a column
WIDE_ANGLE = 1.6


def stroke_letters(points: Samples, smooth: bool = False) -> tuple[Indices, NDArray[np.str_]]:
    """The row and the letter that best follow a line through each cell.

    A `smooth` line follows a curve more closely with dots and quotes, which a linkage keeps for traces.
    """
    slant = np.where(points.slope > 0, "\\", "/")
    slope, offset = np.abs(points.slope), points.offset
    upright = np.where((slope < 0.3) | (np.abs(offset) < 0.5 - slope), "|", slant)
    if smooth:
        flat = np.array(list("'-._"))[np.digitize(offset, (-0.2, 0.13, 0.36))]
        return points.row, np.where(points.steep, upright, flat)
    stairs = ~points.steep & (slope > 0.3)
    on_edge = ~points.steep & (np.abs(offset) > np.where(stairs, slope / 2, 0.27))
    flat = np.where(on_edge, "_", np.where(stairs, slant, "-"))
    # The top edge of a cell is the underscore of the cell above.
    return np.maximum(points.row - (on_edge & (offset < 0)), 0), np.where(points.steep, upright, flat)


def in_cells(points: Points) -> Points:
    return (points.real - 0.5) / CELL_WIDTH + 1j * ((points.imag - 1.5) / CELL_HEIGHT)


class LineArtCanvas(Canvas):
    """A canvas of ASCII letters. Strokes are drawn first, and then the symbols over them."""

    guide_gap = 1.2
    least_arrow = 7.0
    is_plain = True

    def __init__(self, columns: int, rows: int) -> None:
        super().__init__(columns * CELL_WIDTH, rows * CELL_HEIGHT)
        self.columns, self.rows = columns, rows
        self._strokes: list[tuple[Points, Ink, Pen]] = [(np.empty(0, dtype=complex), Ink.TEXT, Pen.THIN)]
        self._under = Cells(columns, rows)
        self._over = Cells(columns, rows)
        self._joints: dict[complex, tuple[str, Ink]] = {}
        """What each joint is written in, with the ink of that."""

    def stroke(self, points: Points, ink: Ink, pen: Pen) -> None:
        """Draw a line.

        A bar or a plate goes from the middle of one cell to another's, so that it meets its pins.
        """
        cells = in_cells(points)
        if pen is not Pen.DASHED and len(points) <= 6:
            cells = np.floor(cells.real + 0.5) + 1j * np.floor(cells.imag + 0.5)
        self._strokes.append((cells, ink, pen))

    def dots(self, points: Points, ink: Ink) -> None:
        if len(points) != 1:
            self._scatter(points, "*" if are_apart(points, 4.5) else ".", ink)
        elif self.holds(points[0]):
            self._joints.setdefault(points[0], ("", ink))

    def shade(self, outline: Points, ink: Ink) -> None:
        """Draw nothing: among letters, shading hides the outline."""

    def pin(self, at: complex, ink: Ink) -> None:
        if ink is Ink.ASKED or not self._joints.get(at, ("",))[0]:
            self._joints[at] = self._joints.get(at, ("",))[0] or "()", ink

    def block(self, at: complex, corners: Points, ink: Ink) -> None:
        self._joints[at] = "[]", ink

    def cross(self, at: complex, ink: Ink) -> None:
        self._over.write(*cell_of(at), "+", ink)

    def head(self, tip: complex, heading: complex, length: float, ink: Ink) -> None:
        self._over.write(*cell_of(tip - 0.5 * heading), pointer(heading, ">v<^"), ink)

    def support(self, at: complex, down: int) -> None:
        column, row = cell_of(at)
        self._under.write(column - 1, row + down, "###", Ink.GROUND)

    def wall(self, start: complex, end: complex) -> None:
        self._scatter(np.linspace(start, end, round(abs(end - start)) + 1), "#", Ink.GROUND)

    def axes(self, corner: complex) -> None:
        column, row = cell_of(corner)
        for up, text in enumerate(("+-> x", "^", "y")):
            self._under.write(column, row - up, text, Ink.GROUND)

    def dimension(self, start: complex, end: complex, ticks: list[Points], ink: Ink) -> None:
        self.stroke(np.array([start, end]), ink, Pen.DOTTED)
        for at in start, end:
            self._under.write(*cell_of(at), "+", ink)

    def angle_arc(self, arc: Points, mark: Angle, length: float) -> None:
        """Draw only a wide angle's arc. In a narrow one, the name between the two sides says enough."""
        if abs(mark.sweep) > WIDE_ANGLE or mark.ink is Ink.ASKED:
            self.stroke(arc[:-1], mark.ink, Pen.DOTTED)

    def sense(self, arc: Points, mark: Turn, centre: complex) -> None:
        word = tr("ccw") if mark.sense > 0 else tr("cw") if mark.sense else ""
        at = centre if mark.ahead or not mark.radius else arc[5]
        self.notes = [note for note in self.notes if (note.at, note.text) != (at, word)]  # now it has a name
        body = f"{mark.of}: " * bool(mark.of and mark.ink is Ink.ASKED)
        self.note(at, f"{body}{mark.label} {word}".strip(), mark.ink, -1 if mark.ahead else 1, 4)

    def _scatter(self, points: Points, letter: str, ink: Ink) -> None:
        column, row, _ = nearest(in_cells(points), self.columns, self.rows)
        self._under.letters[row, column], self._under.inks[row, column] = letter, INK_CODES[ink]

    def cells(self) -> Cells:
        strokes, inks, _ = zip(*self._strokes, strict=True)
        points = sample(segments(strokes), self.columns, self.rows, STEEP_FROM)
        faint = np.array(
            [ink in FAINT_INKS or pen in (Pen.DOTTED, Pen.DASHED) for _, ink, pen in self._strokes]
        )
        faint = faint[points.stroke]
        dashed = np.array([ink in FAINT_INKS and pen is Pen.DASHED for _, ink, pen in self._strokes])
        gaps = dashed[points.stroke] & (points.along % 2 == 1)
        codes = np.array([INK_CODES[ink] for ink in inks])[points.stroke]
        dotted = np.where(points.steep, ":", np.where(points.offset < -0.1, "'", "."))

        cells = Cells(self.columns, self.rows)
        for chosen, (row, letters), then in (
            (faint & ~gaps, (points.row, dotted), self._under),
            (~faint, stroke_letters(points), self._over),
        ):
            where = row[chosen], points.column[chosen]
            cells.letters[where], cells.inks[where] = letters[chosen], codes[chosen]
            written = then.letters != " "
            cells.letters[written], cells.inks[written] = then.letters[written], then.inks[written]
        self._write_joints(cells)
        return cells

    def _write_joints(self, cells: Cells) -> None:
        """Write each joint as its name in brackets, or where that has no room as a sign beside its name."""
        places = {at: cell_of(at) for at in self._joints}
        for at, (brackets, ink) in self._joints.items():
            (column, row), name = (
                places[at],
                next((note for note in self.notes if note.at == at and note.ink is Ink.TEXT), None),
            )
            apart = min(
                (abs(x - column) for to, (x, y) in places.items() if y == row and to != at), default=9
            )
            sign = {"": "*", "()": "o", "[]": "#"}[brackets]
            if name and len(name.text) == 1 and apart and 0 <= column < self.columns:
                self.notes.remove(name)
                sign = shown(name.text, ascii_only=True)
            elif brackets == "()":
                brackets = ""
            if brackets and (apart > 2 or brackets == "[]"):
                for side, bracket in zip((-1, len(sign)), brackets, strict=True):
                    if (column + side, row) not in places.values():
                        cells.write(column + side, row, bracket, ink)
            cells.write(column, row, sign, Ink.TEXT if ink in BODY_INKS else ink)
