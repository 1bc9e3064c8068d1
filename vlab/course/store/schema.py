"""The tables of a course's records, release by release."""

from vlab.course.store.lti import LTI_TABLES
from vlab.course.store.release_1 import move_to_log
from vlab.files.database import Migration
from vlab.labs.work.log import WORK_TABLES_1, WORK_TABLES_2, append_only

MIGRATIONS: list[Migration] = [
    [
        "CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
        # `key` is the id without its letter case, and `details` the roster's row as JSON.
        """CREATE TABLE students (
            id TEXT PRIMARY KEY, key TEXT NOT NULL UNIQUE, details TEXT NOT NULL,
            enrolled INTEGER NOT NULL DEFAULT 1, password_hash TEXT)""",
        """CREATE TABLE public_keys (
            student TEXT NOT NULL REFERENCES students, key TEXT NOT NULL, PRIMARY KEY (student, key))""",
        """CREATE TABLE preferences (
            student TEXT NOT NULL REFERENCES students, name TEXT NOT NULL, value TEXT NOT NULL,
            PRIMARY KEY (student, name))""",
        # `practice` is 0 for the assigned numbers. `basis` names the lab and rules behind `summary`.
        # `feedback` is no longer used.
        """CREATE TABLE runs (
            id INTEGER PRIMARY KEY, student TEXT NOT NULL REFERENCES students, exercise TEXT NOT NULL,
            practice INTEGER NOT NULL, numbers TEXT NOT NULL, drawn REAL NOT NULL,
            summary TEXT, basis TEXT, feedback TEXT, UNIQUE (student, exercise, practice))""",
        """CREATE TRIGGER numbers_stay BEFORE UPDATE OF student, exercise, practice, numbers ON runs
        BEGIN SELECT RAISE(ABORT, 'drawn numbers never change'); END""",
        *WORK_TABLES_1,
        # A sheet's answers are its run's events from place `first` on. `at` is NULL if it is undated, and
        # `restated` is set once its time is known, which a later row holds.
        """CREATE TABLE submissions (
            id INTEGER PRIMARY KEY, run INTEGER NOT NULL REFERENCES runs, content TEXT NOT NULL, at REAL,
            received REAL NOT NULL, source TEXT NOT NULL, first INTEGER NOT NULL, answers INTEGER NOT NULL,
            restated INTEGER NOT NULL DEFAULT 0)""",
        "CREATE INDEX submissions_by_run ON submissions (run)",
        """CREATE TABLE decisions (
            id INTEGER PRIMARY KEY, student TEXT NOT NULL REFERENCES students, exercise TEXT NOT NULL,
            kind TEXT NOT NULL, value REAL, reason TEXT NOT NULL, at REAL NOT NULL)""",
        "CREATE INDEX decisions_by_student ON decisions (student, exercise)",
        *append_only("decisions", "decisions_"),
    ],
    # The old tables go, so that a server of release 1.0 that is still running stores nothing unseen.
    [*WORK_TABLES_2, move_to_log, "DROP TABLE events", "DROP TABLE submissions", "DROP TABLE decisions"],
    LTI_TABLES,
]
