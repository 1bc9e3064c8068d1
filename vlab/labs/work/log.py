"""The append-only log in SQLite, and the drafts beside it. Progress and a course's records both use them."""

from collections.abc import Mapping
from dataclasses import dataclass

import msgspec

from vlab.files.database import Database
from vlab.labs.format.answers import MAX_TEXT
from vlab.labs.work.entries import Decision, Entry, Submission, storable

_ENTRY: msgspec.json.Decoder[Entry] = msgspec.json.Decoder(Entry)


def append_only(table: str, prefix: str) -> list[str]:
    return [
        f"""CREATE TRIGGER {prefix}no_{change.lower()} BEFORE {change} ON {table}
        BEGIN SELECT RAISE(ABORT, '{table} are only ever appended'); END"""
        for change in ("UPDATE", "DELETE")
    ]


WORK_TABLES_1 = (
    # The store adds its own table `runs`, with at least the columns id and summary.
    """CREATE TABLE events (
        id INTEGER PRIMARY KEY, run INTEGER NOT NULL REFERENCES runs, action TEXT NOT NULL,
        question TEXT NOT NULL, at REAL NOT NULL, text TEXT NOT NULL, dated INTEGER NOT NULL)""",
    "CREATE INDEX events_by_run ON events (run)",
    *append_only("events", ""),
    """CREATE TABLE drafts (
        run INTEGER NOT NULL REFERENCES runs, name TEXT NOT NULL, text TEXT NOT NULL,
        PRIMARY KEY (run, name)) WITHOUT ROWID""",
)
WORK_TABLES_2 = (
    # `body` is the entry as JSON. The other columns repeat the parts of it that are searched.
    """CREATE TABLE entries (
        id INTEGER PRIMARY KEY, is_decision INTEGER NOT NULL, student TEXT, exercise TEXT,
        practice INTEGER NOT NULL, target INTEGER REFERENCES entries, refused TEXT, body TEXT NOT NULL)""",
    "CREATE INDEX entries_by_run ON entries (student, exercise, practice)",
    "CREATE INDEX decisions_of_student ON entries (student) WHERE is_decision",
    "CREATE INDEX entries_by_target ON entries (target) WHERE target NOTNULL",
    "CREATE INDEX refused_files ON entries (refused) WHERE refused NOTNULL",
    *append_only("entries", "entries_"),
)


@dataclass(frozen=True)
class Log:
    """The append-only table of entries. Every list of entries is in the order of arrival."""

    database: Database

    def append(self, entry: Entry) -> Entry:
        """Store an entry, and give it back with its number. Nothing else writes to the log."""
        is_decision = isinstance(entry, Decision)
        target = entry.target if isinstance(entry, Decision) else None
        refused = entry.identity if isinstance(entry, Submission) and entry.refusal else None
        number = self.database.insert(
            "INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
            *(is_decision, entry.student, entry.exercise, entry.practice, target, refused),
            msgspec.json.encode(msgspec.structs.replace(entry, id=0)).decode(),
        )
        return msgspec.structs.replace(entry, id=number)

    def next_number(self) -> int:
        return int(self.database.execute("SELECT coalesce(max(id), 0) + 1 FROM entries")[0][0])

    def of_run(self, student: str | None, exercise: str, practice: int) -> list[Entry]:
        """A student's entries on one set of numbers, with those moved to them and all decisions on them."""
        return self._with_decisions(
            "student IS ? AND exercise = ? AND practice = ?", student, exercise, practice
        )

    def of_student(self, student: str | None) -> list[Entry]:
        """The entries on all of a student's assigned numbers. None gives what was matched to nobody."""
        return self._with_decisions("student IS ? AND practice = 0", student)

    def of_class(self) -> list[Entry]:
        return self._read("practice = 0")

    def numbered(self, number: int) -> list[Entry]:
        """The entry with that number and the decisions on it."""
        return self._read("id = ?1 OR target = ?1", number)

    def refused(self, identity: str) -> list[Entry]:
        found = self.database.execute("SELECT id FROM entries WHERE refused = ? ORDER BY id", identity)
        return [entry for (number,) in found for entry in self.numbered(number)]

    def decisions(self, student: str) -> list[Entry]:
        return self._read("is_decision AND student = ?", student)

    def _with_decisions(self, condition: str, *values: object) -> list[Entry]:
        own = f"SELECT coalesce(target, id) FROM entries WHERE {condition}"
        return self._read(f"id IN ({own}) OR target IN ({own})", *values, *values)

    def _read(self, condition: str, *values: object) -> list[Entry]:
        rows = self.database.execute(f"SELECT id, body FROM entries WHERE {condition} ORDER BY id", *values)
        return [msgspec.structs.replace(_ENTRY.decode(body), id=number) for number, body in rows]


@dataclass(frozen=True)
class Drafts:
    """Text not yet handed in, by question, and bench settings, by `bench.` and the control's id."""

    database: Database
    run: int

    def read(self) -> dict[str, str]:
        rows = self.database.execute("SELECT name, text FROM drafts WHERE run = ? AND text != ''", self.run)
        return {row["name"]: row["text"] for row in rows}

    def keep(self, drafts: Mapping[str, str]) -> None:
        with self.database.transaction(hurried=True):
            for name, text in drafts.items():
                self.database.execute(
                    "REPLACE INTO drafts VALUES (?, ?, ?)", self.run, name, storable(text[:MAX_TEXT])
                )
