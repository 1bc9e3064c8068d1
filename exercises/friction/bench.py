"""The figures, plots and tables that a student looks at."""

import cmath
import math
from functools import partial

import numpy as np

from vlab.authoring import (
    Angle,
    Arrow,
    Axis,
    Bench,
    BenchState,
    Chart,
    Circle,
    Column,
    FigureView,
    Film,
    Ink,
    Label,
    Line,
    Marks,
    Motion,
    PlotView,
    Rule,
    Series,
    Shape,
    Table,
    TableView,
    Variant,
    Vector,
    linkage_film,
    linkage_marks,
    tr,
)

from lab import ideal

STROKE = np.radians(np.arange(181, 360))
CIRCLE, LEAN = 0.07, 0.35
"""As drawn: a friction circle's radius as a share of the rod, and the friction angle in radians."""


def bench(v: Variant) -> Bench:
    return Bench(
        [
            FigureView(
                "linkage",
                tr("Linkage"),
                partial(_linkage, v),
                note=tr("The friction circles and angles are drawn larger than they are."),
                sketch=True,
            ),
            TableView("positions", tr("Positions"), partial(_positions, v)),
            PlotView(
                "torques",
                tr("Torques"),
                partial(_torques, v),
                after=["ideal_torque", "torque", "efficiency"],
                note=tr("The working stroke, with friction and without."),
            ),
            PlotView(
                "losses",
                tr("Losses"),
                partial(_losses, v),
                after=["rod_force", "torque", "efficiency"],
                note=tr("Each pair's share of the drive's power."),
            ),
        ]
    )


def _linkage(v: Variant, state: BenchState) -> Film:
    marks, behind_the_load = linkage_marks(v, state, partial(_marks, v)), v.givens.crank + 1.3 * v.givens.rod
    return linkage_film(v.mechanism, math.degrees(v.angle), overlay=marks, keep=[behind_the_load])


def _marks(v: Variant, pose: Motion) -> Marks:
    pin, wrist = (pose.points[name].position.item(0) for name in "AB")
    length, along = v.givens.rod, pose.links["rod"].axis.item(0)
    radius, force = CIRCLE * length, along * cmath.rect(1, math.asin(2 * CIRCLE))
    tangent = [pin - 1j * radius * force, wrist + 1j * radius * force]
    circles: list[Shape] = [Circle(pin, radius), Circle(wrist, radius), Line(tangent, dashed=True)]
    back = math.pi / 2 - LEAN
    guide = Line([wrist, wrist + cmath.rect(0.4 * length, back)], dashed=True)
    return {
        "force": [Arrow(wrist + 0.38 * length, wrist + 0.1 * length)],
        "friction_angle": [
            Angle(wrist, math.pi / 2, -LEAN, 0.4 * length),
            guide,
            Vector(wrist + cmath.rect(0.4 * length, back), -cmath.rect(1, back)),
        ],
        "circle": [Label(pin - 1j * radius, "", toward=-1j), Circle(pin, radius)],
        "line": [Angle(tangent[0], 0, cmath.phase(force), 0.9 * length), *circles],
        "rod_force": [Vector(tangent[1], force), *circles],
        "efficiency": [],
        "locking_slope": [
            Angle(wrist - cmath.rect(0.5 * length, 1.3), 0, 1.3, 0.4 * length),
            Line([wrist, wrist - cmath.rect(0.5 * length, 1.3)], dashed=True),
        ],
    }


def _over_stroke(v: Variant, title: str, y: Axis, series: list[Series]) -> Chart:
    return Chart(
        title,
        Axis(tr("crank angle φ"), "deg"),
        y,
        series,
        [Rule(tr("your angle"), x=math.degrees(v.angle) % 360)],
    )


def _torques(v: Variant, _: BenchState) -> Chart:
    real, without = (one.solve(STROKE).forces.drive_torque for one in (v.mechanism, ideal(v.mechanism)))
    series = [
        Series(tr("with friction"), np.degrees(STROKE), real),
        Series(tr("without"), np.degrees(STROKE), without, Ink.TARGET),
    ]
    return _over_stroke(v, tr("The drive torque"), Axis("T", "N*m"), series)


def _losses(v: Variant, _: BenchState) -> Chart:
    forces = v.mechanism.solve(STROKE).forces
    losses = {**forces.pin_losses, tr("guide"): forces.guide_losses["slider"]}
    inks = (Ink.DRIVE, Ink.LINK, Ink.OTHER, Ink.OUTPUT)
    series = [
        Series(name, np.degrees(STROKE), 100 * lost / forces.drive_torque, ink)
        for (name, lost), ink in zip(losses.items(), inks, strict=False)
    ]
    return _over_stroke(v, tr("Where the power goes"), Axis(tr("lost"), "%"), series)


def _positions(v: Variant, _: BenchState) -> Table:
    motion = v.mechanism.solve(np.radians(np.arange(180, 361, 15)))
    columns = [
        Column.measured("φ", "deg", motion.angles, 0),
        Column.measured("x", "mm", motion.points["B"].position.real, 0),
    ]
    return Table(tr("The slider, read to 1 mm"), columns)
