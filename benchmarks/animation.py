"""A lab's moving figure at 80 by 24, on a local terminal and over SSH, beside a bare Textual widget."""

import asyncio
import statistics
import sys
from collections.abc import Iterator

from benchmarks.figures import Figure, Frames
from benchmarks.releases import REPOSITORY
from benchmarks.ssh import made_up_class, serving
from benchmarks.terminal import VLAB, terminal

LABS = ("rocker", "assur", "gears")
SECONDS, LONGEST_FILM_SECONDS = 6, 13
PAUSE = "\x10"
LEAST_FRAMES, MOST_COST, MOST_RATE = 20, 1.6, 60
BARE = "a bare widget"


def measure() -> Iterator[Figure]:
    with terminal(sys.executable, "-m", "benchmarks.bare_widget") as screen:
        screen.watch(2)
        bare = screen.watch(SECONDS)
    for lab in LABS:
        with terminal(*VLAB, "run", lab) as screen:
            screen.seconds_until("Question 1")
            first = screen.watch(SECONDS)
            screen.watch(LONGEST_FILM_SECONDS - SECONDS)
            again = screen.watch(SECONDS)
            screen.send(PAUSE)
            screen.watch(0.5)
            still = screen.watch(SECONDS / 2)
        yield from _pace(f"{lab}, first turn", first, bare)
        yield Figure(f"{lab}, a new frame", first.cost, "ms", BARE, bare.cost)
        target, met = f"at most {MOST_COST} times it", again.cost <= MOST_COST * bare.cost
        yield Figure(f"{lab}, a frame shown before", again.cost, "ms", BARE, bare.cost, target, met)
        target, met = (
            f"under {MOST_RATE}, none when paused",
            again.output < MOST_RATE and not still.output,
        )
        yield Figure(f"{lab}, output", again.output, "kB/s", "paused", still.output, target, met)
    yield from _pace("rocker over SSH", asyncio.run(_over_ssh()), bare)
    yield _key_press()


def _pace(name: str, frames: Frames, bare: Frames) -> Iterator[Figure]:
    target, met = f"at least {LEAST_FRAMES}", frames.rate >= LEAST_FRAMES
    yield Figure(name, frames.rate, "frames/s", BARE, bare.rate, target, met)
    yield Figure(f"{name}, gap between frames, 95th percentile", frames.long_gap, "ms", BARE, bare.long_gap)


async def _over_ssh() -> Frames:
    with made_up_class(REPOSITORY, 1) as (folder, (seat,), _):
        async with serving(REPOSITORY, folder) as (_, port):
            await seat.sit_down(port, watching=True)
            seat.frames = Frames(SECONDS)
            await asyncio.sleep(SECONDS)
            return seat.frames


def _key_press() -> Figure:
    medians = []
    with terminal(*VLAB, "run", LABS[0]) as screen:
        screen.seconds_until("Question 1")
        for _ in range(2):
            screen.watch(1)
            times = []
            for letter in "@&|!" * 4:  # signs that nothing else on the screen has
                screen.send(letter)
                times.append(1000 * screen.seconds_until(letter))
                screen.send("\x15")
                screen.watch(0.13)
            medians.append(statistics.median(times))
            screen.send(PAUSE)
    return Figure("a key painted while it plays, median", medians[0], "ms", "paused", medians[1])
