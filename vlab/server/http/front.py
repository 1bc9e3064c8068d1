"""What every request passes before a page is made: the checks of host, size and form, and the headers."""

import asyncio
import hmac
import logging
import time
from collections.abc import Collection
from dataclasses import replace
from typing import Protocol
from urllib.parse import quote, urlsplit

from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import ClientDisconnect
from starlette.requests import Request as Incoming
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from vlab.files.writing import safe_name
from vlab.messages import tr
from vlab.server.limits import Limits
from vlab.web.exchange import Reply, Request
from vlab.web.rendering import problem, static_files

log = logging.getLogger(__name__)

LOOPBACK = ("localhost", "127.0.0.1", "::1")
FIELDS, MULTIPART_BYTES = 100, 10_000
POLICY = "script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'"
DOCUMENT_POLICY = "style-src 'unsafe-inline'"
HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Stop(Exception):
    """Ends a request with a page that says why."""

    def __init__(self, status: int, text: str) -> None:
        self.status, self.text = status, text


class Site(Protocol):
    def token(self, incoming: Incoming) -> str:
        """What this visitor's forms must carry."""

    def admit(self, incoming: Incoming) -> Reply | None:
        """A reply for one who may not go on. It is asked before the body is read."""

    async def respond(self, incoming: Incoming, request: Request) -> Reply: ...


class Front:
    """An ASGI application. A site leaves in `incoming.state` what it needs of the headers.

    `cookies` are set, `framers` may frame the page, and if it `leads_out` its form may go to another site.
    """

    def __init__(
        self, site: Site, limits: Limits, hosts: Collection[str] = (), is_secure: bool = False
    ) -> None:
        self._site, self._limits, self._hosts, self._is_secure = site, limits, {*LOOPBACK, *hosts}, is_secure

    def compressed(self) -> ASGIApp:
        return GZipMiddleware(self, compresslevel=4)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        incoming = Incoming(scope, receive)
        incoming.state.cookies, incoming.state.framers, incoming.state.leads_out = [], "", False
        request = Request(tuple(filter(None, scope["path"].split("/"))))
        try:
            self._check_host(incoming)
            if is_static := request.path[:1] == ("static",):
                reply = static_files().get("/".join(request.path[1:])) or Reply(status=404)
            else:
                request = replace(request, token=self._site.token(incoming))
                reply = self._site.admit(incoming) or await self._site.respond(
                    incoming, await self._read(incoming, request)
                )
        except Stop as stop:
            is_static, reply = False, problem(request, stop.status, stop.text)
        except ClientDisconnect:
            return
        except Exception:
            log.exception("a fault")
            is_static, reply = False, fault(request)
        await self._response(incoming, reply, is_static and reply.status == 200)(scope, receive, send)

    def _check_host(self, incoming: Incoming) -> None:
        """Another site's name may be pointed at this address, and its scripts could then read the pages."""
        if _host_name(incoming.headers.get("host", "")) not in self._hosts:
            raise Stop(400, tr("This server does not answer to that name."))
        if self._is_secure and incoming.headers.get("x-forwarded-proto") == "http":
            raise Stop(400, tr("Use the address that starts with https."))
        if incoming.method not in ("GET", "HEAD", "POST"):
            raise Stop(405, tr("There is no such page."))

    async def _read(self, incoming: Incoming, request: Request) -> Request:
        fields, upload, is_post = dict(incoming.query_params), b"", incoming.method == "POST"
        if is_post:
            most = self._limits.piped_bytes if request.path == ("sheets",) else self._limits.form_bytes
            fields, upload = await self._form(incoming, most)
            is_foreign = incoming.headers.get("sec-fetch-site") in ("cross-site", "same-site")
            is_own = hmac.compare_digest(fields.get("token", "").encode(), request.token.encode())
            if request.path[:1] != ("lti",) and (is_foreign or not is_own):  # an LMS signs what it posts
                raise Stop(403, tr("That form was out of date, so nothing was done. Send it again."))
        width = incoming.cookies.get("vlab-narrow")
        is_narrow = width == "1" if width else "Mobi" in incoming.headers.get("user-agent", "")
        return Request(request.path, fields, is_post, upload, time.time(), request.token, is_narrow)

    async def _form(self, incoming: Incoming, most: int) -> tuple[dict[str, str], bytes]:
        too_large = Stop(413, tr("That is more than the limit of {size:g} kB.", size=most / 1000))
        left = most + MULTIPART_BYTES
        if float(incoming.headers.get("content-length", 0)) > left:
            raise too_large

        async def counted() -> Message:
            nonlocal left
            message = await incoming.receive()
            if (left := left - len(message.get("body", b""))) < 0:
                raise too_large
            return message

        try:
            async with (
                asyncio.timeout(self._limits.piping_seconds),
                Incoming(incoming.scope, counted).form(max_files=1, max_fields=FIELDS) as form,
            ):
                files = [await one.read() for one in form.values() if isinstance(one, UploadFile)]
                return {name: one for name, one in form.items() if isinstance(one, str)}, b"".join(files)
        except TimeoutError:
            raise Stop(408, tr("That took too long to arrive, so nothing was done.")) from None
        except (MultiPartException, ValueError):
            raise Stop(400, tr("That form could not be read, so nothing was done.")) from None

    def _response(self, incoming: Incoming, reply: Reply, is_lasting: bool) -> Response:
        policy = [
            "default-src 'none'; base-uri 'none'",
            DOCUMENT_POLICY if reply.is_document else POLICY,
            "frame-ancestors " + (incoming.state.framers or "'none'"),
            *([] if incoming.state.leads_out else ["form-action 'self'"]),
        ]
        headers = HEADERS | {"Content-Security-Policy": "; ".join(policy)}
        if is_lasting:
            headers["Cache-Control"] = "max-age=31536000, immutable"
        if reply.location:
            headers["Location"] = reply.location
        if reply.download:
            headers["Content-Disposition"] = (
                f"attachment; filename*=UTF-8''{quote(safe_name(reply.download))}"
            )
        if reply.status in (429, 503):
            headers["Retry-After"] = "5"
        if self._is_secure:
            headers["Strict-Transport-Security"] = "max-age=31536000"
        response = Response(reply.body, reply.status, headers, reply.media)
        for cookie in incoming.state.cookies:
            response.headers.append("Set-Cookie", cookie)
        return response


def too_many() -> Stop:
    return Stop(429, tr("That is too many requests. Wait a few seconds."))


def fault(request: Request) -> Reply:
    text = tr("Sorry, this page has met a fault. Your marked answers are safe. Report it if it goes on.")
    return problem(request, 500, text)


def _host_name(header: str) -> str | None:
    try:
        return urlsplit(f"//{header}").hostname if "@" not in header else None
    except ValueError:
        return None
