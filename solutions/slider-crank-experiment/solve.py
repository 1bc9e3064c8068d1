"""The load and the mass from the line of the torque against ω², by the balance of power."""

from math import sqrt

from vlab.hand import mistake


def static(intercept_1: float) -> float:
    return intercept_1


def inertia(slope_1: float) -> float:
    return slope_1


def ratio(crank: float, rod: float) -> float:
    return crank / rod


def lever(crank: float, ratio: float) -> float:
    return crank * (sqrt(0.5) + ratio / sqrt(4 - 2 * ratio**2))


def gain(crank: float) -> float:
    return crank * sqrt(0.5)


def force(static: float, lever: float) -> float:
    return static / lever


def mass(inertia: float, lever: float, gain: float) -> float:
    return inertia / (lever * gain)


@mistake("endless_rod", replaces=lever)
def without_the_rod(crank: float) -> float:
    return crank * sqrt(0.5)
