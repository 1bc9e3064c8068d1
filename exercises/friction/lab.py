"""The keys, each read from the solver's forces."""

import cmath
import math
from dataclasses import replace

import numpy as np

from vlab.authoring import InputError, Mechanism, Variant, require_positive, tr

LAST_QUARTER = (1.5 * math.pi, 2 * math.pi)
ZOOMS, SAMPLES = 4, 65


def key(v: Variant) -> dict[str, float]:
    g = v.givens
    require_positive(
        crank=g.crank,
        force=g.force,
        guide_friction=g.guide_friction,
        pin_friction=g.pin_friction,
        pin_radius=g.pin_radius,
    )
    if not (g.crank < g.rod and LAST_QUARTER[0] < v.angle % math.tau < LAST_QUARTER[1]):
        raise InputError(tr("give a rod longer than the crank, and an angle between 270° and 360°"))
    if v.pose.singular.any():
        raise InputError(str(v.pose.singularities[0]))
    forces = v.pose.forces
    return {
        "friction_angle": -cmath.phase(1j * forces.sliders["slider"].force.item()),
        "circle": abs(forces.pin_torques["A", "rod"].item() / forces.reactions["A", "rod"].item()),
        "line": cmath.phase(forces.reactions["B", "slider"].item()),
        "ideal_torque": ideal(v.mechanism).solve(v.angle).forces.drive_torque.item(),
        "locking_slope": _locking_slope(v),
    }


def ideal(mechanism: Mechanism) -> Mechanism:
    return replace(mechanism, pins={}, sliders=tuple(replace(one, friction=0.0) for one in mechanism.sliders))


def _locking_slope(v: Variant) -> float:
    """With the guide raised until the rod can stand upright, the slope at which the solver finds a lock."""
    (slider,), g = v.mechanism.sliders, v.givens
    steep = replace(v.mechanism, sliders=(replace(slider, through=1j * (0.9999 * g.rod - g.crank)),))
    locked, free = LAST_QUARTER
    for _ in range(ZOOMS):
        angles = np.linspace(locked, free, SAMPLES)
        first_free = 1 + int(np.argmin(steep.solve(angles[1:]).singular))
        locked, free = angles[first_free - 1 : first_free + 1]
    return steep.solve(free).links["rod"].angle.item()
