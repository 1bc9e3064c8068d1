"""A cam's phases from where its follower passes half the lift, and its law from a quarter of the rise."""

from math import cos, pi, sin

from vlab.hand import Table, interpolate, mistake

SCATTER = 0.00006
"""Readings this near the highest belong to the top dwell."""


def lift(readings_2: Table) -> float:
    highest = max(readings_2["travel"])
    top = [travel for travel in readings_2["travel"] if travel > highest - SCATTER]
    return sum(top) / len(top)


def going_up(readings_2: Table, lift: float) -> float:
    return interpolate(readings_2["travel"], readings_2["angle"], lift / 2)


def coming_down(readings_2: Table, lift: float) -> float:
    return interpolate(readings_2["travel"][::-1], readings_2["angle"][::-1], lift / 2)


def rise(going_up: float) -> float:
    return 2 * going_up


def dwell(coming_down: float, going_up: float, rise: float) -> float:
    return coming_down - going_up - rise


def quarter(readings_2: Table, rise: float, lift: float) -> tuple[float, float]:
    """The shares of the rise and of the lift, at the reading nearest to a quarter of the rise."""
    pairs = zip(readings_2["angle"], readings_2["travel"], strict=True)
    angle, travel = min(pairs, key=lambda pair: abs(pair[0] - rise / 4))
    return angle / rise, travel / lift


def by_law(quarter: tuple[float, float]) -> dict[str, float]:
    k = quarter[0]
    return {
        "harmonic": (1 - cos(pi * k)) / 2,
        "parabolic": 2 * k**2,
        "cycloidal": k - sin(2 * pi * k) / (2 * pi),
    }


def law(by_law: dict[str, float], quarter: tuple[float, float]) -> str:
    return min(by_law, key=lambda name: abs(by_law[name] - quarter[1]))


@mistake("half_the_rise", replaces=rise)
def to_the_middle(going_up: float) -> float:
    return going_up
