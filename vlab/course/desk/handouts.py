"""A student's printable pages in a course: the handout with its blank sheet, and the lab report."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from vlab.course.course import Course
from vlab.course.grading.feedback import out_of
from vlab.course.store.student import describe
from vlab.errors import LabError
from vlab.files.writing import safe_name, write_file
from vlab.labs.pages.handout import handout_page
from vlab.labs.pages.report import report_page
from vlab.labs.session.progress import untouched
from vlab.labs.session.session import LabSession
from vlab.labs.sheets.blank import blank_sheet
from vlab.messages import plural, tr


@dataclass(frozen=True)
class HandoutJob:
    student: str
    labs: Sequence[str]
    out: Path


def student_handout(course: Course, student_id: str, exercise_id: str) -> str:
    return handout_page(
        untouched(course.variant(student_id, exercise_id)),
        describe(course.student(student_id)),
        list(_rules_in_words(course, student_id, exercise_id)),
        course.settings.title,
    )


def student_sheet(course: Course, student_id: str, exercise_id: str) -> str:
    return blank_sheet(untouched(course.variant(student_id, exercise_id)).view(on_paper=True), student_id)


def student_report(course: Course, student_id: str, exercise_id: str) -> str:
    worksheet = course.worksheet(student_id, exercise_id)
    grade = course.grades(student_id)[worksheet.variant.exercise.id]
    notes = [tr("As of {time}.", time=course.settings.when(course.clock()))]
    if grade.override is not None:
        notes.append(
            tr(
                "Your instructor has set the mark for this lab to {score}.",
                score=out_of(grade.score, grade.max_score),
            )
        )
    elif grade.score != worksheet.score:
        notes.append(
            tr(
                "The recorded mark is {score} until the lab is regraded.",
                score=out_of(grade.score, grade.max_score),
            )
        )
    return report_page(
        LabSession(worksheet), describe(course.student(student_id)), notes, course.settings.title
    )


def write_handouts(course: Course, job: HandoutJob) -> dict[str, str]:
    """One student's folder. The result says, by lab, why a handout could not be made."""
    folder, faults = job.out / safe_name(job.student), {}
    for lab in job.labs:
        try:
            page = student_handout(course, job.student, lab)
        except LabError as error:
            faults[lab] = str(error)
            continue
        write_file(folder / f"{lab}.html", page)
        write_file(folder / f"{lab}.txt", student_sheet(course, job.student, lab))
    return faults


def _rules_in_words(course: Course, student_id: str, exercise_id: str) -> Iterator[str]:
    rules, lab = course.rules(student_id, exercise_id), course.assignment(exercise_id).exercise
    if rules.deadline:
        yield tr("Due {time}.", time=course.settings.when(rules.deadline))
        if rules.grace:
            yield tr(
                "Work that is up to {minutes:g} min late still counts as on time.", minutes=rules.grace / 60
            )
        at_once, daily = (
            f"{100 * rules.late_penalty:g}%",
            tr("{daily_penalty:g}% for each full day", daily_penalty=100 * rules.daily_penalty),
        )
        losses = [at_once] * bool(rules.late_penalty) + [daily] * bool(rules.daily_penalty)
        if rules.late_penalty == 1:
            yield tr("Late answers earn nothing.")
        elif len(losses) == 2:
            yield tr("Late answers lose {at_once}, and {daily}.", at_once=at_once, daily=daily)
        elif losses:
            yield tr("Late answers lose {losses}.", losses=losses[0])
    if rules.attempts:
        most = rules.attempts + rules.extra_attempts
        fewer = any(rules.attempts_at(question) not in (None, most) for question in lab.questions.values())
        attempts = tr("one attempt") if most == 1 else plural("{count} attempt", "{count} attempts", most)
        yield (
            tr(
                "You have {attempts} at each question, fewer at a choice among few options.",
                attempts=attempts,
            )
            if fewer
            else tr("You have {attempts} at each question.", attempts=attempts)
        )
    if rules.guess_cost and any(question.kind == "choice" for question in lab.questions.values()):
        yield tr(
            "Each wrong try at a choice takes {guess_cost:g}% off what it is still worth.",
            guess_cost=100 * rules.guess_cost,
        )
    yield tr(
        "The numbers here are your own. Type your answers into the sheet {id}.txt, and hand that in.",
        id=lab.id,
    )
