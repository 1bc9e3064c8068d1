"""An actuator whose guide is on a body that is placed already, such as the ground."""

import numpy as np

from vlab.mechanics.linkage.model import GROUND, Linkage
from vlab.mechanics.linkage.solver.branch import Branch, Tracker, Travel
from vlab.mechanics.linkage.solver.frames import STROKE, Frames
from vlab.mechanics.linkage.solver.joints import ends
from vlab.mechanics.linkage.solver.rails import rail
from vlab.mechanics.linkage.structure import Group
from vlab.mechanics.plane import Flags, Indices, Reals


class Ram:
    """A group of one link, which has one assembly and never locks."""

    exhaustive = True

    def __init__(self, linkage: Linkage, group: Group) -> None:
        self.group, (self.link,) = group, group.links
        self.own, self.far = ends(linkage, group.pairs[0], self.link)
        self.sense = 1 if self.link == linkage.drive.link else -1

    def assemble(self, frames: Frames) -> tuple[Indices, Reals]:
        count = len(frames[GROUND].axis)
        return np.arange(count), np.zeros(count)

    def place(self, frames: Frames, state: Reals) -> Frames:
        travel = (self.sense * part.real for part in frames[STROKE].arrays()[:3])
        return {
            self.link: rail(frames[self.far.body], self.own, self.far, self.own.place).link(
                self.own.place, *travel
            )
        }

    def adrift(self, frames: Frames) -> Flags:
        return np.zeros(len(frames[GROUND].axis), bool)

    def gap(self, frames: Frames) -> str:
        return ""

    def track(self, branch: Branch) -> Tracker:
        return Tracker(self.group, self.place, Travel(None, branch.limits))
