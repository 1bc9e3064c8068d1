"""Two-plane balancing by x and y parts, and an engine's rod as two masses."""

from math import atan2, cos, hypot, pi, sin

from vlab.hand import mistake


def across(m1: float, m2: float, m3: float, angle2: float, angle3: float) -> float:
    return m1 + m2 * cos(angle2) + m3 * cos(angle3)


def up(m2: float, m3: float, angle2: float, angle3: float) -> float:
    return m2 * sin(angle2) + m3 * sin(angle3)


def force(across: float, up: float, radius: float, speed: float) -> float:
    return hypot(across, up) * radius * speed**2


def moment_across(
    m1: float, m2: float, m3: float, z1: float, z2: float, z3: float, angle2: float, angle3: float
) -> float:
    return m1 * z1 + m2 * z2 * cos(angle2) + m3 * z3 * cos(angle3)


def moment_up(m2: float, m3: float, z2: float, z3: float, angle2: float, angle3: float) -> float:
    return m2 * z2 * sin(angle2) + m3 * z3 * sin(angle3)


def right_mass(moment_across: float, moment_up: float, span: float) -> float:
    return hypot(moment_across, moment_up) / span


def right_angle(moment_across: float, moment_up: float) -> float:
    return atan2(moment_up, moment_across) + pi


def left_across(across: float, right_mass: float, right_angle: float) -> float:
    return across + right_mass * cos(right_angle)


def left_up(up: float, right_mass: float, right_angle: float) -> float:
    return up + right_mass * sin(right_angle)


def left_mass(left_across: float, left_up: float) -> float:
    return hypot(left_across, left_up)


def left_angle(left_across: float, left_up: float) -> float:
    return atan2(left_up, left_across) + pi


def turning_mass(rod_mass: float) -> float:
    return 2 * rod_mass / 3


def sliding_mass(piston_mass: float, rod_mass: float, turning_mass: float) -> float:
    return piston_mass + rod_mass - turning_mass


def peak_force(turning_mass: float, sliding_mass: float, crank: float, rod: float, speed: float) -> float:
    return crank * speed**2 * (turning_mass + sliding_mass * (1 + crank / rod))


@mistake("masses_added", replaces=force)
def as_numbers(m1: float, m2: float, m3: float, radius: float, speed: float) -> float:
    return (m1 + m2 + m3) * radius * speed**2


@mistake("rpm_as_rad", replaces=force)
def force_from_rpm(force: float) -> float:
    return force * (30 / pi) ** 2


@mistake("rpm_as_rad", replaces=peak_force)
def peak_from_rpm(peak_force: float) -> float:
    return peak_force * (30 / pi) ** 2


@mistake("same_side", replaces=right_angle)
def towards_the_unbalance(right_angle: float) -> float:
    return right_angle - pi


@mistake("right_mass_forgotten", replaces=left_across)
def across_without_it(across: float) -> float:
    return across


@mistake("right_mass_forgotten", replaces=left_up)
def up_without_it(up: float) -> float:
    return up


@mistake("ends_swapped", replaces=turning_mass)
def the_smaller_share(rod_mass: float) -> float:
    return rod_mass / 3


@mistake("second_order_forgotten", replaces=peak_force)
def with_an_endless_rod(turning_mass: float, sliding_mass: float, crank: float, speed: float) -> float:
    return crank * speed**2 * (turning_mass + sliding_mass)
