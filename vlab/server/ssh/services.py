"""The logins, the processes and the queue of commands that all connections share."""

import asyncio
from collections import defaultdict
from collections.abc import Coroutine

from vlab.course.course import Course
from vlab.messages import tr
from vlab.server.access.gate import Account, Gate
from vlab.server.jobs import FAILED, Command, Reply
from vlab.server.limits import Allowance, Limits
from vlab.server.workers import Workers


def too_slow() -> Reply:
    return Reply(tr("That took too long and was stopped. Look at `grades`, then try again.") + "\n", FAILED)


class Services:
    def __init__(self, course: Course, workers: Workers, limits: Limits) -> None:
        self.workers, self.limits, self.gate = workers, limits, Gate(course)
        self._course = course
        self._tasks: set[asyncio.Task[None]] = set()
        self._command_places = asyncio.Semaphore(limits.commands_at_once)
        self._turns: dict[str, asyncio.Lock] = defaultdict(asyncio.Lock)
        self._allowances: dict[str, Allowance] = defaultdict(
            lambda: Allowance(limits.commands_a_minute, limits.commands_a_minute / 60)
        )

    def begin(self, work: Coroutine[None, None, None]) -> asyncio.Task[None]:
        """Start work that the server waits for before it stops."""
        task = asyncio.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def may_start(self, student_id: str) -> bool:
        return self._allowances[student_id].spend(1)

    def lapse(self, account: Account) -> str:
        """Why a login no longer holds, if it does not. It reads the disk."""
        now = self.gate.account(account.student_id)
        if now is None:
            return tr("You are no longer on this course's roster. Ask your instructor.")
        return "" if now == account else tr("Your password was changed. Connect again with the new one.")

    async def run_command(self, job: Command, dismissal: asyncio.Future[Reply]) -> Reply:
        """Run a student's command.

        One at a time for each student. A sheet that came whole is stored, even if its sender has gone.
        """
        async with self._turns[job.student_id], self._command_places:
            if dismissal.done() and job.received is None:
                return Reply(tr("Nothing was done. {text}", text=dismissal.result().text), FAILED)
            worker = await self.workers.start(job)
            return await worker.finish(self.limits.command_seconds) or too_slow()
