"""The figures, plots and tables that a student looks at."""

import cmath
import math
from functools import partial

import numpy as np

from vlab.authoring import (
    Angle,
    Arrow,
    Bench,
    BenchState,
    Box,
    Circle,
    Column,
    Control,
    Cross,
    FigureView,
    Film,
    Frame,
    Ink,
    Label,
    Length,
    Line,
    Marks,
    Motion,
    Pin,
    Pivot,
    Scene,
    Shape,
    Table,
    TableView,
    Turn,
    Variant,
    linkage_film,
    linkage_marks,
    marked,
    tr,
)

from lab import corrections, engine_shaking, masses, with_counterweight

ON_THE_ENGINE = {"turning_mass", "peak_force", "counterweight"}
CORRECTIONS = ("right_mass", "right_angle", "left_mass", "left_angle")
INKS = (Ink.DRIVE, Ink.LINK, Ink.OUTPUT)
SHAFT, END = 3.2, 5.0
"""In radii, as drawn: the shaft's length, and how far along the view from its end stands."""


def bench(v: Variant) -> Bench:
    def machines(state: BenchState) -> Film:
        return _engine(v, state) if state.asked and set(state.asked) <= ON_THE_ENGINE else _rotor(v, state)

    return Bench(
        [
            FigureView(
                "machines",
                tr("Task"),
                machines,
                note=tr("The rotor from its side and its end, or the engine if it is asked about."),
            ),
            FigureView(
                "engine",
                tr("Engine"),
                partial(_engine, v),
                note=tr("The slider-crank, with its rod's centre S."),
                handout=True,
            ),
            TableView("masses", tr("Masses"), partial(_masses, v)),
            FigureView(
                "polygons",
                tr("Polygons"),
                partial(_polygons, v),
                after=["force", *CORRECTIONS],
                note=tr("With the corrections, both polygons close."),
                handout=True,
            ),
            FigureView(
                "shaking",
                tr("Counterweight"),
                partial(_shaking, v),
                controls=["mass", "offset"],
                hands_in="counterweight",
                after=["turning_mass", "peak_force"],
                note=tr(
                    "The path of the shaking force's tip in a turn. The dashed one has no counterweight."
                ),
            ),
        ],
        [
            Control("mass", tr("Mass"), 0, "kg", low=0, high=8, step=0.2, fine=0.02),
            Control("offset", tr("Offset from OA"), 0, "deg", low=0, high=360, step=30, fine=1),
        ],
    )


def _rotor(v: Variant, state: BenchState) -> Film:
    g = v.givens
    places = [SHAFT * z / g.span for z in (g.z1, g.z2, g.z3)]
    fixed: list[Shape] = [
        Line([-0.4, SHAFT + 0.4], Ink.GROUND),
        Pivot(-0.4 + 0j),
        Pivot(SHAFT + 0.4 + 0j),
        Circle(END, 1, Ink.CONSTRUCTION, dashed=True),
    ]
    for name, x in (("L", 0.0), ("R", SHAFT)):
        fixed += Line([x - 1j, x + 1j], Ink.CONSTRUCTION, dashed=True), Label(x + 1j, name, toward=1j)

    def frame(degrees: float) -> Frame:
        turn = cmath.rect(1, math.radians(degrees))
        ways = [turn * mass / abs(mass) for mass in masses(v)]
        shapes = list(fixed)
        for number, (x, way, ink) in enumerate(zip(places, ways, INKS, strict=True), 1):
            tip = x + 1j * way.imag
            shapes += (
                Line([x, tip], ink),
                Pin(tip, ink),
                Label(tip, str(number), ink, toward=1j * (way.imag + 0.01)),
            )
            shapes += Line([END, END + way], ink), Pin(END + way, ink)
        shapes += marked(v, state, _rotor_marks(v, places, ways))
        return Frame([Scene(shapes, Box(-0.6 - 3.1j, END + 1.3 + 1.4j))])

    return Film(frame)


