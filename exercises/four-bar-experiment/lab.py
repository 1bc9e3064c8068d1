"""The machine with its error, the probe, the keys and the figure."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from vlab.authoring import BenchState, Film, Ink, Line, Mechanism, Variant, setup_film

PARTS = ("crank", "coupler", "rocker", "ground")
COPY = len(PARTS)
TURN = np.radians(np.arange(0, 361, 2))
DRAWN_LARGER = 5
CLEAR = 0.08
"""Between sensitivities that are ranked, in mm for each mm."""


def mechanism(v: Variant) -> Mechanism:
    g = v.givens
    lengths = [g.a, g.b, g.c + g.fault * (g.part == COPY), g.d]
    lengths[PARTS.index("rocker") if g.part == COPY else round(g.part)] += g.error
    return _four_bar(g.f, *lengths)


@lru_cache(maxsize=32)
def _four_bar(f: float, a: float, b: float, c: float, d: float) -> Mechanism:
    links = {
        "crank": {"points": {"O": [0, 0], "A": [a, 0]}},
        "coupler": {"points": {"A": [0, 0], "B": [b, 0], "M": [b + f, 0]}},
        "rocker": {"points": {"C": [0, 0], "B": [c, 0]}},
    }
    drive = {"link": "crank", "speed": 1, "start": 90}
    return Mechanism.from_data(
        {"ground": {"O": [0, 0], "C": [d, 0]}, "links": links, "drive": drive, "assembly": {"B": [d, c]}}
    )


def _path(v: Variant) -> NDArray[np.complex128]:
    return v.mechanism.solve(TURN).points["M"].position


def read(v: Variant) -> dict[str, float]:
    return {"miss": float(abs(_path(v) - _path(v.at({}))).max())}


@lru_cache(maxsize=1)
def _sensitivities(v: Variant) -> dict[str, float]:
    """The least first."""
    found = {part: 1000 * read(v.at({"part": part, "error": 1.0}))["miss"] for part in PARTS}
    return dict(sorted(found.items(), key=lambda pair: pair[1]))


def key(v: Variant) -> dict[str, float | str]:
    (least, *_, most), total = _sensitivities(v), sum(_sensitivities(v).values())
    return {"most": most, "least": least, "sensitivity": total, "tolerance": v.givens.allowed / total}


def accept(v: Variant) -> bool:
    """Keep a crank that turns fully with the errors as drawn, a fault that shows, and a clear ranking."""
    g = v.givens
    if min(g.b + g.c - g.d - g.a, g.d - g.a - abs(g.b - g.c)) < 0.025 or abs(g.fault) < 0.0002:
        return False
    first, second, third, fourth = _sensitivities(v).values()
    return min(second - first, fourth - third) > CLEAR


def figure(v: Variant, state: BenchState) -> Film:
    right = [Line(_path(v.at({})), Ink.CONSTRUCTION, dashed=True)]
    part = "rocker" if v.givens.part == COPY else PARTS[round(v.givens.part)]
    drawn = v.at({"part": part, "error": DRAWN_LARGER * 1000 * v.givens.error})
    return setup_film(drawn, state, shapes=lambda pose: right, traces=["M"])
