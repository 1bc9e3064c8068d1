"""The geometry of shapes and symbols, shared by every renderer. Lengths are in dots, and y runs down."""

import cmath
import math
from collections.abc import Iterable, Iterator
from itertools import filterfalse

import numpy as np

from vlab.drawing.geometry.cells import middle_of_cell
from vlab.drawing.geometry.marks import TURN_RADIUS, Marking
from vlab.drawing.geometry.raster import FAR, Points
from vlab.drawing.geometry.surface import BODY_INKS, FAINT_INKS, Pen
from vlab.drawing.geometry.viewport import Reach, Viewport, box_of, fit
from vlab.drawing.scene import (
    Arrow,
    Axes,
    Block,
    Circle,
    Cross,
    Dots,
    Fine,
    Ink,
    Label,
    Line,
    Mark,
    Pin,
    Pivot,
    Scene,
    Shape,
    Spare,
    Turn,
    Vector,
    Wall,
    direction,
)

_CURVES = (Line, Dots, Circle)
_MARGIN = 3.5
_BLOCK = 6 + 3.6j  # a corner
_ROOMY_DIAGONAL = 125
_SCALE_BAR = 4
_CIRCLE = np.exp(2j * np.pi * np.arange(97) / 96)


def _is_faint(shape: Shape) -> bool:
    return isinstance(shape, _CURVES) and shape.ink in FAINT_INKS


