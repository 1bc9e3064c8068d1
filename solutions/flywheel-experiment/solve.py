"""The machine's inertia and its swing of energy, from the line of 1/δ against the flywheel's inertia."""

from math import pi

from vlab.hand import mistake

SPEED = pi * 120 / 30


def inertia(intercept_1: float, slope_1: float) -> float:
    return intercept_1 / slope_1


def energy(slope_1: float) -> float:
    return SPEED**2 / slope_1


def whole(energy: float, wanted: float) -> float:
    return energy / (SPEED**2 * wanted)


def needed(whole: float, inertia: float) -> float:
    return whole - inertia


@mistake("own_inertia_kept", replaces=needed)
def all_of_it(whole: float) -> float:
    return whole


@mistake("per_cent_kept", replaces=energy)
def from_per_cent(energy: float) -> float:
    return 100 * energy
