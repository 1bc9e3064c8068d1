"""The machine as one body on a straight line of torque, with its load spread over the turn."""

from math import asin, cos, log, pi

from vlab.hand import mistake


def inertia(flywheel: float, rotor: float, ratio: float) -> float:
    return flywheel + rotor * ratio**2


def starting_torque(stall: float, ratio: float) -> float:
    return stall * ratio


def load_torque(force: float, crank: float) -> float:
    return force * crank / pi


def free_crank_speed(free_speed: float, ratio: float) -> float:
    return free_speed / ratio


def working_speed(free_crank_speed: float, load_torque: float, starting_torque: float) -> float:
    return free_crank_speed * (1 - load_torque / starting_torque)


def time_constant(inertia: float, free_crank_speed: float, starting_torque: float) -> float:
    return inertia * free_crank_speed / starting_torque


def run_up_time(time_constant: float) -> float:
    return time_constant * log(20)


def crossing() -> float:
    return asin(1 / pi)


def energy_swing(force: float, crank: float, load_torque: float, crossing: float) -> float:
    return force * crank * 2 * cos(crossing) - load_torque * (pi - 2 * crossing)


def ripple(energy_swing: float, inertia: float, working_speed: float) -> float:
    return energy_swing / (inertia * working_speed**2)


@mistake("ratio_not_squared", replaces=inertia)
def by_the_ratio(flywheel: float, rotor: float, ratio: float) -> float:
    return flywheel + rotor * ratio


@mistake("torque_divided", replaces=starting_torque)
def over_the_ratio(stall: float, ratio: float) -> float:
    return stall / ratio


@mistake("both_strokes", replaces=load_torque)
def twice_the_work(load_torque: float) -> float:
    return 2 * load_torque


@mistake("unloaded_speed", replaces=working_speed)
def with_no_load(free_crank_speed: float) -> float:
    return free_crank_speed


@mistake("even_acceleration", replaces=run_up_time)
def in_a_straight_line(time_constant: float) -> float:
    return 0.95 * time_constant


@mistake("whole_work", replaces=energy_swing)
def of_the_stroke(force: float, crank: float) -> float:
    return 2 * force * crank
