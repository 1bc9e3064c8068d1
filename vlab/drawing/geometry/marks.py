"""The geometry of a draughtsman's marks: dimensions, angles, directions, senses, axes and a scale."""

import cmath
import math

import numpy as np

from vlab.drawing.geometry.raster import FAR, Points
from vlab.drawing.geometry.surface import Pen, Surface
from vlab.drawing.geometry.viewport import Viewport
from vlab.drawing.scene import Angle, Axes, Ink, Length, Mark, Turn, Vector, direction
from vlab.quantities.formatting import format_quantity

TURN_RADIUS = 11.0
AXES_SIZE = 12
_OFFSET = 9.0  # of a dimension line from what it measures
_VECTOR, _SHORTEST_VECTOR = 24.0, 9.0
_BESIDE = 4.5
_CLEAR = 3.0  # of a pin
_TURN_LENGTH, _WIDEST_TURN = 22.0, math.radians(100)


class Marking(Surface):
    """A surface that takes marks. Their sizes are the screen's, so that they read the same at any zoom."""

    is_coarse = True
    """Whether labels stand in whole cells."""

    def mark(self, mark: Mark, view: Viewport) -> None:
        match mark:
            case Length():
                start, end = view.point(mark.start), view.point(mark.end)
                if abs(start) + abs(end) < FAR:
                    self.length(mark, start, end)
            case Vector():
                if self.holds(at := view.point(mark.at)):
                    self.vector(mark, at, direction(mark.heading).conjugate())
            case Angle():
                if self.holds(at := view.point(mark.centre)) and abs(mark.start) + abs(mark.sweep) < FAR:
                    self.angle(mark, at, view.scale)
            case Turn():
                radius = max(abs(mark.radius) * view.scale, TURN_RADIUS * self.size)
                if abs(at := view.point(mark.centre)) + abs(mark.facing) + radius < FAR:
                    self.turn(mark, at, radius)

    def arc(self, points: Points, ink: Ink, pen: Pen, *, headed: bool = True) -> None:
        self.stroke(points, ink, pen)
        if headed and self.holds(points[-1]):
            self.head(points[-1], direction(points[-1] - points[-4]), 3.5, ink)

    def length(self, mark: Length, start: complex, end: complex) -> None:
        left, middle = -1j * direction(end - start), (start + end) / 2
        if mark.along and not self.roomy and mark.ink is not Ink.ASKED:
            self.note(middle, mark.label, mark.ink, left * (mark.side or 1))
            return
        off = left * mark.side * _OFFSET * self.size
        off *= 1 if self.holds(middle + 1.2 * off) else -1
        if start.real == end.real:  # a height may stand anywhere to the side
            inward = min(max(start.real, 2), self.width - 3) - start.real
            start, end, middle = start + inward, end + inward, middle + inward
        ticks = np.array([0.4, 1.25]) * off if mark.side else np.array([-1.5, 1.5]) * left
        self.dimension(start + off, end + off, [start + ticks, end + ticks], mark.ink)
        is_short = abs(end - start) < 8 + 2 * len(mark.label)
        self.note(middle + off, mark.label, mark.ink, left * (mark.side or 1) * is_short)

    def dimension(self, start: complex, end: complex, ticks: list[Points], ink: Ink) -> None:
        pen = Pen.THIN if ink is Ink.ASKED else Pen.HAIR if self.roomy else Pen.DOTTED
        self.stroke(np.array([start, end]), ink, pen)
        for tick in ticks:
            self.stroke(tick, ink, Pen.HAIR)

    def vector(self, mark: Vector, at: complex, heading: complex) -> None:
        near, far = _CLEAR, _VECTOR * self.size
        at += _BESIDE * direction(mark.beside).conjugate() if mark.beside else 0
        while far > _SHORTEST_VECTOR and not self.holds(at + heading * (far + 1)):
            far -= 1
        if not self.holds(at + heading * far):  # then it arrives at its point
            near, far = -_VECTOR * self.size, -near - 2
        tail, tip = at + heading * near, at + heading * far
        self.stroke(np.array([tail, tip]), mark.ink, Pen.THIN)
        if self.holds(tip):
            self.head(tip, heading, 4.2 * self.size, mark.ink)
        self.note(tip if near > 0 else tail, mark.label, mark.ink, heading * math.copysign(1, near), 1.5)

    def angle(self, mark: Angle, at: complex, scale: float) -> None:
        sweep, reach = max(min(mark.sweep, math.tau), -math.tau), abs(mark.reach) * scale
        # A narrow angle needs a long radius before its arc can be seen.
        radius = max(min(0.55 * reach, 18 * self.size), 7, min(5 / max(abs(sweep), 0.01), 0.7 * reach, 50))
        radius = min(abs(mark.radius) * scale, self.width) or radius
        first = cmath.rect(1, -mark.start)
        if mark.axis:
            self.stroke(at + first * np.array([_CLEAR, radius + 6]), mark.ink, Pen.DOTTED)
        arc = at + radius * first * np.exp(-1j * np.linspace(0, sweep, 9 + round(5 * abs(sweep))))
        self.angle_arc(arc, mark, radius * abs(sweep))
        outward = first * cmath.exp(-0.5j * sweep)
        if self.is_coarse:  # beside its arc, the name would land on a link as often as not
            self.note(at + (radius + 3 * (radius * abs(sweep) < 16)) * outward, mark.label, mark.ink, 0)
        else:
            self.note(at + radius * outward, mark.label, mark.ink, outward)

    def angle_arc(self, arc: Points, mark: Angle, length: float) -> None:
        self.arc(arc[:-1], mark.ink, Pen.THIN, headed=mark.ink is Ink.ASKED and length > 14)

    def turn(self, mark: Turn, at: complex, radius: float) -> None:
        half = math.copysign(min(_TURN_LENGTH * self.size / radius, _WIDEST_TURN) / 2, mark.sense)
        middle = mark.facing + mark.ahead * (half + math.copysign(_CLEAR / radius, half))
        arc = at + radius * np.exp(-1j * (middle + np.linspace(-half, half, 11)))
        self.sense(arc, mark, at)

    def sense(self, arc: Points, mark: Turn, centre: complex) -> None:
        if mark.sense:
            self.arc(arc, mark.ink, Pen.THIN)
        self.note(arc[-3], mark.label, mark.ink, direction(arc[5] - centre), 1.5)

    def place_axes(self, axes: Axes, view: Viewport) -> None:
        taken = view.points(axes.clear_of)
        right, bottom = self.width - AXES_SIZE, self.height - 2
        corners = (2 + bottom * 1j, right + bottom * 1j, right + 10j, 2 + 10j)

        def room(corner: complex) -> float:
            return float(np.fmin.reduce(np.abs(taken - (corner + 4 - 4j)), initial=20))

        if right > AXES_SIZE and bottom > AXES_SIZE:
            self.axes(max(corners, key=room))

    def scale_bar(self, unit: str, view: Viewport) -> None:
        """A bar along the bottom, as long as a round number of the scene's unit."""
        most = 0.4 * self.width / view.scale
        if 1 / FAR < most < FAR:
            decade = 10.0 ** math.floor(math.log10(most))
            size = max(step * decade for step in (1, 2, 5) if step * decade <= most * 1.000001)
            start = complex(1, self.height - 2.5)
            end, tick = start + size * view.scale, np.array([-1j, 1j])
            self.stroke(
                np.array([*(start + tick), np.nan, start, end, np.nan, *(end + tick)]), Ink.GROUND, Pen.THIN
            )
            self.note(end, format_quantity(size, unit), Ink.GROUND, 1)
