"""The protractor and the dial gauge, and the keys."""

import math

from chains import chain_film, five_bar, leg_numbers, mobility, on_legs

from vlab.authoring import BenchState, Film, Variant

LEG = 0.2
GAUGE_TRAVEL = 0.02
ASKED = {
    "chain_a": "a",
    "chain_b": "b",
    "chain_c": "c",
    "chain_d": "d",
    "formula": "d",
    "leg": "e",
    "too_long": "e",
    "redundant": "e",
}


def chain_of(v: Variant) -> str:
    return list(v.exercise.spec.controls["chain"].options)[round(v.givens.chain)]


def read(v: Variant) -> dict[str, float]:
    g, chain = v.givens, chain_of(v)
    freedoms = mobility(five_bar(chain, 0)) if chain[0] in "ab" else 1
    travel = math.tau if freedoms else 4 * g.clearance / LEG
    if chain[0] == "e" and chain != f"e{g.long_leg:g}":
        # The long leg's pivot is lower by its excess, and its pins can take up the clearance.
        reach = LEG + g.excess - g.clearance
        travel = 2 * math.acos(max((reach**2 - LEG**2 - g.excess**2) / (2 * LEG * g.excess), -1))
    return {"travel": travel, "shake": GAUGE_TRAVEL if freedoms > 1 else 2 * g.clearance}


def key(v: Variant) -> dict[str, float]:
    g = v.givens
    freed = on_legs(leg_numbers(f"e{g.long_leg:g}", round(g.legs)), 0)
    return {"formula": 1 + g.rollers, "leg": g.long_leg, "redundant": 1 - mobility(freed)}


def figure(v: Variant, state: BenchState) -> Film:
    """Beside a question its chain stands still, or the motion would answer the prediction."""
    chain = next((ASKED[name] for name in state.asked if name in ASKED), chain_of(v))
    film = chain_film(chain, round(v.givens.legs), round(v.givens.rollers))
    return Film.still(film.frame(film.home)) if state.asked else film
