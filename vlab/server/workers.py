"""Students' processes, as the server sees them."""

import asyncio
import logging
import os
import pickle
import signal
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import vlab
from vlab.server.jobs import PROCESS_ID, Command, Reply, Screen, fault
from vlab.server.pace import SLOWEST

log = logging.getLogger(__name__)

# These describe the instructor's terminal, and not a student's.
NOT_INHERITED = ("TERM", "TEXTUAL", "COLORTERM", "NO_COLOR", "FORCE_COLOR", "COLUMNS", "LINES")


class Worker:
    """One process at one job. `reply` is done once the process has ended."""

    def __init__(
        self, job: Screen | Command, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        self._student_id, self._writer = job.student_id, writer
        self._process_id: int | None = None
        writer.write(pickle.dumps(job))
        self.reply = asyncio.create_task(self._listen(reader))

    def set_pace(self, frames_a_second: float) -> None:
        if not self._writer.is_closing():
            self._writer.write(bytes([round(frames_a_second / SLOWEST)]))

    def send_signal(self, number: int) -> None:
        if self._process_id is not None and not self.reply.done():
            with suppress(ProcessLookupError):
                os.kill(self._process_id, number)

    async def finish(self, seconds: float) -> Reply | None:
        """End the line and wait. A process that takes longer is killed, and gives no reply."""
        with suppress(OSError):
            self._writer.write_eof()
        await asyncio.wait([self.reply], timeout=seconds)
        if self.reply.done():
            return self.reply.result()
        log.error("%s: a process did not end within %g s, and was killed", self._student_id, seconds)
        self.send_signal(signal.SIGKILL)
        self.reply.cancel()
        return None

    async def _listen(self, reader: asyncio.StreamReader) -> Reply:
        said = b""
        try:
            # A process that ends with a pace unread resets the line, after its reply.
            with suppress(ConnectionError, asyncio.IncompleteReadError):
                (self._process_id,) = PROCESS_ID.unpack(await reader.readexactly(PROCESS_ID.size))
                while more := await reader.read(2**16):
                    said += more
            reply: Reply = pickle.loads(said)
        except (EOFError, pickle.UnpicklingError):
            log.error("%s: a process died", self._student_id)
            return fault()
        finally:
            self._writer.close()
        return reply


class Workers:
    def __init__(self, folder: Path, leaving_seconds: float) -> None:
        self._arguments = [str(folder.resolve()), str(leaving_seconds)]
        self._launch()

    async def ready(self) -> bool:
        return bool(await asyncio.get_running_loop().sock_recv(self._control, 1))

    async def start(self, job: Screen | Command, *terminal: int) -> Worker:
        """Start a process for a job. `terminal` is a pty's two ends."""
        return Worker(job, *await self.connect(*terminal))

    async def connect(self, *terminal: int) -> tuple[asyncio.StreamReader, asyncio.StreamWriter]:
        """The line to a new process, which waits for its job."""
        if self._forkserver.poll() is not None:
            log.error("the process that starts students' processes has died, and is started again")
            self._control.close()
            self._launch()
        ours, theirs = socket.socketpair()
        with theirs:
            socket.send_fds(self._control, [b"+"], [theirs.fileno(), *terminal])
        return await asyncio.open_unix_connection(sock=ours)

    async def close(self) -> None:
        self._control.close()
        await asyncio.to_thread(self._forkserver.wait)

    def _launch(self) -> None:
        self._control, theirs = socket.socketpair()
        self._control.setblocking(False)
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(NOT_INHERITED)}
        with theirs:
            self._forkserver = subprocess.Popen(
                [
                    sys.executable,
                    "-Wignore::UserWarning",  # those of asyncssh's import
                    "-m",
                    "vlab.server.student.forkserver",
                    str(theirs.fileno()),
                    *self._arguments,
                ],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                cwd=Path(vlab.__file__).parents[1],  # so that it imports this vlab and no other
                env={
                    **inherited,
                    "OPENBLAS_NUM_THREADS": "1",
                    "MALLOC_ARENA_MAX": "1",
                    "TERM": "xterm-256color",
                },
                start_new_session=True,
            )
