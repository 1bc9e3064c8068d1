"""The figures, plots and tables that a student looks at."""

import cmath
import math
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from vlab.authoring import (
    Angle,
    Arrow,
    Axis,
    Bench,
    BenchState,
    Box,
    Chart,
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
    Pin,
    PlotView,
    Rule,
    Scene,
    Series,
    Shape,
    Table,
    TableView,
    Turn,
    Variant,
    Vector,
    cams,
    marked,
    tr,
)

from lab import GAUGED, cam_of

SHAPE = ("pressure_angle", "pitch_radius", "undercut")
RATES = ("velocity", "acceleration", "peak_velocity", "peak_acceleration")
DEGREES = np.arange(0, 360.5, 1)


def bench(v: Variant) -> Bench:
    trial, base = v.all_numbers["trial"], ["base"]
    # Wide enough for any law and limit, and no clue to the answer.
    widest = 50 * math.ceil(max(5 * v.all_numbers["lift"] / v.givens.rise, 2 * trial) / 50 + 0.5)
    return Bench(
        [
            FigureView(
                "cam",
                tr("Trial cam"),
                partial(_trial, v),
                note=tr("The trial cam, with its pitch curve dashed."),
                sketch=True,
            ),
            FigureView(
                "yours",
                tr("Your cam"),
                partial(_yours, v),
                controls=base,
                hands_in="design",
                note=tr("Size the base circle and hand it in. The gauges mark sharp parts in red."),
            ),
            PlotView("travel", tr("Travel"), partial(_travel, v)),
            TableView("gauge", tr("Dial gauge"), partial(_gauge, v)),
            PlotView("velocity", tr("Velocity"), partial(_velocity, v), after=["velocity", "peak_velocity"]),
            PlotView(
                "acceleration",
                tr("Acceleration"),
                partial(_acceleration, v),
                after=["acceleration", "peak_acceleration", "shocks"],
            ),
            PlotView("pressure", tr("Pressure angle"), partial(_pressure, v), controls=base, after=SHAPE),
            PlotView(
                "curvature",
                tr("Curvature"),
                partial(_curvature, v),
                controls=base,
                after=SHAPE,
                note=tr("The base circle, then the convex part of the rise. Below zero it is undercut."),
            ),
            TableView(
                "profile", tr("Profile"), partial(_profile, v), controls=base, after=["travel", *SHAPE]
            ),
            TableView(
                "laws",
                tr("Laws compared"),
                _laws,
                after=["peak_velocity", "peak_acceleration", "shocks"],
                note=tr("The five laws, for the same lift and time."),
            ),
        ],
        [Control("base", tr("Base radius"), trial, "mm", low=5, high=widest, step=1, fine=0.1)],
    )


def _set(v: Variant, state: BenchState) -> cams.RollerCam:
    return cam_of(v, state.settings["base"] / 1000)


def _trial(v: Variant, state: BenchState) -> Film:
    cam, limit = cam_of(v), v.givens.radius_limit if "undercut" in state.revealed else None
    on_shape = bool(state.asked) and state.asked[0] in (*SHAPE, "design")
    film = cams.roller_cam_film(
        cam,
        math.degrees(v.angle),
        sharper_than=limit,
        overlay=lambda pose: marked(v, state, _marks(cam, pose)),
    )

    def frame(degrees: float) -> Frame:
        scenes = [
            *film.frame(degrees).scenes,
            *([] if on_shape else [_diagram(v, state, math.radians(degrees))]),
        ]
        return Frame(scenes, [tr("Law of motion: {law}", law=tr(cam.law.name))], equals=True)

    return replace(film, frame=frame)


def _marks(cam: cams.RollerCam, pose: cams.RollerMotion) -> Marks:
    angle, centre, contact = pose.angles.item(), 1j * pose.reach.item(), pose.contact.item()
    lean, near = pose.pressure_angle.item(), cam.solve(angle + np.linspace(-0.4, 0.4, 13))
    push = centre - 1j * cmath.rect(0.8 * abs(centre), lean)
    base = [Length(0j, -cam.base + 0j, side=0)]
    return {
        "speed": [Turn(0j, facing=-0.3)],
        "roller": [Label(centre - cam.roller, tr("roller r"), toward=-1)],
        "trial": base,
        **{name: [Vector(centre + 1.6 * cam.roller + 0.2 * cam.lift, 1j)] for name in RATES},
        "pressure_angle": [Angle(centre, -math.pi / 2, lean, abs(centre)), Arrow(push, contact)],
        "pitch_radius": [
            Label(near.pitch_curve[-1] * cmath.rect(1, angle), ""),
            Line(near.pitch_curve * cmath.rect(1, angle), thin=True),
        ],
        "undercut": [Label(contact, tr("here"), toward=-1j), Cross(contact)],
        "design": [*base, Circle(0j, cam.base, dashed=True)],
    }


def _diagram(v: Variant, state: BenchState, angle: float) -> Scene:
    """The travel against the cam's angle, with the phases. Most of the last dwell is left out."""
    cam = cam_of(v)
    width = 2.2 * cam.rise + cam.dwell

    def place(angles: ArrayLike) -> NDArray[np.complex128]:
        motion = cam.solve(angles)
        return np.minimum(motion.angles / width, 1) + 0.9j * motion.travel / cam.lift

    now, top, end = (place(at).item() for at in (angle, cam.rise, cam.rise + cam.dwell))
    marks: Marks = {
        "lift": [Length(end.real, end, side=0)],
        "rise": [Length(0.9j, top)],
        "dwell": [Length(top, end)],
        "angle": [Length(0j, now.real, side=-1)],
        "travel": [Length(now.real, now, side=0)],
        "shocks": [Label(top / 2, "?", toward=-1), *map(Cross, (0j, top / 2, top))],
    }
    graph: list[Shape] = [
        Line([0, 1], Ink.GROUND),
        Line(place(np.linspace(0, width, 60)), Ink.OUTPUT, thin=True),
        Pin(now),
    ]
    return Scene([*graph, *marked(v, state, marks)], Box(-0.15j, 1 + 1.15j), tr("Travel against φ"))


