"""What a student is told of their work. It never holds a key."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from types import MappingProxyType

from vlab.course.course import Course
from vlab.course.store.grades import Grade
from vlab.course.store.student import describe
from vlab.errors import LabError
from vlab.files.text import printable
from vlab.files.writing import safe_name, write_file
from vlab.labs.causes.cause import Cause
from vlab.labs.marking.verdicts import SHARES
from vlab.labs.session.view import AttemptView, QuestionView, question_views
from vlab.labs.work.standing import Attempt, Standing, Use
from vlab.messages import plural, tr
from vlab.quantities.formatting import format_number

FEEDBACK_FOLDER = "feedback"
WIDTH = 78
INDENT = " " * 4


def question_feedback(standing: Standing) -> str:
    """Each question with its points, its last answer and what may still be done."""

    def of_the_last(name: str, attempt: Attempt) -> list[Cause]:
        return standing.causes(name, attempt) if attempt is standing.questions[name].last else []

    views = question_views(standing, causes=of_the_last)
    return "\n".join(line for name, state in views.items() for line in _question(state, name))


def lab_feedback(
    course: Course,
    student_id: str,
    grade: Grade,
    standing: Standing | None = None,
    terms: Iterable[str] = (),
) -> str:
    """A lab's mark, its `terms` and its questions. `standing` saves a replay, if the caller has made one."""
    exercise = grade.assignment.exercise
    lines = [f"{exercise.title} ({exercise.id}): {out_of(grade.score, grade.max_score)}"]
    lines += (f"  {term}." for term in terms if term)
    if grade.override is not None:
        lines.append(tr("This mark was set by your instructor."))
    if grade.summary.started:
        with suppress(LabError):
            standing = standing or course.standing(student_id, exercise.id)
            if standing.score != grade.summary.score:
                lines.append(tr("This mark waits for a regrade. The verdicts below are under today's rules."))
            lines.append(question_feedback(standing))
    return "\n".join(lines)


def write_feedback(
    course: Course,
    student_id: str,
    folder: Path,
    notes: Iterable[str] = (),
    standings: Mapping[str, Standing] = MappingProxyType({}),
) -> None:
    """Write one file with every lab that the student has worked on, and notes on their latest files."""
    text = feedback_text(course, student_id, notes, standings)
    write_file(feedback_file(folder, student_id), text, private=True, durable=False)


def feedback_text(
    course: Course,
    student_id: str,
    notes: Iterable[str] = (),
    standings: Mapping[str, Standing] = MappingProxyType({}),
    labs: Sequence[str] = (),
) -> str:
    """A student's feedback on these labs, or on all."""
    student = describe(course.student(student_id))
    parts = [tr("{title}: feedback for {student}", title=course.settings.title, student=student)]
    if lines := [line for note in notes for line in wrapped(note, "- ")]:
        parts.append("\n".join([tr("About what you handed in:"), *lines]))
    parts += (
        lab_feedback(course, student_id, grade, standings.get(lab))
        for lab, grade in course.grades(student_id).items()
        if grade.is_graded and (lab in labs or not labs)
    )
    return printable("\n\n".join(parts)) + "\n"


def feedback_file(folder: Path, student_id: str) -> Path:
    return folder / f"{safe_name(student_id)}.txt"


def renew_feedback(course: Course, student_id: str) -> None:
    """Write the student's feedback file again, if they have one, after a grade has moved."""
    if feedback_file(course.folder / FEEDBACK_FOLDER, student_id).exists():
        write_feedback(course, student_id, course.folder / FEEDBACK_FOLDER)


def out_of(score: float, max_score: float) -> str:
    return tr("{score} of {max_score}", score=format_number(score), max_score=format_number(max_score))


def wrapped(text: str, first: str = INDENT) -> list[str]:
    if len(first) + len(text) <= WIDTH:
        return [first + text]
    return textwrap.wrap(text, WIDTH, initial_indent=first, subsequent_indent=" " * len(first))


def _question(state: QuestionView, name: str) -> list[str]:
    head = f"  {name}: {out_of(state.points, state.question.points)}, "
    last = state.last
    if state.accepted:
        return [head + tr("accepted by your instructor")]
    if last is None:
        lines = [head + (tr("given up") if state.given_up else tr("not answered"))]
    else:
        lines = [
            head + last.mark.word + _left(state),
            *wrapped(tr("You wrote: {text}", text=last.text)),
        ]
        if last.remark:
            lines += wrapped(last.remark)
        lines += (INDENT + remark for remark in _remarks(state, last))
    if state.unmarked and not state.solved:
        lines += wrapped(
            tr("Not marked, as the question was closed: {unmarked}", unmarked=state.unmarked[-1])
        )
    return lines


def _left(state: QuestionView) -> str:
    left = state.attempts_left
    if state.solved or state.given_up or left is None:
        return ""
    return "; " + (
        plural("{count} attempt left", "{count} attempts left", left) if left else tr("no attempts left")
    )


def _remarks(state: QuestionView, last: AttemptView) -> Iterable[str]:
    if last.use is Use.REPEATED:
        yield tr("It is the same as an earlier answer, so it cost no attempt.")
    elif last.use is not Use.SPENT:
        yield tr("This cost no attempt.")
    if last.points < state.points:
        yield tr("The points are those of an earlier answer.")
    elif last.mark.verdict in SHARES:
        if last.credit < 1:
            yield tr("It was late, so it counts {credit:.0%}.", credit=last.credit)
        if last.hint_cost:
            yield tr("Each hint taken cost {hint_cost:.0%}.", hint_cost=last.hint_cost)
        if last.guess_cost:
            yield tr("Each wrong try cost {guess_cost:.0%} of what was left.", guess_cost=last.guess_cost)
