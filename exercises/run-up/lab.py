"""The keys, from the machine's true motion, and the rules for drawing a variant."""

import math

import numpy as np

from vlab.authoring import Dice, Givens, Variant, dynamics, require_positive

TURN = np.linspace(0, math.tau, 1441)


def key(v: Variant) -> dict[str, float]:
    g = v.givens
    require_positive(**{name: g[name] for name in v.exercise.spec.givens})
    running, motion = v.mechanism.running, v.mechanism.solve(TURN)
    cycle = dynamics.Cycle.of(motion)
    inertia = float(
        sum(dynamics.reduced_inertias(motion).values(), np.zeros(1))[0]
    ) + dynamics.geared_inertia(g.rotor, g.ratio)
    starting_torque = running.torque(0)
    return {
        "inertia": inertia,
        "starting_torque": starting_torque,
        "load_torque": cycle.drive_torque,
        "working_speed": running.steady.mean_speed,
        "time_constant": inertia / (starting_torque - running.torque(1)),
        "run_up_time": running.time_to(0.95),
        "energy_swing": float(np.ptp(cycle.energy)),
        "ripple": running.steady.fluctuation,
    }


def derive(g: Givens, dice: Dice) -> dict[str, float]:
    """A load that the motor can start against, and a flywheel that makes the run-up last many turns."""
    torque, speed = g.stall * g.ratio, g.free_speed / g.ratio
    inertia = dice.between("radians", 35, 70) * torque / speed**2
    return {
        "force": dice.between("share", 0.35, 0.7) * torque / g.crank,
        "flywheel": inertia - g.rotor * g.ratio**2,
    }


def accept(v: Variant) -> bool:
    """Keep a motor whose inertia shows beside the flywheel's, and does not hide it."""
    return 0.05 < v.givens.rotor * v.givens.ratio**2 / max(v.givens.flywheel, 1e-9) < 1
