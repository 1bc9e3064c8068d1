"""A class at work in browsers on loopback, beside a lone student. The server is killed at the end.

    python -m benchmarks.browsers [--students N]... [--seconds 60]

Each logs in, opens a lab and answers every 30 s, a third of the time wrongly. As the page's script does,
they send each answer as a draft first, and ask for each page's moving figure. The clients run on the server's
own cores.
"""

import argparse
import asyncio
import gzip
import html
import random
import re
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlencode

from benchmarks.figures import Figure, p95
from benchmarks.releases import REPOSITORY
from benchmarks.ssh import LAB, PASSWORD, cpu_seconds, family, serving
from vlab.course.course import Course
from vlab.course.store.student import Student
from vlab.labs.format.answers import spell
from vlab.server.access.passwords import hash_password

SIZES, SECONDS, THINKING_SECONDS = (1000,), 60.0, 30.0
LONE_THINKING_SECONDS, ARRIVING_AT_ONCE, WRONG_SHARE = 1.0, 4, 1 / 3
VERDICT_MS, MOST_MEGABYTES = 300, 1000
HIDDEN = re.compile(r'<input type="hidden" name="(\w+)" value="([^"]*)"')
FILM = re.compile(r'data-film="([^"]+)"')


@dataclass
class Tally:
    verdicts: list[float] = field(default_factory=list)
    films: list[bool] = field(default_factory=list)
    failures: int = 0
    lost: int = 0
    megabytes: float = 0
    cores: float = 0


class Connection:
    """As little of HTTP as will do, since a client library would take more processor than the server."""

    def __init__(self, port: int, cookies: dict[str, str]) -> None:
        self._port, self._cookies = port, cookies
        self._line: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def fetch(self, path: str, form: dict[str, str] | None = None) -> tuple[int, str]:
        if self._line is None or self._line[0].at_eof():
            self._line = await asyncio.open_connection("127.0.0.1", self._port)
        (reader, writer), body = self._line, urlencode(form or {})
        writer.write(
            f"{'POST' if form else 'GET'} {path} HTTP/1.1\r\nHost: localhost\r\nAccept-Encoding: gzip\r\n"
            f"Cookie: {self._cookies.get('login', '')}\r\nContent-Length: {len(body)}\r\n"
            f"Content-Type: application/x-www-form-urlencoded\r\n\r\n{body}".encode()
        )
        first, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
        headers = dict(line.split(": ", 1) for line in lines)
        content = await reader.readexactly(int(headers["content-length"]))
        if "set-cookie" in headers:
            self._cookies["login"] = headers["set-cookie"].partition(";")[0]
        if "location" in headers:
            return await self.fetch(headers["location"].partition("#")[0])
        is_packed = "content-encoding" in headers
        return int(first.split()[1]), (gzip.decompress(content) if is_packed else content).decode()


class Seat:
    def __init__(self, course: Course, student: str, tally: Tally) -> None:
        self.student, self.told, self._tally, self._chance = student, 0, tally, random.Random(student)
        variant = course.variant(student, LAB)
        self._right = {
            name: spell(one, variant.answer(name), 6) for name, one in variant.exercise.questions.items()
        }
        self._page, self._film = "", None

    async def sit_down(self, port: int) -> None:
        cookies: dict[str, str] = {}
        self._pages, self._films = Connection(port, cookies), Connection(port, cookies)
        form = dict(HIDDEN.findall((await self._pages.fetch(f"/login?next=/labs/{LAB}"))[1]))
        _, self._page = await self._pages.fetch("/login", form | {"id": self.student, "password": PASSWORD})

    async def work(self, thinking: float) -> None:
        await asyncio.sleep(self._chance.uniform(0, thinking))
        while "q" in (form := dict(HIDDEN.findall(self._page))):
            begun, text = time.monotonic(), self._right[form["q"]]
            if self._chance.random() < WRONG_SHARE:
                text = f"{self._chance.uniform(1, 200):.4g}"
            await self._pages.fetch(f"/labs/{LAB}/reading", form | {"answer": text})
            sent = time.monotonic()
            status, page = await self._pages.fetch(f"/labs/{LAB}", form | {"answer": text})
            self._tally.verdicts.append(1000 * (time.monotonic() - sent))
            if status == 200 and 'class="verdict' in page:
                self.told, self._page = self.told + 1, page
                if self._film is None or self._film.done():
                    self._film = asyncio.create_task(self._watch())
            else:
                self._tally.failures += 1
            await asyncio.sleep(thinking - (time.monotonic() - begun))

    async def _watch(self) -> None:
        with suppress(ConnectionError, asyncio.IncompleteReadError):
            status, _ = await self._films.fetch(html.unescape(FILM.findall(self._page)[0]))
            self._tally.films.append(status == 200)


