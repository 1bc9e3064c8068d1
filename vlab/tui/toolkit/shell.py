"""What every app of vlab shares: the look, the order of keys, and work done off the screen's thread."""

import asyncio
import locale
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import partial
from typing import TypeVar, cast

from rich.console import COLOR_SYSTEMS
from textual import events
from textual.app import App
from textual.driver import Driver
from textual.errors import NoWidget
from textual.filter import LineFilter
from textual.geometry import Region
from textual.screen import Screen
from textual.strip import Strip
from textual.widget import Widget
from textual.worker import WorkType

from vlab.errors import InputError
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.look import Depth, Look, Row
from vlab.tui.toolkit.painter import Painter
from vlab.tui.toolkit.shortcuts import Actions

FRAMES_A_SECOND = 24
REST_AFTER_SECONDS = 90.0

Result = TypeVar("Result")


def terminal_is_utf8() -> bool:
    """Whether the terminal takes UTF-8.

    Python swaps the C locale for UTF-8 by itself, which says nothing of the terminal.
    """
    names = [getattr(sys.__stdout__, "encoding", None) or "utf-8"]
    if sys.platform != "win32":
        names.append(locale.getencoding())
    return all(name.lower().replace("-", "") == "utf8" for name in names)


class OrderedScreen(Screen[None], inherit_css=False):
    """A screen that takes keys and clicks straight from the shell, in the order in which they came."""

    def render_lines(self, crop: Region) -> list[Strip]:
        return cast(Shell, self.app).blank(crop)

    def _extend_compose(self, widgets: list[Widget]) -> None:
        """Do without Textual's toasts and tooltips."""

    @property
    def is_covered(self) -> bool:
        """Whether anything lies over its panels."""
        raise NotImplementedError

    def press(self, event: events.Key | events.Paste) -> bool:
        """Act on a key, and say whether it was taken."""
        raise NotImplementedError

    def point(self, event: events.MouseEvent) -> None:
        raise NotImplementedError


