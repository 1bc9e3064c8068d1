"""The linkage that the bench fits, its instruments and the keys."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from vlab.authoring import Mechanism, Variant, synthesis

SIZE = 0.4
"""AB in metres. The linkage's own lengths are in units of it."""
SHORTEST, LONGEST = 70.0, 120.0
LEAST_BEND, MOST_BEND = 248.0, 256.0
INSIDE = 0.03
"""The share by which the wanted stroke keeps clear of the first reading and the last."""


@lru_cache(maxsize=64)
def _fitted(ground: float, bend: float, dwell: float) -> synthesis.SliderTravel:
    return synthesis.SliderTravel(synthesis.synthesise(ground, bend, dwell).mechanism)


def mechanism(v: Variant) -> Mechanism:
    return _fitted(v.givens.ground, v.givens.bend, v.givens.made_for).mechanism


def read(v: Variant) -> dict[str, float]:
    g = v.givens
    travel = _fitted(g.ground, g.bend, g.made_for)
    places = SIZE * travel.samples.position
    moved = np.maximum.accumulate(places) - np.minimum.accumulate(places)
    dwell = 2 * float(np.interp(g.allowed, moved, synthesis.HALF_TURN))
    return {"play": SIZE * travel.play(g.made_for), "stroke": SIZE * travel.stroke, "dwell": dwell}


def key(v: Variant) -> dict[str, float]:
    return {
        "power": (_excess_play(v, LONGEST) - _excess_play(v, SHORTEST)) / math.log(LONGEST / SHORTEST),
        "longest": math.radians(_root(lambda degrees: _excess_play(v, degrees), SHORTEST, LONGEST)),
        "measured": read(v.at({"allowed": 300.0}))["dwell"],
        "bend_for": math.radians(_root(lambda degrees: _excess_stroke(v, degrees), LEAST_BEND, MOST_BEND)),
    }


def _excess_play(v: Variant, dwell: float) -> float:
    return math.log(read(v.at({"made_for": dwell}))["play"] / v.givens.limit)


def _excess_stroke(v: Variant, bend: float) -> float:
    return math.log(read(v.at({"bend": bend}))["stroke"] / v.givens.wanted)


def _root(excess: Callable[[float], float], before: float, place: float) -> float:
    """By the secant method."""
    then = excess(before)
    while abs(now := excess(place)) > 1e-4:
        before, then, place = place, now, place - now * (place - before) / (now - then)
    return place


def accept(v: Variant) -> bool:
    """Keep a play and a stroke that the bench can reach."""
    return _excess_play(v, SHORTEST) < 0 < _excess_play(v, LONGEST) and (
        _excess_stroke(v, MOST_BEND) < -INSIDE and _excess_stroke(v, LEAST_BEND) > INSIDE
    )
