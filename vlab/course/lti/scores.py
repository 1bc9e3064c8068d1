"""Sending the outbox's scores to their platforms, for as long as the server runs."""

import asyncio
import json
import logging
import time
from collections import defaultdict
from collections.abc import Callable
from datetime import UTC, datetime
from urllib.parse import urljoin, urlsplit

from msgspec import Struct

from vlab.course.course import Course
from vlab.course.lti.calls import Answer, Caller, CallFailed
from vlab.course.lti.launch import SCOPE
from vlab.course.lti.tool import Tool, line_item
from vlab.course.store.grades import Grade
from vlab.course.store.lti import Link, Platform, Waiting
from vlab.errors import InputError
from vlab.labs.work.entries import Act
from vlab.labs.work.timeline import Timeline

log = logging.getLogger(__name__)

LOOK_SECONDS, AT_ONCE, MOST_PAGES = 0.5, 8, 50
CONFLICT_SECONDS, RETRY_SECONDS, EAGER_SECONDS, LONGEST_SECONDS, REFUSED_SECONDS = 1.1, 5, 120, 300, 900
SCORE, ITEM, ITEMS = (
    f"application/vnd.ims.lis.{kind}+json" for kind in ("v1.score", "v2.lineitem", "v2.lineitemcontainer")
)
NO_WORK = {"activityProgress": "Initialized", "gradingProgress": "NotReady"}


class _Token(Struct):
    access_token: str
    expires_in: float | str = 3600


class _Item(Struct, rename="camel"):
    id: str
    resource_link_id: str | int | None = None
    resource_id: str | None = None
    tag: str | None = None


def pause_after(failure: CallFailed, failing_for: float) -> float:
    """Seconds until the next try."""
    if failure.is_refusal:
        return REFUSED_SECONDS
    if failing_for > EAGER_SECONDS:
        return min(failing_for / 4, LONGEST_SECONDS)
    return CONFLICT_SECONDS if failure.status == 409 else RETRY_SECONDS


