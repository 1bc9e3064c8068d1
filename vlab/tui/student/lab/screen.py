"""The screen of a lab or an experiment: its four tabs, and what each key does on them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Generic, TypeVar

from textual import events
from textual.widget import Widget

from vlab.errors import InputError
from vlab.labs.bench.table import Table
from vlab.labs.bench.views import Control
from vlab.labs.session.session import SETTING, LabSession
from vlab.labs.session.view import LabView
from vlab.labs.texts.documents import Block
from vlab.messages import phrase, tr
from vlab.tui.bench.document import Document
from vlab.tui.bench.pane import BenchPane, ViewPanel, offer_to_save
from vlab.tui.bench.playhead import Playhead
from vlab.tui.student.lab.answering import Answering
from vlab.tui.student.lab.givens import draw_columns, draw_packed
from vlab.tui.student.lab.notebook import NotebookPane
from vlab.tui.student.lab.questions import Questions
from vlab.tui.student.lab.work import Work
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span, out_of
from vlab.tui.toolkit.look import Paper, Tone
from vlab.tui.toolkit.menu import Option
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut

QUESTIONS = shortcuts.BACK
"""A tab is known by the key that leads to it."""
TABS = {
    QUESTIONS: phrase("Questions"),
    shortcuts.STATEMENT: phrase("Statement"),
    shortcuts.BENCH: phrase("Bench"),
    shortcuts.SOLUTION: phrase("Solution"),
}
WHILE_MARKING = (
    shortcuts.PLAY,
    shortcuts.STEP_BACK,
    shortcuts.STEP_ON,
    shortcuts.TASK_POSE,
    shortcuts.HELP,
)
REFRESH_SECONDS = 20
SIDE_PER_CENT, MOST_SIDE = 45, 66
"""The width of the questions, as in the CSS."""

Pane = TypeVar("Pane", bound=BenchPane | NotebookPane)


class LabScreen(Page, Generic[Pane]):
    """What the screens of a lab and of an experiment share. Each brings its own bench."""

    DEFAULT_CSS = """
    LabScreen > #body { layout: vertical; }
    LabScreen #tabs { height: 1; }
    LabScreen #figure { width: 1fr; }
    LabScreen #side { width: 45%; max-width: 66; }
    LabScreen .givens { max-height: 50%; padding: 0 1; }
    LabScreen Document { width: 1fr; }
    LabScreen.wide Document { width: 82; }
    """

    at_once: tuple[Shortcut, ...] = (*WHILE_MARKING, shortcuts.STATEMENT, shortcuts.BENCH)
    """The keys that do not wait for an act to be stored."""

    def __init__(
        self,
        session: LabSession,
        start_at: str | None,
        can_practise: Callable[[], bool],
        practise: Callable[[], None],
    ) -> None:
        super().__init__()
        self.session: LabSession = session
        self.work: Work = Work(session, start_at)
        self.tab = QUESTIONS
        self._ask_about_practice, self._practise = can_practise, practise
        self._practice: dict[tuple[bool, float], bool] = {}
        show_solution = partial(setattr, self, "tab", shortcuts.SOLUTION)
        self.answering = Answering(self, self.work, self._show_last_hint, show_solution)
        self._made_for: dict[Shortcut, object] = {}
        playhead = Playhead()
        self.figure = ViewPanel(session.bench, playhead, id="figure", classes="")
        self.bench: Pane = self.make_bench(playhead)
        self._tabs = Panel(self._draw_tabs, id="tabs")
        self._givens_aside = Panel(self._draw_givens_aside, classes="givens fitted maths")
        self._givens_below = Panel(self._draw_givens_below, classes="givens fitted maths")
        self._questions = Questions(self, self.work, self.answering.pick, lambda: self.can_practise)
        self._documents = {shortcuts.STATEMENT: Document(), shortcuts.SOLUTION: Document()}
        self._panes: dict[Shortcut, Widget] = {
            QUESTIONS: Stack(self._questions, self._givens_aside, id="side"),
            shortcuts.BENCH: self.bench,
            **self._documents,
        }
        self.update()

    def make_bench(self, playhead: Playhead) -> Pane:
        raise NotImplementedError

    def bench_actions(self) -> Actions:
        raise NotImplementedError

    def bench_labels(self) -> Mapping[Shortcut, str]:
        raise NotImplementedError

    @property
    def keys_wait(self) -> bool:
        """Whether keys that come while an act is being stored wait for it."""
        return self.tab is QUESTIONS

    @property
    def typing(self) -> bool:
        return self.tab is QUESTIONS and self.work.current is not None

    @property
    def can_practise(self) -> bool:
        """Whether new numbers are allowed.

        Asked again only when the lab is finished or its credit changes, as the desk reads its records.
        """
        if (state := (self.work.finished, self.work.lab.credit)) not in self._practice:
            self._practice[state] = self._ask_about_practice()
        return self._practice[state]

    def body(self) -> Iterable[Widget]:
        return self._tabs, Stack(self.figure, *self._panes.values(), classes="across"), self._givens_below

    def on_mount(self) -> None:
        if self.work.lab.started:
            self.answering.look_for_causes()
        if self.work.lab.counts:  # a deadline may pass, or be moved
            self.set_interval(REFRESH_SECONDS, self._refresh_rules)

    def on_unmount(self) -> None:
        self.answering.close()

    def title_bar(self) -> tuple[str, Sequence[Span]]:
        lab = self.work.lab
        return lab.title, [Span(out_of(lab.score, lab.max_score), Tone.STRONG)]

    def actions(self) -> Actions:
        actions: dict[Shortcut, Callable[[], object]] = {}
        if self.tab is QUESTIONS:
            actions |= self._question_actions()
        elif self.tab is shortcuts.BENCH:
            actions |= self.bench_actions()
        else:
            actions |= self._documents[self.tab].scrolling()
        if self.figure.display:
            actions |= self.figure.actions()
        actions[shortcuts.NEW_NUMBERS] = self._new_numbers
        return actions | {tab: partial(self._switch, tab) for tab in TABS if tab is not QUESTIONS}

    def labels(self) -> Mapping[Shortcut, str]:
        if self.tab is shortcuts.BENCH:
            return {**self.bench_labels(), shortcuts.NEW_NUMBERS: ""}
        if self.tab is not QUESTIONS:
            return {
                **self.figure.labels(),
                shortcuts.DOWN: tr("Scroll"),
                shortcuts.PAGE_DOWN: tr("Page"),
                shortcuts.NEW_NUMBERS: "",
            }
        kind = self.work.open_question and self.work.lab.questions[self.work.open_question].question.kind
        enter = {None: tr("Go on"), "prediction": tr("Predict"), "text": tr("Save")}.get(kind, tr("Mark"))
        own = {shortcuts.ENTER: enter, shortcuts.NEXT: tr("Next") * self.wide, shortcuts.BACK: tr("Labs")}
        return self.figure.labels() | own | ({} if self.can_practise else {shortcuts.NEW_NUMBERS: ""})

    def update(self) -> None:
        if self.work.busy and not self.work.is_slow:
            return  # the verdict is about to come, and all is drawn then
        self.work.lab = self.session.view()
        for tab, pane in self._panes.items():
            pane.display = tab is self.tab
        self.figure.display = self.tab is QUESTIONS or (self.wide and self.tab is not shortcuts.BENCH)
        has_givens = self.figure.display and bool(self.work.lab.givens)
        is_aside = self.tab is QUESTIONS and self._givens_fit_aside()
        self._givens_aside.display, self._givens_below.display = (
            has_givens and is_aside,
            has_givens and not is_aside,
        )
        asked = (self.work.current,) if self.work.current else ()
        if self.figure.display:
            self.figure.follow(self.session.bench.views[0], asked)
        if self.tab is QUESTIONS:
            self._questions.redraw()
        elif self.tab is shortcuts.BENCH:
            self.bench.update(asked)
        else:
            self._fill_document()
        self._tabs.redraw()
        super().update()

    def press(self, event: events.Key | events.Paste) -> bool:
        is_prose = self.tab is QUESTIONS and self.work.is_writing and not self.dialog
        if is_prose and not self.work.busy and isinstance(event, events.Key) and shortcuts.typed_text(event):
            return self.type_in(event)  # in a sentence, ? < and > are no commands
        if self.work.busy and self.keys_wait:
            key = (
                shortcuts.find((shortcuts.QUIT, *self.at_once), event, True)
                if isinstance(event, events.Key)
                else None
            )
            if key is not shortcuts.QUIT and (key is None or self.answering.typed_ahead):
                self.answering.typed_ahead.append(event)
                return True
        self.work.pressed = event.time
        try:
            return super().press(event)
        finally:
            self.work.pressed = None

    def takes_click(self, panel: Panel) -> bool:
        return not self.answering.typed_ahead and super().takes_click(panel)

    def type_in(self, event: events.Key | events.Paste) -> bool:
        if self.tab is not QUESTIONS or (name := self.work.open_question) is None:
            return False
        self.answering.edit(event, name)
        self._questions.redraw()
        return True

    def leave(self) -> None:
        if self.tab is QUESTIONS:
            self.answering.flush()
            super().leave()
        self.tab = QUESTIONS

    def _show_last_hint(self) -> None:
        self.work.just_marked = None
        self._questions.redraw()
        self._questions.scrolling()[shortcuts.LAST]()

    def _question_actions(self) -> Actions:
        work = self.work
        back, on = partial(work.move, -1), partial(work.move, 1)
        actions: dict[Shortcut, Callable[[], object]] = dict(self.answering.actions())
        if (name := work.current) and not work.open_question:
            actions[shortcuts.ENTER] = lambda: work.go_to(next(iter(work.lab.open_after(name)), None))
        moves = {shortcuts.NEXT: on, shortcuts.DOWN: on, shortcuts.PREVIOUS: back, shortcuts.UP: back}
        return {**actions, **moves, **self._questions.paging()}

    def _switch(self, tab: Shortcut) -> None:
        self.show_tab(QUESTIONS if tab is self.tab else tab)

    def show_tab(self, tab: Shortcut) -> None:
        self.tab = tab

    def save(self, table: Table, view: str, settings: str) -> None:
        lab = self.work.lab.id
        if self.shell.local:
            offer_to_save(self, table, f"{lab}-{view}")
        else:
            command = f"ssh ... data {lab} {view}{settings} > {lab}.csv"
            self.tell(tr("To save this table, run this on your own computer:\n{command}", command=command))

    def _new_numbers(self) -> None:
        lab, start = self.work.lab, self._practise
        self.answering.flush()
        if not self.can_practise:
            start()  # which refuses, and says why
            return
        if lab.counts:
            text = tr("Practice earns no marks. Your own numbers and answers stay as they are.")
        elif lab.started and not self.work.finished:
            text = tr("You have not finished these numbers. Your marks so far are kept.")
        else:
            start()
            return
        self.ask(
            tr("New numbers?"), text, Option(tr("Practise on new numbers"), start), Option(tr("Stay here"))
        )

    def keep_setting(self, control: Control) -> None:
        self.answering.keep(SETTING + control.id, repr(float(self.session.bench.settings[control.id])))

    def _refresh_rules(self) -> None:
        self.shell.store(self.session.refresh, lambda _: self.update(), self.complain)

    def _fill_document(self) -> None:
        tab, questions = self.tab, self.work.lab.questions
        document = self._documents[tab]
        notebook, is_solution = self.session.notebook, tab is shortcuts.SOLUTION
        explained = [state.is_explained for state in questions.values()], notebook and notebook.readings
        made_for = self.session.must_predict, explained if is_solution else None
        if self._made_for.get(tab) == made_for:
            return
        self._made_for[tab] = made_for

        def make() -> list[Block]:
            if is_solution:
                return self.session.solution()
            listed = [] if self.session.must_predict else [_question_list(self.work.lab)]
            return [*self._main_figure(), *self.session.statement(), *listed]

        def show(blocks: Sequence[Block]) -> None:
            if self._made_for[tab] == made_for:
                document.show(blocks, "" if blocks else self._why_no_solution())

        def failed(error: InputError) -> None:
            document.show(message=self.shell.explain(error))

        document.show(message=tr("Working…"))
        self.shell.in_background(make, show, failed)

    def _main_figure(self) -> list[Block]:
        main = self.session.bench.views[0]
        return [self.session.main_figure()] if main.is_figure and not main.lock else []

    def _why_no_solution(self) -> str:
        key = shortcuts.GIVE_UP.names()[0]
        return self.session.why_no_solution() or tr(
            "Each part of the solution opens once you solve its question, or give it up ({key}).", key=key
        )

    def _givens_fit_aside(self) -> bool:
        """Whether the givens can stand under the question, and leave the figure the whole height."""
        width = min(self.app.size.width * SIDE_PER_CENT // 100, MOST_SIDE) - 2
        return self._draw_givens_aside(Lines(self._givens_aside.look, width))

    def _draw_givens_aside(self, lines: Lines) -> bool:
        return draw_columns(lines, self.work.lab.givens, self.app.size.height * 3 // 10)

    def _draw_givens_below(self, lines: Lines) -> None:
        if not draw_columns(lines, self.work.lab.givens, self.app.size.height // 6):
            draw_packed(lines, self.work.lab.givens)

    def _draw_tabs(self, lines: Lines) -> None:
        lab, spans = self.work.lab, []
        for tab, title in TABS.items():
            here, click = tab is self.tab, partial(self.show_tab, tab)
            paper = Paper.CHOSEN if here else None
            name = "" if tab is QUESTIONS else f" {tab.names()[0]}"
            spans += [
                Span(name, Tone.KEY, click, paper),
                Span(f" {tr(title)} ", Tone.HEADING if here else Tone.TEXT, click, paper),
            ]
        tone = Tone.MUTED if not lab.counts else Tone.GOOD if lab.credit == 1 else Tone.WARNING
        stakes = lab.stakes if lab.counts or lab.variant is None else f"{lab.stakes}, {lab.label}"
        lines.row(Span(" "), *spans, right=[Span(f"{stakes} ", tone)])


def _question_list(lab: LabView) -> str:
    rows = (f"{one.number}. {one.question.prompt}".replace("*", r"\*") for one in lab.questions.values())
    return "\n".join(["## " + tr("Questions"), "", *rows])
