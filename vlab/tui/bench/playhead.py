"""Where films stand, and whether they play. The viewers of one screen share it."""

from dataclasses import dataclass, field

from vlab.drawing.scene import Film
from vlab.tui.toolkit.shell import FRAMES_A_SECOND


@dataclass
class Playhead:
    """Films over the same input, such as the crank angle, stand at the same place."""

    playing: bool = True
    _positions: dict[tuple[str, str], float] = field(default_factory=dict)
    _direction: int = 1

    def position(self, film: Film) -> float:
        position = self._positions.get((film.symbol, film.unit), film.home)
        return position if min(film.start, film.stop) <= position <= max(film.start, film.stop) else film.home

    def stop_at(self, film: Film, position: float) -> None:
        self.playing, self._positions[film.symbol, film.unit] = False, position

    def step(self, film: Film, steps: int) -> None:
        position = (round(self.position(film) / film.step) + steps) * film.step
        low, high = sorted((film.start, film.stop))
        self.stop_at(
            film, min(max(position, low), high) if film.swings else low + (position - low) % (high - low)
        )

    def advance(self, film: Film, frames: int) -> None:
        """Move on by some frames, to a multiple of that many: a slow pace then meets the same few again."""
        span, count = film.stop - film.start, max(round(film.seconds), 1) * FRAMES_A_SECOND
        self._direction = self._direction if film.swings else 1
        now = round((self.position(film) - film.start) / span * count / frames)
        index = (now + self._direction) * frames
        if not film.swings:
            index %= count
        elif not 0 < index < count:
            index, self._direction = min(max(index, 0), count), 1 if index <= 0 else -1
        self._positions[film.symbol, film.unit] = (
            film.stop if index == count else film.start + index / count * span
        )
