"""One student's work in a lab, down to what they typed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from textual.widget import Widget

from vlab.course.course import Course
from vlab.course.results.history import History
from vlab.course.store.grades import Grade
from vlab.course.store.student import describe
from vlab.errors import InputError
from vlab.labs.causes.cause import Cause, explanation
from vlab.labs.format import answers
from vlab.labs.format.givens import given_rows
from vlab.labs.marking.diagnosis import SLIPS
from vlab.labs.work.standing import Attempt, Ignored, Standing
from vlab.messages import plural
from vlab.tui.dashboard.listing import Listing
from vlab.tui.dashboard.log import LogPage
from vlab.tui.dashboard.room import RoomPage, share_tone
from vlab.tui.dashboard.shortcuts import LOG, NEXT_STUDENT, PREVIOUS_STUDENT
from vlab.tui.student.lab.questions import OPEN, badge_of
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span, out_of
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut

INDENT = " " * 3


@dataclass(frozen=True)
class Reviewed:
    standing: Standing
    keys: Mapping[str, str]
    causes: Mapping[tuple[str, str], Sequence[Cause]]
    """What the search found, by question and typed text."""


def read_marked(course: Course, student_id: str, lab: str) -> Reviewed:
    standing = course.standing(student_id, lab)
    variant = standing.variant
    digits = variant.exercise.spec.digits
    questions = variant.exercise.questions.items()
    keys = {name: answers.describe(asked, variant.answer(name), digits) for name, asked in questions}
    causes = {(name, one.text): standing.causes(name, one) for name, one in standing.wrong_tries()}
    return Reviewed(standing, keys, causes)


class StudentPage(RoomPage):
    DEFAULT_CSS = """
    StudentPage #body { align-horizontal: center; }
    StudentPage #body > Stack { max-width: 120; }
    StudentPage #tabs { height: 1; }
    """

    def __init__(self, listing: Listing, lab: str, follow: Callable[[str], object]) -> None:
        """`follow` is told of each lab that is chosen here."""
        super().__init__(lab)
        self._listing, self._follow = listing, follow
        self._asked: tuple[str, str, object] | None = None
        self._read: dict[tuple[str, str], Reviewed | InputError] = {}
        self._tabs = Panel(self.draw_tabs, id="tabs")
        self._work = Panel(self._draw_work, classes="framed active")

    @property
    def grade(self) -> Grade | None:
        """The student's grade in the chosen lab, or None once either has left the course."""
        return self._listing.chosen[1].get(self.tab) if self._listing.rows else None

    def body(self) -> Iterable[Widget]:
        return [Stack(self._tabs, self._work)]

    def title_bar(self) -> tuple[str, Sequence[Span]]:
        if (grade := self.grade) is None:
            return "", ()
        score = Span(out_of(grade.score, grade.max_score), share_tone(grade.score / grade.max_score))
        return describe(self._listing.chosen[0]), [score] if grade.is_graded else []

    def actions(self) -> Actions:
        return {
            **self.tab_actions(),
            **self._work.scrolling(),
            **({LOG: self._show_log} if self.grade else {}),
            NEXT_STUDENT: partial(self._listing.move, 1),
            PREVIOUS_STUDENT: partial(self._listing.move, -1),
        }

    def labels(self) -> Mapping[Shortcut, str]:
        return {shortcuts.MORE: "Lab", shortcuts.NEXT: "", shortcuts.DOWN: "Scroll"}

    def choose_tab(self, tab: str) -> None:
        super().choose_tab(tab)
        self._follow(tab)
        self._work.top = 0

    def update(self) -> None:
        if (grade := self.grade) and grade.summary.started:
            which = self._listing.chosen[0].id, self.tab
            if self._asked != (*which, self.room):
                self._asked = (*which, self.room)
                keep = partial(self._keep, which)
                self.classroom.read(partial(read_marked, self.classroom.course, *which), keep, keep)
        self._tabs.redraw()
        self._work.redraw()
        super().update()

    def _show_log(self) -> None:
        self.app.push_screen(LogPage(self._listing.chosen[0], self.tab))

    def _keep(self, which: tuple[str, str], result: Reviewed | InputError) -> None:
        self._read = {which: result}

    def _draw_work(self, lines: Lines) -> None:
        if (grade := self.grade) is None:
            lines.message("There is nothing to show.")
            return
        self._work.caption(grade.assignment.exercise.title)
        self._draw_terms(lines, grade)
        marked = self._read.get((self._listing.chosen[0].id, self.tab))
        if not grade.summary.started:
            lines.text("No work on this lab yet.", Tone.MUTED)
        elif isinstance(marked, Reviewed):
            variant = marked.standing.variant
            givens = given_rows(variant.exercise.spec, variant.all_numbers)
            lines.flow([Span(f"{given.symbol} = ", Tone.MUTED), Span(given.text)] for given in givens)
            if variant.exercise.spec.is_experiment:
                lines.text(
                    plural("{count} reading", "{count} readings", len(marked.standing.readings)), Tone.MUTED
                )
            for number, name in enumerate(marked.standing.questions, 1):
                self._draw_question(lines, marked, number, name)
        else:
            lines.text(str(marked or "Marking…"), Tone.BAD if marked else Tone.MUTED)

    def _draw_terms(self, lines: Lines, grade: Grade) -> None:
        when = self.classroom.course.settings.when
        if deadline := grade.rules.deadline:
            lines.text(f"Due {when(deadline)}", Tone.MUTED)
        for decision in grade.decisions:
            lines.text(History(self.classroom.course).decided(decision), Tone.WARNING)
        if grade.stale:
            lines.text("The stored mark waits for a regrade. Below are today's verdicts.", Tone.WARNING)

    def _draw_question(self, lines: Lines, marked: Reviewed, number: int, name: str) -> None:
        state = marked.standing.questions[name]
        points = Span(
            f" {out_of(state.points, state.question.points)}" * bool(state.question.points),
            share_tone(state.points / (state.question.points or 1)),
        )
        lines.blank()
        lines.row(
            Span(f"{number:<3}", Tone.HEADING), Span(state.question.prompt, Tone.STRONG), right=[points]
        )
        facts = [
            {"text": "", "prediction": f"outcome {marked.keys[name]}"}.get(
                state.question.kind, f"key {marked.keys[name]}"
            ),
            plural("{count} hint", "{count} hints", state.hints) * bool(state.hints),
            "given up" * state.given_up,
            "accepted by hand" * state.accepted,
            "not answered" * (not state.attempts),
        ]
        lines.text(", ".join(filter(None, facts)), Tone.MUTED, Span(f"{INDENT}{name}: ", Tone.MUTED))
        for attempt in state.attempts:
            badge = badge_of(attempt.mark).span(lines.look)
            self._draw_typed(lines, marked.standing, badge, attempt)
            if reason := _reason(marked.standing, attempt, marked.causes.get((name, attempt.text), ())):
                lines.text(reason, Tone.ACCENT, Span(f"{INDENT}  "))
        for event in state.ignored:
            self._draw_typed(lines, marked.standing, OPEN.span(lines.look), event)
            lines.text("Not marked, as the question was closed.", Tone.MUTED, Span(f"{INDENT}  "))

    def _draw_typed(self, lines: Lines, standing: Standing, badge: Span, event: Attempt | Ignored) -> None:
        at = standing.timeline.time(event.submission)
        is_late = standing.rules.is_late(at)
        time = "undated" if at is None else self.classroom.course.settings.when(at)
        right = [Span(" late " * is_late, Tone.WARNING), Span(f" {time}", Tone.MUTED)]
        lead = badge._replace(text=f"{INDENT}{badge.text} ")
        if lines.measure(lead, event.text, *right) <= lines.width:
            lines.row(lead, Span(event.text), right=right)
        else:
            lines.text(event.text, lead=lead)
            lines.row(right=right)


def _reason(standing: Standing, attempt: Attempt, causes: Sequence[Cause]) -> str:
    """The mistake's name where it has one; else what the student was told, if that says anything."""
    mark = attempt.mark
    named = standing.variant.exercise.spec.mistakes.get(mark.mistake or "") or SLIPS.get(mark.slip or "")
    if named and not mark.points and not (mark.mistake and causes and not causes[0].mistake):
        return named.title
    return explanation(mark, causes)
