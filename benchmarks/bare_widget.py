"""The least that Textual can animate: 28 by 10 cells, repainted from ready strips 24 times a second."""

import random

from rich.segment import Segment
from rich.style import Style
from textual.app import App, ComposeResult
from textual.strip import Strip
from textual.widget import Widget

WIDTH, HEIGHT, FRAMES = 28, 10, 24


def dotted_row(chance: random.Random) -> Strip:
    dots = "".join(chr(0x2800 + chance.randrange(1, 256)) for _ in range(WIDTH))
    return Strip([Segment(dots, Style(color="cyan"))], WIDTH)


class Picture(Widget):
    DEFAULT_CSS = f"Picture {{ width: {WIDTH}; height: {HEIGHT}; }}"

    def __init__(self) -> None:
        super().__init__()
        chance = random.Random(0)
        self._frames = [[dotted_row(chance) for _ in range(HEIGHT)] for _ in range(FRAMES)]

    def on_mount(self) -> None:
        self.set_interval(1 / FRAMES, self._step)

    def render_line(self, y: int) -> Strip:
        return self._frames[0][y]

    def _step(self) -> None:
        self._frames.append(self._frames.pop(0))
        self.refresh()


class Bare(App[None]):
    def compose(self) -> ComposeResult:
        yield Picture()


if __name__ == "__main__":
    Bare().run()
