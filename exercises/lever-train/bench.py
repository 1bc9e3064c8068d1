"""The figures, plots and tables that a student looks at."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from vlab.authoring import (
    Axis,
    Bench,
    BenchState,
    Chart,
    Column,
    Control,
    Dots,
    FigureView,
    Film,
    Ink,
    PlotView,
    Reals,
    Rule,
    Series,
    Table,
    TableView,
    Variant,
    answer_plot,
    differences,
    linkage_film,
    linkage_marks,
    polygons_view,
    tr,
)

from lab import LOCK_GAP, crank_limits, measured_acceleration

DYADS = (("crank", "block", "lever"), ("rod", "slider"), ("coupler", "rocker"))
EXACT = ("lever_omega", "coriolis", "slider_speed", "slider_acceleration", "speed_e", "acceleration_e")
ERRORS = ("acceleration_e", "acceleration_e_fd", "limit_angle")


def bench(v: Variant) -> Bench:
    def polygons(state: BenchState) -> Film:
        view = polygons_view(v, EXACT, links=DYADS[round(state.settings["dyad"])])
        return replace(view.show(state), stop=_last_angle(v, state))

    names = [tr("block and lever"), tr("rod and slider"), tr("coupler and rocker")]
    return Bench(
        [
            FigureView(
                "linkage",
                tr("Linkage"),
                partial(_linkage, v),
                note=tr("The linkage and its givens."),
                sketch=True,
            ),
            TableView("positions", tr("Positions"), lambda _: _positions(v), handout=True),
            FigureView(
                "polygons",
                tr("Polygons"),
                polygons,
                note=tr("Pole to b is the motion of B, and so on; a′ is the lever's point at A."),
                controls=["dyad"],
            ),
            replace(answer_plot(v, "slider_speed"), after=["slider_speed", "limit_angle"]),
            PlotView(
                "accelerations",
                tr("Exact and measured"),
                lambda _: _comparison(v, as_error=False),
                after=ERRORS,
            ),
            PlotView(
                "error",
                tr("Error"),
                lambda _: _comparison(v, as_error=True),
                note=tr("The curve ends one step short of each lock."),
                after=ERRORS,
            ),
        ],
        [Control("dyad", tr("Dyad"), 0, options=range(len(DYADS)), names=names)],
    )


def _stations(v: Variant) -> Reals:
    """The task's angle, and every whole step from it that the crank can reach."""
    (low, high), step = crank_limits(v), v.givens.step
    return v.angle + step * np.arange(math.ceil((low - v.angle) / step), (high - v.angle) / step, dtype=float)


def _linkage(v: Variant, state: BenchState) -> Film:
    places = Dots(v.mechanism.solve(v.angle + v.givens.step * np.arange(-1, 2)).points["E"].position)
    overlay = linkage_marks(v, state, lambda _: {"step": [places]})
    film = linkage_film(
        v.mechanism,
        math.degrees(v.angle),
        overlay=overlay,
        inks={"lever": Ink.OTHER, "coupler": Ink.VELOCITY},
    )
    return replace(film, stop=min(film.stop, _last_angle(v, state)))


def _last_angle(v: Variant, state: BenchState) -> float:
    """How far the crank swings. Right up to the lock would put that answer on the dial."""
    stations, limit = _stations(v), crank_limits(v)[1]
    if "limit_angle" in state.revealed:
        return linkage_film(v.mechanism).stop
    return math.degrees(max(stations[stations < limit - LOCK_GAP / 2]))


def _positions(v: Variant) -> Table:
    motion = v.mechanism.solve(_stations(v))
    e, c = motion.points["E"].position, motion.points["C"].position
    return Table(
        tr("Places at every step, read to 0.001 mm"),
        [
            Column.measured("φ", "deg", motion.angles, 3),
            Column.measured("x_E", "m", e.real, 6),
            Column.measured("y_E", "m", e.imag, 6),
            Column.measured("x_C", "m", c.real, 6),
        ],
    )


def _comparison(v: Variant, *, as_error: bool) -> Chart:
    (low, high), step = crank_limits(v), v.givens.step
    angles = np.linspace(low + step + 1e-9, high - step - 1e-9, 241)
    exact, measured = (
        np.abs(v.mechanism.solve(angles).points["E"].acceleration),
        measured_acceleration(v, angles),
    )
    degrees, rules = np.degrees(angles), [Rule(tr("your angle"), x=math.degrees(v.angle))]
    crank = Axis(tr("crank angle φ"), "deg")
    if as_error:
        errors = [Series(tr("error"), degrees, differences.per_cent_error(measured, exact), Ink.ERROR)]
        return Chart(tr("Error of E's measured acceleration"), crank, Axis(tr("error"), "%"), errors, rules)
    curves = [
        Series(tr("exact"), degrees, exact, Ink.ACCELERATION),
        Series(tr("measured"), degrees, measured, Ink.TARGET),
    ]
    return Chart(tr("Acceleration of E"), crank, Axis("a_E", "m/s²"), curves, rules)
