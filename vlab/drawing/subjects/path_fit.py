"""Pictures of path synthesis: a coupler curve over its target, and a grid search closing in."""

import math
from collections.abc import Sequence

import numpy as np

from vlab.drawing.chart import Axis, Chart, Series
from vlab.drawing.scene import Box, Dots, Film, Frame, Ink, Label, Line, Pin, Pivot, Scene, Shape
from vlab.mechanics.plane import TURN, Reals
from vlab.mechanics.synthesis.four_bar import FourBar
from vlab.mechanics.synthesis.path import PathTask
from vlab.mechanics.synthesis.search import Found, Round
from vlab.messages import tr

CURVE: Reals = np.linspace(0, TURN, 73)
MARGIN = 1.15
"""The close view's size over the target's. It holds while the curve fits, so the target is still."""


def target_outline(task: PathTask, design: FourBar) -> Line:
    """The target ellipse, centred on the design's curve."""
    return Line(task.fit(design.lengths).centre + task.target.point(CURVE), Ink.TARGET, dashed=True)


def fit_scene(task: PathTask, design: FourBar) -> Scene:
    """M's curve over the target, with each miss, about their common centre."""
    fit = task.fit(design.lengths)
    curve = design.joints(CURVE)[2] - fit.centre
    aims = fit.spokes - fit.misses * np.exp(1j * np.angle(fit.spokes))
    shapes: list[Shape] = [
        Line(task.target.point(CURVE), Ink.TARGET, dashed=True),
        Line(curve, Ink.OUTPUT, thin=True),
        *(Line([aim, spoke], Ink.ERROR) for aim, spoke in zip(aims, fit.spokes, strict=True)),
    ]
    return Scene(shapes, Box.around(MARGIN * task.target.point(CURVE), curve), tr("M's curve, target dashed"))


def design_film(task: PathTask, design: FourBar, readout: Sequence[str]) -> Film:
    """The close view beside the turning linkage. A design that cannot turn leaves the target alone."""
    if design.fault:
        alone = Scene([Line(task.target.point(CURVE), Ink.TARGET, dashed=True)], title=tr("Target"))
        return Film.still(Frame([alone], readout))
    close, target, paths = fit_scene(task, design), target_outline(task, design), design.joints(CURVE)
    centre, ground = task.fit(design.lengths).centre.item(), complex(design.ground)
    box = Box.around([0, ground], target.places, *paths)

    def frame(degrees: float) -> Frame:
        a, b, m = (joint.item() for joint in design.joints(np.array([math.radians(degrees)])))
        linkage: list[Shape] = [
            target,
            Line(paths[2], Ink.OUTPUT, thin=True),
            Line([a, m], Ink.LINK),
            Line([ground, b], Ink.LINK),
            Line([0j, a], Ink.DRIVE),
            Pivot(0j),
            Pivot(ground),
            Pin(a),
            Pin(b),
            Label(0j, "O", toward=1 + 0j),
            Label(ground, "C", toward=1 + 0j),
            Label(a, "A", toward=-1 + 1j),
            Label(b, "B", toward=-1 + 0j),
            Label(m, "M"),
        ]
        moving = Scene(
            [*close.shapes, Pin(m - centre), Label(m - centre, "M", toward=m - centre)],
            close.box,
            close.title,
        )
        return Frame([moving, Scene(linkage, box, tr("Linkage"))], readout, equals=True)

    return Film(frame)


def search_film(task: PathTask, rounds: Sequence[Round]) -> Film:
    """A frame a round: the best curve so far, and the grid's box seen along two pairs of lengths."""

    def frame(position: float) -> Frame:
        count = min(max(round(position), 1), len(rounds))
        now, best = rounds[count - 1], rounds[count - 1].best
        curve = fit_scene(task, best)
        scenes = [
            _boxes(rounds[:count], 0, 3, tr("Box of a and f")),
            _boxes(rounds[:count], 1, 2, tr("Box of b and c")),
            Scene(curve.shapes, curve.box, tr("Best so far")),
        ]
        readout = [
            tr(
                "Round {number} of {rounds}: {evaluations:,} designs tried, J = {objective:.5g} m²",
                number=count,
                rounds=len(rounds),
                evaluations=now.evaluations,
                objective=now.objective,
            ),
            f"a {best.a:.4f}   b {best.b:.4f}   c {best.c:.4f}   f {best.f:.4f} m",
        ]
        return Frame(scenes, readout, equals=True)

    last = len(rounds)
    return Film(frame, start=1, stop=last, home=1, swings=True, seconds=last, step=1, symbol="round", unit="")


def cost_chart(rounds: Sequence[Round], optimum: Found) -> Chart:
    """A plot of the best objective against the designs tried, for the grid and for the optimiser."""
    tried, reached = [one.evaluations for one in rounds], [one.objective for one in rounds]
    series = [
        Series(tr("grid search"), tried, reached, Ink.DRIVE),
        Series(tr("optimiser"), [optimum.evaluations], [optimum.objective], Ink.OUTPUT, marks=True),
    ]
    return Chart(
        tr("The best J against the work done"), Axis(tr("designs tried"), log=True), Axis("J", "m^2"), series
    )


def _boxes(rounds: Sequence[Round], across: int, up: int, title: str) -> Scene:
    def outline(one: Round, ink: Ink) -> Line:
        left, right, bottom, top = one.low[across], one.high[across], one.low[up], one.high[up]
        corners = [complex(left, bottom), complex(right, bottom), complex(right, top), complex(left, top)]
        return Line(corners, ink, closed=True, thin=True)

    def best(one: Round) -> complex:
        return complex(one.best.lengths[across], one.best.lengths[up])

    shapes: list[Shape] = [
        *(outline(one, Ink.CONSTRUCTION) for one in (rounds[0], *rounds[-2:-1])),
        outline(rounds[-1], Ink.DRIVE),
        Dots([best(rounds[-1])], Ink.OUTPUT),
    ]
    return Scene(shapes, Box(0j, rounds[0].best.ground * (1 + 1j)), title)
