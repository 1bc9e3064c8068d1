"""Starting and stopping the server."""

import asyncio
import errno
import logging
import resource
import signal
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import asyncssh

from vlab.course.course import Course
from vlab.course.lti.calls import Caller
from vlab.course.lti.scores import Sender
from vlab.course.lti.tool import Tool
from vlab.errors import InputError
from vlab.server.access.ssh_keys import host_key
from vlab.server.http.front import Front
from vlab.server.http.in_course import CourseSite
from vlab.server.http.listening import Listener, WebAddress
from vlab.server.limits import Limits
from vlab.server.logs import start_logging
from vlab.server.ssh.classroom import Classroom
from vlab.server.workers import Workers

log = logging.getLogger(__name__)

KEEPALIVE_SECONDS, KEEPALIVES_MISSED = 30, 4
OPEN_FILES = 10_000
REMEDIES = {
    errno.EADDRINUSE: "the port is in use; stop the other server or choose another --port",
    errno.EACCES: "ports below 1024 need special rights; choose another --port",
}

Announce = Callable[[int, str], None]
"""Takes the port and the host key's fingerprint, once students can connect."""


class Web(NamedTuple):
    where: WebAddress
    announce: Callable[[int], None]
    """Takes the port."""


def serve(
    course: Course, host: str, port: int, limits: Limits, announce: Announce, web: Web | None = None
) -> None:
    """Serve the course until SIGTERM, SIGINT or SIGHUP."""
    start_logging()
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    with suppress(ValueError, OSError):  # each screen takes four, and the usual limit is 1024
        most = OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, OPEN_FILES)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, most), hard))
    asyncio.run(_serve(course, host, port, limits, announce, web))


async def _serve(
    course: Course, host: str, port: int, limits: Limits, announce: Announce, web: Web | None
) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    key = host_key(course.folder)
    workers = Workers(course.folder, limits.leaving_seconds)
    try:
        room = Classroom(course, workers, limits)
        listener = await _listen(room, host, port, key)
        browsers = _Browsers(course, room, web) if web else None
        if not await workers.ready():
            raise InputError("students' processes cannot be started; the cause is above")
        announce(listener.get_port(), key.get_fingerprint())
        async with asyncio.TaskGroup() as group:
            chores = [group.create_task(room.keep_pace()), group.create_task(room.follow_records())]
            # Marks that are earned over SSH go to an LMS too, even with no pages served.
            sender = Sender(course, Caller(), cache(lambda: Tool(course)))
            chores.append(group.create_task(sender.run()))
            if browsers:
                group.create_task(browsers.serve(stop))
            await stop.wait()
            for chore in chores:
                chore.cancel()
        listener.close()
        await room.close()
    finally:
        await workers.close()
    log.info("stopped")


class _Browsers:
    """The course's pages, which share the SSH server's passwords, their slowing, and its processes."""

    def __init__(self, course: Course, room: Classroom, web: Web) -> None:
        where, self._announce = web
        course.records.keep_fact("web.url", where.url.rstrip("/"))  # for `vlab course lti` to print
        self._site = CourseSite(course, room.gate, room.workers.connect, room.limits, where)
        front = Front(self._site, room.limits, where.names, where.is_secure)
        self._listener = Listener(front, where, "--web-port")

    async def serve(self, stop: asyncio.Event) -> None:
        listening = asyncio.create_task(self._listener.listen())
        self._announce(self._listener.port)
        await stop.wait()
        self._listener.should_exit = True
        await listening
        self._site.close()


async def _listen(room: Classroom, host: str, port: int, key: asyncssh.SSHKey) -> asyncssh.SSHAcceptor:
    try:
        return await asyncssh.listen(
            host,
            port,
            config=None,
            backlog=room.limits.strangers,
            server_factory=room.connect,
            server_host_keys=[key],
            server_version="vlab",
            encoding=None,
            line_editor=False,
            # Every client can send a password; with both ways open, ssh would ask twice as often.
            kbdint_auth=False,
            gss_host=None,
            agent_forwarding=False,
            x11_forwarding=False,
            # asyncssh's ChaCha20 takes twice as long over a key, and every client has AES.
            encryption_algs="aes*-gcm@openssh.com,aes*-ctr",
            compression_algs=["zlib@openssh.com", "none"],
            login_timeout=room.limits.login_seconds,
            keepalive_interval=KEEPALIVE_SECONDS,
            keepalive_count_max=KEEPALIVES_MISSED,
        )
    except (OSError, UnicodeError) as error:
        remedy = REMEDIES.get(getattr(error, "errno", 0), "--host must be an address of this computer")
        raise InputError(f"cannot listen on {host}, port {port}: {remedy}") from None
