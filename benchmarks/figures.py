"""What a benchmark reports."""

import itertools
import time
from collections.abc import Callable
from dataclasses import dataclass, field

FRAME_GAP_SECONDS = 0.015


@dataclass(frozen=True)
class Figure:
    """A measurement beside the peer or baseline that was taken in the same run."""

    name: str
    value: float
    unit: str
    beside: str
    beside_value: float
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        target = f"  [{self.target}: {'met' if self.met else 'MISSED'}]" if self.target else ""
        beside = f"{self.beside}: {self.beside_value:.4g} {self.unit}"
        return f"{self.name}: {self.value:.4g} {self.unit}  ({beside}){target}"


@dataclass
class Frames:
    """What reached a terminal in some seconds. Paint that comes in one burst is one frame."""

    seconds: float = 0
    cpu_seconds: float = 0
    size: int = 0
    times: list[float] = field(default_factory=list)

    def add(self, size: int) -> None:
        self.size += size
        if not self.times or time.monotonic() - self.times[-1] > FRAME_GAP_SECONDS:
            self.times.append(time.monotonic())

    @property
    def rate(self) -> float:
        return len(self.times) / self.seconds

    @property
    def cost(self) -> float:
        """Processor time a frame, in ms."""
        return 1000 * self.cpu_seconds / len(self.times)

    @property
    def long_gap(self) -> float:
        return 1000 * p95([later - earlier for earlier, later in itertools.pairwise(self.times)])

    @property
    def output(self) -> float:
        """In kB/s."""
        return self.size / 1000 / self.seconds


def p95(times: list[float]) -> float:
    return sorted(times)[int(0.95 * len(times))]


def best_seconds(work: Callable[[], object], repeats: int = 20) -> float:
    """The quickest of several runs, which is the one that the machine disturbed least."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)
