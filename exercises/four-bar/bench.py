"""The figures, plots and tables that a student looks at."""

import math
from collections.abc import Mapping
from functools import cache, partial
from typing import cast

import numpy as np

from vlab.authoring import (
    Angle,
    Axis,
    Bench,
    BenchState,
    Chart,
    Column,
    Control,
    Cross,
    FigureView,
    Film,
    Fine,
    Flags,
    Frame,
    Ink,
    Label,
    Length,
    Line,
    Marks,
    Motion,
    Pin,
    PlotView,
    Reals,
    Rule,
    Scene,
    Series,
    Shape,
    Table,
    TableView,
    Variant,
    linkage_box,
    linkage_film,
    linkage_marks,
    listed,
    marked,
    synthesis,
    tr,
)

from lab import LENGTHS, design_of, is_near_trial, task_of

FINE = 0.001


def bench(v: Variant) -> Bench:
    task = task_of(v)
    rounds, optimum = cache(lambda: synthesis.grid_search(task)), cache(lambda: synthesis.optimise(task))
    return Bench(
        [
            FigureView(
                "trial",
                tr("Trial"),
                partial(trial_film, v),
                note=tr("The trial, M's curve, and the target dashed."),
                sketch=True,
            ),
            TableView("positions", tr("Positions"), lambda _: positions(v), after=["mx", "my"]),
            FigureView(
                "design",
                tr("Design"),
                lambda state: synthesis.design_film(
                    task, design_of(v, state.settings), design_readout(v, state)
                ),
                note=tr("Your design's curve over the target. The Marks view shows what it would earn."),
                controls=list(LENGTHS),
                hands_in="design",
            ),
            PlotView(
                "marks",
                tr("Marks"),
                lambda state: marks_chart(v, state),
                note=tr("Each curve is J as one length alone is changed."),
                controls=list(LENGTHS),
                hands_in="design",
                slow=True,
            ),
            FigureView(
                "search",
                tr("Grid search"),
                lambda _: synthesis.search_film(task, rounds()),
                note=tr("A grid of designs, whose box shrinks round the best node in each round."),
                after=["design"],
                slow=True,
            ),
            PlotView(
                "cost",
                tr("Cost"),
                lambda _: synthesis.cost_chart(rounds(), optimum()),
                note=tr("The grid search beside an optimiser, which follows the slope of J."),
                after=["design"],
                slow=True,
            ),
            TableView(
                "methods",
                tr("Methods"),
                lambda _: methods(rounds()[-1], optimum()),
                after=["design"],
                slow=True,
            ),
        ],
        controls(v),
    )


def withholds(v: Variant, state: BenchState, lengths: Reals) -> Flags:
    """Whether a design's J would give away the trial's."""
    return is_near_trial(v, lengths) & ("objective" not in state.revealed)


def design_readout(v: Variant, state: BenchState) -> list[str]:
    task, design = task_of(v), design_of(v, state.settings)
    broken = task.broken(design)
    verdict = tr("Breaks {broken}", broken=listed(broken)) if broken else tr("Constraints kept")
    if design.fault:
        return [tr("The crank cannot make a whole turn"), verdict]
    if withholds(v, state, design.lengths):
        return [tr("So near the trial, J is hidden until you have answered it"), verdict]
    fit = task.fit(design.lengths)
    figures = f"J = {fit.objective:.4g} m²"
    if "mean_error" in state.revealed:
        figures += f"   ε = {100 * fit.mean_error:.2f} %"
    if "transmission" in state.revealed:
        figures += f"   μ = {math.degrees(min(design.transmissions)):.1f}°"
    if broken:
        return [figures, verdict]
    nudged = design.lengths + FINE * np.vstack([np.eye(4), -np.eye(4)])
    ways = [tr("{name} up", name=name) for name in LENGTHS] + [
        tr("{name} down", name=name) for name in LENGTHS
    ]
    moves = np.array(ways)[task.allows(nudged)]
    gains = task.fit(nudged[task.allows(nudged)]).objective < fit.objective
    return [
        figures,
        tr(
            "{verdict}. J falls with: {moves}",
            verdict=verdict,
            moves=", ".join(sorted(moves[gains])) or tr("no single step"),
        ),
    ]


def marks_chart(v: Variant, state: BenchState) -> Chart:
    """J as each length alone is changed, against the marks that it would earn."""
    task, design, question = task_of(v), design_of(v, state.settings), v.exercise.questions["design"]
    least = task.objective(design_of(v, cast(Mapping[str, float], v.answer("design"))))

    def ratios(lengths: Reals) -> Reals:
        shown = task.allows(lengths) & ~withholds(v, state, lengths)
        with np.errstate(all="ignore"):
            return np.where(shown, task.fit(lengths).objective / least, np.nan)

    now, changes = float(ratios(design.lengths)), np.linspace(-0.1, 0.1, 81)
    is_fair = now <= question.part_within
    earns = (
        tr("full marks") if now <= question.full_within else tr("half marks") if is_fair else tr("no marks")
    )
    title = tr("Your J is {now:.3f} × the best: {earns}", now=now, earns=earns)
    if math.isnan(now):
        now, title = 1.0, design_readout(v, state)[bool(task.broken(design))]
    series = [
        Series(name, 1000 * changes, ratios(design.lengths + np.outer(changes, way)), ink)
        for (name, ink), way in zip(LENGTHS.items(), np.eye(4), strict=True)
    ]
    half = Rule(tr("half marks"), y=question.part_within)
    rules = [Rule(x=0), Rule(tr("full marks"), y=question.full_within) if is_fair else half]
    across = Axis(tr("change in one length"), "mm", (-100, 100))
    return Chart(title, across, Axis(tr("J / best"), limits=(1, 2 * now - 0.7)), series, rules)


