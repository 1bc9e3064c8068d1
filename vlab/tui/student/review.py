"""The student's recurring mistakes, each leading to practice on it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from textual.widget import Widget

from vlab.labs.session.desk import Desk
from vlab.labs.session.review import Found, habits, searched
from vlab.messages import plural, tr
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.menu import Menu
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut


class ReviewPage(Page):
    DEFAULT_CSS = """
    ReviewPage #body { align-horizontal: center; }
    ReviewPage #body > Stack { max-width: 100; }
    ReviewPage #advice { height: 9; }
    """

    def __init__(self, desk: Desk, practise: Callable[[str, str | None], object]) -> None:
        super().__init__()
        self._desk, self._history, self._is_searching = desk, desk.history(), True
        self._menu = Menu(
            habits(self._history, {}), lambda habit: practise(habit.exercise.id, habit.question)
        )
        self._list = Panel(self._draw_list, classes="framed active maths")
        self._advice = Panel(self._draw_advice, id="advice", classes="framed maths")

    def body(self) -> Iterable[Widget]:
        return [Stack(self._list, self._advice)]

    def on_mount(self) -> None:
        standings = self._desk.standings()
        self.shell.in_background(partial(searched, standings), self._take, lambda _: self._take({}))

    def _take(self, found: Found) -> None:
        self._menu.items, self._is_searching = habits(self._history, found), False
        if self.is_attached:
            self.update()

    def title_bar(self) -> tuple[str, Sequence[Span]]:
        return tr("Review"), ()

    def actions(self) -> Actions:
        return self._menu.actions()

    def labels(self) -> Mapping[Shortcut, str]:
        return {shortcuts.ENTER: tr("Practise it")}

    def update(self) -> None:
        self._advice.display = bool(self._menu.items)
        self._list.redraw()
        self._advice.redraw()
        super().update()

    def _draw_list(self, lines: Lines) -> None:
        self._list.caption(tr("Your mistakes"))
        if self._is_searching and not self._menu.items:
            lines.message(tr("Going through your answers…"))
        elif not self._menu.items:
            lines.message(
                tr(
                    "Nothing to review yet. When a wrong answer shows a known mistake, such as a lost sign "
                    "or unit, it is listed here with a way to practise it."
                )
            )
        for index, habit in enumerate(self._menu.items):
            mark = Span("✓ ", Tone.GOOD) if habit.overcome else Span("✗ ", Tone.BAD)
            times = plural("{count} time", "{count} times", habit.times)
            times = tr("overcome, {times}", times=times) if habit.overcome else times
            self._menu.row(lines, index, mark, Span(habit.title), right=[Span(f" {times} ", Tone.MUTED)])

    def _draw_advice(self, lines: Lines) -> None:
        if not self._menu.items:
            return
        habit = self._menu.chosen
        self._advice.caption(habit.title)
        lines.text(habit.advice)
        lines.blank()
        lines.row(
            *self.shortcut_spans(
                shortcuts.ENTER, tr("Practise on new numbers: {title}", title=habit.exercise.title)
            )
        )
