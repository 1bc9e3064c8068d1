"""The figures, plots and tables that a student looks at."""

import cmath
import math
from functools import partial

import numpy as np

from vlab.authoring import (
    Axis,
    Bench,
    BenchState,
    Chart,
    Column,
    Control,
    Cross,
    Dots,
    FigureView,
    Film,
    Ink,
    Label,
    Line,
    Marks,
    Motion,
    PlotView,
    Reals,
    Rule,
    Series,
    Shape,
    Table,
    TableView,
    Variant,
    Vector,
    differences,
    linkage_film,
    linkage_view,
    tr,
)

from lab import ALLOWED, EVERY_DEGREE, OFFERED, QUANTITIES, Quantity, gauge_of, worst_error

MEASURED = [f"{quantity.field}_fd" for quantity in QUANTITIES]
STEPS = (0.5, 1, *OFFERED.values(), 10, 15, 20, 30)
RESOLUTIONS = (0.0001, 0.001, 0.01, 0.1, 1)
NEAR_ZERO = 0.05


def bench(v: Variant) -> Bench:
    step, every = v.all_numbers["step"], ("quantity", "step", "resolution")
    names = [tr("slide speed"), tr("lever's ω"), tr("slide acceleration"), tr("Coriolis")]
    return Bench(
        [
            linkage_view(v, partial(_marks, v), note=tr('The linkage, and its crank one step on.')),
            TableView("readings", tr('Readings'), partial(_readings, v), handout=True,
                      note=tr('The five positions that your questions need.')),
            FigureView("dots", tr('Dots'), partial(_film, v), controls=["step"],
                       note=tr('C and K leave a dot at every step of the crank.')),
            TableView("positions", tr('Positions'), partial(_positions, v), controls=every[1:]),
            TableView("steps", tr('Steps'), partial(_steps, v), handout=True,
                      note=tr('Each row is a step, and each column a quantity measured with it.')),
            PlotView("convergence", tr('Error by step'), partial(_convergence, v), controls=every,
                     note=tr('The worst error against the step, with and without rounded readings.')),
            PlotView("curves", tr('Measured and exact'), partial(_curves, v), controls=every, after=MEASURED,
                     note=tr('The measured values, over the exact curve.')),
            PlotView("errors", tr('Error by angle'), partial(_errors, v), controls=every,
                     after=["coriolis_error"],
                     note=tr('Outliers, where the exact value is near 0, are clipped.')),
        ],
        [
            Control("quantity", tr('Quantity'), len(names) - 1, options=range(len(names)), names=names),
            Control("step", tr('Step'), step, "deg", options=sorted({*STEPS, step})),
            Control("resolution", tr('Read to'), RESOLUTIONS[0], "mm", options=RESOLUTIONS),
        ],
    )  # fmt: skip


def _grid(v: Variant, state: BenchState) -> Reals:
    """One turn in steps that pass through the task's angle."""
    step = state.settings["step"]
    return np.arange(v.all_numbers["angle"] % step, 360, step, dtype=float) * (math.pi / 180)


def _marks(v: Variant, pose: Motion) -> Marks:
    pivot, pin = (pose.points[name].position[0] for name in "AC")
    later = pivot + (pin - pivot) * cmath.rect(1, v.givens.step)
    step: list[Shape] = [
        Label(later, "+Δφ", toward=later - pin),
        Line([pivot, later], dashed=True),
        Cross(later),
    ]
    coriolis = [Vector(pin, 1j * pin, "a_cor")]
    return {"step": step, **dict.fromkeys(("coriolis_error", "error_ratio", "largest_step"), coriolis)}


def _film(v: Variant, state: BenchState) -> Film:
    step, marks = math.radians(state.settings["step"]), v.mechanism.solve(_grid(v, state)).points
    dots = [Dots(marks[name].position) for name in "CK"]

    def next_step(motion: Motion) -> list[Shape]:
        tip, ahead = (m.points["K"].position[0] for m in (motion, v.mechanism.solve(motion.angles + step)))
        return [*dots, Line([0, ahead], Ink.CONSTRUCTION, dashed=True), Line([tip, ahead], Ink.VELOCITY)]

    return linkage_film(v.mechanism, home=math.degrees(v.angle), overlay=next_step)


def _table(v: Variant, angles: Reals, resolution: float) -> Table:
    points, decimals = v.mechanism.solve(angles).points, round(-math.log10(resolution))
    columns = [Column.measured("φ", "deg", angles, 1)]
    for name in "CK":
        columns.append(Column.measured(f"x{name}", "mm", points[name].position.real, decimals))
        columns.append(Column.measured(f"y{name}", "mm", points[name].position.imag, decimals))
    read_to = f"{resolution:.{decimals}f}"
    return Table(tr("C and K, read to {resolution} mm", resolution=read_to), columns)


