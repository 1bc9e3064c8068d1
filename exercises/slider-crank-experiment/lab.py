"""The two parts of the drive torque."""

from vlab.authoring import Variant


def key(v: Variant) -> dict[str, float]:
    at_rest, turning = (v.at({"speed": speed}).pose.forces.drive_torque.item() for speed in (0.0, 1.0))
    return {"static": at_rest, "inertia": turning - at_rest}
