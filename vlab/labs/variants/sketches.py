"""Other numbers to draw a figure for, so that it looks like the student's own and measures wrong."""

import math
import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress

from vlab.errors import InputError
from vlab.labs.format.spec import DEFAULT_DEGREES, DEFAULT_PER_CENT, Given, Question, Spec
from vlab.quantities.units import unit

Numbers = Mapping[str, float]
Key = Mapping[str, float | str]

TRIES = 12
SHARES, RADIANS = (0.05, 0.12), (math.radians(6), math.radians(12))
CLEAR = 3
"""Tolerances between a length or an angle in the sketch and the key."""


def sketch_numbers(spec: Spec, own: Numbers, key_of: Callable[[Numbers], Key]) -> Numbers:
    """Numbers near one's `own`, or if none of those can be solved, variant 0's, which are in print."""
    key, found = key_of(own), []
    for numbers in _candidates(spec, own):
        with suppress(InputError):
            other = key_of(numbers)
            found.append(
                (sum(_would_pass(spec.questions[name], key[name], other[name]) for name in key), numbers)
            )
            if not found[-1][0]:
                break
    return min(found, key=lambda one: one[0], default=(0, own))[1]


def _candidates(spec: Spec, own: Numbers) -> Iterator[Numbers]:
    chance = random.Random(repr(sorted(own.items())))
    for _ in range(TRIES):
        yield {name: _nudged(given, own[name], chance) for name, given in spec.givens.items()}
    yield {name: given.value for name, given in spec.givens.items()}


def _nudged(given: Given, number: float, chance: random.Random) -> float:
    way = chance.choice((-1, 1))
    if _is_angle(given.unit):
        return number + way * chance.uniform(*RADIANS) / unit(given.unit).factor
    is_size = _is_length(given.unit) or (not given.unit and number % 1)
    return number * (1 + way * chance.uniform(*SHARES)) if is_size else number


def _would_pass(question: Question, key: float | str, other: float | str) -> bool:
    """Whether a ruler or a protractor on the other's figure would come near this key."""
    if not question.is_measured or not (_is_angle(question.unit) or _is_length(question.unit)):
        return False
    ours, theirs = float(key), float(other)
    if _is_angle(question.unit):
        return abs(math.remainder(theirs - ours, math.tau)) < CLEAR * math.radians(DEFAULT_DEGREES)
    return abs(theirs - ours) < CLEAR * (question.tolerance or DEFAULT_PER_CENT) / 100 * abs(ours)


def _is_angle(symbol: str) -> bool:
    return symbol in ("deg", "°", "rad")


def _is_length(symbol: str) -> bool:
    return bool(symbol) and unit(symbol).dimension == unit("m").dimension
