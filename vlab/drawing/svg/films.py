"""A moving figure as data for a browser: each part is drawn once, and each frame says where it stands.

A part that keeps its shape is only turned, scaled and moved, so the browser can fill in between two frames.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from vlab.drawing.geometry.raster import FAR, Points
from vlab.drawing.scene import Film
from vlab.drawing.svg.canvas import DOT, Part
from vlab.drawing.svg.pictures import drawn_panes

MOST_STEPS = 72
FIT = 0.08
"""In dots: how far a moved part may be from where it would be drawn."""
MOST_STRETCH = 4
"""Beyond it, the rounding of a part's first drawing would show."""


def film_data(film: Film, width: int, height: int, typeset: Callable[[str], str]) -> dict[str, object]:
    """`parts` are SVG elements. A frame has `panes`, each with its box and rows of part, a, b, x and y.

    A row places a part by the matrix (a b -b a x y). The first pane holds the titles. `typeset` makes
    the HTML of a frame's `readout`.
    """
    steps = min(max(math.ceil(abs(film.stop - film.start) / film.step), 1), MOST_STEPS)
    stock, frames = _Stock(), []
    for position in np.linspace(film.start, film.stop, steps + 1).tolist():
        frame = film.frame(position)
        drawn = list(drawn_panes(frame, width, height))
        layers = [([0.0, 0.0, width, height], [part for _, _, title in drawn for part in title])]
        layers += (
            ([at.real + DOT / 2, at.imag + DOT / 2, canvas.width * DOT, canvas.height * DOT], canvas.parts())
            for at, canvas, _ in drawn
        )
        panes = [[box, list(stock.place(number, parts))] for number, (box, parts) in enumerate(layers)]
        frames.append({"panes": panes, "readout": typeset("\n".join(frame.readout))})
    return {"parts": stock.drawn, "frames": frames}


class _Stock:
    """The parts drawn so far, and the shape that each one had."""

    def __init__(self) -> None:
        self.drawn: list[str] = []
        self._latest: dict[object, tuple[int, Points]] = {}

    def place(self, pane: int, parts: Iterable[Part]) -> Iterator[list[float]]:
        seen: Counter[object] = Counter()
        for part in parts:
            is_near = np.abs(part.points) < FAR
            if not is_near.any():
                continue
            origin, kind = part.points[is_near][0], (pane, part.kind, is_near.tobytes())
            seen[kind] += 1
            slot, shape = (kind, seen[kind]), part.points[is_near] - origin
            number, turn = self._latest.get(slot, (-1, shape))[0], None
            if number >= 0:
                turn = _turn(self._latest[slot][1], shape)
            if turn is None:
                number, turn = len(self.drawn), 1 + 0j
                self.drawn.append(part.draw(np.where(is_near, part.points - origin, np.nan)))
                self._latest[slot] = number, shape
            at = complex(origin) * DOT
            yield [number, round(turn.real, 4), round(turn.imag, 4), round(at.real, 1), round(at.imag, 1)]


def _turn(before: Points, now: Points) -> complex | None:
    """The factor that turns and scales one shape into another, if there is one."""
    size = np.vdot(before, before).real
    turn = complex(np.vdot(before, now) / size) if size else 1 + 0j
    return turn if abs(turn) < MOST_STRETCH and np.abs(turn * before - now).max() < FIT else None
