"""Two power laws from the error meter's readings, and the step at which they cross."""

from math import radians

from vlab.hand import Table, mistake


def order(slope_1: float) -> float:
    return slope_1


def error_at_ten(intercept_1: float, slope_1: float) -> float:
    return float(intercept_1 * 10**slope_1)


def rounding(readings_2: Table) -> float:
    return readings_2["error"][0] * (readings_2["step"][0] / radians(1)) ** 2


def balance(rounding: float, error_at_ten: float) -> float:
    return rounding / (error_at_ten / 100)


def best_step(balance: float) -> float:
    return radians(balance**0.25)


def at_one_degree(readings_3: Table) -> dict[str, float]:
    return dict(zip(readings_3.words("scale"), readings_3["error"], strict=True))


def resolution(at_one_degree: dict[str, float]) -> float:
    return 0.00001 * at_one_degree["unmarked"] / at_one_degree["coarse"]


@mistake("square_root", replaces=best_step)
def one_root(balance: float) -> float:
    return radians(balance**0.5)
