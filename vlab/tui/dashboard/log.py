"""A student's log, with why each entry counted as it did, and the corrections that can be made to it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from textual.widget import Widget

from vlab.course.grading import decisions
from vlab.course.intake.hand_in import file_name
from vlab.course.results.history import History, LogLine
from vlab.course.store.student import Student, describe
from vlab.labs.work.entries import Kind
from vlab.tui.dashboard.form import Form
from vlab.tui.dashboard.room import Room, RoomPage, share_tone
from vlab.tui.dashboard.shortcuts import ACCEPT, REASSIGN, RETIME, VOID
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span, out_of
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.menu import Menu, Option
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut

OTHER = "Other"
"""The tab of entries that belong to no lab of the course. No lab's id has a capital letter."""
TONES = {"counted": Tone.GOOD, "late": Tone.WARNING, "refused": Tone.BAD, "decided": Tone.ACCENT}


class LogPage(RoomPage):
    """A student's log, with the corrections.

    With no student it lists the files that were matched to nobody.
    """

    DEFAULT_CSS = """
    LogPage #body { align-horizontal: center; }
    LogPage #body > Stack { max-width: 120; }
    LogPage #tabs { height: 1; }
    """

    def __init__(self, student: Student | None, lab: str = "") -> None:
        super().__init__(lab)
        self._student = student
        self._accounts: list[LogLine] = []
        self._read_in: Room | None = None
        self._menu: Menu[LogLine] = Menu([], lambda _: None)
        self._tabs = Panel(self.draw_tabs, id="tabs")
        self._entries = Panel(self._draw_entries, classes="framed active")
        self._why = Panel(self._draw_why, classes="framed")

    @property
    def tabs(self) -> list[str]:
        if self._student is None:
            return []
        has_other = any(one.entry.exercise not in self.room.labs for one in self._accounts)
        return [*self.room.labs, *[OTHER] * has_other]

    def body(self) -> Iterable[Widget]:
        return [Stack(*[self._tabs] * bool(self._student), self._entries, self._why)]

    def title_bar(self) -> tuple[str, Sequence[Span]]:
        if self._student is None:
            return "Files matched to no student", ()
        grades = next((own for one, own in self.room.grades if one.id == self._student.id), {})
        grade = grades.get(self.tab)
        score = (
            [Span(out_of(grade.score, grade.max_score), share_tone(grade.score / grade.max_score))]
            if grade
            else []
        )
        return f"Log of {describe(self._student)}", score

    def actions(self) -> Actions:
        actions: dict[Shortcut, Callable[[], object]] = {
            **self._menu.actions(),
            **self._why.paging(),
            **self.tab_actions(),
        }
        actions.pop(shortcuts.ENTER, None)
        if self._menu.items and (chosen := self._menu.chosen).submission:
            actions |= {VOID: partial(self._void, chosen), RETIME: partial(self._retime, chosen)}
            if not chosen.is_typed:
                actions[REASSIGN] = partial(self._reassign, chosen)
        if self._student and self.tab in self.room.labs:
            actions[ACCEPT] = partial(self._choose_question, self._student.id, self.tab)
        return actions

    def labels(self) -> Mapping[Shortcut, str]:
        is_void = self._menu.items and self._menu.chosen.status == "void"
        return {shortcuts.MORE: "Lab", shortcuts.NEXT: "", VOID: "Put back" if is_void else "Void"}

    def update(self) -> None:
        if self._read_in is not self.room:
            self._read_in = self.room
            read = partial(
                History(self.classroom.course).of_student, self._student.id if self._student else None
            )
            self.classroom.read(read, partial(setattr, self, "_accounts"), self.complain)
        chosen = self._menu.chosen.entry.id if self._menu.items else None
        self._menu.items = [one for one in self._accounts if self._is_listed(one)]
        self._menu.choose(next((at for at, one in enumerate(self._menu.items) if one.entry.id == chosen), 0))
        for panel in (self._tabs, self._entries, self._why):
            panel.redraw()
        super().update()

    def _is_listed(self, account: LogLine) -> bool:
        lab = account.entry.exercise
        return self._student is None or self.tab == (lab if lab in self.room.labs else OTHER)

    def _void(self, account: LogLine) -> None:
        is_void = account.status == "void"
        text = "It will count again." if is_void else "It will earn nothing, and its attempts are given back."
        title = f"{'Put back' if is_void else 'Void'} #{account.entry.id}"
        self._ask(
            title, text, {}, partial(decisions.void, self.classroom.course, account.entry.id, clear=is_void)
        )

    def _retime(self, account: LogLine) -> None:
        course = self.classroom.course
        text, fields = f"Times are in {course.settings.zone}.", {"Handed in": "2027-03-01 18:00"}
        self._ask(
            f"Set the time of #{account.entry.id}",
            text,
            fields,
            partial(decisions.retime, course, account.entry.id),
        )

    def _reassign(self, account: LogLine) -> None:
        decide = partial(decisions.reassign, self.classroom.course, account.entry.id)
        text = "It will be marked on that student's numbers."
        self._ask(f"Reassign #{account.entry.id}", text, {"Student": "an id from the roster"}, decide)

    def _choose_question(self, student: str, lab: str) -> None:
        course = self.classroom.course
        accepted = {
            one.question: one.value
            for one in course.grades(student)[lab].decisions
            if one.kind is Kind.ACCEPT
        }
        options = []
        for name in self.room.labs[lab].exercise.questions:
            clear = bool(accepted.get(name))
            text = "Its answers will count as marked." if clear else "It will earn its full points."
            decide = partial(decisions.accept, course, student, lab, name, clear=clear)
            ask = partial(self._ask, f"{'Take back' if clear else 'Accept'} {name}", text, {}, decide)
            options.append(Option(f"{name} (accepted; take it back)" if clear else name, ask))
        self.ask("Accept", "Which question gets full points?", *options)

    def _ask(
        self, title: str, text: str, fields: Mapping[str, str], decide: Callable[..., list[decisions.Move]]
    ) -> None:
        def send(*typed: str) -> None:
            moves = self.classroom.write(partial(decide, *typed))
            said = [words for move in moves for words in (str(move), move.warning) if words]
            self.tell("\n".join(said) or "It is recorded, and moves no mark.", Tone.GOOD)

        fields = {**fields, "Reason": "it is kept, and students do not see it"}
        self.show_dialog(Form(title, text, fields, send, self.close_dialog))

    def _draw_entries(self, lines: Lines) -> None:
        self._entries.caption("In the order in which they count" if self._student else "Entries")
        if not self._menu.items:
            lines.text("Nothing is in the log here.", Tone.MUTED)
        width = max((len(str(one.entry.id)) for one in self._menu.items), default=0) + 2
        for index, one in enumerate(self._menu.items):
            status = "late" if one.is_late and one.status == "counted" else one.status
            status = "moved" if one.student != one.whose_log else status
            when = "undated" if one.time is None else self.classroom.course.settings.when(one.time)
            right = [Span(f" {when} ", Tone.MUTED), Span(f" {status:8}", TONES.get(status, Tone.MUTED))]
            what = Span(file_name(one.what) if one.submission and not one.is_typed else one.what)
            self._menu.row(lines, index, Span(f"#{one.entry.id}".ljust(width), Tone.MUTED), what, right=right)

    def _draw_why(self, lines: Lines) -> None:
        self._why.caption("Why")
        if not self._menu.items:
            return
        account = self._menu.chosen
        for why in account.why:
            lines.text(why, lead=Span("• ", Tone.MUTED))
        if (sent := account.submission and account.submission.submission) and not account.is_typed:
            lines.blank()
            lines.text(
                f"{account.what}, received {self.classroom.course.settings.when(sent.received)}", Tone.MUTED
            )
            if typed := [
                [Span(f"{name} = ", Tone.MUTED), Span(text)] for name, text in sent.answers.items() if text
            ]:
                lines.flow(typed)
