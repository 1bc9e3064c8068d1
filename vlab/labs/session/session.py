"""One student in one lab. The screens, the SSH commands and the pages draw it, and decide nothing."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property

from vlab.drawing.chart import Chart
from vlab.drawing.scene import Frame
from vlab.labs.bench.instruments import Instruments, allowed
from vlab.labs.bench.table import Table
from vlab.labs.bench.views import BenchState, View
from vlab.labs.causes.cause import Cause
from vlab.labs.format.answers import Understood, describe, in_unit, spell
from vlab.labs.format.givens import given_rows
from vlab.labs.marking.verdicts import Mark
from vlab.labs.session.measured_data import bench_table
from vlab.labs.session.notebook import Notebook
from vlab.labs.session.view import LabView, question_views
from vlab.labs.texts import documents
from vlab.labs.texts.documents import Block
from vlab.labs.texts.experiments import instrument_list
from vlab.labs.work.worksheet import Worksheet
from vlab.messages import listed, plural, tr
from vlab.quantities.units import unit

SETTING = "bench."
"""Before a control's id, it names the draft that keeps the control's setting."""


class LabSession:
    """All that a student can see and do in a lab. Nothing that it returns holds a key that is still hidden.

    An act is stored before its result is told, and raises Refused if the rules forbid it. Acts and texts
    can be slow, so a screen calls them off its own thread, the acts one at a time.
    """

    def __init__(self, worksheet: Worksheet) -> None:
        self._sheet = worksheet
        self._causes: dict[tuple[str, int], list[Cause]] = {}

    def anew(self) -> "LabSession":
        """The same work, with a bench of its own."""
        return LabSession(self._sheet)

    def view(self, *, on_paper: bool = False) -> LabView:
        """Except on paper, an experiment's later questions are not worded until it has its predictions."""
        sheet = self._sheet
        variant, standing, credit = sheet.variant, sheet.standing, sheet.credit
        lab, rules, summary = variant.exercise, standing.rules, standing.summary
        return LabView(
            id=lab.id,
            title=lab.title,
            summary=lab.spec.summary,
            minutes=lab.spec.minutes,
            variant=variant.number,
            label=variant.label,
            givens=given_rows(lab.spec, variant.all_numbers),
            questions=question_views(
                standing,
                sheet.explained,
                lambda name, one: self._causes.get((name, one.submission.submission.id), ()),
                sheet.revealed if lab.spec.predictions else (),
                veiled=self.must_predict and not on_paper,
            ),
            score=sheet.score,
            max_score=lab.max_score,
            counts=rules.counts,
            credit=credit,
            stakes=_stakes(credit) if rules.counts else tr("Practice"),
            hint_cost=rules.hint_cost,
            guess_cost=rules.guess_cost,
            started=summary.started,
            unaided=summary.unaided,
            solutions_open=sheet.solutions_open,
        )

    def main_figure(self) -> Frame | Chart | Table:
        """The bench's first view, as it stands above the statement."""
        with self._sheet.variant.exercise.blaming():
            asked = documents.marked_at_the_head(self._sheet.variant)
        return self.bench.printed(self.bench.views[0].id, asked)

    def statement(self, *, on_paper: bool = False) -> list[Block]:
        """What follows the main figure: the machine, the student's numbers, and the method.

        An experiment's method waits for its predictions, except on paper.
        """
        with self._sheet.variant.exercise.blaming():
            return documents.statement(self._sheet.variant, whole=on_paper or not self.must_predict)

    def set_up(self) -> list[Block]:
        """The statement's opening, which describes the machine, and the list of instruments."""
        variant = self._sheet.variant
        with variant.exercise.blaming():
            return [*documents.opening(variant), instrument_list(variant.exercise.spec)]

    @property
    def must_predict(self) -> bool:
        return bool(self._sheet.standing.open_predictions)

    def method(self, name: str) -> list[Block]:
        """The sections of the statement that a question needs, without their figures."""
        with self._sheet.variant.exercise.blaming():
            if self.must_predict and name not in self._sheet.variant.exercise.spec.predictions:
                return [tr("Predict first. The method opens then.")]
            return documents.method(self._sheet.variant, name)

    def solution(self) -> list[Block]:
        """The parts of the worked solution that are open."""
        with self._sheet.variant.exercise.blaming():
            readings = list(self._sheet.standing.readings.values())
            return documents.solution(self._sheet.variant, self._sheet.explained, readings)

    def why_no_solution(self) -> str:
        """What the solution waits for. Empty if it only waits for its questions to be closed."""
        if self._sheet.solutions_open:
            return tr("Predict first. The solution can open only then.") * self.must_predict
        if self._sheet.standing.rules.solutions == "finished":
            return tr("The solution opens once you have finished every question.")
        return tr("The solution to this lab is not open in your course now.")

    def right_answers(self) -> dict[str, str]:
        """The keys that are revealed, to the questions that the student did not solve."""
        variant, revealed = self._sheet.variant, self._sheet.revealed
        return {
            name: describe(state.question, variant.answer(name), variant.exercise.spec.digits)
            for name, state in self._sheet.standing.questions.items()
            if name in revealed and not state.solved and state.question.is_judged
        }

    def read(self, name: str, text: str) -> Understood:
        """How a typed answer would be read. Raises Unreadable."""
        return self._sheet.variant.understand(name, text)

    def answer(self, name: str, text: str, waited: float = 0.0) -> Mark:
        """Mark and store an answer that the student sent `waited` seconds ago."""
        return self._sheet.submit(name, text, self._sheet.clock() - waited)

    def find_causes(self) -> bool:
        """Search for the causes of new wrong answers, which later views then have. True if any were found."""
        standing, is_any = self._sheet.standing, False
        for name, state in standing.questions.items() if standing.rules.causes else ():
            for attempt in state.attempts:
                if (which := (name, attempt.submission.submission.id)) not in self._causes:
                    self._causes[which] = standing.causes(name, attempt)
                    is_any = is_any or bool(self._causes[which])
        return is_any

    def hint(self, name: str) -> str:
        return self._sheet.hint(name)

    def give_up(self, names: Iterable[str]) -> None:
        self._sheet.give_up(names)

    def refresh(self) -> None:
        """Take in what another connection or the instructor has done."""
        self._sheet.refresh()

    def drafts(self) -> dict[str, str]:
        return self._sheet.journal.drafts.read()

    def keep_drafts(self, drafts: Mapping[str, str]) -> None:
        self._sheet.journal.drafts.keep(drafts)

    @property
    def has_pictures(self) -> bool:
        """Whether the bench shows more than a list of the givens."""
        variant = self._sheet.variant
        return variant.has_mechanism or bool(
            variant.exercise.hook("bench") or variant.exercise.hook("figure")
        )

    @cached_property
    def bench(self) -> Instruments:
        """The bench, with its controls as they first stand."""
        variant = self._sheet.variant
        with variant.exercise.blaming():
            return Instruments(
                variant.bench, variant.exercise.blaming, self._bench_state, self._lock, variant.sketch_bench
            )

    @cached_property
    def notebook(self) -> Notebook | None:
        """None unless the lab is an experiment."""
        return Notebook(self._sheet, self.bench) if self._sheet.variant.exercise.spec.is_experiment else None

    def restore_settings(self) -> None:
        """Set the controls as the student left them."""
        drafts = self.drafts()
        for name, control in self.bench.controls.items():
            with suppress(KeyError, ValueError):
                if math.isfinite(value := float(drafts[SETTING + name])) and value != control.value:
                    self.bench.settings[name] = allowed(control, value)

    def table(self, name: str | None, settings: Mapping[str, str]) -> Table:
        """The open table of that name, or the first open one, with the controls set as typed."""
        if self.notebook:
            return self.notebook.table()
        return bench_table(self._sheet.variant, name, settings, self._sheet.revealed)

    def setting_as_answer(self, name: str) -> str:
        """The text that hands in the controls named as the question's fields, or as the question."""
        question = self._sheet.variant.exercise.questions[name]
        controls, settings = self.bench.controls, self.bench.settings

        def in_si(control: str) -> float:
            return settings[control] * unit(controls[control].unit).factor

        if question.kind == "design":
            return spell(question, {field: in_si(field) for field in question.fields})
        if question.kind == "choice":
            return spell(question, list(question.options)[list(controls[name].options).index(settings[name])])
        return spell(question, in_si(name), digits=6)

    def answer_as_settings(self, name: str) -> dict[str, float]:
        """The controls as the student's answer to a question sets them. Empty if it is beyond their range."""
        answer = self._sheet.standing.answers.get(name)
        if answer is None or isinstance(answer, str):
            return {}
        values, settings = {name: answer} if isinstance(answer, float | int) else answer, {}
        for control in self.bench.controls.values():
            if control.id in values:
                settings[control.id] = value = round(in_unit(values[control.id], control.unit), 9)
                if not (
                    value in control.options if control.options else control.low <= value <= control.high
                ):
                    return {}
        return settings

    def _bench_state(self, settings: Mapping[str, float]) -> BenchState:
        return BenchState(settings, self._sheet.revealed, self._sheet.standing.answers)

    def _lock(self, view: View) -> str:
        waiting, asked = set(view.after) - self._sheet.revealed, self._sheet.standing.questions
        numbers = [str(number) for number, name in enumerate(asked, 1) if name in waiting] or [""]
        return plural(
            "This view would give an answer away. It opens once question {numbers} is {closed}.",
            "This view would give an answer away. It opens once questions {numbers} are {closed}.",
            len(numbers),
            numbers=listed(numbers),
            closed=tr("solved or given up") if self._sheet.solutions_open else tr("solved"),
        )


def _stakes(credit: float) -> str:
    if credit == 1:
        return tr("Counts")
    return tr("Late: counts {credit:.0%}", credit=credit) if credit else tr("Past the deadline: no marks")
