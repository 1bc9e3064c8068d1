"""A served course of made-up students, and one student's terminal."""

import asyncio
import math
import random
import re
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, closing, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import asyncssh
import psutil

from benchmarks.figures import Frames
from vlab.course.course import Course
from vlab.course.store.records import RECORDS_NAME
from vlab.course.store.student import Student
from vlab.labs.format.answers import spell
from vlab.server.access.passwords import hash_password

LAB, PASSWORD = "rocker", "made-up-word"
KEY_SECONDS, THINKING_SECONDS = (0.15, 0.4), (3.0, 8.0)
PATIENCE_SECONDS = 120
ENTER, PAUSE, CLEAR, PROMPT = "\r", "\x1b[19~", "\x15", "› "
ESCAPES = re.compile(r"\x1b\[[0-9;?<>]*\$?[A-Za-z]")
BRAILLE = re.compile("[\u2801-\u28ff]")


@dataclass
class Tally:
    """Times are in ms."""

    first_paints: list[float] = field(default_factory=list)
    keys: list[float] = field(default_factory=list)
    verdicts: list[float] = field(default_factory=list)
    frame_rates: list[float] = field(default_factory=list)
    megabytes_each: float = 0
    cores_busy: float = 0
    lost: int = 0


class Seat(asyncssh.SSHClientSession[str]):
    """A made-up student's terminal."""

    channel: asyncssh.SSHClientChannel[str]

    def __init__(self, course: Course, student: str, tally: Tally) -> None:
        variant = course.variant(student, LAB)
        self._answers = {
            name: spell(asked, variant.answer(name), 5) for name, asked in variant.exercise.questions.items()
        }
        self._tally, self._random = tally, random.Random(student)
        self._painted, self._wanted, self._seen = "", "", asyncio.Event()
        self.frames = Frames()
        self.student = student
        self.acknowledged: set[str] = set()

    def data_received(self, data: str, datatype: int | None) -> None:
        if BRAILLE.search(data):
            self.frames.add(len(data))
        if not self._seen.is_set():
            self._painted += data
            if self._wanted in ESCAPES.sub("", self._painted):
                self._seen.set()

    async def sit_down(self, port: int, *, watching: bool, compressed: bool = True) -> None:
        self._wanted = "Labs"
        connection = await asyncssh.connect(
            "127.0.0.1",
            port,
            config=None,
            username=self.student,
            password=PASSWORD,
            known_hosts=None,
            client_keys=None,
            agent_path=None,
            compression_algs=() if compressed else None,
        )
        logged_in = time.perf_counter()
        self.channel, _ = await connection.create_session(lambda: self, term_type="xterm", term_size=(80, 24))
        await asyncio.wait_for(self._seen.wait(), PATIENCE_SECONDS)
        self._tally.first_paints.append(1000 * (time.perf_counter() - logged_in))
        await asyncio.sleep(1)
        await self._press(ENTER, PROMPT)
        if not watching:
            self.channel.write(PAUSE)

    async def answer(self, until: float = math.inf, thinking: tuple[float, float] = THINKING_SECONDS) -> None:
        await asyncio.sleep(self._random.uniform(0, thinking[1]))
        for number, (name, text) in enumerate(self._answers.items(), 1):
            if time.monotonic() > until:
                return
            await self._type(text.split()[0])
            moved_on = f"Question {number + 1} of" if number < len(self._answers) else "Finished"
            self._tally.verdicts.append(await self._press(ENTER, moved_on))
            self.acknowledged.add(name)
            await asyncio.sleep(self._random.uniform(*thinking))

    async def watch(self, until: float) -> None:
        start, self.frames = time.monotonic(), Frames()
        while time.monotonic() < until:
            await asyncio.sleep(self._random.uniform(*THINKING_SECONDS) / 2)
            await self._type("12")
            self.channel.write(CLEAR)
        self._tally.frame_rates.append(len(self.frames.times) / (time.monotonic() - start))

    async def first_key(self) -> float:
        return await self._press("7", PROMPT + "7")

    async def _type(self, text: str) -> None:
        for length, key in enumerate(text, 1):
            self._tally.keys.append(await self._press(key, PROMPT + text[:length]))
            await asyncio.sleep(self._random.uniform(*KEY_SECONDS))

    async def _press(self, key: str, wanted: str) -> float:
        self._painted, self._wanted = "", wanted
        self._seen.clear()
        start = time.perf_counter()
        self.channel.write(key)
        await asyncio.wait_for(self._seen.wait(), PATIENCE_SECONDS)
        return 1000 * (time.perf_counter() - start)


@contextmanager
def made_up_class(code: Path, students: int) -> Iterator[tuple[Path, list[Seat], Tally]]:
    """A new course that the vlab in the folder `code` has made, and a seat for each student."""
    with tempfile.TemporaryDirectory() as scratch:
        twin, folder = Path(scratch, "twin"), Path(scratch, "course")
        twin.mkdir()
        (twin / "secret").write_text("be" * 32)
        (twin / "course.toml").write_text(f'format = 1\ntitle = "Made-up"\ntimezone = "UTC"\n[labs.{LAB}]\n')
        names, tally = [f"s{number:03}" for number in range(students)], Tally()
        (twin / "roster.csv").write_text("\n".join(["id", *names]))
        shutil.copytree(twin, folder)
        # The answers come from a twin with the same secret, so that the server draws the numbers itself.
        with closing(Course.create(twin, map(Student, names))) as course:
            seats = [Seat(course, name, tally) for name in names]
        command = ["-m", "vlab", "course", "init", str(folder), "--roster", str(twin / "roster.csv")]
        subprocess.run([sys.executable, *command], cwd=code, check=True, capture_output=True)
        with closing(sqlite3.connect(folder / RECORDS_NAME)) as records, records:
            records.execute("UPDATE students SET password_hash = ?", [hash_password(PASSWORD)])
        yield folder, seats, tally
        with closing(Course.open(folder)) as course:
            for seat in seats:
                stored = course.standing(seat.student, LAB).questions
                tally.lost += sum(not stored[name].solved for name in seat.acknowledged)


@asynccontextmanager
async def serving(code: Path, folder: Path, web: bool = False) -> AsyncIterator[tuple[psutil.Process, int]]:
    with (folder / "log").open("wb") as log:
        command = ("-m", "vlab", "serve", str(folder), "--port", "0", "--max-connections", "1000")
        command += ("--web-port", "0") * web
        server = await asyncio.create_subprocess_exec(
            sys.executable, *command, stdout=asyncio.subprocess.PIPE, stderr=log, cwd=code
        )
    try:
        assert server.stdout
        await server.stdout.readuntil(b"http://127.0.0.1:" if web else b"ssh -p ")
        yield psutil.Process(server.pid), int(await server.stdout.readuntil(b"\n" if web else b" "))
    finally:
        with suppress(ProcessLookupError):
            server.terminate()
        await server.wait()


def family(server: psutil.Process) -> list[psutil.Process]:
    return [server, *server.children(recursive=True)]


def cpu_seconds(server: psutil.Process) -> float:
    return float(sum(sum(one.cpu_times()[:2]) for one in family(server)))
