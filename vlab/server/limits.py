"""How much of the server one student, or a stranger, may take."""

import time
from dataclasses import dataclass

MAX_COLUMNS, MAX_ROWS = 400, 150


@dataclass(frozen=True)
class Limits:
    connections: int = 300
    connections_each: int = 10
    screens_each: int = 3
    sessions_a_connection: int = 4
    strangers: int = 300
    """Connections that have not logged in yet."""
    login_seconds: float = 120
    passwords_a_connection: int = 6
    keys_a_connection: int = 30
    idle_seconds: float = 3600
    stall_seconds: float = 60
    """How long a client may take no output."""
    leaving_seconds: float = 10
    """How long a process has to store its drafts before it is killed."""
    typed_at_once: int = 100_000
    typed_a_second: int = 4000
    piped_bytes: int = 2_000_000
    piping_seconds: float = 120
    command_seconds: float = 60
    commands_a_minute: int = 120
    commands_at_once: int = 4
    form_bytes: int = 50_000
    requests_at_once: int = 200
    requests_a_second: int = 20
    requests_waiting: int = 16
    """Of one login."""
    passwords_waiting: int = 100
    """From one address."""
    strangers_share: int = 10
    """How many logins' requests an address may make before logging in."""


class Allowance:
    """A stock that is spent, and that refills at a steady rate."""

    def __init__(self, most: float, a_second: float) -> None:
        self._most, self._a_second = most, a_second
        self._left, self._counted = most, time.monotonic()

    def spend(self, amount: float) -> bool:
        now = time.monotonic()
        self._left = min(self._most, self._left + (now - self._counted) * self._a_second)
        self._counted = now
        if amount > self._left:
            return False
        self._left -= amount
        return True
