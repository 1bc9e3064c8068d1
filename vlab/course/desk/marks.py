"""A student's marks in words."""

from vlab.course.desk.desk import CourseDesk
from vlab.course.grading.feedback import lab_feedback, out_of
from vlab.course.results.history import History
from vlab.course.store.grades import total
from vlab.course.store.student import describe
from vlab.files.text import printable
from vlab.messages import tr


def marks_text(desk: CourseDesk, chosen: str | None = None) -> str:
    """The marks of one lab or of all, with feedback, deadlines, and how each entry counted."""
    course, student = desk.course, desk.student
    grades = course.grades(student.id)
    parts = [
        tr(
            "{title}: marks of {student}",
            title=course.settings.title,
            student=describe(student),
        ),
        *desk.warnings,
    ]
    history = History(course, for_student=True)
    accounts = history.of_student(student.id)

    def log(lab: str | None, heading: str) -> list[str]:
        lines = [line for one in accounts if one.entry.exercise == lab for line in history.lines(one)]
        return [heading, *lines] if lines else []

    for entry in desk.entries():
        if chosen in (None, entry.exercise.id):
            lab, terms = entry.exercise.id, (entry.locked, entry.due and tr("Due {due}", due=entry.due))
            feedback = lab_feedback(course, student.id, grades[lab], terms=terms)
            parts.append("\n".join([feedback, *log(lab, tr("How each entry counted:"))]))
    if chosen is None:
        parts += filter(None, ["\n".join(log(None, tr("Handed in for no known lab:")))])
        points = out_of(sum(m.score for m in grades.values()), sum(m.max_score for m in grades.values()))
        parts.append(
            tr(
                "In all: {points} points; {share:.1f} % of the course.",
                points=points,
                share=total(grades),
            )
        )
    return printable("\n\n".join(parts)) + "\n"
