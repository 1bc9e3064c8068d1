"""The bench of a lab that defines none, and the parts of it that other benches reuse."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from vlab.drawing.chart import Axis, Chart, Rule, Series
from vlab.drawing.scene import Film
from vlab.drawing.subjects.linkage import linkage_film, polygon_film
from vlab.labs.bench.marks import LinkageTask, Marks, linkage_marks
from vlab.labs.bench.table import Column, Table
from vlab.labs.bench.views import Bench, BenchState, FigureView, PlotView, TableView, View
from vlab.labs.format.givens import GivenRow
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.model import Drive
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.plane import Reals
from vlab.messages import tr
from vlab.quantities.units import unit

PLOT_STEPS = 361
TABLE_STEPS = 12


def linkage_bench(variant: LinkageTask) -> Bench:
    """The linkage, its polygons, a table of positions, and each measured answer over the turn."""
    asked = [name for name, question in variant.exercise.questions.items() if question.measure]
    views: list[View] = [
        linkage_view(variant),
        polygons_view(variant, asked),
        *(answer_plot(variant, name) for name in asked),
        TableView("positions", tr("Positions"), lambda _: _positions(variant.mechanism), after=asked),
    ]
    return Bench(views)


def linkage_view(
    variant: LinkageTask, more: Callable[[Motion], Marks] = lambda pose: {}, *, note: str = ""
) -> FigureView:
    """The main figure of a linkage's lab, with its givens and the current question marked.

    `more` is as in `linkage_marks`.
    """

    def show(state: BenchState) -> Film:
        overlay = linkage_marks(variant, state, more)
        return linkage_film(variant.mechanism, variant.mechanism.drive.shown(variant.angle), overlay=overlay)

    return FigureView("linkage", tr("Linkage"), show, note=note, sketch=True)


def polygons_view(
    variant: LinkageTask, exact_after: Sequence[str], *, note: str = "", links: Sequence[str] = ()
) -> FigureView:
    """The polygons with their scales. They are of other numbers until those questions are revealed."""

    def show(state: BenchState) -> Film:
        own = polygon_film(
            variant.mechanism, variant.mechanism.drive.shown(variant.angle), scale=True, links=links
        )
        if state.revealed.issuperset(exact_after) or variant.sketch is variant:
            return own
        other, caution = (
            variant.sketch,
            [tr("These are for other numbers, until you have answered for yours.")],
        )
        film = polygon_film(other.mechanism, readout=lambda _: caution, scale=True, links=links)
        return replace(
            own,
            frame=lambda degrees: film.frame(
                degrees + other.mechanism.drive.shown(other.angle - variant.angle)
            ),
        )

    return FigureView("polygons", tr("Polygons"), show, note=note)


def answer_plot(variant: LinkageTask, name: str) -> PlotView:
    """The quantity that a question measures, over the crank's turn. It opens once that is answered."""
    question = variant.exercise.questions[name]
    symbol = question.symbol or name

    def show(_: BenchState) -> Chart:
        measure = variant.measure(name)
        angles = variant.mechanism.sweep(PLOT_STEPS)
        values = measure.read(variant.mechanism.solve(angles)) / unit(question.unit).factor
        drive = variant.mechanism.drive
        task = variant.angle if drive.slider else angles[0] + (variant.angle - angles[0]) % math.tau
        return Chart(
            measure.label,
            drive_axis(drive),
            Axis(symbol, question.unit),
            [Series(symbol, angles * drive.shown(1), values)],
            [Rule(tr("your stroke") if drive.slider else tr("your angle"), x=drive.shown(task))],
        )

    title = (
        tr("{symbol} over the swing", symbol=symbol)
        if variant.mechanism.range
        else tr("{symbol} over the turn", symbol=symbol)
    )
    return PlotView(f"plot_{name}", title, show, after=[name])


def drive_axis(drive: Drive) -> Axis:
    return Axis(tr("stroke s") if drive.slider else tr("crank angle φ"), drive.unit)


def position_column(drive: Drive, positions: Reals) -> Column:
    return Column.measured("s" if drive.slider else "φ", drive.unit, positions, 1)


def givens_bench(rows: Sequence[GivenRow]) -> Bench:
    """A bench that only lists the givens, for a lab of words and numbers alone."""
    labels, texts = [row.label for row in rows], [row.text for row in rows]
    columns = [
        Column.words(tr("Given"), labels, label=tr("Given")),
        Column.words(tr("Value"), texts, label=tr("Value")),
    ]
    table = Table(tr("Your numbers"), columns)
    return Bench([TableView("givens", table.title, lambda _: table)])


def _positions(mechanism: Mechanism) -> Table:
    motion = mechanism.solve(mechanism.sweep(TABLE_STEPS))
    columns = [position_column(mechanism.drive, motion.angles)]
    for name, point in motion.points.items():
        if name not in mechanism.ground:
            columns.append(Column.measured(f"x{name}", "mm", point.position.real, 2))
            columns.append(Column.measured(f"y{name}", "mm", point.position.imag, 2))
    return Table(tr("Positions, read to 0.01 mm"), columns)
