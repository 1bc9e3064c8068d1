"""The class as a grid of students by labs. Only the rows in view are drawn, whatever its size."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import cast

from textual import events
from textual.widget import Widget

from vlab.course.grading.feedback import out_of
from vlab.course.store.grades import Grade, total
from vlab.course.store.student import describe
from vlab.messages import plural
from vlab.tui.dashboard.listing import Listing
from vlab.tui.dashboard.log import LogPage
from vlab.tui.dashboard.room import RoomPage, share_tone
from vlab.tui.dashboard.shortcuts import FIND, LOG, ORDER, STATISTICS, UNMATCHED
from vlab.tui.dashboard.statistics import StatisticsPage
from vlab.tui.dashboard.student import StudentPage
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.field import Field
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Paper, Tone
from vlab.tui.toolkit.menu import pointer
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut

HEAD_ROWS = 3
NAME_WIDTHS, CELL_WIDTHS, TOTAL_WIDTH = (20, 40), (4, 12), 6


class Grid(Panel):
    """The table of students by labs.

    The wheel moves the cursor, as there are no rows out of view to scroll to.
    """

    def __init__(self, draw: Callable[[Lines], None], move: Callable[[int], object]) -> None:
        super().__init__(draw, classes="framed active")
        self._move = move

    def scroll_rows(self, rows: int) -> None:
        cast(Page, self.screen).click(self, partial(self._move, rows))


class ClassPage(RoomPage):
    DEFAULT_CSS = "ClassPage #chosen { height: 2; padding: 0 2; }"

    def __init__(self) -> None:
        super().__init__()
        self._listing = Listing(lambda: self.room)
        self._search: Field | None = None
        self._top = self._left = 0
        self._grid = Grid(self._draw_grid, self._listing.move)
        self._chosen = Panel(self._draw_chosen, id="chosen")

    @property
    def typing(self) -> bool:
        return self._search is not None

    def body(self) -> Iterable[Widget]:
        return [Stack(self._grid, self._chosen)]

    def title_bar(self) -> tuple[str, Sequence[Span]]:
        return self.classroom.course.settings.title, [
            Span(plural("{count} student", "{count} students", len(self.room.grades)), Tone.MUTED)
        ]

    def actions(self) -> Actions:
        listing, page = self._listing, max(self._grid.size.height - HEAD_ROWS - 1, 1)
        moves = {shortcuts.UP: -1, shortcuts.DOWN: 1, shortcuts.PAGE_UP: -page, shortcuts.PAGE_DOWN: page}
        rows: Actions = {key: partial(listing.move, steps) for key, steps in moves.items()}
        if self._search is not None:
            return {shortcuts.ENTER: self._end_search, **rows}
        return {
            **({shortcuts.ENTER: self._open, LOG: self._show_log} if listing.rows and self.tabs else {}),
            FIND: self._start_search,
            STATISTICS: lambda: self.app.push_screen(StatisticsPage()),
            ORDER: lambda: listing.reorder(self.tab),
            UNMATCHED: lambda: self.app.push_screen(LogPage(None)),
            shortcuts.FIRST: partial(listing.move, -len(listing.rows)),
            shortcuts.LAST: partial(listing.move, len(listing.rows)),
            **rows,
            **self.tab_actions(),
        }

    def labels(self) -> Mapping[Shortcut, str]:
        if self.typing:
            return {shortcuts.ENTER: "Done", shortcuts.DOWN: "Choose", shortcuts.BACK: "Everyone"}
        is_filtered = bool(self._listing.sought)
        return {
            shortcuts.ENTER: "Attempts",
            STATISTICS: "Stats",
            shortcuts.NEXT: "",
            shortcuts.BACK: "Everyone" * is_filtered,
            shortcuts.QUIT: "Quit",
        }

    def type_in(self, event: events.Key | events.Paste) -> bool:
        if self._search is None or not self._search.edit(event):
            return False
        self._listing.seek(self._search.text)
        self.update()
        return True

    def leave(self) -> None:
        self._search = None
        self._listing.seek("")

    def update(self) -> None:
        self._grid.redraw()
        self._chosen.redraw()
        super().update()

    def _start_search(self) -> None:
        self._search = Field()
        self._search.set(self._listing.sought, selected=True)

    def _end_search(self) -> None:
        self._search = None

    def _open(self) -> None:
        self.app.push_screen(StudentPage(self._listing, self.tab, self.choose_tab))

    def _show_log(self) -> None:
        self.app.push_screen(LogPage(self._listing.chosen[0], self.tab))

    def _click(self, index: int, lab: str) -> None:
        was_chosen = (index, lab) == (self._listing.index, self.tab)
        self._listing.move(index - self._listing.index)
        self.choose_tab(lab)
        if was_chosen and lab:
            self._open()

    def _draw_grid(self, lines: Lines) -> None:
        rows, index = self._listing.rows, self._listing.index
        self._grid.caption(self._listing.caption)
        if not rows:
            lines.message("No student fits that." if self.room.grades else "The roster is empty.")
            return
        labs, cell = self._columns(lines.width)
        name_width = min(lines.width - 2 - TOTAL_WIDTH - cell * len(labs), NAME_WIDTHS[1])
        self._draw_head(lines, labs, cell, name_width)
        room = max(lines.height - HEAD_ROWS, 1)
        self._top = _window(self._top, index, room, len(rows))
        in_view = rows[self._top :][:room]
        id_width = max(lines.measure(student.id) for student, _ in in_view) + 1
        # Where both do not fit, the name says more; the chosen student's id is below the grid.
        with_ids = id_width + max(lines.measure(student.name) for student, _ in in_view) < name_width
        for place, (student, grades) in enumerate(in_view, self._top):
            cells = [
                _cell(lines, grades[lab], cell, is_chosen=(place, lab) == (index, self.tab))._replace(
                    click=partial(self._click, place, lab)
                )
                for lab in labs
            ]
            lines.row(
                pointer(place == index),
                Span(lines.fit(student.id, id_width) * with_ids, Tone.MUTED),
                Span(
                    lines.fit(
                        student.name or student.id * (not with_ids), name_width - id_width * with_ids - 1
                    )
                ),
                Span(" "),
                *cells,
                Span(f"{total(grades):{TOTAL_WIDTH}.0f}", Tone.STRONG),
                paper=Paper.CHOSEN if place == index else Paper.PLAIN,
                click=partial(self._click, place, self.tab),
            )

    def _columns(self, width: int) -> tuple[list[str], int]:
        """The labs that fit round the chosen one, and the width of each."""
        labs, room = self.tabs, width - 2 - NAME_WIDTHS[0] - TOTAL_WIDTH
        if not labs:
            return [], 0
        cell = min(max((room - NAME_WIDTHS[1] + NAME_WIDTHS[0]) // len(labs), CELL_WIDTHS[0]), CELL_WIDTHS[1])
        self._left = _window(self._left, labs.index(self.tab), room // cell, len(labs))
        return labs[self._left :][: room // cell], cell

    def _draw_head(self, lines: Lines, labs: Sequence[str], cell: int, name_width: int) -> None:
        """Draw the labs' ids.

        An id is cut at its hyphen into two rows, so that cam and cam-design differ even when narrow.
        """
        hidden = len(self.tabs) - len(labs)
        firsts = (f"{hidden} more, with Tab" * bool(hidden), "Student")
        for row, (first, last) in enumerate(zip(firsts, ("", "Total"), strict=True)):
            spans = [
                Span(
                    ["", *lab.split("-", 1)][row - 2][: cell - 1].rjust(cell - 1) + " ",
                    Tone.KEY if lab == self.tab else Tone.HEADING,
                    partial(self.choose_tab, lab),
                )
                for lab in labs
            ]
            name = Span("  " + lines.fit(first, name_width), Tone.HEADING if row else Tone.MUTED)
            lines.row(name, *spans, Span(last.rjust(TOTAL_WIDTH), Tone.HEADING))
        lines.rule()

    def _draw_chosen(self, lines: Lines) -> None:
        if self._search is not None:
            self._search.draw(lines, "name, id, e-mail address or group")
        elif self._listing.rows:
            student, _ = self._listing.chosen
            lines.row(Span(describe(student), Tone.STRONG), right=[Span(f" {student.group}", Tone.MUTED)])
        if self._listing.rows and self.tabs and len(lines) < lines.height:
            grade = self._listing.chosen[1][self.tab]
            state = (
                f"{out_of(grade.score, grade.max_score)}, {_state(grade)}" if grade.is_graded else "no work"
            )
            lines.row(Span(grade.assignment.exercise.title), right=[Span(f"  {state}", Tone.MUTED)])


def _window(first: int, chosen: int, size: int, count: int) -> int:
    """The first item in view, moved as little as will show the chosen one."""
    return max(min(max(first, chosen - size + 1), chosen, count - size), 0)


def _cell(lines: Lines, grade: Grade, width: int, is_chosen: bool) -> Span:
    share = grade.score / grade.max_score
    sign = "*" if grade.override is not None else "!" if grade.stale else " "
    text = f"{100 * share:.0f}{sign}" if grade.is_graded else lines.look.sign("· ", ". ")
    tone = share_tone(share) if grade.is_graded else Tone.FAINT
    return Span(text.rjust(width), Tone.CURSOR if is_chosen else tone)


def _state(grade: Grade) -> str:
    if grade.override is not None:
        return "set by hand"
    if grade.stale:
        return "waits for a regrade"
    return "finished" if grade.summary.finished else "questions still open"
