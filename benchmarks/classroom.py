"""A class at work over SSH on loopback, beside release 1.0.

    python -m benchmarks.classroom [--students N]... [--seconds 30]

A quarter of the class watch the figure move and press a key now and then. The rest pause it, type their
answers and think between them. The clients run on the same cores as the server.
"""

import argparse
import asyncio
import statistics
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path

from benchmarks.figures import Figure, p95
from benchmarks.releases import REPOSITORY, unpack_release_1
from benchmarks.ssh import Tally, cpu_seconds, family, made_up_class, serving

SIZES, SECONDS = (150, 300), 30.0
ARRIVALS_A_SECOND = 2.5
KEY_MS, VERDICT_MS, COST_SHARE = 150, 1000, 0.6
TURNS = 3
SLOW_LINK_BYTES, SLOW_LINK_SLICE = 4000, 100
BASELINE = "release 1.0"


async def hold_class(code: Path, students: int, seconds: float) -> Tally:
    with made_up_class(code, students) as (folder, seats, tally):
        watchers = seats[1::4]
        async with serving(code, folder) as (server, port):
            async with asyncio.TaskGroup() as arrivals:
                for seat in seats:
                    arrivals.create_task(seat.sit_down(port, watching=seat in watchers))
                    await asyncio.sleep(1 / ARRIVALS_A_SECOND)
            until, before = time.monotonic() + seconds, cpu_seconds(server)
            work = asyncio.gather(
                *(seat.watch(until) if seat in watchers else seat.answer(until) for seat in seats)
            )
            await asyncio.sleep(seconds)
            tally.cores_busy = (cpu_seconds(server) - before) / seconds
            await work
            tally.megabytes_each = sum(one.memory_full_info().pss for one in family(server)) / 1e6 / students
    return tally


async def cost_of_a_student(code: Path) -> float:
    """The server's processor time for one who logs in, opens the lab, pauses it and types every answer."""
    with made_up_class(code, 1) as (folder, (seat,), _):
        async with serving(code, folder) as (server, port):
            before = cpu_seconds(server)
            await seat.sit_down(port, watching=False)
            await seat.answer(thinking=(0.2, 0.2))
            return cpu_seconds(server) - before


async def first_key_on_a_slow_link(code: Path) -> float:
    """In ms, with no compression. The key is pressed a moment after the lab is on the screen."""

    async def carry(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with closing(writer):
            while data := await reader.read(SLOW_LINK_SLICE):
                await asyncio.sleep(len(data) / SLOW_LINK_BYTES)
                writer.write(data)
                await writer.drain()

    async def relay(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
        with suppress(ConnectionError, asyncio.CancelledError):
            await asyncio.gather(carry(reader, far_writer), carry(far_reader, writer))

    with made_up_class(code, 1) as (folder, (seat,), _):
        async with serving(code, folder) as (_, port), await asyncio.start_server(relay, "127.0.0.1") as link:
            await seat.sit_down(link.sockets[0].getsockname()[1], watching=True, compressed=False)
            waited = await seat.first_key()
            seat.channel.get_connection().abort()
            return waited


def class_figures(students: int, new: Tally, old: Tally) -> list[Figure]:
    def figure(name: str, unit: str, ours: float, theirs: float, most: float | None = None) -> Figure:
        target, met = ("", None) if most is None else (f"at most {most:.4g} {unit}", ours <= most)
        return Figure(f"{students} students, {name}", ours, unit, BASELINE, theirs, target, met)

    frames = (statistics.mean(tally.frame_rates or [0]) for tally in (new, old))
    return [
        figure("key painted, 95th percentile", "ms", p95(new.keys), p95(old.keys), KEY_MS),
        figure("verdict shown, 95th percentile", "ms", p95(new.verdicts), p95(old.verdicts), VERDICT_MS),
        figure("first paint, 95th percentile", "ms", p95(new.first_paints), p95(old.first_paints)),
        figure("PSS a student", "MB", new.megabytes_each, old.megabytes_each, old.megabytes_each),
        figure("processor", "cores", new.cores_busy, old.cores_busy),
        figure(f"lost of {len(new.verdicts)} acknowledged", "answers", new.lost, old.lost, 0),
        figure("animation", "frames/s", *frames),
    ]


def measure(sizes: Sequence[int] = SIZES, seconds: float = SECONDS) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        both = REPOSITORY, unpack_release_1(Path(scratch))
        turns = [[asyncio.run(cost_of_a_student(code)) for code in both] for _ in range(TURNS)]
        new, old = map(statistics.median, zip(*turns, strict=True))
        target = f"at most {COST_SHARE} of it"
        yield Figure("one student's lab, processor", new, "s", BASELINE, old, target, new <= COST_SHARE * old)
        new, old = (asyncio.run(first_key_on_a_slow_link(code)) for code in both)
        yield Figure("first key on a 4 kB/s link", new, "ms", BASELINE, old, "within 1 s", new <= 1000)
        for students in sizes:
            yield from class_figures(
                students, *(asyncio.run(hold_class(code, students, seconds)) for code in both)
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, action="append", help=f"a class's size; else {SIZES}")
    parser.add_argument("--seconds", type=float, default=SECONDS, help="of work, once all have arrived")
    options = parser.parse_args()
    for one in measure(options.students or SIZES, options.seconds):
        print(one, flush=True)
