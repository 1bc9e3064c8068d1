"""The figures, plots and tables that a student looks at."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from vlab.authoring import (
    Axis,
    Bench,
    BenchState,
    Chart,
    Column,
    FigureView,
    Film,
    Frame,
    Ink,
    Length,
    Marks,
    Motion,
    PlotView,
    Rule,
    Series,
    Table,
    TableView,
    Variant,
    Vector,
    cams,
    linkage_marks,
    tr,
)

from lab import contact_at

DEGREES = np.arange(0, 361, 2)
TRAIL = np.arange(-60, 1, 5)
SPEEDS = ("sliding_speed", "contact_speed_follower", "contact_speed_cam")


def bench(v: Variant) -> Bench:
    picture = cams.DiscCamPicture(v.givens.radius, v.givens.eccentricity)
    home = math.degrees(v.angle) % 360

    def alone(state: BenchState) -> Film:
        overlay = linkage_marks(v, state, partial(_marks, v))

        def frame(degrees: float) -> Frame:
            scene = picture.cam(contact_at(v, degrees))
            return Frame(
                [replace(scene, shapes=[*scene.shapes, *overlay(v.mechanism.solve(math.radians(degrees)))])]
            )

        return Film(frame, home=home)

    def twins(degrees: float) -> Frame:
        return Frame([picture.beside_linkage(contact_at(v, degrees))])

    def tracks(degrees: float) -> Frame:
        contact = contact_at(v, degrees + TRAIL)
        return Frame([picture.seen_from_cam(contact), picture.seen_from_follower(contact)], equals=True)

    return Bench(
        [
            FigureView(
                "cam", tr("Cam"), alone, note=tr("The disc, its follower and the givens."), sketch=True
            ),
            FigureView(
                "linkage",
                tr("Linkage"),
                lambda _: Film(twins, home=home),
                note=tr("The cam, and beside it the equivalent linkage."),
                sketch=True,
            ),
            FigureView(
                "tracks",
                tr("Tracks"),
                lambda _: Film(tracks, home=home),
                note=tr("The bold tail is B's track over the last 60°."),
                sketch=True,
            ),
            PlotView("places", tr("Place of B"), partial(_places, v)),
            TableView("positions", tr("Positions"), partial(_positions, v)),
            PlotView(
                "speeds",
                tr("Speeds"),
                partial(_speeds, v),
                after=SPEEDS,
                note=tr("The sliding speed, and the contact point on each of the two bodies."),
            ),
            PlotView(
                "accelerations",
                tr("Right and wrong"),
                partial(_accelerations, v),
                after=["follower_acceleration"],
                note=tr("The same sum, worked with u_c and with v_s."),
            ),
        ]
    )


def _marks(v: Variant, pose: Motion) -> Marks:
    centre, contact = (pose.points[name].position[0] for name in "AB")
    on_face = contact.imag * 1j - math.copysign(
        0.9 * v.givens.eccentricity, v.pose.points["A"].position[0].real
    )
    rising, along = [Vector(on_face, 1j)], [Vector(contact, 1, beside=1j)]
    return {
        "speed": [cams.DiscCamPicture(v.givens.radius, v.givens.eccentricity).turn(centre)],
        "radius": [Length(centre, contact, side=0)],
        "sliding_speed": [Vector(contact, -1, beside=1j)],
        **dict.fromkeys(("contact_speed_follower", "contact_speed_cam"), along),
        "follower_speed": rising,
        "follower_acceleration": rising,
        "contact_radius": [Length(0j, contact, side=0)],
    }


def _over_turn(v: Variant, title: str, y: Axis, *curves: tuple[str, ArrayLike, Ink]) -> Chart:
    series = [Series(label, DEGREES, values, ink) for label, values, ink in curves]
    task = Rule(tr("your angle"), x=math.degrees(v.angle) % 360)
    return Chart(title, Axis(tr("cam angle φ"), "deg"), y, series, [task])


def _places(v: Variant, _: BenchState) -> Chart:
    place = 1000 * contact_at(v, DEGREES).point.position
    curves = (
        (tr("y, the follower's height"), place.imag, Ink.OUTPUT),
        (tr("x, along the face"), place.real, Ink.DRIVE),
    )
    return _over_turn(v, tr("Where the contact is"), Axis(tr("place"), "mm"), *curves)


def _speeds(v: Variant, _: BenchState) -> Chart:
    contact = contact_at(v, DEGREES)
    return _over_turn(
        v,
        tr("Three speeds at B"),
        Axis(tr("speed"), "m/s"),
        (tr("v_s, sliding"), abs(contact.sliding), Ink.ERROR),
        (tr("u_c, along the rim"), abs(contact.on_cam.velocity), Ink.DRIVE),
        (tr("u_f, along the face"), contact.on_follower.velocity.real, Ink.OUTPUT),
    )


def _accelerations(v: Variant, _: BenchState) -> Chart:
    contact = contact_at(v, DEGREES)
    return _over_turn(
        v,
        tr("The follower's acceleration"),
        Axis("a", "m/s^2"),
        (tr("right, from u_c"), contact.acceleration_off_cam(contact.on_cam.velocity), Ink.OUTPUT),
        (tr("mistaken, from v_s"), contact.acceleration_off_cam(contact.sliding), Ink.ERROR),
    )


def _positions(v: Variant, _: BenchState) -> Table:
    degrees = np.arange(0, 360, 15)
    angles, place = np.radians(degrees), contact_at(v, degrees).point.position
    return Table(
        tr("The contact B, read to 0.1 mm"),
        [
            Column.measured("φ", "deg", angles, 0),
            Column.measured("t", "ms", angles / v.givens.speed, 2),
            Column.measured("x", "mm", place.real, 1),
            Column.measured("y", "mm", place.imag, 1),
        ],
    )
