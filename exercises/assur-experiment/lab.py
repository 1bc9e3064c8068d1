"""The load cell, the keys and the figure."""

from vlab.authoring import BenchState, Film, Ink, Label, Line, Motion, Shape, Variant, dot, setup_film

BOX = (0, -0.04j, -0.03 - 0.04j, -0.03 - 0.09j, 0.03 - 0.09j, 0.03 - 0.04j, -0.04j)


def read(v: Variant) -> dict[str, float]:
    along = v.pose.points["F"].position - v.pose.points["C"].position
    return {"tension": (dot(v.pose.forces.reactions["F", "rod4"], along) / abs(along)).item()}


def key(v: Variant) -> dict[str, float]:
    def tension(force: float, torque: float) -> float:
        return read(v.at({"force": force, "torque": torque}))["tension"]

    unloaded = read(v)["tension"]
    return {
        "per_force": tension(1, 0) - unloaded,
        "per_torque": tension(0, 1) - unloaded,
        "planned": tension(v.givens.big_force, v.givens.big_torque),
    }


def accept(v: Variant) -> bool:
    """Keep a pose in which both loads are felt, and planned loads whose shares do not cancel."""
    per_force, per_torque, planned = (
        abs(float(v.key[name])) for name in ("per_force", "per_torque", "planned")
    )
    shares = per_force * (v.givens.weight + v.givens.big_force) + per_torque * v.givens.big_torque
    return (
        per_force > 0.4
        and per_torque > 1.8
        and planned > 0.3 * shares
        and per_force * v.givens.weight > 0.06 * planned
    )


def figure(v: Variant, state: BenchState) -> Film:
    """The linkage at rest, with the box, and each load that is on."""

    def box(pose: Motion) -> list[Shape]:
        hook = pose.points["D"].position.item(0)
        return [
            Line([hook + corner for corner in BOX], Ink.FORCE),
            Label(hook - 0.09j, "W", Ink.FORCE, toward=-1j),
        ]

    off = [name for name in ("force", "torque") if not (v.givens[name] or state.asked)]
    film = setup_film(v, state, lambda pose: dict.fromkeys(off, ()), box)
    return Film.still(film.frame(film.home))
