"""Who may come in. An id that is not on the roster gets the same replies, in the same time."""

import asyncio
import logging
import time
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from vlab.course.course import Course
from vlab.quantities.spelling import fold
from vlab.server.access.logins import INSTRUCTOR, password_hash
from vlab.server.access.passwords import password_fits

log = logging.getLogger(__name__)

REMEMBERED_SECONDS = 300
REMEMBERED_FAILURES = 5000
REFUSAL_SECONDS = 1.0
FREE_FAILURES = 2
LONGEST_WAIT_SECONDS = 5
SUSPECT_FAILURES = 20


@dataclass(frozen=True)
class Account:
    student_id: str
    password_hash: str | None


@dataclass(frozen=True)
class Failure:
    address: str
    name: str
    at: float


class Gate:
    """Checks logins. Failures bring a short wait and never a lock, or one student could lock out another."""

    def __init__(self, course: Course) -> None:
        self._course = course
        self._failures: deque[Failure] = deque(maxlen=REMEMBERED_FAILURES)
        # An address that keeps failing queues apart, so that it delays no other.
        self._queue, self._suspects_queue = ThreadPoolExecutor(2, "hash"), ThreadPoolExecutor(1, "hash")

    def account(self, name: str) -> Account | None:
        """A student's password hash and public keys. It reads the disk, so call it off the event loop."""
        student = self._course.enrolment.find(name)
        return Account(student.id, self._course.records.password_hash(student.id)) if student else None

    async def by_key(self, name: str, key: str) -> Account | None:
        def look_up() -> Account | None:
            account = self.account(name)
            keys = self._course.records.public_keys(account.student_id if account else "")
            return account if key in keys else None

        return await asyncio.to_thread(look_up)

    async def by_password(
        self, address: str, name: str, password: str, *, or_instructor: bool = False
    ) -> Account | None:
        """The instructor's account has no `student_id`."""

        def check() -> tuple[Account | None, bool]:
            account = self.account(name)
            if account is None and or_instructor and fold(name.strip()) == fold(INSTRUCTOR):
                account = Account("", password_hash(self._course, ""))
            return account, password_fits(password, account.password_hash if account else None)

        folded, account, fits = fold(name), None, False
        names = self._failed_names(address)
        # Before the check, as a guesser would not stay for a wait that came after it.
        await asyncio.sleep(min(names.count(folded) - FREE_FAILURES, LONGEST_WAIT_SECONDS))
        queue = self._suspects_queue if len(names) > SUSPECT_FAILURES else self._queue
        try:
            account, fits = await asyncio.get_running_loop().run_in_executor(queue, check)
        finally:
            if not fits:  # leaving before the verdict counts too
                self._failures.append(Failure(address, folded, time.monotonic()))
        if fits:
            return account
        # An unknown name is not logged: it may be a password typed in the wrong place.
        who = (account.student_id or "the instructor") if account else "an unknown id"
        log.warning("wrong password for %s from %s", who, address)
        await asyncio.sleep(REFUSAL_SECONDS)
        return None

    def _failed_names(self, address: str) -> list[str]:
        while self._failures and time.monotonic() - self._failures[0].at > REMEMBERED_SECONDS:
            self._failures.popleft()
        return [failure.name for failure in self._failures if failure.address == address]
