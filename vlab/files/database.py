"""SQLite files with numbered migrations, safe to share between threads and processes."""

import os
import sqlite3
import threading
import time
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from vlab.errors import InputError, StorageError

WAIT_SECONDS = 30
RETRY_SECONDS = 0.01

Migration = Sequence[str | Callable[["Database"], None]]
"""The statements and functions that take a schema one version on. A released migration is never edited."""


class NewerVersionError(InputError):
    """The file was written by a later release."""


class Database:
    """A SQLite file with numbered migrations. With `path` None it lives in memory.

    If `durable`, a commit is on the disk when it returns, and a copy is kept before a migration.
    """

    def __init__(self, path: Path | None, migrations: Sequence[Migration], *, durable: bool = True) -> None:
        self.path = path
        self.copy_kept: Path | None = None
        """Where the file is as it was before, if opening it migrated it."""
        self._migrations, self._durable = migrations, durable
        self._lock, self._explaining = threading.RLock(), _Explaining(path)
        with self._explaining:
            if path is not None:
                path.parent.mkdir(parents=True, exist_ok=True)
            self._connection = sqlite3.connect(
                path or ":memory:", timeout=WAIT_SECONDS, isolation_level=None, check_same_thread=False
            )
        weakref.finalize(self, self._connection.close)  # at exit too, so that the file stands alone
        self._connection.row_factory = sqlite3.Row
        try:
            self._version()  # before anything is written
            self._switch_to_wal()
            self.execute(f"PRAGMA synchronous = {'FULL' if durable else 'OFF'}")
            self.execute("PRAGMA foreign_keys = ON")
            self._migrate()
        except InputError:
            self.close()
            raise

    def execute(self, sql: str, *parameters: object) -> list[sqlite3.Row]:
        with self._lock, self._explaining:
            return self._connection.execute(sql, parameters).fetchall()

    def insert(self, sql: str, *parameters: object) -> int:
        """Run an INSERT and give the new row's id. RETURNING would need SQLite 3.35."""
        with self._lock, self._explaining:
            return self._connection.execute(sql, parameters).lastrowid or 0

    @contextmanager
    def transaction(self, *, hurried: bool = False) -> Iterator[None]:
        """Do all or nothing, with every other writer kept waiting. An inner one joins the outer.

        A `hurried` one does not keep them waiting for the disk as well. It survives a killed process, but a
        power cut may undo it.
        """
        with self._lock:
            if self._connection.in_transaction:
                yield
                return
            if hurried := hurried and self._durable:
                self.execute("PRAGMA synchronous = NORMAL")
            try:
                self.execute("BEGIN IMMEDIATE")
                yield
                self.execute("COMMIT")
            except BaseException:
                with suppress(sqlite3.Error):  # a full disk has rolled it back already
                    self._connection.rollback()
                raise
            finally:
                if hurried:
                    self.execute("PRAGMA synchronous = FULL")

    def copy_to(self, target: Path) -> None:
        """Write a consistent copy, even while others write."""
        with self._lock, self._explaining, closing(sqlite3.connect(target)) as copy:
            self._connection.backup(copy)

    def fill_from(self, source: Path) -> None:
        """Take over the contents of a file that need not be writable."""
        address = f"{source.resolve().as_uri()}?immutable=1"
        with self._lock, self._explaining, closing(sqlite3.connect(address, uri=True)) as original:
            original.backup(self._connection)
        self._migrate()

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _version(self) -> int:
        version: int = self.execute("PRAGMA user_version")[0][0]
        if version > len(self._migrations):
            raise NewerVersionError(
                f"{self.path or 'the store'} was written by a newer vlab (format {version}; this one reads "
                f"up to {len(self._migrations)}). It is untouched: upgrade vlab to open it."
            )
        return version

    def _switch_to_wal(self) -> None:
        """Turn on the write-ahead log.

        SQLite does not wait for this lock by itself, as it does for others.
        """
        deadline = time.monotonic() + WAIT_SECONDS
        with self._explaining:
            while True:
                try:
                    self._connection.execute("PRAGMA journal_mode = WAL")
                    return
                except sqlite3.OperationalError as error:
                    if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                        raise
                time.sleep(RETRY_SECONDS)

    def _migrate(self) -> None:
        if self._version() == len(self._migrations):
            return
        with self.transaction():
            version = self._version()  # another process may have been first
            if self.path and self._durable and 0 < version < len(self._migrations):
                self.copy_kept = self.path.with_suffix(f".schema-{version}{self.path.suffix}")
                self._keep_copy(self.path, self.copy_kept)
            for migration in self._migrations[version:]:
                for step in migration:
                    self.execute(step) if isinstance(step, str) else step(self)
            self.execute(f"PRAGMA user_version = {len(self._migrations)}")

    def _keep_copy(self, path: Path, target: Path) -> None:
        """Save the file as it is before a migration. The write lock is held, so the copy misses nothing."""
        draft = target.with_suffix(".partial")
        with self._explaining:
            for leftover in draft.parent.glob(f"{draft.name}*"):
                leftover.unlink()
            os.close(os.open(draft, os.O_CREAT | os.O_EXCL | os.O_WRONLY, 0o600))
            with closing(sqlite3.connect(path)) as original, closing(sqlite3.connect(draft)) as copy:
                original.backup(copy)
            draft.replace(target)


@dataclass(frozen=True)
class _Explaining:
    """Turns what the disk or the file did wrong into a StorageError. A fault in vlab's own SQL passes."""

    path: Path | None

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if error is None or isinstance(error, sqlite3.IntegrityError | sqlite3.ProgrammingError):
            return
        if isinstance(error, sqlite3.DatabaseError | OSError):
            cause = error.strerror if isinstance(error, OSError) else error
            raise StorageError(
                f"{self.path}: {cause}. What was stored before is unchanged; "
                "check the free space and the permissions, then try again."
            ) from error
