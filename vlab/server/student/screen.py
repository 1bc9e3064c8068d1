"""A student's app, in its own process."""

import logging
import os
import select
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import BinaryIO

from textual import events

from vlab.course.course import Course
from vlab.course.desk.desk import CourseDesk, discreetly
from vlab.labs.session.session import LabSession
from vlab.server.jobs import Reply, Screen, fault
from vlab.server.limits import MAX_COLUMNS, MAX_ROWS
from vlab.server.pace import SLOWEST
from vlab.tui.student.app import LabApp

log = logging.getLogger(__name__)

LAST_KEYS_SECONDS = 0.1


class ServedApp(LabApp):
    def __init__(self, desk: CourseDesk, ascii_only: bool) -> None:
        self.allowed_frames = 0.0
        super().__init__(desk, ascii_only=ascii_only, local=False, pace=lambda: self.allowed_frames)
        self.has_started = threading.Event()

    def on_ready(self) -> None:
        self.has_started.set()

    def set_pace(self, frames_a_second: float) -> None:
        """Take the server's word on how fast animation may run. Any thread may call it."""
        was_held, self.allowed_frames = not self.allowed_frames, frames_a_second
        if was_held and self.has_started.is_set():
            self.call_later(self.wake)

    def show_lab(self, session: LabSession, start_at: str | None = None) -> None:
        with discreetly():  # a fault in a lab's mechanism file is told with its name and sizes
            _ = session.bench
        super().show_lab(session, start_at)

    async def on_event(self, event: events.Event) -> None:
        # A terminal may report its size among the keys, where the server's limit does not reach.
        if isinstance(event, events.Resize) and (
            event.size.width > MAX_COLUMNS or event.size.height > MAX_ROWS
        ):
            size = event.size.with_width(min(event.size.width, MAX_COLUMNS))
            size = size.with_height(min(size.height, MAX_ROWS))
            event = events.Resize(size, size)
        await super().on_event(event)


def run_screen(
    course: Course, job: Screen, orders: BinaryIO, leaving_seconds: float, master: int, slave: int
) -> Reply:
    os.environ.update(job.environment)
    # Textual uses these three. Whatever else is printed, by a lab or a library, stays off the terminal.
    keys, shown = os.fdopen(slave, closefd=False), os.fdopen(slave, "w", encoding="utf-8", errors="replace")
    vars(sys).update(__stdin__=keys, __stdout__=shown, __stderr__=shown)
    desk = CourseDesk(course, job.student_id)
    app = ServedApp(desk, job.ascii_only or desk.preference("signs") == "ascii")
    # Rich would ask the process's own streams, and the first frame would be 80 by 25 and scroll.
    app.console.size = os.get_terminal_size(slave)

    def follow_orders() -> None:
        with suppress(ConnectionError):
            while order := orders.read(1):
                app.set_pace(order[0] * SLOWEST)
        signal.setitimer(signal.ITIMER_REAL, leaving_seconds)  # its signal ends even a busy process
        threading.Thread(target=_discard_output, args=[master], daemon=True).start()
        app.has_started.wait()
        while select.select([slave], [], [], 0)[0]:
            time.sleep(LAST_KEYS_SECONDS)
        time.sleep(LAST_KEYS_SECONDS)
        with suppress(RuntimeError):  # it has ended by itself
            app.call_from_thread(app.exit)

    threading.Thread(target=follow_orders, daemon=True).start()
    app.run()
    if app.return_code:
        log.error("the app crashed")
        return fault()
    return Reply()


def _discard_output(master: int) -> None:
    """Throw away what the app still paints.

    Nobody reads the screen any more, and an app that cannot paint cannot close either.
    """
    while select.select([master], [], []):
        with suppress(BlockingIOError):
            os.read(master, 2**16)
