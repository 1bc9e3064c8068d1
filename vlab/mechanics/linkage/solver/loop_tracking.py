"""Follows a group of four or more links round the crank's travel, leaving a table of exact poses.

A step is taken only if the poses and derivatives at its two ends belong to one smooth curve, and the
Jacobian changes sign only at a pose that really exists, which is a change point. Otherwise the step
shrinks, and where it shrinks to nothing the crank locks. Any angle is then solved from the table.
"""

from dataclasses import dataclass

import numpy as np

from vlab.mechanics.linkage.solver.branch import (
    MAX_TURNS,
    Branch,
    ChangePoint,
    Tracker,
    Travel,
    endless,
    singular_start,
)
from vlab.mechanics.linkage.solver.frames import Frames
from vlab.mechanics.linkage.solver.higher_groups import SAME
from vlab.mechanics.linkage.solver.loops import Loops
from vlab.mechanics.plane import TURN, Flags, Indices, Reals

# Not a round number of degrees, because change points tend to be.
LONGEST_STEP = 0.0501237
SHORTEST_STEP = 1e-11
STEPS_AT_ONCE = 16
MAX_ROUNDS = 3000


@dataclass(frozen=True)
class Knots:
    """Exact poses. `curve[i]` holds the state at `angles[i]` and its two derivatives by the crank angle."""

    angles: Reals
    curve: Reals
    determinants: Reals

    def __getitem__(self, rows: slice | Indices) -> "Knots":
        return Knots(self.angles[rows], self.curve[rows], self.determinants[rows])

    def __add__(self, other: "Knots") -> "Knots":
        return Knots(
            np.concatenate([self.angles, other.angles]),
            np.concatenate([self.curve, other.curve]),
            np.concatenate([self.determinants, other.determinants]),
        )

    def between(self, left: Indices, angles: Reals) -> Reals:
        """States on the quintic that matches the knots `left` and `left + 1`."""
        step = (self.angles[left + 1] - self.angles[left])[:, None]
        along = (angles - self.angles[left])[:, None] / step

        def share(knot: Reals, t: Reals, h: Reals) -> Reals:
            value, first, second = knot.swapaxes(0, 1)
            blend = value * (1 + 3 * t + 6 * t**2) + first * (h * t * (1 + 3 * t)) + second * (h * t) ** 2 / 2
            return np.asarray(blend * ((1 - t) * (1 - t) ** 2))

        return share(self.curve[left], along, step) + share(self.curve[left + 1], 1 - along, -step)


def track_loops(branch: Branch, loops: Loops, state: Reals) -> Tracker:
    start, period = branch.linkage.start, branch.period
    tracer = Tracer(branch, loops)
    given = loops.given(branch.frames(np.array([start])))
    if not np.linalg.cond(loops.jacobian(*loops.terms(given, state[None]))[0]) < 1e6:
        raise singular_start(branch.linkage, loops.group)
    ahead = first = tracer.settle(np.array([start]), state[None])[0]
    low, high = branch.limits or (start - MAX_TURNS * TURN, start + MAX_TURNS * TURN)
    for end in np.arange(start + period, high + 1, period) if period else [high]:
        ahead = tracer.march(ahead, end)
        if ahead.angles[-1] != end or not period:
            break
        if loops.distance(ahead.curve[-1:, 0], state[None])[0] < SAME:
            return tracer.track(ahead, round((end - start) / TURN) * TURN, locks=[])
    else:
        raise endless(branch.linkage, loops.group)
    knots = tracer.march(first, low)[:0:-1] + ahead
    if period and knots.angles[0] == low:
        raise endless(branch.linkage, loops.group)
    return tracer.track(knots, None, locks=[end for end in knots.angles[[0, -1]] if end not in (low, high)])


