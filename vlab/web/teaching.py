"""The instructor's pages: the class, a student's log, statistics and the gradebook. They change nothing."""

from vlab.course.course import Course
from vlab.course.results import statistics
from vlab.course.results.gradebook import Gradebook
from vlab.course.results.history import History
from vlab.course.results.outcomes import lab_outcomes
from vlab.course.results.predictions import forecasts
from vlab.course.store.grades import total
from vlab.errors import InputError
from vlab.files.tables import csv_text, xlsx_bytes
from vlab.web.exchange import Reply, Request, download, go_to
from vlab.web.rendering import page

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
LINKS = {"/class": "Class", "/class/labs": "Statistics"}
MISTAKES_SHOWN = 10


def respond(course: Course, request: Request) -> Reply:
    course.reload()
    links = LINKS | ({"/class/scores": "LMS"} if course.records.lti.platforms() else {})

    def shown(template: str, status: int = 200, **values: object) -> Reply:
        heading = f"{course.settings.title} · Instructor"
        return page(template, request, status, heading=heading, links=links, is_logged_in=True, **values)

    try:
        match request.path:
            case ():
                return go_to("/class")
            case ("class",):
                book = Gradebook.of(course)
                stuck = sum(bool(row.problem) for row in course.records.lti.waiting())
                return shown(
                    "teaching/class.html", book=book, total=total, warnings=course.warnings, stuck=stuck
                )
            case ("class", "scores"):
                return shown("teaching/scores.html", waiting=course.records.lti.waiting())
            case ("class", "gradebook.csv"):
                rows = Gradebook.of(course).table()
                return download(csv_text(rows, bool(request["comma"])), "gradebook.csv")
            case ("class", "gradebook.xlsx"):
                workbook = xlsx_bytes(Gradebook.of(course).table(), "Marks")
                return Reply(workbook, media=XLSX, download="gradebook.xlsx")
            case ("class", "students", name):
                return shown("teaching/student.html", 200, **_student(course, name))
            case ("class", "labs", *lab) if len(lab) < 2:
                return shown("teaching/statistics.html", 200, **_statistics(course, "".join(lab)))
    except InputError as error:
        return shown("problem.html", 404 if type(error) is InputError else 500, notice=str(error))
    return shown("problem.html", 404, notice="There is no such page.")


def _student(course: Course, name: str) -> dict[str, object]:
    student = course.student(name)
    log, grades = History(course).of_student(student.id), course.grades(student.id)
    labs = dict.fromkeys([*grades, *(line.entry.exercise for line in log)])
    parts = [(lab, grades.get(lab or ""), [one for one in log if one.entry.exercise == lab]) for lab in labs]
    return {"student": student, "parts": parts, "when": course.settings.when}


def _statistics(course: Course, lab: str) -> dict[str, object]:
    grades, labs = course.class_grades(), list(course.settings.assignments)
    exercise = course.assignment(lab).exercise if lab else None
    found: dict[str, object] = {
        "labs": labs,
        "exercise": exercise,
        "scores": statistics.lab_scores(grades, exercise) if exercise else statistics.total_scores(grades),
        "mistakes": statistics.common_mistakes(grades, [exercise.id] if exercise else labs)[:MISTAKES_SHOWN],
    }
    if exercise is None:
        return found
    by_student = {
        one: lab_outcomes(course, one, exercise.id) for one in statistics.started(grades, exercise.id)
    }
    outcomes = list(by_student.values())
    return found | {
        "measures": statistics.MEASURES,
        "questions": statistics.question_statistics(exercise, outcomes),
        "steps": statistics.hard_steps(exercise, outcomes)[:MISTAKES_SHOWN],
        "forecasts": forecasts(exercise, outcomes),
        "written": [
            (student, own[name].said)
            for name, question in exercise.questions.items()
            for student, own in by_student.items()
            if question.kind == "text" and own[name].said
        ],
        "cautions": statistics.cautions(grades, exercise.id),
    }
