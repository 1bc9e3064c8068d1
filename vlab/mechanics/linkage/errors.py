"""Why a linkage cannot be solved, and the wording that the messages share."""

import math

from vlab.errors import InputError
from vlab.mechanics.linkage.model import Linkage
from vlab.messages import tr


class MobilityError(InputError):
    """One crank does not determine the motion."""


class AssemblyError(InputError):
    """The links cannot be joined at the start angle, or not in a way that says how they move on."""


class RangeError(AssemblyError):
    """The crank locks before it reaches an angle."""


def in_degrees(angle: float) -> str:
    return tr("{angle:.10g} deg", angle=round(math.degrees(angle), 6) + 0.0)


def in_metres(length: float) -> str:
    return tr("{length:.10g} m", length=round(length, 9) + 0.0)


def drive_position(linkage: Linkage, position: float) -> str:
    """A crank's angle or an actuator's stroke, from SI units."""
    return in_metres(position) if linkage.drive.slider else in_degrees(position)


def drive_name(linkage: Linkage) -> str:
    return tr("the actuator") if linkage.drive.slider else tr("the crank")