def trial_film(v: Variant, state: BenchState) -> Film:
    """The linkage, with its target enlarged beside it. Questions on the fit get that alone."""
    d, task = v.givens.ground, task_of(v)
    if state.asked and set(state.asked) <= {"objective", "mean_error"}:
        return Film.still(Frame([Scene(fit_shapes(v, state), title=tr("The target, and one place of M"))]))
    target, box = synthesis.target_outline(task, design_of(v, v.givens)), linkage_box(v.mechanism)
    centre = complex(max(1.05 * d, box.high.real + 0.3 * d), box.high.imag - 0.25 * d)
    outline, axes = ellipse_marks(task.target, centre, 0.3 * d / task.target.major)
    moved = complex(v.givens.moved_ground)
    is_moved = "grashof" in state.asked

    def more(_: Motion) -> Marks:
        return {**axes, "moved_ground": [Label(moved, "C′ (d′)", toward=1j), Cross(moved)] * is_moved}

    marks, path = (
        linkage_marks(v, state, more),
        v.mechanism.solve(np.radians(np.arange(0, 361, 5))).points["M"],
    )
    fixed: list[Shape] = [Fine([target]), Line(path.position, Ink.TRACE)]
    is_enlarged = not state.asked or state.asked[0] in ("grashof", "design")
    fixed += [outline, Label(centre - 0.26j * d, tr("M's target"), Ink.TARGET, toward=1 - 1j)] * is_enlarged
    keep = [*target.places, *(outline.places if is_enlarged else ()), *[moved] * is_moved]
    return linkage_film(
        v.mechanism, math.degrees(v.angle), overlay=lambda pose: [*fixed, *marks(pose)], keep=keep
    )


def ellipse_marks(target: synthesis.Ellipse, centre: complex, zoom: float) -> tuple[Line, Marks]:
    major, minor = (centre + zoom * target.point(np.array([angle])).item() for angle in (0, math.pi / 2))
    outline = Line(centre + zoom * target.point(np.linspace(0, math.tau, 49)), Ink.TARGET)
    return outline, {
        "major": [Length(2 * centre - major, centre, side=0)],
        "minor": [Length(centre, minor, side=0)],
        "tilt": [Angle(centre, 0, target.tilt, zoom * target.major), Line([centre, major], dashed=True)],
    }


def fit_shapes(v: Variant, state: BenchState) -> list[Shape]:
    """What a miss is. The place of M is made up."""
    target = task_of(v).target
    outline, axes = ellipse_marks(target, 0j, 1)
    aim = target.point(np.array([-1.3])).item()
    miss: list[Shape] = [Label(1.3 * aim, tr("miss = ρ − r"), toward=-1j), Line([aim, 1.6 * aim])]
    return [
        outline,
        Line([0j, aim], Ink.CONSTRUCTION),
        Label(aim / 2, "r", toward=-1),
        *marked(v, state, {**axes, "objective": miss, "mean_error": miss}),
        Pin(1.6 * aim),
        Label(1.6 * aim, tr("M, at ρ"), toward=1),
    ]


def positions(v: Variant) -> Table:
    points = v.mechanism.solve(synthesis.STATIONS).points["M"].position
    columns = [
        Column.measured(name, "m", values, 5) for name, values in (("x", points.real), ("y", points.imag))
    ]
    return Table(
        tr("The trial's M, read to 0.01 mm"), [Column.measured("φ", "deg", synthesis.STATIONS, 0), *columns]
    )


def controls(v: Variant) -> list[Control]:
    """The four lengths. They start from a design that turns, and is too small for any target."""
    d = v.givens.ground
    return [
        Control(
            "a", tr("Crank a"), round(0.04 * d, 2), "m", low=0.02, high=round(d / 2, 2), step=0.005, fine=FINE
        ),
        Control("b", tr("Coupler b"), round(0.65 * d, 2), "m", low=0.02, high=d, step=0.01, fine=FINE),
        Control("c", tr("Rocker c"), round(0.85 * d, 2), "m", low=0.02, high=d, step=0.01, fine=FINE),
        Control("f", tr("Extension f"), round(0.5 * d, 2), "m", low=0.0, high=d, step=0.01, fine=FINE),
    ]


def methods(*found: synthesis.Found) -> Table:
    columns = [
        Column.words("method", [tr("grid search"), tr("optimiser")], tr("method")),
        Column.measured(tr("designs tried"), "", [one.evaluations for one in found], 0, tr("designs tried")),
        Column.measured("J", "m^2", [one.objective for one in found], 7),
        *(Column.measured(name, "m", [getattr(one.best, name) for one in found], 4) for name in LENGTHS),
    ]
    return Table(tr("What each method finds, and at what cost"), columns)
