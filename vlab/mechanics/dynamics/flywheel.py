"""A machine in steady running under a constant drive torque: its energy, flywheel and true speed.

The mean speed is half the sum of the greatest and the least, and the fluctuation is their difference over it.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from vlab.errors import InputError
from vlab.mechanics.dynamics.reduction import applied_work, reduced_inertias, weight_work
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.plane import Reals
from vlab.messages import tr

BISECTIONS = 50


@dataclass(frozen=True, eq=False)
class Run:
    """The crank's speed in rad/s at each angle of a cycle, and the time in seconds at which it gets there."""

    angles: Reals
    speeds: Reals
    times: Reals

    @property
    def fluctuation(self) -> float:
        return float(2 * np.ptp(self.speeds) / (self.speeds.max() + self.speeds.min()))


@dataclass(frozen=True, eq=False)
class Cycle:
    """A machine over one period, in SI units, at rising crank `angles` that include both its ends.

    `inertia` is the reduced inertia of all that moves with a changing ratio to the crank, and `work` is what
    the loads have done since the start. Whatever turns with the crank is the `steady` inertia of the methods.
    """

    angles: Reals
    inertia: Reals
    work: Reals

    @classmethod
    def of(cls, motion: Motion, working: tuple[float, float] | None = None) -> Self:
        """The cycle of a motion. With `working`, the applied loads act only between these two angles."""
        angles, applied = motion.angles, applied_work(motion)
        if motion.linkage.has_friction:
            lost = motion.forces.loss / motion.linkage.drive.speed
            applied = applied - np.append(0, np.cumsum(np.diff(angles) * (lost[1:] + lost[:-1]) / 2))
        if working:
            applied = np.interp(np.clip(angles, *working), angles, applied)
        shares = [
            share for name, share in reduced_inertias(motion).items() if name != motion.linkage.drive.link
        ]
        return cls(angles, sum(shares, np.zeros(len(angles))), applied - applied[0] + weight_work(motion))

    @property
    def drive_torque(self) -> float:
        """The constant torque that gives back in a cycle what the loads take."""
        return float(-self.work[-1] / (self.angles[-1] - self.angles[0]))

    @cached_property
    def energy(self) -> Reals:
        """The kinetic energy that the whole machine has gained since the start."""
        return np.asarray(self.drive_torque * (self.angles - self.angles[0]) + self.work)

    def steady_energy(self, speed: float) -> Reals:
        """What is left of `energy` for the steady inertia, if the other links move as at this crank speed."""
        return self.energy - self.inertia * speed**2 / 2

    def steady_inertia(self, speed: float, fluctuation: float) -> float:
        """The inertia that keeps this fluctuation, by Mertsalov's method: links move as at the mean speed."""
        return float(np.ptp(self.steady_energy(speed))) / (fluctuation * speed**2)

    def exact_steady_inertia(self, speed: float, fluctuation: float) -> float:
        """The inertia that keeps this fluctuation exactly: Wittenbauer's two tangents, as a formula."""
        fastest, slowest = speed * (1 + fluctuation / 2), speed * (1 - fluctuation / 2)
        swing = self.steady_energy(fastest).max() - self.steady_energy(slowest).min()
        return float(swing) / (fluctuation * speed**2)

    def run(self, steady: float, speed: float) -> Run:
        """The equation of motion, d(Jω²/2) = M dφ with dt = dφ/ω, integrated for this mean speed."""
        inertia, gained = steady + self.inertia, self.energy - self.energy.min()

        def speeds(least_energy: float) -> Reals:
            return np.asarray(np.sqrt(2 * (least_energy + gained) / inertia))

        if inertia.min() <= 0 or speeds(0).max() >= 2 * speed:
            raise InputError(tr("the machine stalls: it has too little inertia to run at this mean speed"))
        low, high = 0.0, float(inertia.max()) * speed**2
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            found = speeds(middle)
            low, high = (low, middle) if found.max() + found.min() > 2 * speed else (middle, high)
        steps = 2 * np.diff(self.angles) / (found[1:] + found[:-1])
        return Run(self.angles, found, np.append(0, np.cumsum(steps)))


def rim_mass(inertia: float, diameter: float) -> float:
    """The mass in kg of a thin rim with this moment of inertia in kg·m², and this diameter in metres.

    >>> dynamics.rim_mass(2, diameter=1)
    8.0
    """
    return 4 * inertia / diameter**2
