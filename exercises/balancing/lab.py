"""The keys, from the solver's shaking forces, and the counterweight's design."""

import cmath
import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from vlab.authoring import Design, Mechanism, Trial, Variant, dynamics, require_positive, tr, unit

TURN = np.radians(np.arange(0, 360.0))
ZOOMS, SAMPLES = 4, 41
LEAST_MASS = 0.4
"""Of a correction, in kg. A smaller one is the difference of large numbers."""


def masses(v: Variant) -> list[complex]:
    g = v.givens
    return [g.m1, cmath.rect(g.m2, g.angle2), cmath.rect(g.m3, g.angle3)]


def corrections(v: Variant) -> tuple[complex, complex]:
    g = v.givens
    return dynamics.two_plane_balance(masses(v), [g.z1, g.z2, g.z3], (0, g.span))


def key(v: Variant) -> dict[str, float]:
    g = v.givens
    require_positive(**{name: g[name] for name in ("m1", "m2", "m3", "radius", "speed", "crank", "span")})
    (left, right), shaking = corrections(v), engine_shaking(v)
    return {
        "force": abs(_rotor(v).solve(0).forces.shaking_force.item()),
        "right_mass": abs(right),
        "right_angle": cmath.phase(right),
        "left_mass": abs(left),
        "left_angle": cmath.phase(left),
        "turning_mass": shaking[90].imag
        / (g.crank * g.speed**2),  # nothing that slides shakes across the guide
        "peak_force": shaking[0].real,
    }


def _rotor(v: Variant) -> Mechanism:
    """The rotor seen from its end: one body, with the centre of the three masses."""
    mass = sum(map(abs, masses(v)))
    centre = v.givens.radius * sum(masses(v)) / mass
    links = {"rotor": {"points": {"O": [0, 0]}, "mass": mass, "centre": [centre.real, centre.imag]}}
    return Mechanism.from_data(
        {"ground": {"O": [0, 0]}, "links": links, "drive": {"link": "rotor", "speed": v.givens.speed}}
    )


@lru_cache(maxsize=4)
def engine_shaking(v: Variant) -> NDArray[np.complex128]:
    """At each degree of the turn, with no counterweight."""
    return v.mechanism.solve(TURN).forces.shaking_force


def with_counterweight(v: Variant, mass: float, offset: float) -> NDArray[np.complex128]:
    return engine_shaking(v) + mass * v.givens.crank * v.givens.speed**2 * unit(TURN + offset)


def simulate(v: Variant, design: Mapping[str, float]) -> Trial:
    if design["mass"] < 0:
        return Trial(broken=[tr("a mass cannot be negative")])
    return Trial(float(abs(with_counterweight(v, design["mass"], design["offset"])).max()))


def best(v: Variant) -> dict[str, float]:
    """The greatest force is convex in the mass, and by symmetry the best place is opposite the crank."""
    low, high = 0.0, v.givens.rod_mass + v.givens.piston_mass
    for _ in range(ZOOMS):
        tried = np.linspace(low, high, SAMPLES)
        at = int(np.argmin([abs(with_counterweight(v, mass, math.pi)).max() for mass in tried]))
        low, high = tried[max(at - 1, 0)], tried[min(at + 1, SAMPLES - 1)]
    return {"mass": float(tried[at]), "offset": math.pi}


DESIGNS = {"counterweight": Design(simulate, best)}


def accept(v: Variant) -> bool:
    """Keep corrections that are large enough to find with four digits, and a mass in R that matters to L."""
    left, right = corrections(v)
    return (
        min(abs(left), abs(right), abs(left + right)) > LEAST_MASS
        and abs(abs(left + right) / abs(left) - 1) > 0.05
    )
