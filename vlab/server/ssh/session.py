"""One SSH channel: the lab on a terminal, or one command."""

import asyncio
import codecs
import logging
import signal
import time
from collections.abc import Callable
from typing import Protocol

import asyncssh

from vlab.files.text import format_size, printable
from vlab.messages import tr
from vlab.server.jobs import FAILED, Command, Reply, fault, refusal
from vlab.server.limits import Allowance
from vlab.server.ssh.services import Services
from vlab.server.ssh.terminal import RESTORE, Pty, screen_job
from vlab.server.usage import ASCII, COMMANDS, MAX_COMMAND_LENGTH, PIPED, no_such_command, usage
from vlab.server.workers import Worker

log = logging.getLogger(__name__)

RESIZE_COST = 50
"""A change of size counts as this many typed bytes."""
CTRL_C, CTRL_D = b"\x03", b"\x04"
UTF_16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


class Carrier(Protocol):
    """What a session needs of its connection."""

    heard: float
    sessions: set["Session"]

    async def refusal(self) -> str: ...
    def painted(self, size: int) -> None: ...


class Session(asyncssh.SSHServerSession[bytes]):
    """One SSH channel: a screen or a command. Subsystems, such as SFTP, are refused by the base class."""

    def __init__(
        self, room: Services, connection: Carrier, student_id: str, make_room: Callable[[str], None]
    ) -> None:
        self._connection, self._student_id = connection, student_id
        self._room, self._limits = room, room.limits
        self._make_room = make_room
        self._typing = Allowance(self._limits.typed_at_once, self._limits.typed_a_second)
        self._received = bytearray()
        self._input_ended = asyncio.Event()
        self._whole_at: float | None = None
        self._dismissal: asyncio.Future[Reply] = asyncio.get_running_loop().create_future()
        self._screen: tuple[Pty, Worker] | None = None
        self._pace: float | None = None
        self._prompted = False
        self.is_screen = False
        self.heard = time.monotonic()
        self.stalled_since: float | None = None
        self.task: asyncio.Task[None] | None = None

    @property
    def is_dismissed(self) -> bool:
        return self._dismissal.done()

    def dismiss(self, reason: str) -> None:
        """Close the channel, after storing the drafts and telling the student why."""
        if not self.is_dismissed:
            self._dismissal.set_result(Reply(f"{reason}\n", FAILED))
            self._input_ended.set()

    def set_pace(self, frames_a_second: float) -> None:
        if self._screen and not self.is_dismissed and frames_a_second != self._pace:
            self._pace = frames_a_second
            self._screen[1].set_pace(frames_a_second)

    def connection_made(self, chan: asyncssh.SSHServerChannel[bytes]) -> None:
        self._channel = chan

    def connection_lost(self, exc: Exception | None) -> None:
        self.dismiss(tr("The line dropped."))
        self._connection.sessions.discard(self)

    def shell_requested(self) -> bool:
        return True

    def exec_requested(self, command: str) -> bool:
        return True

    def session_started(self) -> None:
        self.task = self._room.begin(self._run())

    def data_received(self, data: bytes, datatype: int | None) -> None:
        if self._input_ended.is_set():
            return
        self._hear()
        if self._screen:
            self._type(self._screen[0], data)
            return
        if self._prompted:
            self._echo(data)
        self._received += data
        is_ended = self._is_pasted and (CTRL_D in data or CTRL_C in data)
        if is_ended or len(self._received) > self._limits.piped_bytes:
            self.eof_received()

    def eof_received(self) -> bool:
        if not self._input_ended.is_set():
            self._whole_at = time.time()
            self._input_ended.set()
        return True

    def terminal_size_changed(self, width: int, height: int, pixwidth: int, pixheight: int) -> None:
        if self._screen and self._may_type(RESIZE_COST):
            self._screen[0].resize(width, height)
            self._screen[1].send_signal(signal.SIGWINCH)

    def pause_writing(self) -> None:
        self.stalled_since = time.monotonic()
        if self._screen:
            self._screen[0].pause()

    def resume_writing(self) -> None:
        self.stalled_since = None
        if self._screen and not self.is_dismissed:
            self._screen[0].resume()

    @property
    def _has_terminal(self) -> bool:
        return self._channel.get_terminal_type() is not None

    @property
    def _is_pasted(self) -> bool:
        """Whether Ctrl+D and Ctrl+C are keys. In UTF-16 they are halves of Cyrillic and Greek letters."""
        return self._has_terminal and not self.is_screen and not self._received.startswith(UTF_16_MARKS)

    async def _run(self) -> None:
        try:
            reply = await self._serve(self._channel.get_command() or "")
        except Exception:
            log.exception("%s: a fault in the server", self._student_id)
            reply = fault()
        self._say(reply.text, is_error=bool(reply.status))
        self._channel.exit(reply.status)

    async def _serve(self, command: str) -> Reply:
        if len(command) > MAX_COMMAND_LENGTH:
            return refusal(
                tr(
                    "A command is at most {max_command_length} characters.",
                    max_command_length=MAX_COMMAND_LENGTH,
                )
            )
        if reason := await self._connection.refusal():
            return refusal(reason)
        name, *arguments = command.split() or [""]
        name = name.lower().lstrip("-")
        if name in ("", ASCII) and not arguments:
            if not self._has_terminal:
                return refusal(tr("The lab needs a terminal: add -t after ssh.\n{usage}", usage=usage()))
            return await self._show_lab(ascii_only=bool(name))
        if name not in COMMANDS:
            return refusal(printable(no_such_command(name)))
        if name in PIPED and (failure := await self._read_piped(tr(PIPED[name]))):
            return failure
        job = Command(
            self._student_id,
            (name, *arguments),
            bytes(self._received),
            self._whole_at if name in PIPED else None,
        )
        reply = await self._room.run_command(job, self._dismissal)
        log.info("%s: %s, status %d", self._student_id, name, reply.status)
        return reply

    async def _read_piped(self, what: str) -> Reply | None:
        """Read the command's standard input.

        Only input that came whole is used: half a sheet would spend attempts on half an answer.
        """
        if self._has_terminal:
            self._say(tr("Paste {what}, then press Ctrl+D.", what=what) + "\n")
            self._prompted = True
        try:
            await asyncio.wait_for(self._input_ended.wait(), self._limits.piping_seconds)
        except TimeoutError:
            return refusal(
                tr("Nothing was recorded: {what} did not arrive in time. Send it with < FILE.", what=what)
            )
        if self._whole_at is None:
            return Reply(tr("Nothing was recorded. {text}", text=self._dismissal.result().text), FAILED)
        if len(self._received) > (limit := self._limits.piped_bytes):
            return refusal(
                tr(
                    "Nothing was recorded: {what} is larger than the limit of {limit}.",
                    what=what,
                    limit=format_size(limit),
                )
            )
        if self._has_terminal:
            self._say("\n")
        if self._is_pasted:
            if CTRL_C in self._received:
                return refusal(tr("Nothing was recorded."))
            self._received = self._received.partition(CTRL_D)[0]
        return None

    async def _show_lab(self, ascii_only: bool) -> Reply:
        self.is_screen = True
        self._make_room(self._student_id)
        channel = self._channel
        job = screen_job(
            self._student_id, channel.get_terminal_type() or "", channel.get_environment_bytes(), ascii_only
        )
        self._connection.painted(0)  # to time the line while it is still empty
        pty = Pty(self._paint)
        try:
            pty.resize(*channel.get_terminal_size()[:2])
            worker = await self._room.workers.start(job, pty.master, pty.slave)
            self._screen = pty, worker
            pty.resize(*channel.get_terminal_size()[:2])  # it may have changed meanwhile
            self._type(pty, bytes(self._received))
            pty.resume()
            await asyncio.wait([worker.reply, self._dismissal], return_when=asyncio.FIRST_COMPLETED)
            self._screen = None
            pty.pause()
            reply = await worker.finish(self._limits.leaving_seconds) or fault()
            if self.is_dismissed or reply.status:
                self._send(RESTORE)
                return self._dismissal.result() if self.is_dismissed else reply
            while pty.read():
                pass
            return reply
        finally:
            self._screen = None
            pty.close()

    def _paint(self, data: bytes) -> None:
        self._send(data)
        self._connection.painted(len(data))

    def _type(self, pty: Pty, keys: bytes) -> None:
        if self._may_type(len(keys), len(pty.unread_keys)):
            pty.type(keys)

    def _may_type(self, amount: int, unread: int = 0) -> bool:
        if unread < self._limits.typed_at_once and self._typing.spend(amount):
            return True
        if not self.is_dismissed:
            log.warning("%s: too much input", self._student_id)
        self.dismiss(tr("That was more input than anyone types, so the lab has closed. Connect again."))
        return False

    def _hear(self) -> None:
        self.heard = self._connection.heard = time.monotonic()

    def _echo(self, keys: bytes) -> None:
        self._say(printable(keys.partition(CTRL_D)[0].decode(errors="replace").replace("\r", "\n")))

    def _say(self, text: str, *, is_error: bool = False) -> None:
        data = text.encode(errors="replace")
        if self._has_terminal:  # one stream, so that the words come after the screen is restored
            self._send(data.replace(b"\n", b"\r\n"))
        else:
            self._send(data, asyncssh.EXTENDED_DATA_STDERR if is_error else None)

    def _send(self, data: bytes, datatype: int | None = None) -> None:
        if not self._channel.is_closing():
            self._channel.write(data, datatype)
