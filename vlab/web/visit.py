"""Whose work a request is about, and what differs between a course and a self-learner's own machine."""

import logging
from dataclasses import dataclass
from typing import Protocol

from vlab.course.desk.desk import CourseDesk
from vlab.course.desk.handouts import student_handout, student_report, student_sheet
from vlab.course.desk.marks import marks_text
from vlab.course.grading.submitting import submit
from vlab.errors import InputError, Refused
from vlab.labs.pages.handout import handout_page
from vlab.labs.pages.report import report_page
from vlab.labs.session.desk import Desk, apology
from vlab.labs.session.progress import Progress
from vlab.labs.session.session import LabSession
from vlab.labs.sheets.blank import blank_sheet
from vlab.labs.sheets.own import hand_in
from vlab.messages import tr
from vlab.web.exchange import Reply, Request
from vlab.web.rendering import page

log = logging.getLogger(__name__)

OWN, PRACTICE = "labs", "practice"
"""The first part of a lab's address."""


class Place(Protocol):
    """Where a student's work is kept."""

    @property
    def desk(self) -> Desk: ...
    @property
    def practice(self) -> str:
        """Where new numbers are found."""

    def open(self, shelf: str, lab: str) -> LabSession: ...
    def paper(self, kind: str, session: LabSession) -> str:
        """The report, the handout or the sheet."""

    def hand_in(self, sheet: bytes, received: float) -> str: ...
    def marks(self) -> str: ...
    def explain(self, error: InputError) -> str: ...


@dataclass(frozen=True)
class AtHome:
    desk: Progress
    practice = OWN

    def open(self, shelf: str, lab: str) -> LabSession:
        return self.desk.open(lab)

    def paper(self, kind: str, session: LabSession) -> str:
        return _paper(kind, session)

    def hand_in(self, sheet: bytes, received: float) -> str:
        return hand_in(self.desk, sheet)

    def marks(self) -> str:
        return ""

    def explain(self, error: InputError) -> str:
        return str(error)


@dataclass(frozen=True)
class InCourse:
    desk: CourseDesk
    practice = PRACTICE

    def open(self, shelf: str, lab: str) -> LabSession:
        return self.desk.open(lab) if shelf == OWN else self.desk.practise(lab, again=True)

    def paper(self, kind: str, session: LabSession) -> str:
        if not (lab := session.view()).counts:
            return _paper(kind, session)
        make = {"report": student_report, "handout": student_handout, "sheet": student_sheet}[kind]
        return make(self.desk.course, self.desk.student.id, lab.id)

    def hand_in(self, sheet: bytes, received: float) -> str:
        return submit(self.desk.course, self.desk.student.id, sheet, received).text

    def marks(self) -> str:
        return marks_text(self.desk)

    def explain(self, error: InputError) -> str:
        if isinstance(error, Refused):
            return str(error)
        log.error("%s: %s", self.desk.student.id, error)
        return apology(error)


def _paper(kind: str, session: LabSession) -> str:
    if kind == "sheet":
        return blank_sheet(session.view(on_paper=True))
    return report_page(session) if kind == "report" else handout_page(session.anew())


@dataclass(frozen=True)
class Visit:
    place: Place
    request: Request

    def page(self, template: str, status: int = 200, **values: object) -> Reply:
        is_course = isinstance(self.place, InCourse)
        links = {
            "/": tr("Labs"),
            **({"/marks": tr("Marks")} if is_course else {}),
            "/review": tr("Review"),
            "/sheets": tr("Sheets"),
            "/gallery": tr("Gallery"),
        }
        usual = {"heading": self.place.desk.heading, "links": links, "is_logged_in": is_course}
        return page(template, self.request, status, **usual, **values)
