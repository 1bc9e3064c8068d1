"""What every screen has: a title bar, a footer made from its actions, notices and dialogs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import ClassVar, cast

from textual import events
from textual.app import ComposeResult
from textual.errors import NoWidget
from textual.geometry import Size
from textual.widget import Widget

from vlab.errors import InputError
from vlab.messages import tr
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Click, Lines, Span
from vlab.tui.toolkit.look import Paper, Tone
from vlab.tui.toolkit.menu import Dialog, Option
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shell import OrderedScreen, Shell
from vlab.tui.toolkit.shortcuts import Actions, Shortcut

LEAST_COLUMNS, LEAST_ROWS = 60, 16
WIDE_COLUMNS = 120


class Page(OrderedScreen):
    """The base of every screen. A subclass gives its `body`, `title_bar` and `actions`.

    Keys reach `press` one by one in the order typed, even across a change of screen. Textual's bindings do
    not promise that, and a slow link delivers keys in bursts. A key that is no action goes on to the
    focused widget, if there is one.
    """

    DEFAULT_CSS = """
    Page { layout: vertical; layers: base dialog cover; align: center middle; }
    Page > .bar { height: 1; }
    Page > #body { layout: horizontal; height: 1fr; }
    Page > #notice { display: none; max-height: 8; padding: 0 1; border: solid; }
    Page > Dialog { layer: dialog; }
    Page > #too-small { layer: cover; display: none; }
    """
    ALLOW_SELECT = False
    AUTO_FOCUS: ClassVar[str | None] = ""

    def __init__(self) -> None:
        super().__init__()
        self.dialog: Dialog | None = None
        self._notice = Span("")
        self._drawn_for: Size | None = None
        self._notice_panel = Panel(self._draw_notice, id="notice", classes="fitted")
        self._bars = Panel(self._draw_title, classes="bar"), Panel(self._draw_footer, classes="bar")
        self._too_small = Panel(self._draw_too_small, id="too-small")

    @property
    def shell(self) -> Shell:
        return cast(Shell, self.app)

    @property
    def wide(self) -> bool:
        return self.app.size.width >= WIDE_COLUMNS

    @property
    def typing(self) -> bool:
        """Whether letters are text here, and so cannot be commands."""
        return False

    def body(self) -> Iterable[Widget]:
        """Widgets, laid out side by side."""
        return ()

    def title_bar(self) -> tuple[str, Sequence[Span]]:
        """The title, and what stands at the right."""
        return "", ()

    def actions(self) -> Actions:
        """What can be done now, in the footer's order."""
        return {}

    def labels(self) -> Mapping[Shortcut, str]:
        """Footer labels more exact than the table's. A key named here is shown, unless its label is empty."""
        return {}

    def update(self) -> None:
        """Redraw after an action. A subclass redraws its own panels first, and then calls this."""
        for panel in (*self._bars, *([self.dialog] if self.dialog else [])):
            panel.redraw()

    def leave(self) -> None:
        self.shell.go_back()

    def type_in(self, event: events.Key | events.Paste) -> bool:
        """Take input that is no action, and say whether it was taken."""
        return False

    def compose(self) -> ComposeResult:
        yield self._bars[0]
        yield Stack(*self.body(), id="body")
        yield from (self._notice_panel, self._bars[1], self._too_small)

    def on_resize(self) -> None:
        if self._drawn_for == self.app.size:  # Textual says so several times as a screen opens
            return
        self._drawn_for = self.app.size
        self._too_small.display = self.app.size.width < LEAST_COLUMNS or self.app.size.height < LEAST_ROWS
        self.set_class(self.wide, "wide")
        self.update()

    def on_screen_resume(self) -> None:
        self.update()

    @property
    def is_covered(self) -> bool:
        return self.dialog is not None or self._too_small.display

    def available(self) -> Actions:
        own = (
            self.dialog.actions() if self.dialog else {**self.actions(), shortcuts.HELP: self.shell.show_help}
        )
        return {**self.shell.actions(), shortcuts.BACK: self.leave, **own}

    def press(self, event: events.Key | events.Paste) -> bool:
        actions = self.available()
        typing = self._letters_are_text
        if isinstance(event, events.Key) and (key := shortcuts.find(actions, event, typing)):
            self.perform(actions[key])
            return True
        if self.dialog:
            self.dialog.type_in(event)
        return bool(self.dialog) or self.type_in(event)

    def point(self, event: events.MouseEvent) -> None:
        dragging = isinstance(event, events.MouseMove)
        if event.button != 1 or not (dragging or isinstance(event, events.MouseDown)):
            return
        try:
            panel, _ = self.get_widget_at(*event.screen_offset)
        except NoWidget:
            return
        place = event.screen_offset - panel.content_region.offset
        if isinstance(panel, Panel) and (action := panel.click_at(place, dragging)):
            self.click(panel, action)

    def click(self, panel: Panel, action: Click) -> None:
        """Do what the mouse asks of a panel, unless a dialog is in the way."""
        if self.takes_click(panel):
            self.perform(action)

    def perform(self, action: Callable[[], object]) -> None:
        """Run an action. What it cannot do is told, and is never a crash."""
        self.tell("")
        try:
            action()
        except InputError as error:
            self.complain(error)
        self.update()

    def tell(self, text: str, tone: Tone = Tone.TEXT) -> None:
        """Show a notice above the footer, until the next action."""
        if text or self._notice.text:
            self._notice = Span(text, tone)
            self._notice_panel.display = bool(text)
            self._notice_panel.redraw()

    def complain(self, error: InputError) -> None:
        self.tell(self.shell.explain(error), Tone.BAD)

    def ask(self, title: str, text: str, *options: Option) -> None:
        """Open a dialog. Enter takes the first option, and Esc none."""
        self.show_dialog(Dialog(title, text, options, self.close_dialog))

    def show_dialog(self, dialog: Dialog) -> None:
        self.close_dialog()
        self.dialog = dialog
        self.mount(dialog)

    def shortcut_spans(self, key: Shortcut, label: str, tone: Tone = Tone.TEXT) -> list[Span]:
        """A key and what it does, to click on."""
        name = key.names(self._letters_are_text, self.shell.look.ascii_only)[0]
        name = self.shell.look.sign(*key.pair) if key.pair else name
        click = partial(self._click_key, key)
        return [Span(name, Tone.KEY, click), Span(f" {label}", tone, click)]

    @property
    def _letters_are_text(self) -> bool:
        return self.dialog.is_typed_in if self.dialog else self.typing

    def _click_key(self, key: Shortcut) -> None:
        if action := self.available().get(key):
            action()

    def close_dialog(self) -> None:
        if self.dialog:
            self.dialog.remove()
            self.dialog = None

    def _draw_title(self, lines: Lines) -> None:
        title, right = self.title_bar()
        name = Span(" vlab  ", Tone.HEADING)
        lines.row(name, Span(title, Tone.STRONG), right=[Span("  "), *right, Span(" ")], paper=Paper.BAR)

    def _draw_footer(self, lines: Lines) -> None:
        labels = self.dialog.labels() if self.dialog else self.labels()
        items = {
            key: [Span(" "), *self.shortcut_spans(key, label), Span(" ")]
            for key in self.available()
            if (label := labels.get(key, tr(key.label) if key.in_footer else ""))
        }
        right = [
            span for key in (shortcuts.HELP, shortcuts.BACK, shortcuts.QUIT) for span in items.pop(key, ())
        ]
        left: list[Span] = []
        for item in items.values():
            if lines.measure(*left, *item, *right) <= lines.width:
                left += item
        lines.row(*left, right=right, paper=Paper.BAR)

    def _draw_notice(self, lines: Lines) -> None:
        lines.text(self._notice.text, self._notice.tone)

    def _draw_too_small(self, lines: Lines) -> None:
        lines.message(
            tr(
                "The window is too small. Make it at least {least_columns} by {least_rows}.",
                least_columns=LEAST_COLUMNS,
                least_rows=LEAST_ROWS,
            ),
            Tone.TEXT,
        )

    def takes_click(self, panel: Panel) -> bool:
        return self.dialog is None or panel in (self.dialog, self._bars[1])
