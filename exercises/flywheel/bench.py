"""The figures, plots and tables that a student looks at."""

import math
from functools import partial

import numpy as np

from vlab.authoring import (
    Arrow,
    Axis,
    Bench,
    BenchState,
    Block,
    Chart,
    Circle,
    Column,
    Control,
    Cross,
    FigureView,
    Film,
    Fine,
    Frame,
    Ink,
    Label,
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
    differences,
    dynamics,
    linkage_film,
    linkage_marks,
    tr,
    unit,
)

from lab import ROW, RPM, cycle, is_cutting, own_inertia

MOTOR, PINION, RIM = -1.35j, 0.35, 1.25  # in the figure, as shares of the crank; the gears are only a sketch
HEAVIEST = 1e9  # kg·m²; beyond it an answer runs no differently


def bench(v: Variant) -> Bench:
    def tried(state: BenchState) -> Chart:
        return speed_chart(v, float(v.key["flywheel"]) * state.settings["size"] / 100, exact=True)

    views: list[FigureView | PlotView | TableView] = [
        FigureView(
            "machine",
            tr("Machine"),
            lambda state: machine_film(v, state),
            note=tr("It runs by its equation of motion, with the flywheel that you last answered."),
        ),
        TableView(
            "measured",
            tr("Measurements"),
            lambda _: measurements(v),
            note=tr("s and v are positive to the left, the way the tool cuts."),
        ),
        PlotView(
            "speeds",
            tr("Speed"),
            lambda state: speed_chart(v, fitted(state), exact="flywheel" in state.revealed),
            note=tr("Until J_f is settled the tachometer is coarse, and reads in steps."),
        ),
        PlotView(
            "inertia",
            tr("Inertia"),
            lambda _: over_turn(
                v, tr("Reduced inertia of rod and ram"), Axis("J_v", "kg·m²"), {"J_v": cycle(v).inertia}
            ),
            note=tr("The varying part of the reduced inertia, over a turn."),
            after=["link_inertia"],
        ),
        PlotView(
            "torques",
            tr("Torques"),
            lambda _: torque_chart(v),
            note=tr("The load and the drive, both reduced to the crank."),
            after=["load_torque", "drive_torque"],
        ),
        PlotView(
            "energy",
            tr("Energy"),
            lambda _: energy_chart(v),
            note=tr("E and T over a turn, from their values at φ = 0."),
            after=["drive_torque", "energy_swing", "steady_swing"],
        ),
        PlotView(
            "sizes",
            tr("Other flywheels"),
            tried,
            note=tr("The crank's speed with a smaller or a larger flywheel."),
            controls=["size"],
            after=["flywheel"],
        ),
    ]
    return Bench(views, [Control("size", tr("Share of J_f"), 100, "%", low=0, high=300, step=10, fine=1)])


def fitted(state: BenchState) -> float:
    """The student's own flywheel. There is no dial for it until the question is over: that would solve it."""
    answer = state.answers.get("flywheel")
    return min(max(answer, 0.0), HEAVIEST) if isinstance(answer, float) else 0.0


def run(v: Variant, flywheel: float) -> dynamics.Run:
    return cycle(v).run(own_inertia(v) + flywheel, v.givens.speed)


def caption(flywheel: float) -> str:
    return tr("flywheel of {flywheel:.4g} kg·m²", flywheel=flywheel) if flywheel else tr("no flywheel")


def machine_marks(v: Variant, pose: Motion) -> Marks:
    g, (pin, ram) = v.givens, (pose.points[name].position[0] for name in "AB")
    motor, rim = MOTOR * g.crank, RIM * g.crank
    start, end = rim * unit(np.array([g.cut_start, g.cut_end]))
    cut: list[Shape] = (
        [Arrow(ram - 1.6 * g.crank, ram - 0.55 * g.crank)] if is_cutting(g, pose.angles)[0] else []
    )
    return {
        "force": cut,
        "cut_start": [
            Label(start, "", toward=start),
            Cross(start),
            Line(rim * unit(np.linspace(g.cut_start, g.cut_end, 16))),
        ],
        "cut_end": [Label(end, "", toward=end), Cross(end)],
        "shaft_inertia": [Label(-0.4j * g.crank, "", toward=-1j)],
        "motor_inertia": [Label(motor, "", toward=-1)],
        "gear_ratio": [Label(motor * 0.7, "", toward=1)],
        "steady_inertia": [
            Label(g.crank * (0.75 - 0.75j), "", toward=1 - 1j),
            Circle(0j, g.crank),
            Circle(motor, PINION * g.crank),
        ],
        "link_inertia": [Label((pin + ram) / 2, "", toward=1j), Line([pin, ram]), Block(ram, 0)],
        "flywheel": [Label(-rim * (0.7 + 0.7j), "", toward=-1), Circle(0j, rim)],
        "rim_mass": [Label(motor - 0.6 * g.crank, "", toward=-1), Circle(motor, 0.6 * g.crank)],
    }


