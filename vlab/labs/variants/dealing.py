"""Drawing a variant's numbers. A seed gives the same numbers on every machine and in every release."""

import hashlib
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from vlab.errors import InputError, LabError
from vlab.labs.format.answers import in_unit
from vlab.labs.format.exercise import Exercise
from vlab.labs.format.spec import NEAR_ZERO, Given
from vlab.labs.variants.memo import Memo
from vlab.labs.variants.variant import Variant

MAX_TRIES = 1000
MAX_VARIANT = 999_999_999
LOCK_MARGIN = math.radians(5)
STROKE_MARGIN = 0.02

T = TypeVar("T")


@dataclass(frozen=True)
class Dice:
    """Repeatable chance: each throw is a hash of its name, so adding one never shifts another.

    >>> dice = Dice("variant 1")
    >>> 3 <= dice.between("rod", 3, 4) < 4, dice.pick("teeth", [18, 20]) == dice.pick("teeth", [18, 20])
    (True, True)
    """

    seed: str

    def pick(self, name: str, options: Sequence[T]) -> T:
        """One of the options, each as likely."""
        return options[self._throw(name) % len(options)]

    def between(self, name: str, low: float, high: float) -> float:
        """A number from `low` up to `high`, evenly spread."""
        return low + (high - low) * (self._throw(name) >> 11) / 2**53

    def _throw(self, name: str) -> int:
        return int.from_bytes(hashlib.sha256(f"{self.seed}/{name}".encode()).digest()[:8], "big")


def numbered_variant(exercise: Exercise, number: int, memo: Memo | None = None) -> Variant:
    """A variant that anyone can draw.

    Variant 0 is the case written in exercise.toml; the others are drawn.
    """
    if not 0 <= number <= MAX_VARIANT:
        raise InputError(f"a variant is a whole number from 0 to {MAX_VARIANT}, not {number}")
    if number:
        return _draw(exercise, str(number), number, memo)
    numbers = {name: given.value for name, given in exercise.spec.givens.items()}
    return Variant(exercise, numbers, 0, memo or Memo(None))


def seeded_variant(exercise: Exercise, seed: str, memo: Memo | None = None) -> Variant:
    """Numbers that nobody can draw without knowing `seed`."""
    return _draw(exercise, f"secret:{seed}", None, memo)


def _draw(exercise: Exercise, seed: str, number: int | None, memo: Memo | None) -> Variant:
    reasons: Counter[str] = Counter()
    example = ""
    for attempt in range(MAX_TRIES):
        dice = Dice(f"{exercise.id}/{seed}/{attempt}")
        drawn = {name: _throw(given, name, dice) for name, given in exercise.spec.givens.items()}
        try:
            variant = _with_derived(Variant(exercise, drawn, number, memo or Memo(None)), dice)
            reason = _objection(variant)
        except LabError:
            raise
        except InputError as error:
            reason, example = "it cannot be built or solved", f" For instance: {error}"
        if not reason:
            return variant
        reasons[reason] += 1
    causes = "; ".join(f"{count} because {reason}" for reason, count in reasons.most_common(3))
    raise LabError(
        f"{exercise.id}: none of {MAX_TRIES} draws was usable: {causes}. "
        f"Change the ranges in exercise.toml.{example}"
    )


def _throw(given: Given, name: str, dice: Dice) -> float:
    if given.choices:
        return dice.pick(name, given.choices)
    if given.range is None:
        return given.value
    low, high, step = (Decimal(repr(number)) for number in (*given.range, given.step))
    return float(low + step * dice.pick(name, range(int((high - low) / step) + 1)))


def _with_derived(variant: Variant, dice: Dice) -> Variant:
    """Givens that lab.py works out from the drawn ones, rounded before any key is computed."""
    derived: Mapping[str, float] = variant.call("derive", {}, variant.givens, dice)
    numbers = dict(variant.numbers)
    for name, value in derived.items():
        given = variant.exercise.spec.givens.get(name)
        if given is None or given.step is None:
            raise LabError(
                f"{variant.exercise.folder}: derive() returns {name}, which needs to be a given with a step"
            )
        numbers[name] = float(round(in_unit(value, given.unit) / given.step) * Decimal(repr(given.step)))
    return replace(variant, numbers=numbers)


def _objection(variant: Variant) -> str:
    """Why these numbers would make a poor task, if they would."""
    if not variant.call("accept", True):
        return "accept() in lab.py refused it"
    if variant.exercise.mechanism_template is not None and (objection := _pose_objection(variant)):
        return objection
    for name, value in variant.key.items():
        if variant.exercise.questions[name].kind == "number" and abs(
            float(value)
        ) <= NEAR_ZERO * variant.scale(name):
            return f"the answer to {name} is nearly zero"
    return ""


def _pose_objection(variant: Variant) -> str:
    if limits := variant.mechanism.range:
        if _turns_fully(variant.exercise):
            return "the crank cannot turn fully, as it does in variant 0"
        if variant.mechanism.drive.slider:
            if min(abs(variant.angle - limit) for limit in limits) < STROKE_MARGIN * (limits[1] - limits[0]):
                return "the pose is near an end of the stroke"
        elif min(abs(math.remainder(variant.angle - limit, math.tau)) for limit in limits) < LOCK_MARGIN:
            return "the pose is within 5° of a lock"
    return "the pose is singular" if variant.pose.singular.any() else ""


@lru_cache(maxsize=64)
def _turns_fully(exercise: Exercise) -> bool:
    return numbered_variant(exercise, 0).mechanism.range is None
