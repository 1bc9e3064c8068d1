"""What the server and a student's process say on the line between them.

The process sends its id, takes a job, and sends a reply as it ends. Meanwhile each byte from the server is
the frames a second that it may draw, and the end of the line tells it to store its drafts and go.
"""

import struct
from dataclasses import dataclass

from vlab.messages import tr

PROCESS_ID = SIZE = struct.Struct("!I")
LAPSED = 401
"""The status of a page for a login that no longer holds."""
FAILED, REFUSED = 1, 2


@dataclass(frozen=True)
class Screen:
    student_id: str
    ascii_only: bool
    environment: dict[str, str]


@dataclass(frozen=True)
class Command:
    student_id: str
    words: tuple[str, ...]
    piped: bytes = b""
    received: float | None = None
    """When the server had all of `piped`, which is a sheet's time however long it then waits."""


@dataclass(frozen=True)
class Pages:
    """Its process then takes one request after another, and sends each reply after its size."""

    niceness: int
    student_id: str = ""


@dataclass(frozen=True)
class Reply:
    """What a job sends back.

    `text` goes to standard output if the status is 0, and else to standard error.
    """

    text: str = ""
    status: int = 0


def fault() -> Reply:
    text = (
        tr(
            "Sorry, the lab has met a fault. Your marked answers are safe. Connect again, and tell your "
            "instructor if it goes on."
        )
        + "\n"
    )
    return Reply(text, FAILED)


def refusal(text: str) -> Reply:
    return Reply(f"{text}\n", REFUSED)
