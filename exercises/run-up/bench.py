"""The figures, plots and tables that a student looks at."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from vlab.authoring import (
    Arrow,
    Axis,
    Bench,
    BenchState,
    Chart,
    Circle,
    Column,
    FigureView,
    Film,
    Ink,
    Label,
    Line,
    Marks,
    Motion,
    PlotView,
    Rule,
    Series,
    Shape,
    Table,
    TableView,
    Variant,
    linkage_film,
    linkage_marks,
    tr,
)

RIM, PINION = 1.35, 0.3
"""As drawn, in cranks."""
MOTOR = RIM + PINION
SPEEDS = ("working_speed", "time_constant", "run_up_time", "ripple")


def bench(v: Variant) -> Bench:
    return Bench(
        [
            FigureView(
                "machine",
                tr("Machine"),
                partial(_machine, v),
                note=tr("The press, its flywheel and its motor."),
            ),
            PlotView(
                "curve", tr("Motor"), partial(_curve, v), note=tr("The motor's torque against its own speed.")
            ),
            TableView("load", tr("Load"), partial(_load, v)),
            PlotView(
                "run_up",
                tr("Run-up"),
                partial(_run_up, v),
                after=SPEEDS,
                note=tr("The crank's true speed, from rest."),
            ),
            PlotView(
                "steady",
                tr("Steady turn"),
                partial(_steady, v),
                after=SPEEDS,
                note=tr("The crank's true speed in a steady turn."),
            ),
        ]
    )


def _machine(v: Variant, state: BenchState) -> Film:
    r = v.givens.crank
    motor = MOTOR * r
    wheel, pinion = Circle(0j, RIM * r, Ink.CONSTRUCTION), Circle(motor, PINION * r, Ink.OTHER)

    def own(pose: Motion) -> Marks:
        ram = pose.points["B"].position.item(0)
        is_working = pose.angles.item(0) % math.tau <= math.pi
        force: list[Shape] = [Arrow(ram - 1.4 * r, ram - 0.45 * r)] if is_working else []
        return {
            "force": force,
            "flywheel": [Label(RIM * r * (0.6 - 0.8j), "", toward=1 - 1j)],
            **{
                name: [Label(motor + 1j * PINION * r, "", toward=1j)]
                for name in ("stall", "free_speed", "rotor")
            },
            "ratio": [Label(RIM * r, "", toward=-1)],
            "inertia": [Label(RIM * r * 1j, "", toward=1j), wheel, pinion],
            "energy_swing": [
                Label(RIM * r * 1j, "", toward=1j),
                Line(RIM * r * np.exp(1j * np.linspace(0.32, 2.82, 20))),
            ],
        }

    marks = linkage_marks(v, state, own)

    def overlay(pose: Motion) -> list[Shape]:
        return [
            wheel,
            pinion,
            Label(motor - 1j * PINION * r, tr("motor"), Ink.OTHER, toward=-1j),
            *marks(pose),
        ]

    keep = [motor + PINION * r, -4.2 * r, 1j * RIM * r, -1j * RIM * r]
    return replace(linkage_film(v.mechanism, overlay=overlay, keep=keep), home=60)


def _curve(v: Variant, _: BenchState) -> Chart:
    line = Series("T", [0, v.all_numbers["free_speed"]], [v.givens.stall, 0], Ink.DRIVE)
    return Chart(tr("The motor's curve"), Axis(tr("motor speed n"), "rpm"), Axis("T", "N*m"), [line])


def _load(v: Variant, _: BenchState) -> Table:
    motion = v.mechanism.solve(np.radians(np.arange(0, 360, 15)))
    columns = [
        Column.measured("φ", "deg", motion.angles, 0),
        Column.measured("T", "N*m", motion.forces.drive_torque, 0),
    ]
    return Table(tr("The torque that the load takes, read to 1 N·m"), columns)


def _run_up(v: Variant, _: BenchState) -> Chart:
    running = v.mechanism.running
    run, rules = (
        running.run_up,
        [Rule("ω_w", y=running.steady.mean_speed), Rule("t₉₅", x=running.time_to(0.95))],
    )
    return Chart(
        tr("From rest"),
        Axis("t", "s"),
        Axis("ω", "rad/s"),
        [Series("ω", run.times[::10], run.speeds[::10])],
        rules,
    )


def _steady(v: Variant, _: BenchState) -> Chart:
    steady = v.mechanism.running.steady
    series = Series("ω", np.degrees(steady.angles) - 90, steady.speeds)
    return Chart(
        tr("A steady turn"),
        Axis(tr("crank angle φ"), "deg"),
        Axis("ω", "rad/s"),
        [series],
        [Rule("ω_w", y=steady.mean_speed)],
    )
