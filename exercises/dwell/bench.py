"""The figures, plots and tables that a student looks at."""

import cmath
import math
from functools import cache

import numpy as np

from vlab.authoring import (
    Angle,
    Axes,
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
    Length,
    Line,
    Marks,
    Motion,
    Pin,
    PlotView,
    Reals,
    Rule,
    Series,
    Shape,
    Table,
    TableView,
    Variant,
    Vector,
    linkage_box,
    linkage_film,
    linkage_marks,
    synthesis,
    tr,
)

from lab import CAMS, PEAKS, linkage_of, peaks, travel_of


def bench(v: Variant) -> Bench:
    families = cache(lambda degrees: family(v, math.radians(degrees)))

    def peaks_chart(state: BenchState) -> Chart:
        which, degrees = round(state.settings["invariant"]), state.settings["theoretical"]
        grounds, found = families(degrees)
        series = [
            Series(tr("actual"), grounds, found[:, 1, which], Ink.OUTPUT),
            Series(tr("theoretical"), grounds, found[:, 0, which], Ink.TARGET),
        ]
        title, symbol = (
            tr("Linkages of your bend, made to dwell {degrees:g}°", degrees=degrees),
            list(PEAKS.values())[which],
        )
        return Chart(
            title, Axis(tr("ground g")), Axis(symbol), series, [Rule(tr("yours"), x=v.givens.ground)]
        )

    views: list[FigureView | PlotView | TableView] = [
        FigureView(
            "linkage",
            tr("Linkage"),
            lambda state: film(v, state),
            note=tr("The linkage, and a sketch of the slider's travel s against φ."),
            sketch=True,
        ),
        TableView(
            "readings",
            tr("Readings"),
            lambda _: readings(v),
            note=tr("Every answer follows from this table. Save it for a spreadsheet."),
            handout=True,
        ),
        PlotView(
            "travel",
            tr("Travel"),
            lambda state: travel_chart(v, state),
            note=tr("The slider's travel, with the theoretical dwell from −α₀ to α₀."),
        ),
        PlotView(
            "ripple",
            tr("Ripple"),
            lambda state: ripple_chart(v, state),
            note=tr("The slider's travel round φ = 0, in millionths of AB."),
            controls=["window"],
        ),
        PlotView(
            "dwells",
            tr("Dwells"),
            lambda _: dwells_chart(v),
            note=tr("The actual dwell against the theoretical one that a linkage was made for."),
            after=["actual_dwell"],
            slow=True,
        ),
        PlotView(
            "invariants",
            tr("Invariants"),
            lambda state: invariant_chart(v, state),
            note=tr("The chosen invariant of your linkage and of a cam's law."),
            controls=["invariant", "cam"],
            after=["actual_dwell", *PEAKS],
        ),
        PlotView(
            "peaks",
            tr("Peaks"),
            peaks_chart,
            note=tr("A peak as found with the actual dwell, and with the theoretical one."),
            controls=["invariant", "theoretical"],
            after=["actual_dwell", *PEAKS],
            slow=True,
        ),
    ]
    controls = [
        Control("window", tr("Width, × 2α₀"), 1.05, options=[1.05, 1.2, 1.5, 2, 3, 4]),
        Control("invariant", tr("Invariant"), 0, options=range(3), names=invariants()),
        Control("cam", tr("Cam law"), 1, options=range(3), names=[tr(cam.name) for cam in CAMS]),
        Control("theoretical", tr("Theoretical dwell"), 40, "deg", options=range(20, 141, 20)),
    ]
    return Bench(views, controls)


def gauge(v: Variant, degrees: Reals) -> Reals:
    """The slider's travel from its place at φ = 0."""
    places = travel_of(linkage_of(v)).at(np.radians(np.append(0, degrees))).position
    return places[1:] - float(places[0])


def film(v: Variant, state: BenchState) -> Film:
    """The linkage in motion. Its stroke is short beside the links, so a sketch of the travel goes along."""
    box, degrees = linkage_box(v.mechanism), np.arange(-180.0, 181, 5)
    width = 0.5 * (box.high - box.low).imag
    origin, height = box.high + 0.3 * width - 0.4j * width, 0.4 * width
    # The sketch is no linkage's own, so nothing can be read from it.
    graph = origin + degrees / 360 * width + 1j * height * sketched_travel(degrees)

    def more(pose: Motion) -> Marks:
        corner = pose.points["B"].position[0]
        arm = pose.points["A"].position[0] - corner
        steepest = graph[degrees == 120].item()
        dwell = [Length(origin - width / 6, origin + width / 6, side=-1)]
        return {
            "stroke": [Length(graph[-1].real + 1j * origin.imag, graph[-1], side=0)],
            "rod": [Label(bent_rod(pose)[2], "", toward=1)],
            "bend": [Angle(corner, cmath.phase(arm), v.givens.bend, 0.5, axis=False)],
            "dwell": [
                Label(origin, "", toward=1j),
                Line(origin + width * np.array([-0.06, 0.06]) + 0.1j * height),
            ],
            "actual_dwell": dwell,
            "deviation": [
                Label(origin, tr("play p"), toward=-1j),
                Line([origin - width / 6, origin + width / 6]),
            ],
            "peak_velocity": [Label(steepest, "", toward=-1), Cross(steepest)],
        }

    marks = linkage_marks(v, state, more)
    legend = [tr("AB = BC = BD = 1. DE = R is one bent rod.")]
    inks = {"coupler": Ink.LINK, "rocker": Ink.OTHER, "rod": None}

    def overlay(pose: Motion) -> list[Shape]:
        angle = math.remainder(math.degrees(pose.angles[0]), 360)
        now = complex(origin.real + angle / 360 * width, np.interp(angle, degrees, graph.imag))
        title = Label(origin + 1j * height, "s(φ)", Ink.GROUND, toward=1j)
        crank = Angle(0j, 0, pose.angles[0] % math.tau, v.givens.crank, "φ", axis=False)
        rod = Line(bent_rod(pose), Ink.OUTPUT)
        travel = Vector(pose.points["E"].position[0], pose.sliders["slider"].along[0], "s")
        drawn = [shape for shape in marks(pose) if not isinstance(shape, Axes)]  # no coordinates are used
        return [
            rod,
            *(Pin(pose.points[name].position[0]) for name in "DE"),
            Line(graph, Ink.GROUND),
            Dots([now], Ink.OUTPUT),
            title,
            *drawn,
            travel,
            crank,
        ]

    return linkage_film(v.mechanism, 60, inks=inks, overlay=overlay, readout=lambda _: legend, keep=graph)


