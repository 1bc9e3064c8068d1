"""A linkage's true motion under its motor: the run-up from rest, and the steady cycle.

Without friction, the torque that the linkage needs is T(φ) + c(φ)·ω + J(φ)·ε + J′(φ)·ω²/2, and the
solver gives the four functions. Friction depends on the motion itself, so each turn is integrated again with
the friction that the last pass met, until the two agree.
"""

import math
from bisect import bisect
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from vlab.errors import InputError
from vlab.mechanics.linkage.errors import in_degrees
from vlab.mechanics.linkage.model import Motor
from vlab.mechanics.linkage.solver.branch import Branch
from vlab.mechanics.linkage.solver.frames import Frames, at_speed
from vlab.mechanics.linkage.statics.forces import find_forces
from vlab.mechanics.linkage.structure import Structure
from vlab.mechanics.plane import TURN, Reals
from vlab.messages import tr

TABLE_STEPS, SAMPLES = 1440, 721
"""In a turn: of the four functions, and of a result."""
MAX_TURNS, MAX_PASSES = 500, 30
SETTLED = 0.99
"""The run-up ends with the first cycle whose mean speed is this share of the steady one."""
CREEP = 1e-6
"""In rad/s. A crank at rest has no friction, so it is taken to be just moving."""
PATIENCE = 1e6
"""Seconds after which a turn that is not done never will be."""


@dataclass(frozen=True, eq=False)
class Trajectory:
    """The crank's angle from its start, and its speed, against time. Both count in the drive's sense."""

    times: Reals
    angles: Reals
    speeds: Reals

    @property
    def mean_speed(self) -> float:
        """The angle turned over the time taken."""
        return float((self.angles[-1] - self.angles[0]) / (self.times[-1] - self.times[0]))

    @property
    def fluctuation(self) -> float:
        """The greatest speed less the least, over the mean."""
        return float(np.ptp(self.speeds)) / self.mean_speed


