"""Placing labels near their places, off the ink where possible and never over each other."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from vlab.drawing.scene import Ink

# The spot that each label took in the last frame. A label keeps it until another is clearly better.
LabelMemory: TypeAlias = dict[tuple[int, str, int], int]

MOST_LABELS = 150  # in one scene; the work grows as their square
_HEADINGS = np.exp(2j * np.pi * np.arange(16) / 16)
_GAPS = np.array([0.0, 2.0, 4.5, 8.0])
_HEADING, _GAP = np.tile(_HEADINGS, len(_GAPS)), np.repeat(_GAPS, len(_HEADINGS))
_CORNER = _HEADING / np.maximum(np.abs(_HEADING.real), np.abs(_HEADING.imag))
# Costs, in cells of solid ink covered.
_DOT_OF_DISTANCE, _DOT_OFF_ITS_LINE, _DOT_ASTRAY, _WRONG_SIDE, _MOVE = 0.25, 0.3, 0.3, 0.3, 0.8


class Note(NamedTuple):
    """A label that wants a spot: `clearance` dots from `at`, by choice in the unit direction `toward`.

    If `toward` is 0, it wants to stand on `at`.
    """

    at: complex
    text: str
    ink: Ink
    toward: complex
    clearance: float


class Spot(NamedTuple):
    note: Note
    left: int
    top: int
    width: int


def place(
    notes: Sequence[Note],
    widths: Sequence[int],
    height: int,
    cover: NDArray[np.float64],
    unit: tuple[int, int],
    memory: LabelMemory,
    scene: int,
) -> list[Spot]:
    """Spots on a grid whose squares are `unit` dots wide and high, and cost `cover` to write over.

    Earlier notes choose first. One that finds no free spot is left out.
    """
    rows, columns = cover.shape
    notes, widths = notes[:MOST_LABELS], widths[:MOST_LABELS]
    if not notes or height > rows:
        return []
    at, toward, clearance = np.array([(n.at, n.toward, n.clearance) for n in notes]).T[:, :, None]
    width = np.minimum(widths, columns)[:, None]
    anchor = at + (0.5 + 0.5j)
    is_beside = toward != 0
    centre, corner = anchor + _HEADING * (clearance * is_beside + _GAP), _CORNER * is_beside
    left = np.rint(centre.real / unit[0] + (corner.real - 1) * width / 2)
    top = np.rint(centre.imag / unit[1] + (corner.imag - 1) * height / 2)
    left = np.minimum(np.maximum(left, 0), columns - width).astype(np.intp)
    top = np.minimum(np.maximum(top, 0), rows - height).astype(np.intp)
    right, bottom = left + width, top + height

    total = np.zeros((rows + 1, columns + 1))
    total[1:, 1:] = cover.cumsum(0).cumsum(1)
    cost = total[bottom, right] - total[top, right] - total[bottom, left] + total[top, left]
    off_x = np.maximum(np.maximum(left * unit[0] - anchor.real, anchor.real - right * unit[0]), 0)
    off_y = np.maximum(np.maximum(top * unit[1] - anchor.imag, anchor.imag - bottom * unit[1]), 0)
    cost += _DOT_OF_DISTANCE * np.abs(np.hypot(off_x, off_y) - clearance.real)
    cost += _DOT_OFF_ITS_LINE * _GAP * ~is_beside
    # A label nearer another's place than its own would be misread.
    apart = np.abs(((left + right) * unit[0] + 1j * (top + bottom) * unit[1])[:, :, None] / 2 - anchor.T)
    own = np.arange(len(notes))
    cost += _DOT_ASTRAY * (apart[own, :, own] - apart.min(axis=2))
    cost -= _WRONG_SIDE * (_HEADING * toward.conj()).real

    texts = [note.text for note in notes]
    keys = [(scene, text, texts[:index].count(text)) for index, text in enumerate(texts)]
    for index, key in enumerate(keys):
        if key in memory:
            cost[index, memory.pop(key)] -= _MOVE
    for key in [key for key in memory if key[0] == scene]:
        del memory[key]

    spots: list[Spot] = []
    space = 2 // unit[0]
    for index, choices in enumerate(np.argsort(cost, kind="stable")):
        for choice in choices:
            spot = Spot(notes[index], left.item(index, choice), top.item(index, choice), width.item(index))
            if all(_apart(spot, other, height, space) for other in spots):
                spots.append(spot)
                memory[keys[index]] = int(choice)
                break
    return spots


def _apart(one: Spot, other: Spot, height: int, space: int) -> bool:
    return (
        abs(one.top - other.top) >= height
        or one.left >= other.left + other.width + space
        or other.left >= one.left + one.width + space
    )
