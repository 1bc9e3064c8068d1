"""The tachometer, the keys and the figure."""

import math
from dataclasses import replace

import numpy as np

from vlab.authoring import (
    BenchState,
    Circle,
    Film,
    Ink,
    Label,
    Motion,
    Shape,
    Variant,
    dynamics,
    setup_film,
    tr,
)

TURN = np.linspace(0, math.tau, 361)
CUTTING = (0, math.pi)


def read(v: Variant) -> dict[str, float]:
    return {"fluctuation": _run(v).fluctuation}


def key(v: Variant) -> dict[str, float]:
    cycle, g = _cycle(v), v.givens
    return {
        "energy": float(np.ptp(cycle.energy)),
        "needed": cycle.exact_steady_inertia(g.speed, g.wanted) - g.own,
    }


def _cycle(v: Variant) -> dynamics.Cycle:
    return dynamics.Cycle.of(v.mechanism.solve(TURN), CUTTING)


def _run(v: Variant) -> dynamics.Run:
    return _cycle(v).run(v.givens.own + v.givens.wheel, v.givens.speed)


def accept(v: Variant) -> bool:
    """Keep a machine whose own inertia is a share of the whole that shows."""
    return v.givens.own > 0.06 * float(v.key["needed"])


def figure(v: Variant, state: BenchState) -> Film:
    """The machine against time, so that the crank is seen to turn unevenly."""
    radius = 0.24 * (v.givens.wheel / 40) ** 0.25

    def wheel(pose: Motion) -> list[Shape]:
        rim: list[Shape] = [
            Circle(0j, radius, Ink.OTHER),
            Label(-1j * radius, tr("flywheel"), Ink.OTHER, toward=-1j),
        ]
        return rim if radius else []

    film, run = setup_film(v, state, shapes=wheel), _run(v)
    times = 1000 * run.times
    return replace(
        film,
        frame=lambda time: film.frame(float(np.interp(time, times, np.degrees(run.angles)))),
        stop=float(times[-1]),
        home=float(times[-1]) / 4,
        step=10,
        symbol="t",
        unit="ms",
    )
