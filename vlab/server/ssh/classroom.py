"""Everyone who is connected."""

import asyncio
import logging
from collections import Counter

from vlab.course.course import Course
from vlab.errors import InputError
from vlab.messages import phrase, tr
from vlab.server.access.gate import Account
from vlab.server.limits import Limits
from vlab.server.pace import Load, Pace
from vlab.server.ssh.connection import Connection
from vlab.server.ssh.services import Services
from vlab.server.workers import Workers

log = logging.getLogger(__name__)

PACE_SECONDS = 0.5
RECORDS_SECONDS = 2.0
REPLACED = phrase("You have connected again elsewhere, so this connection has closed. Your work is saved.")
STOPPING = phrase("The server is stopping. Your work is saved; connect again later.")


class Classroom(Services):
    """The connections, with the limits on their number and the watch over them."""

    def __init__(self, course: Course, workers: Workers, limits: Limits) -> None:
        super().__init__(course, workers, limits)
        self.connections: set[Connection] = set()

    def connect(self) -> Connection:
        return Connection(self, self)

    def leave(self, one: Connection) -> None:
        self.connections.discard(one)

    def arrive(self, newcomer: Connection) -> None:
        """Take a new connection.

        If too many have not logged in, the address with the most of them loses its oldest.
        """
        strangers = [one for one in self.connections if not (one.account or one.dismissal)]
        if len(strangers) >= self.limits.strangers:
            counts = Counter(one.address for one in strangers)
            min(strangers, key=lambda one: (-counts[one.address], one.heard)).dismiss("Too many are waiting.")
        self.connections.add(newcomer)

    def admit(self, newcomer: Connection, student_id: str) -> None:
        """Let in a student who has logged in.

        A student's quietest connection, which may well be dead, gives way to their new one.
        """
        others = [one for one in self._present() if one is not newcomer]
        own = [one for one in self._present(student_id) if one is not newcomer]
        is_full = len(others) >= self.limits.connections
        if own and (is_full or len(own) >= self.limits.connections_each):
            min(own, key=lambda one: one.heard).dismiss(tr(REPLACED))
        elif is_full:
            newcomer.dismiss(tr("The server is full. Try again in a few minutes."))

    def make_room_for_screen(self, student_id: str) -> None:
        sessions = (session for one in self._present(student_id) for session in one.sessions)
        screens = [session for session in sessions if session.is_screen and not session.is_dismissed]
        if len(screens) > self.limits.screens_each:
            min(screens, key=lambda session: session.heard).dismiss(tr(REPLACED))

    async def keep_pace(self) -> None:
        pace, load = Pace(), Load()
        while True:
            await asyncio.sleep(PACE_SECONDS)
            present = self._present()
            pace.adjust(load.read(), sum(session.is_screen for one in present for session in one.sessions))
            for connection in present:
                connection.look_over(pace.frames_a_second)

    async def follow_records(self) -> None:
        """Log what is amiss with the instructor's edits, and put out those whose login has lapsed."""
        told: list[str] = []
        while True:
            present = [(one, one.account) for one in self._present() if one.account]
            try:
                warnings, lapses = await asyncio.to_thread(self._read_records, [a for _, a in present])
            except (InputError, OSError) as error:
                warnings, lapses = [str(error)], []
            for warning in warnings:
                if warning not in told:
                    log.warning("%s", warning)
            if told and not warnings:
                log.info("the course is in order again")
            told = warnings
            for (connection, _), lapse in zip(present, lapses, strict=False):
                if lapse:
                    connection.dismiss(lapse)
            await asyncio.sleep(RECORDS_SECONDS)

    async def close(self) -> None:
        for connection in self.connections:
            connection.dismiss(tr(STOPPING))
        while self._tasks:
            await asyncio.wait(self._tasks)

    def _read_records(self, accounts: list[Account]) -> tuple[list[str], list[str]]:
        kept = ["The last good settings stay in force."] if self._course.reload() else []
        return [*self._course.warnings, *kept], [self.lapse(account) for account in accounts]

    def _present(self, student_id: str | None = None) -> list[Connection]:
        return [
            one
            for one in self.connections
            if one.account and not one.dismissal and student_id in (None, one.account.student_id)
        ]
