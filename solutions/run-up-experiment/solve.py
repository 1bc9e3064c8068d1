"""The load from the working speed, and the inertia from the line of the run-up's time."""

from math import pi

from vlab.hand import Table, mistake

CRANK = 0.1


def working_speed(readings_2: Table) -> float:
    return sum(readings_2["settled"]) / len(readings_2["settled"])


def load_torque(stall: float, working_speed: float, free_speed: float) -> float:
    return stall * (1 - working_speed / free_speed)


def load(load_torque: float) -> float:
    return pi * load_torque / CRANK


def inertia(intercept_2: float, slope_2: float) -> float:
    return intercept_2 / slope_2


@mistake("mean_for_peak", replaces=load)
def without_pi(load_torque: float) -> float:
    return load_torque / CRANK
