"""The statistics of the course and of each lab."""

import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from textual.widget import Widget

from vlab.course.results import statistics
from vlab.course.results.outcomes import Outcome, lab_outcomes
from vlab.course.results.statistics import MEASURES, CommonMistake, HardStep, QuestionStatistics, Scores
from vlab.course.store.student import describe
from vlab.errors import InputError
from vlab.labs.format.exercise import Exercise
from vlab.tui.dashboard.experiment import draw_explanations, draw_predictions
from vlab.tui.dashboard.room import Room, RoomPage, share_tone
from vlab.tui.dashboard.shortcuts import EXPLANATIONS
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut

COURSE = "Course"
"""No lab's id has a capital letter."""
SLICE_SECONDS = 0.25
BLOCKS = " ▁▂▃▄▅▆▇█"
METER_WIDTH = 10
STEPS_SHOWN = 8


@dataclass
class Tally:
    """A lab's outcomes, gathered a slice at a time so that keys and refreshes get their turn."""

    room: Room
    lab: str
    students: Sequence[str]
    outcomes: list[dict[str, Outcome]] = field(default_factory=list)


class StatisticsPage(RoomPage):
    DEFAULT_CSS = """
    StatisticsPage #body { align-horizontal: center; }
    StatisticsPage #body > Stack { max-width: 140; }
    StatisticsPage #tabs { height: 1; }
    """

    def __init__(self) -> None:
        super().__init__()
        self._tally: Tally | None = None
        self._questions: dict[str, tuple[Room, list[QuestionStatistics] | InputError]] = {}
        self._steps: dict[str, list[HardStep]] = {}
        self._said: dict[str, tuple[Exercise, dict[str, dict[str, Outcome]]]] = {}
        self._is_reading = False
        self._tabs = Panel(self.draw_tabs, id="tabs")
        self._figures = Panel(self._draw, classes="framed active")

    @property
    def tabs(self) -> list[str]:
        return [COURSE, *self.room.labs]

    def body(self) -> Iterable[Widget]:
        return [Stack(self._tabs, self._figures)]

    def title_bar(self) -> tuple[str, Sequence[Span]]:
        return "Statistics", [Span(self.classroom.course.settings.title, Tone.MUTED)]

    def actions(self) -> Actions:
        own = {EXPLANATIONS: self._turn_over} if self.tab in self._said else {}
        return {**self.tab_actions(), **own, **self._figures.scrolling()}

    def labels(self) -> Mapping[Shortcut, str]:
        return {shortcuts.MORE: "Lab", shortcuts.NEXT: "", shortcuts.DOWN: "Scroll"} | (
            {EXPLANATIONS: "Figures"} if self._is_reading else {}
        )

    def _turn_over(self) -> None:
        self._is_reading, self._figures.top = not self._is_reading, 0

    def choose_tab(self, tab: str) -> None:
        super().choose_tab(tab)
        self._figures.top = 0

    def update(self) -> None:
        lab = self.tab
        is_current = lab == COURSE or (lab in self._questions and self._questions[lab][0] is self.room)
        if not is_current and self._tally is None:
            self._tally = Tally(self.room, lab, statistics.started(self.room.grades, lab))
            self._gather(self._tally)
        self._tabs.redraw()
        self._figures.redraw()
        super().update()

    def _gather(self, tally: Tally) -> None:
        course = self.classroom.course

        def work() -> None:
            end = time.monotonic() + SLICE_SECONDS
            for student in tally.students[len(tally.outcomes) :]:
                tally.outcomes.append(lab_outcomes(course, student, tally.lab))
                if time.monotonic() > end:
                    return

        def done(_: None) -> None:
            exercise = tally.room.labs[tally.lab].exercise
            if not self.is_attached or self.tab != tally.lab or tally.room.labs is not self.room.labs:
                self._tally = None
            elif len(tally.outcomes) < len(tally.students):
                self._gather(tally)
            else:
                self._steps[tally.lab] = statistics.hard_steps(exercise, tally.outcomes)
                if exercise.spec.is_experiment:
                    names = {student.id: describe(student) for student, _ in tally.room.grades}
                    self._said[tally.lab] = (
                        exercise,
                        dict(zip(map(names.__getitem__, tally.students), tally.outcomes, strict=True)),
                    )
                self._finish(tally, statistics.question_statistics(exercise, tally.outcomes))

        self.classroom.read(work, done, partial(self._finish, tally))

    def _finish(self, tally: Tally, result: list[QuestionStatistics] | InputError) -> None:
        self._questions[tally.lab], self._tally = (tally.room, result), None

    def _draw(self, lines: Lines) -> None:
        grades, lab = self.room.grades, self.tab
        exercise = None if lab == COURSE else self.room.labs[lab].exercise
        self._figures.caption(exercise.title if exercise else "All labs under way, in per cent")
        scores = statistics.lab_scores(grades, exercise) if exercise else statistics.total_scores(grades)
        if not scores.students:
            lines.message("No marks yet.")
            return
        if said := self._said.get(lab):
            if self._is_reading:
                draw_explanations(lines, *said)
                return
            draw_predictions(lines, said[0], list(said[1].values()))
        lines.row(
            Span(scores.summary), right=[Span(f"{len(grades) - scores.students} with no work", Tone.MUTED)]
        )
        _draw_histogram(lines, scores, rows=6 if lines.height > 30 else 3)
        lines.blank()
        if exercise:
            self._draw_questions(lines)
            _draw_steps(lines, self._steps.get(lab, [])[:STEPS_SHOWN])
        else:
            self._draw_labs(lines)
        labs = [lab] if exercise else list(self.room.labs)
        _draw_mistakes(lines, statistics.common_mistakes(grades, labs), with_labs=not exercise)

    def _draw_labs(self, lines: Lines) -> None:
        lines.row(
            Span("Lab", Tone.HEADING), right=[Span(f"Marked  Mean{'':{METER_WIDTH + 1}}", Tone.HEADING)]
        )
        for lab, assignment in self.room.labs.items():
            scores = statistics.lab_scores(self.room.grades, assignment.exercise)
            if scores.mean is not None:
                share = scores.mean / scores.max_score
                right = [
                    Span(f" {scores.students:5}  {share:4.0%} "),
                    *lines.meter(share, METER_WIDTH, share_tone(share)),
                ]
                lines.row(Span(assignment.exercise.title), right=right, click=partial(self.choose_tab, lab))

    def _draw_questions(self, lines: Lines) -> None:
        _, questions = self._questions.get(self.tab, (None, None))
        if not isinstance(questions, list):
            tally = self._tally
            progress = f": {len(tally.outcomes)} of {len(tally.students)}" if tally else ""
            lines.text(
                str(questions or f"Going through the answers{progress}"),
                Tone.BAD if questions else Tone.MUTED,
            )
            return
        asked = self.room.labs[self.tab].exercise.questions
        remarks = max((len(question.remark) for question in questions), default=0)
        is_roomy = lines.width >= 100
        meter = METER_WIDTH * is_roomy
        heads = f"{'':{meter}} {'  '.join(MEASURES)} {'':{remarks}}"
        lines.row(Span("Question", Tone.HEADING), right=[Span(heads, Tone.HEADING)])
        for question in (question for question in questions if question.id in asked):
            cells = "  ".join(
                text.rjust(len(name)) for text, name in zip(question.texts, MEASURES, strict=True)
            )
            bar = lines.meter(question.earned, meter, share_tone(question.earned)) if meter else []
            right = [Span(" "), *bar, Span(f" {cells} "), Span(question.remark.ljust(remarks), Tone.WARNING)]
            lines.row(Span(asked[question.id].prompt if is_roomy else question.id), right=right)
        for caution in statistics.cautions(self.room.grades, self.tab):
            lines.text(caution, Tone.MUTED)


