"""A machine reduced to its crank, its flywheel, and balancing."""

from vlab.mechanics.dynamics.balancing import two_plane_balance
from vlab.mechanics.dynamics.flywheel import Cycle, Run, rim_mass
from vlab.mechanics.dynamics.reduction import (
    balancing_torque,
    geared_inertia,
    inertia_power,
    link_powers,
    reduced_inertias,
    reduced_torque,
)
from vlab.mechanics.linkage.statics.loads import link_load

__all__ = [
    "Cycle", "Run", "balancing_torque", "geared_inertia", "inertia_power", "link_load", "link_powers",
    "reduced_inertias", "reduced_torque", "rim_mass", "two_plane_balance",
]  # fmt: skip