def _yours(v: Variant, state: BenchState) -> Film:
    cam, home = _set(v, state), math.degrees(v.angle)
    if not state.revealed.issuperset(SHAPE):
        return cams.roller_cam_film(
            cam, home, readout=[tr("The gauges open once questions 7, 8 and 9 are settled.")]
        )
    g = v.givens
    pressure, radius = cam.greatest_pressure_angle, cam.least_profile_radius
    readout = [
        tr("greatest α = {pressure:.2f}°:", pressure=math.degrees(pressure))
        + " "
        + (tr("ok") if pressure <= g.pressure_limit else tr("too steep")),
        tr("least ρ − r = {radius:.2f} mm:", radius=1000 * radius)
        + " "
        + (tr("ok") if radius >= g.radius_limit else tr("too sharp") if radius >= 0 else tr("undercut")),
    ]
    return cams.roller_cam_film(cam, home, readout=readout, sharper_than=g.radius_limit)


def _chart(v: Variant, title: str, y: Axis, series: Series, *rules: Rule) -> Chart:
    task = Rule(tr("your angle"), x=math.degrees(v.angle) % 360)
    return Chart(title, Axis(tr("cam angle φ"), "deg"), y, [series], [*rules, task])


def _gauge(v: Variant, state: BenchState) -> Table:
    motion, decimals = cam_of(v).solve(np.radians(GAUGED)), 2 if "travel" in state.revealed else 0
    columns = [
        Column.measured("φ", "deg", motion.angles, 0),
        Column.measured("s", "mm", motion.travel, decimals),
    ]
    return Table(
        tr("The follower's travel, read to {resolution:g} mm", resolution=10 ** (-decimals)), columns
    )


def _travel(v: Variant, state: BenchState) -> Chart:
    table = _gauge(v, state)
    return _chart(
        v, table.title, Axis("s", "mm"), Series("s", GAUGED, 1000 * np.array(table["s"]), marks=True)
    )


def _velocity(v: Variant, _: BenchState) -> Chart:
    values = cam_of(v).solve(np.radians(DEGREES)).velocity(v.givens.speed)
    return _chart(
        v, tr("The follower's velocity"), Axis("v", "m/s"), Series("v", DEGREES, values, Ink.VELOCITY)
    )


def _acceleration(v: Variant, _: BenchState) -> Chart:
    values = cam_of(v).solve(np.radians(DEGREES)).acceleration(v.givens.speed)
    series = Series("a", DEGREES, values, Ink.ACCELERATION)
    return _chart(v, tr("The follower's acceleration"), Axis("a", "m/s^2"), series)


def _pressure(v: Variant, state: BenchState) -> Chart:
    cam = _set(v, state)
    motion = cam.solve(np.linspace(0, cam.rise, 121))
    series = Series("α", np.degrees(motion.angles), np.degrees(motion.pressure_angle), Ink.FORCE)
    title = tr(
        "Pressure angle on the rise: at most {greatest_pressure_angle:.2f}°",
        greatest_pressure_angle=math.degrees(cam.greatest_pressure_angle),
    )
    return _chart(
        v,
        title,
        Axis("α", "deg"),
        series,
        Rule(tr("limit"), y=v.all_numbers["pressure_limit"], ink=Ink.ERROR),
    )


def _curvature(v: Variant, state: BenchState) -> Chart:
    cam = _set(v, state)
    motion = cam.solve(np.linspace(-0.1 * cam.rise, cam.rise, 241))
    blunt = 1.5 * (cam.base + cam.roller + cam.lift)
    radii = 1 / np.where(motion.curvature * blunt > 1, motion.curvature, np.nan) - cam.roller
    series = Series("ρ − r", np.degrees(motion.angles), 1000 * radii, Ink.DRIVE)
    title = tr(
        "Radius of the profile: at least {least_profile_radius:.2f} mm",
        least_profile_radius=1000 * cam.least_profile_radius,
    )
    return _chart(
        v,
        title,
        Axis("ρ − r", "mm"),
        series,
        Rule(tr("limit"), y=v.all_numbers["radius_limit"], ink=Ink.ERROR),
    )


def _profile(v: Variant, state: BenchState) -> Table:
    motion = _set(v, state).solve(np.radians(np.arange(0, 360, 2)))
    return Table(
        tr("The profile in the cam's own axes, to draw or to cut"),
        [
            Column.measured("φ", "deg", motion.angles, 0),
            Column.measured("x", "mm", motion.profile.real, 3),
            Column.measured("y", "mm", motion.profile.imag, 3),
            Column.measured("α", "deg", motion.pressure_angle, 2),
        ],
    )


def _laws(_: BenchState) -> Table:
    laws = cams.LAWS
    return Table(
        tr("B, C and D: the peaks of f′, of f″ and of the power f′·f″"),
        [
            Column.words("law", (tr(law.name) for law in laws), tr("law")),
            Column.measured("B", "", (law.peak_velocity for law in laws), 3),
            Column.measured("C", "", (law.peak_acceleration for law in laws), 3),
            Column.measured("D", "", (law.peak_power for law in laws), 3),
            Column.measured("shocks", "", (len(law.jumps) for law in laws), 0, tr("shocks")),
        ],
    )
