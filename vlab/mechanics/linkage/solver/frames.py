"""The motion of a point and of a rigid body, with one array entry for each pose."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from vlab.mechanics.linkage.model import GROUND, Linkage
from vlab.mechanics.plane import Indices, Points, Reals, direction, unit


@dataclass(frozen=True, slots=True)
class PointMotion:
    position: Points
    velocity: Points
    acceleration: Points


@dataclass(frozen=True, slots=True)
class LinkMotion:
    """A body whose point `anchor`, in its own frame, moves as `base`. `axis` is its unit x axis."""

    anchor: complex
    base: PointMotion
    axis: Points
    omega: Reals
    epsilon: Reals

    @property
    def angle(self) -> Reals:
        """The direction of the x axis, from 0 up to a turn."""
        return direction(self.axis)

    def point(self, place: complex) -> PointMotion:
        """The motion of a point given in the link's own frame."""
        base = self.base
        if place == self.anchor:
            return base
        arm = self.axis * (place - self.anchor)
        spin = 1j * self.omega
        swing = spin * arm
        return PointMotion(
            base.position + arm,
            base.velocity + swing,
            base.acceleration + spin * swing + 1j * self.epsilon * arm,
        )

    def arrays(self) -> tuple[Points, Points, Points, Points, Reals, Reals]:
        base = self.base
        return base.position, base.velocity, base.acceleration, self.axis, self.omega, self.epsilon

    def rebuilt(self, arrays: Iterable[Points | Reals]) -> "LinkMotion":
        """The same body with other `arrays`."""
        position, velocity, acceleration, axis, omega, epsilon = arrays
        base = PointMotion(*(np.asarray(part, complex) for part in (position, velocity, acceleration)))
        return type(self)(self.anchor, base, np.asarray(axis, complex), omega.real, epsilon.real)


class GroundMotion(LinkMotion):
    __slots__ = ()

    def point(self, place: complex) -> PointMotion:
        return PointMotion(self.base.position + place, self.base.velocity, self.base.acceleration)


Frames = Mapping[str, LinkMotion]
STROKE = "/stroke"
"""With an actuator, a made-up body whose x is the stroke. No link can have this name."""


def taken(frames: Frames, rows: Indices) -> dict[str, LinkMotion]:
    """These poses of every body."""
    return {name: body.rebuilt(part[rows] for part in body.arrays()) for name, body in frames.items()}


def crank_frames(linkage: Linkage, angles: Reals, speed: float, acceleration: float) -> dict[str, LinkMotion]:
    """The ground and the crank, on which the groups are built. For an actuator, the ground and STROKE."""
    zero = np.zeros(len(angles), np.complex128)
    zero.flags.writeable = False  # every fixed point shares it
    still = zero.real
    ground = GroundMotion(0j, PointMotion(zero, zero, zero), zero + 1, still, still)
    if linkage.drive.slider:
        parts = (linkage.size * (zero + part) for part in (angles, speed, acceleration))
        return {GROUND: ground, STROKE: LinkMotion(0j, PointMotion(*parts), ground.axis, still, still)}
    crank, pivot = linkage.drive.link, linkage.pivot
    base = ground.point(linkage.ground[pivot])
    anchor = linkage.links[crank].points[pivot]
    return {
        GROUND: ground,
        crank: LinkMotion(anchor, base, unit(angles), still + speed, still + acceleration),
    }


def at_speed(frames: Frames, speed: Reals, acceleration: Reals) -> dict[str, LinkMotion]:
    """The same poses with the drive at these rates, from their motion at a steady unit speed."""

    def scaled(body: LinkMotion) -> LinkMotion:
        place, velocity, gain, axis, omega, epsilon = body.arrays()
        return body.rebuilt(
            (
                *(place, speed * velocity, speed**2 * gain + acceleration * velocity),
                *(axis, speed * omega, speed**2 * epsilon + acceleration * omega),
            )
        )

    return {name: scaled(body) for name, body in frames.items()}
