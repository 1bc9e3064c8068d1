"""The figures, plots and tables that a student looks at."""

import cmath
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from vlab.authoring import (
    Angle,
    Axis,
    Bench,
    BenchState,
    Chart,
    Circle,
    Column,
    Control,
    FigureView,
    Film,
    Fine,
    Frame,
    Givens,
    Ink,
    Label,
    Length,
    Line,
    Marks,
    PlotView,
    Rule,
    Scene,
    Series,
    Shape,
    Table,
    TableView,
    Turn,
    Variant,
    gearing,
    marked,
    tr,
    unit,
)

from lab import FIELDS, LARGEST_RING, count, designed, faults, pair, simulate, train

ON_THE_TRAIN = ("ratio", "carrier_speed", "planet_speed", "differential_speed", "design")
TEETH_A_SECOND = 2.5  # any faster, and teeth seem to run backwards between frames


def bench(v: Variant) -> Bench:
    g, given = v.givens, train(v.givens)
    views: list[FigureView | PlotView | TableView] = [
        FigureView(
            "reducer",
            tr("Reducer"),
            partial(reducer_film, v),
            note=tr("The stage that the question is about."),
            sketch=True,
        ),
        FigureView(
            "mesh",
            tr("Mesh"),
            lambda _: mesh_film(pair(g)),
            note=tr("The teeth from close by, with the line of action and the points of contact."),
            sketch=True,
        ),
        FigureView(
            "tooth",
            tr("Shift"),
            lambda state: shift_figure(g, state),
            note=tr("The pinion's teeth, as the rack cuts them at this shift."),
            controls=["shift"],
        ),
        TableView("involutes", "inv α", involute_table, note=tr("The involute function, in radians.")),
        PlotView(
            "shifts",
            tr("ε against x₁"),
            lambda _: shift_chart(g),
            note=tr("The pair at other shifts of the pinion. ε is drawn only without undercut."),
            after=["contact_ratio"],
        ),
        FigureView(
            "train",
            tr("Train"),
            lambda _: train_film(given, []),
            note=tr("The train from the ground, and one planet as seen from the carrier."),
        ),
        FigureView(
            "designer",
            tr("Design"),
            lambda state: design_film(v, state),
            note=tr(
                "Set the teeth for a ratio of {target:g}, within 1 %, and hand them in.", target=g.target
            ),
            controls=FIELDS,
            hands_in="design",
        ),
        PlotView(
            "room",
            tr("Room for planets"),
            lambda _: room_chart(given.planets),
            note=tr("Each line is the largest planet that clears its neighbours."),
        ),
    ]
    controls = [
        Control("shift", tr("Shift x"), g.x1, low=-0.4, high=1.2, step=0.1, fine=0.01),
        Control("sun", tr("Sun"), given.sun, low=12, high=LARGEST_RING - 2 * gearing.LEAST_TEETH, step=1),
        Control(
            "planet",
            tr("Planet"),
            given.planet,
            low=12,
            high=(LARGEST_RING - gearing.LEAST_TEETH) // 2,
            step=1,
        ),
        Control("ring", tr("Ring"), given.ring, low=36, high=LARGEST_RING, step=1),
    ]
    return Bench(views, controls)


def reducer_film(v: Variant, state: BenchState) -> Film:
    """The pair or the train, whichever is asked about, or else both."""
    g, gears, picture = v.givens, pair(v.givens), gearing.TrainPicture(train(v.givens))

    def first_stage(degrees: float) -> Scene:
        if state.asked == ("contact_ratio",):
            return contact_scene(gears, math.radians(degrees))
        scene = gearing.pair_scene(gears, math.radians(degrees), teeth="working_angle" not in state.asked)
        return replace(scene, shapes=[*scene.shapes, *marked(v, state, pair_marks(gears))])

    def second_stage(degrees: float) -> Scene:
        scene = picture.whole(carrier := -math.radians(degrees))
        return replace(scene, shapes=[*scene.shapes, *marked(v, state, train_marks(train(g), carrier))])

    if not state.asked:
        return Film.still(Frame([first_stage(0), second_stage(0)], equals=True))
    if state.asked[0] in ON_THE_TRAIN:
        is_driven = state.asked[0] == "differential_speed"
        ring = tr("5 driven ring") if is_driven else tr("5 held ring")
        legend = [tr("3 sun, 4 planet, {ring}, H carrier", ring=ring)]
        return Film(lambda degrees: Frame([second_stage(degrees)], legend), seconds=12, symbol="−φ_H")
    return tooth_by_tooth(lambda degrees: Frame([first_stage(degrees)]), gears)


def tooth_by_tooth(frame: Callable[[float], Frame], gears: gearing.GearPair) -> Film:
    """A film of two teeth going by, after which the picture repeats."""
    return Film(frame, stop=720 / gears.pinion.teeth, seconds=3, step=2, symbol="φ₁")


def pair_marks(gears: gearing.GearPair) -> Marks:
    pinion, centre = gears.pinion, complex(gears.centre_distance)
    pitch_point = centre * pinion.teeth / sum(gears.teeth)
    line = pitch_point + pinion.tip_radius * cmath.rect(1, math.pi / 2 - gears.working_angle) * np.array(
        [-1, 1.2]
    )

    action: list[Shape] = [
        Line([line[0], pitch_point], Ink.TARGET),
        Label(line[0], tr("line of action"), Ink.TARGET, toward=1),
    ]

    def diameter(radius: float) -> list[Shape]:
        return [
            Length(-radius + 0j, radius + 0j, side=0),
            Line(radius * unit(np.linspace(0, math.tau, 65)), thin=True),
        ]

    return {
        "z1": [Label(pinion.tip_radius * cmath.rect(1, 2.4), "z₁, x₁", toward=-1 + 1j)],
        "z2": [Label(centre - gears.wheel.root_radius * cmath.rect(1, 0.5), "z₂, x₂", toward=1)],
        "speed": [Turn(0j, facing=math.pi * 1.25, radius=1.2 * pinion.tip_radius)],
        "base_diameter": diameter(pinion.base_radius),
        "tip_diameter": diameter(pinion.tip_radius),
        "centre_distance": [Length(0j, centre, side=-1)],
        "working_angle": [
            Angle(pitch_point, math.pi / 2, -gears.working_angle, 1.3 * pinion.tip_radius),
            Line([pitch_point, line[1]], thin=True),
            Fine(action, action),
        ],
    }


