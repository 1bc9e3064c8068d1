"""The log in words: each entry, and why it counted as it did. It never holds a key."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby

from vlab.course.course import Course
from vlab.course.grading.feedback import wrapped
from vlab.course.grading.submitting import SOURCE
from vlab.course.intake.hand_in import file_name
from vlab.errors import InputError
from vlab.labs.bench.readings import Reading, reading_text
from vlab.labs.work.entries import Act, Decision, Entry, Kind, Submission
from vlab.labs.work.rules import Rules
from vlab.labs.work.standing import Attempt, Closure, Standing, Use
from vlab.labs.work.timeline import Corrected, Status, Timeline, corrected
from vlab.messages import listed, phrase, tr
from vlab.quantities.spelling import visible

ACTS = {
    Act.ANSWER: phrase("{questions} = {text}"),
    Act.HINT: phrase("hint for {questions}"),
    Act.GIVE_UP: phrase("gave up {questions}"),
    Act.READING: phrase("reading at {text}"),
    Act.STRIKE: phrase("struck out #{text}"),
    Act.RESTORE: phrase("restored #{text}"),
}
USES = {
    Use.SPENT: phrase("{verdict}"),
    Use.UNREADABLE: phrase("not understood, which cost no attempt"),
    Use.REPEATED: phrase("{verdict} as before, which cost no attempt"),
    Use.PARDONED: phrase("{verdict}; marked after more attempts were granted, and cost none"),
}
CLOSURES = {
    Closure.SOLVED: phrase("not marked, as it was solved already"),
    Closure.GIVEN_UP: phrase("not marked, as it had been given up"),
    Closure.NO_ATTEMPTS: phrase("not marked, as no attempt was left"),
}


@dataclass(frozen=True)
class LogLine:
    """One entry of the log. `submission` is None for a decision."""

    entry: Entry
    submission: Corrected | None
    whose_log: str | None
    """The student that it is listed under, who may have had it before it was reassigned."""
    what: str
    time: float | None
    """When it counts as handed in, or was decided."""
    is_late: bool
    why: Sequence[str]

    @property
    def student(self) -> str | None:
        return (self.submission or self.entry).student

    @property
    def is_typed(self) -> bool:
        return self.submission is not None and self.submission.submission.act is not Act.SHEET

    @property
    def status(self) -> str:
        return self.submission.status if self.submission else "decided"


class History:
    """Tells a course's log in words.

    `for_student` leaves out the instructor's reasons and folders, and the names of other students.
    """

    def __init__(self, course: Course, *, for_student: bool = False) -> None:
        self._course, self._for_student, self._when = course, for_student, course.settings.when

    def of_student(self, student: str | None) -> list[LogLine]:
        """A student's log, lab by lab, in the order that counts. None gives the files matched to nobody."""
        entries = self._course.records.log.of_student(student)
        labs = dict.fromkeys([*self._course.settings.assignments, *(entry.exercise for entry in entries)])
        accounts: list[LogLine] = []
        for lab in labs:
            timeline = self._timeline([entry for entry in entries if entry.exercise == lab], lab, student)
            standing = self._standing(timeline, lab)
            accounts += (self._submission(one, timeline, standing) for one in timeline.submissions)
            accounts += map(self._decision, timeline.decisions)
        return accounts

    def of_class(self) -> list[LogLine]:
        """The whole log in the order of arrival. Nothing is marked for it, so it has no verdicts."""
        entries = self._course.records.log.of_class()
        decisions = [entry for entry in entries if isinstance(entry, Decision) and entry.target is None]
        decided: dict[tuple[str | None, str | None], list[Entry]] = {}
        for decision in decisions:
            decided.setdefault((decision.student, decision.exercise), []).append(decision)
        accounts = list(map(self._decision, decisions))
        for one in corrected(entries):
            lab = one.submission.exercise
            timeline = self._timeline(decided.get((one.student, lab), []), lab, one.student)
            accounts.append(self._submission(one, timeline, None))
        return sorted(accounts, key=lambda account: account.entry.id)

    def report(self, accounts: Iterable[LogLine]) -> Iterator[str]:
        """The entries as plain text, under a heading for each student and lab."""
        for (student, lab), own in groupby(accounts, lambda one: (one.whose_log, one.entry.exercise)):
            yield f"{student or 'Nobody on the roster'}, {lab or 'no known lab'}:"
            yield from (line for account in own for line in self.lines(account))

    def lines(self, account: LogLine) -> list[str]:
        when = tr("undated") if account.time is None else self._when(account.time)
        head = wrapped(f"{account.what} ({when})", f"  #{account.entry.id} ")
        return [*head, *(line for why in account.why for line in wrapped(why, " " * 6))]

    def _timeline(self, entries: Sequence[Entry], lab: str | None, student: str | None) -> Timeline:
        assignment = self._course.settings.assignments.get(lab or "")
        return Timeline(entries, assignment.rules if assignment else Rules(), student)

    def _standing(self, timeline: Timeline, lab: str | None) -> Standing | None:
        with suppress(InputError):  # the lab may be out of order, or the student gone
            if timeline.counted and timeline.student and lab:
                return self._course.journal(timeline.student, lab).standing(timeline)
        return None

    def _submission(self, one: Corrected, timeline: Timeline, standing: Standing | None) -> LogLine:
        sent, time = one.submission, timeline.time(one)
        is_own = one.student == timeline.student
        if sent.act is not Act.SHEET:
            what = tr(
                ACTS[sent.act],
                questions=", ".join(sent.answers),
                text=visible("".join(sent.answers.values())) or self._notebook_text(sent),
            )
        elif self._for_student:
            name = tr(SOURCE) if sent.source == SOURCE else file_name(sent.source)
            what = name if sent.student == timeline.student else tr("a sheet")
        else:
            what = sent.source
        why = []
        if one.status is Status.VOID:
            why.append(tr("It is void: it earns nothing and spends no attempt."))
        elif one.status is Status.REFUSED:
            reason = (sent.told or tr("ask your instructor")) if self._for_student else sent.refusal
            why.append(tr("It was refused, and spent no attempt: {reason}", reason=reason))
        elif not is_own:
            student = tr("another student") if self._for_student else one.student
            why.append(tr("It counts for {student} instead.", student=student))
        elif sent.act is Act.HINT:
            cost = timeline.rules.hint_cost
            why.append(
                tr("It takes {cost:.0%} off later answers.", cost=cost) if cost else tr("It cost nothing.")
            )
        elif sent.act is Act.GIVE_UP:
            why.append(tr("No later answer to it is marked."))
        elif sent.answers:
            why += [_lateness(timeline.rules, one, time), *(_outcomes(standing, one) if standing else ())]
        why += (self.decided(decision) for decision in one.decisions)
        return LogLine(sent, one, timeline.student, what, time, timeline.rules.is_late(time), why)

    def _notebook_text(self, sent: Submission) -> str:
        assignment = self._course.settings.assignments.get(sent.exercise or "")
        if sent.act is Act.READING and assignment:
            return reading_text(assignment.exercise.spec, Reading(sent.setting, sent.values))
        return str(sent.reading or sent.setting)

    def _decision(self, decision: Decision) -> LogLine:
        why = [] if self._for_student else [f"Reason: {decision.reason}"]
        return LogLine(
            decision, None, decision.student, self._in_words(decision), decision.received, False, why
        )

    def decided(self, decision: Decision) -> str:
        reason = "" if self._for_student else f" ({decision.reason})"
        return f"{self._when(decision.received)}: {self._in_words(decision)}{reason}"

    def _in_words(self, decision: Decision) -> str:
        kind, value, question = decision.kind, decision.value, decision.question
        if value is None:
            return {
                Kind.MARK: tr("mark by hand lifted"),
                Kind.DEADLINE: tr("extension lifted"),
                Kind.ATTEMPTS: tr("extra attempts lifted"),
                Kind.ACCEPT: tr("full points for {question} lifted", question=question),
            }.get(kind, tr("put back"))
        if kind in (Kind.DEADLINE, Kind.RETIME):
            when = self._when(value)
            return (
                tr("extended to {when}", when=when)
                if kind is Kind.DEADLINE
                else tr("time set to {when}", when=when)
            )
        return {
            Kind.MARK: tr("mark set to {value:g}", value=value),
            Kind.ATTEMPTS: tr("extra attempts at each question: {value:g}", value=value),
            Kind.ACCEPT: tr("{question} accepted for full points", question=question),
            Kind.VOID: tr("made void"),
            Kind.REASSIGN: tr("reassigned") if self._for_student else f"reassigned to {decision.student}",
        }[kind]


