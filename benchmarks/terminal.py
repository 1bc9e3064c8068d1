"""A program in a pseudo-terminal, watched as its user would watch it."""

import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager

import pexpect
import psutil

from benchmarks.figures import Frames

VLAB = (sys.executable, "-c", "from vlab.cli.main import main; main()")
PATIENCE_SECONDS = 30


class Terminal:
    def __init__(self, child: "pexpect.spawn[bytes]", started: float) -> None:
        self._child, self._since = child, started

    def send(self, keys: str) -> None:
        self._since = time.perf_counter()
        self._child.send(keys.encode())

    def seconds_until(self, words: str) -> float:
        """From the start, or from the last keys sent, until the words are painted."""
        self._child.expect_exact(words.encode(), timeout=PATIENCE_SECONDS)
        return time.perf_counter() - self._since

    def watch(self, seconds: float) -> Frames:
        process, frames = psutil.Process(self._child.pid), Frames(seconds)
        before, start = sum(process.cpu_times()[:2]), time.perf_counter()
        while (left := start + seconds - time.perf_counter()) > 0:
            try:
                frames.add(len(self._child.read_nonblocking(1 << 16, left)))
            except pexpect.TIMEOUT:
                break
        frames.cpu_seconds = sum(process.cpu_times()[:2]) - before
        return frames


@contextmanager
def terminal(*command: str) -> Iterator[Terminal]:
    """An 80 by 24 terminal with true colour, and a vlab home of its own."""
    with tempfile.TemporaryDirectory() as home:
        kept = {
            name: value for name, value in os.environ.items() if name not in ("NO_COLOR", "COLUMNS", "LINES")
        }
        settings = {
            "TERM": "xterm-256color",
            "COLORTERM": "truecolor",
            "LC_ALL": "C.UTF-8",
            "VLAB_HOME": home,
        }
        started = time.perf_counter()
        child = pexpect.spawn(command[0], list(command[1:]), env=kept | settings, dimensions=(24, 80))
        child.delaybeforesend = None
        try:
            yield Terminal(child, started)
        finally:
            child.close(force=True)
