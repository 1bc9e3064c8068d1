"""The row under a moving figure: its play buttons, and where it stands."""

from collections.abc import Callable
from functools import partial

from vlab.drawing.scene import Film
from vlab.messages import tr
from vlab.quantities.formatting import format_quantity
from vlab.tui.bench.playhead import Playhead
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Tone

MOST_TRACK = 48


def draw_transport(
    lines: Lines, film: Film, playhead: Playhead, home_word: str, toggle: Callable[[], object]
) -> None:
    """Draw the row. Its reading never looks like a given, lest it be taken for the task's own angle."""
    position, span = playhead.position(film), film.stop - film.start
    at_task = position == film.home and not playhead.playing
    size = format_quantity(round(position) if film.step >= 1 and not at_task else position, film.unit)
    word = (home_word if at_task else tr("now")) if film.unit else film.symbol
    reading = f"{word} {size}"
    width = max(lines.measure(reading), lines.measure(f"{home_word} {format_quantity(-999, film.unit)}"))
    words = tr("play"), tr("pause")
    left = [
        Span(" < ", Tone.KEY, partial(playhead.step, film, -1)),
        Span(words[playhead.playing].ljust(max(map(len, words))), Tone.MUTED, toggle),
        Span(" > ", Tone.KEY, partial(playhead.step, film, 1)),
    ]
    right = Span(lines.fit(reading, width + 1, right=True) + " ", Tone.KEY if at_task else Tone.MUTED)
    room = min(lines.width - lines.measure(*left, right), MOST_TRACK)

    def share(position: float) -> float:
        part = (position - film.start) / span
        return part if 0 <= part <= 1 else part % 1

    track = lines.slider(
        share(position), room, Tone.ACCENT, lambda part: playhead.stop_at(film, film.start + part * span)
    )
    if track:
        mark = Span(lines.look.sign("◆", "*"), Tone.KEY, partial(playhead.stop_at, film, film.home))
        track[round(share(film.home) * (room - 1))] = mark
    lines.row(*left, *track, right=[right])
