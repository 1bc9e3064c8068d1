"""Each load's influence from a line of readings, and their sum."""

from vlab.hand import mistake


def per_force(slope_1: float) -> float:
    return slope_1


def per_torque(slope_2: float) -> float:
    return slope_2


def hidden_load(intercept_1: float, per_force: float) -> float:
    return intercept_1 / per_force


def planned(
    per_force: float, per_torque: float, hidden_load: float, big_force: float, big_torque: float
) -> float:
    return per_force * (hidden_load + big_force) + per_torque * big_torque


@mistake("weight_forgotten", replaces=planned)
def without_the_weight(planned: float, per_force: float, hidden_load: float) -> float:
    return planned - per_force * hidden_load
