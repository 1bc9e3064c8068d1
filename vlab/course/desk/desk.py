"""A student's desk in a course."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial

from vlab.course.course import Course
from vlab.course.desk.practice import practice_refusal, practice_worksheet
from vlab.course.store.grades import Grade
from vlab.course.store.records import Run
from vlab.errors import InputError, Refused
from vlab.labs.format.exercise import Exercise
from vlab.labs.session.desk import LabListing, stage_of
from vlab.labs.session.session import LabSession
from vlab.labs.work.standing import Standing
from vlab.labs.work.summary import Summary
from vlab.messages import tr

log = logging.getLogger(__name__)
log.addHandler(logging.NullHandler())  # or Python would print the causes on the student's terminal


@contextmanager
def discreetly() -> Iterator[None]:
    """Turn any error into a refusal that a student may read.

    Only a refusal is in words fit for a student: other errors may name a path or a key, and are logged.
    """
    try:
        yield
    except Refused:
        raise
    except InputError as error:
        log.error("%s", error)
        raise Refused(tr("That cannot be done just now. Tell your instructor.")) from error


class CourseDesk:
    """A student's desk in a course.

    Everything is read afresh, so the instructor's edits apply to a student who is at work.
    """

    def __init__(self, course: Course, student_id: str) -> None:
        self.course = course
        self.student = course.student(student_id)

    @property
    def heading(self) -> str:
        return f"{self.course.settings.title} · {self.student.name or self.student.id}"

    @property
    def warnings(self) -> Sequence[str]:
        if not self._is_enrolled:
            return [tr("You are no longer on this course's roster. Ask your instructor.")]
        return [
            tr("The lab {name} is out of order. Tell your instructor.", name=name)
            for name in self.course.settings.broken
        ]

    def entries(self) -> Sequence[LabListing]:
        self.course.reload()
        if not self._is_enrolled:
            return []
        mastered = {lab.id for lab, past in self.history() if past.unaided}
        return [self._entry(grade, mastered) for grade in self.course.grades(self.student.id).values()]

    def open(self, exercise_id: str) -> LabSession:
        with discreetly():
            self.course.require_open(self.student.id, exercise_id)
            return LabSession(self.course.worksheet(self.student.id, exercise_id))

    def practise(self, exercise_id: str, again: bool = False) -> LabSession:
        with discreetly():
            return LabSession(practice_worksheet(self.course, self.student.id, exercise_id, again))

    def history(self) -> Sequence[tuple[Exercise, Summary]]:
        return [(self.course.assignment(run.exercise).exercise, run.summary) for run in self._runs()]

    def standings(self) -> Sequence[Callable[[], Standing]]:
        def replay(run: Run) -> Standing:
            return self.course.journal(self.student.id, run.exercise, run.practice).standing()

        return [partial(replay, run) for run in self._runs()]

    def _runs(self) -> list[Run]:
        runs, labs = self.course.records.runs_of(self.student.id), self.course.settings.assignments
        return [run for run in runs if run.basis is not None and run.exercise in labs]

    def preference(self, name: str) -> str | None:
        return self.course.records.preference(self.student.id, name)

    def prefer(self, name: str, value: str) -> None:
        self.course.records.prefer(self.student.id, name, value)

    @property
    def _is_enrolled(self) -> bool:
        return self.course.enrolment.find(self.student.id) is not None

    def _entry(self, grade: Grade, mastered: set[str]) -> LabListing:
        assignment, summary = grade.assignment, grade.summary
        exercise, rules = assignment.exercise, grade.rules
        if not summary.started:
            allowed = sum(rules.attempts_at(question) or 0 for question in exercise.questions.values())
            summary = Summary(attempts_left=allowed if rules.attempts else None)
        elif grade.stale:
            # The mark waits for a regrade, but what may still be done follows today's rules.
            with suppress(InputError):
                summary = self.course.standing(self.student.id, exercise.id).summary
        locked = self.course.locked(assignment)
        return LabListing(
            exercise,
            grade.score,
            stage_of(summary, mastered=exercise.id in mastered and summary.finished),
            due=self.course.settings.when(rules.deadline) if rules.deadline else "",
            attempts_left=summary.attempts_left,
            locked=locked,
            can_practise=not locked and not practice_refusal(assignment, rules, summary, self.course.clock()),
        )
