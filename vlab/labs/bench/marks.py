"""Marking a lab's givens and its current question in a figure."""

import cmath
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Protocol, TypeAlias

import numpy as np

from vlab.drawing.geometry.outline import outline_of
from vlab.drawing.scene import (
    Angle,
    Arrow,
    Axes,
    Block,
    Circle,
    Cross,
    Dots,
    Fine,
    Ink,
    Label,
    Length,
    Line,
    Mark,
    Pin,
    Shape,
    Spare,
    Vector,
    direction,
)
from vlab.drawing.subjects.linkage import link_turn
from vlab.labs.bench.implied import Drawn, drawn_marks
from vlab.labs.bench.views import BenchState
from vlab.labs.format.exercise import Exercise
from vlab.mechanics.linkage.measures import Measure
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.model import GROUND
from vlab.mechanics.linkage.motion import Motion

Marks: TypeAlias = Mapping[str, Sequence[Shape]]
"""The shapes that show each given and question, by its id."""

MOST_ASKED = 3  # in a small picture
HEADINGS = {"right": 1 + 0j, "left": -1 + 0j, "up": 1j, "down": -1j}


class LinkageTask(Protocol):
    """As much of a variant as its figures need."""

    @property
    def exercise(self) -> Exercise: ...
    @property
    def mechanism(self) -> Mechanism: ...
    @property
    def angle(self) -> float: ...
    @property
    def pose(self) -> Motion: ...
    @property
    def sketch(self) -> "LinkageTask": ...
    def measure(self, name: str) -> Measure: ...


def marked(variant: LinkageTask, state: BenchState, marks: Marks) -> list[Shape]:
    """Of all the `marks`, the givens' and those of what is asked now, inked and named.

    The first shape of each gets its symbol, unless it has a label. A given that the question does not
    need is drawn only where there is room.

    >>> def wheel(v, state):
    ...     return Scene([Circle(0j, 1), *marked(v, state, {"radius": [Length(0j, 1j, side=0)]})])
    """
    spec = variant.exercise.spec
    needs = [spec.questions[name].needs for name in state.asked]
    givens = {name: one.symbol or name for name, one in spec.givens.items() if not one.hidden}
    givens |= {name: one.symbol for name, one in spec.stated.items()}
    givens |= {name: one.symbol or name for name, one in spec.controls.items()}
    needed: Collection[str] = (
        givens if not needs or None in needs else {name for some in needs for name in some or ()}
    )
    needed = (
        spec.controls if spec.controls and not needs else needed
    )  # a notebook leaves the figure little room
    asked = {name: spec.questions[name].symbol for name in state.asked}
    highlighted = _named(asked, marks, Ink.ASKED)
    return [
        *(highlighted if len(asked) <= MOST_ASKED else [Spare(highlighted)]),
        *_named({name: givens[name] for name in givens if name in needed}, marks, Ink.GIVEN),
        Spare(_named({name: givens[name] for name in givens if name not in needed}, marks, Ink.GIVEN)),
    ][::-1]


def _named(symbols: Mapping[str, str], marks: Marks, ink: Ink) -> list[Shape]:
    """The marks in one ink. Those that coincide, as a velocity's and an acceleration's do, share a label."""
    names: dict[Shape, list[str]] = {}
    rest: list[Shape] = []
    for name, symbol in symbols.items():
        for index, shape in enumerate(marks.get(name, ())):
            if index == 0 and isinstance(shape, Mark | Arrow | Label):
                names.setdefault(shape, []).append(symbol)
            else:
                rest.append(_inked(shape, ink, ""))
    return [*(_inked(shape, ink, ", ".join(filter(None, some))) for shape, some in names.items()), *rest]


def _inked(shape: Shape, ink: Ink, symbol: str) -> Shape:
    if isinstance(shape, Label):
        return replace(shape, ink=ink, text=shape.text or symbol)
    if isinstance(shape, Mark | Arrow):
        return replace(shape, ink=ink, label=shape.label or symbol)
    return replace(shape, ink=ink) if isinstance(shape, Line | Circle | Dots | Pin | Block | Cross) else shape


