"""The figure, and the rules for drawing a variant. The keys are formulas in exercise.toml."""

import math
from dataclasses import replace

from vlab.authoring import (
    BenchState,
    Film,
    Frame,
    Length,
    Marks,
    Motion,
    Variant,
    Vector,
    cams,
    dial,
    linkage_marks,
)


def figure(v: Variant, state: BenchState) -> Film:
    g = v.givens
    picture, size = cams.DiscCamPicture(g.radius, g.offset), g.radius + g.offset

    def own_marks(pose: Motion) -> Marks:
        centre, contact = (pose.points[name].position.item(0) for name in "AB")
        return {
            "radius": [Length(centre, contact, side=0)],
            "by_formula_b": [Vector(complex(0.5 * size, contact.imag), 1j)],
            **{name: [picture.turn(centre)] for name in ("speed", "lift_off")},
            "mass": [],
        }

    marks = linkage_marks(v, state, own_marks)

    def frame(degrees: float) -> Frame:
        pose = v.mechanism.solve(math.radians(degrees))
        scene = picture.cam(
            cams.Contact(pose.points["B"], pose.points["A"], pose.links["cam"], pose.links["follower"])
        )
        face = complex(-0.5 * size, pose.points["B"].position.item(0).imag)
        gauge = dial(face, -1 + 0.4j, 2.6 * size, v.exercise.spec.instruments["acceleration"].label)
        return Frame([replace(scene, shapes=[*scene.shapes, *marks(pose), *gauge])])

    is_at_top = {"by_formula_b", "lift_off"} & set(state.asked)
    return Film(frame, home=90 if is_at_top else math.degrees(v.angle) % 360)


def accept(v: Variant) -> bool:
    """Keep a spring that is weak enough for the weight to matter."""
    return v.givens.spring / v.givens.mass < 190
