"""From a sheet as it was read to a submission for the log: whose it is, for which lab, and of what time."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from msgspec import structs

from vlab.course.course import Course
from vlab.course.intake.columns import whole_number
from vlab.course.intake.forms import Familiar
from vlab.course.intake.hand_in import Claim, HandIn, Platform, Rejected
from vlab.course.rules.assignment import Assignment
from vlab.course.rules.settings import Settings
from vlab.course.store.student import Student, describe
from vlab.course.students.directory import Directory
from vlab.errors import InputError, Refused
from vlab.files.text import printable
from vlab.labs.format.answers import MAX_TEXT, longest
from vlab.labs.sheets.answers import answers_for
from vlab.labs.sheets.ids import id_key, match_id
from vlab.labs.sheets.names import names_of
from vlab.labs.sheets.reading import Sheet
from vlab.labs.work.entries import Act, Submission, storable
from vlab.labs.work.rules import DAY
from vlab.messages import tr

NOTES_KEPT = 10
CLOCK_SLACK = 300
ANSWERS_KEPT, TEXT_KEPT = 100, 20_000


@dataclass(frozen=True)
class Arrival:
    submission: Submission
    notes: tuple[str, ...] = ()
    """What could not be used, for both the student and the instructor."""


def refuse(submission: Submission, error: Exception) -> Submission:
    """The submission as one that is kept but not marked. Only a Refused is in words fit for the student."""
    reason = printable(str(error) if isinstance(error, InputError) else f"marking it failed: {error!r}")
    return structs.replace(submission, refusal=reason, told=reason if isinstance(error, Refused) else "")


def as_sent(settings: Settings, sheet: Sheet, submission: Submission) -> Submission:
    """The submission with all of a sheet that can be made out, so that a refusal can be put right."""
    lab, typed = None, {line.name.lower(): line.text for line in sheet.lines if line.name and line.text}
    with suppress(InputError):
        lab = lab_of(settings, sheet)
        typed = answers_for(sheet, settings.assignment(lab).exercise).texts or typed
    kept = islice(typed.items(), ANSWERS_KEPT)
    answers = {storable(name): storable(answer[: MAX_TEXT + 1]) for name, answer in kept}
    is_known = lab in settings.assignments or lab in settings.broken
    return structs.replace(
        submission, exercise=lab if is_known else None, answers=answers, text=storable(sheet.text[:TEXT_KEPT])
    )


def lab_of(settings: Settings, sheet: Sheet) -> str:
    """The lab that a sheet names, or else the one that its lines fit best, or whose title it bears."""
    labs = settings.assignments
    if sheet.exercise:
        titles = {assignment.exercise.title: name for name, assignment in labs.items()}
        name = match_id(sheet.exercise, [*labs, *settings.broken, *titles]) or sheet.exercise
        return titles.get(name, name)
    found, text = {name: answers_for(sheet, one.exercise) for name, one in labs.items()}, id_key(sheet.text)
    fits = {
        name: answers.named
        for name, answers in found.items()
        if answers.named > answers.strangers or (answers.texts and not (answers.named or answers.strangers))
    }
    titled = [
        name for name, answers in found.items() if answers.texts and id_key(labs[name].exercise.title) in text
    ]
    best = [name for name, fit in fits.items() if fit == max(fits.values())]
    fitting = titled if len(titled) == 1 else best if len(labs) == 1 or any(fits.values()) else []
    if len(fitting) != 1:
        raise Refused(
            tr(
                "it does not say which lab it is for; add a line such as: exercise = {labs}",
                labs=next(iter(labs), "ID"),
            )
        )
    return fitting[0]


def usable_answers(assignment: Assignment, sheet: Sheet) -> tuple[dict[str, str], tuple[str, ...]]:
    """The answers by question, and a note on each thing left out. Raises Refused if nothing is left."""
    if sheet.variant is not None:
        raise Refused(
            tr(
                "it was made for variant {variant}, not for the student's own numbers, so no attempt is "
                "spent on it; if the answers are for their own numbers, delete its variant line",
                variant=sheet.variant,
            )
        )
    answers = answers_for(sheet, assignment.exercise)
    found, notes = answers.texts, answers.notes
    if len(notes) > NOTES_KEPT:
        notes[NOTES_KEPT:] = [tr("and {count} more such faults", count=len(notes) - NOTES_KEPT)]
    if not found:
        raise Refused("; ".join([tr("no question is answered"), *notes]))
    asked = assignment.exercise.questions
    return {name: storable(text[: longest(asked[name]) + 1]) for name, text in found.items()}, tuple(notes)


class Matcher:
    """Matches one batch, all of which arrives at one moment.

    `stated` is the time of undated work. `trusting` believes a sheet from someone not on the roster.
    """

    def __init__(self, course: Course, stated: float | None = None, trusting: bool = False) -> None:
        self._course = course
        self._received = course.clock()
        self._stated = stated
        self._trusting = trusting
        self._removed = course.enrolment.removed()
        self._directory = Directory([*course.students(), *self._removed])

    @property
    def familiar(self) -> Familiar:
        labs = [one.exercise for one in self._course.settings.assignments.values()]
        return Familiar(
            lambda text: self._directory.typed(whole_number(text)),
            lambda heading: any(names_of(lab).find(heading[:200])[0] in lab.questions for lab in labs),
        )

    def arrival(self, item: HandIn | Rejected) -> Arrival:
        """The entry for one file or row. What cannot be marked is an entry too, with the reason."""
        submission = Submission(act=Act.SHEET, received=self._received, source=printable(item.source))
        if isinstance(item, Rejected):
            senders = self._directory.claimed(item.claim) if item.claim else []
            whose = senders[0].id if len(senders) == 1 else None
            submission = structs.replace(submission, student=whose, origin="unread", sender=submission.source)
            return Arrival(refuse(submission, Refused(item.reason)))
        settings, claim = self._course.settings, item.claim or Claim(Platform.FORM)
        login = "".join(claim.logins[-1:])
        submission = structs.replace(
            submission,
            origin=item.origin,
            sender=storable(f"{item.sheet.student or ''}/{claim.id or claim.email or login}/{claim.name}"),
            time=item.time.aware(settings.zone).timestamp() if item.time else self._stated,
            stamp=storable(item.time.text) if item.time else "",
            flagged_late=claim.late,
            text=storable(item.sheet.text[:TEXT_KEPT]),
        )
        try:
            student, notes = self.author(item)
            submission = structs.replace(submission, student=student.id)
            return self._usable(item, submission, notes)
        except InputError as error:
            return Arrival(refuse(as_sent(settings, item.sheet, submission), error))

    def author(self, submission: HandIn) -> tuple[Student, tuple[str, ...]]:
        """The student, and a note if finding them took a guess. Raises InputError where there is doubt."""
        claim = submission.claim
        claimed = self._directory.claimed(claim) if claim else []
        typed = submission.sheet.student or (submission.sheet.signed if len(claimed) != 1 else None)
        named = self._directory.typed(typed) if typed else []
        if named and claim and not (claimed or self._is_vouched_for(named, claim)):
            raise InputError(
                f"the sheet says {_list(named)}, but {claim.platform} says {_sender(claim)}, who is not on "
                "the roster; if they are the same person, grade it again with --trust-sheets"
            )
        fitting = (
            [student for student in named if student in claimed] if named and claimed else named or claimed
        )
        if claim and claimed and not fitting:
            raise InputError(f"the sheet says {_list(named)}, but {claim.platform} says {_list(claimed)}")
        if not fitting:
            raise InputError(self._nobody(typed, claim))
        if len(fitting) > 1:
            raise InputError(f"it could be from {_list(fitting)}; put the id after 'student =' in the sheet")
        if fitting[0] in self._removed:
            raise InputError(f"{_list(fitting)} was removed from the roster")
        if claim and typed and not named:
            return fitting[0], (
                f"no student is '{typed[:60]}'; {claim.platform} says it is from {_list(fitting)}",
            )
        return fitting[0], ()

    def _usable(self, item: HandIn, submission: Submission, notes: tuple[str, ...]) -> Arrival:
        settings, time = self._course.settings, submission.time
        assignment = settings.assignment(lab_of(settings, item.sheet))
        if item.objection:
            raise Refused(item.objection)
        answers, left_out = usable_answers(assignment, item.sheet)
        if item.time and time and time > self._received + DAY:
            raise InputError(f"{item.time.origin}, {settings.when(time)}, is in the future")
        if time and time > self._received + CLOCK_SLACK:
            notes += ("its time is still to come, so a clock or a time zone may be wrong",)
        if submission.flagged_late and assignment.rules.deadline is None:
            notes += ("Canvas marks it LATE, but the lab has no deadline here, so it loses nothing",)
        elif submission.flagged_late and not assignment.rules.is_late(time):
            time = None  # a time stated for the whole download does not clear it
        lab = assignment.exercise.id
        return Arrival(
            structs.replace(submission, exercise=lab, answers=answers, time=time), notes + left_out
        )

    def _is_vouched_for(self, named: list[Student], claim: Claim) -> bool:
        """Whether a claim that fits nobody is harmless, as a blind name or a private address is."""
        if claim.platform is Platform.CANVAS and claim.id and named[0].canvas_id:
            return self._trusting
        if claim.logins and named[0].username:
            return self._trusting
        return self._trusting or not (claim.name and named[0].name)

    def _nobody(self, typed: str | None, claim: Claim | None) -> str:
        if typed:
            return f"there is no student '{typed[:60]}' on the roster"
        if claim and _sender(claim):
            return f"the sheet names no student, and {_sender(claim)} is not on the roster"
        return "it names no student; add a line such as: student = ID"


def _list(students: list[Student]) -> str:
    return " or ".join(map(describe, students[:5]))


def _sender(claim: Claim) -> str:
    return (claim.name or claim.email or "".join(claim.logins[-1:]))[:80]
