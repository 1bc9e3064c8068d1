"""The stopwatch, and the rules for drawing a variant."""

import math

from vlab.authoring import Variant, time_ratio


def key(v: Variant) -> dict[str, float]:
    return {"time_ratio": _ratio(v)}


def read(v: Variant) -> dict[str, float]:
    ratio, turn = _ratio(v), math.tau / v.givens.speed
    return {"slow": turn * ratio / (1 + ratio), "quick": turn / (1 + ratio)}


def _ratio(v: Variant) -> float:
    return time_ratio(v.mechanism, lambda motion: motion.links["lever"].omega)


def accept(v: Variant) -> bool:
    """Keep a wanted ratio that the bench can be set to, and that it does not start at."""
    distance = float(v.key["distance"])
    return 0.07 <= distance <= 0.2 and abs(distance - 0.1) > 0.005
