"""A lab and a student's work in it, as plain data that holds no key."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import TypeAlias

from msgspec import Struct, structs

from vlab.labs.causes.cause import Cause, explanation
from vlab.labs.format.answers import describe
from vlab.labs.format.givens import GivenRow
from vlab.labs.format.spec import Question
from vlab.labs.marking.verdicts import Mark, Verdict
from vlab.labs.work.standing import Attempt, QuestionStanding, Standing, Use
from vlab.messages import plural, tr

CausesOf: TypeAlias = Callable[[str, Attempt], Sequence[Cause]]


class AttemptView(Struct, frozen=True):
    """An answer that was marked."""

    text: str
    mark: Mark
    use: Use
    points: float
    credit: float
    """The share of the mark's points that lateness leaves."""
    hint_cost: float
    guess_cost: float
    """What each hint, and each wrong try before it, took off. 0 if there was none."""
    remark: str
    """What to tell beyond the verdict: its causes, once they are found, or else the mark's own remark."""


class QuestionView(Struct, frozen=True):
    """One question, and how the student stands in it."""

    number: int
    question: Question
    """With only the hints that were taken, and nothing of how it is judged."""
    hint_count: int
    attempts: tuple[AttemptView, ...]
    unmarked: tuple[str, ...]
    """Answers that came when it was closed."""
    attempts_left: int | None
    points: float
    worth: float
    """The share of its points that hints and wrong tries have left."""
    is_open: bool
    solved: bool
    given_up: bool
    accepted: bool
    is_explained: bool
    """Whether its part of the worked solution is open."""
    takes_answers: bool
    """It is open, or is a text that may be written again."""
    outcome: str
    """What a prediction turned out to be, once the student has measured it."""

    @property
    def last(self) -> AttemptView | None:
        return self.attempts[-1] if self.attempts else None

    @property
    def answer(self) -> str:
        """The student's latest answer that could be read."""
        answers = [one.mark.answer for one in self.attempts if one.mark.answer is not None]
        return describe(self.question, answers[-1]) if answers else ""

    @property
    def terms(self) -> list[str]:
        """What an answer can earn, and the attempts left."""
        points, left = round(self.question.points * self.worth, 3), self.attempts_left
        return [
            plural("{count} point now", "{count} points now", points)
            if self.worth < 1
            else plural("{count} point", "{count} points", points),
            *([] if left is None else [plural("{count} attempt left", "{count} attempts left", left)]),
        ]

    @property
    def feedback(self) -> str:
        """What to tell of the last attempt, beyond its verdict."""
        if self.last is None:
            return ""
        is_free = self.last.use is not Use.SPENT and self.attempts_left is not None
        return " ".join([self.last.remark, tr("This cost no attempt.") * is_free]).strip()

    @property
    def why_closed(self) -> str:
        if self.accepted:
            return tr("Accepted by your instructor.")
        return "" if self.solved else tr("Given up.") if self.given_up else tr("No attempts are left.")

    @property
    def finding(self) -> str:
        """A prediction beside its outcome, once it has been put to the test."""
        if not (self.outcome and self.answer):
            return ""
        if self.answer == self.outcome:
            return tr("Prediction {number} came true: {outcome}.", number=self.number, outcome=self.outcome)
        return tr(
            "Prediction {number} was {predicted}. Outcome: {outcome}.",
            number=self.number,
            predicted=self.answer,
            outcome=self.outcome,
        )


class LabView(Struct, frozen=True, kw_only=True):
    """All that a front end draws of a lab, but for its texts and its bench."""

    id: str
    title: str
    summary: str
    minutes: int
    variant: int | None
    """None for a student's own numbers."""
    label: str
    givens: tuple[GivenRow, ...]
    questions: Mapping[str, QuestionView]
    score: float
    """Of all the work, even what is dated ahead and is not yet among the attempts."""
    max_score: float
    counts: bool
    """False in practice."""
    credit: float
    """The share of its points that an answer given now adds to a grade."""
    stakes: str
    """The same in a few words."""
    hint_cost: float
    guess_cost: float
    started: bool
    unaided: bool
    solutions_open: bool

    @property
    def open_questions(self) -> list[str]:
        return [name for name, question in self.questions.items() if question.is_open]

    def open_after(self, name: str) -> list[str]:
        """The other open questions, from this one onwards and round again."""
        names = list(self.questions)
        at = names.index(name)
        return [other for other in names[at + 1 :] + names[:at] if self.questions[other].is_open]

    def is_done_with(self, name: str) -> bool:
        """Whether to leave a question that has just been marked."""
        state = self.questions[name]
        is_carried = state.last is not None and state.last.mark.verdict is Verdict.CARRIED
        return state.solved or (is_carried and bool(self.open_after(name)))

    @property
    def closing_words(self) -> str:
        if self.unaided:
            return tr("Every question solved, without a hint. Well done!")
        hints = sum(len(state.question.hints) for state in self.questions.values())
        return plural(
            "You solved {solved} of {count} question{aid}.",
            "You solved {solved} of {count} questions{aid}.",
            len(self.questions),
            solved=sum(state.solved for state in self.questions.values()),
            aid=plural(", with {count} hint", ", with {count} hints", hints) if hints else "",
        )

    @property
    def points(self) -> float:
        """The sum over the questions."""
        return round(sum(question.points for question in self.questions.values()), 6)


def question_views(
    standing: Standing,
    explained: Collection[str] = (),
    causes: CausesOf = lambda name, attempt: (),
    revealed: Collection[str] = (),
    veiled: bool = False,
) -> dict[str, QuestionView]:
    """`causes` gives those that have been found, as it is for the caller to say when to search."""
    variant = standing.variant
    outcomes = {
        name: describe(standing.questions[name].question, variant.key[name], 3)
        for name in variant.exercise.spec.predictions
        if name in revealed
    }
    views = {
        name: _question_view(
            standing, state, number, name in explained, partial(causes, name), outcomes.get(name, "")
        )
        for number, (name, state) in enumerate(standing.questions.items(), 1)
    }
    for name, view in views.items() if veiled else ():
        if view.question.kind != "prediction":
            veil = structs.replace(
                view.question, prompt=tr("This question opens once you have predicted."), symbol=""
            )
            views[name] = structs.replace(view, question=veil)
    return views


def _question_view(
    standing: Standing,
    state: QuestionStanding,
    number: int,
    is_explained: bool,
    causes: Callable[[Attempt], Sequence[Cause]],
    outcome: str,
) -> QuestionView:
    rules, last = standing.rules, state.last
    return QuestionView(
        number,
        structs.replace(
            state.question, hints=state.hints_shown, why_not={}, measure="", scale=None, key="", estimate=""
        ),
        len(state.question.hints),
        tuple(
            AttemptView(
                one.text,
                one.mark,
                one.use,
                one.points,
                one.credit,
                rules.hint_cost * bool(one.hints),
                rules.guess_cost * bool(one.guesses),
                explanation(one.mark, causes(one) if rules.causes else ()),
            )
            for one in state.attempts
        ),
        tuple(one.text for one in state.ignored if not (last and one.text == last.text)),
        state.attempts_left,
        state.points,
        rules.worth(state.hints, state.guesses),
        state.is_open,
        state.solved,
        state.given_up,
        state.accepted,
        is_explained,
        state.takes_answers,
        outcome,
    )
