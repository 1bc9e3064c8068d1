"""The coupler from the pose at a lock, and the rocker by interpolation."""

from cmath import rect
from math import tau

from vlab.hand import Table, interpolate, mistake

ROCKER = 0.4


def usual(readings_2: Table) -> tuple[float, float]:
    """The upper lock and the swing with the rocker at its usual length."""
    upper, swing = (interpolate(readings_2["ef"], readings_2[name], ROCKER) for name in ("upper", "swing"))
    return upper, swing


def lower(usual: tuple[float, float]) -> float:
    return (usual[0] - usual[1]) % tau


def pin(usual: tuple[float, float], oa: float, og: float) -> complex:
    return rect(oa, usual[0]) + 1j * og


def tip(pin: complex, gb: float, og: float) -> complex:
    return gb * pin / abs(pin) - 1j * og


def reach(tip: complex, fx: float, fy: float) -> float:
    return abs(complex(fx, fy) - tip)


def coupler(reach: float) -> float:
    return reach - ROCKER


def rocker(readings_2: Table, wanted: float) -> float:
    return interpolate(readings_2["swing"], readings_2["ef"], wanted)


@mistake("rocker_left_in", replaces=coupler)
def both_links(reach: float) -> float:
    return reach
