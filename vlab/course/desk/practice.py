"""Practice on other numbers. It earns no marks, and must not give away the student's own key."""

from msgspec import structs

from vlab.course.course import Course
from vlab.course.rules.assignment import Assignment
from vlab.errors import Refused
from vlab.labs.marking.tolerance import Tolerance
from vlab.labs.variants.dealing import seeded_variant
from vlab.labs.variants.variant import Variant
from vlab.labs.work.rules import Rules
from vlab.labs.work.summary import Summary
from vlab.labs.work.worksheet import Worksheet
from vlab.messages import tr

DRAWS = 20
MAX_SETS = 200


def practice_refusal(assignment: Assignment, rules: Rules, own: Summary, now: float) -> str:
    """Why the student may not practise now, if they may not."""
    if assignment.practice == "never":
        return tr("This course has no practice for this lab.")
    if assignment.practice == "finished" and not own.finished and rules.credit(now) > 0:
        return tr("Practice opens once your own answers to this lab can earn no more marks.")
    if assignment.exercise.spec.predictions and not own.started and rules.credit(now) > 0:
        return tr("Practice opens once you have made your own prediction.")
    return ""


def practice_worksheet(course: Course, student_id: str, exercise_id: str, again: bool = False) -> Worksheet:
    """The last practice numbers if they are untouched or wanted `again`, or else new ones."""
    assignment = course.require_open(student_id, exercise_id)
    own = course.worksheet(student_id, exercise_id)

    def guard() -> None:
        current = course.require_open(student_id, exercise_id)
        own.refresh()
        summary = structs.replace(own.standing.summary, started=not own.standing.open_predictions)
        if refusal := practice_refusal(current, own.standing.rules, summary, course.clock()):
            raise Refused(refusal)

    def rules() -> Rules:
        # A hint or a worked solution for other numbers is the method for one's own.
        at_stake = own.standing.questions.items() if own.credit and own.standing.rules.hint_cost else ()
        withheld = {n: s.hints for n, s in at_stake if s.is_open and s.hints < len(s.question.hints)}
        return Rules(
            solutions="always" if own.solutions_open else "never",
            causes=own.standing.rules.causes,
            withheld=withheld,
        )

    guard()
    student, lab = course.student(student_id).id, assignment.exercise.id
    sets = [run for run in course.records.runs_of(student) if run.exercise == lab and run.practice]
    if sets and (again or sets[-1].basis is None):
        run = sets[-1]
    elif len(sets) < MAX_SETS:
        variant = _other_numbers(course, student_id, own.variant, len(sets) + 1)
        run = course.records.add_run(student, lab, len(sets) + 1, variant.numbers, course.clock())
    else:
        raise Refused(
            tr(
                "You have practised on {max_sets} sets of numbers here, which is the limit.",
                max_sets=MAX_SETS,
            )
        )
    journal = course.journal(student, lab, run.practice)
    journal.practice_rules = rules
    return Worksheet(journal, course.clock, guard)


def _other_numbers(course: Course, student_id: str, own: Variant, practice: int) -> Variant:
    """Of several draws, the one whose answers would pass for the fewest of the student's own."""
    others = []
    for draw in range(DRAWS):
        seed = course.secret.seed(student_id, own.exercise.id, practice, draw)
        variant = seeded_variant(own.exercise, seed, course.memo)
        if variant.all_numbers != own.all_numbers:
            others.append(variant)
            if not _shared_answers(own, variant):
                break
    if not others:
        raise Refused(tr("This lab has no other numbers to practise on."))
    return min(others, key=lambda variant: _shared_answers(own, variant))


def _shared_answers(own: Variant, other: Variant) -> int:
    return sum(
        Tolerance.of(own, name).accepts(float(other.key[name]), float(own.key[name]))
        for name, question in own.exercise.questions.items()
        if question.is_measured
    )