def history_json(course: Course, accounts: Iterable[LogLine]) -> dict[str, list[dict[str, object]]]:
    def iso(moment: float | None) -> str | None:
        return None if moment is None else course.settings.iso(moment)

    found: dict[str, list[dict[str, object]]] = {"submissions": [], "typed": [], "decisions": []}
    for one in sorted(accounts, key=lambda account: account.entry.id):
        entry = one.entry
        shared = {
            "id": entry.id,
            "student": one.student,
            "exercise": entry.exercise,
            "received": iso(entry.received),
        }
        if isinstance(entry, Decision):
            found["decisions"].append(shared | decision_json(course, entry))
        elif one.submission:
            found["typed" if one.is_typed else "submissions"].append(
                {
                    **shared,
                    "source": one.what,
                    "status": one.status,
                    "time": iso(one.time),
                    "late": one.is_late,
                    "answers": entry.answers,
                    "why": one.why,
                    "corrections": [decision_json(course, each) for each in one.submission.decisions],
                }
            )
    return found


def decision_json(course: Course, decision: Decision) -> dict[str, object]:
    value: object = decision.value
    if decision.value is not None:
        is_time, rounded = decision.kind in (Kind.DEADLINE, Kind.RETIME), round(float(decision.value), 4)
        value = (
            course.settings.iso(decision.value)
            if is_time
            else int(rounded)
            if rounded.is_integer()
            else rounded
        )
    about = {"question": decision.question} if decision.question else {}
    value = decision.student if decision.kind is Kind.REASSIGN else value
    at = course.settings.iso(decision.received)
    return {"kind": decision.kind, **about, "value": value, "reason": decision.reason, "at": at}