class Running:
    """A machine on its motor. Each result raises InputError if it stalls, runs away or locks itself."""

    def __init__(self, branch: Branch, structure: Structure, motor: Motor) -> None:
        self._branch, self._structure, self._linkage, self._motor = branch, structure, branch.linkage, motor
        if branch.period is None:
            raise self._error(tr("a motor needs a crank that turns fully"))
        self._period, self._sense = branch.period, math.copysign(1, self._linkage.drive.speed)
        count = round(TABLE_STEPS * self._period / TURN)
        self._step = self._period / count
        self._angles = (np.arange(count) + 0.5) * self._step
        self._terms = self._tabulate()
        self._friction = np.zeros(count)

    @cached_property
    def steady(self) -> Trajectory:
        """The cycle that repeats itself, found by shooting from where the mean torques balance."""
        before = self._balanced_speed()
        gain_before = self._turn(before).speeds[-1] - before
        speed = before + gain_before
        for _ in range(MAX_PASSES):
            cycle = self._turn(speed)
            gain = cycle.speeds[-1] - speed
            if abs(gain) <= 1e-7 * speed and abs(speed - before) <= 1e-3 * speed:
                return cycle
            step = gain * (speed - before) / (gain_before - gain) if gain != gain_before else gain
            before, gain_before, speed = speed, gain, min(max(speed + step, speed / 2), 2 * speed)
        raise self._error(tr("no steady cycle was found"))

    @cached_property
    def _turns(self) -> list[Trajectory]:
        target, turns = SETTLED * self.steady.mean_speed, [self._turn(0.0)]
        while turns[-1].mean_speed < target:
            last = turns[-1]
            if last.speeds[-1] - last.speeds[0] < 1e-7 * target:
                raise self._error(
                    tr(
                        "the machine crawls at {speed:.4g} rad/s, short of its working speed",
                        speed=last.mean_speed,
                    )
                )
            if len(turns) * self._period >= MAX_TURNS * TURN:
                raise self._error(tr("the run-up takes more than the limit of {most} turns", most=MAX_TURNS))
            turn = self._turn(last.speeds[-1])
            turns.append(Trajectory(turn.times + last.times[-1], turn.angles + last.angles[-1], turn.speeds))
        return turns

    @cached_property
    def run_up(self) -> Trajectory:
        """From rest at the drive's start, until the mean speed of a cycle is within 1 % of the steady one."""
        parts = zip(*((one.times, one.angles, one.speeds) for one in self._turns), strict=True)
        return Trajectory(*(np.concatenate([some[0][:1], *(one[1:] for one in some)]) for some in parts))

    def time_to(self, share: float) -> float:
        """When the speed, averaged over a cycle, reaches this share of the steady one. It is at most 0.99."""
        if not 0 < share <= SETTLED:
            raise InputError(f"time_to: give a share above 0 and up to {SETTLED}, not {share}")
        middles = [0.0, *((one.times[0] + one.times[-1]) / 2 for one in self._turns)]
        shortfalls = [1.0, *(1 - one.mean_speed / self.steady.mean_speed for one in self._turns)]
        # The shortfall dies away nearly exponentially.
        return float(np.interp(-math.log(1 - share), -np.log(np.maximum(shortfalls, 1e-9)), middles))

    def torque(self, speed: float) -> float:
        """The motor's torque at this speed of the crank."""
        curve = self._motor.curve
        row = min(max(bisect(curve, (speed,)), 1), len(curve) - 1)
        (slow, first), (fast, second) = curve[row - 1], curve[row]
        return first + (second - first) * (speed - slow) / (fast - slow)

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self._linkage.source}: motor: {cause}")

    def _position(self, angle: float) -> str:
        return in_degrees(round(self._linkage.drive.start + self._sense * angle, 4) % TURN)

    def _needed(self, speeds: Reals | float, gains: Reals | float, *, ideal: bool) -> Reals:
        """The drive torque at the table's angles, for these speeds and accelerations."""
        linkage, zero = self._linkage, np.zeros_like(self._angles)
        if ideal:
            linkage = replace(
                linkage, pins={}, sliders=tuple(replace(one, friction=0.0) for one in linkage.sliders)
            )
        frames = at_speed(self._frames, self._sense * (zero + speeds), self._sense * (zero + gains))
        forces = find_forces(linkage, self._structure, frames, ())
        for lock in forces.self_locks:
            raise self._error(
                tr("at {angle} {lock}", angle=self._position(self._angles[lock.poses][0]), lock=lock)
            )
        return self._sense * forces.effort

    @cached_property
    def _frames(self) -> Frames:
        return self._branch.frames(self._linkage.drive.start + self._sense * self._angles)

    def _tabulate(self) -> Reals:
        rest, ahead, back, gaining = (
            self._needed(speed, gain, ideal=True) for speed, gain in ((0, 0), (1, 0), (-1, 0), (0, 1))
        )
        inertia = gaining - rest + self._motor.inertia
        if not inertia.min() > 1e-6 * abs(inertia).max():
            raise self._error(tr("nothing has inertia in some poses; give the crank or the motor some"))
        return np.array([rest, (ahead - back) / 2, (ahead + back) / 2 - rest, inertia])

    def _balanced_speed(self) -> float:
        """The lowest speed at which the motor's torque falls below the mean torque at an even speed."""
        from scipy.optimize import brentq

        def surplus(speed: float) -> float:
            return self.torque(speed) - float(self._needed(speed, 0, ideal=False).mean())

        rows = [speed for speed, _ in self._motor.curve if speed > CREEP] or [1.0]
        speeds = [CREEP, *rows[:: len(rows) // 20 + 1], *(rows[-1] * 2**power for power in range(8))]
        if surplus(CREEP) <= 0:
            raise self._error(
                tr("its starting torque is less than the mean torque of the loads, so it stalls")
            )
        for low, high in pairwise(speeds):
            if surplus(high) < 0:
                return float(brentq(surplus, low, high, rtol=1e-6))
        raise self._error(tr("its torque never falls to that of the loads, so the machine runs away"))

    def _turn(self, speed: float) -> Trajectory:
        """One cycle from the start angle, at this first speed."""
        for _ in range(MAX_PASSES):
            cycle = self._integrate(speed)
            if not self._linkage.has_friction:
                return cycle
            speeds = np.sqrt(np.maximum(np.interp(self._angles, cycle.angles, cycle.speeds**2), CREEP**2))
            rest, damping, square, inertia = self._terms
            driven = np.array(list(map(self.torque, speeds.tolist())))
            ideal = rest + (damping + square * speeds) * speeds
            gains = (driven - ideal - self._friction) / inertia
            friction = (
                self._needed(speeds, gains, ideal=False) - ideal - (inertia - self._motor.inertia) * gains
            )
            change, self._friction = np.abs(friction - self._friction).mean(), friction
            if change <= 1e-6 * np.abs(friction).mean() + 1e-12:
                return cycle
        raise self._error(tr("the motion with this much friction could not be found"))

    def _integrate(self, speed: float) -> Trajectory:
        from scipy.integrate import solve_ivp

        table = np.vstack([self._terms[0] + self._friction, self._terms[1:]]).T.tolist()

        def rates(_: float, state: Reals) -> tuple[float, float]:
            angle, speed = state.tolist()
            row, share = divmod(angle / self._step - 0.5, 1)
            before, after = table[int(row) % len(table)], table[int(row + 1) % len(table)]
            rest, damping, square, inertia = (a + share * (b - a) for a, b in zip(before, after, strict=True))
            return speed, (self.torque(speed) - rest - (damping + square * speed) * speed) / inertia

        events = [lambda _, state: state[0] - self._period, lambda _, state: state[1] + CREEP]
        for event in events:
            event.terminal = True  # type: ignore[attr-defined]
        found = solve_ivp(
            rates, (0, PATIENCE), [0, speed], "LSODA", events=events, dense_output=True, rtol=1e-8, atol=1e-10
        )
        if not (found.sol and found.t_events and len(found.t_events[0])):
            raise self._error(
                tr("the machine stalls with the crank at {angle}", angle=self._position(found.y[0, -1]))
            )
        times = np.linspace(0, found.t[-1], SAMPLES)
        return Trajectory(times, *found.sol(times))
