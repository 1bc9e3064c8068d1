"""The least shift from the line of undercuts, and a gear's module and shift from its widths."""

from math import cos, pi, radians, sin

from vlab.hand import mistake

FLANK = radians(20)
STANDARD = (2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8)


def least_shift(intercept_2: float, slope_2: float) -> float:
    return -intercept_2 / slope_2


def base_pitch(slope_3: float) -> float:
    return slope_3


def measured_module(base_pitch: float) -> float:
    return base_pitch / (pi * cos(FLANK))


def module(measured_module: float) -> float:
    return min(STANDARD, key=lambda one: abs(one - 1000 * measured_module)) / 1000


def width(slope_3: float, intercept_3: float) -> float:
    return intercept_3 + 4 * slope_3


def unshifted(module: float, teeth: float) -> float:
    return module * cos(FLANK) * (3.5 * pi + 0.014904 * teeth)


def excess(width: float, unshifted: float) -> float:
    return width - unshifted


def shift(excess: float, module: float) -> float:
    return excess / (2 * module * sin(FLANK))


@mistake("circular_pitch", replaces=module)
def without_the_cosine(base_pitch: float) -> float:
    return base_pitch / pi
