"""The home screen: the labs as a course. It imports little, so that it is on the screen at once."""

import importlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING

from textual.widget import Widget

from vlab.errors import InputError
from vlab.labs.session.desk import STAGE_WORDS, Desk, LabListing, Stage, next_step
from vlab.messages import phrase, plural, tr
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span, out_of, wrap
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.menu import Menu
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut

if TYPE_CHECKING:
    from vlab.tui.student.preview import Preview

STAGES = {
    Stage.NEW: ("·", ".", Tone.MUTED),
    Stage.STARTED: ("◐", "~", Tone.WARNING),
    Stage.FINISHED: ("✓", "+", Tone.GOOD),
    Stage.MASTERED: ("★", "*", Tone.KEY),
}
DIFFICULTIES = (phrase("easy"), phrase("medium"), phrase("hard"))
ROWS_BESIDE = 10
"""What the frames, the bars and the chosen lab's summary need. With less, only its experiment is listed."""
ROWS_FOR_DETAILS = 4
WARM_AFTER_SECONDS = 0.05
WARMED = ("vlab.tui.student.lab.page", "vlab.tui.student.preview", "vlab.labs.bench.standard", "jinja2")


class HomePage(Page):
    DEFAULT_CSS = """
    HomePage #course { width: 1fr; }
    HomePage.wide #course { width: 80; }
    HomePage #labs { max-height: 85%; }
    HomePage #warnings { padding: 0 1; max-height: 4; }
    HomePage Preview { width: 1fr; }
    """

    def __init__(
        self, desk: Desk, open_lab: Callable[[str], None], practise: Callable[[str, str | None], None]
    ) -> None:
        super().__init__()
        self._desk, self._open_lab, self._practise = desk, open_lab, practise
        self.menu = Menu(desk.entries(), self._open)
        self._last = desk.preference("lab")
        self._choose_first()
        self._labs = Panel(self._draw_labs, id="labs", classes="framed active fitted")
        self._about = Panel(self._draw_about, classes="framed maths")
        self._warnings = Panel(self._draw_warnings, id="warnings", classes="fitted")
        self._preview: Preview | None = None
        self._away = self._is_warm = False

    def body(self) -> Iterable[Widget]:
        return [Stack(self._warnings, self._labs, self._about, id="course")]

    def on_mount(self) -> None:
        self.call_after_refresh(self.set_timer, WARM_AFTER_SECONDS, self._warm_up)

    def on_screen_suspend(self) -> None:
        self._away = True

    def title_bar(self) -> tuple[str, Sequence[Span]]:
        entries = self.menu.items
        score = out_of(sum(e.score for e in entries), sum(e.exercise.max_score for e in entries))
        done = sum(entry.stage in (Stage.FINISHED, Stage.MASTERED) for entry in entries)
        right = [
            Span(tr("{done} of {count} finished", done=done, count=len(entries)) + "  ", Tone.MUTED),
            Span(score, Tone.STRONG),
        ]
        return self._desk.heading or tr("Theory of mechanisms"), right

    def actions(self) -> Actions:
        actions: dict[Shortcut, Callable[[], object]] = dict(self.menu.actions())
        if self.menu.items and self.menu.chosen.can_practise and not self.menu.chosen.locked:
            actions[shortcuts.NEW_NUMBERS] = partial(self._practise, self.menu.chosen.exercise.id, None)
        return actions | {shortcuts.SANDBOX: self._sandbox, shortcuts.REVIEW: self._review}

    def labels(self) -> Mapping[Shortcut, str]:
        return {
            shortcuts.ENTER: tr("Open"),
            shortcuts.BACK: "",
            shortcuts.QUIT: tr("Quit"),
            shortcuts.NEW_NUMBERS: tr("New numbers"),
        }

    def update(self) -> None:
        if self._away and self.is_active:
            self._away = False
            self._reload()
        for panel in (self._warnings, self._labs, self._about):
            panel.redraw()
        if self._is_warm and self.wide and self.menu.items and not self._preview:
            from vlab.tui.student.preview import Preview

            self._preview = Preview(playing=self.shell.local)
            self.query_one("#body").mount(self._preview)
        if self._preview and self.menu.items:
            self._preview.display = self.wide
            if self.wide and self.is_active:
                self._preview.follow(self.menu.chosen.exercise)
        super().update()

    def _choose_first(self) -> None:
        """Put the cursor on the lab that was left unfinished, or else on the next one."""
        if step := next_step(self.menu.items):
            self.menu.choose(self.menu.items.index(step[0]))
        for index, entry in enumerate(self.menu.items):
            if entry.exercise.id == self._last and entry.stage in (Stage.NEW, Stage.STARTED):
                self.menu.choose(index)

    def _reload(self) -> None:
        try:
            self.menu.items, self._last = self._desk.entries(), self._desk.preference("lab")
        except InputError as error:
            self.complain(error)
        self.menu.choose(self.menu.index)

    def _warm_up(self) -> None:
        def warmed(_: object) -> None:
            self._is_warm = True
            if self.wide:
                self.update()

        self.shell.in_background(
            lambda: [importlib.import_module(name) for name in WARMED], warmed, self.complain
        )

    def _open(self, entry: LabListing) -> None:
        self._reload()  # a lock may have been lifted since
        entry = next((fresh for fresh in self.menu.items if fresh.exercise.id == entry.exercise.id), entry)
        if entry.locked:
            self.tell(entry.locked, Tone.WARNING)
        else:
            self._open_lab(entry.exercise.id)

    def _sandbox(self) -> None:
        from vlab.tui.sandbox.gallery import GalleryPage

        self.app.push_screen(GalleryPage(self.shell.local))

    def _review(self) -> None:
        from vlab.tui.student.review import ReviewPage

        self.app.push_screen(ReviewPage(self._desk, self._practise))

    def _draw_warnings(self, lines: Lines) -> None:
        for warning in self._desk.warnings:
            lines.text(warning, Tone.WARNING, Span("! ", Tone.WARNING))

    def _draw_labs(self, lines: Lines) -> None:
        self._labs.caption(tr("Labs"))
        entries = self.menu.items
        if not entries:
            lines.text(tr("There are no labs here yet."), Tone.MUTED)
            return
        scores = [out_of(entry.score, entry.exercise.max_score) for entry in entries]
        terms = [self._terms(lines, entry) for entry in entries]
        terms_width = min(max(map(lines.measure, terms)), lines.width // 3)
        titles = max(lines.measure(self._title(lines, entry)) for entry in entries)
        numbers, is_unfolded = self._numbers, len(entries) + ROWS_BESIDE <= self.app.size.height
        score_width = max(map(len, scores)) + 1
        meter = min(lines.width - titles - terms_width - score_width - 12, 10)
        for index, entry in enumerate(entries):
            is_under = self._is_under(entry)
            if is_under and not is_unfolded and numbers[index] != numbers[self.menu.index]:
                continue
            fancy, plain, tone = STAGES[entry.stage]
            title = Tone.MUTED if entry.locked else Tone.STRONG if index == self.menu.index else Tone.TEXT
            bar = (
                [Span("  "), *lines.meter(entry.score / entry.exercise.max_score, meter)] if meter > 3 else []
            )
            self.menu.row(
                lines,
                index,
                Span("   " if is_under else f"{numbers[index]:>2} ", Tone.MUTED),
                Span(f"{lines.look.sign(fancy, plain)} ", tone),
                Span(self._title(lines, entry), title),
                right=[
                    Span(" " + lines.fit(terms[index], terms_width, right=True), Tone.MUTED),
                    *bar,
                    Span(scores[index].rjust(score_width) + " ", Tone.TEXT if entry.score else Tone.MUTED),
                ],
            )

    def _is_under(self, entry: LabListing) -> bool:
        """Whether it is the experiment of a lab that is listed too."""
        lab = entry.exercise.belongs_to
        return lab != entry.exercise.id and any(other.exercise.id == lab for other in self.menu.items)

    @property
    def _numbers(self) -> list[int]:
        """Each entry's number, which an experiment shares with its lab."""
        return list(accumulate(int(not self._is_under(entry)) for entry in self.menu.items))

    def _title(self, lines: Lines, entry: LabListing) -> str:
        if self._is_under(entry):
            return f"{lines.look.sign('└', '`')} " + tr("Experiment: {title}", title=entry.exercise.title)
        return entry.exercise.title

    def _terms(self, lines: Lines, entry: LabListing) -> str:
        spec = entry.exercise.spec
        if entry.locked or any(other.due for other in self.menu.items):
            return tr("locked") if entry.locked else entry.due
        level = "●" * spec.difficulty + "○" * (len(DIFFICULTIES) - spec.difficulty)
        return f"{lines.look.sign(level, '*' * spec.difficulty):3} " + tr(
            "{minutes:>3} min", minutes=spec.minutes
        )

    def _draw_about(self, lines: Lines) -> None:
        if not self.menu.items:
            return
        entry = self.menu.chosen
        spec = entry.exercise.spec
        self._about.caption(entry.exercise.title)
        if lines.height < ROWS_FOR_DETAILS:
            lines.text(entry.locked or spec.summary, Tone.WARNING if entry.locked else Tone.TEXT)
            return
        lines.text(spec.summary)
        facts = [
            tr(STAGE_WORDS[entry.stage]).capitalize(),
            tr(DIFFICULTIES[spec.difficulty - 1]),
            tr("about {minutes} min", minutes=spec.minutes),
            plural("{count} question", "{count} questions", len(spec.questions)),
            *([tr("due {due}", due=entry.due)] if entry.due else []),
            *(
                [plural("{count} attempt left", "{count} attempts left", entry.attempts_left)]
                if entry.attempts_left is not None
                else []
            ),
        ]
        lines.flow(([Span(fact, Tone.MUTED)] for fact in [*(f"{f}," for f in facts[:-1]), facts[-1]]), gap=1)
        if entry.locked:
            lines.text(entry.locked, Tone.WARNING)
        if lines.height - len(lines) > len(spec.questions) + 4 and not spec.predictions:
            lines.blank()
            for number, question in enumerate(spec.questions.values(), 1):
                lines.row(Span(f"{number:>2}  ", Tone.ACCENT), Span(question.prompt, Tone.MUTED))
        if step := next_step(self.menu.items, self._last):
            lab, advice = step
            where = (
                tr(
                    "lab {number}, {title}.",
                    number=self._numbers[self.menu.items.index(lab)],
                    title=lab.exercise.title,
                )
                + " "
            )
            choose = partial(self.menu.choose, self.menu.items.index(lab))
            lead = Span(tr("Next:") + " ", Tone.HEADING)
            rows = wrap(lines.look.spell(where + advice), lines.width - len(lead.text))
            lines.blank(lines.height - len(lines) - len(rows))
            lines.text(where + advice, lead=lead, click=choose)
