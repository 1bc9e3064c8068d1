"""The widget that all others are made of: it draws rows, scrolls them, and repaints only what changed."""

from collections.abc import Callable
from functools import partial
from typing import cast

from rich.segment import Segment
from textual.geometry import Offset, Region, Size
from textual.strip import Strip
from textual.widget import Widget

from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Click, Lines, Span
from vlab.tui.toolkit.look import Look, Row, Tone
from vlab.tui.toolkit.shell import Shell
from vlab.tui.toolkit.shortcuts import Actions

WHEEL_ROWS = 3


class Stack(Widget, inherit_css=False):
    """Widgets one above another, or with the class `across` side by side."""

    DEFAULT_CSS = """
    Stack { width: 1fr; height: 1fr; layout: vertical; }
    Stack.across { layout: horizontal; }
    """

    def render_lines(self, crop: Region) -> list[Strip]:
        return cast(Shell, self.app).blank(crop)


class Panel(Widget, inherit_css=False):
    """A widget of text rows in a frame. Rows that change go to the terminal at once.

    Give it a function that fills `Lines`, or override `draw`. Call `redraw` when what it shows changes.
    With the class `maths`, its symbols get their subscripts.
    """

    DEFAULT_CSS = """
    Panel { height: 1fr; }
    Panel.framed { border: solid; padding: 0 1; }
    Panel.fitted { height: auto; }
    """
    ALLOW_SELECT = False

    def __init__(
        self, draw: Callable[[Lines], object] | None = None, *, id: str | None = None, classes: str = ""
    ) -> None:
        super().__init__(id=id, classes=classes)
        self._drawer = draw
        self._lines: Lines | None = None
        self._in_view: list[Row] = []
        self._caption = ""
        self._focus: range | None = None
        self._drawn_for: tuple[Size, Look] | None = None
        self._is_measured = False
        self.top = 0
        """The first row in view."""
        self.more = ""
        """Words for the bottom of the frame, while there are rows below those in view."""
        self.frame_tone = Tone.ACCENT if self.has_class("active") else Tone.FAINT

    @property
    def shell(self) -> Shell:
        return cast(Shell, self.app)

    @property
    def look(self) -> Look:
        return self.shell.look._replace(maths=True) if self.has_class("maths") else self.shell.look

    def draw(self, lines: Lines) -> None:
        if self._drawer:
            self._drawer(lines)

    def caption(self, text: str) -> None:
        """Set the words on the frame. They show at the next drawing."""
        self._caption = text

    def redraw(self) -> None:
        if not self.is_mounted or not self.size.width:
            self._drawn_for = None
            # It is hidden, or has no rows. The height that Textual remembers may no longer hold.
            self.refresh(layout=self._is_measured)
            self._is_measured = False
            return
        before = self._lines
        self._lay_out()
        if self.has_class("fitted") and len(before or ()) != len(self._lines or ()):
            self.refresh(layout=True)
        self._repaint()

    def rewind(self) -> None:
        """Start again from the top, as for new content."""
        self.top, self._focus = 0, None

    def scroll_rows(self, rows: int) -> None:
        self.top += rows
        self._repaint()

    def paging(self) -> Actions:
        page = max(self.size.height - 3, 1)
        return {
            shortcuts.PAGE_UP: lambda: self.scroll_rows(-page),
            shortcuts.PAGE_DOWN: lambda: self.scroll_rows(page),
        }

    def scrolling(self) -> Actions:
        return {
            **self.paging(),
            shortcuts.UP: lambda: self.scroll_rows(-1),
            shortcuts.DOWN: lambda: self.scroll_rows(1),
            shortcuts.FIRST: lambda: self.scroll_rows(-self.top),
            shortcuts.LAST: lambda: self.scroll_rows(len(self._lines or ())),
        }

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        lines = Lines(self.look, width)
        self.draw(lines)
        self._is_measured = True
        return len(lines)

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._drawn_for != (self.size, self.look):
            self._lay_out()
            self._in_view = self._framed(self._view())
        return [Strip(row).crop(*crop.column_span) for row in self._in_view[crop.y : crop.bottom]]

    def on_mouse_scroll_down(self) -> None:
        self.scroll_rows(WHEEL_ROWS)

    def on_mouse_scroll_up(self) -> None:
        self.scroll_rows(-WHEEL_ROWS)

    def click_at(self, place: Offset, dragging: bool) -> Click | None:
        """What the mouse does at this place of the content."""
        lines = self._lines
        if lines is None or not self.size.contains_point(place):
            return None
        if place.x >= lines.width:
            share = place.y / max(self.size.height - 1, 1)
            return partial(self.scroll_rows, round(share * (len(lines) - self.size.height)) - self.top)
        for spot in lines.spots:
            if spot.row == place.y + self.top and spot.start <= place.x < spot.end:
                return spot.click if spot.drags or not dragging else None
        return None

    def _lay_out(self) -> None:
        look, size = self.look, self.size
        self._drawn_for, (width, height) = (size, look), size
        # Rows that overflow are laid out narrower by the scroll bar. They most likely do so if they last did.
        overflowed = self._lines is not None and len(self._lines) > height
        for room in (width - 2, width, width - 2)[not overflowed :]:
            self._lines = lines = Lines(look, room, height)
            lines.is_trial = room == width
            self.draw(lines)
            if (len(lines) > height) == (room < width):
                break
        if lines.focus and lines.focus != self._focus:
            self.top = min(max(self.top, lines.focus.stop - height), lines.focus.start)
        self._focus = lines.focus

    def _view(self) -> list[Row]:
        if (lines := self._lines) is None:
            return []
        height = lines.height
        self.top = max(min(self.top, len(lines) - height), 0)
        rows = lines.rows[self.top : self.top + height]
        for heading, end in lines.headings:
            if heading.start < self.top < end - len(heading) and len(heading) < height:
                rows[: len(heading)] = lines.rows[heading.start : heading.stop]
        if len(lines) <= height:
            return rows + [(Segment(" " * lines.width, lines.look.style()),)] * (height - len(rows))
        length = max(height * height // len(lines), 1)
        start = round(self.top / (len(lines) - height) * (height - length))
        track = Segment(lines.look.sign(" │", " |"), lines.look.style(Tone.FAINT))
        thumb = Segment(lines.look.sign(" ┃", " #"), lines.look.style(Tone.ACCENT))
        return [(*row, thumb if 0 <= y - start < length else track) for y, row in enumerate(rows)]

    def _framed(self, rows: list[Row]) -> list[Row]:
        """The rows in the frame and padding that the CSS has left room for."""
        look, padding, border = self.look, self.styles.padding, self.styles.border.spacing
        if not (any(padding) or any(border)):
            return rows
        width = self.size.width + padding.width
        left, right = ((Segment(" " * cells, look.style()),) for cells in (padding.left, padding.right))
        blank = (Segment(" " * width, look.style()),)
        rows = [*[blank] * padding.top, *(left + row + right for row in rows), *[blank] * padding.bottom]
        if border.left:
            side = look.finish([Segment("│", look.style(self.frame_tone))])
            rows = [side + row + side for row in rows]
        top, bottom = ("┌┐", "└┘") if border.left else ("──", "──")
        width += border.width
        has_more = self.top + self.size.height < len(self._lines or ())
        return [
            *[self._edge(top, self._caption, width)] * border.top,
            *rows,
            *[self._edge(bottom, self.more * has_more, width)] * border.bottom,
        ]

    def _edge(self, corners: str, caption: str, width: int) -> Row:
        lines, tone = Lines(self.look, width), self.frame_tone
        words = Span(
            caption and f" {caption} ", {Tone.ACCENT: Tone.HEADING, Tone.FAINT: Tone.MUTED}.get(tone, tone)
        )
        rest = "─" * max(width - 3 - lines.measure(words), 1) + corners[1]
        lines.row(Span(corners[0] + "─", tone), words, right=[Span(rest, tone)])
        return lines.rows[0]

    def _repaint(self) -> None:
        before, self._in_view = self._in_view, self._framed(self._view())
        if len(before) != len(self._in_view):
            self.refresh()
            return
        changed = {y: row for y, row in enumerate(self._in_view) if row != before[y]}
        if changed and not self.shell.paint(self, changed):
            self.refresh()
