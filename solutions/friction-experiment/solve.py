"""Both coefficients of friction from the slopes of the torque against the load."""

from math import asin, cos, tan

from vlab.hand import mistake


def efficiency(crank: float, slope_1: float) -> float:
    return crank / slope_1


def lean(crank: float, rod: float) -> float:
    return asin(crank / rod)


def pin_coefficient(
    slope_2: float, crank: float, lean: float, shaft_radius: float, pin_radius: float
) -> float:
    return (slope_2 - crank) * cos(lean) / (shaft_radius + pin_radius)


def push(lean: float, pin_coefficient: float, pin_radius: float, rod: float) -> float:
    return lean + asin(pin_coefficient * pin_radius / rod)


def guide_coefficient(slope_1: float, slope_2: float, push: float) -> float:
    return (1 - slope_2 / slope_1) / tan(push)


@mistake("one_pin", replaces=pin_coefficient)
def the_shaft_alone(pin_coefficient: float, shaft_radius: float, pin_radius: float) -> float:
    return pin_coefficient * (shaft_radius + pin_radius) / shaft_radius
