"""Any linkage as one turning body: its inertia and loads reduced to the crank, and virtual power.

Kinetic energy defines the reduced inertia, and power the reduced torque. Neither depends on the speed.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from vlab.errors import InputError
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.linkage.statics.loads import link_load
from vlab.mechanics.plane import Reals, dot
from vlab.messages import tr


@dataclass(frozen=True)
class Powers:
    """The power of each kind of load on one link. Frictionless reactions have none between them."""

    applied: Reals
    weight: Reals
    inertia_force: Reals
    inertia_moment: Reals

    @property
    def inertia(self) -> Reals:
        return self.inertia_force + self.inertia_moment


def link_powers(motion: Motion) -> Mapping[str, Powers]:
    """The power of each kind of load on each link, in W."""
    powers = {}
    for name, link in motion.linkage.links.items():
        frame = motion.links[name]
        load, velocity = (
            link_load(motion.linkage, name, frame, motion.bodies),
            frame.point(link.centre).velocity,
        )
        powers[name] = Powers(
            applied=dot(load.applied_force, velocity) + load.applied_moment * frame.omega,
            weight=dot(load.weight, velocity),
            inertia_force=dot(load.inertia_force, velocity),
            inertia_moment=load.inertia_moment * frame.omega,
        )
    return powers


def inertia_power(motion: Motion) -> Reals:
    """The power of all inertia forces and moments in W: the rate at which links give up kinetic energy."""
    return np.asarray(sum(powers.inertia for powers in link_powers(motion).values()))


def reduced_inertias(motion: Motion) -> Mapping[str, Reals]:
    """Each link's share of the reduced moment of inertia, in kg·m²."""
    shares = {}
    for name, link in motion.linkage.links.items():
        frame = motion.links[name]
        velocity = frame.point(link.centre).velocity
        shares[name] = (link.mass * dot(velocity, velocity) + link.inertia * frame.omega**2) / _speed(
            motion
        ) ** 2
    return shares


def geared_inertia(inertia: float, ratio: float) -> float:
    """A moment of inertia reduced to the crank, for a body that turns `ratio` times as fast.

    >>> dynamics.geared_inertia(0.5, ratio=4)
    8.0
    """
    return inertia * ratio**2


def reduced_torque(motion: Motion) -> Reals:
    """The applied loads and the weights reduced to the crank, in N·m, counter-clockwise positive."""
    power = sum(powers.applied + powers.weight for powers in link_powers(motion).values())
    return np.asarray(power / _speed(motion))


def balancing_torque(motion: Motion) -> Reals:
    """The drive torque in N·m by virtual power, as Zhukovsky's lever gives it, with friction's loss.

    >>> motion = Mechanism.load("engine.toml").solve(1)
    >>> np.allclose(dynamics.balancing_torque(motion), motion.forces.drive_torque)
    True
    """
    loss = motion.forces.loss if motion.linkage.has_friction else 0
    return -reduced_torque(motion) + (loss - inertia_power(motion)) / _speed(motion)


def applied_work(motion: Motion) -> Reals:
    """The applied loads' work since the first pose. No link may turn half a turn between two poses."""
    loads, work = motion.linkage.loads, np.zeros(len(motion.angles))
    if not loads.are_constant:  # by the trapezoid rule
        rate = np.sum([powers.applied for powers in link_powers(motion).values()], axis=0) / _speed(motion)
        return np.append(0, np.cumsum(np.diff(motion.angles) * (rate[1:] + rate[:-1]) / 2))
    for force in loads.forces:
        work += (force.value.conjugate() * motion.points[force.point].position).real
    for torque in loads.torques:
        work += torque.value * np.unwrap(motion.links[torque.link].angle)
    return np.asarray(work - work[0])


def weight_work(motion: Motion) -> Reals:
    """The weights' work since the first pose."""
    links = motion.linkage.links.items()
    heights = np.sum(
        [link.mass * motion.links[n].point(link.centre).position.imag for n, link in links], axis=0
    )
    return np.asarray(motion.linkage.loads.gravity * (heights[0] - heights))


def _speed(motion: Motion) -> float:
    if not motion.linkage.drive.speed:
        raise InputError(
            tr(
                "{source}: drive.speed: reducing to the crank needs a speed other than 0",
                source=motion.linkage.source,
            )
        )
    return motion.linkage.drive.speed
