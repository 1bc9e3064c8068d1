"""What a benchmark reports."""

import time
from collections.abc import Callable
from dataclasses import dataclass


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


def best_seconds(work: Callable[[], object], repeats: int = 20) -> float:
    """The quickest of several runs, which is the one that the machine disturbed least."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)
