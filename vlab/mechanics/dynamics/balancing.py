"""Balancing a rigid rotor. An unbalance is a mass times its radius, a complex number that turns with it."""

from collections.abc import Sequence

import numpy as np

from vlab.errors import InputError
from vlab.messages import tr


def two_plane_balance(
    unbalances: Sequence[complex], places: Sequence[float], planes: tuple[float, float]
) -> tuple[complex, complex]:
    """The unbalances to add in two planes, to cancel the force and couple of those at `places` on the axis.

    >>> dynamics.two_plane_balance([10], [1], planes=(0, 5))
    ((-8+0j), (-2+0j))
    """
    if planes[0] == planes[1]:
        raise InputError(tr("the two planes of correction must be apart"))
    totals = np.array([np.sum(unbalances), np.dot(unbalances, places)], complex)
    first, second = np.linalg.solve([[1, 1], planes], -totals).round(15) + 0
    return complex(first), complex(second)