def contact_scene(gears: gearing.GearPair, angle: float) -> Scene:
    close, path = gearing.pair_scenes(gears, angle)[0], 1j * gears.on_line(np.array(gears.path_of_contact))
    marks: list[Shape] = [
        Line(path, Ink.ASKED),
        Label(path[0], tr("path of contact"), Ink.ASKED, toward=1 - 1j),
    ]
    return replace(close, shapes=[*close.shapes, *marks])


def train_marks(given: gearing.Planetary, carrier: float) -> Marks:
    """In modules. Every speed is drawn in its positive sense."""
    sun, planet, ring = given.sun / 2, given.planet / 2, given.ring / 2
    first, second = (cmath.rect(sun + planet, given.bearing(index, carrier)) for index in (0, 1))
    between = cmath.phase(first + second)
    on_carrier = Turn(0j, facing=between, radius=sun + planet)
    return {
        "ring_speed": [Turn(0j, facing=-math.pi / 4, radius=1.12 * ring)],
        "ratio": [replace(on_carrier, label="n_H"), Turn(0j, label="n₃", facing=between, radius=0.6 * sun)],
        "carrier_speed": [on_carrier],
        "planet_speed": [
            Turn(first, facing=cmath.phase(first) + math.pi / 2, radius=1.15 * planet),
            Circle(first, planet),
        ],
        "differential_speed": [on_carrier],
    }


def mesh_film(gears: gearing.GearPair) -> Film:
    def frame(degrees: float) -> Frame:
        angle = math.radians(degrees)
        return Frame(
            gearing.pair_scenes(gears, angle),
            [tr("pairs of teeth in contact: {count}", count=len(gears.contacts(angle)))],
        )

    return tooth_by_tooth(frame, gears)


def shift_figure(g: Givens, state: BenchState) -> Film:
    gear = gearing.Gear(1, count(g, "z1"), state.settings["shift"])
    verdict = (
        tr("undercut") if gear.is_undercut else tr("pointed") if gear.tip_thickness < 0.25 else tr("sound")
    )
    return Film.still(
        Frame(
            [gearing.tooth_scene(gear)],
            [tr("{teeth} teeth, as the rack cuts them: {verdict}", teeth=gear.teeth, verdict=verdict)],
        )
    )


def train_film(shown: gearing.Planetary, readout: list[str]) -> Film:
    """The train in motion. The carrier turns clockwise, as it does in the reducer."""
    picture = gearing.TrainPicture(shown)

    def frame(degrees: float) -> Frame:
        carrier = -math.radians(degrees)
        return Frame([picture.whole(carrier), picture.close(carrier)], readout, equals=True)

    return Film(frame, seconds=shown.ring / TEETH_A_SECOND, step=1, symbol="−φ_H")


def design_film(v: Variant, state: BenchState) -> Film:
    design = designed(v, state.settings)
    if state.revealed >= {"ratio", "carrier_speed"}:
        ratio = f"i = {design.ratio:.3f}   "
        first, *others = simulate(v, {n: state.settings[n] for n in FIELDS}).broken or [
            tr("it keeps every condition")
        ]
    else:
        ratio = ""
        first, *others = faults(design) or [tr("it can be built; work out its ratio yourself")]
    return train_film(design, [ratio + first + (f" (+{len(others)})" if others else "")])


def involute_table(_: BenchState) -> Table:
    angles = np.radians(np.arange(20, 30.1, 0.5))
    columns = [
        Column.measured("α", "deg", angles, 1),
        Column.measured("inv α", "", map(gearing.involute, angles), 6),
    ]
    return Table("inv α = tan α − α", columns)


def room_chart(planets: int) -> Chart:
    suns = range(gearing.LEAST_TEETH, 51)
    inks = {3: Ink.DRIVE, 4: Ink.LINK, 5: Ink.OUTPUT}
    series = [
        Series(
            tr("k = {k} (yours)", k=k) if k == planets else f"k = {k}",
            suns,
            [gearing.largest_planet(sun, k) for sun in suns],
            ink,
        )
        for k, ink in inks.items()
    ]
    return Chart(
        tr("Where neighbouring planets touch"),
        Axis(tr("sun z₃")),
        Axis(tr("planet z₄"), limits=(0, 150)),
        series,
    )


def shift_chart(g: Givens) -> Chart:
    pairs = [replace(pair(g), shifts=(shift, g.x2)) for shift in np.arange(0.2, 1.21, 0.02)]
    shifts = [one.shifts[0] for one in pairs]
    ratios = [math.nan if one.pinion.is_undercut else one.contact_ratio for one in pairs]
    series = [
        Series(tr("contact ratio"), shifts, ratios),
        Series(
            tr("tip thickness / m"), shifts, [one.pinion.tip_thickness / g.module for one in pairs], Ink.DRIVE
        ),
    ]
    return Chart(
        tr("The price of a shift"),
        Axis(tr("pinion's shift x₁")),
        Axis(tr("ratio")),
        series,
        [Rule(tr("yours"), x=g.x1)],
    )