def _rotor_marks(v: Variant, places: list[float], ways: list[complex]) -> Marks:
    start, some_way = cmath.phase(ways[0]), ways[0] * cmath.rect(1, 2.9)
    marks: dict[str, list[Shape]] = {
        f"m{n}": [Label(END + way, "", toward=way)] for n, way in enumerate(ways, 1)
    }
    for row, (name, x) in enumerate(zip(("z1", "z2", "z3", "span"), (*places, SHAFT), strict=True)):
        level = -(1.45 + 0.5 * row) * 1j
        marks[name] = [Label(x + level + 0.2, "", toward=1), Line([level, x + level], thin=True)]
    added: list[Shape] = [Line([END, END + some_way], dashed=True), Cross(END + some_way)]
    return marks | {
        "angle2": [Angle(END, start, v.givens.angle2, 1, axis=False, radius=0.4)],
        "angle3": [Angle(END, start, v.givens.angle3, 1, axis=False, radius=0.75)],
        "radius": [Length(END - 1.3j, END + 1 - 1.3j, side=0)],
        "speed": [Turn(END, facing=0.7, radius=1.35)],
        "force": [Label(END, "", toward=-1j), Cross(END)],
        "right_mass": [Label(SHAFT + 0.6j, "", toward=-1), Cross(SHAFT + 0.6j)],
        "left_mass": [Label(0.6j, "", toward=1), Cross(0.6j)],
        **{
            name: [Angle(END, start, 2.9, 1, axis=False, radius=1.15), *added]
            for name in ("right_angle", "left_angle")
        },
    }


def _engine(v: Variant, state: BenchState) -> Film:
    def own(pose: Motion) -> Marks:
        pin = pose.points["A"].position.item(0)
        weight = pin * cmath.rect(1, 2.1)
        return {
            "counterweight": [
                Label(weight, tr("mass"), toward=weight),
                Line([0j, weight], dashed=True),
                Circle(weight, 0.2 * abs(pin)),
                Angle(0j, cmath.phase(pin), 2.1, abs(pin), axis=False, radius=0.6 * abs(pin)),
            ]
        }

    home = 0 if state.asked == ("peak_force",) else 60
    return linkage_film(v.mechanism, home, overlay=linkage_marks(v, state, own), keep=[-1.6 * v.givens.crank])


def _masses(v: Variant, _: BenchState) -> Table:
    g = v.givens
    columns = [
        Column.measured("m", "kg", [g.m1, g.m2, g.m3], 2),
        Column.measured("α", "deg", [0, g.angle2, g.angle3], 0),
        Column.measured("z", "mm", [g.z1, g.z2, g.z3], 0),
    ]
    return Table(tr("The rotor's masses"), columns)


def _polygons(v: Variant, _: BenchState) -> Film:
    g, (left, right) = v.givens, corrections(v)
    moments = [mass * z for mass, z in zip([*masses(v), right], (g.z1, g.z2, g.z3, g.span), strict=True)]

    def polygon(vectors: list[complex], title: str, scale: str) -> Scene:
        corners, names = np.cumsum([0j, *vectors]), ("1", "2", "3", "R", "L")
        sides = zip(corners, corners[1:], (*INKS, Ink.FORCE, Ink.OTHER), names, strict=False)
        return Scene([Arrow(*side) for side in sides], title=title, scale=scale)

    return Film.still(
        Frame(
            [
                polygon(moments, tr("Moments about L"), "kg·m"),
                polygon([*masses(v), right, left], tr("Forces"), "kg"),
            ],
            equals=True,
        )
    )


def _shaking(v: Variant, state: BenchState) -> Film:
    forces = with_counterweight(v, state.settings["mass"], math.radians(state.settings["offset"]))
    readout = [tr("The greatest is {force:.0f} N.", force=abs(forces).max())]
    paths: list[Shape] = [
        Line(engine_shaking(v), Ink.CONSTRUCTION, closed=True, dashed=True),
        Line(forces, Ink.OUTPUT, closed=True, thin=True),
        Cross(0j),
    ]
    box = Box.around(forces, engine_shaking(v))
    return Film(
        lambda degrees: Frame(
            [Scene([*paths, Arrow(0j, forces[round(degrees) % 360])], box, scale="N")], readout
        )
    )
