"""The figures, plots and tables that a student looks at."""

import cmath
import math
from collections.abc import Mapping

import numpy as np

from vlab.authoring import (
    Angle,
    Arrow,
    Axis,
    Bench,
    BenchState,
    Block,
    Chart,
    Column,
    FigureView,
    Film,
    Frame,
    Ink,
    Label,
    Line,
    Marks,
    Motion,
    Pin,
    Pivot,
    PlotView,
    Rule,
    Scene,
    Series,
    Shape,
    Table,
    TableView,
    Turn,
    Variant,
    answer_plot,
    dynamics,
    linkage_film,
    linkage_marks,
    polygons_view,
    pose_film,
    tr,
)

RATES = ("omega", "slider_speed", "epsilon", "slider_acceleration", "centre_acceleration")
TURNED = -1j
"""The lever is turned clockwise, so that a force's moment about the pole is its power, sign and all."""


def bench(v: Variant) -> Bench:
    g, home = v.givens, math.degrees(v.angle)

    def linkage(state: BenchState) -> Film:
        keep = [complex(g.crank + 1.15 * g.rod, g.offset)]
        return linkage_film(v.mechanism, home, overlay=linkage_marks(v, state, marks), keep=keep)

    return Bench(
        [
            FigureView(
                "linkage", tr("Linkage"), linkage, note=tr("The linkage and its givens."), sketch=True
            ),
            polygons_view(
                v, RATES, note=tr("a, b and s are the images of A, B and S. n is a_n, and t is a_t.")
            ),
            FigureView(
                "group",
                tr("Free body"),
                lambda state: pose_film(v.mechanism, lambda pose: free_body(v, pose, state), home),
                note=tr("Directions only. N and R_A are drawn as positive until you find them."),
                sketch=True,
            ),
            FigureView(
                "lever",
                tr("Lever"),
                lambda state: pose_film(v.mechanism, lambda pose: lever(pose, state), home),
                note=tr("Zhukovsky's lever, directions only. Each moment about p is a load's power."),
                sketch=True,
            ),
            TableView("positions", tr("Positions"), lambda _: positions(v)),
            *(answer_plot(v, name) for name in ("slider_speed", "slider_acceleration", "guide_force")),
            PlotView(
                "torque",
                tr("M over the turn"),
                lambda _: torque_chart(v),
                note=tr("The torque from the reactions, with marks for that from the lever."),
                after=["drive_torque"],
            ),
            TableView(
                "powers",
                tr("Powers"),
                lambda _: power_table(v),
                after=["slider_speed", "drive_torque", "inertia_power"],
            ),
        ]
    )


def marks(pose: Motion) -> Marks:
    """β and l stand well along the rod, since it is crowded round the crank."""
    pin, centre, slider = (pose.points[name].position[0] for name in "ASB")
    rod = slider - pin
    return {
        "rod": [Label(pin + 0.75 * rod, "", toward=-1j * rod * np.sign(pin.imag - slider.imag))],
        "rod_angle": [Angle(pin, 0, cmath.phase(rod), abs(rod), radius=0.62 * abs(rod))],
        "inertia_power": [Label(centre, "−m₂·a_S, −J₂·ε₂", toward=1j), Label(slider, "−m₃·a_B", toward=1j)],
    }


def force_arrow(name: str, tail: complex, force: complex, length: float, ink: Ink) -> list[Shape]:
    """A force's arrow. It is not to scale, so that nothing can be measured off it."""
    return [Arrow(tail, tail + length * force / abs(force), ink, name)] if abs(force) > 1e-9 else []


def arrow_beside(name: str, at: complex, force: complex, length: float, ink: Ink) -> list[Shape]:
    """A force's arrow with its middle at `at`: a force may be slid along its line to where there is room."""
    return force_arrow(name, at - length / 2 * force / (abs(force) or 1), force, length, ink)


def known_forces(pose: Motion, places: Mapping[str, complex], length: float, side: float) -> list[Shape]:
    """The load and the inertia forces. The two at B lie end to end, on the given side of it."""
    rod, slider = (dynamics.link_load(pose.linkage, name, pose.links[name]) for name in ("rod", "slider"))
    near, far = (places["B"] + side * length * distance for distance in (0.85, 2.05))
    return [
        *force_arrow("−m₂a_S", places["S"], rod.inertia_force[0], length, Ink.ACCELERATION),
        *arrow_beside("F", near, slider.applied_force[0], length, Ink.FORCE),
        *arrow_beside("−m₃a_B", far, slider.inertia_force[0], length, Ink.ACCELERATION),
    ]


