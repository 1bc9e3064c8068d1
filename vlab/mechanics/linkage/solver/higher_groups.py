"""Assembling groups of four or more links: from a polynomial for three pinned rods, else by a search."""

import cmath

import numpy as np

from vlab.mechanics.linkage.errors import AssemblyError
from vlab.mechanics.linkage.model import GROUND, Linkage
from vlab.mechanics.linkage.solver.frames import Frames, taken
from vlab.mechanics.linkage.solver.loops import Loops
from vlab.mechanics.linkage.solver.triad import as_triad, rough_angles
from vlab.mechanics.linkage.structure import MAX_GROUP_LINKS, Group
from vlab.mechanics.plane import TURN, Flags, Indices, Reals
from vlab.messages import listed, tr

SEEDS_PER_LINK = 100
SEED_BUDGET = 6000
NEWTON_STEPS = 40
SAME = 1e-6


class HigherGroup:
    def __init__(self, linkage: Linkage, group: Group) -> None:
        if len(group.links) > MAX_GROUP_LINKS:
            raise AssemblyError(
                tr(
                    "{source}: {links} form one Assur group of {count} links, and the limit is "
                    "{max_group_links}",
                    source=linkage.source,
                    links=listed(group.links),
                    count=len(group.links),
                    max_group_links=MAX_GROUP_LINKS,
                )
            )
        self.linkage, self.group = linkage, group
        self.loops = Loops(linkage, group)
        self.triad = as_triad(group)
        self.exhaustive = self.triad is not None

    def place(self, frames: Frames, state: Reals) -> Frames:
        return self.loops.links(frames, self.loops.given(frames), state)

    def adrift(self, frames: Frames) -> Flags:
        """No poses: one that the group can slip through is still a pose, and tracing reports it."""
        return np.zeros(len(frames[GROUND].axis), bool)

    def gap(self, frames: Frames) -> str:
        holds = listed(dict.fromkeys(pair.name for pair in self.group.pairs if pair.outer))
        if self.exhaustive:
            return tr("there is no pose that reaches {holds}", holds=holds)
        return tr("a search found no pose that reaches {holds}", holds=holds)

    def assemble(self, frames: Frames) -> tuple[Indices, Reals]:
        """Every way found to add the group to these poses: the pose's index, and the group's state."""
        loops = self.loops
        holds = loops.given(frames).points.position
        count = int(np.clip(SEED_BUDGET // len(holds), 20, SEEDS_PER_LINK * len(self.group.links)))
        seeds = []
        for pins in holds:
            if self.triad:
                angles = rough_angles(self.linkage, self.triad, np.nan_to_num(pins))
                seeds.append(np.transpose([angles[link] for link in loops.free]))
            else:
                seeds.append(self.random_states(count, pins.tolist()))
        rows = np.repeat(np.arange(len(holds)), [len(states) for states in seeds])
        states, given = np.concatenate(seeds), loops.given(taken(frames, rows))
        for _ in range(NEWTON_STEPS):
            step = np.nan_to_num(loops.correction(given, states))
            length = np.abs(step / loops.scales(states)).max(axis=1, keepdims=True)
            states += step / np.maximum(length, 1)
            if np.all(length < 1e-10):
                break
        states[:, : len(loops.free)] %= TURN
        fits = loops.closed(given, states, 1e-12) & (loops.scales(states).max(axis=1) < 1e6)
        return self.distinct(rows[fits], states[fits])

    def random_states(self, count: int, holds: list[complex]) -> Reals:
        """States to start a search from.

        Seeded. A quarter have the angles that the sketch implies, so that its assembly is found.
        """
        states = np.random.default_rng(0).uniform(-np.pi, np.pi, (count, self.loops.coordinates))
        outer = [pair for pair in self.group.pairs if pair.outer]
        pins = {pair.name: place for pair, place in zip(outer, holds, strict=True) if pair.kind == "R"}
        rough = {**self.linkage.assembly.points, **pins}
        for index, link in enumerate(self.loops.free):
            known = [
                (own, rough[name]) for name, own in self.linkage.links[link].points.items() if name in rough
            ]
            if len(known) > 1:
                (own1, rough1), (own2, rough2) = known[:2]
                states[: count // 4, index] = cmath.phase(rough2 - rough1) - cmath.phase(own2 - own1)
        return states

    def distinct(self, rows: Indices, states: Reals) -> tuple[Indices, Reals]:
        """The states without repeats, in order of pose and then of coordinates."""
        waiting, kept = np.lexsort([*states.round(5).T[::-1], rows]), []
        while len(waiting):
            first = waiting[0]
            kept.append(first)
            same = (rows[waiting] == rows[first]) & (
                self.loops.distance(states[waiting], states[first]) < SAME
            )
            waiting = waiting[~same]
        return rows[kept], states[kept]