def _lateness(rules: Rules, one: Corrected, time: float | None) -> str:
    if time is None:
        return tr("It is undated, and so never late.")
    if rules.is_late(time):
        credit = rules.credit(time)
        return (
            tr("It was late, so it counts {credit:.0%}.", credit=credit)
            if one.time
            else tr("The LMS marked it late, so it counts {credit:.0%}.", credit=credit)
        )
    is_spared = rules.deadline is not None and time >= rules.deadline + 1
    return tr("It came within the minutes of grace.") if is_spared else tr("It was on time.")


def _outcomes(standing: Standing, one: Corrected) -> Iterator[str]:
    """How each answer fared, with the questions that fared alike on one line."""
    alike: dict[str, list[str]] = {}
    for name, state in standing.questions.items():
        fates = [
            _fate(attempt, standing.rules)
            for attempt in state.attempts
            if attempt.submission.submission.id == one.submission.id
        ]
        for fate in fates + [
            tr(CLOSURES[each.why])
            for each in state.ignored
            if each.submission.submission.id == one.submission.id
        ]:
            alike.setdefault(fate, []).append(name)
    return (f"{', '.join(names)}: {fate}" for fate, names in alike.items())


def _fate(attempt: Attempt, rules: Rules) -> str:
    fate = tr(USES[attempt.use], verdict=attempt.mark.word)
    if attempt.mark.points and (worth := rules.worth(attempt.hints, attempt.guesses)) < 1:
        left = {
            tr("hints"): rules.worth(attempt.hints, 0),
            tr("wrong tries"): rules.worth(0, attempt.guesses),
        }
        costs = listed(cost for cost, share in left.items() if share < 1)
        fate = tr("{fate}, worth {worth:.0%} after {costs}", fate=fate, worth=worth, costs=costs)
    if attempt.spent and not attempt.mark.points and rules.attempts:
        return tr("{fate}, which spent an attempt", fate=fate)
    return fate
