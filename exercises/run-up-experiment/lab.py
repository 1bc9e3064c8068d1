"""The tachometer and the stopwatch, the working speed, and the figure."""

import math
import tomllib
from dataclasses import replace
from functools import lru_cache

import numpy as np

from vlab.authoring import (
    BenchState,
    Circle,
    Film,
    Ink,
    Label,
    Mechanism,
    Motion,
    Shape,
    Variant,
    setup_film,
    tr,
)


def read(v: Variant) -> dict[str, float]:
    running = _same_machine(v.mechanism.to_toml()).running
    run, steady = running.run_up, running.steady
    time = v.givens.time
    if time > run.times[-1]:  # the last per cent is gained at the same rate
        gap = 0.05 * math.exp(-(time / running.time_to(0.95) - 1) * math.log(20))
        speed = steady.mean_speed * (1 - gap)
    else:
        speed = float(np.interp(time, run.times, run.speeds))
    return {"speed_then": speed, "settled": steady.mean_speed, "rise_time": running.time_to(0.95)}


@lru_cache(maxsize=8)
def _same_machine(text: str) -> Mechanism:
    """The time of a reading changes nothing in the machine, so one start serves for all times."""
    return Mechanism.from_data(tomllib.loads(text))


def key(v: Variant) -> dict[str, float]:
    return {"working_speed": read(v)["settled"]}


def figure(v: Variant, state: BenchState) -> Film:
    radius = 0.14 * (v.givens.wheel / 40) ** 0.25

    def wheel(pose: Motion) -> list[Shape]:
        rim: list[Shape] = [
            Circle(0j, radius, Ink.OTHER),
            Label(-1j * radius, tr("flywheel"), Ink.OTHER, toward=-1j),
        ]
        return rim if radius else []

    return replace(setup_film(v, state, shapes=wheel), home=60)
