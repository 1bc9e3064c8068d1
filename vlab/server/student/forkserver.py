"""The process that every student's process is forked from, with the imports done and shared.

It keeps no database open and no thread, as neither survives a fork. Unlike multiprocessing's, it needs
no file, and it outlives a killed server just long enough to end its own children.
"""

import gc
import logging
import os
import pickle
import signal
import socket
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import NoReturn

from vlab.course.course import Course
from vlab.server.jobs import PROCESS_ID, Command, Pages, Screen, fault
from vlab.server.logs import start_logging
from vlab.server.student.commands import run_command
from vlab.server.student.pages import make_pages
from vlab.server.student.rehearsal import rehearse
from vlab.server.student.screen import run_screen

log = logging.getLogger("vlab.server.student.forkserver")

NICENESS = 2
"""Students' processes yield to the one that carries everybody's keys."""


def main(control: socket.socket, folder: Path, leaving_seconds: float) -> None:
    # A service manager may signal every process at once, but these stop only when the server says so.
    for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGCHLD):
        signal.signal(number, signal.SIG_IGN)
    start_logging()
    rehearse()
    gc.collect()
    gc.freeze()  # or the first collection in each child would copy every page
    with suppress(ConnectionError):
        control.sendall(b"!")
        while descriptors := socket.recv_fds(control, 1, 3)[1]:
            try:
                if os.fork() == 0:
                    control.close()
                    _work(folder, leaving_seconds, *descriptors)
            except OSError as error:
                log.error("no process could be started: %s", error.strerror)
            for descriptor in descriptors:
                os.close(descriptor)
    _end_children(leaving_seconds)


def _work(folder: Path, leaving_seconds: float, line_descriptor: int, *terminal: int) -> NoReturn:
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        os.nice(NICENESS)
        line = socket.socket(fileno=line_descriptor)
        line.sendall(PROCESS_ID.pack(os.getpid()))
        orders = line.makefile("rb")
        job: Screen | Command | Pages = pickle.load(orders)
        start_logging(job.student_id)
        try:
            with closing(Course.open(folder, forgiving=True)) as course:
                if isinstance(job, Pages):
                    make_pages(course, job, orders, line)
                    os._exit(0)
                if isinstance(job, Screen):
                    reply = run_screen(course, job, orders, leaving_seconds, *terminal)
                else:
                    reply = run_command(course, job)
        except Exception:
            log.exception("a fault")
            reply = fault()
        line.sendall(pickle.dumps(reply))
    finally:
        os._exit(0)


def _end_children(leaving_seconds: float) -> None:
    """Wait for the students' processes to end.

    They have seen their lines end too, and are storing their drafts.
    """
    deadline = time.monotonic() + leaving_seconds
    with suppress(ChildProcessError):
        while time.monotonic() < deadline:
            os.waitpid(-1, os.WNOHANG)
            time.sleep(0.02)
        os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    main(socket.socket(fileno=int(sys.argv[1])), Path(sys.argv[2]), float(sys.argv[3]))
