"""The ways to put a linkage together at its start angle."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from vlab.mechanics.linkage.errors import AssemblyError, drive_name, drive_position
from vlab.mechanics.linkage.model import GROUND, Linkage, Sketch
from vlab.mechanics.linkage.solver.branch import LONGEST_STROKE, singular_start
from vlab.mechanics.linkage.solver.frames import STROKE, Frames, LinkMotion, crank_frames, taken
from vlab.mechanics.linkage.structure import Group
from vlab.mechanics.plane import Flags, Indices, Reals
from vlab.messages import listed, tr

MAX_ASSEMBLIES = 1024


class GroupSolver(Protocol):
    """Solves one Assur group.

    A group's `state` picks one of its assemblies: a dyad's side, or a larger group's coordinates.
    """

    group: Group
    exhaustive: bool

    def assemble(self, frames: Frames) -> tuple[Indices, Reals]: ...

    def place(self, frames: Frames, state: Reals, /) -> Frames: ...

    def adrift(self, frames: Frames) -> Flags: ...

    def gap(self, frames: Frames) -> str: ...


@dataclass(frozen=True)
class Candidates:
    """Assemblies side by side, as the poses of `frames`. `misses` are their distances from the sketch."""

    frames: dict[str, LinkMotion]
    states: tuple[Reals, ...]
    misses: Reals
    complete: bool

    def taken(self, rows: Indices) -> "Candidates":
        states = tuple(state[rows] for state in self.states)
        return Candidates(taken(self.frames, rows), states, self.misses[rows], self.complete)

    def ranking(self) -> Indices:
        """The assemblies, nearest the sketch first. Rounding keeps noise from deciding between equals."""
        return np.argsort(self.misses.round(10), kind="stable")


def find_assemblies(linkage: Linkage, solvers: Sequence[GroupSolver]) -> Candidates:
    found = crank_alone(linkage, np.array([linkage.start]))
    for index, solver in enumerate(solvers):
        if solver.adrift(found.frames)[found.misses < found.misses.min() + 1e-10].all():
            raise singular_start(linkage, solver.group)
        grown = with_group(linkage, found, solver)
        if len(grown.misses) == 0:
            raise cannot_assemble(linkage, solvers, index, found)
        found = grown
    return found


def crank_alone(linkage: Linkage, angles: Reals) -> Candidates:
    return Candidates(crank_frames(linkage, angles, 1.0, 0.0), (), np.zeros(len(angles)), complete=True)


def with_group(linkage: Linkage, found: Candidates, solver: GroupSolver) -> Candidates:
    rows, states = solver.assemble(found.frames)
    found = found.taken(rows)
    links = solver.place(found.frames, states)
    misses = found.misses + sketch_misses(linkage, found.frames, links)
    complete = found.complete and solver.exhaustive and len(rows) <= MAX_ASSEMBLIES
    grown = Candidates({**found.frames, **links}, (*found.states, states), misses, complete)
    return grown if len(rows) <= MAX_ASSEMBLIES else grown.taken(np.sort(grown.ranking()[:MAX_ASSEMBLIES]))


def sketch_misses(linkage: Linkage, placed: Frames, links: Frames) -> Reals | float:
    """Squared distances from the sketch of what these links newly place, in units of the linkage's size."""
    total: Reals | float = 0.0
    for point, rough in linkage.assembly.points.items():
        holders = linkage.holders[point]
        link = next((body for body in holders if body in links), None)
        if link and placed.keys().isdisjoint(holders):
            position = links[link].point(linkage.links[link].points[point]).position
            total = total + np.abs((position - rough) / linkage.size) ** 2
    for link, angle in linkage.assembly.angles.items():
        if link in links:
            total = total + np.abs(links[link].axis - np.exp(1j * angle)) ** 2
    return total


def exact_sketches(linkage: Linkage, found: Candidates) -> list[Sketch]:
    """A sketch of each assembly that no other is as near to."""
    frames = found.frames
    points = {
        point: frames[holders[0]].point(linkage.bodies[holders[0]][point]).position
        for point, holders in linkage.holders.items()
        if GROUND not in holders
    }
    # Points alone do not tell which way a link with just one of them faces.
    angles = {
        name: frames[name].angle for name, link in linkage.links.items() if len(set(link.points.values())) < 2
    }
    return [
        Sketch(
            {point: complex(places[row]) for point, places in points.items()},
            {link: float(values[row]) for link, values in angles.items() if np.ptp(values) > 1e-9},
        )
        for row in range(len(found.misses))
    ]


def cannot_assemble(
    linkage: Linkage, solvers: Sequence[GroupSolver], index: int, found: Candidates
) -> AssemblyError:
    solver = solvers[index]
    inner = [pair for pair in solver.group.pairs if not pair.outer]
    where = " " + tr("at {name}", name=inner[0].name) if [pair.kind for pair in inner] == ["R"] else ""
    gap = solver.gap(found.taken(found.ranking()[:1]).frames)
    return AssemblyError(
        tr(
            "{source}: {links} cannot meet{where} with {drive} at {start}: {gap}. {advice}",
            source=linkage.source,
            links=listed(solver.group.links),
            where=where,
            drive=drive_name(linkage),
            start=drive_position(linkage, linkage.drive.start),
            gap=gap,
            advice=better_start(linkage, solvers),
        )
    )


def better_start(linkage: Linkage, solvers: Sequence[GroupSolver]) -> str:
    """Advice on another start angle, from the middle of those at which everything fits."""
    if linkage.drive.slider:
        return better_stroke(linkage, solvers)
    step = 1 if all(len(solver.group.links) == 2 for solver in solvers) else 15
    found = crank_alone(linkage, np.radians(np.arange(0.0, 360, step)))
    for solver in solvers:
        found = with_group(linkage, found, solver)
        if len(found.misses) == 0:
            return tr("Check the lengths and the fixed points: no other start angle was found to fit either.")
    angles = np.unique(np.degrees(found.frames[linkage.drive.link].angle).round())
    runs = np.split(angles, np.flatnonzero(np.diff(angles) > step) + 1)
    longest = max(runs, key=len)
    return tr(
        "Change the lengths, or set start = {longest:g} in [drive], where it fits.",
        longest=longest[len(longest) // 2],
    )


def better_stroke(linkage: Linkage, solvers: Sequence[GroupSolver]) -> str:
    found = crank_alone(linkage, np.linspace(-LONGEST_STROKE, LONGEST_STROKE, 81))
    for solver in solvers:
        found = with_group(linkage, found, solver) if len(found.misses) else found
    if len(found.misses) == 0:
        return tr("Check the lengths and the fixed points: no other start was found to fit either.")
    nearest = found.frames[STROKE].base.position.real[found.ranking()[0]]
    return tr("Change the lengths, or set start = {start:.3g} in [drive], where it fits.", start=nearest)
