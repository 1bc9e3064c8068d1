"""Logins in a browser. The cookie holds all of one, signed, so a restart logs nobody out."""

import base64
import hashlib
import hmac
import json
import secrets
from dataclasses import astuple, dataclass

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
    begun: float
    chance: str


def password_hash(course: Course, student_id: str) -> str | None:
    return course.records.password_hash(student_id) if student_id else course.records.fact(INSTRUCTOR_HASH)


def stamp_of(course: Course, student_id: str, hashed: str | None) -> str:
    left = course.records.fact(f"web.logout {student_id}")
    return hashlib.sha256(f"{hashed} {left}".encode()).hexdigest()[:32]


def holds(course: Course, login: Login) -> bool:
    hashed = password_hash(course, login.student_id)
    return bool(hashed) and login.stamp == stamp_of(course, login.student_id, hashed)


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

    def cookie(self, student_id: str, stamp: str) -> str:
        login = Login(student_id, stamp, self._clock(), secrets.token_hex(8))
        text = base64.urlsafe_b64encode(json.dumps(astuple(login)).encode()).decode().rstrip("=")
        return f"{text}.{self.sign('login', text)}"

    def login(self, cookie: str) -> Login | None:
        text, _, signature = cookie.partition(".")
        if not hmac.compare_digest(signature.encode(), self.sign("login", text).encode()):
            return None
        login = Login(*json.loads(base64.urlsafe_b64decode(f"{text}==")))
        return login if self._clock() - login.begun < LIFE_SECONDS else None
