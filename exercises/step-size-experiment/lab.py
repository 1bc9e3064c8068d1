"""The error meter, the keys and the figure."""

import math
from dataclasses import replace

import numpy as np

from vlab.authoring import (
    Angle,
    BenchState,
    Dice,
    Dots,
    Film,
    Givens,
    Ink,
    Line,
    Marks,
    Motion,
    Reals,
    Shape,
    Variant,
    differences,
    setup_film,
)

ANGLES = np.arange(2000) * math.pi * (3 - math.sqrt(5)) % math.tau
"""Spread by the golden angle, so that no two poses share their rounding."""


def read(v: Variant) -> dict[str, float]:
    graduations = (0, 1e-6, 1e-5, v.givens.graduation)
    return {"error": _error(v, v.givens.step, graduations[round(v.givens.scale)])}


def key(v: Variant) -> dict[str, float]:
    # Rounding errors are even over a graduation q, so a second difference scatters by q·√(6/12).
    rounding = (
        v.givens.graduation
        * math.sqrt(0.5)
        / _typical(v.mechanism.solve(ANGLES).sliders["block"].acceleration)
    )
    best = math.radians(10)
    for _ in range(3):
        best = (rounding * best**2 / _error(v, best, 0)) ** 0.25
    return {"error_at_ten": _error(v, math.radians(10), 0), "best_step": best}


def _error(v: Variant, step: float, graduation: float) -> float:
    block = v.mechanism.solve(np.concatenate([ANGLES - step, ANGLES, ANGLES + step])).sliders["block"]
    places, exact = differences.read_to(block.position, graduation), block.acceleration.reshape(3, -1)[1]
    return _typical(differences.second_rate(places.reshape(3, -1), step) - exact) / _typical(exact)


def _typical(values: Reals) -> float:
    return math.sqrt(np.mean(np.square(values)))


def derive(g: Givens, dice: Dice) -> dict[str, float]:
    return {"graduation": 1e-6 * 10 ** dice.between("graduation", -0.3, 1.25)}


def figure(v: Variant, state: BenchState) -> Film:
    """The linkage, with the crank a step before and a step after."""
    step, pivot = v.givens.step, v.mechanism.ground["A"]

    def neighbours(pose: Motion) -> list[Shape]:
        pins = v.mechanism.solve(pose.angles[0] + np.array([-step, step])).points["C"].position
        return [Line([pins[0], pivot, pins[1]], Ink.CONSTRUCTION), Dots(pins, Ink.TEXT)]

    def marks(pose: Motion) -> Marks:
        return {
            name: [Angle(pivot, pose.angles[0], step, v.givens.crank, axis=False)]
            for name in ("step", "best_step")
        }

    return replace(setup_film(v, state, marks, neighbours), step=math.degrees(step))
