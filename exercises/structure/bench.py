"""The figures, plots and tables that a student looks at."""

from dataclasses import replace
from itertools import cycle

from vlab.authoring import (
    Axis,
    Bench,
    BenchState,
    Block,
    Box,
    Chart,
    Column,
    Control,
    FigureView,
    Film,
    Frame,
    Group,
    Ink,
    Line,
    PlotView,
    Rule,
    Series,
    Table,
    TableView,
    Variant,
    linkage_film,
    roman,
    tr,
)

from lab import number_of

MAX_GROUPS = 4
ROCKING = 25  # degrees
INKS = (Ink.LINK, Ink.OUTPUT, Ink.FORCE, Ink.OTHER, Ink.VELOCITY, Ink.ERROR)
ON_GROUPS = ("groups", "assur_class", "kind", "partner")


def bench(v: Variant) -> Bench:
    numbers = range(2, len(v.mechanism.links) + 1)
    return Bench(
        [
            FigureView(
                "linkage",
                tr("Linkage"),
                lambda state: _numbered(v, state),
                note=tr("Under the drawing, each body is listed with its points."),
            ),
            FigureView("lit", tr("Whole turn"), lambda state: _lit(v, state), controls=["lit"]),
            TableView(
                "parts",
                tr("Parts"),
                lambda _: _parts(v),
                note=tr("Bodies that share a letter are pinned there."),
            ),
            FigureView(
                "peel",
                tr("Peel the groups"),
                lambda state: _peeled(v, state),
                note=tr("The groups come off in the opposite order to that of solving."),
                controls=["peeled"],
                after=ON_GROUPS,
            ),
            PlotView(
                "freedoms",
                tr("Freedoms"),
                lambda _: _freedoms(v),
                note=tr("W of the links placed so far, as they are added in solving order."),
                after=("mobility", *ON_GROUPS),
            ),
        ],
        [
            Control("lit", tr("Light up link"), 2, options=numbers),
            Control("peeled", tr("Groups taken off"), 0, high=MAX_GROUPS, step=1),
        ],
    )


def _named(group: Group) -> str:
    return f"{roman(group.assur_class)}({', '.join(sorted(map(number_of, group.links)))})"


def _numbered(v: Variant, state: BenchState) -> Film:
    """Each link in an ink of its own. So many links crowd a small picture, so they are listed too."""
    inks = dict(zip(list(v.mechanism.links)[1:], cycle(INKS), strict=False))
    inks |= {"link2": Ink.ASKED} if {"kind", "partner"} & set(state.asked) else {}
    bodies = (f"{number_of(body)}({' '.join(sorted(points))})" for body, points in v.mechanism.bodies.items())
    slides = (
        tr("{block} slides on {guide}", block=number_of(one.link), guide=number_of(one.on))
        for one in v.mechanism.sliders
    )
    lines = [tr("Bodies, each with its points:"), "  ".join(bodies), ", ".join(slides)]
    film = linkage_film(v.mechanism, link_numbers=True, inks=inks)
    # The crank only rocks: over a whole turn the links cross each other, and need more room.
    ends = [film.frame(film.home + side * ROCKING).scenes[0] for side in (-1, 0, 1)]
    shapes = [shape for scene in ends for shape in scene.shapes if isinstance(shape, Line | Block)]
    box = Box.around(*(shape.places if isinstance(shape, Line) else shape.at for shape in shapes))

    def frame(degrees: float) -> Frame:
        return Frame([replace(film.frame(degrees).scenes[0], box=box)], lines)

    return Film(frame, film.home - ROCKING, film.home + ROCKING, film.home, swings=True, seconds=2)


def _lit(v: Variant, state: BenchState) -> Film:
    lit = f"link{state.settings['lit']:g}"
    inks = {link: Ink.ASKED if link == lit else Ink.LINK for link in v.mechanism.links if link != "link1"}
    return linkage_film(v.mechanism, link_numbers=True, inks=inks)


def _peeled(v: Variant, state: BenchState) -> Film:
    groups = v.mechanism.structure.groups
    left = groups[: max(0, len(groups) - int(state.settings["peeled"]))]
    inks: dict[str, Ink | None] = {link: None for group in groups for link in group.links}
    inks |= {link: Ink.OUTPUT if group is left[-1] else Ink.LINK for group in left for link in group.links}
    lines = [" → ".join(["I(0, 1)", *map(_named, left)])]
    lines.append(
        tr("Next to come off: {left}", left=_named(left[-1])) if left else tr("Only the drive is left.")
    )
    return linkage_film(v.mechanism, link_numbers=True, inks=inks, readout=lambda _: lines)


def _parts(v: Variant) -> Table:
    bodies, guides = v.mechanism.bodies, {slider.link: number_of(slider.on) for slider in v.mechanism.sliders}
    columns = [
        Column.words("body", map(number_of, bodies), tr("body")),
        Column.words("points", (" ".join(sorted(points)) for points in bodies.values()), tr("points")),
        Column.words(tr("slides on"), (guides.get(body, "") for body in bodies), tr("slides on")),
    ]
    return Table(tr("Each body of your drawing"), columns)


def _freedoms(v: Variant) -> Chart:
    placed, freedoms = ["ground", "link1"], [1]
    for group in v.mechanism.structure.groups:
        for link in group.links:
            placed.append(link)
            closed = sum({pair.link, pair.other} <= set(placed) for pair in group.pairs_of(link))
            freedoms.append(freedoms[-1] + 3 - 2 * closed)
    count = range(1, len(freedoms) + 1)
    series = [Series("W", count, freedoms)]
    return Chart(
        tr("Mobility as links are added"),
        Axis(tr("links added")),
        Axis("W"),
        series,
        [Rule(tr("one drive"), y=1)],
    )