def linkage_marks(
    variant: LinkageTask, state: BenchState, more: Callable[[Motion], Marks] = lambda pose: {}
) -> Callable[[Motion], list[Shape]]:
    """An overlay for `linkage_film`: the axes, and the marks that exercise.toml draws or implies.

    `more` gives marks of your own for a pose, which take the place of those.
    """
    drawn, sweep = drawn_marks(variant.exercise, variant.mechanism), outline_of(variant.mechanism).sweep
    axes = Axes(np.concatenate([point.position[::6] for point in sweep.points.values()]))

    def overlay(pose: Motion) -> list[Shape]:
        marks = {name: _shapes(one, pose, variant) for name, one in drawn.items()}
        return [axes, *marked(variant, state, {**marks, **more(pose)})]

    return overlay


def _shapes(drawn: Drawn, pose: Motion, variant: LinkageTask) -> list[Shape]:
    kind, *words = drawn.form.split()
    at = [pose.points[name].position.item(0) for name in drawn.points]
    link = pose.links[drawn.link] if drawn.link else None
    match kind:
        case "length":
            return [_length(drawn.points, at, variant)]
        case "x" | "y":
            return _coordinate(kind, drawn.points[0], at[0], variant.mechanism)
        case "angle" if link:
            own = variant.mechanism.bodies[drawn.link]
            vertex = next((name for name in own if name in variant.mechanism.ground), next(iter(own)))
            reach = max(abs(place - own[vertex]) for place in own.values())
            return [_angle(pose.points[vertex].position.item(0), reach * link.axis.item(0), variant, drawn)]
        case "angle" if len(at) == 2:
            return [_angle(at[0], at[1] - at[0], variant, drawn)]
        case "angle":
            first, second = at[0] - at[1], at[2] - at[1]
            sweep = (cmath.phase(second) - cmath.phase(first)) % math.tau
            return [Angle(at[1], cmath.phase(first), sweep, min(abs(first), abs(second)), axis=False)]
        case "turn":
            return [link_turn(pose, drawn.link)]
        case "arrow":
            along = HEADINGS.get(words[1]) or (link.axis.item(0) if link else at[2] - at[1])
            beside = -1j * along * (words[1] == "along")
            return [Vector(at[0], along * (1j if words[1] == "across" else 1), beside=beside)]
        case "point":
            return [Label(at[0], "", toward=-1j), Pin(at[0])]
        case "centre" if link:
            centre = link.point(variant.mechanism.links[drawn.link].centre).position.item(0)
            return [Label(centre, "", toward=-1j)]
    return []


def _length(names: Sequence[str], at: Sequence[complex], variant: LinkageTask) -> Length:
    """A dimension on the side that is away from the rest of the linkage in the task's pose."""
    places = {name: point.position.item(0) for name, point in variant.pose.points.items()}
    start, end = places[names[0]], places[names[1]]
    to_the_left = sum(((end - start).conjugate() * (place - start)).imag for place in places.values())
    shared = set.intersection(*(set(variant.mechanism.holders[name]) for name in names)) - {GROUND}
    return Length(at[0], at[1], side=-1 if to_the_left > 0 else 1, along=bool(shared))


def _coordinate(axis: str, name: str, at: complex, mechanism: Mechanism) -> list[Shape]:
    """A coordinate, from the other axis. That of a fixed guide stands past its end, clear of the block."""
    walls = outline_of(mechanism).walls
    for slider in mechanism.sliders:
        if slider.point == name and (wall := walls.get(slider.link)):
            span = wall.end - wall.start
            if abs(span.imag if axis == "y" else span.real) < 1e-9 * abs(span):
                far = max(wall.start, wall.end, key=abs)
                at = far + 0.22 * mechanism.size * direction(2 * far - wall.start - wall.end)
                at = complex(at.real, far.imag) if axis == "y" else complex(far.real, at.imag)
    foot = complex(at.real, 0) if axis == "y" else complex(0, at.imag)
    return [Length(foot, at, side=0), Fine([Line([0j, foot], Ink.CONSTRUCTION, dashed=True)])]


def _angle(vertex: complex, arm: complex, variant: LinkageTask, drawn: Drawn) -> Angle:
    """An angle from +x. A crank that turns fully counts on to 360°, and all else the shorter way."""
    turns = drawn.link == variant.mechanism.drive.link and variant.mechanism.range is None
    return Angle(vertex, 0, cmath.phase(arm) % math.tau if turns else cmath.phase(arm), abs(arm))
