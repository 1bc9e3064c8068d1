"""The crank's length from the share of a turn that the quick stroke takes."""

from math import cos, pi

from vlab.hand import Table, interpolate, mistake


def times(readings_2: Table) -> list[float]:
    """Both strokes' times with the pivots 100 mm apart."""
    return [interpolate(readings_2["base"], readings_2[stroke], 0.1) for stroke in ("slow", "quick")]


def time_ratio(times: list[float]) -> float:
    return times[0] / times[1]


def half_angles(readings_2: Table) -> list[float]:
    return [
        pi * quick / (slow + quick)
        for slow, quick in zip(readings_2["slow"], readings_2["quick"], strict=True)
    ]


def radii(readings_2: Table, half_angles: list[float]) -> list[float]:
    return [base * cos(half) for base, half in zip(readings_2["base"], half_angles, strict=True)]


def radius(radii: list[float]) -> float:
    return sum(radii) / len(radii)


def half_wanted(wanted: float) -> float:
    return pi / (1 + wanted)


def distance(radius: float, half_wanted: float) -> float:
    return radius / cos(half_wanted)


@mistake("ratio_upside_down", replaces=time_ratio)
def quick_over_slow(time_ratio: float) -> float:
    return 1 / time_ratio


@mistake("whole_angle", replaces=half_angles)
def unhalved(half_angles: list[float]) -> list[float]:
    return [2 * half for half in half_angles]
