"""The rod's force along the common tangent of its friction circles, and the torque that it needs."""

from math import asin, atan, cos, pi, radians, sin

from vlab.hand import mistake


def friction_angle(guide_friction: float) -> float:
    return atan(guide_friction)


def circle(pin_friction: float, pin_radius: float) -> float:
    return pin_friction * pin_radius


def slope(crank: float, angle: float, rod: float) -> float:
    return asin(-crank * sin(angle) / rod)


def tilt(circle: float, pin_friction: float, wrist_radius: float, rod: float) -> float:
    return asin((circle + pin_friction * wrist_radius) / rod)


def line(slope: float, tilt: float) -> float:
    return slope + tilt


def rod_force(force: float, line: float, guide_friction: float) -> float:
    return force / (cos(line) - guide_friction * sin(line))


def ideal_torque(force: float, crank: float, slope: float, angle: float) -> float:
    return force / cos(slope) * crank * sin(slope - angle)


def arm(
    crank: float, line: float, angle: float, circle: float, pin_friction: float, shaft_radius: float
) -> float:
    return crank * sin(line - angle) + circle + pin_friction * shaft_radius


def torque(rod_force: float, arm: float) -> float:
    return rod_force * arm


def efficiency(ideal_torque: float, torque: float) -> float:
    return ideal_torque / torque


def locking_slope(friction_angle: float, tilt: float) -> float:
    return pi / 2 - friction_angle - tilt


@mistake("coefficient_for_angle", replaces=friction_angle)
def the_coefficient(guide_friction: float) -> float:
    return radians(guide_friction)


@mistake("diameter", replaces=circle)
def twice_the_radius(circle: float) -> float:
    return 2 * circle


@mistake("force_along_rod", replaces=tilt)
def no_tilt() -> float:
    return 0.0


@mistake("wrong_tangent", replaces=tilt)
def the_other_way(tilt: float) -> float:
    return -tilt


@mistake("friction_helps", replaces=rod_force)
def with_friction_ahead(force: float, line: float, guide_friction: float) -> float:
    return force / (cos(line) + guide_friction * sin(line))


@mistake("bearing_forgotten", replaces=arm)
def without_the_bearing(arm: float, pin_friction: float, shaft_radius: float) -> float:
    return arm - pin_friction * shaft_radius


@mistake("upside_down", replaces=efficiency)
def real_over_ideal(ideal_torque: float, torque: float) -> float:
    return torque / ideal_torque
