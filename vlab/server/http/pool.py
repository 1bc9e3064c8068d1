"""The processes that make a course's pages, one request at a time each."""

import asyncio
import logging
import os
import pickle
import signal
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias
from weakref import WeakValueDictionary

from vlab.server.access.logins import Login
from vlab.server.jobs import PROCESS_ID, SIZE, Pages
from vlab.web.exchange import Reply, Request

log = logging.getLogger(__name__)

Connect: TypeAlias = Callable[[], Awaitable[tuple[asyncio.StreamReader, asyncio.StreamWriter]]]


@dataclass
class _Process:
    number: int
    reader: asyncio.StreamReader
    writer: asyncio.StreamWriter


class Pool:
    """Each login has one request in work at a time, and each lab a few, so a slow one holds up no other.

    Processes are started as they are needed.
    """

    def __init__(self, connect: Connect, job: Pages, size: int, for_a_lab: int) -> None:
        self._connect, self._job, self._for_a_lab = connect, job, for_a_lab
        self._places = asyncio.Semaphore(size)
        self._turns: WeakValueDictionary[object, asyncio.Semaphore] = WeakValueDictionary()
        self._idle: list[_Process] = []
        self.waiting = 0

    async def ask(self, login: Login, request: Request, seconds: float) -> Reply | None:
        """None if its process died, or took too long and was killed."""
        own = self._turns.setdefault(login.student_id, asyncio.Semaphore(1))
        lab = self._turns.setdefault(request.path[1:2] or request.path, asyncio.Semaphore(self._for_a_lab))
        self.waiting += 1
        try:
            async with own, lab, self._places:
                return await self._exchange(login, request, seconds)
        finally:
            self.waiting -= 1

    def close(self) -> None:
        for process in self._idle:
            process.writer.close()

    async def _exchange(self, login: Login, request: Request, seconds: float) -> Reply | None:
        process, reply = None, None
        try:
            async with asyncio.timeout(seconds):
                process = await self._free()
                process.writer.write(pickle.dumps((login, request)))
                (size,) = SIZE.unpack(await process.reader.readexactly(SIZE.size))
                reply = pickle.loads(await process.reader.readexactly(size))
        except (TimeoutError, ConnectionError, asyncio.IncompleteReadError) as error:
            cause = f"took over {seconds:g} s, and was stopped" if isinstance(error, TimeoutError) else "died"
            log.error("%s: the process for /%s %s", login.student_id, "/".join(request.path)[:80], cause)
        finally:
            if process and reply:
                self._idle.append(process)
            elif process:
                _end(process)
        return reply

    async def _free(self) -> _Process:
        while self._idle:
            if not (process := self._idle.pop()).reader.at_eof():
                return process
            process.writer.close()
        reader, writer = await self._connect()
        writer.write(pickle.dumps(self._job))
        (number,) = PROCESS_ID.unpack(await reader.readexactly(PROCESS_ID.size))
        return _Process(number, reader, writer)


def _end(process: _Process) -> None:
    if not process.reader.at_eof():
        with suppress(ProcessLookupError):
            os.kill(process.number, signal.SIGKILL)
    process.writer.close()
