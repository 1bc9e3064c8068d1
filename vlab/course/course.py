"""A course: a folder with its rules, its records and its secret."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Self

from vlab.course.rules.assignment import Assignment
from vlab.course.rules.settings import SETTINGS_NAME, Settings, parse_settings
from vlab.course.rules.zones import read_zone
from vlab.course.store.grades import Grade, read_grades
from vlab.course.store.journal import CourseJournal
from vlab.course.store.records import RECORDS_NAME, Records
from vlab.course.store.secret import SECRET_NAME, Secret
from vlab.course.store.student import Student
from vlab.course.students.enrolment import Enrolment
from vlab.errors import InputError, Refused, StorageError
from vlab.files.text import read_text
from vlab.files.writing import keep_private, write_file
from vlab.labs.format.catalog import Catalog, lab_folders
from vlab.labs.format.exercise import read_lab_files
from vlab.labs.variants.dealing import seeded_variant
from vlab.labs.variants.memo import Memo
from vlab.labs.variants.variant import Variant
from vlab.labs.work.entries import Decision, Entry, Kind
from vlab.labs.work.rules import Rules
from vlab.labs.work.standing import Standing
from vlab.labs.work.timeline import Status, corrected
from vlab.labs.work.worksheet import Worksheet
from vlab.messages import tr

CACHE_NAME = "cache.sqlite3"
HOST_KEY_NAME, TOOL_KEY_NAME = "ssh_host_key", "lti_key"
LAB_FOLDERS = ("exercises", "solutions")
JOURNALS_KEPT = 32
"""Enough for all the labs of the student in hand."""


class Course:
    """A course's folder: its rules, students and records.

    Threads may share one, but each process opens its own. Ids of students and labs are taken as typed.
    """

    settings: Settings

    def __init__(self, folder: Path, clock: Callable[[], float] = time.time) -> None:
        """Join a course's parts. Callers use `open` or `create`."""
        self.folder = folder
        self.clock = clock
        self.records = Records(folder)
        self.secret = Secret(folder, self.records)
        self.enrolment = Enrolment(self.records)
        self.memo = Memo(keep_private(folder / CACHE_NAME), keys=True)
        self.settings_error = ""
        """Why course.toml, as it is now, is not in force."""
        self._loaded: object = None
        self._roster_id = lru_cache(JOURNALS_KEPT)(
            lambda typed: self.student(typed).id
        )  # an id never changes
        self._journal = lru_cache(JOURNALS_KEPT)(self._new_journal)

    @classmethod
    def create(cls, folder: Path | str, students: Iterable[Student], timezone: str = "UTC") -> Self:
        """Start a course.

        Every lab is assigned, with no deadline, but no built-in experiment.
        A course.toml or secret that is there already is kept.
        """
        from vlab.course.rules.template import first_settings

        folder, path = Path(folder), Path(folder, SETTINGS_NAME)
        if (folder / RECORDS_NAME).exists():
            cls(folder)._require_new()
        if not path.exists():
            read_zone(timezone)
            labs = Catalog.load(folder).exercises.values()
            write_file(path, first_settings(folder.resolve().name, timezone, labs))
        parse_settings(read_text(path), folder)
        course = cls(folder)
        with course.records.transaction():
            course._require_new()
            course.enrolment.update(list(students))
            course.secret.begin()
        course.reload()
        return course

    @classmethod
    def open(
        cls, folder: Path | str, *, forgiving: bool = False, clock: Callable[[], float] = time.time
    ) -> Self:
        """Open a course.

        A broken course.toml is an error unless `forgiving`, which falls back on the last good one.
        """
        folder = Path(folder)
        if not (folder / RECORDS_NAME).is_file():
            raise InputError(
                f"{folder}: {RECORDS_NAME} is missing; restore it from a backup, or start anew with "
                "`vlab course init`"
                if (folder / SETTINGS_NAME).exists()
                else f"{folder} is not a course's folder; `vlab course init` makes one"
            )
        course = cls(folder, clock)
        if course.reload() and not (forgiving and hasattr(course, "settings")):
            course.close()
            raise InputError(course.settings_error)
        return course

    def close(self) -> None:
        self.records.close()

    def reload(self) -> str:
        """Take in edits of course.toml and of the course's own labs.

        A broken course.toml leaves the last good one in force, and its error is returned.
        """
        labs: object = None
        try:
            labs = [read_lab_files(lab) for lab in lab_folders(self.folder)]
            text = read_text(self.folder / SETTINGS_NAME)
            if self._loaded != (text, labs, True):
                self.settings, self._loaded = parse_settings(text, self.folder), (text, labs, True)
                with suppress(StorageError):  # a full disk must not keep the marks from being read
                    self.records.keep_fact("settings", text)
            self.settings_error = ""
        except InputError as error:
            self.settings_error = str(error)
            if (good := self.records.fact("settings")) and self._loaded != (good, labs, False):
                self.settings = parse_settings(good, self.folder, strict=False)
                self._loaded = good, labs, False
        return self.settings_error

    @property
    def warnings(self) -> list[str]:
        """What is amiss in the course, for the instructor's eyes only."""
        broken = [
            f"The lab {name} is broken and left out: {why}" for name, why in self.settings.broken.items()
        ]
        upgraded = (copy := self.records.copy_kept) and (
            f"The records were upgraded for this vlab, and {copy.name} has them as they were. "
            "Restart a server that an older vlab started: it can record nothing now."
        )
        return [one for one in (upgraded, self.settings_error, self.secret.trouble(), *broken) if one]

    def own_files(self) -> list[Path]:
        """What vlab keeps in the folder. Reading a database as a file would drop the locks held on it."""
        named = (SETTINGS_NAME, SECRET_NAME, HOST_KEY_NAME, TOOL_KEY_NAME, *LAB_FOLDERS)
        databases = (
            path
            for name in (RECORDS_NAME, CACHE_NAME)
            for path in self.folder.glob(name.replace(".", "*.") + "*")
        )
        return [*(self.folder / name for name in named), *databases]

    def students(self) -> list[Student]:
        """Those on the roster now, in its order."""
        return self.enrolment.students()

    def student(self, student_id: str) -> Student:
        return self.enrolment.student(student_id)

    def assignment(self, exercise_id: str) -> Assignment:
        return self.settings.assignment(exercise_id)

    def rules(self, student_id: str, exercise_id: str) -> Rules:
        """The lab's rules, with this student's extensions."""
        return self.grades(student_id)[self.assignment(exercise_id).exercise.id].rules

    def journal(self, student_id: str, exercise_id: str, practice: int = 0) -> CourseJournal:
        """A student's work on their own numbers, which are stored when first drawn and never change."""
        return self._journal(self._roster_id(student_id), self.assignment(exercise_id).exercise.id, practice)

    def variant(self, student_id: str, exercise_id: str) -> Variant:
        return self.journal(student_id, exercise_id).variant

    def standing(self, student_id: str, exercise_id: str) -> Standing:
        """Every attempt, marked under today's key and rules. Nothing is stored but newly drawn numbers."""
        return self.journal(student_id, exercise_id).standing()

    def worksheet(self, student_id: str, exercise_id: str) -> Worksheet:
        """For work that counts. It follows edits of the rules, the lab and the roster as they are made."""
        journal = self.journal(student_id, exercise_id)
        return Worksheet(journal, self.clock, lambda: self.require_open(student_id, exercise_id))

    def drawn(self, exercise_id: str) -> dict[str, Variant]:
        """Every student's numbers that have been drawn so far, by id. It draws none."""
        exercise = self.assignment(exercise_id).exercise
        runs = self.records.assigned_runs(exercise.id)
        return {run.student: Variant(exercise, run.numbers, None, self.memo) for run in runs}

    def record(self, *entries: Entry) -> list[Entry]:
        """Append entries to the log, and store the marks that follow from it: all of that, or nothing.

        Everything that can move a mark comes through here. It gives the entries back with their numbers.
        """
        with self.records.transaction():
            self.reload()
            touched = dict.fromkeys(run for entry in entries for run in self._touched_by(entry))
            stored = [self.records.log.append(entry) for entry in entries]
            for run in touched:
                self._journal(*run).settle()
            for entry in entries:
                if isinstance(entry, Decision) and entry.student and entry.exercise:
                    self.records.lti.touch(entry.student, entry.exercise)  # a mark set by hand is in no run
        return stored

    def locked(self, assignment: Assignment) -> str:
        """Why students cannot work on a lab yet, if they cannot."""
        if assignment.opens is None or self.clock() >= assignment.opens:
            return ""
        return tr("Opens {time}", time=self.settings.when(assignment.opens))

    def require_open(self, student_id: str, exercise_id: str) -> Assignment:
        """The assignment, if the student may work on it now. Else raises Refused, in words fit for them."""
        self.reload()
        if self.enrolment.find(student_id) is None:
            raise Refused(tr("You are not on this course's roster. Ask your instructor."))
        if self.settings.is_broken(exercise_id):
            raise Refused(tr("This lab is out of order. Tell your instructor."))
        try:
            assignment = self.assignment(exercise_id)
        except InputError as error:
            raise Refused(str(error)) from None
        if locked := self.locked(assignment):
            raise Refused(tr("{id} is not open yet. {locked}.", id=assignment.exercise.id, locked=locked))
        return assignment

    def grades(self, student_id: str) -> dict[str, Grade]:
        """One student's stored marks, for every assigned lab. It needs no key, so it is quick."""
        return read_grades(self.records, self.settings.assignments, self.student(student_id).id)

    def class_grades(self, *, with_removed: bool = False) -> list[tuple[Student, dict[str, Grade]]]:
        students = self.students() + (self.enrolment.removed() if with_removed else [])
        return [(one, read_grades(self.records, self.settings.assignments, one.id)) for one in students]

    def _require_new(self) -> None:
        if self.records.fact("secret"):
            raise InputError(f"{self.folder} is a course already; `vlab course roster` updates its students")

    def _new_journal(self, student: str, lab: str, practice: int) -> CourseJournal:
        if not (run := self.records.run(student, lab, practice)):
            drawn = seeded_variant(self.assignment(lab).exercise, self.secret.seed(student, lab), self.memo)
            run = self.records.add_run(student, lab, practice, drawn.numbers, self.clock())
        return CourseJournal(self, run)

    def _touched_by(self, entry: Entry) -> Iterator[tuple[str, str, int]]:
        """The runs whose marks an entry may move. An override lies over the marks, and moves none."""
        student, lab = entry.student, entry.exercise
        if student is None or lab is None:
            return
        if not isinstance(entry, Decision):
            yield from () if entry.refusal else [(student, lab, entry.practice)]
        elif entry.target is not None:
            for one in corrected(self.records.log.numbered(entry.target)):
                if one.status is Status.COUNTED and one.student:
                    yield one.student, lab, 0
                if not one.submission.refusal or Kind.REASSIGN in (d.kind for d in (*one.decisions, entry)):
                    yield student, lab, 0
        elif entry.kind is Kind.ACCEPT or (entry.kind is not Kind.MARK and self._has_marks(student, lab)):
            yield student, lab, 0

    def _has_marks(self, student: str, lab: str) -> bool:
        run = self.records.run(student, lab)
        return run is not None and run.basis is not None
