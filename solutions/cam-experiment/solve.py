"""The eccentricity from the slopes of a against ω², and what follows from it."""

from math import sqrt

from vlab.hand import mistake


def eccentricity(slope_1: float, slope_2: float) -> float:
    return (slope_2 - slope_1) / 2


def by_formula_b(eccentricity: float, radius: float) -> float:
    return -(30**2) * eccentricity * (1 + eccentricity / radius)


def free_fall(spring: float, mass: float) -> float:
    return spring / mass + 9.81


def lift_off(free_fall: float, eccentricity: float) -> float:
    return sqrt(free_fall / eccentricity)


@mistake("weight_left_out", replaces=free_fall)
def spring_alone(spring: float, mass: float) -> float:
    return spring / mass


@mistake("difference_not_halved", replaces=eccentricity)
def whole_difference(eccentricity: float) -> float:
    return 2 * eccentricity
