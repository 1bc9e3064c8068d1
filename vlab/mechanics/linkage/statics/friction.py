"""Coulomb friction in the pairs of one group.

Each pair's friction is in proportion to the size of its reaction, and changes every reaction of the group in
turn: amounts = free + gains @ sizes. Newton's method solves that for the sizes, starting from no friction.
Where friction would feed itself without limit there is no solution, and the linkage locks itself.
"""

from dataclasses import dataclass

import numpy as np

from vlab.mechanics.linkage.model import Linkage
from vlab.mechanics.linkage.solver.frames import Frames
from vlab.mechanics.linkage.solver.linear import solve_each
from vlab.mechanics.linkage.statics.loads import Wrench
from vlab.mechanics.linkage.structure import Pair
from vlab.mechanics.plane import Flags, Indices, Points, Reals, dot

STILL = 1e-10
"""A pair that moves this slowly, beside the drive, is at rest but for rounding."""
NEWTON_STEPS, STAGES = 8, 4
LEAST_DETERMINANT = 1e-6
"""Below it, friction multiplies the loads a million times, which is a lock."""


@dataclass(frozen=True)
class Rubbing:
    """A pair's friction on its `link` for each newton of its reaction, and the power that this takes."""

    wrench: Wrench
    power: Reals


def rubbing(linkage: Linkage, pair: Pair, frames: Frames, at: Points, speed: Reals) -> Rubbing | None:
    """None for a pair with no friction. `at` is its place, and `speed` is the drive's."""
    own, other = frames[pair.link], frames[pair.other]
    if pair.kind == "R":
        pin = linkage.pins.get(pair.name)
        if pin is None or not (circle := pin.radius * pin.friction):
            return None
        turning = _moving(own.omega - other.omega, speed)
        return Rubbing(Wrench(at, np.zeros_like(at), -circle * np.sign(turning)), circle * np.abs(turning))
    slider = next(slider for slider in linkage.sliders if slider.name == pair.name)
    if not slider.friction:
        return None
    along = frames[slider.link].axis
    ours, theirs = (body.base.velocity + 1j * body.omega * (at - body.base.position) for body in (own, other))
    sliding = _moving(dot(along, ours - theirs), speed * linkage.size)
    force = -slider.friction * np.sign(sliding) * along
    return Rubbing(Wrench(at, force, np.zeros_like(sliding)), slider.friction * np.abs(sliding))


def _moving(rate: Reals, usual: Reals) -> Reals:
    return np.where(np.abs(rate) <= STILL * np.abs(usual), 0.0, rate)


def reaction_sizes(free: Reals, gains: Reals) -> tuple[Reals, Indices]:
    """The size of each rubbing pair's reaction, and for each pose the pair that locks it, or -1.

    `free[pose, pair]` has the two parts of a reaction without friction, and `gains[pose, pair, part, other]`
    is what a unit size of another adds to one. The sizes are NaN where a pose has no reactions.
    """
    sizes, solved = _newton(free, gains, np.zeros(free.shape[:2]))
    again = np.flatnonzero(
        ~solved & np.isfinite(gains).all(axis=(1, 2, 3)) & np.isfinite(free).all(axis=(1, 2))
    )
    if len(again):  # a first step can overshoot, so let the friction grow by stages
        found = np.zeros_like(sizes[again])
        for stage in range(1, STAGES + 1):
            found, solved[again] = _newton(free[again], gains[again] * (stage / STAGES), np.nan_to_num(found))
        sizes[again] = found
    culprits, locked = np.full(len(free), -1), again[~solved[again]]
    own_gains = np.einsum("npk,npkp->np", _directions(free[locked]), gains[locked])
    culprits[locked] = own_gains.argmax(axis=1)
    sizes[~solved] = np.nan
    return sizes, culprits


def _directions(reactions: Reals) -> Reals:
    lengths = np.hypot(reactions[..., :1], reactions[..., 1:])
    return np.asarray(reactions / np.where(lengths > 0, lengths, 1))


def _newton(free: Reals, gains: Reals, sizes: Reals) -> tuple[Reals, Flags]:
    """A size is its reaction's part along its own direction, so each step is a linear system."""
    identity, least = np.eye(free.shape[1]), 1e-13 * np.abs(free).max(axis=(1, 2))
    for _ in range(NEWTON_STEPS):
        directions = _directions(free + np.einsum("npko,no->npk", gains, sizes))
        matrices = identity - np.einsum("npk,npko->npo", directions, gains)
        before, sizes = sizes, solve_each(matrices, np.einsum("npk,npk->np", directions, free))
        change = np.abs(sizes - before).max(axis=1)
        if not (change > 1e-9 * np.abs(sizes).max(axis=1)).any():
            break
    reactions = free + np.einsum("npko,no->npk", gains, sizes)
    misses = np.abs(np.hypot(reactions[..., 0], reactions[..., 1]) - sizes).max(axis=1)
    fits = misses <= least + 1e-10 * np.abs(sizes).max(axis=1)
    return sizes, fits & (np.linalg.det(matrices) > LEAST_DETERMINANT)
