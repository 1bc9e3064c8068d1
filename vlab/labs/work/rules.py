"""The rules that turn answers into points, and that say what a student may see."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta, tzinfo
from typing import Literal, Self, TypeAlias

from vlab.labs.format.spec import Question

DAY = 86_400

Solutions: TypeAlias = Literal["deadline", "finished", "always", "never"]


@dataclass(frozen=True)
class Rules:
    """Deadline, attempts and costs.

    The defaults are a self-learner's. Times are Unix times; penalties and costs are shares of points.
    """

    counts: bool = False
    attempts: int | None = None
    extra_attempts: int = 0
    """Granted to this student."""
    forfeited: int = 0
    """Attempts at each question that were spent on answers of which nothing is known."""
    hint_cost: float = 0.0
    guess_cost: float = 0.0
    """What each wrong try at a choice takes off the worth that the question still has."""
    deadline: float | None = None
    """The last second that is on time."""
    is_extended: bool = False
    grace: float = 0.0
    """Seconds after the deadline in which work still counts as on time."""
    zone: tzinfo = UTC
    late_penalty: float = 0.0
    daily_penalty: float = 0.0
    """Lost for each full day after the deadline, on top of `late_penalty`."""
    solutions: Solutions | float = "always"
    causes: bool = True
    """Whether a student is told what the search finds of a wrong answer."""
    withheld: Mapping[str, int] = field(default_factory=dict)
    """In practice: the questions whose hints would cost the student marks, and how many are paid for."""

    def extended(self, until: float | None, extra_attempts: int) -> Self:
        """These rules for a student with an extension, which never brings a deadline forward."""
        rules = replace(self, extra_attempts=extra_attempts) if self.attempts and extra_attempts else self
        if self.deadline is None or until is None or until <= self.deadline:
            return rules
        return replace(rules, deadline=until, is_extended=True)

    @property
    def late_from(self) -> float:
        return math.inf if self.deadline is None else math.floor(self.deadline) + self.grace + 1

    def is_late(self, time: float | None) -> bool:
        return time is not None and time >= self.late_from

    def credit(self, time: float | None) -> float:
        """The share of its points that work of this time keeps. Undated work keeps them all."""
        if time is None or self.deadline is None or not self.is_late(time):
            return 1.0
        # A day ends at the deadline's time on the course's clock, so it may have 23 or 25 hours.
        due = datetime.fromtimestamp(math.floor(self.deadline), self.zone)
        days = int(time - self.deadline) // DAY + 1
        while days and (due + timedelta(days=days)).timestamp() + 1 > time:
            days -= 1
        return max(0.0, 1 - self.late_penalty - self.daily_penalty * days)

    def worth(self, hints: int, guesses: int) -> float:
        """The share of a question's points that is left after hints, and wrong tries at a choice."""
        return max(0.0, 1 - hints * self.hint_cost) * (1 - self.guess_cost) ** guesses

    def attempts_at(self, question: Question, extra: int | None = None) -> int | None:
        """How many attempts a question allows. A choice cannot be won by trying every option."""
        if self.attempts is None or not question.is_judged:
            return None
        allowed = self.attempts + (self.extra_attempts if extra is None else extra)
        if question.kind == "choice":
            allowed = min(allowed, len(question.options) - 1)
        return max(allowed - self.forfeited, 0)

    def solutions_open(self, now: float, is_finished: bool) -> bool:
        if self.solutions == "deadline":
            return self.is_late(now)
        if isinstance(self.solutions, str):
            return self.solutions == "always" or (self.solutions == "finished" and is_finished)
        return now > self.solutions and (self.deadline is None or self.is_late(now))

    @property
    def scoring(self) -> str:
        """All of the rules that can move a mark, as text."""
        lateness = (
            self.deadline,
            self.is_extended,
            self.grace,
            self.zone,
            self.late_penalty,
            self.daily_penalty,
        )
        costs = (self.attempts, self.extra_attempts, self.hint_cost, self.guess_cost)
        return " ".join(map(str, costs if self.deadline is None else costs + lateness))