class Canvas(Marking):
    """A pane that one scene is drawn on. A renderer supplies the marks, and may redraw any symbol."""

    hatch_pitch = 3.0
    hatch_depth = 2.0
    label_gap = 1.5
    least_arrow = 5.0  # that gets a head
    guide_gap = 1.6  # between a block and its guide
    foot = 6.0  # from a pivot down to the bottom of its support
    is_plain = False

    def __init__(self, width: float, height: float) -> None:
        super().__init__(width, height)
        # A narrow pane has shorter blocks, or they would cover the rods between them.
        self._corner = complex(min(_BLOCK.real * self.size, max(width / 22, 4)), _BLOCK.imag * self.size)
        self._blocks: set[complex] = set()

    def draw(self, scene: Scene) -> None:
        """Draw a scene's shapes. Faint lines go under the pivots' supports, and those under all else."""
        with np.errstate(invalid="ignore", over="ignore"):
            view, box = self._view(scene), box_of(scene)
            self.roomy |= abs(box.high - box.low) * view.scale > _ROOMY_DIAGONAL
            shapes = list(self._chosen(scene.shapes))
            self._blocks = {shape.at for shape in shapes if isinstance(shape, Block)}
            self._draw_shapes(filter(_is_faint, shapes), view)
            for shape in shapes:
                if isinstance(shape, Pivot) and self.holds(at := view.point(shape.at)):
                    self.support(at, -1 if shape.hanging else 1)
            self._draw_shapes(filterfalse(_is_faint, shapes), view)
            if scene.scale:
                self.scale_bar(scene.scale, view)

    def support(self, at: complex, down: int) -> None:
        """The triangle and hatched foot under a pivot, or over it if `down` is -1."""
        foot = at + 4j * down
        self.stroke(np.array([foot - 2.4, at, foot + 2.4]), Ink.GROUND, Pen.THIN)
        self.wall(foot - 4 * down, foot + 4 * down)

    def wall(self, start: complex, end: complex) -> None:
        along = direction(end - start)
        self.stroke(np.array([start, end]), Ink.GROUND, Pen.THIN)
        feet = start + along * np.arange(self.hatch_depth, abs(end - start) + 0.01, self.hatch_pitch)
        hatching = feet[:, None] + np.array([0, along * (-1 + 1j) * self.hatch_depth, np.nan])
        self.stroke(hatching.ravel(), Ink.GROUND, Pen.HAIR)

    def _chosen(self, shapes: Iterable[Shape]) -> Iterator[Shape]:
        for shape in shapes:
            if isinstance(shape, Fine):
                yield from self._chosen(shape.plain if self.is_plain else shape.shapes)
            elif not isinstance(shape, Spare):
                yield shape
            elif self.roomy:
                yield from self._chosen(shape.shapes)

    def _view(self, scene: Scene) -> Viewport:
        """Fit a scene to the pane.

        What may move gets a margin all round, so that the scale is the same in every frame.
        """
        pivots = [shape for shape in scene.shapes if isinstance(shape, Pivot)]
        foot, arc = self.foot, TURN_RADIUS * self.size + 1.5
        fixed = [Reach(p.at, foot, foot * p.hanging, foot * (not p.hanging)) for p in pivots]
        margin = _MARGIN if scene.box else _MARGIN + self.size  # its labels are at the very edge
        for shape in scene.shapes:
            if isinstance(shape, Block):
                margin = max(margin, abs(self._corner))
            elif isinstance(shape, Wall) and shape.guide:
                room = _BLOCK.imag * self.size + 4
                fixed += [Reach(end, room, room, room) for end in (shape.start, shape.end)]
            elif isinstance(shape, Turn) and (not scene.box or shape.ahead or shape.ink is Ink.DRIVE):
                fixed.append(Reach(shape.centre, arc, arc, arc))
            elif isinstance(shape, Vector) and not scene.box:
                fixed.append(Reach(shape.at, 2 * arc, 2 * arc, 2 * arc))
        # A large picture can afford room round it for dimension lines.
        margin = max(margin, (min(self.width, self.height) - 60) / 7) if scene.box else margin
        height = self.height - _SCALE_BAR * bool(scene.scale)
        view = fit(box_of(scene), margin, tuple(fixed), self.width, height)
        if not pivots or not self.holds(at := view.point(pivots[0].at)):
            return view
        # A terminal shows a pin in the middle of its cell, so the view moves a dot to meet the first pivot.
        off = middle_of_cell(at) - at
        return view._replace(shift=view.shift + complex(off.real, min(max(off.imag, -1), 1)))

    def _draw_shapes(self, shapes: Iterable[Shape], view: Viewport) -> None:
        for shape in shapes:
            if isinstance(shape, Line | Dots | Circle | Arrow | Wall):
                self._draw_to_scale(shape, view)
            elif isinstance(shape, Mark):
                self.mark(shape, view)
            elif isinstance(shape, Axes):
                self.place_axes(shape, view)
            elif not isinstance(shape, Spare | Fine) and self.holds(at := view.point(shape.at)):
                self._draw_symbol(shape, at)

    def _draw_outline(self, points: Points, shape: Line | Circle) -> None:
        if shape.filled:
            self.shade(points, shape.ink)
        bold = shape.ink in (*BODY_INKS, Ink.ASKED)
        bold = (bold or shape.bold) and not shape.thin if isinstance(shape, Line) else bold
        self.stroke(points, shape.ink, Pen.DASHED if shape.dashed else Pen.BOLD if bold else Pen.THIN)

    def _draw_to_scale(self, shape: Line | Dots | Circle | Arrow | Wall, view: Viewport) -> None:
        match shape:
            case Line():
                points = view.points(shape.places)
                points = np.append(points, points[:1]) if shape.closed or shape.filled else points
                self._draw_outline(points, shape)
            case Dots():
                self.dots(view.points(shape.places), shape.ink)
            case Circle():
                points = self._circle(view.point(shape.centre), abs(shape.radius) * view.scale)
                self._draw_outline(points, shape)
            case Arrow():
                if seen := self.clip(view.point(shape.tail), view.point(shape.tip)):
                    self._draw_arrow(shape, *seen)
            case Wall():
                start, end = view.point(shape.start), view.point(shape.end)
                along = direction(end - start) * shape.guide
                beside = 1j * along * (_BLOCK.imag * self.size + self.guide_gap)
                past = along * self._corner.real
                if seen := self.clip(start + beside - past, end + beside + past):
                    self.wall(*seen)

    def _draw_arrow(self, arrow: Arrow, tail: complex, tip: complex) -> None:
        span = tip - tail
        self.stroke(np.array([tail, tip]), arrow.ink, Pen.THIN)
        if abs(span) >= self.least_arrow and self.holds(tip):
            self.head(tip, direction(span), min(4.2 * self.size, 0.55 * abs(span)), arrow.ink)
        if not arrow.minor or abs(span) >= 8 + 1.5 * len(arrow.label):
            above = direction(span) * (-1j if span.real > 0 else 1j)
            self.note(tail + 0.5 * span, arrow.label, arrow.ink, above)

    def _draw_symbol(self, shape: Label | Pin | Pivot | Block | Cross, at: complex) -> None:
        match shape:
            case Cross():
                self.cross(at, shape.ink)
            case Label():
                clearance = self.label_gap + _BLOCK.imag * self.size * (shape.at in self._blocks)
                self.note(
                    at, shape.text, shape.ink, shape.toward and direction(shape.toward).conjugate(), clearance
                )
            case Pin():
                self.pin(at, shape.ink)
            case Pivot():
                self.pin(at, Ink.TEXT)
            case Block() if math.isfinite(shape.angle):
                corner = self._corner
                corners = np.array([corner, -corner.conjugate(), -corner, corner.conjugate(), corner])
                self.block(at, at + corners * cmath.exp(-1j * shape.angle), shape.ink)

    def _circle(self, centre: complex, radius: float) -> Points:
        """A circle's points. Of a circle much larger than the pane, only the arc that can be seen."""
        reach = math.hypot(self.width, self.height)
        if not reach < radius < FAR:
            return centre + radius * _CIRCLE
        facing = direction(complex(self.width, self.height) / 2 - centre)
        return centre + radius * facing * np.exp(1j * np.linspace(-1, 1, 65) * reach / radius)
