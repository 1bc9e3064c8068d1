"""A bench: tabs for its views, the view, its note and its controls. Labs and the sandbox both use it."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from textual.app import ComposeResult

from vlab.files.writing import safe_name, write_file
from vlab.labs.bench.instruments import Exposure, Instrument, Instruments
from vlab.labs.bench.table import Table
from vlab.labs.bench.views import Control
from vlab.messages import tr
from vlab.tui.bench.controls import Controls, draw_tabs
from vlab.tui.bench.playhead import Playhead
from vlab.tui.bench.viewer import Viewer
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Tone
from vlab.tui.toolkit.menu import Option
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut


class ViewPanel(Viewer):
    """Shows a view, and makes it again only when the bench's state has changed."""

    def __init__(
        self, instruments: Instruments, playhead: Playhead, *, id: str | None = None, classes: str = "framed"
    ) -> None:
        super().__init__(playhead, id=id, guard=instruments.guard, classes=classes)
        self._instruments = instruments
        self._view_id = ""
        self._made_from: Exposure | str | None = None

    def follow(self, view: Instrument, asked: tuple[str, ...] = ()) -> None:
        source = view.lock or self._instruments.expose(view.id, asked if view.is_figure else ())
        if view.id != self._view_id:
            self._view_id, self._made_from = view.id, None
            self.rewind()
            if view.slow:
                self.show(Span(tr("Working…"), Tone.MUTED))
        if source != self._made_from:
            self._made_from = source
            if isinstance(source, str):
                self.show(Span(source, Tone.MUTED))
            else:
                self.build(source.show, view.slow)
        elif self.lead or self.film:  # the playhead may have moved
            self.redraw()
        self.resume()


class BenchPane(Stack):
    DEFAULT_CSS = """
    BenchPane > Viewer.framed { border: none; border-top: solid; }
    BenchPane > #views { height: 1; }
    BenchPane > #note { padding: 0 1; max-height: 5; }
    """

    def __init__(
        self, instruments: Instruments, playhead: Playhead, changed: Callable[[Control], object]
    ) -> None:
        super().__init__()
        self.instruments = instruments
        self.index = 0
        self.viewer = ViewPanel(instruments, playhead)
        self.controls = Controls(instruments.settings, changed)
        self._tabs = Panel(self._draw_tabs, id="views", classes="maths")
        self._note = Panel(self._draw_note, id="note", classes="fitted maths")

    @property
    def views(self) -> list[Instrument]:
        return [view for view in self.instruments.views if view.listed]

    @property
    def view(self) -> Instrument:
        return self.views[self.index % len(self.views)]

    def compose(self) -> ComposeResult:
        yield from (self._tabs, self.viewer, self.controls, self._note)

    def update(self, asked: tuple[str, ...] = ()) -> None:
        self.controls.offer(self.view.controls)
        self.viewer.follow(self.view, asked)
        self._tabs.redraw()
        self._note.redraw()

    def choose(self, index: int) -> None:
        self.index = index % len(self.views)

    def actions(self) -> Actions:
        actions: dict[Shortcut, Callable[[], object]] = {
            shortcuts.NEXT: partial(self.choose, self.index + 1),
            shortcuts.PREVIOUS: partial(self.choose, self.index - 1),
            **self.viewer.scrolling(),
        }
        if self.viewer.film:
            actions |= {
                shortcuts.LESS: partial(self.viewer.step, -1),
                shortcuts.MORE: partial(self.viewer.step, 1),
            }
        return {**actions, **self.controls.actions(), **self.viewer.actions()}

    def labels(self) -> Mapping[Shortcut, str]:
        adjust = (
            {shortcuts.MORE: tr("Adjust"), shortcuts.FINE_MORE: tr("Finely")}
            if self.controls.actions()
            else {}
        )
        return {shortcuts.NEXT: tr("Next view"), **adjust, **self.viewer.labels()}

    def _draw_tabs(self, lines: Lines) -> None:
        tabs = []
        for index, view in enumerate(self.views):
            title, tone = (f"({view.title})", Tone.MUTED) if view.lock else (view.title, Tone.TEXT)
            tabs.append(Span(title, tone, partial(self.choose, index)))
        draw_tabs(lines, tabs, self.index % len(tabs))

    def _draw_note(self, lines: Lines) -> None:
        if note := self.view.note:
            lines.text(note, Tone.MUTED)


def offer_to_save(page: Page, table: Table, name: str) -> None:
    """Save the table in the current folder, under a name that no file has yet."""

    def save(decimal_comma: bool) -> None:
        path, copy = Path(f"{safe_name(name)}.csv"), 1
        while path.exists() or path.is_symlink():
            copy += 1
            path = Path(f"{safe_name(name)}-{copy}.csv")
        write_file(path, table.to_csv(decimal_comma=decimal_comma))
        page.tell(tr("Saved as {path}", path=path.absolute()), Tone.GOOD)

    page.ask(
        tr("Save the table as CSV"),
        tr("How does your spreadsheet write numbers?"),
        Option(tr("With a decimal point: 1.5"), partial(save, False)),
        Option(tr("With a decimal comma: 1,5"), partial(save, True)),
    )
