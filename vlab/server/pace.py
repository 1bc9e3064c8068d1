"""How fast animation may run: it gives way when the processor or a student's link is busy."""

import math
import os
import sys
from pathlib import Path

FASTEST, SLOWEST = 24.0, 0.25
"""Frames a second. A student's process is told its pace as one byte, in units of the slowest."""
BUSY, CALM = 0.75, 0.6
"""Shares of the processor. Keys begin to queue well before all of it is taken."""
ALWAYS_AFFORDABLE = 48
"""Frames a second, over all screens, that cannot be what makes a machine busy."""
LEAST_WINDOW, MOST_WINDOW = 1200, 12_000
"""Bytes of paint that may be on their way before animation waits for them to arrive."""
LATE_SECONDS = 0.2
"""How much longer than its quickest a round trip may take before paint is taken to be queueing."""


def _quicker(frames_a_second: float) -> float:
    return min(frames_a_second * 2, frames_a_second + 2, FASTEST)


class Pace:
    def __init__(self) -> None:
        self.frames_a_second = FASTEST

    def adjust(self, load: float, screens: int) -> None:
        """Change the frame rate to suit the load: down quickly, and up slowly."""
        wanted = self.frames_a_second
        if load > BUSY:
            wanted *= 2 / 3
        elif load < CALM:
            wanted = _quicker(wanted)
        self.frames_a_second = min(FASTEST, max(wanted, SLOWEST, ALWAYS_AFFORDABLE / max(screens, 1)))


class Load:
    """The share of this process's cores that was in use since the last reading."""

    def __init__(self) -> None:
        self._busy = self._all = 0

    def read(self) -> float:
        if sys.platform != "linux":
            return os.getloadavg()[0] / (os.cpu_count() or 1)
        cores = {f"cpu{number}" for number in os.sched_getaffinity(0)}
        lines = (line.split() for line in Path("/proc/stat").read_text().splitlines())
        ticks = [[int(count) for count in line[1:9]] for line in lines if line and line[0] in cores]
        total = sum(map(sum, ticks))
        busy = total - sum(idle + waiting for _, _, _, idle, waiting, *_ in ticks)
        share = (busy - self._busy) / max(total - self._all, 1)
        self._busy, self._all = busy, total
        return share


class Bandwidth:
    """What one student's line can carry, judged by how long a question sent behind the paint takes to return.

    The socket's own queue would not do: it knows nothing of jump hosts and tunnels further on. As in TCP, a
    window limits what is on its way, and it grows only while answers come on time.
    """

    def __init__(self) -> None:
        self._rate, self._window, self._quickest = FASTEST, LEAST_WINDOW, math.inf
        self._unanswered = 0
        self._asked: tuple[float, int] | None = None
        """When the question was sent, and how much paint was ahead of it."""

    @property
    def frames_a_second(self) -> float:
        return 0.0 if self._unanswered > self._window else self._rate

    @property
    def is_question_due(self) -> bool:
        is_new = self._quickest == math.inf
        return self._asked is None and (is_new or self._unanswered > max(self._window / 4, LEAST_WINDOW / 2))

    def painted(self, size: int) -> None:
        self._unanswered += size

    def asked(self, now: float) -> None:
        self._asked = now, self._unanswered

    def answered(self, now: float) -> None:
        (since, ahead), self._asked = self._asked or (now, 0), None
        self._unanswered -= ahead
        self._quickest = min(self._quickest, now - since)
        if now - since > self._quickest + LATE_SECONDS:
            self._rate, self._window = max(self._rate / 2, SLOWEST), max(self._window // 2, LEAST_WINDOW)
        elif ahead:
            self._rate, self._window = _quicker(self._rate), min(self._window + ahead, MOST_WINDOW)
