"""A picture as data. Places are complex numbers in the scene's own units, x right and y up.

Shapes are drawn true to scale. Symbols (pins, pivots, blocks, arrowheads, hatching, labels) take their
size from the screen, so that they read the same at any zoom.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Places: TypeAlias = Sequence[complex] | NDArray[np.complex128]


class Ink(StrEnum):
    """What a mark means. Each renderer picks the colour, so a meaning looks alike everywhere."""

    TEXT = "text"
    GROUND = "ground"
    DRIVE = "drive"
    LINK = "link"
    OUTPUT = "output"
    OTHER = "other"
    """A link that must be told from a neighbour."""
    TRACE = "trace"
    CONSTRUCTION = "construction"
    TARGET = "target"
    VELOCITY = "velocity"
    ACCELERATION = "acceleration"
    FORCE = "force"
    ERROR = "error"
    GIVEN = "given"
    ASKED = "asked"
    HIGHLIGHT = "highlight"
    """The name of what is asked, which stands out even with no colours."""


@dataclass(frozen=True)
class Line:
    """Straight strokes through the places in turn. A NaN lifts the pen.

    The inks of bodies (drive, link, output, other) are bold in a large picture, unless `dashed` or `thin`.
    So is any other that is `bold`. A `filled` outline is closed and lightly shaded, as a plate.
    """

    places: Places
    ink: Ink = Ink.LINK
    closed: bool = False
    dashed: bool = False
    thin: bool = False
    filled: bool = False
    bold: bool = False


@dataclass(frozen=True)
class Dots:
    """A dot at each place."""

    places: Places
    ink: Ink = Ink.TRACE


@dataclass(frozen=True)
class Circle:
    """A circle, with its radius in the units of the scene's places."""

    centre: complex
    radius: float
    ink: Ink = Ink.LINK
    dashed: bool = False
    filled: bool = False


@dataclass(frozen=True)
class Arrow:
    """An arrow from `tail` to `tip`.

    The label of a `minor` arrow is left out when the arrow is too short to carry it.
    """

    tail: complex
    tip: complex
    ink: Ink = Ink.FORCE
    label: str = ""
    minor: bool = False


@dataclass(frozen=True)
class Turn:
    """A curved arrow about a point, for a sense of rotation or a torque; `sense` +1 is counter-clockwise.

    The middle of the arc lies in the direction `facing`, in radians, or just past it if it is `ahead`.
    With a `radius`, the arc lies that far out. ASCII has words for the arc, and says what it is `of`.
    """

    centre: complex
    sense: int = 1
    ink: Ink = Ink.DRIVE
    label: str = ""
    facing: float = np.pi / 2
    radius: float = 0.0
    ahead: bool = False
    of: str = ""


@dataclass(frozen=True)
class Label:
    """Text beside a place, moved to wherever it covers least, and by choice in the direction `toward`.

    If that is 0, it stands on the place.
    """

    at: complex
    text: str
    ink: Ink = Ink.TEXT
    toward: complex = 1 + 1j


@dataclass(frozen=True)
class Pin:
    """A pin joint's symbol."""

    at: complex
    ink: Ink = Ink.TEXT


@dataclass(frozen=True)
class Pivot:
    """A pin on a hatched support, which is below it unless it is `hanging`."""

    at: complex
    hanging: bool = False


@dataclass(frozen=True)
class Block:
    """A slider's block, its long side at `angle` radians."""

    at: complex
    angle: float
    ink: Ink = Ink.OUTPUT


@dataclass(frozen=True)
class Wall:
    """A fixed surface or guide, hatched on the right of start -> end.

    A `guide` is given by the travel of a block's centre, and is drawn along the block's side.
    """

    start: complex
    end: complex
    guide: bool = False


@dataclass(frozen=True)
class Cross:
    """A point of a construction, which must not look like a pin."""

    at: complex
    ink: Ink = Ink.TARGET


@dataclass(frozen=True)
class Length:
    """A dimension mark, to the left of start -> end if `side` is 1, to the right if -1, and on it if 0.

    Where it runs `along` a link, a small picture keeps only its label.
    """

    start: complex
    end: complex
    label: str = ""
    ink: Ink = Ink.GIVEN
    side: int = 1
    along: bool = False