class Shell(App[None], inherit_bindings=False, inherit_css=False):
    """The base of vlab's apps. A subclass gives `get_default_screen` and `show_help`.

    With `local` off, the machine's files and a lab's own errors are kept from the user. `pace` gives the
    frames a second that animation may take now.

    No class here inherits Textual's CSS: parsing and applying it would be a third of the cost of a screen.
    """

    ENABLE_COMMAND_PALETTE = False
    TITLE = "vlab"

    def __init__(
        self,
        *,
        ascii_only: bool | None = None,
        light: bool = False,
        local: bool = True,
        pace: Callable[[], float] | None = None,
    ) -> None:
        self.painter = Painter()
        super().__init__()
        self.animation_level = "none"
        self.local, self._pace = local, pace
        self.storer = ThreadPoolExecutor(1, "store")
        """The thread that reads and writes records, one job at a time."""
        self._touched = time.monotonic()
        self.sleepers: set[Callable[[], None]] = set()
        """Animations at rest, to be called at the next key or change of pace."""
        self._colour_system = COLOR_SYSTEMS[self.console.color_system or "truecolor"]
        few = self.console.color_system in ("standard", "windows")
        depth = Depth.NONE if self.no_color else Depth.SIXTEEN if few else Depth.FULL
        self.look = Look(light, depth, not terminal_is_utf8() if ascii_only is None else ascii_only)

    def get_driver_class(self) -> type[Driver]:
        if sys.platform == "win32":
            return super().get_driver_class()
        from vlab.tui.toolkit.driver import SturdyDriver

        return cast(type[Driver], partial(SturdyDriver, painter=self.painter))

    def on_unmount(self) -> None:
        self.storer.shutdown()

    def remember(self, name: str, value: str) -> None:
        """Keep a choice of look for the next time."""

    def explain(self, error: InputError) -> str:
        """What the user is told of an error."""
        return str(error)

    def get_css_variables(self) -> dict[str, str]:
        return {}  # the CSS only lays out, and all colours are the look's

    def blank(self, crop: Region) -> list[Strip]:
        """What shows between the panels."""
        return [Strip.blank(crop.width, self.look.style())] * crop.height

    def get_line_filters(self) -> Sequence[LineFilter]:
        # Colours are exact or the terminal's own already, so Textual's filters would only cost time.
        return ()

    def paint(self, widget: Widget, rows: Mapping[int, Row]) -> bool:
        """Send some rows of a widget straight to the terminal, if it is in full view, and say whether it was.

        Textual's way there takes several times as long.
        """
        page = self.screen_stack[-1] if self.screen_stack else None
        if not (self.painter.write and widget.is_attached and isinstance(page, OrderedScreen)):
            return False
        if page.is_covered or page not in widget.ancestors:
            return False
        try:
            place = page.find_widget(widget)
        except NoWidget:  # it was shown by the key before, and is not laid out yet
            return False
        if place.visible_region != place.region:
            return False
        x, top = place.region.offset
        self.painter.show(((x, top + y, row) for y, row in rows.items()), self._colour_system)
        return True

    def actions(self) -> Actions:
        return {
            shortcuts.THEME: self._switch_theme,
            shortcuts.ASCII: self._switch_ascii,
            shortcuts.QUIT: self.exit,
        }

    def show_help(self) -> None:
        raise NotImplementedError

    def go_back(self) -> None:
        if len(self.screen_stack) > 1:
            self.pop_screen()

    def frames_a_second(self) -> float:
        """How fast animation may run now: 0 once nobody has touched a key for a while."""
        if time.monotonic() - self._touched > REST_AFTER_SECONDS:
            return 0.0
        return min(self._pace(), FRAMES_A_SECOND) if self._pace else FRAMES_A_SECOND

    def in_background(
        self,
        work: Callable[[], Result],
        done: Callable[[Result], object],
        failed: Callable[[InputError], object],
        executor: Executor | None = None,
    ) -> None:
        """Run `work` on another thread, then `done` or `failed` on this one."""
        future = asyncio.get_running_loop().run_in_executor(executor, work)

        async def wait() -> None:
            try:
                # Shielded, so that an answer which waits its turn is still stored when the app closes.
                result = await asyncio.shield(future)
            except InputError as error:
                failed(error)
            else:
                done(result)

        if self.is_running:
            # Not yet a coroutine: one that the closing app never starts would print a warning.
            self.run_worker(cast("WorkType[None]", wait), description="background work")

    def store(
        self,
        work: Callable[[], Result],
        done: Callable[[Result], object] = lambda _: None,
        failed: Callable[[InputError], object] = lambda _: None,
    ) -> None:
        """Work on the records off the screen's thread, in the order asked."""
        self.in_background(work, done, failed, self.storer)

    def press(self, event: events.Key | events.Paste) -> bool:
        return isinstance(page := self.screen, OrderedScreen) and page.press(event)

    async def on_event(self, event: events.Event) -> None:
        """Act on keys and clicks at once, so that they keep the order in which they came."""
        if isinstance(event, events.Resize):  # a terminal that is resized may move or clear what it shows
            self.painter.forget()
        if isinstance(event, events.Key | events.Paste | events.MouseEvent) and not event.is_forwarded:
            if not isinstance(event, events.MouseMove):
                self._touched = time.monotonic()
                self.wake()
            if isinstance(event, events.MouseEvent):
                if isinstance(page := self.screen, OrderedScreen):
                    page.point(event)
            elif self.press(event):
                return
        await super().on_event(event)

    def wake(self) -> None:
        sleepers, self.sleepers = self.sleepers, set()
        for resume in sleepers:
            resume()

    def _switch_theme(self) -> None:
        self._wear(self.look._replace(light=not self.look.light))
        self.remember("theme", "light" if self.look.light else "dark")

    def _switch_ascii(self) -> None:
        self._wear(self.look._replace(ascii_only=not self.look.ascii_only))
        self.remember("signs", "ascii" if self.look.ascii_only else "unicode")

    def _wear(self, look: Look) -> None:
        self.look = look
        for screen in self.screen_stack:
            for widget in (screen, *screen.query("*")):
                widget.refresh(layout=True)
