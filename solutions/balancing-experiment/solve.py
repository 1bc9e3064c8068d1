"""Two-plane balancing by influence coefficients. A force or a mass is a complex number, x + iy."""

from cmath import phase
from math import pi, tau

from vlab.hand import Table, interpolate, mistake


def near(slope_1: float) -> float:
    return slope_1


def far(slope_2: float) -> float:
    return slope_2


def _untouched(readings: Table, bearing: str) -> complex:
    x, y = (interpolate(readings["left"], readings[f"{bearing}_{part}"], 0) for part in "xy")
    return complex(x, y)


def at_a(readings_1: Table) -> complex:
    return _untouched(readings_1, "a")


def at_b(readings_1: Table) -> complex:
    return _untouched(readings_1, "b")


def in_left(at_a: complex, at_b: complex, near: float, far: float) -> complex:
    return (far * at_b - near * at_a) / (near**2 - far**2)


def left_mass(in_left: complex) -> float:
    return abs(in_left)


def left_angle(in_left: complex) -> float:
    return phase(in_left) % tau


def in_right(at_a: complex, at_b: complex, near: float, far: float) -> complex:
    return (far * at_a - near * at_b) / (near**2 - far**2)


def right_mass(in_right: complex) -> float:
    return abs(in_right)


def right_angle(in_right: complex) -> float:
    return phase(in_right) % tau


@mistake("far_plane_forgotten", replaces=in_left)
def from_one_bearing(at_a: complex, near: float) -> complex:
    return -at_a / near


@mistake("same_side", replaces=left_angle)
def towards_the_unbalance(left_angle: float) -> float:
    return (left_angle + pi) % tau
