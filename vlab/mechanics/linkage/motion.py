"""A solved linkage: every point, link and slider at each crank angle asked for."""

import cmath
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from vlab.mechanics.linkage.model import Linkage, Slider
from vlab.mechanics.linkage.solver.branch import Singularity
from vlab.mechanics.linkage.solver.frames import Frames, LinkMotion, PointMotion
from vlab.mechanics.linkage.statics.forces import Forces, find_forces
from vlab.mechanics.linkage.structure import Structure
from vlab.mechanics.plane import Flags, Points, Reals, dot


@dataclass(frozen=True)
class SliderMotion:
    """A slider's motion relative to its guide. `along` is the guide's unit direction in world axes.

    `coriolis` is 2 * the guide's omega * `velocity`, and points a quarter turn left of `along`.
    """

    position: Reals
    velocity: Reals
    acceleration: Reals
    coriolis: Reals
    along: Points


@dataclass(frozen=True, eq=False)
class Motion:
    """A linkage's places, rates and forces at some crank angles, in SI units and radians.

    Arrays have one entry for each of `angles`. With an actuator those are strokes, in metres.
    `bodies` are the links and the ground.

    An entry is NaN only where `singular` is true, and `singularities` then says why it is undefined.

    >>> motion = Mechanism.load("engine.toml").solve(math.pi / 2)
    >>> print(f"{abs(motion.points['A'].position[0]):.3f} m, {abs(motion.links['rod'].omega[0]):.3f} rad/s")
    0.040 m, 0.000 rad/s
    """

    linkage: Linkage
    structure: Structure
    angles: Reals
    bodies: Frames
    dead_points: tuple[Singularity, ...]
    """The singularities that are of the motion itself, whatever the loads."""

    @property
    def singularities(self) -> tuple[Singularity, ...]:
        return (*self.dead_points, *(self.forces.self_locks if self.linkage.has_friction else ()))

    @cached_property
    def links(self) -> Mapping[str, LinkMotion]:
        return {name: self.bodies[name] for name in self.linkage.links}

    @cached_property
    def points(self) -> Mapping[str, PointMotion]:
        points: dict[str, PointMotion] = {}
        for name, body in self.bodies.items():  # in solving order, so a lock spoils no earlier point
            for point, place in self.linkage.bodies[name].items():
                if point not in points:
                    points[point] = body.point(place)
        return {point: points[point] for point in self.linkage.holders}

    @cached_property
    def sliders(self) -> Mapping[str, SliderMotion]:
        """Each slider's motion, by its link's name, or "link/on" for a link that slides on several guides."""
        return {slider.name: self.slide(slider) for slider in self.linkage.sliders}

    @cached_property
    def singular(self) -> Flags:
        flags = np.zeros(len(self.angles), bool)
        for singularity in self.singularities:
            flags |= singularity.poses
        return flags

    @cached_property
    def forces(self) -> Forces:
        return find_forces(self.linkage, self.structure, self.bodies, self.dead_points)

    def slide(self, slider: Slider) -> SliderMotion:
        guide, point = self.bodies[slider.on], self.points[slider.point]
        origin, along = guide.point(slider.through), guide.axis * cmath.rect(1, slider.angle)
        position = dot(along, point.position - origin.position)
        velocity = dot(along, point.velocity - origin.velocity)
        acceleration = dot(along, point.acceleration - origin.acceleration) + guide.omega**2 * position
        return SliderMotion(position, velocity, acceleration, 2 * guide.omega * velocity, along)