@dataclass(frozen=True)
class Angle:
    """An arc from the direction `start` through `sweep` radians, with its first side drawn if `axis`.

    `reach` is the length of its sides, within which the arc finds room unless it is given a `radius`.
    """

    centre: complex
    start: float
    sweep: float
    reach: float
    label: str = ""
    ink: Ink = Ink.GIVEN
    axis: bool = True
    radius: float = 0.0


@dataclass(frozen=True)
class Vector:
    """An arrow that shows only a direction, such as a quantity's positive one. Its length means nothing.

    To keep it off a link, it is moved a little in the direction `beside`.
    """

    at: complex
    heading: complex
    label: str = ""
    ink: Ink = Ink.GIVEN
    beside: complex = 0j


@dataclass(frozen=True)
class Axes:
    """The directions of x and y, in the corner that is farthest from the places `clear_of`."""

    clear_of: Places = ()


@dataclass(frozen=True)
class Spare:
    """Shapes that are drawn only where the picture has room to spare."""

    shapes: Sequence["Shape"]


@dataclass(frozen=True)
class Fine:
    """Shapes too fine for ASCII, which draws the `plain` ones instead."""

    shapes: Sequence["Shape"]
    plain: Sequence["Shape"] = ()


Mark: TypeAlias = Length | Angle | Vector | Turn
Shape: TypeAlias = (
    Line | Dots | Circle | Arrow | Label | Pin | Pivot | Block | Wall | Cross | Mark | Axes | Spare | Fine
)


@dataclass(frozen=True)
class Box:
    """A rectangle from its lower left corner to its upper right."""

    low: complex
    high: complex

    @classmethod
    def around(cls, *places: ArrayLike) -> Self:
        """The least box that holds every finite place."""
        every = np.concatenate([np.ravel(np.asarray(some, dtype=complex)) for some in places])
        every = every[np.isfinite(every)]
        if not every.size:
            return cls(0j, 0j)
        return cls(complex(every.real.min(), every.imag.min()), complex(every.real.max(), every.imag.max()))


@dataclass(frozen=True)
class Scene:
    """One drawing: shapes, later over earlier. Without a `box` to show, it fits itself round them.

    Places are complex numbers with y upwards, in any one unit; a linkage's are metres. If that unit is
    named as `scale`, a bar shows how long a round number of it is.

    >>> crank = Scene([Pivot(0j), Line([0j, 0.04j], Ink.DRIVE), Pin(0.04j), Label(0.04j, "A")])
    """

    shapes: Sequence[Shape]
    box: Box | None = None
    title: str = ""
    scale: str = ""


@dataclass(frozen=True)
class Frame:
    """Scenes that share one picture, each to its own scale, with short lines of text beneath.

    The first scene is the main one. Where room is short the later ones are left out, last first.
    Scenes that are `equals` share the room evenly, and are kept even when small.
    """

    scenes: Sequence[Scene]
    readout: Sequence[str] = ()
    equals: bool = False


@dataclass(frozen=True)
class Film:
    """A moving figure: frames against the crank angle in degrees, unless `symbol` and `unit` differ.

    The input runs from `start` to `stop` in `seconds`, and then starts again or, if it `swings`, runs back.
    With `start == stop` it is a still picture. `home` is the pose that the task asks about.

    >>> spoke = Film(lambda degrees: Frame([Scene([Line([0j, cmath.rect(1, math.radians(degrees))])])]))
    >>> spoke.frame(0).scenes[0].shapes[0].places
    [0j, (1+0j)]
    """

    frame: Callable[[float], Frame]
    start: float = 0.0
    stop: float = 360.0
    home: float = 0.0
    swings: bool = False
    seconds: float = 6.0
    step: float = 5.0
    symbol: str = "φ"
    unit: str = "deg"

    @classmethod
    def still(cls, frame: Frame) -> Self:
        return cls(lambda _: frame, stop=0.0)


def direction(vector: complex) -> complex:
    return vector / abs(vector) if 0 < abs(vector) < math.inf else 1 + 0j
