"""Seeing how a class did: the dashboard, the statistics, and a demo course to try them on."""

import textwrap
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from vlab.cli.course.options import CourseFolder, LabsOption, count, open_course, show_progress
from vlab.cli.output import JsonFlag, say, say_json
from vlab.cli.screens import AsciiOption, require_terminal, run_app

if TYPE_CHECKING:
    from vlab.course.course import Course
    from vlab.course.results.outcomes import Outcome
    from vlab.course.results.statistics import (
        ClassGrades,
        CommonMistake,
        HardStep,
        QuestionStatistics,
        Scores,
    )

commands = typer.Typer()

WIDTH = 79
BAR_WIDTH = 40
MISTAKES_SHOWN = 10
QUIET_SECONDS = 2


@commands.command("open")
def open_dashboard(folder: CourseFolder, ascii_only: AsciiOption = False) -> None:
    """Look through the class: marks, every attempt, and statistics."""
    from vlab.course.course import Course

    course = Course.open(folder, forgiving=True)
    require_terminal("vlab course stats and export")
    from vlab.tui.dashboard.app import DashboardApp

    run_app(DashboardApp(course, ascii_only=ascii_only or None))


@commands.command()
def stats(folder: CourseFolder, labs: LabsOption = None, as_json: JsonFlag = False) -> None:
    """Print histograms, each question's difficulty and discrimination, and the commonest mistakes."""
    from vlab.course.results import statistics
    from vlab.course.results.predictions import forecasts

    course = open_course(folder)
    chosen, grades = course.settings.chosen(labs or ()), course.class_grades()
    exercises, outcomes = (
        [course.assignment(lab).exercise for lab in chosen],
        _outcomes(course, grades, chosen),
    )
    questions = {lab.id: statistics.question_statistics(lab, outcomes[lab.id]) for lab in exercises}
    steps = {lab.id: statistics.hard_steps(lab, outcomes[lab.id]) for lab in exercises}
    if as_json:
        say_json(
            {
                "students": len(grades),
                "total": asdict(statistics.total_scores(grades)),
                "mistakes": [asdict(mistake) for mistake in statistics.common_mistakes(grades, chosen)],
                "exercises": [
                    {
                        "id": lab.id,
                        "title": lab.title,
                        "scores": asdict(statistics.lab_scores(grades, lab)),
                        "questions": [asdict(question) for question in questions[lab.id]],
                        "mistakes": [asdict(one) for one in statistics.common_mistakes(grades, [lab.id])],
                        "steps": [asdict(step) for step in steps[lab.id]],
                        "predictions": {
                            name: list(map(asdict, some))
                            for name, some in forecasts(lab, outcomes[lab.id]).items()
                        },
                        "cautions": statistics.cautions(grades, lab.id),
                    }
                    for lab in exercises
                ],
            }
        )
        return
    lines = [f"{course.settings.title}: {count(len(grades), 'student')}"]
    for lab in exercises:
        lines += ["", f"{lab.title} ({lab.id})", *_score_lines(statistics.lab_scores(grades, lab))]
        lines += _question_lines(questions[lab.id])
        lines += (f"  {caution}" for caution in statistics.cautions(grades, lab.id))
        for name, some in forecasts(lab, outcomes[lab.id]).items():
            lines += ["", f"  Students  Prediction {name}"] * bool(some)
            lines += (f"  {one.students:8}  {one.predicted}; outcome: {one.outcome}" for one in some)
        lines += _step_lines(steps[lab.id][:MISTAKES_SHOWN])
        lines += _mistake_lines(statistics.common_mistakes(grades, [lab.id]))
    if not labs:
        lines += [
            "",
            "All labs under way, in per cent",
            *_score_lines(statistics.total_scores(grades)),
        ]
        lines += _mistake_lines(statistics.common_mistakes(grades, chosen)[:MISTAKES_SHOWN])
    if any(questions.values()):
        lines.append("")
        for name, meaning in statistics.MEASURES.items():
            lines += textwrap.wrap(f"{name}. {meaning}", WIDTH, subsequent_indent="  ")
    say("\n".join(lines))


@commands.command()
def demo(
    folder: CourseFolder,
    students: Annotated[int, typer.Option(min=1, max=5000, metavar="N", help="The size of the class.")] = 30,
    labs: Annotated[int, typer.Option(min=1, metavar="N", help="How many labs it has reached.")] = 6,
) -> None:
    """Make a course of made-up students and their work, to explore."""
    from vlab.course.demo import DemoJob, create_demo, do_demo_work
    from vlab.course.grading.workers import for_each_student

    course = create_demo(folder, students, labs, time.time())
    jobs = [DemoJob(student.id, labs) for student in course.students()]
    for done, _ in enumerate(for_each_student(course, do_demo_work, jobs), 1):
        show_progress(done, len(jobs))
    say(f"Made the course {folder} with {count(students, 'made-up student')}.")
    say(f"Next: vlab course open {folder}")


def _outcomes(
    course: "Course", grades: "ClassGrades", labs: Sequence[str]
) -> dict[str, list[dict[str, "Outcome"]]]:
    from vlab.course.grading.workers import for_each_student
    from vlab.course.results.outcomes import student_outcomes

    jobs = [(student.id, [lab for lab in labs if own[lab].summary.started]) for student, own in grades]
    outcomes: list[dict[str, dict[str, Outcome]]] = []
    start = time.monotonic()
    for own_outcomes in for_each_student(course, student_outcomes, jobs):
        outcomes.append(own_outcomes)
        if time.monotonic() - start > QUIET_SECONDS:
            show_progress(len(outcomes), len(jobs))
    return {lab: [own[lab] for own in outcomes if lab in own] for lab in labs}


def _score_lines(scores: "Scores") -> Iterator[str]:
    if not scores.students:
        yield "  No marks yet."
        return
    yield f"  {scores.summary}"
    most = max(one.students for one in scores.histogram)
    for one in reversed(scores.histogram):
        bar = "#" * max(round(BAR_WIDTH * one.students / most), one.students > 0)
        yield f"  {one.low:5g} |{bar} {one.students or ''}".rstrip()


def _question_lines(questions: Sequence["QuestionStatistics"]) -> Iterator[str]:
    from vlab.course.results.statistics import MEASURES

    if not questions:
        return
    width = max(len("Question"), *(len(question.id) for question in questions))
    yield ""
    yield "  ".join(["", "Question".ljust(width), *MEASURES])
    for question in questions:
        cells = (text.rjust(len(name)) for text, name in zip(question.texts, MEASURES, strict=True))
        yield "  ".join(["", question.id.ljust(width), *cells, question.remark]).rstrip()


def _step_lines(steps: Sequence["HardStep"]) -> Iterator[str]:
    if steps:
        yield from ("", "  Students  Times  Step where it went wrong")
    for step in steps:
        head = f"  {step.students:8}  {step.times:5}  "
        yield from textwrap.wrap(
            f"{step.title} ({step.mostly})", WIDTH, initial_indent=head, subsequent_indent=" " * len(head)
        )


def _mistake_lines(mistakes: Sequence["CommonMistake"]) -> Iterator[str]:
    if mistakes:
        yield from ("", "  Students  Times  Mistake")
    for mistake in mistakes:
        yield f"  {mistake.students:8}  {mistake.times:5}  {mistake.title}"