def _readings(v: Variant, _: BenchState) -> Table:
    return _table(v, v.angle + v.givens.step * np.linspace(-1, 1, 5), 0.00001)


def _positions(v: Variant, state: BenchState) -> Table:
    return _table(v, _grid(v, state), state.settings["resolution"])


def _steps(v: Variant, _: BenchState) -> Table:
    steps = [step for step in STEPS if step >= 1]
    errors = [
        Column.measured(quantity.symbol, "%", (worst_error(v, quantity.field, step) for step in steps), 2)
        for quantity in QUANTITIES
    ]
    columns = [Column.measured("Δφ", "deg", np.radians(steps), 0), *errors]
    return Table(tr("Worst error over a turn, as a share of the peak"), columns)


def _sampled(v: Variant, state: BenchState) -> tuple[Quantity, Reals, Reals, Reals]:
    """The chosen quantity, the degrees that its values belong to, and those values, measured and exact."""
    quantity, angles = QUANTITIES[round(state.settings["quantity"])], _grid(v, state)
    step = math.radians(state.settings["step"])
    measured = gauge_of(v).measured(angles, step, state.settings["resolution"] / 1000)
    values = (getattr(rates, quantity.field) for rates in (measured, gauge_of(v).exact(angles, step)))
    return quantity, np.degrees(angles + quantity.lag * step) % 360, next(values), next(values)


def _curves(v: Variant, state: BenchState) -> Chart:
    quantity, degrees, measured, _ = _sampled(v, state)
    exact = getattr(gauge_of(v).exact(EVERY_DEGREE, 0), quantity.field)
    return Chart(
        tr("{symbol}, measured and exact", symbol=quantity.symbol),
        Axis(tr("crank angle φ"), "deg", (0, 360)),
        Axis(quantity.symbol, quantity.unit),
        [
            Series(tr("exact"), np.degrees(EVERY_DEGREE), exact, Ink.TARGET),
            Series(tr("measured"), degrees, measured, marks=True),
        ],
    )


def _errors(v: Variant, state: BenchState) -> Chart:
    quantity, degrees, measured, exact = _sampled(v, state)
    errors, share = differences.per_cent_error(measured, exact), abs(exact) / abs(exact).max()
    usual, defined = share > NEAR_ZERO, share > 1e-9
    edge, worst = 2 * abs(errors[usual]).max(), np.where(defined, abs(errors), 0).argmax()
    usual |= defined & (abs(errors) <= edge / 2)  # by symmetry, the miss may vanish with the exact value
    outlying = defined & ~usual
    dots = Series(tr("error"), degrees[usual], errors[usual], marks=True)
    crosses = Series(
        tr("outlier"), degrees[outlying], errors[outlying].clip(-edge, edge), Ink.ERROR, marks=True
    )
    return Chart(
        tr(
            "Error of {symbol} at each step: at worst {errors:.4g} %, at {degrees:.4g}°",
            symbol=quantity.symbol,
            errors=errors[worst],
            degrees=degrees[worst],
        ),
        Axis(tr("crank angle φ"), "deg", (0, 360)),
        Axis("E", "%"),
        [dots, crosses] if outlying.any() else [dots],
    )


def _convergence(v: Variant, state: BenchState) -> Chart:
    quantity, settings = QUANTITIES[round(state.settings["quantity"])], state.settings
    steps, step, resolution = np.geomspace(0.03, 30, 19), settings["step"], settings["resolution"]

    def per_cent(degrees: float, millimetres: float = 0.0) -> float:
        return 100 * worst_error(v, quantity.field, degrees, millimetres / 1000)

    here = per_cent(step, resolution)
    return Chart(
        tr(
            "Worst error of {symbol} at a step of {step:g}°: {here:.3g} % of its peak",
            symbol=quantity.symbol,
            step=step,
            here=here,
        ),
        Axis(tr("step Δφ"), "deg", log=True),
        Axis(tr("error"), "%", log=True),
        [
            Series(tr("no rounding"), steps, [per_cent(one) for one in steps], Ink.TARGET),
            Series(
                tr("read to {resolution:g} mm", resolution=resolution),
                steps,
                [per_cent(one, resolution) for one in steps],
            ),
            Series(tr("your step"), [step], [here], Ink.DRIVE, marks=True),
        ],
        [Rule("1 %", y=100 * ALLOWED)],
    )
