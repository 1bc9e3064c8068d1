"""Which links are loose and which over-constrained, from the rank of the joints' equations.

The joints are put at random places, so the answer is about how the links are joined and not about
their lengths. Counting alone would pass a linkage that is loose in one part and rigid in another.
"""

import random
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from vlab.mechanics.linkage.model import GROUND

# Whole numbers modulo a prime give an exact rank. In floating point a long chain of groups looks singular.
PRIME = 2**31 - 1

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class Topology:
    """How links are joined: each pin with the bodies on it, and each slider's link and guide."""

    links: tuple[str, ...]
    crank: str
    pins: tuple[tuple[str, tuple[str, ...]], ...]
    sliders: tuple[tuple[str, str], ...]
    actuator: int | None = None
    """The place among the sliders of the one that drives. There is then no crank."""


def faulty_links(topology: Topology) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The links that can move while the crank is held, and those that are held more than once over."""
    rows = list(constraints(topology))
    column = {link: 3 * index for index, link in enumerate(topology.links)}
    matrix = np.zeros((len(rows), 3 * len(column)), np.int64)
    for index, row in enumerate(rows):
        for body, wrench in row.items():
            if body != GROUND:
                matrix[index, column[body] : column[body] + 3] = wrench
    loose = {topology.links[freedom // 3] for freedom in undetermined(matrix)}
    strained = {body for index in undetermined(matrix.T) for body in rows[index]}
    return (
        tuple(link for link in topology.links if link in loose),
        tuple(link for link in topology.links if link in strained),
    )


def undetermined(matrix: Integers) -> list[int]:
    """The unknowns that `matrix @ unknowns = 0` does not force to zero, by Gauss-Jordan elimination."""
    matrix = matrix % PRIME
    pivots: list[int] = []
    for column in range(matrix.shape[1]):
        row = len(pivots)
        below = row + np.flatnonzero(matrix[row:, column])
        if len(below):
            pivot = matrix[below[0]] * pow(int(matrix[below[0], column]), -1, PRIME) % PRIME
            matrix[below[0]] = matrix[row]
            touched = np.flatnonzero(matrix[:, column])
            matrix[touched] = (matrix[touched] - matrix[touched, column, None] * pivot) % PRIME
            matrix[row] = pivot
            pivots.append(column)
    fixed = {column for row, column in enumerate(pivots) if np.count_nonzero(matrix[row]) == 1}
    return [column for column in range(matrix.shape[1]) if column not in fixed]


def constraints(topology: Topology) -> Iterable[Mapping[str, Integers]]:
    """Each force or moment that a joint can carry, as (fx, fy, moment) on the bodies that it joins."""
    draw = partial(random.Random(0).randrange, PRIME)
    moment = np.array([0, 0, 1])
    if topology.actuator is None:
        yield {topology.crank: moment}
    for _, (first, *others) in topology.pins:
        for force in (np.array([1, 0, draw()]), np.array([0, 1, draw()])):
            yield from ({first: force, other: -force} for other in others)
    for place, (link, guide) in enumerate(topology.sliders):
        push = [np.array([0, 1, draw()])] if place == topology.actuator else []
        for wrench in (np.array([1, draw(), draw()]), moment, *push):
            yield {link: wrench, guide: -wrench}