def sense(value: float) -> int:
    return int(np.sign(value))


def free_body(v: Variant, pose: Motion, state: BenchState) -> Frame:
    """Rod and slider. The reactions are drawn in their positive directions until they are found."""
    places = {name: pose.points[name].position[0] for name in "ASB"}
    a, b, length = places["A"], places["B"], 0.27 * v.givens.rod
    reactions = [("N", b, 1j), ("R_x", a - length, 1), ("R_y", a, 1j)]
    if state.revealed >= {"guide_force", "reaction_a"}:
        forces = pose.forces
        reactions = [("N", b, forces.sliders["slider"].force[0]), ("R_A", a, forces.reactions["A", "rod"][0])]
    shapes: list[Shape] = [
        Line([a, b]),
        Block(b, 0),
        Turn((a + 2 * b) / 3, -sense(pose.links["rod"].epsilon[0]), Ink.ACCELERATION, "−J₂ε₂"),
        *known_forces(pose, places, length, 1),
    ]
    for name, tail, force in reactions:
        shapes += force_arrow(name, tail, force, length, Ink.TARGET)
    for name, at in places.items():
        shapes += Pin(at), Label(at, name, toward=-1 - 1j)
    return Frame([Scene(shapes)])


def lever(pose: Motion, state: BenchState) -> Frame:
    """Zhukovsky's lever.

    A couple goes on as a moment equal to its power. The drive's is drawn positive until it is found.
    """
    images = {name: TURNED * pose.points[name].velocity[0] for name in "ASB"}
    a, b = images["A"], images["B"]
    length, side = 0.5 * abs(a), -math.copysign(1, a.real)
    drive = sense(dynamics.balancing_torque(pose)[0]) if "drive_torque" in state.revealed else 1
    couple = sense(dynamics.link_powers(pose)["rod"].inertia_moment[0])
    shapes: list[Shape] = [
        Line([0, a], Ink.DRIVE),
        Line([a, b], Ink.LINK),
        Line([0, b], Ink.OUTPUT),
        Pivot(0, hanging=a.imag < 0),
        Label(0, "p", toward=side),
        *known_forces(pose, images, length, side),
        Turn(a / 2 - side * 1.6 * length, drive, Ink.DRIVE, "Mω₁"),
        Turn(a / 2 - side * 3 * length, couple, Ink.ACCELERATION, "−J₂ε₂ω₂"),
    ]
    for name, at in images.items():
        shapes += Pin(at), Label(at, name.lower(), toward=at)
    return Frame([Scene(shapes)])


def torque_chart(v: Variant) -> Chart:
    fine, coarse = (v.mechanism.solve(np.linspace(0, math.tau, steps + 1)) for steps in (180, 24))
    series = [
        Series(tr("by reactions"), np.degrees(fine.angles), fine.forces.drive_torque, Ink.DRIVE),
        Series(
            tr("by the lever"),
            np.degrees(coarse.angles),
            dynamics.balancing_torque(coarse),
            Ink.TEXT,
            marks=True,
        ),
    ]
    rules = [Rule(tr("your angle"), x=math.degrees(v.angle) % 360)]
    return Chart(
        tr("Drive torque, if F never changed"),
        Axis(tr("crank angle φ"), "deg"),
        Axis("M", "N·m"),
        series,
        rules,
    )


def power_table(v: Variant) -> Table:
    powers = dynamics.link_powers(v.pose)
    rows = {
        tr("load F"): powers["slider"].applied,
        tr("slider's inertia force"): powers["slider"].inertia_force,
        tr("rod's inertia force"): powers["rod"].inertia_force,
        tr("rod's inertia couple"): powers["rod"].inertia_moment,
        tr("drive, from the reactions"): v.pose.forces.drive_torque * v.givens.speed,
    }
    values = [power[0] for power in rows.values()]
    columns = [
        Column.words("load", [*rows, tr("sum")], tr("load")),
        Column.measured("power", "W", [*values, sum(values)], 1, tr("power")),
    ]
    return Table(tr("The balance of power at your angle"), columns)


def positions(v: Variant) -> Table:
    motion = v.mechanism.solve(np.radians(np.arange(0, 360, 30)))
    columns = [
        Column.measured("φ", "deg", motion.angles, 0),
        Column.measured("t", "ms", motion.angles / v.givens.speed, 2),
        Column.measured("x", "mm", motion.points["B"].position.real, 0),
    ]
    return Table(tr("The slider B, read to 1 mm"), columns)
