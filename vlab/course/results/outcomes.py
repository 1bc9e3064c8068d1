"""How one student fared at each question of a lab, for the statistics."""

from dataclasses import dataclass

from vlab.course.course import Course
from vlab.labs.causes.cause import Cause
from vlab.labs.format.answers import describe
from vlab.labs.marking.verdicts import Verdict
from vlab.labs.work.standing import QuestionStanding, Standing


@dataclass(frozen=True)
class Outcome:
    share: float
    """Of the question's points, for the best answer, before any cost of lateness or hints."""
    attempts: int
    right_at_once: bool
    causes: tuple[Cause, ...] = ()
    """The likeliest of each wrong answer that has one."""
    said: str = ""
    found: str = ""
    """A prediction or a written answer, and the prediction's outcome."""


def lab_outcomes(course: Course, student_id: str, lab: str) -> dict[str, Outcome]:
    """How one student fared in a lab, by question."""
    standing = course.standing(student_id, lab)
    with course.memo.holding():
        found = [
            (name, cause) for name, one in standing.wrong_tries() for cause in standing.causes(name, one)[:1]
        ]
    return {
        name: _outcome(state, tuple(cause for at, cause in found if at == name))
        if state.question.is_judged
        else _noted(standing, name)
        for name, state in standing.questions.items()
    }


def student_outcomes(course: Course, job: tuple[str, list[str]]) -> dict[str, dict[str, Outcome]]:
    """How one student fared in each lab that they started."""
    return {lab: lab_outcomes(course, job[0], lab) for lab in job[1]}


def _outcome(state: QuestionStanding, causes: tuple[Cause, ...]) -> Outcome:
    marks = [attempt.mark for attempt in state.attempts if attempt.spent]
    best = max((attempt.mark.points for attempt in state.attempts), default=0.0)
    share = 1.0 if state.accepted else best / state.question.points
    return Outcome(share, len(marks), bool(marks) and marks[0].verdict is Verdict.CORRECT, causes)


def _noted(standing: Standing, name: str) -> Outcome:
    question, answer = standing.questions[name].question, standing.answers.get(name)
    if answer is None:
        return Outcome(0.0, 0, False)
    found = describe(question, standing.variant.key[name], 3) if question.kind == "prediction" else ""
    return Outcome(1.0, 1, True, said=describe(question, answer, 3), found=found)
