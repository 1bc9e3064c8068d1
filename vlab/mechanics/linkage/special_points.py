"""Reactions in a class III group of three rods by Assur's special points, with no system of equations.

Each rod's outer reaction is split in two. The part across the rod follows from the rod's moments about
its base pin. The other two rods' lines meet in a special point, and the whole group's moments about it
leave the part along this rod as the only unknown.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from vlab.errors import InputError
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.linkage.solver.triad import Rod, Triad, as_triad
from vlab.mechanics.linkage.statics.loads import Wrench, resultant
from vlab.mechanics.plane import Flags, Points, Reals, cross, line_crossing
from vlab.messages import tr

PARALLEL = 1e-9


@dataclass(frozen=True)
class RodBalance:
    """One rod's moments about its base pin, in SI units: `load_moment - across * length = 0`.

    `direction` is the unit vector from the outer pin to the base pin, and `across` is positive a quarter
    turn left of it.
    """

    rod: Rod
    outer: Points
    direction: Points
    length: float
    load_moment: Reals
    across: Reals

    @property
    def across_force(self) -> Wrench:
        return Wrench(self.outer, 1j * self.direction * self.across, np.zeros_like(self.across))


@dataclass(frozen=True)
class GroupBalance:
    """The whole group: `load_moment + across_moment + along * arm = 0`, about the special `point`.

    Where the other two rods are `parallel` the point is at infinity and its entry is NaN. The equation
    then sums forces square to those rods instead of moments, and `arm` is a sine instead of a length.
    """

    point: Points
    parallel: Flags
    load_moment: Reals
    across_moment: Reals
    arm: Reals
    along: Reals


@dataclass(frozen=True)
class SpecialPoints:
    """Each mapping is by rod. `reactions` are the forces on the rods at their outer pins."""

    base: str
    rods: Mapping[str, RodBalance]
    balances: Mapping[str, GroupBalance]
    reactions: Mapping[str, Points]


def special_points(motion: Motion, link: str | None = None) -> SpecialPoints:
    """The hand method's steps for a class III group of three pinned rods, in metres and newtons.

    It takes the linkage's first such group, or the one that has `link`.

    >>> method = special_points(Mechanism.load("assur.toml").solve(0))
    >>> sorted(method.rods)
    ['rod2', 'rod3', 'rod4']
    """
    groups = [group for group in motion.structure.groups if link is None or link in group.links]
    triad = next(filter(None, map(as_triad, groups)), None)
    if triad is None:
        raise InputError(
            tr(
                "{source}: special points need a class III group of three pinned rods",
                source=motion.linkage.source,
            )
        )
    if any(pair.name in motion.forces.pin_losses for pair in triad.group.pairs):
        raise InputError(
            tr("{source}: special points need pins with no friction", source=motion.linkage.source)
        )
    rods = {rod.link: rod_balance(motion, rod) for rod in triad.rods}
    with np.errstate(all="ignore"):
        balances = {name: group_balance(motion, triad, rods, name) for name in rods}
    reactions = {name: (balances[name].along + 1j * rod.across) * rod.direction for name, rod in rods.items()}
    return SpecialPoints(triad.base, rods, balances, reactions)


def rod_balance(motion: Motion, rod: Rod) -> RodBalance:
    outer, base = motion.points[rod.outer_pin].position, motion.points[rod.base_pin].position
    points = motion.linkage.links[rod.link].points
    length = abs(points[rod.base_pin] - points[rod.outer_pin])
    _, moment = resultant(motion.forces.carried[rod.link], base)
    return RodBalance(rod, outer, (base - outer) / length, length, moment, moment / length)


def group_balance(motion: Motion, triad: Triad, rods: Mapping[str, RodBalance], name: str) -> GroupBalance:
    rod, (a, b) = rods[name], (other for link, other in rods.items() if link != name)
    parallel = np.abs(cross(a.direction, b.direction)) < PARALLEL
    point = np.where(
        parallel, complex(np.nan, np.nan), line_crossing(a.outer, a.direction, b.outer, b.direction)
    )

    def effect(wrenches: list[Wrench]) -> Reals:
        force, moment = resultant(wrenches, point)
        return np.where(parallel, cross(a.direction, force), moment)

    loads = effect([load for link in (triad.base, *rods) for load in motion.forces.carried[link]])
    across = effect([other.across_force for other in rods.values()])
    arm = effect([Wrench(rod.outer, rod.direction, np.zeros_like(rod.across))])
    along = -(loads + across) / arm
    for singularity in motion.dead_points:
        if name in singularity.group.links:  # the three lines meet in one point, so the arm is zero
            along[singularity.poses] = np.nan
    return GroupBalance(point, parallel, loads, across, arm, along)