class Tracer:
    def __init__(self, branch: Branch, loops: Loops) -> None:
        self.branch, self.loops = branch, loops
        self.changes: list[float] = []

    def settle(self, angles: Reals, state: Reals) -> tuple[Knots, Flags]:
        """The exact poses that these guesses lead to, and which of them were reached."""
        loops = self.loops
        given = loops.given(self.branch.frames(angles))
        for _ in range(5):
            step = loops.correction(given, state)
            state = state + step
            settled = np.all(np.abs(step) < 1e-8 * loops.scales(state), axis=1)
            if settled.all():
                break
        rates = loops.rates(given, state)
        curve = np.stack([state, rates.first, rates.second], axis=1)
        return Knots(angles, curve, np.linalg.det(rates.jacobian)), settled

    def march(self, knots: Knots, end: float) -> Knots:
        """The knots carried on to `end`, or as far as the crank can turn."""
        step = LONGEST_STEP
        for _ in range(MAX_ROUNDS):
            last = knots[-1:]
            here = last.angles[0]
            if here == end or step < SHORTEST_STEP:
                return knots
            count = min(STEPS_AT_ONCE, int(np.ceil(abs(end - here) / step)))
            reach = here + np.copysign(count * step, end - here)
            angles = np.linspace(here, end if abs(end - here) <= count * step else reach, count + 1)[1:]
            ahead = (angles - here)[:, None]
            value, first, second = last.curve[0]
            fresh, settled = self.settle(angles, value + ahead * (first + ahead / 2 * second))
            taken = self.sound_steps(last + fresh, settled)
            knots += fresh[:taken]
            if taken == count:
                step = min(2 * step, LONGEST_STEP)
            elif 2 * taken < count:
                step *= 0.3
        raise endless(self.branch.linkage, self.loops.group)

    def sound_steps(self, knots: Knots, settled: Flags) -> int:
        """How many steps from the first knot stay on the branch. Notes the change points passed."""
        steps = np.diff(knots.angles)[:, None]
        scales = self.loops.scales(knots.curve[1:, 0])
        value, first, second = np.diff(knots.curve, axis=0).swapaxes(0, 1) / scales
        _, mean_first, mean_second = (knots.curve[1:] + knots.curve[:-1]).swapaxes(0, 1) / 2 / scales
        length = np.abs(value).max(axis=1, keepdims=True) + np.abs(steps)
        # The trapezoid rule with its end correction must give the change of state from the derivatives.
        smooth = np.abs(value - steps * mean_first + steps**2 / 12 * second) < 1e-4 * length + 1e-12
        smooth &= np.abs(steps * (first - steps * mean_second)) < 1e-2 * length + 1e-12
        count = int(np.cumprod(settled & np.all(smooth & (length < 0.3), axis=1)).sum())
        signs = np.sign(knots.determinants[: count + 1])
        for index in np.flatnonzero(np.diff(signs)).tolist():
            change = self.change_point(knots[index : index + 2])
            if change is None:
                return int(index)
            self.changes.append(change)
        return count

    def change_point(self, ends: Knots) -> float | None:
        """Where the Jacobian vanishes between two knots, unless the step has leapt to another branch."""
        loops, (low, high) = self.loops, ends.angles
        for _ in range(6):
            angles = np.linspace(low, high, 65)
            given = loops.given(self.branch.frames(angles))
            states = ends.between(np.zeros(len(angles), np.intp), angles)
            signs = np.sign(np.linalg.det(loops.jacobian(*loops.terms(given, states))))
            index = int(np.argmax(np.diff(signs) != 0))
            low, high = angles[index : index + 2]
        return float(low) if loops.closed(given, states, 1e-11)[index] else None

    def track(self, knots: Knots, period: float | None, locks: list[float]) -> Tracker:
        loops, (low, high) = self.loops, knots.angles[[0, -1]].tolist()

        def place(frames: Frames, angles: Reals) -> Frames:
            if period:
                angles = low + (angles - low) % period
            left = np.clip(np.searchsorted(knots.angles, angles) - 1, 0, len(knots.angles) - 2)
            given, state = loops.given(frames), knots.between(left, angles)
            for _ in range(2):
                state += loops.correction(given, state)
            return loops.links(frames, given, state)

        limits = None if period else (low, high)
        changes = tuple(map(ChangePoint, sorted(self.changes)))
        return Tracker(loops.group, place, Travel(period, limits, changes, tuple(locks)))
