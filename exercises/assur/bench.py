"""The figures, plots and tables that a student looks at."""

import math
from collections.abc import Iterator

import numpy as np

from vlab.authoring import (
    Arrow,
    Axis,
    Bench,
    BenchState,
    Chart,
    Column,
    Cross,
    Dots,
    FigureView,
    Film,
    Fine,
    Frame,
    Ink,
    Label,
    Length,
    Line,
    Marks,
    Motion,
    Pin,
    PlotView,
    RodBalance,
    Rule,
    Scene,
    Series,
    Shape,
    Spare,
    Table,
    TableView,
    Turn,
    Variant,
    answer_plot,
    linkage_box,
    linkage_film,
    linkage_marks,
    linkage_shapes,
    special_points,
    tr,
)

from lab import RODS

REACTIONS = ("reaction_a", "reaction_e", "reaction_f")
TABLE_DIGITS = 6
SUBSCRIPTS = "₀₁₂₃₄₅"


def bench(v: Variant) -> Bench:
    schematic = tr("The unknowns point in their positive senses. Arrows are not to scale.")
    return Bench(
        [
            FigureView(
                "linkage",
                tr("Linkage"),
                lambda state: _task(v, state),
                note=tr("The linkage, with each link's number at its mass centre."),
                sketch=True,
            ),
            TableView("pose", tr("Pose"), lambda _: _pose(v)),
            TableView("links", tr("Accelerations"), lambda _: _links(v)),
            FigureView("rods", tr("Rods alone"), lambda _: _rod_diagrams(v), note=schematic, sketch=True),
            FigureView(
                "group",
                tr("Whole group"),
                lambda _: _group_diagram(v),
                note=tr("The six unknowns. Each link also bears its force P at its number, and a couple M."),
                sketch=True,
            ),
            FigureView(
                "special",
                tr("Special points"),
                lambda _: _special(v),
                note=tr("Q, Q′ and Q″: where the lines of each two rods meet."),
                sketch=True,
            ),
            FigureView(
                "assemblies",
                tr("Assemblies"),
                lambda _: _assemblies(v),
                note=tr("Every way to put these links together with the crank at 0°."),
                sketch=True,
                slow=True,
            ),
            PlotView("reactions", tr("Reactions"), lambda state: _reactions(v, state), after=REACTIONS),
            answer_plot(v, "drive_torque"),
        ]
    )


def _special_lines(v: Variant, pose: Motion, rods: tuple[str, ...]) -> Iterator[Shape]:
    """The special points that belong to these rods' equations, where they fall near enough to show."""
    found, box = special_points(pose), linkage_box(v.mechanism)
    for name in rods:
        point = found.balances[name].point.item()
        if abs(point - (box.low + box.high) / 2) < abs(box.high - box.low):
            for other in found.rods.keys() - {name}:
                yield Fine([Line([found.rods[other].outer.item(), point], Ink.CONSTRUCTION, dashed=True)])
            yield Cross(point)
            yield Label(point, {"rod2": "Q", "rod3": "Q′", "rod4": "Q″"}[name], Ink.TARGET)


def _task(v: Variant, state: BenchState) -> Film:
    shows_q = not state.asked or not {"special_x", "special_y", "along_a"}.isdisjoint(state.asked)

    def marks(pose: Motion) -> Marks:
        point = special_points(pose).balances["rod2"].point.item()
        return {
            "special_x": [Length(1j * point.imag, point, side=0), Line([0j, 1j * point.imag], dashed=True)],
            "special_y": [Length(point.real, point, side=0), Line([0j, point.real], dashed=True)],
        }

    overlay = linkage_marks(v, state, marks)
    return linkage_film(
        v.mechanism,
        math.degrees(v.angle),
        link_numbers=True,
        inks={"base": Ink.OTHER},
        overlay=lambda pose: [
            *_centres(v, pose),
            *overlay(pose),
            *_special_lines(v, pose, ("rod2",) * shows_q),
        ],
        readout=lambda _: [tr("1:OA 2:AB 3:ED 4:FC 5:BCD  •:mass centre")],
        keep=special_points(v.pose).balances["rod2"].point,
    )


def _centres(v: Variant, pose: Motion) -> list[Shape]:
    return [
        Dots(pose.links[name].point(link.centre).position, Ink.GIVEN)
        for name, link in v.mechanism.links.items()
    ]


def _special(v: Variant) -> Film:
    return linkage_film(
        v.mechanism, math.degrees(v.angle), overlay=lambda pose: list(_special_lines(v, pose, tuple(RODS)))
    )