def made_up_course(folder: Path, students: int) -> Course:
    folder.mkdir()
    (folder / "secret").write_text("be" * 32)
    (folder / "course.toml").write_text(f'format = 1\ntitle = "Made-up"\ntimezone = "UTC"\n[labs.{LAB}]\n')
    course, hashed = (
        Course.create(folder, (Student(f"s{n:04}") for n in range(students))),
        hash_password(PASSWORD),
    )
    with course.records.transaction():
        for student in course.students():
            course.records.set_password_hash(student.id, hashed)
    return course


async def hold_class(students: int, seconds: float, thinking: float) -> Tally:
    tally, door = Tally(), asyncio.Semaphore(ARRIVING_AT_ONCE)

    async def arrive(seat: Seat) -> None:
        async with door:
            await seat.sit_down(port)

    with (
        tempfile.TemporaryDirectory() as scratch,
        closing(made_up_course(Path(scratch, "course"), students)) as course,
    ):
        with closing(made_up_course(Path(scratch, "twin"), students)) as twin:
            seats = [Seat(twin, student.id, tally) for student in twin.students()]
        async with serving(REPOSITORY, course.folder, web=True) as (server, port):
            await asyncio.gather(*map(arrive, seats))
            before, work = cpu_seconds(server), [asyncio.create_task(seat.work(thinking)) for seat in seats]
            for _ in range(10):
                await asyncio.sleep(seconds / 10)
                used = sum(one.memory_full_info().pss for one in family(server))
                tally.megabytes = max(tally.megabytes, used / 1e6)
            tally.cores = (cpu_seconds(server) - before) / seconds
            tally.failures += sum(task.done() and task.exception() is not None for task in work)
            for process in family(server):
                process.kill()
            for task in work:
                task.cancel()
            await asyncio.gather(*work, return_exceptions=True)
        stored = (len(course.records.log.of_student(seat.student)) for seat in seats)
        tally.lost = sum(max(seat.told - count, 0) for seat, count in zip(seats, stored, strict=True))
    return tally


def measure(sizes: Sequence[int] = SIZES, seconds: float = SECONDS) -> Iterator[Figure]:
    lone = asyncio.run(hold_class(1, 12, LONE_THINKING_SECONDS))
    for students in sizes:
        many = asyncio.run(hold_class(students, seconds, THINKING_SECONDS))
        for name, unit, read, most in (
            ("verdict shown, 95th percentile", "ms", lambda tally: p95(tally.verdicts), VERDICT_MS),
            ("memory (PSS)", "MB", lambda tally: tally.megabytes, MOST_MEGABYTES),
            (f"lost of {len(many.verdicts)} when killed", "answers", lambda tally: tally.lost, 0),
            ("failed", "requests", lambda tally: tally.failures, 0),
            ("processor", "cores", lambda tally: tally.cores, None),
            ("moving figures served", "%", lambda tally: 100 * sum(tally.films) / len(tally.films), None),
        ):
            target = ("", None) if most is None else (f"at most {most} {unit}", read(many) <= most)
            yield Figure(f"{students} students, {name}", read(many), unit, "one student", read(lone), *target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, action="append")
    parser.add_argument("--seconds", type=float, default=SECONDS)
    chosen = parser.parse_args()
    for figure in measure(chosen.students or SIZES, chosen.seconds):
        print(figure, flush=True)
