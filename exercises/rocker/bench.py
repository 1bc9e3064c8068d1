"""The figures, plots and tables that a student looks at."""

import cmath
import math

import numpy as np

from vlab.authoring import (
    Bench,
    BenchState,
    Circle,
    Column,
    Cross,
    Label,
    Line,
    Marks,
    Motion,
    Shape,
    Table,
    TableView,
    Variant,
    answer_plot,
    linkage_view,
    polygons_view,
    tr,
)

PLOTTED = ("slide_speed", "omega", "coriolis", "slide_acceleration", "epsilon")


def bench(v: Variant) -> Bench:
    turning_points = strokes(v)

    def marks(pose: Motion) -> Marks:
        block = pose.points["C"].position[0]
        return {
            "length": [Label(0.4 * block, "", toward=-1j * block), Line([0j, block])],
            "time_ratio": turning_points,
        }

    def positions(_: BenchState) -> Table:
        motion = v.mechanism.solve(np.radians(np.arange(0, 360, 15)))
        tip = motion.points["K"].position
        return Table(
            tr("The lever's tip K, read to 1 mm"),
            [
                Column.measured("φ", "deg", motion.angles, 0),
                Column.measured("t", "ms", motion.angles / v.givens.speed, 1),
                Column.measured("x", "mm", tip.real, 0),
                Column.measured("y", "mm", tip.imag, 0),
            ],
        )

    return Bench(
        [
            linkage_view(v, marks, note=tr("The linkage and its givens.")),
            polygons_view(
                v,
                PLOTTED,
                note=tr("c′ is the lever's own point under the block, and a_cor the Coriolis part."),
            ),
            answer_plot(v, "lever_angle"),
            *(answer_plot(v, name) for name in PLOTTED),
            TableView("positions", tr("Positions"), positions),
        ]
    )


def strokes(v: Variant) -> list[Shape]:
    """The lever where it turns back, and the two arcs of the crank between."""
    r, pivot = v.givens.crank, 1j * v.givens.base
    lean = math.asin(min(r / v.givens.base, 1))
    right, left = (pivot + cmath.rect(r, angle) for angle in (-lean, math.pi + lean))
    return [
        Label(pivot + 1j * r, tr("slow"), toward=1j),
        Label(pivot - 1j * r, tr("quick"), toward=-1),
        Circle(pivot, r, dashed=True),
        Line([1.3 * right, 0, 1.3 * left], dashed=True),
        Cross(right),
        Cross(left),
    ]
