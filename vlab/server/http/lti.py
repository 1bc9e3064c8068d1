"""The routes under /lti/. They trust signatures, and need no login."""

import asyncio
import json
import logging
import re
import secrets
from functools import cache
from urllib.parse import urlencode, urlsplit

from starlette.requests import Request as Incoming

from vlab.course.addresses import is_safe_url
from vlab.course.course import Course
from vlab.course.lti.calls import Caller
from vlab.course.lti.launch import LOGIN_SECONDS, PICKING, Launch, take_in, verified
from vlab.course.lti.tool import Tool
from vlab.course.store.lti import Platform
from vlab.errors import Refused
from vlab.messages import tr
from vlab.server.access.logins import Signer, password_hash, stamp_of
from vlab.server.http.cookies import Cookies
from vlab.web.exchange import Reply, Request, address, go_to
from vlab.web.rendering import page

log = logging.getLogger(__name__)

PICKING_SECONDS, LOGINS_REMEMBERED = 3600, 2000
ECHOED = ("iss", "client_id", "login_hint", "lti_message_hint")
HOST = re.compile(r"[a-z0-9.-]+")


class Lti:
    def __init__(self, course: Course, signer: Signer, cookies: Cookies, url: str) -> None:
        self._course, self._signer, self._cookies, self._url = course, signer, cookies, url.rstrip("/")
        self._tool, self._caller = cache(lambda: Tool(course)), Caller()
        self._again: dict[str, str] = {}
        """By state: the address that begins the same login anew."""

    async def respond(self, incoming: Incoming, request: Request) -> Reply:
        platforms = await asyncio.to_thread(self._course.records.lti.platforms)
        incoming.state.framers = "*"  # these pages hold nobody's work, and a refusal must be seen
        try:
            match request.path[1:]:
                case ("keys",):
                    keys = (await asyncio.to_thread(self._tool)).public_keys()
                    return Reply(json.dumps(keys).encode(), media="application/json")
                case ("login",):
                    return self._begin(incoming, request, platforms)
                case ("launch",) if request.is_post:
                    return await self._launch(incoming, request, platforms)
                case ("picked",) if request.is_post:
                    return self._picked(incoming, request, platforms)
            raise Refused(tr("Open the lab by its link in your LMS."))
        except Refused as refusal:
            log.warning("a launch was refused: %s", refusal)
            return self._refusal(request, str(refusal))

    def _refusal(self, request: Request, why: str, again: str = "") -> Reply:
        return page(
            "lti/refused.html", request, 400, heading=self._course.settings.title, notice=why, again=again
        )

    def _launch_url(self, incoming: Incoming) -> str:
        return f"{self._url or f'{incoming.url.scheme}://{incoming.url.netloc}'}/lti/launch"

    def _begin(self, incoming: Incoming, request: Request, platforms: dict[str, Platform]) -> Reply:
        fitting = [
            one
            for one in platforms.values()
            if one.issuer == request["iss"] and request["client_id"] in ("", one.client_id)
        ]
        if len(fitting) > 1:
            fitting = [one for one in fitting if request["lti_deployment_id"] in one.deployments]
        if len(fitting) != 1:
            raise Refused(
                tr(
                    "The LMS is not registered here, or not just once: issuer {issuer}, client id {client}",
                    issuer=request["iss"][:200] or "?",
                    client=request["client_id"][:100] or "?",
                )
            )
        if not request["login_hint"]:
            raise Refused(tr("It does not say who you are."))
        (platform,), chance = fitting, secrets.token_hex(12)
        state = self._signer.seal("state", [platform.name, chance], LOGIN_SECONDS)
        self._cookies.keep(
            incoming, self._signer.sign("browser", chance), f"-{chance}", framed=True, seconds=LOGIN_SECONDS
        )
        self._again[chance] = address("lti", "login", **{name: request[name][:4000] for name in ECHOED})
        if len(self._again) > LOGINS_REMEMBERED:
            del self._again[next(iter(self._again))]
        asked = {
            "scope": "openid",
            "response_type": "id_token",
            "response_mode": "form_post",
            "prompt": "none",
            "client_id": platform.client_id,
            "redirect_uri": self._launch_url(incoming),
            "state": state,
            "nonce": self._signer.sign("nonce", chance),
            **{name: request[name] for name in ECHOED[2:] if name in request.fields},
        }
        joint = "&" if urlsplit(platform.auth_url).query else "?"
        return Reply(status=302, location=f"{platform.auth_url}{joint}{urlencode(asked)}")

    async def _launch(self, incoming: Incoming, request: Request, platforms: dict[str, Platform]) -> Reply:
        if request["error"]:
            raise Refused(
                tr("The LMS refused it: {why}", why=(request["error_description"] or request["error"])[:200])
            )
        name, chance = self._signer.unseal("state", request["state"]) or ("", "")
        if (platform := platforms.get(name)) is None:
            raise Refused(tr("It has expired, or was not begun here. Open the link again."))
        proof = self._cookies.read(incoming, f"-{chance}")
        if not secrets.compare_digest(proof.encode(), self._signer.sign("browser", chance).encode()):
            why = tr("It has been used already, or this browser blocks vlab's cookies in the LMS's frame.")
            return self._refusal(request, why, self._again.get(chance, ""))
        nonce, course = self._signer.sign("nonce", chance), self._course
        launch = await verified(self._caller, platform, request["id_token"], nonce, course.clock())
        student, lab = await asyncio.to_thread(take_in, course, platform, launch)
        self._cookies.keep(incoming, "", f"-{chance}")
        log.info("%s came from %s", student or "an instructor", platform.issuer)
        if launch.kind == PICKING:
            return self._offer(request, platform, launch)
        stamp = await asyncio.to_thread(lambda: stamp_of(course, student, password_hash(course, student)))
        login = self._signer.cookie(student, stamp, platform.name, _framers(platform, launch))
        self._cookies.keep(incoming, login, framed=True)
        return go_to("/class" if not student else address("labs", lab) if lab else "/")

    def _offer(self, request: Request, platform: Platform, launch: Launch) -> Reply:
        assert launch.picking
        asked = [platform.name, launch.deployment, launch.picking.deep_link_return_url, launch.picking.data]
        return page(
            "lti/pick.html",
            request,
            heading=self._course.settings.title,
            asked=self._signer.seal("picking", asked, PICKING_SECONDS),
            labs=[one.exercise for one in self._course.settings.assignments.values()],
            takes_many=launch.picking.accept_multiple in (True, "true"),
        )

    def _picked(self, incoming: Incoming, request: Request, platforms: dict[str, Platform]) -> Reply:
        name, deployment, back, data = self._signer.unseal("picking", request["asked"]) or [""] * 4
        if name not in platforms:
            raise Refused(tr("It has expired, or was not begun here. Open the link again."))
        chosen = {value for field, value in request.fields.items() if field.startswith("lab")}
        labs = [one.exercise for lab, one in self._course.settings.assignments.items() if lab in chosen]
        token = self._tool().picked(platforms[name], deployment, data, labs, self._launch_url(incoming))
        incoming.state.leads_out = True
        return page("lti/picked.html", request, heading=self._course.settings.title, back=back, token=token)


def _framers(platform: Platform, launch: Launch) -> str:
    """The sites that may frame this login's pages. A hosted Canvas is on none of the registered hosts."""
    named = launch.presentation.return_url, launch.grading.lineitem, launch.grading.lineitems
    sites = {}
    for url in (platform.issuer, platform.auth_url, platform.token_url, *filter(None, named)):
        if is_safe_url(url) and HOST.fullmatch(host := urlsplit(url).hostname or ""):
            sites[f"{urlsplit(url).scheme}://{host}:*"] = True
    return " ".join(sites)
