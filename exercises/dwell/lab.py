"""The key and the rules for drawing a variant."""

import math
from functools import lru_cache

from vlab.authoring import Dice, Givens, InputError, Mechanism, Variant, cams, require_positive, synthesis, tr

CAMS = (cams.HARMONIC, cams.POLYNOMIAL_345, cams.CYCLOIDAL)
"""By rising peak power."""
PEAKS = {"peak_velocity": "b_max", "peak_acceleration": "c_max", "peak_power": "d_max"}
CLEAR = 0.03
LEAST_STROKE = 1e-3
MOST_PLAY = 0.005
"""As a share of the stroke, within the theoretical dwell."""
SHORTEST_ACTUAL = math.radians(65)
"""A shorter dwell ends too sharply for readings a degree apart."""


def key(v: Variant) -> dict[str, float | str]:
    require_positive(limit=v.givens.limit)
    travel = travel_of(linkage_of(v))
    if travel.stroke < LEAST_STROKE:
        raise InputError(tr("with these numbers the slider hardly moves, so its readings would show nothing"))
    actual = travel.actual_dwell(v.givens.dwell, v.givens.limit)
    if travel.play(v.givens.dwell) > MOST_PLAY * travel.stroke:
        raise InputError(
            tr("this slider does not dwell: crank and rod do not suit this ground, bend and dwell")
        )
    law = travel.law(actual)
    thriftier = sum(cam.peak_power < law.peak_power for cam in CAMS)
    return {
        "stroke": travel.stroke,
        "actual_dwell": actual,
        "deviation": travel.play(actual) / travel.stroke,
        **dict(zip(PEAKS, peaks(law), strict=True)),
        "rank": list(v.exercise.questions["rank"].options)[thriftier],
    }


def linkage_of(v: Variant) -> synthesis.DwellLinkage:
    return synthesis.DwellLinkage(v.givens.crank, v.givens.ground, v.givens.rod, v.givens.bend)


@lru_cache(maxsize=32)
def travel_of(linkage: synthesis.DwellLinkage) -> synthesis.SliderTravel:
    return synthesis.SliderTravel(linkage.mechanism)


def peaks(law: cams.MotionLaw) -> tuple[float, float, float]:
    return law.peak_velocity, law.peak_acceleration, law.peak_power


def mechanism(v: Variant) -> Mechanism:
    return travel_of(linkage_of(v)).mechanism


def derive(g: Givens, dice: Dice) -> dict[str, float]:
    """Work out the givens that follow from the drawn ones.

    Near the longest ground that leaves this bend a useful crank. The peak power then falls on both sides
    of a cam's.
    """
    longest = 1.32 + 0.0076 * (math.degrees(g.bend) - 238)
    ground = round(longest - dice.between("ground", 0, 0.1), 2)
    linkage = synthesis.synthesise(ground, g.bend, g.dwell)
    return {"ground": ground, "crank": linkage.crank, "rod": linkage.rod}


def accept(v: Variant) -> bool:
    """Say whether a draw makes a good task.

    It needs one clean stroke, well clear of a lock, with an actual dwell and a rank that are plain to see.
    """
    g = v.givens
    if not 0.25 <= g.crank <= min(0.75 * g.ground, 1.92 - g.ground):
        return False
    travel = travel_of(linkage_of(v))
    speeds = travel.samples.velocity[g.dwell / 2 < synthesis.HALF_TURN][:-1]
    if speeds.min() <= 0 or speeds.max() < 1.2 * g.limit or not 0.05 <= travel.stroke <= 0.6:
        return False
    actual, power = float(v.key["actual_dwell"]), float(v.key["peak_power"])
    if actual < max(g.dwell + math.radians(8), SHORTEST_ACTUAL):
        return False
    mistakes_differ = abs(actual / 2 - g.dwell) > math.radians(4)
    return mistakes_differ and all(abs(power / cam.peak_power - 1) > CLEAR for cam in CAMS)
