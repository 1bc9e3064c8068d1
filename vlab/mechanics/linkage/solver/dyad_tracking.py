"""Follows a dyad round the crank's travel by its margin, which does not depend on the side taken.

Where the margin crosses zero the crank locks. Where it only touches zero the two assemblies meet in a
change point, and the smooth motion goes on into the other side.
"""

from collections.abc import Callable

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
from vlab.mechanics.linkage.solver.dyads import TOUCH, Dyad
from vlab.mechanics.linkage.solver.frames import Frames
from vlab.mechanics.plane import TURN, Reals

SAMPLES_PER_TURN = 720
LARGEST_TURN = 0.1
ZOOM = np.linspace(0, 1, 129)
# A dyad with less margin than this at a limit that another group has set locks there too.
ALSO_LOCKED = 1e-7

Margin = Callable[[Reals], Reals]


def track_dyad(branch: Branch, dyad: Dyad, side: float) -> Tracker:
    start = branch.linkage.start

    def margin(angles: Reals) -> Reals:
        return dyad.margin(branch.frames(angles.ravel())).reshape(angles.shape)

    travel = survey(branch, dyad, margin)
    flips = np.array([change.angle for change in travel.changes if change.sharp])

    def place(frames: Frames, angles: Reals) -> Frames:
        if len(flips) == 0:
            return dyad.place(frames, side)
        if travel.period:
            angles = start + (angles - start) % travel.period
        passed = np.searchsorted(flips, angles) - np.searchsorted(flips, start)
        return dyad.place(frames, np.where(passed % 2, -side, side))

    return Tracker(dyad.group, place, travel)


def survey(branch: Branch, dyad: Dyad, margin: Margin) -> Travel:
    start, period = branch.linkage.start, branch.period
    angles, frames = scan(branch)
    margins = dyad.margin(frames)
    if not margins[np.searchsorted(angles, start)] > TOUCH:
        raise singular_start(branch.linkage, dyad.group)
    if period:  # wrap to the last bit, or a dip midway between two samples could be found twice or never
        angles = np.append(angles[-2] - period, angles)
        margins = np.concatenate([margins[-2:-1], margins[:-1], margins[:1]])
    weak_ends = [] if period else angles[[0, -1]][~(margins[[0, -1]] > ALSO_LOCKED)].tolist()
    dips = lowest_points(margin, angles, margins)
    depths = dyad.clearance(branch.frames(dips)) if len(dips) else dips
    touches = dips[np.abs(depths) <= TOUCH]
    blocked = np.concatenate([angles[~(margins >= -TOUCH)], dips[depths < -TOUCH]])
    if period:
        touches, blocked = np.sort(start + (touches - start) % period), start + (blocked - start) % period
        if len(blocked) == 0:
            changes = change_points(margin, touches)
            if not dyad.two_sided or sum(change.sharp for change in changes) % 2 == 0:
                return Travel(period, None, changes)
            if 2 * period > MAX_TURNS * TURN:
                raise endless(branch.linkage, dyad.group)
            return Travel(2 * period, None, change_points(margin, np.append(touches, touches + period)))
        touches, blocked, angles = (np.append(x - period, x) for x in (touches, blocked, angles))
    ends, locks = limits(margin, np.sort(angles), blocked, start)
    low, high = ends.tolist()
    changes = change_points(margin, touches[(low < touches) & (touches < high)])
    return Travel(None, (low, high), changes, (*locks, *weak_ends))


def change_points(margin: Margin, touches: Reals) -> tuple[ChangePoint, ...]:
    """The dyad's change points.

    The margin usually grows as the square of the distance from a touch, and the dyad changes side.

    If the bodies that hold the dyad turn back just there, it grows as the fourth power: the dyad turns
    back too, and the touch is too flat to be placed as finely.
    """
    if len(touches) == 0:
        return ()
    near, far = margin(touches[:, None, None] + 0.003 * np.array([[-1, 1], [-2, 2]])).sum(axis=2).T
    return tuple(map(ChangePoint, touches.tolist(), (~(far > 8 * near)).tolist()))


def scan(branch: Branch) -> tuple[Reals, Frames]:
    """Poses so close that no link turns far between two, even one that whips round near a singular pose."""
    angles = even_angles(branch)
    frames = branch.frames(angles)
    for _ in range(6):
        turns = [np.abs(np.diff(link.axis)) for link in frames.values()]
        fast = np.flatnonzero(np.max(turns, axis=0) > LARGEST_TURN)
        if not 0 < len(fast) < len(angles) / 4:
            break
        extra = angles[fast, None] + np.diff(angles)[fast, None] * (np.arange(1, 16) / 16)
        angles = np.union1d(angles, extra)
        frames = branch.frames(angles)
    return angles, frames


def even_angles(branch: Branch) -> Reals:
    """Evenly spaced angles from end to end of the travel, with the start among them."""
    start = branch.linkage.start
    if branch.limits is None:
        count = round(SAMPLES_PER_TURN * (branch.period or TURN) / TURN)
        return start + np.arange(0.0, count + 1) * (TURN / SAMPLES_PER_TURN)
    # Links move ever faster as the crank nears a lock, so the samples crowd there.
    low, high = branch.limits
    count = round(SAMPLES_PER_TURN * max(1, (high - low) / np.pi))
    angles = np.clip(low + (high - low) * np.sin(np.linspace(0, np.pi / 2, count)) ** 2, low, high)
    return np.union1d(angles, [start])


def lowest_points(margin: Margin, angles: Reals, margins: Reals) -> Reals:
    """The angle at the bottom of each dip that might reach zero between samples."""
    before, here, after = margins[:-2], margins[1:-1], margins[2:]
    lowest = (here < before) & (here <= after) & (here >= -TOUCH) & (here < 2 * (before + after - 2 * here))
    dips = np.flatnonzero(lowest)
    if len(dips) == 0:
        return angles[:0]
    left, right, rows = angles[dips], angles[dips + 2], np.arange(len(dips))
    for _ in range(2):
        grid = left[:, None] + (right - left)[:, None] * ZOOM
        values = margin(grid)
        best = np.clip(np.argmin(values, axis=1), 1, len(ZOOM) - 2)
        left, right = grid[rows, best - 1], grid[rows, best + 1]
    before, here, after = (values[rows, best + shift] for shift in (-1, 0, 1))
    vertex = np.clip(np.nan_to_num((before - after) / (before + after - 2 * here) / 2), -1, 1)
    return np.asarray((left + right) / 2 + vertex * (right - left) / 2)


def limits(margin: Margin, angles: Reals, blocked: Reals, start: float) -> tuple[Reals, list[float]]:
    """The travel round `start`, and those of its two ends that are this dyad's doing."""
    walls = np.array(
        [blocked[blocked < start].max(initial=-np.inf), blocked[blocked > start].min(initial=np.inf)]
    )
    ends = angles[(walls[0] + 1e-12 < angles) & (angles < walls[1] - 1e-12)][[0, -1]]
    found = np.isfinite(walls)
    if found.any():
        ends[found] = last_clear(margin, ends[found], walls[found])
    return ends, ends[found].tolist()


def last_clear(margin: Margin, clear: Reals, blocked: Reals) -> Reals:
    rows = np.arange(len(clear))
    for _ in range(5):
        grid = clear[:, None] + (blocked - clear)[:, None] * ZOOM
        closed = ~(margin(grid) > 0)
        closed[:, -1] = True
        first = np.maximum(np.argmax(closed, axis=1), 1)
        clear, blocked = grid[rows, first - 1], grid[rows, first]
    return clear
