"""`vlab web`: a self-learner's own progress, on loopback and with no login."""

import asyncio
import secrets
import signal
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from starlette.requests import Request as Incoming

from vlab.labs.session.progress import Progress
from vlab.server.http.front import Front, too_many
from vlab.server.http.listening import Listener, WebAddress
from vlab.server.limits import Allowance, Limits
from vlab.web import studying
from vlab.web.exchange import Reply, Request
from vlab.web.visit import AtHome, Visit

TOKEN = "web.token"


class OwnSite:
    """Acts run one at a time. Films have a thread of their own, so that no answer waits for one."""

    def __init__(self, desk: Progress, limits: Limits) -> None:
        self._place = AtHome(desk)
        self._token = desk.preference(TOKEN) or secrets.token_urlsafe()
        desk.prefer(TOKEN, self._token)  # so that a page which is open outlives a restart
        self._pages, self._films = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self._allowance = Allowance(10 * limits.requests_at_once, 10 * limits.requests_a_second)

    def token(self, incoming: Incoming) -> str:
        return self._token

    def admit(self, incoming: Incoming) -> Reply | None:
        if not self._allowance.spend(1):
            raise too_many()
        return None

    async def respond(self, incoming: Incoming, request: Request) -> Reply:
        if request.path[:1] == ("lti",):
            return Reply(status=404)
        thread = self._films if request.path[-1:] == ("film",) else self._pages
        visit = Visit(self._place, request)
        return await asyncio.get_running_loop().run_in_executor(thread, studying.respond, visit)


def serve_at_home(desk: Progress, port: int, announce: Callable[[str], None]) -> None:
    """Serve until SIGINT or SIGTERM."""
    where, limits = WebAddress("127.0.0.1", port), Limits()
    listener = Listener(Front(OwnSite(desk, limits), limits), where, "--port")
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: setattr(listener, "should_exit", True))
    announce(where.shown(listener.port))
    asyncio.run(listener.listen())