class Sender:
    """A row has one score on its way at a time, read just before it is stamped, so none overtakes a newer."""

    def __init__(self, course: Course, caller: Caller, tool: Callable[[], Tool]) -> None:
        self._course, self._lti, self._caller, self._tool = course, course.records.lti, caller, tool
        self._tokens: dict[tuple[Platform, str], tuple[float, str]] = {}
        self._items: dict[Link, str] = {}
        self._turns: dict[object, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._busy: dict[tuple[int, str], asyncio.Task[None]] = {}

    async def run(self) -> None:
        is_fresh = True
        while True:
            try:
                if is_fresh:
                    await asyncio.to_thread(self._lti.retry)
                    is_fresh = False
                # Before the rows are read, so that none is read while its last try is still unrecorded.
                self._busy = {which: task for which, task in self._busy.items() if not task.done()}
                due = await asyncio.to_thread(self._lti.waiting, self._course.clock(), 2 * AT_ONCE)
            except InputError as error:
                log.error("%s", error)
                due = []
            for row in due:
                if len(self._busy) < AT_ONCE and (row.number, row.sub) not in self._busy:
                    self._busy[row.number, row.sub] = asyncio.create_task(self._try(row))
            resting = asyncio.create_task(asyncio.sleep(LOOK_SECONDS))
            await asyncio.wait([resting, *self._busy.values()], return_when=asyncio.FIRST_COMPLETED)
            resting.cancel()

    async def _try(self, row: Waiting) -> None:
        try:
            try:
                await self._send(row)
            except (CallFailed, InputError) as error:
                failure = error if isinstance(error, CallFailed) else CallFailed(str(error))
                if str(failure) != row.problem and failure.status != 409:
                    log.warning("%s, %s: the score is not sent: %s", row.student, row.link.exercise, failure)
                now = self._course.clock()
                since = row.failing_since or now
                until = now + pause_after(failure, now - since)
                await asyncio.to_thread(
                    self._lti.postpone, row, str(failure), failure.is_refusal, since, until
                )
        except Exception:
            log.exception("%s: a fault in sending a score", row.student)
            await asyncio.sleep(RETRY_SECONDS)

    async def _send(self, row: Waiting) -> None:
        platform, grade, handed_in = await asyncio.to_thread(self._read, row)
        score = _score(grade) if grade.is_graded else NO_WORK
        if (held := json.dumps(score)) == row.held or (score is NO_WORK and row.held is None):
            await asyncio.to_thread(self._lti.settle, row, row.held)
            return
        item = urlsplit(await self._line_item(platform, row.link, grade))
        url = item._replace(path=f"{item.path.rstrip('/')}/scores").geturl()
        await asyncio.to_thread(self._lti.doubt, row)

        def body() -> dict[str, object]:
            now = self._course.clock()
            dated = {"submission": {"submittedAt": _stamp(min(handed_in, now))}} if handed_in else {}
            return {"userId": row.sub, **score, "timestamp": _stamp(now), **dated}

        try:
            await self._call(platform, "score", url, {"Content-Type": SCORE}, body)
        except CallFailed as failure:
            if failure.status == 404:
                self._items.pop(row.link, None)
            raise
        await asyncio.to_thread(self._lti.settle, row, held)

    def _read(self, row: Waiting) -> tuple[Platform, Grade, float | None]:
        course, lab = self._course, row.link.exercise
        if course.enrolment.find(row.student) is None:
            raise CallFailed("the student is no longer on the roster", 400)
        platform, grade = self._lti.platforms().get(row.link.platform), course.grades(row.student).get(lab)
        if platform is None or grade is None:
            raise CallFailed("the course does not offer this lab now")
        timeline = Timeline(
            course.records.log.of_run(row.student, lab, 0), grade.assignment.rules, row.student
        )
        deadline = grade.rules.deadline or float("inf")
        times = (
            timeline.time(one) or min(one.submission.received, deadline)  # undated work is never late
            for one in timeline.counted
            if one.submission.act in (Act.ANSWER, Act.SHEET)
        )
        return platform, grade, max(times, default=None)

    async def _line_item(self, platform: Platform, link: Link, grade: Grade) -> str:
        """The one that the launch named, or else the link's own in the list, which is made if need be."""
        async with self._turns[link]:
            if not link.line_item and link not in self._items:
                found = await self._find_item(platform, link) or await self._make_item(platform, link, grade)
                self._items[link] = _beside(link.line_items, found)
        return link.line_item or self._items[link]

    async def _find_item(self, platform: Platform, link: Link) -> str:
        scope = next((one for one in ("lineitem", "lineitem.readonly") if SCOPE + one in link.scopes), None)
        if scope is None:
            raise CallFailed("the link has no column in the gradebook; let the activity accept grades", 400)
        url, unlinked = link.line_items, ""
        for _ in range(MOST_PAGES):
            page = await self._call(platform, scope, url, {"Accept": ITEMS})
            for item in page.read(list[_Item]):
                if str(item.resource_link_id) == link.name:
                    return item.id
                if not item.resource_link_id and link.exercise in (item.tag, item.resource_id):
                    unlinked = unlinked or item.id
            if not page.next_page:
                return unlinked
            url = _beside(url, page.next_page)
        raise CallFailed(f"the gradebook's list of columns is over the limit of {MOST_PAGES} pages", 400)

    async def _make_item(self, platform: Platform, link: Link, grade: Grade) -> str:
        if f"{SCOPE}lineitem" not in link.scopes:
            raise CallFailed("the link has no column in the gradebook, and vlab may not make one", 400)
        item = line_item(grade.assignment.exercise) | {"resourceLinkId": link.name}
        made = await self._call(platform, "lineitem", link.line_items, {"Content-Type": ITEM}, lambda: item)
        return made.read(_Item).id

    async def _call(
        self,
        platform: Platform,
        scope: str,
        url: str,
        headers: dict[str, str],
        body: Callable[[], object] | None = None,
    ) -> Answer:
        async def once(token: str) -> Answer:
            allowed, content = headers | {"Authorization": f"Bearer {token}"}, body and json.dumps(body())
            return await self._caller.call("POST" if body else "GET", url, allowed, content=content)

        try:
            return await once(token := await self._token(platform, scope))
        except CallFailed as failure:
            if failure.status != 401:
                raise
        return await once(await self._token(platform, scope, spent=token))

    async def _token(self, platform: Platform, scope: str, spent: str = "") -> str:
        async with self._turns[platform, scope]:
            until, token = self._tokens.get((platform, scope), (0.0, ""))
            if token == spent or time.monotonic() > until:
                form = {
                    "grant_type": "client_credentials",
                    "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
                    "client_assertion": self._tool().assertion(platform),
                    "scope": SCOPE + scope,
                }
                try:
                    given = (await self._caller.call("POST", platform.token_url, {}, data=form)).read(_Token)
                    until, token = time.monotonic() + 0.9 * float(given.expires_in), given.access_token
                except (CallFailed, ValueError) as failure:
                    raise CallFailed(f"no access token: {failure}") from None
                self._tokens[platform, scope] = until, token
            return token


def _score(grade: Grade) -> dict[str, object]:
    is_done = grade.summary.finished or grade.override is not None
    return {
        "scoreGiven": round(grade.score, 4),
        "scoreMaximum": grade.max_score,
        "activityProgress": "Completed" if is_done else "Submitted",
        "gradingProgress": "FullyGraded",
    }


def _stamp(moment: float) -> str:
    return datetime.fromtimestamp(moment, UTC).isoformat(timespec="milliseconds")


def _beside(known: str, named: str) -> str:
    """An address from an answer, which may not lead the token to another host."""
    try:
        if urlsplit(url := urljoin(known, named))[:2] == urlsplit(known)[:2]:
            return url
    except ValueError:
        pass
    raise CallFailed("the LMS named an address on another host", 400)