def machine_film(v: Variant, state: BenchState) -> Film:
    """The machine against time, so that the crank is seen to slow in the cut."""
    g, motion = v.givens, run(v, fitted(state))
    motor, marks = MOTOR * g.crank, linkage_marks(v, state, partial(machine_marks, v))
    drive: list[Shape] = [
        Fine([Circle(0j, g.crank, Ink.CONSTRUCTION), Circle(motor, PINION * g.crank, Ink.CONSTRUCTION)]),
        Pin(motor),
        Label(motor, tr("motor"), Ink.GROUND, toward=-1j),
    ]

    def overlay(pose: Motion) -> list[Shape]:
        return [*drive, *marks(pose), Label(pose.points["B"].position[0], tr("ram"), Ink.OUTPUT, toward=1j)]

    keep = [complex(-g.rod - 2 * g.crank), motor - 0.7j * g.crank, RIM * g.crank * (1 + 1j)]
    poses = linkage_film(v.mechanism, overlay=overlay, keep=keep)

    def frame(milliseconds: float) -> Frame:
        angle = float(np.interp(milliseconds / 1000, motion.times, motion.angles))
        speed = np.interp(angle, motion.angles, motion.speeds) / RPM
        readout = [
            tr(
                "at {angle:.0f}°, {speed:.0f} rpm, {flywheel}",
                angle=math.degrees(angle),
                speed=speed,
                flywheel=caption(fitted(state)),
            )
        ]
        return Frame(poses.frame(math.degrees(angle)).scenes, readout)

    home = 1000 * float(np.interp(g.angle % math.tau, motion.angles, motion.times))
    return Film(frame, stop=1000 * motion.times[-1], home=home, step=10, symbol="t", unit="ms")


def speed_chart(v: Variant, flywheel: float, *, exact: bool) -> Chart:
    """The crank's speed over a turn, read coarsely unless `exact`.

    δ falls in step with the inertia, so a fine reading of one wrong flywheel would give the right one.
    """
    g, motion = v.givens, run(v, flywheel)
    mean, allowed = g.speed / RPM, g.speed / RPM * g.fluctuation / 2
    speeds = motion.speeds / RPM
    if not exact:
        doublings = max(0, math.ceil(math.log2(max(float(np.ptp(speeds)), allowed) / (5 * allowed))))
        speeds = mean + differences.read_to(speeds - mean, allowed / 2 * 2**doublings)
    half = max(2.5 * allowed, 1.1 * float(np.abs(speeds - mean).max()))
    return Chart(
        tr(
            "δ = {fluctuation:.4f} with {flywheel}",
            fluctuation=motion.fluctuation,
            flywheel=caption(flywheel),
        )
        if exact
        else tr("Speed with {flywheel}", flywheel=caption(flywheel)),
        Axis(tr("crank angle φ"), "deg"),
        Axis("n", "rpm", limits=(mean - half, mean + half)),
        [Series("n", np.degrees(motion.angles), speeds, Ink.VELOCITY)],
        [Rule(tr("allowed"), y=mean + allowed, ink=Ink.TARGET), Rule(y=mean - allowed, ink=Ink.TARGET)],
    )


def over_turn(v: Variant, title: str, axis: Axis, curves: dict[str, Reals]) -> Chart:
    degrees = np.degrees(cycle(v).angles)
    inks = (Ink.OUTPUT, Ink.DRIVE)
    series = [Series(label, degrees, y, ink) for (label, y), ink in zip(curves.items(), inks, strict=False)]
    return Chart(title, Axis(tr("crank angle φ"), "deg"), axis, series)


def torque_chart(v: Variant) -> Chart:
    turn = cycle(v)
    load = -dynamics.reduced_torque(v.mechanism.solve(turn.angles)) * is_cutting(v.givens, turn.angles)
    curves = {tr("cut, −M_r"): load, tr("drive, M_d"): np.full(len(load), turn.drive_torque)}
    return over_turn(v, tr("Reduced torques"), Axis("M", "N·m"), curves)


def energy_chart(v: Variant) -> Chart:
    curves = {
        tr("whole machine, E"): cycle(v).energy,
        tr("steady part, T"): cycle(v).steady_energy(v.givens.speed),
    }
    return over_turn(v, tr("Kinetic energy gained"), Axis(tr("energy"), "J"), curves)


def measurements(v: Variant) -> Table:
    motion = v.mechanism.solve(np.arange(25) * ROW)
    ram = motion.sliders["ram"]
    columns = [
        Column.measured("φ", "deg", motion.angles, 0),
        Column.measured("s", "mm", ram.position - ram.position[0], 2),
        Column.measured("v", "m/s", ram.velocity, 4),
        Column.measured("v_S", "m/s", np.abs(motion.points["S"].velocity), 4),
        Column.measured("ω₂", "rad/s", motion.links["rod"].omega, 4),
    ]
    return Table(tr("Ram and rod, with the crank at its mean speed"), columns)
