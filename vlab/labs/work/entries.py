"""The two kinds of entry in a log: what a student handed in, and what the instructor decided.

They are stored as JSON under these names, so a field may be added but never renamed. Times are Unix times.
"""

import hashlib
import json
from enum import StrEnum
from typing import TypeAlias

from msgspec import Struct, field


class Act(StrEnum):
    ANSWER = "answer"
    HINT = "hint"
    GIVE_UP = "give_up"
    SHEET = "sheet"
    READING = "reading"
    STRIKE = "strike"
    RESTORE = "restore"


class Kind(StrEnum):
    MARK = "mark"
    DEADLINE = "deadline"
    ATTEMPTS = "attempts"
    ACCEPT = "accept"
    VOID = "void"
    RETIME = "retime"
    REASSIGN = "reassign"


class _Entry(Struct, frozen=True, kw_only=True, omit_defaults=True):
    received: float
    """When it reached vlab, before any queue."""
    id: int = 0
    """Its number in the log, which counts arrivals. It is 0 until the entry is stored."""
    student: str | None = None
    exercise: str | None = None
    practice: int = 0
    """Which set of numbers it is about; 0 for those that a course assigned."""
    from_release_1: bool = False


class Submission(_Entry, frozen=True, kw_only=True, omit_defaults=True, tag="submission"):
    """One act in a lab, or a sheet: a file, a form's row or an SSH `submit`, even one that was refused."""

    act: Act
    answers: dict[str, str] = field(default_factory=dict)
    """The text by question. A hint or giving up names its questions with empty texts."""
    time: float | None = None
    """Its time for lateness. None if it is undated, and so never late."""
    flagged_late: bool = False
    """An LMS says that it is late, but not by how much."""
    place: float | None = None
    """Its place in the order, where arrival settles that. A file's follows from its time instead."""
    source: str = ""
    origin: str = ""
    """What stays the same when its file is graded again. Empty for what the student sent directly."""
    sender: str = ""
    """Who the file says that it is from."""
    stamp: str = ""
    """Its time as the file spelt it."""
    text: str = ""
    """The sheet as it came."""
    refusal: str = ""
    """Why it was not marked, for the instructor."""
    told: str = ""
    """The same for the student, if it is fit for them."""
    setting: dict[str, float | str] = field(default_factory=dict)
    values: dict[str, float | None] = field(default_factory=dict)
    """A reading as the student saw it, which no edit of the lab changes."""
    reading: int = 0
    """The entry of the reading that is struck out or restored."""

    @property
    def content(self) -> str:
        """A hash that is equal for the same answers, whatever file they came in."""
        return hashlib.sha256(json.dumps(self.answers, sort_keys=True).encode()).hexdigest()

    @property
    def identity(self) -> str:
        """A hash by which a refused file is known again, whoever it turns out to be from."""
        return hashlib.sha256(json.dumps([self.origin, self.sender, self.content]).encode()).hexdigest()[:32]


class Decision(_Entry, frozen=True, kw_only=True, omit_defaults=True, tag="decision"):
    """An instructor's entry in the log.

    The latest decision of a kind on a thing holds. A reassignment's `student` is the new owner.
    """

    kind: Kind
    reason: str
    value: float | None = None
    """A mark, a time, a number of extra attempts, or else 1. None lifts the decision before it."""
    target: int | None = None
    """The submission that it corrects."""
    question: str = ""
    is_automatic: bool = False
    """vlab made it on grading a file again, and so may undo it."""


Entry: TypeAlias = Submission | Decision


def storable(text: str) -> str:
    """The text without the lone surrogates that undecodable bytes leave, which SQLite and JSON refuse."""
    return text.encode(errors="replace").decode()
