"""A course's records, behind named methods."""

import json
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import msgspec

from vlab.course.store.lti import LtiRecords
from vlab.course.store.schema import MIGRATIONS
from vlab.course.store.student import Student
from vlab.files.database import Database
from vlab.files.writing import keep_private
from vlab.labs.work.log import Drafts, Log
from vlab.labs.work.summary import Summary, read_summary
from vlab.quantities.spelling import fold

RECORDS_NAME = "records.sqlite3"


@dataclass(frozen=True)
class Run:
    """One student's set of numbers for one lab, with the marks that were last stored for it."""

    id: int
    student: str
    exercise: str
    practice: int
    """0 for the assigned numbers, and then counting the sets practised on."""
    numbers: Mapping[str, float]
    summary: Summary
    basis: str | None
    """A hash of the lab and rules that `summary` follows from. None while no work is recorded."""


class Records:
    """A course's database, with all of its SQL.

    Ids are as the roster spells them. Threads may share one, but each process opens its own.
    """

    def __init__(self, folder: Path) -> None:
        self._database = Database(keep_private(folder / RECORDS_NAME), MIGRATIONS)
        self._execute = self._database.execute
        self.log, self.copy_kept = Log(self._database), self._database.copy_kept
        self.lti = LtiRecords(self._database)

    def transaction(self) -> AbstractContextManager[None]:
        return self._database.transaction()

    def close(self) -> None:
        self._database.close()

    def copy_to(self, target: Path) -> None:
        self._database.copy_to(target)

    def version(self) -> tuple[int, int]:
        """A value that changes whenever this connection or another has stored something."""
        return self._execute("PRAGMA data_version")[0][0], self._execute("SELECT total_changes()")[0][0]

    def fact(self, name: str) -> str | None:
        return self._text("SELECT value FROM facts WHERE name = ?", name)

    def keep_fact(self, name: str, value: str) -> None:
        if self.fact(name) != value:
            self._execute("REPLACE INTO facts VALUES (?, ?)", name, value)

    def students(self, *, enrolled: bool = True) -> list[Student]:
        rows = self._execute("SELECT details FROM students WHERE enrolled = ? ORDER BY rowid", enrolled)
        return [msgspec.json.decode(row["details"], type=Student) for row in rows]

    def find_student(self, typed: str) -> Student | None:
        """An enrolled student, forgiving letter case and look-alike letters."""
        details = self._text("SELECT details FROM students WHERE key = ? AND enrolled", fold(typed))
        return msgspec.json.decode(details, type=Student) if details else None

    def enrol(self, student: Student) -> None:
        self._execute(
            """INSERT INTO students (id, key, details) VALUES (?, ?, ?)
            ON CONFLICT (id) DO UPDATE SET details = excluded.details, enrolled = 1""",
            *(student.id, fold(student.id), msgspec.json.encode(student).decode()),
        )

    def withdraw(self, student: str) -> None:
        self._execute("UPDATE students SET enrolled = 0 WHERE id = ?", student)

    def password_hash(self, student: str) -> str | None:
        """A student's stored hash. Someone who is not enrolled has neither a password nor public keys."""
        return self._text("SELECT password_hash FROM students WHERE id = ? AND enrolled", student)

    def set_password_hash(self, student: str, password_hash: str) -> None:
        self._execute("UPDATE students SET password_hash = ? WHERE id = ?", password_hash, student)

    def public_keys(self, student: str) -> list[str]:
        rows = self._execute(
            """SELECT public_keys.key FROM public_keys JOIN students ON students.id = student
            WHERE student = ? AND enrolled ORDER BY public_keys.rowid""",
            student,
        )
        return [row["key"] for row in rows]

    def add_public_key(self, student: str, key: str) -> None:
        self._execute("INSERT OR IGNORE INTO public_keys VALUES (?, ?)", student, key)

    def forget_public_keys(self, student: str) -> None:
        self._execute("DELETE FROM public_keys WHERE student = ?", student)

    def preference(self, student: str, name: str) -> str | None:
        return self._text("SELECT value FROM preferences WHERE student = ? AND name = ?", student, name)

    def prefer(self, student: str, name: str, value: str) -> None:
        with self._database.transaction(hurried=True):
            self._execute("REPLACE INTO preferences VALUES (?, ?, ?)", student, name, value)

    def run(self, student: str, exercise: str, practice: int = 0) -> Run | None:
        runs = self._runs("student = ? AND exercise = ? AND practice = ?", student, exercise, practice)
        return runs[0] if runs else None

    def runs_of(self, student: str) -> list[Run]:
        return self._runs("student = ?", student)

    def assigned_runs(self, exercise: str) -> list[Run]:
        return self._runs("exercise = ? AND practice = 0", exercise)

    def add_run(
        self, student: str, exercise: str, practice: int, numbers: Mapping[str, float], now: float
    ) -> Run:
        """Store drawn numbers. If another writer came first, theirs stay and are returned."""
        self._execute(
            "INSERT OR IGNORE INTO runs (student, exercise, practice, numbers, drawn) VALUES (?, ?, ?, ?, ?)",
            *(student, exercise, practice, json.dumps(numbers), now),
        )
        return self._runs("student = ? AND exercise = ? AND practice = ?", student, exercise, practice)[0]

    def keep_grade(self, run: int, summary: Summary, basis: str) -> None:
        stored = msgspec.json.encode(summary).decode()
        self._execute("UPDATE runs SET summary = ?, basis = ? WHERE id = ?", stored, basis, run)
        for row in self._execute("SELECT student, exercise FROM runs WHERE id = ? AND practice = 0", run):
            self.lti.touch(*row)

    def drafts(self, run: int) -> Drafts:
        return Drafts(self._database, run)

    def _runs(self, condition: str, *values: object) -> list[Run]:
        columns = "id, student, exercise, practice, numbers, summary, basis"
        rows = self._execute(f"SELECT {columns} FROM runs WHERE {condition} ORDER BY id", *values)
        return [
            Run(id, student, lab, practice, json.loads(numbers), read_summary(summary), basis)
            for id, student, lab, practice, numbers, summary, basis in rows
        ]

    def _text(self, sql: str, *values: object) -> str | None:
        rows = self._execute(sql, *values)
        return rows[0][0] if rows else None
