"""The two parts of the drive torque, and the figure."""

from vlab.authoring import BenchState, Film, Ink, Motion, Shape, Variant, Vector, setup_film


def key(v: Variant) -> dict[str, float]:
    at_rest, turning = (v.at({"speed": speed}).pose.forces.drive_torque.item() for speed in (0.0, 1.0))
    return {"static": at_rest, "inertia": turning - at_rest}


def figure(v: Variant, state: BenchState) -> Film:
    def load(pose: Motion) -> list[Shape]:
        return (
            [] if "force" in state.asked else [Vector(pose.points["B"].position.item(0), 1, "F", Ink.FORCE)]
        )

    return setup_film(v, state, shapes=load)
