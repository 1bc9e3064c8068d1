"""Marks from a timeline. `replay` is the one function that gives them, and it stores nothing."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from msgspec import Struct, structs

from vlab.labs.bench.readings import Reading
from vlab.labs.causes.cause import Cause
from vlab.labs.causes.finding import find_causes
from vlab.labs.format.answers import Answer
from vlab.labs.format.spec import Question
from vlab.labs.marking.verdicts import Mark, Verdict, mark
from vlab.labs.variants.variant import Variant
from vlab.labs.work.entries import Act, Kind, Submission
from vlab.labs.work.rules import Rules
from vlab.labs.work.summary import Summary
from vlab.labs.work.timeline import Corrected, Timeline


class Marked(Struct, frozen=True, array_like=True):
    """An answer with its mark, which holds again after the same earlier answers to the same variant."""

    question: str
    text: str
    from_release_1: bool
    mark: Mark


class Use(Enum):
    """What an answer that was marked did to the attempts."""

    SPENT = auto()
    UNREADABLE = auto()
    REPEATED = auto()
    PARDONED = auto()
    """It came when no attempt was left, and a later grant has it marked for nothing."""


class Closure(Enum):
    SOLVED = auto()
    GIVEN_UP = auto()
    NO_ATTEMPTS = auto()


class Attempt(Struct, frozen=True):
    submission: Corrected
    text: str
    mark: Mark
    use: Use
    credit: float
    """The share that lateness leaves."""
    hints: int
    guesses: int
    """The hints taken before it, and the wrong tries before it if it is a choice."""
    points: float
    earlier: Mapping[str, Mark]
    """The student's other answers at the time, if this one is wrong."""

    @property
    def spent(self) -> bool:
        return self.use is Use.SPENT


class Ignored(Struct, frozen=True):
    """An answer to a question that was closed at its place in the order. It is never marked."""

    submission: Corrected
    text: str
    why: Closure


@dataclass(slots=True)
class QuestionStanding:
    question: Question
    allowed: int | None
    attempts: list[Attempt] = field(default_factory=list)
    ignored: list[Ignored] = field(default_factory=list)
    hints: int = 0
    spent: int = 0
    pardons: list[int] = field(default_factory=list)
    """For each answer that was pardoned, the size of the grant that it arrived under."""
    solved: bool = False
    given_up: bool = False
    accepted: bool = False
    """The instructor has given it full points."""

    @property
    def points(self) -> float:
        if self.accepted:
            return self.question.points
        return max((attempt.points for attempt in self.attempts), default=0.0)

    @property
    def last(self) -> Attempt | None:
        return self.attempts[-1] if self.attempts else None

    @property
    def guesses(self) -> int:
        """The different wrong options tried at a choice."""
        if self.question.kind != "choice":
            return 0
        return len({str(one.mark.answer) for one in self.attempts if one.mark.verdict is Verdict.WRONG})

    @property
    def attempts_left(self) -> int | None:
        if self.allowed is None:
            return None
        left, options = self.allowed - self.spent, self.question.options
        return max(0, min(left, len(options) - 1 - self.guesses) if options else left)

    @property
    def is_open(self) -> bool:
        return not (self.solved or self.accepted or self.given_up or self.attempts_left == 0)

    @property
    def takes_answers(self) -> bool:
        """Whether it is open, or is a text, which may be written again."""
        return self.is_open or (self.question.kind == "text" and not self.given_up)

    @property
    def hints_shown(self) -> tuple[str, ...]:
        return self.question.hints[: self.hints]


@dataclass
class Standing:
    """Where a student stands in one variant."""

    variant: Variant
    timeline: Timeline
    questions: Mapping[str, QuestionStanding]
    latest: dict[str, Mark] = field(default_factory=dict)
    """The last answer to each question that could be read."""
    marked: list[Marked] = field(default_factory=list)
    readings: dict[int, Reading] = field(default_factory=dict)
    """The notebook of an experiment, by the number of each reading's entry."""

    @property
    def rules(self) -> Rules:
        return self.timeline.rules

    @property
    def answers(self) -> dict[str, Answer]:
        return {name: one.answer for name, one in self.latest.items() if one.answer is not None}

    @property
    def score(self) -> float:
        return round(sum(state.points for state in self.questions.values()), 6)

    @property
    def open_questions(self) -> list[str]:
        return [name for name, state in self.questions.items() if state.is_open]

    @property
    def open_predictions(self) -> list[str]:
        return [name for name in self.variant.exercise.spec.predictions if self.questions[name].is_open]

    def causes(self, name: str, attempt: Attempt) -> list[Cause]:
        """Why an attempt at a question is wrong. This searches, so no verdict may wait for it."""
        return find_causes(self.variant, name, attempt.text, attempt.mark, attempt.earlier)

    def wrong_tries(self) -> Iterator[tuple[str, Attempt]]:
        """Each wrong answer that spent an attempt, with its question."""
        for name, state in self.questions.items():
            yield from (
                (name, one) for one in state.attempts if one.spent and one.mark.verdict is Verdict.WRONG
            )

    @property
    def summary(self) -> Summary:
        states = self.questions.values()
        left = [state.attempts_left or 0 for state in states if state.is_open]
        return Summary(
            score=self.score,
            started=bool(self.readings)
            or any(s.attempts or s.hints or s.given_up or s.accepted for s in states),
            finished=not left,
            unaided=all(s.solved and not s.hints for s in states),
            attempts_left=None if self.rules.attempts is None else sum(left),
            causes=tuple(
                cause for _, one in self.wrong_tries() if (cause := one.mark.mistake or one.mark.slip)
            ),
        )


