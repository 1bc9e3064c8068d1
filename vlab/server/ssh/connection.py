"""One SSH connection, from the first byte to the last."""

import asyncio
import logging
import time
from typing import Protocol

import asyncssh

from vlab.messages import tr
from vlab.server.access.gate import Account
from vlab.server.access.ssh_keys import key_text
from vlab.server.pace import FASTEST, Bandwidth
from vlab.server.ssh.services import Services
from vlab.server.ssh.session import Session

log = logging.getLogger(__name__)

FAREWELL_SECONDS = 1.0


class Register(Protocol):
    """Whoever keeps the number of connections and screens within their limits."""

    def arrive(self, newcomer: "Connection") -> None: ...
    def admit(self, newcomer: "Connection", student_id: str) -> None: ...
    def leave(self, one: "Connection") -> None: ...
    def make_room_for_screen(self, student_id: str) -> None: ...


class Connection(asyncssh.SSHServer):
    """One SSH connection. Forwarding of every kind is refused by the base class."""

    def __init__(self, room: Services, register: Register) -> None:
        self.room, self._register = room, register
        self.address = ""
        self.account: Account | None = None
        """Set once the student has proved who they are."""
        self.sessions: set[Session] = set()
        self.heard = time.monotonic()
        self.dismissal = ""
        self._offered: dict[str, Account] = {}
        """The account of the latest try alone, by the name that was given for it."""
        self._link = Bandwidth()
        self._server_pace = FASTEST
        self._timing: asyncio.Task[None] | None = None
        self._passwords_tried = self._keys_tried = 0

    def connection_made(self, conn: asyncssh.SSHServerConnection) -> None:
        self._ssh = conn
        self.address = (conn.get_extra_info("peername") or ["an unknown address"])[0]
        self._register.arrive(self)

    def connection_lost(self, exc: Exception | None) -> None:
        self._register.leave(self)
        if self.account:
            log.info("%s left%s", self.account.student_id, " (the line dropped)" if exc else "")

    def password_auth_supported(self) -> bool:
        return True

    def public_key_auth_supported(self) -> bool:
        return True

    async def validate_password(self, username: str, password: str) -> bool:
        self._passwords_tried += 1
        if self._passwords_tried > self.room.limits.passwords_a_connection:
            raise asyncssh.PermissionDenied(tr("Too many wrong passwords"))
        return self._offer(username, await self.room.gate.by_password(self.address, username, password))

    async def validate_public_key(self, username: str, key: asyncssh.SSHKey) -> bool:
        """Whether this key is the student's.

        The signature is checked afterwards, so this alone lets nobody in.
        """
        self._keys_tried += 1
        if self._keys_tried > self.room.limits.keys_a_connection:
            return False
        return self._offer(username, await self.room.gate.by_key(username, key_text(key)))

    def auth_completed(self) -> None:
        self.account = self._offered[self._ssh.get_extra_info("username")]
        self.heard = time.monotonic()
        log.info("%s logged in from %s", self.account.student_id, self.address)
        self._register.admit(self, self.account.student_id)

    def session_requested(self) -> Session | bool:
        if self.account is None or len(self.sessions) >= self.room.limits.sessions_a_connection:
            return False
        self.heard = time.monotonic()
        session = Session(self.room, self, self.account.student_id, self._register.make_room_for_screen)
        self.sessions.add(session)
        return session

    async def refusal(self) -> str:
        """Why nothing may be started now, if that is so."""
        if self.dismissal or self.account is None:
            return self.dismissal
        if not self.room.may_start(self.account.student_id):
            return tr(
                "The limit is {commands_a_minute} commands a minute. Wait a little.",
                commands_a_minute=self.room.limits.commands_a_minute,
            )
        return await asyncio.to_thread(self.room.lapse, self.account) or self.dismissal

    def dismiss(self, reason: str) -> None:
        """Close the connection.

        Each session stores its drafts and tells the student why. Then the line is cut.
        """
        if self.account is None:
            self.dismissal = reason
            self._ssh.abort()
        elif not self.dismissal:
            self.dismissal = reason
            log.info("%s is told: %s", self.account.student_id, reason)
            for session in self.sessions:
                session.dismiss(reason)
            self.room.begin(self._close())

    def look_over(self, frames_a_second: float) -> None:
        """Enforce the limits of time, and pass on the pace."""
        now, limits = time.monotonic(), self.room.limits
        if now - self.heard > limits.idle_seconds:
            self.dismiss(tr("You were idle for a long time, so the lab has closed. Your work is saved."))
        stalls = (session.stalled_since for session in self.sessions)
        if any(since and now - since > limits.stall_seconds for since in stalls):
            self.dismiss(tr("Your connection stalled, so the lab has closed. Your work is saved."))
        self._server_pace = frames_a_second
        self._pass_on_pace()

    def painted(self, size: int) -> None:
        """Count paint that was sent, and time the link with a keepalive if that is due.

        Every client answers one. asyncssh has no public way to wait for that.
        """

        async def ask() -> None:
            await self._ssh._make_global_request(b"keepalive@openssh.com")
            self._link.answered(time.monotonic())
            self.painted(0)

        self._link.painted(size)
        if self._link.is_question_due and not self._ssh.is_closed():
            self._link.asked(time.monotonic())
            self._timing = asyncio.create_task(ask())
        self._pass_on_pace()

    def _pass_on_pace(self) -> None:
        for session in self.sessions:
            session.set_pace(min(self._server_pace, self._link.frames_a_second))

    def _offer(self, username: str, account: Account | None) -> bool:
        self._offered = {username: account} if account else {}
        return account is not None

    async def _close(self) -> None:
        if tasks := [session.task for session in self.sessions if session.task]:
            await asyncio.wait(tasks)
        try:
            # A client that is listening leaves by itself, once it has shown the reason.
            await asyncio.wait_for(self._ssh.wait_closed(), FAREWELL_SECONDS)
        except TimeoutError:
            self._ssh.disconnect(asyncssh.DISC_BY_APPLICATION, self.dismissal)