def bent_rod(pose: Motion) -> list[complex]:
    """The rod DE. Straight, it would hide the links BD and BC."""
    start, end = (pose.points[name].position[0] for name in "DE")
    return [start + (end - start) * share for share in (0, 0.22 + 0.2j, 0.78 + 0.2j, 1)]


def sketched_travel(degrees: Reals) -> Reals:
    return np.asarray(np.sin(np.radians(np.maximum(abs(degrees) - 50, 0)) * 90 / 130) ** 2)


def readings(v: Variant) -> Table:
    degrees = np.arange(182.0)  # one past the half turn, so that 180° has both its neighbours
    columns = [
        Column.measured("φ", "deg", np.radians(degrees), 0),
        Column.measured("s", "", gauge(v, degrees), 8),
    ]
    return Table(tr("The slider's travel, read to 8 decimals"), columns)


def dwell_rules(v: Variant, state: BenchState, within: float) -> list[Rule]:
    edges = [("α₀", math.degrees(v.givens.dwell) / 2, Ink.TARGET)]
    if "actual_dwell" in state.revealed:
        edges.append(("α", math.degrees(float(v.key["actual_dwell"])) / 2, Ink.DRIVE))
    return [
        Rule(sign + name, x=side * edge, ink=ink)
        for name, edge, ink in edges
        for sign, side in (("−", -1), ("", 1))
        if edge <= within
    ]


def travel_chart(v: Variant, state: BenchState) -> Chart:
    degrees = np.linspace(-180, 180, 361)
    series = [Series("s", degrees, gauge(v, degrees))]
    across = Axis(tr("crank angle φ"), "deg", (-180, 180))
    return Chart(tr("The slider over a turn"), across, Axis("s"), series, dwell_rules(v, state, 180))


def ripple_chart(v: Variant, state: BenchState) -> Chart:
    reach = min(state.settings["window"] * math.degrees(v.givens.dwell) / 2, 180)
    degrees = np.linspace(-reach, reach, 241)
    series = [Series(tr("s, millionths"), degrees, 1e6 * gauge(v, degrees))]
    across, rules = Axis(tr("crank angle φ"), "deg"), dwell_rules(v, state, reach)
    return Chart(tr("The dwell, magnified"), across, Axis(tr("s, millionths")), series, rules)


def invariant_chart(v: Variant, state: BenchState) -> Chart:
    which, k = round(state.settings["invariant"]), np.linspace(0, 1, 181)
    ours = travel_of(linkage_of(v)).law(float(v.key["actual_dwell"]))
    series = [
        Series(tr(law.name), k, (law.b, law.c, law.d)[which](k), ink)
        for law, ink in ((ours, Ink.OUTPUT), (CAMS[round(state.settings["cam"])], Ink.TRACE))
    ]
    return Chart(
        tr("One stroke, beside a cam's"),
        Axis(tr("share of the stroke's time")),
        Axis(invariants()[which]),
        series,
    )


def sibling(v: Variant, ground: float, dwell: float) -> synthesis.SliderTravel | None:
    """The linkage of the same bend for another ground or dwell, if there is one of a useful size."""
    try:
        linkage = synthesis.synthesise(ground, v.givens.bend, dwell)
    except synthesis.NoSuchLinkage:
        return None
    return synthesis.SliderTravel(linkage.mechanism) if 0.1 <= linkage.crank <= 1.95 - ground else None


def dwells_chart(v: Variant) -> Chart:
    asked, found = np.arange(10, 141, 5), []
    for dwell in np.radians(asked):
        travel = sibling(v, v.givens.ground, dwell)
        found.append(travel.actual_dwell(dwell, v.givens.limit) if travel else math.nan)
    series = [
        Series(tr("actual"), asked, np.degrees(found), Ink.OUTPUT),
        Series(tr("theoretical"), asked, asked, Ink.TARGET),
    ]
    across, yours = Axis(tr("theoretical dwell"), "deg"), Rule(tr("yours"), x=math.degrees(v.givens.dwell))
    return Chart(tr("Linkages of your ground and bend"), across, Axis(tr("dwell"), "deg"), series, [yours])


def family(v: Variant, dwell: float) -> tuple[Reals, Reals]:
    """Grounds round the student's, and for each the theoretical and the actual peaks."""
    grounds, found = [], []
    for ground in v.givens.ground + np.linspace(-0.3, 0.3, 41):
        if travel := sibling(v, ground, dwell):
            grounds.append(ground)
            found.append(
                [peaks(travel.law(one)) for one in (dwell, travel.actual_dwell(dwell, v.givens.limit))]
            )
    return np.array(grounds), np.reshape(found, (-1, 2, 3))


def invariants() -> list[str]:
    return [tr("velocity b"), tr("acceleration c"), tr("power d")]
