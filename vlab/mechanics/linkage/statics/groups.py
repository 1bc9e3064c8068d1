"""The reactions in one Assur group, from three equations of equilibrium for each of its links."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from vlab.mechanics.linkage.model import GROUND, Linkage
from vlab.mechanics.linkage.solver.frames import Frames
from vlab.mechanics.linkage.solver.linear import solve_columns
from vlab.mechanics.linkage.statics.friction import reaction_sizes, rubbing
from vlab.mechanics.linkage.statics.loads import Wrench, resultant
from vlab.mechanics.linkage.structure import Group, Pair
from vlab.mechanics.plane import Flags, Reals

# Poses solved at a time, which keeps the matrices' memory from growing with the number of steps.
BATCH = 2048

Entries = dict[tuple[int, int], Reals]


@dataclass(frozen=True)
class GroupReactions:
    wrenches: list[Wrench]
    """What each pair exerts on its `link`, with its friction."""
    push: Wrench | None
    """The actuator's force, on the `link` of its pair."""
    losses: dict[Pair, Reals]
    locks: dict[Pair, Flags]


def is_actuator(linkage: Linkage, pair: Pair) -> bool:
    return pair.kind == "P" and pair.name == linkage.drive.slider


def unit_reactions(linkage: Linkage, pair: Pair, frames: Frames) -> tuple[Wrench, Wrench]:
    """The two things that a pair can carry: forces along x and y, or one across the guide and a couple."""
    zero, one = frames[GROUND].base.position, frames[GROUND].axis
    if pair.kind == "R":
        at = frames[pair.link].point(linkage.links[pair.link].points[pair.name]).position
        return Wrench(at, one, zero.real), Wrench(at, 1j * one, zero.real)
    slider = next(slider for slider in linkage.sliders if slider.name == pair.name)
    block = frames[slider.link]
    at = block.point(linkage.links[slider.link].points[slider.point]).position
    return Wrench(at, 1j * block.axis, zero.real), Wrench(at, zero, one.real)


def group_reactions(
    linkage: Linkage,
    group: Group,
    frames: Frames,
    acting: Mapping[str, Sequence[Wrench]],
    singular: Flags,
    speed: Reals,
) -> GroupReactions:
    """Balance what is `acting` on each link. `speed` is the drive's, as the solver counts it."""
    units = {pair: unit_reactions(linkage, pair, frames) for pair in group.pairs}
    unknowns = [(pair, wrench) for pair, both in units.items() for wrench in both]
    unknowns += [
        (pair, Wrench(across.at, -1j * across.force, across.moment))
        for pair, (across, _) in units.items()
        if is_actuator(linkage, pair)
    ]
    rubbings = {
        pair: found
        for pair in group.pairs * linkage.has_friction
        if (found := rubbing(linkage, pair, frames, units[pair][0].at, speed))
    }
    known = np.zeros((len(singular), 3 * len(group.links), 1 + len(rubbings)))
    for index, link in enumerate(group.links):
        force, moment = resultant(acting[link], frames[link].base.position)
        known[:, 3 * index : 3 * index + 3, 0] = -np.stack([force.real, force.imag, moment], axis=1)
    for (row, column), values in _entries(
        group, frames, [(p, r.wrench) for p, r in rubbings.items()]
    ).items():
        known[:, row, 1 + column] = -values
    answers = _solve_sparse(_entries(group, frames, unknowns), known, singular)

    amounts, sizes, locks = answers[:, :, 0], {}, {}
    if rubbings:
        parts = answers[:, [[2 * group.pairs.index(pair) + part for part in (0, 1)] for pair in rubbings]]
        parts[:, [pair.kind == "P" for pair in rubbings], 1] = 0  # a guide's couple adds no friction
        with np.errstate(all="ignore"):
            found_sizes, culprits = reaction_sizes(parts[..., 0], parts[..., 1:])
        amounts = amounts + np.einsum("nro,no->nr", answers[:, :, 1:], found_sizes)
        sizes = dict(zip(rubbings, found_sizes.T, strict=True))
        locks = {pair: culprits == place for place, pair in enumerate(rubbings) if place in culprits}
    wrenches = []
    for (pair, (a, b)), x, y in zip(units.items(), amounts.T[::2], amounts.T[1::2], strict=False):
        force, moment = x * a.force + y * b.force, x * a.moment + y * b.moment
        if pair in sizes:
            friction = rubbings[pair].wrench
            force, moment = force + sizes[pair] * friction.force, moment + sizes[pair] * friction.moment
        wrenches.append(Wrench(a.at, force, moment))
    along = unknowns[-1][1]
    push = Wrench(along.at, amounts[:, -1] * along.force, along.moment) if len(unknowns) % 2 else None
    return GroupReactions(
        wrenches, push, {pair: size * rubbings[pair].power for pair, size in sizes.items()}, locks
    )


def _entries(group: Group, frames: Frames, columns: Sequence[tuple[Pair, Wrench]]) -> Entries:
    """What each wrench adds to the equations, if it acts on its pair's `link` and back on the other body."""
    entries: Entries = {}
    for index, link in enumerate(group.links):
        origin = frames[link].base.position
        for column, (pair, wrench) in enumerate(columns):
            if link in (pair.link, pair.other):
                sign = 1 if link == pair.link else -1
                parts = wrench.force.real, wrench.force.imag, wrench.about(origin)
                entries |= {(row, column): sign * part for row, part in enumerate(parts, 3 * index)}
    return entries


def _solve_sparse(entries: Entries, known: Reals, singular: Flags) -> Reals:
    """One linear system for each pose, with NaN for the singular ones."""
    count, size, _ = known.shape
    answers = np.empty_like(known)
    for first in range(0, count, BATCH):
        batch = slice(first, first + BATCH)
        matrices = np.zeros((len(known[batch]), size, size))
        for (row, column), values in entries.items():
            matrices[:, row, column] = values[batch]
        answers[batch] = solve_columns(matrices, known[batch])
    answers[singular] = np.nan
    return answers