def replay(
    timeline: Timeline, variant: Variant, known: Sequence[Marked] = (), until: float = math.inf
) -> Standing:
    """Mark the submissions that count, in their order, up to the place `until`.

    `known` is the `marked` of an earlier replay for this variant. It saves time and changes no result.
    """
    asked = variant.exercise.questions
    states = {name: QuestionStanding(one, timeline.rules.attempts_at(one)) for name, one in asked.items()}
    standing, known = Standing(variant, timeline, states), list(known)
    for one in timeline.counted:
        if timeline.place(one) > until:
            break
        act, credit = one.submission.act, timeline.rules.credit(timeline.time(one))
        _note(standing.readings, one.submission)
        for name in filter(one.submission.answers.__contains__, states):
            if act is Act.HINT:
                states[name].hints += 1
            elif act is Act.GIVE_UP:
                states[name].given_up = not states[name].solved
            else:
                _answer(standing, one, name, credit, known)
    for name, state in states.items():
        state.accepted = bool(timeline.decisions and timeline.decided(Kind.ACCEPT, name))
    return standing


def _note(readings: dict[int, Reading], sent: Submission) -> None:
    if sent.act is Act.READING:
        readings[sent.id] = Reading(sent.setting, sent.values)
    elif sent.reading in readings:
        readings[sent.reading] = structs.replace(readings[sent.reading], struck=sent.act is Act.STRIKE)


def _answer(standing: Standing, one: Corrected, name: str, credit: float, known: list[Marked]) -> None:
    state, rules, text = standing.questions[name], standing.rules, one.submission.answers[name]
    if state.given_up or (state.solved and state.question.kind != "text"):
        state.ignored.append(Ignored(one, text, Closure.SOLVED if state.solved else Closure.GIVEN_UP))
        return
    granted, allowed = 0, state.allowed
    if rules.extra_attempts:  # a grant serves what arrives after it
        on_arrival = standing.timeline.decided(Kind.ATTEMPTS, before=one.submission.id)
        granted = min(rules.extra_attempts, int(on_arrival or 0))
        allowed = rules.attempts_at(state.question, granted)
    excused = sum(each.spent and standing.timeline.overtook(each.submission, one) for each in state.attempts)
    has_attempt = allowed is None or state.spent - excused < allowed
    is_pardoned = not has_attempt and state.pardons.count(granted) < (state.allowed or 0) - (allowed or 0)
    is_spent_choice = (
        allowed is not None and 0 < len(state.question.options) - 1 <= state.guesses and not excused
    )
    if is_spent_choice or not (has_attempt or is_pardoned):
        state.ignored.append(Ignored(one, text, Closure.NO_ATTEMPTS))
        return

    marked = _mark(standing, name, text, one.submission.from_release_1, known)
    earlier = dict(standing.latest) if marked.verdict is Verdict.WRONG else {}
    earlier.pop(name, None)
    if marked.answer is None:
        use = Use.UNREADABLE
    else:
        standing.latest[name] = marked
        is_repeated = state.attempts and any(
            attempt.mark.answer == marked.answer for attempt in state.attempts
        )
        use = Use.REPEATED if is_repeated else Use.PARDONED if is_pardoned else Use.SPENT
    guesses = state.guesses
    points = marked.points * credit * rules.worth(state.hints, guesses)
    state.attempts.append(Attempt(one, text, marked, use, credit, state.hints, guesses, points, earlier))
    state.spent += use is Use.SPENT
    state.pardons += [granted] * (use is Use.PARDONED)
    state.solved |= marked.verdict is Verdict.CORRECT


def _mark(standing: Standing, name: str, text: str, from_release_1: bool, known: list[Marked]) -> Mark:
    count = len(standing.marked)
    old = known[count] if count < len(known) else None
    if old is None or (old.question, old.text, old.from_release_1) != (name, text, from_release_1):
        known.clear()  # every later mark may follow from this answer
        judged = mark(standing.variant, name, text, standing.latest, from_release_1=from_release_1)
        old = Marked(name, text, from_release_1, judged)
    standing.marked.append(old)
    return old.mark
