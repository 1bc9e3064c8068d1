"""Fitting a scene into a pane, with room left for its symbols."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from vlab.drawing.geometry.raster import Points
from vlab.drawing.scene import (
    Angle,
    Arrow,
    Axes,
    Box,
    Circle,
    Dots,
    Fine,
    Length,
    Line,
    Places,
    Scene,
    Shape,
    Spare,
    Turn,
    Wall,
)


class Viewport(NamedTuple):
    """The map from a scene's places to dots, whose y runs down."""

    centre: complex
    scale: float
    shift: complex

    def point(self, place: complex) -> complex:
        return (complex(place) - self.centre).conjugate() * self.scale + self.shift

    def points(self, places: Places) -> Points:
        return (
            np.conj(np.asarray(places, dtype=np.complex128).ravel() - self.centre) * self.scale + self.shift
        )


class Reach(NamedTuple):
    """How many dots a symbol at a place needs on each side."""

    at: complex
    sideways: float
    up: float
    down: float


def box_of(scene: Scene) -> Box:
    if scene.box and cmath.isfinite(scene.box.high - scene.box.low):
        return scene.box
    return Box.around([], *extents(scene.shapes))


def closer(scene: Scene) -> Scene:
    """The scene without the room that its box keeps for other poses."""
    if scene.box is None:
        return scene
    box, own = scene.box, box_of(Scene(scene.shapes))
    low = complex(max(box.low.real, own.low.real), max(box.low.imag, own.low.imag))
    high = complex(min(box.high.real, own.high.real), min(box.high.imag, own.high.imag))
    margin = 0.04 * abs(high - low) * (1 + 1j)
    return replace(scene, box=Box(low - margin, high + margin))


def extents(shapes: Sequence[Shape]) -> Iterator[Places]:
    """Places whose box holds the shapes."""
    for shape in shapes:
        match shape:
            case Line() | Dots():
                yield shape.places
            case Circle():
                yield shape.centre - shape.radius * (1 + 1j), shape.centre + shape.radius * (1 + 1j)
            case Arrow():
                yield shape.tail, shape.tip
            case Wall() | Length():
                yield shape.start, shape.end
            case Turn() | Angle():
                yield (shape.centre,)
            case Spare() | Fine():
                yield from extents(shape.shapes)
            case Axes():
                pass
            case _:
                yield (shape.at,)


@lru_cache(maxsize=64)
def fit(box: Box, margin: float, fixed: tuple[Reach, ...], width: float, height: float) -> Viewport:
    """The largest view with `margin` dots round the box, and room for the fixed symbols inside it."""
    centre, half = (box.low + box.high) / 2, (box.high - box.low) / 2
    across = [(side * half.real, margin, margin) for side in (-1, 1)]
    down = [(side * half.imag, margin, margin) for side in (-1, 1)]
    for symbol in fixed:
        at = symbol.at - centre
        if abs(at.real) <= half.real + 1e-6 * abs(half) and abs(at.imag) <= half.imag + 1e-6 * abs(half):
            across.append((at.real, symbol.sideways, symbol.sideways))
            down.append((-at.imag, symbol.up, symbol.down))
    scale = min(_largest_scale(across, width - 1), _largest_scale(down, height - 1))
    scale = scale if math.isfinite(scale) else 1.0
    return Viewport(centre, scale, complex(_shift(across, scale, width - 1), _shift(down, scale, height - 1)))


def _largest_scale(items: list[tuple[float, float, float]], room: float) -> float:
    """The largest scale at which everything fits.

    Each item is a coordinate with the dots that it needs before and after.
    """
    return min(
        (
            max(room - before - after, room / 3) / (last - first)
            for first, before, _ in items
            for last, _, after in items
            if last > first
        ),
        default=math.inf,
    )


def _shift(items: list[tuple[float, float, float]], scale: float, room: float) -> float:
    low = min(at * scale - before for at, before, _ in items)
    high = max(at * scale + after for at, _, after in items)
    return (room - low - high) / 2
