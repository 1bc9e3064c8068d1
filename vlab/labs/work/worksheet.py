"""One student at work on one variant: what they may do now, each act stored before its result is told."""

import math
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress

from msgspec import structs

from vlab.errors import InputError, Refused, StorageError
from vlab.labs.bench.readings import Reading, is_done
from vlab.labs.format.answers import is_blank, longest
from vlab.labs.format.experiment import MAX_READINGS, MAX_REPEATS, Setting
from vlab.labs.marking.verdicts import Mark, mark
from vlab.labs.work.entries import Act, Submission, storable
from vlab.labs.work.journal import Journal
from vlab.labs.work.standing import Standing, replay
from vlab.messages import tr

MAX_STRIKES = 2 * MAX_READINGS


class Worksheet:
    """The acts that the rules allow, and what they reveal. It holds the key: front ends use `LabSession`.

    `guard` takes in the instructor's edits, and raises Refused if the student may no longer work here.
    """

    standing: Standing
    """As of now: work that is dated ahead closes nothing yet."""
    score: float
    """Of all the work."""

    def __init__(
        self,
        journal: Journal,
        clock: Callable[[], float] = time.time,
        guard: Callable[[], object] = lambda: None,
    ) -> None:
        self.journal, self.clock, self._guard = journal, clock, guard
        self.variant = journal.variant
        self._read()

    def refresh(self) -> None:
        """Take in what another connection or the instructor has done."""
        self._guard()
        variant = self.journal.variant
        if list(variant.exercise.questions) != list(self.variant.exercise.questions):
            raise Refused(tr("Your instructor has changed this lab's questions. Leave it and open it again."))
        self.variant = variant
        self._read()

    @property
    def credit(self) -> float:
        """The share of its points that an answer given now adds to a grade: 0 means practice."""
        rules = self.standing.rules
        return rules.credit(self.clock()) if rules.counts else 0.0

    @property
    def solutions_open(self) -> bool:
        return self.standing.rules.solutions_open(self.clock(), not self.standing.open_questions)

    @property
    def explained(self) -> frozenset[str]:
        """The questions whose part of the worked solution may be shown."""
        if not self.solutions_open or self.standing.open_predictions:
            return frozenset()
        closed = {name for name, state in self.standing.questions.items() if not state.is_open}
        return frozenset(closed.difference(self.standing.rules.withheld, self._untested))

    @property
    def revealed(self) -> frozenset[str]:
        """The questions whose keys may be shown."""
        states = self.standing.questions.items()
        solved = {name for name, state in states if state.solved and state.question.kind != "text"}
        return self.explained | solved.difference(self._untested)

    @property
    def _untested(self) -> list[str]:
        """The predictions whose outcome the student has yet to measure, here or on paper."""
        spec, standing = self.variant.exercise.spec, self.standing
        if standing.open_predictions:
            return spec.predictions
        judged = [state for state in standing.questions.values() if state.question.is_judged]
        if not any(state.is_open for state in judged):
            return []

        def is_tested(name: str) -> bool:
            if not standing.readings:
                return any(state.attempts for state in judged)
            stages = [stage for stage in spec.procedure if name in stage.questions] or spec.procedure[:1]
            readings = [
                Reading(one.setting, one.values) for one in standing.readings.values()
            ]  # struck or not
            return all(is_done(spec, stage, readings) for stage in stages)

        return [name for name in spec.predictions if not is_tested(name)]

    def submit(self, name: str, text: str, received: float | None = None) -> Mark:
        """Mark and store an answer. `received` is when the student sent it, if that was before this call."""
        received, text = (
            received or self.clock(),
            storable(text[: longest(self.variant.exercise.question(name)) + 1]),
        )
        if is_blank(text):
            return mark(self.variant, name, text)
        # Marked once beforehand, so that a slow key is not computed while other writers wait.
        self.refresh()
        timeline = self.standing.timeline
        self.journal.standing(timeline.followed_by([self._entry(Act.ANSWER, {name: text}, received)]))
        with self._acting():
            self._require_open(name)
            self._record(Act.ANSWER, {name: text}, received)
            marked = self.standing.questions[name].attempts[-1].mark
            self.journal.drafts.keep({name: text if marked.answer is None else ""})
        return marked

    def hint(self, name: str) -> str:
        """Take the next hint."""
        received = self.clock()
        with self._acting():
            self._require_open(name)
            state = self.standing.questions[name]
            if state.question.kind != "prediction":
                self._require_predictions()
            if state.hints >= len(state.question.hints):
                raise Refused(tr("There are no more hints for this question."))
            if state.hints >= self.standing.rules.withheld.get(name, len(state.question.hints)):
                raise Refused(tr("This hint costs marks on your own numbers, so it is not free here yet."))
            self._record(Act.HINT, {name: ""}, received)
        return state.question.hints[state.hints]

    def give_up(self, names: Iterable[str]) -> None:
        """Close these questions for good, in return for their solutions."""
        received = self.clock()
        with self._acting():
            if not self.solutions_open:
                raise Refused(tr("The solutions to this lab are not open yet."))
            closing = [name for name in names if self.standing.questions[name].is_open]
            if not self.standing.rules.withheld.keys().isdisjoint(closing):
                raise Refused(tr("This solution would give away hints that cost marks on your own numbers."))
            if closing:
                self._record(Act.GIVE_UP, dict.fromkeys(closing, ""), received)

    def measure(self, setting: Setting) -> Reading:
        """Take a reading into the notebook."""
        received = self.clock()
        self.refresh()
        self._require_predictions()
        self.variant.apparatus.exact(setting)  # solved beforehand, so that no other writer waits for it
        with self._acting():
            readings = self.standing.readings.values()
            if len(readings) >= MAX_READINGS:
                raise Refused(tr("The notebook is full: its limit is {most} readings.", most=MAX_READINGS))
            if (count := sum(one.setting == setting for one in readings)) >= MAX_REPEATS:
                raise Refused(
                    tr("The limit is {most} readings at one setting. Turn a control.", most=MAX_REPEATS)
                )
            reading = self.variant.apparatus.read(setting, count)
            self._record(Act.READING, {}, received, setting=dict(setting), values=dict(reading.values))
        return reading

    def strike(self, place: int) -> None:
        """Strike out the reading at this place in the notebook, or restore it if it is struck out."""
        received = self.clock()
        with self._acting():
            readings = list(self.standing.readings.items())
            if not 0 <= place < len(readings):
                raise Refused(tr("The notebook has no such reading."))
            if sum(bool(one.submission.reading) for one in self.standing.timeline.counted) >= MAX_STRIKES:
                raise Refused(tr("The limit is {most} changes to a notebook.", most=MAX_STRIKES))
            entry, reading = readings[place]
            self._record(Act.RESTORE if reading.struck else Act.STRIKE, {}, received, reading=entry)

    def _require_predictions(self) -> None:
        if names := self.standing.open_predictions:
            raise Refused(tr("Predict first: answer {questions}.", questions=", ".join(names)))

    @contextmanager
    def _acting(self) -> Iterator[None]:
        try:
            with self.journal.transaction():
                self.refresh()
                yield
        except StorageError:
            with suppress(InputError):
                self._read()  # forget what could not be stored
            raise

    def _read(self) -> None:
        whole, now = self.journal.standing(), self.clock()
        timeline = whole.timeline
        self._present = timeline.present(now)
        is_ahead = timeline.counted and timeline.place(timeline.counted[-1]) > self._present
        self.standing = replay(timeline, whole.variant, whole.marked, self._present) if is_ahead else whole
        self.score = whole.score

    def _require_open(self, name: str) -> None:
        state = self.standing.questions[name]
        if state.takes_answers:
            return
        if state.solved and state.question.kind == "prediction":
            raise Refused(tr("A prediction is locked once it is made."))
        if state.solved or state.accepted:
            raise Refused(tr("This question is solved already."))
        raise Refused(
            tr("This question was given up.") if state.given_up else tr("No attempts are left here.")
        )

    def _entry(self, act: Act, answers: Mapping[str, str], received: float) -> Submission:
        """An act that stands after all that the student has been shown, however long it waited."""
        timeline = self.standing.timeline
        shown = (place for one in timeline.counted if (place := timeline.place(one)) <= self._present)
        place = max([received, *(math.nextafter(place, math.inf) for place in shown)])
        return Submission(
            act=act,
            answers=dict(answers),
            received=received,
            time=received,
            place=place,
            student=timeline.student,
        )

    def _record(self, act: Act, answers: Mapping[str, str], received: float, **more: object) -> None:
        self.journal.record(structs.replace(self._entry(act, answers, received), **more))
        self._read()
