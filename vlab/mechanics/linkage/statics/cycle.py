"""Work and friction's losses over one period of a linkage's motion, at the drive's speed."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from vlab.mechanics.linkage.statics.forces import Forces, efficiency

STEPS_A_TURN = 3600


@dataclass(frozen=True)
class Balance:
    """The work in J of the drive, and of friction in each pair, over a cycle.

    All are NaN if the linkage locks itself in any pose of it.
    """

    drive_work: float
    pin_losses: Mapping[str, float]
    guide_losses: Mapping[str, float]

    @property
    def loss(self) -> float:
        return sum(self.pin_losses.values()) + sum(self.guide_losses.values())

    @property
    def efficiency(self) -> float:
        return float(efficiency(np.array(self.drive_work), np.array(self.loss)))


def balance_of(forces: Forces, period: float) -> Balance:
    """From the forces at evenly spaced poses, by the midpoint rule."""
    speed = forces.linkage.drive.speed
    seconds = period / abs(speed)
    return Balance(
        float(forces.effort.mean()) * speed * seconds,
        {name: float(power.mean()) * seconds for name, power in forces.pin_losses.items()},
        {name: float(power.mean()) * seconds for name, power in forces.guide_losses.items()},
    )
