"""A process that makes a course's pages for one request after another, until its line ends."""

import logging
import os
import pickle
import socket
from contextlib import suppress
from typing import BinaryIO

from vlab.course.course import Course
from vlab.course.desk.desk import CourseDesk
from vlab.server.access.logins import Login, holds, log_out
from vlab.server.http.front import fault
from vlab.server.jobs import LAPSED, SIZE, Pages
from vlab.web import studying, teaching
from vlab.web.exchange import Reply, Request
from vlab.web.visit import InCourse, Visit

log = logging.getLogger(__name__)


def make_pages(course: Course, job: Pages, orders: BinaryIO, line: socket.socket) -> None:
    os.nice(job.niceness)
    with suppress(EOFError, ConnectionError, pickle.UnpicklingError):
        while True:
            login, request = pickle.load(orders)
            try:
                reply = _respond(course, login, request)
            except Exception:
                log.exception("%s: a fault", login.student_id)
                reply = fault(request)
            packed = pickle.dumps(reply)
            line.sendall(SIZE.pack(len(packed)) + packed)


def _respond(course: Course, login: Login, request: Request) -> Reply:
    if not holds(course, login):
        return Reply(status=LAPSED)
    if request.is_post and request.path == ("logout",):
        log_out(course, login.student_id)
        return Reply(status=LAPSED)
    if not login.student_id:
        return teaching.respond(course, request)
    return studying.respond(Visit(InCourse(CourseDesk(course, login.student_id)), request))
