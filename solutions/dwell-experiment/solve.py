"""Power laws through the readings of play and of dwell, and the bend by interpolation."""

from math import log

from vlab.hand import Table, interpolate


def power(slope_1: float) -> float:
    return slope_1


def nearest(readings_1: Table, limit: float) -> tuple[float, float]:
    pairs = zip(readings_1["made_for"], readings_1["play"], strict=True)
    return min(pairs, key=lambda pair: abs(log(pair[1] / limit)))


def longest(nearest: tuple[float, float], limit: float, power: float) -> float:
    return float(nearest[0] * (limit / nearest[1]) ** (1 / power))


def measured(intercept_2: float, slope_2: float) -> float:
    return float(intercept_2 * 300**slope_2)


def bend_for(readings_3: Table, wanted: float) -> float:
    return interpolate(readings_3["stroke"], readings_3["bend"], wanted)
