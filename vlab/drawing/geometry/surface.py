"""What a renderer supplies: a pane, and the few marks that all shapes are made of."""

import cmath
import math
from abc import ABC, abstractmethod
from enum import Enum, auto

from vlab.drawing.geometry.labels import Note
from vlab.drawing.geometry.raster import FAR, Points
from vlab.drawing.scene import Ink

BODY_INKS = frozenset({Ink.DRIVE, Ink.LINK, Ink.OUTPUT, Ink.OTHER})
FAINT_INKS = frozenset({Ink.TRACE, Ink.CONSTRUCTION, Ink.TARGET, Ink.GIVEN})


class Pen(Enum):
    BOLD = auto()
    THIN = auto()
    DASHED = auto()
    DOTTED = auto()
    HAIR = auto()


def pointer(heading: complex, letters: str) -> str:
    """The one of the letters (from right, clockwise) that points most nearly this way."""
    return letters[round(cmath.phase(heading) / math.tau * len(letters)) % len(letters)]


class Surface(ABC):
    """A pane of dots. Lengths are in dots, and y runs down."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.size = min(max(min(width, height) / 100, 0.7), 1.2)  # symbols grow a little with the pane
        self.roomy = False
        """Whether the scene comes out large enough for bold links and every mark."""
        self.notes: list[Note] = []

    @abstractmethod
    def stroke(self, points: Points, ink: Ink, pen: Pen) -> None: ...

    @abstractmethod
    def dots(self, points: Points, ink: Ink) -> None: ...

    @abstractmethod
    def shade(self, outline: Points, ink: Ink) -> None: ...

    @abstractmethod
    def pin(self, at: complex, ink: Ink) -> None: ...

    @abstractmethod
    def cross(self, at: complex, ink: Ink) -> None: ...

    @abstractmethod
    def block(self, at: complex, corners: Points, ink: Ink) -> None:
        """A closed outline that hides what is under it."""

    @abstractmethod
    def head(self, tip: complex, heading: complex, length: float, ink: Ink) -> None: ...

    @abstractmethod
    def axes(self, corner: complex) -> None:
        """The directions of x and y, within 12 dots above and to the right of the corner."""

    def holds(self, at: complex) -> bool:
        return -1 <= at.real <= self.width and -1 <= at.imag <= self.height

    def note(self, at: complex, text: str, ink: Ink, toward: complex, clearance: float = 1) -> None:
        """Ask for a label. With no `toward` it stands on its place."""
        if text.strip() and self.holds(at):
            self.notes.append(Note(at, text, Ink.HIGHLIGHT if ink is Ink.ASKED else ink, toward, clearance))

    def clip(self, start: complex, end: complex) -> tuple[complex, complex] | None:
        """The part of a segment in the pane or just outside it."""
        if not abs(start) + abs(end) < FAR:
            return None
        span, first, last = end - start, 0.0, 1.0
        for at, step, size in (start.real, span.real, self.width), (start.imag, span.imag, self.height):
            if step:
                enter, leave = sorted(((-2 - at) / step, (size + 2 - at) / step))
                first, last = max(first, enter), min(last, leave)
            elif not -2 <= at <= size + 2:
                return None
        return (start + first * span, start + last * span) if first <= last else None
