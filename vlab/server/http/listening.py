"""The socket, and uvicorn on it."""

import errno
import socket
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import uvicorn

from vlab.course.addresses import is_loopback
from vlab.errors import InputError
from vlab.server.http.front import Front

BACKLOG, CONNECTIONS = 2048, 6000
KEEP_ALIVE_SECONDS, LEAVING_SECONDS = 75, 10


@dataclass(frozen=True)
class WebAddress:
    """Where a course's pages are served. It refuses a set-up that would send passwords in the clear."""

    host: str
    port: int
    url: str = ""
    certificate: Path | None = None
    key: Path | None = None

    def __post_init__(self) -> None:
        if self.key and not self.certificate:
            raise InputError("--key goes with --certificate")
        if self.url:
            self._check_url()
        if not (is_loopback(self.host) or self.url.startswith("https://")):
            raise InputError(
                "--web-port beyond this computer needs HTTPS, or passwords would cross the network in the "
                "clear. Give --url https://NAME, with --certificate and --key or with a proxy in front"
            )

    def _check_url(self) -> None:
        try:
            parts = urlsplit(self.url)
            is_whole = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            is_whole = False
        if not is_whole or parts.path.strip("/") or parts.query or parts.username:
            raise InputError(
                f"--url {self.url}: give an address with no path, such as https://lab.example.edu"
            )
        if parts.scheme == "http" and (self.certificate or not is_loopback(parts.hostname or "")):
            raise InputError(f"--url {self.url}: it must start with https://, to keep passwords private")

    @property
    def is_secure(self) -> bool:
        return bool(self.certificate) or self.url.startswith("https://")

    @property
    def is_behind_proxy(self) -> bool:
        return self.is_secure and not self.certificate

    @property
    def listens_on(self) -> str:
        """Plain HTTP never leaves this computer, so a proxy must be on it too."""
        return self.host if self.certificate or is_loopback(self.host) else "127.0.0.1"

    @property
    def names(self) -> list[str]:
        return [self.listens_on, urlsplit(self.url).hostname or self.listens_on]

    def shown(self, port: int) -> str:
        host = f"[{self.listens_on}]" if ":" in self.listens_on else self.listens_on
        return self.url.rstrip("/") or f"http{'s' * self.is_secure}://{host}:{port}"


class Listener(uvicorn.Server):
    """Serves a front on a socket that is open from the start. Whoever runs it also stops it."""

    def __init__(self, front: Front, where: WebAddress, option: str) -> None:
        config = uvicorn.Config(
            front.compressed(),
            lifespan="off",
            ws="none",
            log_config=None,
            log_level="error",
            access_log=False,
            server_header=False,
            proxy_headers=where.is_behind_proxy,
            forwarded_allow_ips=["127.0.0.1", "::1"],
            limit_concurrency=CONNECTIONS,
            backlog=BACKLOG,
            timeout_keep_alive=KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=LEAVING_SECONDS,
            ssl_certfile=where.certificate,
            ssl_keyfile=where.key,
            ssl_keyfile_password="-",  # or a locked key would make it ask on the terminal
        )
        try:
            config.load()
        except (ssl.SSLError, OSError):
            raise InputError(
                f"{where.certificate}: this and --key must be readable PEM files that belong together, "
                "and the key must have no password"
            ) from None
        super().__init__(config)
        self._socket = _opened(where.listens_on, where.port, option)
        self.port: int = self._socket.getsockname()[1]

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        yield

    async def listen(self) -> None:
        await self.serve([self._socket])


def _opened(host: str, port: int, option: str) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        opened = socket.create_server((host, port), family=family, backlog=BACKLOG)
    except (OSError, TypeError) as error:
        is_taken = getattr(error, "errno", 0) == errno.EADDRINUSE
        cause = "the port is in use" if is_taken else "this user cannot open that address and port"
        raise InputError(f"cannot listen on {host}, port {port}: {cause}; choose another {option}") from None
    opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return opened