def _unknowns(rod: RodBalance, size: float) -> Iterator[Shape]:
    """A rod's two unknown reactions, drawn in their positive senses."""
    outer, along, pin = rod.outer.item(), rod.direction.item() * size, rod.rod.outer_pin
    yield Arrow(outer - along, outer - 0.2 * along, Ink.FORCE)
    yield Label(outer - along, f"{pin}_n", Ink.FORCE, toward=-along)
    yield Arrow(outer, outer + 1j * along, Ink.FORCE)
    yield Label(outer + 1j * along, f"{pin}_t", Ink.FORCE, toward=1j * along)


def _loads(v: Variant, link: str, size: float) -> Iterator[Shape]:
    load, number = v.pose.forces.loads[link].total, list(v.mechanism.links).index(link) + 1
    centre, force = load.at.item(), load.force.item()
    yield Arrow(centre, centre + size * force / (abs(force) or 1), Ink.ACCELERATION, f"P{SUBSCRIPTS[number]}")


def _rod_diagrams(v: Variant) -> Film:
    scenes = []
    for number, (name, rod) in enumerate(special_points(v.pose).rods.items(), 2):
        outer, base = rod.outer.item(), (rod.outer + rod.direction * rod.length).item()
        sense = 1 if v.pose.forces.loads[name].total.moment[0] > 0 else -1
        shapes: list[Shape] = [
            Line([outer, base]),
            *_unknowns(rod, 0.4 * rod.length),
            *_loads(v, name, 0.45 * rod.length),
            Turn((outer + base) / 2, sense, Ink.ACCELERATION, f"M{SUBSCRIPTS[number]}"),
            Pin(outer),
            Pin(base),
            Label(base, rod.rod.base_pin, toward=base - outer),
        ]
        scenes.append(Scene(shapes, title=tr("Rod {number}", number=number)))
    return Film.still(Frame(scenes, equals=True))


def _group_diagram(v: Variant) -> Film:
    size = 0.3 * v.givens.ab
    shapes = [*_special_lines(v, v.pose, ("rod2",))]
    shapes += linkage_shapes(
        v.mechanism, v.pose, inks={"ground": None, "crank": None, "base": Ink.OTHER}, link_numbers=True
    )
    for rod in special_points(v.pose).rods.values():
        shapes += _unknowns(rod, size)
    for link in (*RODS, "base"):
        shapes.append(Spare(list(_loads(v, link, 0.6 * size))))
    return Film.still(Frame([Scene(shapes)]))


def _assemblies(v: Variant) -> Film:
    found, scenes = v.mechanism.assemblies(), []
    for index, assembly in enumerate(found):
        travel = tr("turns fully") if assembly.range is None else tr("locks")
        title = (
            tr("Yours: {travel}", travel=travel)
            if index == found.current
            else tr("Another: {travel}", travel=travel)
        )
        scenes.append(Scene(linkage_shapes(assembly, assembly.solve(0)), title=title))
    return Film.still(Frame(scenes, equals=True))


def _column(name: str, unit: str, values: list[float]) -> Column:
    largest = max(map(abs, values)) or 1
    return Column.measured(name, unit, values, max(0, TABLE_DIGITS - 1 - math.floor(math.log10(largest))))


def _pose(v: Variant) -> Table:
    places = {name: v.pose.points[name].position.item() for name in "OABCDEF"}
    return Table(
        tr("The pose"),
        [
            Column.words("pin", places, tr("pin")),
            _column("x", "m", [place.real for place in places.values()]),
            _column("y", "m", [place.imag for place in places.values()]),
        ],
    )


def _links(v: Variant) -> Table:
    centres = [v.pose.links[name].point(link.centre) for name, link in v.mechanism.links.items()]
    places, accelerations = [c.position.item() for c in centres], [c.acceleration.item() for c in centres]
    return Table(
        tr("Each link's centre S, and its accelerations"),
        [
            Column.words("link", "12345", tr("link")),
            _column("x_S", "m", [place.real for place in places]),
            _column("y_S", "m", [place.imag for place in places]),
            _column("a_x", "m/s²", [acceleration.real for acceleration in accelerations]),
            _column("a_y", "m/s²", [acceleration.imag for acceleration in accelerations]),
            _column("ε", "rad/s²", [link.epsilon.item() for link in v.pose.links.values()]),
        ],
    )


def _reactions(v: Variant, _: BenchState) -> Chart:
    motion = v.mechanism.solve(v.mechanism.sweep(360))
    curves = [
        Series(
            v.exercise.questions[name].symbol, np.degrees(motion.angles), v.measure(name).read(motion), ink
        )
        for name, ink in zip(REACTIONS, (Ink.DRIVE, Ink.FORCE, Ink.OUTPUT), strict=True)
    ]
    task = Rule(tr("your angle"), x=math.degrees(v.angle) % 360)
    return Chart(
        tr("Reactions at the outer pins"), Axis(tr("crank angle φ"), "deg"), Axis("R", "N"), curves, [task]
    )
