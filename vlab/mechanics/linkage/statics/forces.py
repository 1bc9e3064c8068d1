"""Reactions and the drive's effort, by d'Alembert's principle, from the last group back to the drive."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from vlab.errors import InputError
from vlab.mechanics.linkage.model import GROUND, Linkage
from vlab.mechanics.linkage.solver.branch import Singularity
from vlab.mechanics.linkage.solver.frames import Frames
from vlab.mechanics.linkage.statics.friction import rubbing
from vlab.mechanics.linkage.statics.groups import GroupReactions, group_reactions, is_actuator
from vlab.mechanics.linkage.statics.loads import LinkLoad, Wrench, link_load, resultant
from vlab.mechanics.linkage.structure import Group, Pair, Structure
from vlab.mechanics.plane import Points, Reals, cross, dot
from vlab.messages import tr


@dataclass(frozen=True)
class SliderReaction:
    """A guide's force, with its friction, and its moment.

    On the sliding link at its point. `normal` is the force's part a quarter turn left of the guide.
    """

    force: Points
    moment: Reals
    normal: Reals


@dataclass
class Forces:
    """The reactions and the drive's effort in each pose.

    `reactions[point, link]` is the force of the pin at that point on that link, and `pin_torques` has its
    friction. `pin_losses` and `guide_losses` are the power that friction takes in each pair that has any.

    `carried[link]` is what its own group had to balance: its loads, and the reactions of later groups.
    """

    linkage: Linkage
    loads: Mapping[str, LinkLoad]
    reactions: dict[tuple[str, str], Points]
    effort: Reals
    """The crank's torque, or the actuator's force."""
    sliders: dict[str, SliderReaction] = field(default_factory=dict)
    carried: dict[str, tuple[Wrench, ...]] = field(default_factory=dict)
    pin_torques: dict[tuple[str, str], Reals] = field(default_factory=dict)
    pin_losses: dict[str, Reals] = field(default_factory=dict)
    guide_losses: dict[str, Reals] = field(default_factory=dict)
    self_locks: list[Singularity] = field(default_factory=list)

    @property
    def drive_torque(self) -> Reals:
        if self.linkage.drive.slider:
            raise InputError(f"{self.linkage.source}: an actuator has a drive_force, and no drive_torque")
        return self.effort

    @property
    def drive_force(self) -> Reals:
        """On the sliding link along its guide, and back on the guide."""
        if not self.linkage.drive.slider:
            raise InputError(f"{self.linkage.source}: a crank has a drive_torque, and no drive_force")
        return self.effort

    @property
    def loss(self) -> Reals:
        return sum((*self.pin_losses.values(), *self.guide_losses.values()), np.zeros(len(self.effort)))

    @property
    def efficiency(self) -> Reals:
        return efficiency(self.effort * self.linkage.drive.speed, self.loss)

    @property
    def shaking_force(self) -> Points:
        """The sum of the inertia forces, which the frame has to take."""
        return np.asarray(sum(load.inertia_force for load in self.loads.values()))

    @property
    def shaking_moment(self) -> Reals:
        """The moment of the inertia forces and couples about the origin."""
        moments = (one.inertia_moment + cross(one.centre, one.inertia_force) for one in self.loads.values())
        return np.asarray(sum(moments))


def efficiency(driven: Reals, lost: Reals) -> Reals:
    """The share of the power or work put in that friction does not take. The loads may put some in too."""
    put_in = np.maximum(driven, 0) + np.maximum(lost - driven, 0)
    return np.asarray(1 - lost / np.where(put_in == 0, 1, put_in))


def find_forces(
    linkage: Linkage, structure: Structure, frames: Frames, singularities: Sequence[Singularity]
) -> Forces:
    loads = {name: link_load(linkage, name, frames[name], frames) for name in linkage.links}
    acting: dict[str, list[Wrench]] = {GROUND: []} | {name: [load.total] for name, load in loads.items()}
    nothing, crank = frames[GROUND].base.position, structure.crank
    speed = frames[crank].omega if crank else nothing.real + linkage.drive.speed / linkage.drive_scale
    forces = Forces(linkage, loads, dict.fromkeys(pinned_links(linkage), nothing), nothing.real)
    for group in reversed(structure.groups):
        singular = np.zeros(len(nothing), bool)
        for singularity in singularities:
            if singularity.group is group:
                singular |= singularity.poses
        forces.carried |= {link: tuple(acting[link]) for link in group.links}
        _take(forces, group, group_reactions(linkage, group, frames, acting, singular, speed), frames, acting)
    if crank:
        forces.carried[crank] = tuple(acting[crank])
        _balance_crank(forces, frames, speed)
    forces.sliders = {slider.name: forces.sliders[slider.name] for slider in linkage.sliders}
    return forces


def _take(
    forces: Forces, group: Group, found: GroupReactions, frames: Frames, acting: dict[str, list[Wrench]]
) -> None:
    """Enter a group's reactions, and pass them on to the bodies that hold it."""
    linkage = forces.linkage
    for pair, wrench in zip(group.pairs, found.wrenches, strict=True):
        for body, share in ((pair.link, wrench), (pair.other, wrench.reversed())):
            acting[body].append(share)
            if pair.kind == "R" and body != GROUND:
                forces.reactions[pair.name, body] = forces.reactions[pair.name, body] + share.force
                if pair in found.losses:
                    forces.pin_torques[pair.name, body] = (
                        forces.pin_torques.get((pair.name, body), 0) + share.moment
                    )
            elif pair.kind == "P" and body == sliding_link(linkage, pair):
                normal = cross(frames[body].axis, share.force)
                forces.sliders[pair.name] = SliderReaction(share.force, share.moment, normal)
        if found.push and is_actuator(linkage, pair):
            acting[pair.other].append(found.push.reversed())
            sense = 1 if pair.link == linkage.drive.link else -1
            forces.effort = sense * dot(frames[linkage.drive.link].axis, found.push.force)
    for pair, loss in found.losses.items():
        losses = forces.pin_losses if pair.kind == "R" else forces.guide_losses
        losses[pair.name] = losses.get(pair.name, 0) + loss
    for pair, poses in found.locks.items():
        name = (
            tr("the pin {name}", name=pair.name)
            if pair.kind == "R"
            else tr("the guide of {name}", name=pair.name)
        )
        forces.self_locks.append(Singularity("self-lock", group, poses, name))


def _balance_crank(forces: Forces, frames: Frames, speed: Reals) -> None:
    linkage, crank = forces.linkage, forces.linkage.drive.link
    pivot, at = linkage.pivot, frames[crank].base.position
    force, moment = resultant(forces.carried[crank], at)
    forces.reactions[pivot, crank], forces.effort = -force, -moment
    if found := rubbing(linkage, Pair("R", pivot, crank, GROUND, outer=True), frames, at, speed):
        forces.pin_torques[pivot, crank] = np.abs(force) * found.wrench.moment
        forces.pin_losses[pivot] = forces.pin_losses.get(pivot, 0) + np.abs(force) * found.power
        forces.effort = forces.effort - forces.pin_torques[pivot, crank]


def pinned_links(linkage: Linkage) -> list[tuple[str, str]]:
    """The keys of `Forces.reactions`."""
    pins = {point: bodies for point, bodies in linkage.holders.items() if len(bodies) > 1}
    return [(point, body) for point, bodies in pins.items() for body in bodies if body != GROUND]


def sliding_link(linkage: Linkage, pair: Pair) -> str:
    return next(slider.link for slider in linkage.sliders if slider.name == pair.name)
