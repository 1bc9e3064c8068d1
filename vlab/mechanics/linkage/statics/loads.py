"""What acts on a link besides reactions and the drive: weight, inertia, applied loads and springs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from vlab.errors import InputError
from vlab.mechanics.linkage.model import Force, Linkage, Spring, Torque
from vlab.mechanics.linkage.solver.frames import Frames, LinkMotion
from vlab.mechanics.plane import TURN, Points, Reals, cross, dot
from vlab.messages import tr


@dataclass(frozen=True)
class Wrench:
    """A force that acts at the point `at`, and a couple."""

    at: Points
    force: Points
    moment: Reals

    def about(self, point: Points) -> Reals:
        return self.moment + cross(self.at - point, self.force)

    def reversed(self) -> "Wrench":
        return Wrench(self.at, -self.force, -self.moment)


@dataclass(frozen=True)
class LinkLoad:
    """All that acts on a link besides reactions and the drive.

    The forces act at the mass `centre`, and `applied_moment` includes the moments of applied forces about it.
    Springs count as applied.
    """

    centre: Points
    weight: Points
    inertia_force: Points
    inertia_moment: Reals
    applied_force: Points
    applied_moment: Reals

    @property
    def total(self) -> Wrench:
        force = self.weight + self.inertia_force + self.applied_force
        return Wrench(self.centre, force, self.inertia_moment + self.applied_moment)


def resultant(wrenches: Sequence[Wrench], point: Points) -> tuple[Points, Reals]:
    """The sum of the forces, and of the moments about a point."""
    forces, moments = (one.force for one in wrenches), (one.about(point) for one in wrenches)
    return reduce(np.add, forces), reduce(np.add, moments)


def link_load(linkage: Linkage, name: str, frame: LinkMotion, bodies: Frames | None = None) -> LinkLoad:
    """The weight, inertia and applied loads on the link `name` when it moves as `frame`, in SI units.

    Tables and springs depend on other links too, so they need all of a motion's `bodies`.
    """
    link, loads = linkage.links[name], linkage.loads
    if bodies is None and not loads.are_constant:
        raise InputError("link_load: with tables or springs, give motion.bodies too")
    bodies, centre, nothing = bodies or {}, frame.point(link.centre), np.zeros_like(frame.axis)
    force = nothing
    moment = nothing.real + sum(
        _value(linkage, one, bodies).real for one in loads.torques if one.link == name
    )
    for point, pull in _forces_on(linkage, name, bodies):
        force = force + pull
        moment = moment + cross(frame.axis * (link.points[point] - link.centre), nothing + pull)
    return LinkLoad(
        centre=centre.position,
        weight=nothing - 1j * link.mass * loads.gravity,
        inertia_force=-link.mass * centre.acceleration if link.mass else nothing,
        inertia_moment=-link.inertia * frame.epsilon if link.inertia else nothing.real,
        applied_force=force,
        applied_moment=moment,
    )


def _forces_on(linkage: Linkage, name: str, bodies: Frames) -> Iterator[tuple[str, Points | complex]]:
    yield from (
        (load.point, _value(linkage, load, bodies)) for load in linkage.loads.forces if load.link == name
    )
    for spring in linkage.loads.springs:
        for point, sense in zip(spring.between, (1, -1), strict=True):
            if linkage.holders[point][0] == name:
                tension, along = spring_pull(linkage, spring, bodies)
                yield point, sense * tension * along


def _value(linkage: Linkage, load: Force | Torque, bodies: Frames) -> Points | complex:
    if not load.table:
        return load.value
    angles, values = map(np.array, zip(*load.table, strict=True))
    if angles[-1] < angles[0] + TURN - 1e-12:
        angles, values = np.append(angles, angles[0] + TURN), np.append(values, values[0])
    # A rounding error below the first row must not wrap round to the last.
    turned = (bodies[linkage.drive.link].angle - angles[0] + 1e-12) % TURN - 1e-12
    return np.asarray(np.interp(angles[0] + turned, angles, values), complex)


def spring_pull(linkage: Linkage, spring: Spring, bodies: Frames) -> tuple[Reals, Points]:
    """A spring's tension, and the unit vector from its first end to its second."""
    holders = ((linkage.holders[point][0], point) for point in spring.between)
    first, second = (bodies[body].point(linkage.bodies[body][point]) for body, point in holders)
    span = second.position - first.position
    if (np.abs(span) <= 1e-9 * linkage.size).any():
        raise InputError(
            tr(
                "{source}: loads.springs[{number}].between: {first} and {second} meet, so the spring has "
                "zero length there and pulls in no direction",
                source=linkage.source,
                number=linkage.loads.springs.index(spring) + 1,
                first=spring.between[0],
                second=spring.between[1],
            )
        )
    along = span / np.abs(span)
    tension = spring.stiffness * (np.abs(span) - spring.free_length)
    if spring.damping:
        tension = tension + spring.damping * dot(along, second.velocity - first.velocity)
    return tension, along
