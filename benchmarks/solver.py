"""The linkage solver beside pylinkage and release 1.0, with friction, and with the number of steps."""

import math
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from pylinkage.actuators import Crank
from pylinkage.components import Ground
from pylinkage.dyads import RRRDyad
from pylinkage.simulation import Linkage

from benchmarks.figures import Figure, best_seconds
from benchmarks.releases import REPOSITORY, unpack_release_1
from vlab.files.toml import read_toml
from vlab.mechanics.linkage.mechanism import Mechanism

MECHANISMS = Path(__file__).parents[1] / "tests" / "data" / "mechanisms"
TIMED_TURN = """
import sys, timeit, vlab
mechanism = vlab.Mechanism.load(sys.argv[1])
angles = mechanism.sweep(360)
print(1e3 * min(timeit.repeat(lambda: mechanism.solve(angles).forces.drive_torque, number=1, repeat=200)))
"""


def peer_turn(four_bar: Mechanism, steps: int) -> Callable[[], object]:
    """The four-bar in pylinkage, checked to give the same motion of B. It is spared the coupler point."""
    coupler, start = four_bar.links["coupler"].points, four_bar.assembly.points["B"]
    o, c = (Ground(place.real, place.imag) for place in four_bar.ground.values())
    crank = Crank(o, abs(four_bar.links["crank"].points["A"]), angular_velocity=math.tau / steps)
    rocker = abs(four_bar.links["rocker"].points["B"])
    b = RRRDyad(crank.output, c, abs(coupler["B"]), rocker, x=start.real, y=start.imag)
    linkage = Linkage([o, c, crank, b])
    linkage.set_input_velocity(crank, four_bar.drive.speed)
    theirs = linkage.step_fast_with_kinematics(steps)
    point = four_bar.solve(four_bar.sweep(steps) + math.tau / steps).points["B"]
    for peer, ours in zip(theirs, (point.position, point.velocity, point.acceleration), strict=True):
        np.testing.assert_allclose(peer[:, -1] @ [1, 1j], ours, atol=1e-8)
    return lambda: linkage.step_fast_with_kinematics(steps)


def turn(mechanism: Mechanism, steps: int, forces: bool = False) -> Callable[[], object]:
    angles = mechanism.sweep(steps)

    def work() -> object:
        motion = mechanism.solve(angles)
        return motion.points, forces and motion.forces

    return work


def side_by_side(ours: Callable[[], object], theirs: Callable[[], object], rounds: int = 20) -> list[float]:
    """Milliseconds for each, taken in alternation so that both meet the same disturbances."""
    times = [(best_seconds(ours, 5), best_seconds(theirs, 5)) for _ in range(rounds)]
    return [1e3 * min(column) for column in zip(*times, strict=True)]


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def beside_release_1() -> list[Figure]:
    def timed(folder: Path, name: str) -> float:
        command = [sys.executable, "-c", TIMED_TURN, MECHANISMS / f"{name}.toml"]
        return float(subprocess.check_output(command, cwd=folder))

    figures = []
    with tempfile.TemporaryDirectory() as scratch:
        folders = REPOSITORY, unpack_release_1(Path(scratch))
        for name in ("four-bar", "slotted-lever", "assur-iii"):
            new, old = np.min([[timed(folder, name) for folder in folders] for _ in range(4)], axis=0)
            label = f"{name} with forces, 360 steps"
            figures.append(Figure(label, new, "ms", "release 1.0", old, "no slower", new <= 1.05 * old))
    return figures


def with_friction() -> list[Figure]:
    figures = []
    for name in ("loaded/pump-friction", "loaded/shaper-cut", "assur-iii"):
        data = read_toml(MECHANISMS / f"{name}.toml")
        pins = [pin for pin, bodies in Mechanism.from_data(data).holders.items() if len(bodies) > 1]
        rough = Mechanism.from_data(data | {"pins": {pin: {"radius": 0.01, "friction": 0.1} for pin in pins}})
        rough, smooth = (
            replace(rough, pins=some, sliders=tuple(replace(one, friction=share) for one in rough.sliders))
            for some, share in ((rough.pins, 0.1), ({}, 0.0))
        )
        ours, ideal = side_by_side(turn(rough, 360, True), turn(smooth, 360, True), rounds=6)
        label = f"{name} with friction in every pair, 360 steps"
        figures.append(Figure(label, ours, "ms", "with none", ideal, "at most 10 times", ours <= 10 * ideal))
    return figures


def measure() -> list[Figure]:
    four_bar_data, triad_data = (read_toml(MECHANISMS / f"{name}.toml") for name in ("four-bar", "assur-iii"))
    four_bar, triad = Mechanism.from_data(four_bar_data), Mechanism.from_data(triad_data)
    figures = []
    for steps, share, target in ((360, 1.0, "at least as fast"), (3600, 0.5, "twice as fast")):
        ours, peer = side_by_side(turn(four_bar, steps), peer_turn(four_bar, steps))
        figures.append(
            Figure(f"four-bar, {steps} steps", ours, "ms", "pylinkage", peer, target, ours <= share * peer)
        )

    cases: dict[str, Callable[[], object]] = {
        "class III with forces, 360 steps": turn(triad, 360, forces=True),
        "the same, with reading, assembling and tracing": lambda: turn(
            Mechanism.from_data(triad_data), 360, True
        )(),
    }
    for name, work in cases.items():
        ours, peer = side_by_side(work, peer_turn(four_bar, 360), rounds=6)
        beside = "pylinkage's four-bar"
        figures.append(Figure(name, ours, "ms", beside, peer, "at most 100 times", ours <= 100 * peer))

    cold, warm = side_by_side(lambda: turn(Mechanism.from_data(four_bar_data), 1)(), turn(four_bar, 1))
    figures.append(Figure("a new four-bar, from data to one pose", cold, "ms", "one more pose", warm))

    few, many = turn(triad, 10_000, forces=True), turn(triad, 100_000, forces=True)
    for name, unit, small, large in (
        ("time", "µs", best_seconds(few, 5) * 1e6 / 10_000, best_seconds(many, 3) * 1e6 / 100_000),
        ("memory", "kB", peak_bytes(few) / 1e3 / 10_000, peak_bytes(many) / 1e3 / 100_000),
    ):
        label = f"class III with forces, {name} a step at 100,000 steps"
        figures.append(
            Figure(label, large, unit, "at 10,000", small, "linear, within 1.5", large <= 1.5 * small)
        )
    return figures + beside_release_1() + with_friction()
