"""Counts by the mobility formula, and a leg's excess from how far the crank turns before it jams."""

from math import cos

from vlab.hand import Table, mistake


def links_d(rollers: float) -> int:
    return 1 + 2 * round(rollers)


def formula(links_d: int, rollers: float) -> int:
    return 3 * links_d - 2 * links_d - round(rollers)


def leg(readings_2: Table) -> int:
    travels = dict(zip(readings_2.words("chain"), readings_2["travel"], strict=True))
    return max(range(3, 7), key=lambda number: travels.get(f"e{number}", 0))


def legs_left(legs: float) -> int:
    return round(legs) - 1


def mobility_e(legs_left: int) -> int:
    return 3 * (legs_left + 1) - 2 * 2 * legs_left


def redundant(mobility_e: int) -> int:
    return 1 - mobility_e


def leans(readings_3: Table) -> list[float]:
    return [travel / 2 for travel in readings_3["travel"]]


def excesses(readings_3: Table, leans: list[float]) -> list[float]:
    return [gap / (1 - cos(lean)) for gap, lean in zip(readings_3["clearance"], leans, strict=True)]


def too_long(excesses: list[float]) -> float:
    return sum(excesses) / len(excesses)


@mistake("higher_pair_as_pin", replaces=formula)
def all_lower_pairs(formula: int, rollers: float) -> int:
    return formula - round(rollers)


@mistake("whole_travel", replaces=leans)
def unhalved(leans: list[float]) -> list[float]:
    return [2 * lean for lean in leans]