def _draw_histogram(lines: Lines, scores: Scores, rows: int) -> None:
    """Upright bars, each with its count on top and its lowest score beneath."""
    width = min(lines.width // len(scores.histogram), 8)
    most = max(one.students for one in scores.histogram)
    fine = 1 if lines.look.ascii_only else len(BLOCKS) - 1
    heights = [max(round(one.students / most * rows * fine), one.students > 0) for one in scores.histogram]
    for row in range(rows, -1, -1):
        spans = []
        for one, height in zip(scores.histogram, heights, strict=True):
            filled = min(height - row * fine, fine)
            if filled > 0:
                bar = lines.look.sign(BLOCKS[filled], "#") * (width - 1)
                spans.append(Span(f"{bar} ", share_tone(one.low / scores.max_score)))
            else:
                is_just_above = one.students and filled > -fine
                spans.append(Span(f"{one.students if is_just_above else '':^{width - 1}} "))
        lines.row(*spans)
    lines.row(*(Span(f"{one.low:^{width - 1}g} ", Tone.MUTED) for one in scores.histogram))


def _draw_steps(lines: Lines, steps: Sequence[HardStep]) -> None:
    if steps:
        lines.blank()
        is_roomy = lines.width >= 100
        _draw_ranking(lines, "Step where it went wrong", [(one, one.mostly * is_roomy) for one in steps])


def _draw_mistakes(lines: Lines, mistakes: Sequence[CommonMistake], with_labs: bool) -> None:
    lines.blank()
    if mistakes:
        _draw_ranking(lines, "Mistake", [(one, ", ".join(one.labs) * with_labs) for one in mistakes])
    else:
        lines.text("No named mistake has been made.", Tone.MUTED)


def _draw_ranking(lines: Lines, heading: str, rows: Sequence[tuple[HardStep | CommonMistake, str]]) -> None:
    """Each with a remark, and a bar against the first."""
    lines.row(
        Span(heading, Tone.HEADING), right=[Span(f"Students  Times{'':{METER_WIDTH + 1}}", Tone.HEADING)]
    )
    for one, remark in rows:
        bar = lines.meter(one.students / rows[0][0].students, METER_WIDTH, Tone.ACCENT)
        counts = Span(f" {one.students:5}  {one.times:5} ")
        lines.row(Span(one.title), Span(remark and f"  {remark}", Tone.MUTED), right=[counts, *bar])
