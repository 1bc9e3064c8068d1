"""Cams and the laws of their followers."""

from vlab.drawing.subjects.cams import DiscCamPicture, roller_cam_film
from vlab.mechanics.cams.contact import Contact
from vlab.mechanics.cams.roller import RollerCam, RollerMotion, require_limits
from vlab.mechanics.motion_laws import (
    CYCLOIDAL,
    HARMONIC,
    LAWS,
    PARABOLIC,
    POLYNOMIAL_23,
    POLYNOMIAL_345,
    MotionLaw,
)

__all__ = [
    "CYCLOIDAL", "HARMONIC", "LAWS", "PARABOLIC", "POLYNOMIAL_23", "POLYNOMIAL_345", "Contact",
    "DiscCamPicture", "MotionLaw", "RollerCam", "RollerMotion", "require_limits", "roller_cam_film",
]  # fmt: skip
