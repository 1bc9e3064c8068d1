"""One assembly followed over the crank's whole travel, so that a pose depends on its angle alone."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from vlab.mechanics.linkage.errors import (
    AssemblyError,
    RangeError,
    drive_name,
    drive_position,
    in_degrees,
    in_metres,
)
from vlab.mechanics.linkage.model import Linkage
from vlab.mechanics.linkage.solver.frames import STROKE, Frames, LinkMotion, crank_frames
from vlab.mechanics.linkage.structure import Group
from vlab.mechanics.plane import TURN, Flags, Reals
from vlab.messages import listed, tr

# A crank angle this near a limit or a change point, in radians, is taken to be at it.
AT = 1e-8
AT_BLUNT = 3e-4
MAX_TURNS = 16
LONGEST_STROKE = 4
"""How far an actuator that nothing stops may go each way from its start, in sizes of the linkage."""

# Close to a change point the equations lose their digits, though the motion is smooth. There it is
# read off a polynomial through exact poses on both sides.
BRIDGE_STEP = 0.01
BRIDGE_NODES = np.array([-4.0, -3, -2, -1, 1, 2, 3, 4])


@dataclass(frozen=True)
class Singularity:
    """The poses at which a group is at a "lock" or a "change point", or in "self-lock"."""

    kind: str
    group: Group
    poses: Flags
    cause: str = ""
    """What locks: the drive, or the pair whose friction holds it."""

    def __str__(self) -> str:
        links = listed(self.group.links)
        if self.kind == "self-lock":
            return tr(
                "the linkage locks itself by friction in {pair}: no drive can move {links} this way",
                pair=self.cause,
                links=links,
            )
        if self.kind == "lock":
            return tr(
                "{drive} locks: {links} have no definite velocities, accelerations or reactions",
                drive=self.cause,
                links=links,
            )
        return tr(
            "{links} are at a change point: they move on smoothly, but have no definite reactions",
            links=links,
        )


@dataclass(frozen=True)
class ChangePoint:
    """A crank angle at which two assemblies meet.

    It is not `sharp` if the group comes to rest there and turns back.
    """

    angle: float
    sharp: bool = True


@dataclass(frozen=True)
class Travel:
    """How far the crank turns with one more group: for a `period`, or else between `limits`.

    `changes` are that group's change points over the travel, and `locks` the angles at which it locks.
    """

    period: float | None
    limits: tuple[float, float] | None
    changes: tuple[ChangePoint, ...] = ()
    locks: tuple[float, ...] = ()

    def offsets(self, angles: Reals, change: float) -> Reals:
        if self.period is None:
            return angles - change
        return (angles - change + self.period / 2) % self.period - self.period / 2

    def bridge_step(self, change: float) -> float:
        """The step across a singular pose, small enough to keep clear of the next one."""
        others = [other.angle for other in self.changes if other.angle != change] + list(self.limits or ())
        room = np.abs(self.offsets(np.array(others), change)).min(initial=TURN)
        return min(BRIDGE_STEP, float(room) / 40)


@dataclass(frozen=True)
class Tracker:
    """Follows one group along its branch.

    `place` adds a group to the bodies before it, at these crank angles.
    """

    group: Group
    place: Callable[[Frames, Reals], Frames]
    travel: Travel
    # The exact poses round each change point, kept by its angle and the drive's speed and acceleration.
    bridges: dict[tuple[float, float, float], Frames] = field(default_factory=dict)


@dataclass(frozen=True)
class Branch:
    linkage: Linkage
    tracks: tuple[Tracker, ...] = ()

    @property
    def limits(self) -> tuple[float, float] | None:
        if self.tracks:
            return self.tracks[-1].travel.limits
        start = self.linkage.start
        return (start - LONGEST_STROKE, start + LONGEST_STROKE) if self.linkage.drive.slider else None

    @property
    def period(self) -> float | None:
        return self.tracks[-1].travel.period if self.tracks else None if self.linkage.drive.slider else TURN

    def extended(self, track: Tracker) -> "Branch":
        return Branch(self.linkage, (*self.tracks, track))

    def frames(
        self, angles: Reals, speed: float = 1.0, acceleration: float = 0.0, locks: Sequence[Singularity] = ()
    ) -> dict[str, LinkMotion]:
        """Every body placed so far, at angles within the limits."""
        frames = crank_frames(self.linkage, angles, speed, acceleration)
        for index, track in enumerate(self.tracks):
            frames.update(track.place(frames, angles))
            for change in track.travel.changes:
                step = track.travel.bridge_step(change.angle)
                offsets = track.travel.offsets(angles, change.angle) / step
                near = np.abs(offsets) < 0.9
                if near.any():
                    key = change.angle, speed, acceleration
                    if key not in track.bridges:
                        so_far = Branch(self.linkage, self.tracks[: index + 1])
                        track.bridges[key] = so_far.frames(
                            change.angle + step * BRIDGE_NODES, speed, acceleration
                        )
                    nodes = track.bridges[key]
                    for link in track.group.links:
                        frames[link] = bridged(frames[link], nodes[link], near, offsets[near])
            for lock in locks:
                if lock.group is track.group:
                    frames.update({link: stalled(frames[link], link, lock) for link in track.group.links})
        return frames

    def solve(self, angles: Reals) -> tuple[Frames, tuple[Singularity, ...]]:
        """Every body's motion at the drive's speed. Rates that a lock leaves undefined are NaN."""
        drive, scale = self.linkage.drive, self.linkage.drive_scale
        angles = self.within_stroke(angles / scale) if drive.slider else self.reached(angles)
        singularities = self.singularities(angles)
        locks = [found for found in singularities if found.kind == "lock"]
        frames = self.frames(angles, drive.speed / scale, drive.acceleration / scale, locks)
        frames.pop(STROKE, None)
        return frames, singularities

    def within_stroke(self, strokes: Reals) -> Reals:
        low, high = self.limits or (0, 0)
        if (outside := (strokes < low - AT) | (strokes > high + AT)).any():
            asked, least, most = (
                in_metres(one * self.linkage.size) for one in (strokes[outside][0], low, high)
            )
            raise RangeError(
                tr(
                    "{source}: the actuator cannot reach {stroke}: its stroke runs only from {low} to {high}",
                    source=self.linkage.source,
                    stroke=asked,
                    low=least,
                    high=most,
                )
                + (tr(", where {links} lock it", links=self.lockers()) if self.lockers() else "")
            )
        return np.asarray(np.clip(strokes, low, high))

    def reached(self, angles: Reals) -> Reals:
        """The angles, each moved by the fewest whole turns that bring it within the limits."""
        if self.limits is None:
            return angles
        low, high = self.limits
        short, over = np.maximum(low - AT - angles, 0), np.maximum(angles - high - AT, 0)
        moved = angles + TURN * (np.ceil(short / TURN) - np.ceil(over / TURN))
        outside = (moved < low - AT) | (moved > high + AT)
        if outside.any():
            raise RangeError(
                tr(
                    "{source}: the crank cannot reach {angle}: it turns only from {low} to {high}, where "
                    "{links} lock it",
                    source=self.linkage.source,
                    angle=in_degrees(angles[outside][0]),
                    low=in_degrees(low),
                    high=in_degrees(high),
                    links=self.lockers(),
                )
            )
        return np.asarray(np.clip(moved, low, high))

    def lockers(self) -> str:
        ends = self.limits or ()
        tracks = [
            track
            for track in self.tracks
            if any(abs(lock - end) <= AT for lock in track.travel.locks for end in ends)
        ]
        return listed(link for track in tracks for link in track.group.links)

    def singularities(self, angles: Reals) -> tuple[Singularity, ...]:
        found = []
        for track in self.tracks:
            locks = [(angle, AT) for angle in track.travel.locks]
            changes = [(change.angle, AT if change.sharp else AT_BLUNT) for change in track.travel.changes]
            for kind, places in (("lock", locks), ("change point", changes)):
                near = [np.abs(track.travel.offsets(angles, angle)) <= width for angle, width in places]
                if any(poses.any() for poses in near):
                    found.append(
                        Singularity(kind, track.group, np.any(near, axis=0), drive_name(self.linkage))
                    )
        return tuple(found)


def bridged(link: LinkMotion, nodes: LinkMotion, near: Flags, offsets: Reals) -> LinkMotion:
    powers = np.arange(len(BRIDGE_NODES))
    weights = offsets[:, None] ** powers @ np.linalg.inv(BRIDGE_NODES[:, None] ** powers)
    arrays = [array.copy() for array in link.arrays()]
    for array, known in zip(arrays, nodes.arrays(), strict=True):
        array[near] = weights @ known
    return link.rebuilt(arrays)


def stalled(link: LinkMotion, name: str, lock: Singularity) -> LinkMotion:
    """The link with no rates at a lock, so that whatever it moves has none either."""
    blank = np.where(lock.poses, np.nan, 1.0)
    position, velocity, acceleration, axis, omega, epsilon = link.arrays()
    outer = {pair.kind for pair in lock.group.pairs_of(name) if pair.outer}
    if "R" not in outer:  # else the anchor is that pin, which moves with its holder
        velocity, acceleration = velocity * blank, acceleration * blank
    if "P" not in outer:  # else the link turns with its guide
        omega, epsilon = omega * blank, epsilon * blank
    if lock.group.kind == "PRP":  # parallel guides do not even give the pin a place
        position = position * blank
    return link.rebuilt((position, velocity, acceleration, axis, omega, epsilon))


def singular_start(linkage: Linkage, group: Group) -> AssemblyError:
    links = listed(group.links)
    if group.kind == "RPP":
        cause = tr(
            "the guides of {links} are parallel, so nothing fixes how far they slide; change a guide's angle",
            links=links,
        )
        return AssemblyError(tr("{source}: sliders: {cause}", source=linkage.source, cause=cause))
    return AssemblyError(
        tr(
            "{source}: drive.start: {links} are in a singular pose with {drive} at {start}, which does "
            "not say how they move on; start {away}",
            source=linkage.source,
            links=links,
            drive=drive_name(linkage),
            start=drive_position(linkage, linkage.drive.start),
            away=tr("a little away") if linkage.drive.slider else tr("a few degrees away"),
        )
    )


def endless(linkage: Linkage, group: Group) -> AssemblyError:
    return AssemblyError(
        tr(
            "{source}: the motion of {links} does not repeat within the limit of {max_turns} turns of the "
            "crank",
            source=linkage.source,
            links=listed(group.links),
            max_turns=MAX_TURNS,
        )
    )
