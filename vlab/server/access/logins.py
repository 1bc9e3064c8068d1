"""Logins in a browser. The cookie holds all of one, signed, so a restart logs nobody out."""

import base64
import hashlib
import hmac
import json
import secrets
from dataclasses import dataclass
from typing import Any

from vlab.course.course import Course

INSTRUCTOR = "instructor"
"""The id that the instructor logs in with."""
INSTRUCTOR_HASH, KEY = "instructor.password", "web.key"
LIFE_SECONDS = 14 * 24 * 3600


@dataclass(frozen=True)
class Login:
    student_id: str
    """Empty for the instructor."""
    stamp: str
    """It no longer fits once the password is changed, the student is removed, or they log out."""
    platform: str = ""
    """The LMS that vouched for it, if no password did."""
    framers: str = ""
    """The sites that may frame its pages."""


def password_hash(course: Course, student_id: str) -> str | None:
    return course.records.password_hash(student_id) if student_id else course.records.fact(INSTRUCTOR_HASH)


def stamp_of(course: Course, student_id: str, hashed: str | None) -> str:
    left = course.records.fact(f"web.logout {student_id}")
    return hashlib.sha256(f"{hashed} {left}".encode()).hexdigest()[:32]


def holds(course: Course, login: Login) -> bool:
    hashed = password_hash(course, login.student_id)
    is_known = not login.student_id or course.enrolment.find(login.student_id)
    is_vouched = is_known and login.platform in course.records.lti.platforms() if login.platform else hashed
    return bool(is_vouched) and login.stamp == stamp_of(course, login.student_id, hashed)


def log_out(course: Course, student_id: str) -> None:
    """End every login of this student in any browser."""
    course.records.keep_fact(f"web.logout {student_id}", secrets.token_hex(8))


class Signer:
    def __init__(self, course: Course) -> None:
        with course.records.transaction():
            self._key = course.records.fact(KEY) or secrets.token_hex(32)
            course.records.keep_fact(KEY, self._key)
        self._clock = course.clock

    def sign(self, purpose: str, text: str = "") -> str:
        return hmac.new(self._key.encode(), f"{purpose} {text}".encode(), "sha256").hexdigest()

    def seal(self, purpose: str, values: list[Any], seconds: float) -> str:
        """Values that their holder can read but not change, good for a time."""
        packed = json.dumps([round(self._clock() + seconds), secrets.token_hex(4), *values]).encode()
        text = base64.urlsafe_b64encode(packed).decode().rstrip("=")
        return f"{text}.{self.sign(purpose, text)}"

    def unseal(self, purpose: str, sealed: str) -> list[Any] | None:
        text, _, signature = sealed.partition(".")
        if not hmac.compare_digest(signature.encode(), self.sign(purpose, text).encode()):
            return None
        until, _, *values = json.loads(base64.urlsafe_b64decode(f"{text}=="))
        return values if self._clock() < until else None

    def cookie(self, student_id: str, stamp: str, platform: str = "", framers: str = "") -> str:
        return self.seal("login", [student_id, stamp, platform, framers], LIFE_SECONDS)

    def login(self, cookie: str) -> Login | None:
        return Login(*values) if (values := self.unseal("login", cookie)) else None
