"""Every call that vlab makes to a platform. Each is limited in time and size, and follows no redirect."""

import asyncio
import re
import time
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import httpx
import msgspec
from joserfc.errors import JoseError
from joserfc.jwk import RSAKey

from vlab import __version__
from vlab.course.addresses import is_safe_url
from vlab.course.store.lti import Platform
from vlab.quantities.spelling import visible

SECONDS, MOST_BYTES = 10, 1_000_000
KEYS_REST_SECONDS, KEYS_LIFE_SECONDS = 10, 3600
QUOTED = 300
TEMPORARY = (401, 408, 409, 425, 429)

Shape = TypeVar("Shape")


class CallFailed(Exception):
    """`status` is 0 where there was no usable answer."""

    def __init__(self, text: str, status: int = 0) -> None:
        super().__init__(text)
        self.status = status

    @property
    def is_refusal(self) -> bool:
        """Whether sending the same again soon is of no use."""
        return 300 <= self.status < 500 and self.status not in TEMPORARY


class Answer(NamedTuple):
    body: bytes
    link: str

    def read(self, shape: type[Shape]) -> Shape:
        try:
            return msgspec.json.decode(self.body, type=shape)
        except (msgspec.DecodeError, RecursionError) as error:
            raise CallFailed(f"the LMS's answer could not be read: {error}") from None

    @property
    def next_page(self) -> str:
        """Moodle has put curly quotes round the word."""
        found = re.search(r"<([^<>]+)>[^<]*?rel\s*=[^a-z<]*next\b", self.link, re.IGNORECASE | re.ASCII)
        return found[1] if found else ""


class Caller:
    def __init__(self) -> None:
        self._keys: dict[str, tuple[float, dict[str, RSAKey]]] = {}
        self._asked: dict[str, float] = {}
        self._turns: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    @cached_property
    def _client(self) -> httpx.AsyncClient:
        headers = {"User-Agent": f"vlab/{__version__}", "Accept-Encoding": "identity"}
        never_by_proxy = dict.fromkeys(("all://localhost", "all://127.0.0.1"))
        return httpx.AsyncClient(headers=headers, timeout=SECONDS, mounts=never_by_proxy)

    async def call(self, method: str, url: str, headers: Mapping[str, str], **content: Any) -> Answer:
        if not is_safe_url(url):
            raise CallFailed("the LMS named an address that does not start with https://", 400)
        body = b""
        try:
            async with (
                asyncio.timeout(SECONDS),
                self._client.stream(method, url, headers=headers, **content) as reply,
            ):
                async for more in reply.aiter_raw():
                    if len(body := body + more) > MOST_BYTES:
                        raise CallFailed("the LMS's answer was over the limit of 1 MB")
        except (TimeoutError, httpx.TimeoutException):
            raise CallFailed(f"the LMS did not answer within {SECONDS} s") from None
        except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
            raise CallFailed(f"the LMS could not be reached: {error}") from None
        if not reply.is_success:
            said = visible(body[:QUOTED].decode(errors="replace"))
            raise CallFailed(f"the LMS answered {reply.status_code} {said}".strip(), reply.status_code)
        return Answer(body, reply.headers.get("link", ""))

    async def key(self, platform: Platform, key_id: str) -> RSAKey | None:
        """One of the platform's public keys. An unknown id fetches them all anew, though not too often."""
        url = platform.keys_url

        def known() -> RSAKey | None:
            fetched, keys = self._keys.get(url, (0.0, {}))
            return keys.get(key_id) if time.monotonic() - fetched < KEYS_LIFE_SECONDS else None

        if known() is None:
            async with self._turns[url]:
                if (
                    known() is None
                    and time.monotonic() - self._asked.get(url, -KEYS_REST_SECONDS) >= KEYS_REST_SECONDS
                ):
                    self._asked[url] = time.monotonic()
                    listed = (await self.call("GET", url, {"Accept": "application/json"})).read(_KeySet)
                    if url not in self._keys:
                        del self._asked[url]  # the first set replaces none
                    self._keys[url] = time.monotonic(), _usable(listed)
        return known()


class _KeySet(msgspec.Struct):
    keys: list[dict[str, Any]]


def _usable(listed: _KeySet) -> dict[str, RSAKey]:
    keys = {}
    for one in listed.keys:
        with suppress(JoseError, ValueError, KeyError, TypeError):
            keys[str(one.get("kid", ""))] = RSAKey.import_key({name: one[name] for name in ("kty", "n", "e")})
    return keys | ({"": next(iter(keys.values()))} if len(keys) == 1 else {})
