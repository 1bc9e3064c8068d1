"""A course's site: logging in and out, the limits on each visitor, and which processes serve a request."""

import asyncio
import logging
import re
import secrets
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from starlette.requests import Request as Incoming

from vlab.course.course import Course
from vlab.messages import tr
from vlab.server.access.gate import Gate
from vlab.server.access.logins import Login, Signer, stamp_of
from vlab.server.http.cookies import Cookies
from vlab.server.http.front import Stop, fault, too_many
from vlab.server.http.listening import WebAddress
from vlab.server.http.lti import Lti
from vlab.server.http.pool import Connect, Pool
from vlab.server.jobs import LAPSED, Pages
from vlab.server.limits import Allowance, Limits
from vlab.web.exchange import Reply, Request, address, go_to
from vlab.web.rendering import page

log = logging.getLogger(__name__)

VISITORS_REMEMBERED = 20_000
IN_A_HURRY, AT_LEISURE = Pages(niceness=0), Pages(niceness=15)
FILMS_WAITING = 12
INSTRUCTORS_PATIENCE = 5
"""Times a student's: statistics replay the whole class."""
OWN_PATH = re.compile(r"/(?!/)[\w%./?&=+-]*", re.ASCII)


class CourseSite:
    def __init__(
        self, course: Course, gate: Gate, connect: Connect, limits: Limits, where: WebAddress
    ) -> None:
        self._course, self._gate, self._limits, self._signer = course, gate, limits, Signer(course)
        # A cookie is for every port of its host, and another course may be on one.
        self._cookies = Cookies(f"vlab-{self._signer.sign('name')[:8]}", where.is_secure)
        self._lti = Lti(course, self._signer, self._cookies, where.url)
        self._pages = Pool(connect, IN_A_HURRY, size=12, for_a_lab=4)
        self._pictures = Pool(connect, AT_LEISURE, size=4, for_a_lab=2)
        self._allowance = lru_cache(VISITORS_REMEMBERED)(self._new_allowance)
        self._in_work: Counter[tuple[str, str]] = Counter()

    def close(self) -> None:
        self._pages.close()
        self._pictures.close()

    def token(self, incoming: Incoming) -> str:
        """It is tied to the cookie, which a stranger is given too, for the login form."""
        if not (cookie := self._cookies.read(incoming)):
            cookie = secrets.token_hex(16)
            if incoming.scope["path"] == "/login":
                self._cookies.keep(incoming, cookie)
        return self._signer.sign("form", cookie)

    def admit(self, incoming: Incoming) -> Reply | None:
        login = self._login(incoming)
        visitor = (True, login.student_id) if login else (False, _address(incoming))
        if not self._allowance(*visitor).spend(1):
            raise too_many()
        incoming.state.framers = login.framers if login else ""
        is_open = incoming.scope["path"] == "/login" or incoming.scope["path"].startswith("/lti/")
        return None if login or is_open else self._to_login(incoming)

    async def respond(self, incoming: Incoming, request: Request) -> Reply:
        if request.path[:1] == ("lti",):
            return await self._lti.respond(incoming, request)
        if (login := self._login(incoming)) is None or request.path == ("login",):
            return await self._log_in(incoming, request)
        is_film = request.path[-1:] == ("film",)
        if is_film and self._pictures.waiting >= FILMS_WAITING:
            return Reply(status=503)
        seconds = self._limits.command_seconds * (1 if login.student_id else INSTRUCTORS_PATIENCE)
        with self._waiting(("login", login.student_id), self._limits.requests_waiting):
            reply = await (self._pictures if is_film else self._pages).ask(login, request, seconds)
        if reply and reply.status == LAPSED:
            self._cookies.keep(incoming, secrets.token_hex(16))
            return self._to_login(incoming)
        return reply or fault(request)

    async def _log_in(self, incoming: Incoming, request: Request) -> Reply:
        heading = self._course.settings.title
        if not request.is_post:
            return page("login.html", request, heading=heading)
        name, source = request["id"].strip(), _address(incoming)
        with self._waiting(("address", source), self._limits.passwords_waiting):
            account = await self._gate.by_password(source, name, request["password"], or_instructor=True)
        if account is None:
            notice = tr("That id and password do not fit. Try again, or ask your instructor.")
            return page("login.html", request, 403, heading=heading, notice=notice)
        stamp = await asyncio.to_thread(stamp_of, self._course, account.student_id, account.password_hash)
        self._cookies.keep(incoming, self._signer.cookie(account.student_id, stamp))
        log.info("%s logged in from %s, in a browser", account.student_id or "the instructor", source)
        is_theirs = request["next"].startswith("/class") != bool(account.student_id)
        return go_to(request["next"] if is_theirs and OWN_PATH.fullmatch(request["next"]) else "/")

    @contextmanager
    def _waiting(self, whose: tuple[str, str], most: int) -> Iterator[None]:
        if self._in_work[whose] >= most:
            raise too_many()
        self._in_work[whose] += 1
        try:
            yield
        finally:
            self._in_work[whose] -= 1
            if not self._in_work[whose]:
                del self._in_work[whose]

    def _login(self, incoming: Incoming) -> Login | None:
        return self._signer.login(self._cookies.read(incoming))

    def _to_login(self, incoming: Incoming) -> Reply:
        if incoming.headers.get("sec-fetch-dest") == "iframe":  # a password is not typed into a frame
            incoming.state.framers = "*"
            raise Stop(401, tr("You are logged out. Open the lab again by its link in your LMS."))
        path = incoming.scope["path"]
        return go_to(address("login", next=path if incoming.method == "GET" and path != "/" else None))

    def _new_allowance(self, is_logged_in: bool, _: str) -> Allowance:
        """A whole class may log in from one address."""
        share = 1 if is_logged_in else self._limits.strangers_share
        return Allowance(share * self._limits.requests_at_once, share * self._limits.requests_a_second)


def _address(incoming: Incoming) -> str:
    return incoming.client.host if incoming.client else "an unknown address"
