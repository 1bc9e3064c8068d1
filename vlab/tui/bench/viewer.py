"""The panel that shows a film, a plot or a table, and plays the film."""

import asyncio
import math
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import TypeAlias

from vlab.drawing.chart import Chart
from vlab.drawing.geometry.labels import LabelMemory
from vlab.drawing.scene import Film
from vlab.errors import InputError
from vlab.labs.bench.table import Table
from vlab.messages import tr
from vlab.tui.bench.pictures import draw_chart, draw_frame
from vlab.tui.bench.playhead import Playhead
from vlab.tui.bench.tables import draw_table
from vlab.tui.bench.transport import draw_transport
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Look, Row, Tone
from vlab.tui.toolkit.page import Page
from vlab.tui.toolkit.panel import Panel
from vlab.tui.toolkit.shell import FRAMES_A_SECOND
from vlab.tui.toolkit.shortcuts import Actions, Shortcut

Content: TypeAlias = Film | Chart | Table | Span
"""A span is a message in place of a picture."""

STRIDES = (1, 2, 3, 4, 6, 8, 12, 24, 48, 96)
"""How many of a film's frames one step may take, where they cannot all be shown."""
LONGEST_STRIDE = 24
"""Beyond it the film is slowed instead, or it would not be seen to turn."""
MOST_KEPT_FRAMES = 480


class Viewer(Panel):
    """A panel that shows a figure, a plot or a table, and plays a figure that moves.

    `guard` surrounds the making of each frame, to turn a crash in a lab's code into an error.
    """

    def __init__(
        self,
        playhead: Playhead,
        *,
        id: str | None = None,
        guard: Callable[[], AbstractContextManager[None]] = nullcontext,
        transport: bool = True,
        classes: str = "framed",
    ) -> None:
        super().__init__(id=id, classes=f"maths {classes}")
        self.content: Content = Span("")
        self.playhead, self.home_word = playhead, tr("task")
        self.lead: Viewer | None = None
        """Another viewer, whose position this one's film or plot cursor follows."""
        self.moved: Callable[[], object] = lambda: None
        self.guard, self._transport = guard, transport
        self._memory: LabelMemory = {}
        self._timer: asyncio.TimerHandle | None = None
        self._kept: dict[tuple[float, int, int, Look], list[Row]] = {}
        self._rows: dict[Row, Row] = {}
        self._wanted: Callable[[], Content] | None = None
        self._building = False

    @property
    def position(self) -> float:
        return self.playhead.position(self.content) if isinstance(self.content, Film) else 0.0

    @property
    def film(self) -> Film | None:
        """What is shown, if it can move."""
        film = self.content
        return film if isinstance(film, Film) and film.start != film.stop and not self.lead else None

    def show(self, content: Content) -> None:
        self._wanted, self.content = None, content
        self._forget_frames()
        self.redraw()
        self.resume()

    def build(self, make: Callable[[], Content], slow: bool = False) -> None:
        """Show what `make` returns. Of slow ones asked for while another is made, only the last is made."""
        self._wanted = make
        if not slow:
            try:
                self.show(make())
            except InputError as error:
                self.show(self._apology(error))
        elif not self._building:
            self._building = True
            self.shell.in_background(
                make,
                lambda made: self._built(make, made),
                lambda error: self._built(make, self._apology(error)),
            )

    def actions(self) -> Actions:
        if not (film := self.film):
            return {}
        return {
            shortcuts.PLAY: self._toggle,
            shortcuts.TASK_POSE: lambda: self.playhead.stop_at(film, film.home),
            shortcuts.STEP_BACK: lambda: self.step(-1),
            shortcuts.STEP_ON: lambda: self.step(1),
        }

    def labels(self) -> dict[Shortcut, str]:
        return {shortcuts.PLAY: tr("Pause") if self.playhead.playing else tr("Play")}

    def step(self, steps: int) -> None:
        if film := self.film:
            self.playhead.step(film, steps)

    def resume(self) -> None:
        """Play on, if there is anything to play and anyone to see it."""
        if self._timer is None and (stride := self._stride()):
            self._tick_at(now := time.monotonic(), now + stride / FRAMES_A_SECOND)

    def on_show(self) -> None:
        self.resume()

    def on_resize(self) -> None:
        self._memory = {}
        self._forget_frames()
        self.resume()

    def draw(self, lines: Lines) -> None:
        content = self.content
        if isinstance(content, Span):
            lines.message(content.text, content.tone)
            return
        try:
            with self.guard():
                self._draw_content(lines, content)
        except InputError as error:
            self.content = self._apology(error)
            self.draw(lines)

    def _draw_content(self, lines: Lines, content: Film | Chart | Table) -> None:
        if isinstance(content, Table):
            lines.text(content.title, Tone.MUTED)
            draw_table(lines, content)
        elif isinstance(content, Chart):
            draw_chart(lines, content, lines.height, self.lead.position if self.lead else None)
        elif self.lead:
            draw_frame(lines, content.frame(self.lead.position), lines.height, self._memory)
        elif self.film and self._transport:
            self._draw_film(lines, content, lines.height - 1)
            draw_transport(lines, content, self.playhead, self.home_word, self._toggle)
        else:
            self._draw_film(lines, content, lines.height)

    def _draw_film(self, lines: Lines, film: Film, rows: int) -> None:
        """Draw the film's current frame. Frames are kept, since a film comes round to the same ones."""
        if kept := self._kept.get(name := (self.position, lines.width, rows, lines.look)):
            lines.rows += kept
            return
        draw_frame(lines, film.frame(self.position), rows, self._memory)
        if len(self._kept) < MOST_KEPT_FRAMES:
            # Frames share the rows that they have in common.
            self._kept[name] = lines.rows[:] = [self._rows.setdefault(row, row) for row in lines.rows]

    def _forget_frames(self) -> None:
        self._kept, self._rows = {}, {}

    def _built(self, make: Callable[[], Content], content: Content) -> None:
        self._building = False
        if self._wanted is make:
            self.show(content)
        elif self._wanted:
            self.build(self._wanted, slow=True)
        if self.is_attached and isinstance(page := self.screen, Page):
            page.update()

    def _apology(self, error: InputError) -> Span:
        return Span(self.shell.explain(error), Tone.BAD)

    def _toggle(self) -> None:
        self.playhead.playing = not self.playhead.playing

    def _stride(self) -> int:
        """How many frames the next step takes, or 0 if the film is to stand still."""
        seen = self.is_mounted and self.is_attached and self.screen.is_active and self.size.width > 0
        if not (self.playhead.playing and self.film and seen):
            return 0
        if not (rate := self.shell.frames_a_second()):
            self.shell.sleepers.add(self.resume)
            return 0
        return next((stride for stride in STRIDES if stride * rate >= FRAMES_A_SECOND), STRIDES[-1])

    def _tick_at(self, last: float, due: float) -> None:
        # The loop's own timer: Textual's starts a task and sends a message for each frame.
        self._timer = asyncio.get_running_loop().call_later(due - time.monotonic(), self._tick, last, due)

    def _tick(self, last: float, due: float) -> None:
        self._timer = None
        if not (stride := self._stride()) or not (film := self.film):
            return
        began = time.monotonic()
        self.playhead.advance(film, min(max(round((due - last) * FRAMES_A_SECOND), 1), LONGEST_STRIDE))
        self.redraw()
        self.moved()
        # Frames keep a steady beat, but however dear they are, keys get at least half of the time.
        beat, now = stride / FRAMES_A_SECOND, time.monotonic()
        self._tick_at(due, due + beat * math.ceil(max(2 * now - began - due, beat) / beat))
