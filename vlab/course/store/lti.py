"""What a course keeps for LTI: platforms, who their users are, their links, and the outbox of scores."""

from dataclasses import dataclass

import msgspec
from msgspec import Struct

from vlab.files.database import Database

LTI_TABLES = [
    "CREATE TABLE lti_platforms (name TEXT PRIMARY KEY, details TEXT NOT NULL)",
    # It outlives its platform, so that a learner is the same student if that is registered again.
    """CREATE TABLE lti_learners (
        platform TEXT NOT NULL, sub TEXT NOT NULL, student TEXT NOT NULL REFERENCES students,
        PRIMARY KEY (platform, sub), UNIQUE (platform, student))""",
    """CREATE TABLE lti_members (
        platform TEXT NOT NULL REFERENCES lti_platforms ON DELETE CASCADE, context TEXT NOT NULL,
        sub TEXT NOT NULL, PRIMARY KEY (platform, context, sub))""",
    """CREATE TABLE lti_links (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        platform TEXT NOT NULL REFERENCES lti_platforms ON DELETE CASCADE,
        context TEXT NOT NULL, name TEXT NOT NULL, exercise TEXT NOT NULL, details TEXT NOT NULL,
        UNIQUE (platform, context, name))""",
    # A row waits while `version` is ahead of `settled`. `held` is what the platform is known to have.
    """CREATE TABLE lti_outbox (
        link INTEGER NOT NULL REFERENCES lti_links ON DELETE CASCADE, sub TEXT NOT NULL,
        student TEXT NOT NULL, version INTEGER NOT NULL DEFAULT 1, settled INTEGER NOT NULL DEFAULT 0,
        held TEXT, failing_since REAL, not_before REAL NOT NULL DEFAULT 0,
        problem TEXT NOT NULL DEFAULT '', is_refused INTEGER NOT NULL DEFAULT 0, PRIMARY KEY (link, sub))""",
    "CREATE INDEX lti_outbox_by_student ON lti_outbox (student)",
    "CREATE INDEX lti_outbox_waiting ON lti_outbox (not_before) WHERE version > settled",
    "CREATE TABLE lti_nonces (nonce TEXT PRIMARY KEY, until REAL NOT NULL)",
]
AT_ONCE = "not_before = 0, failing_since = NULL"


class Platform(Struct, frozen=True):
    """An LMS, as one registration of vlab in it."""

    issuer: str
    client_id: str
    deployments: tuple[str, ...]
    auth_url: str
    token_url: str
    keys_url: str
    contexts: tuple[str, ...] = ()
    """The LMS's courses that may launch. With none, all may."""

    @property
    def name(self) -> str:
        return f"{self.issuer} {self.client_id}"


class Link(Struct, frozen=True):
    """A link to a lab in an LMS's course, with where its scores go."""

    platform: str
    context: str
    name: str
    exercise: str
    line_item: str
    line_items: str
    scopes: tuple[str, ...]


@dataclass(frozen=True)
class Waiting:
    """A learner's score for a link, which may have changed since it was last sent."""

    number: int
    link: Link
    sub: str
    student: str
    version: int
    held: str | None
    """None if nothing was ever sent, and empty while it is not known what arrived."""
    failing_since: float | None
    problem: str
    is_refused: bool


class LtiRecords:
    def __init__(self, database: Database) -> None:
        self._execute = database.execute

    def platforms(self) -> dict[str, Platform]:
        rows = self._execute("SELECT name, details FROM lti_platforms ORDER BY rowid")
        return {name: msgspec.json.decode(details, type=Platform) for name, details in rows}

    def register(self, platform: Platform) -> None:
        self._execute(
            """INSERT INTO lti_platforms VALUES (?, ?)
            ON CONFLICT (name) DO UPDATE SET details = excluded.details""",
            *(platform.name, msgspec.json.encode(platform).decode()),
        )
        self.retry()

    def remove(self, platform: Platform) -> None:
        self._execute("DELETE FROM lti_platforms WHERE name = ?", platform.name)

    def contexts(self, platform: Platform) -> dict[str, int]:
        """How many learners each of its courses has sent."""
        sql = "SELECT context, count(*) FROM lti_members WHERE platform = ? GROUP BY context"
        return {row[0]: row[1] for row in self._execute(sql, platform.name)}

    def spend_nonce(self, nonce: str, now: float, until: float) -> bool:
        """False if it was spent before."""
        if self._execute("SELECT 1 FROM lti_nonces WHERE nonce = ?", nonce):
            return False
        self._execute("DELETE FROM lti_nonces WHERE until < ?", now)
        self._execute("INSERT INTO lti_nonces VALUES (?, ?)", nonce, until)
        return True

    def student(self, platform: Platform, sub: str) -> str | None:
        rows = self._execute(
            "SELECT student FROM lti_learners WHERE platform = ? AND sub = ?", platform.name, sub
        )
        return rows[0][0] if rows else None

    def is_matched(self, platform: Platform, student: str) -> bool:
        sql = "SELECT 1 FROM lti_learners WHERE platform = ? AND student = ?"
        return bool(self._execute(sql, platform.name, student))

    def join(self, platform: Platform, context: str, sub: str, student: str) -> None:
        """From now on, the learner's marks go to every link that is known in this context."""
        self._execute("INSERT OR IGNORE INTO lti_learners VALUES (?, ?, ?)", platform.name, sub, student)
        self._execute("INSERT OR IGNORE INTO lti_members VALUES (?, ?, ?)", platform.name, context, sub)
        self._execute(f"UPDATE lti_outbox SET {AT_ONCE} WHERE student = ? AND version > settled", student)
        self._fill("lti_members.sub = ?", sub)

    def keep_link(self, link: Link) -> None:
        which, details = (link.platform, link.context, link.name), msgspec.json.encode(link).decode()
        where = "WHERE platform = ? AND context = ? AND name = ?"
        known = [row[0] for row in self._execute(f"SELECT details FROM lti_links {where}", *which)]
        if known != [details]:
            self._execute(f"DELETE FROM lti_links {where}", *which)  # its scores are all sent anew
            self._execute(
                "INSERT INTO lti_links VALUES (NULL, ?, ?, ?, ?, ?)", *which, link.exercise, details
            )
            self._fill("lti_links.name = ?", link.name)

    def touch(self, student: str, exercise: str) -> None:
        """Call it in the transaction that may move this mark."""
        self._execute(
            f"""UPDATE lti_outbox SET version = version + 1, {AT_ONCE}
            WHERE student = ? AND link IN (SELECT id FROM lti_links WHERE exercise = ?)""",
            *(student, exercise),
        )

    def retry(self) -> None:
        self._execute(f"UPDATE lti_outbox SET {AT_ONCE} WHERE version > settled")

    def waiting(self, due_by: float = float("inf"), most: int = -1) -> list[Waiting]:
        """Those that have not failed come first."""
        rows = self._execute(
            """SELECT link, details, sub, student, version, held, failing_since, problem, is_refused
            FROM lti_outbox JOIN lti_links ON lti_links.id = link
            WHERE version > settled AND not_before <= ? ORDER BY not_before LIMIT ?""",
            *(due_by, most),
        )
        return [Waiting(number, msgspec.json.decode(link, type=Link), *rest) for number, link, *rest in rows]

    def doubt(self, row: Waiting) -> None:
        """Call it before sending: after a crash, nobody knows whether the score arrived."""
        self._update(row, "held = ''")

    def settle(self, row: Waiting, held: str | None) -> None:
        """The row goes on waiting if its mark has moved again meanwhile."""
        self._update(
            row, f"settled = ?, held = ?, problem = '', is_refused = 0, {AT_ONCE}", row.version, held
        )

    def postpone(self, row: Waiting, problem: str, is_refused: bool, since: float, until: float) -> None:
        self._update(
            row,
            """problem = ?, is_refused = ?, failing_since = ?,
            not_before = CASE version WHEN ? THEN ? ELSE 0 END""",
            *(problem, is_refused, since, row.version, until),
        )

    def _update(self, row: Waiting, changes: str, *values: object) -> None:
        sql = f"UPDATE lti_outbox SET {changes} WHERE link = ? AND sub = ?"
        self._execute(sql, *values, row.number, row.sub)

    def _fill(self, condition: str, value: str) -> None:
        self._execute(
            f"""INSERT OR IGNORE INTO lti_outbox (link, sub, student)
            SELECT lti_links.id, sub, student FROM lti_links JOIN lti_members USING (platform, context)
            JOIN lti_learners USING (platform, sub) WHERE {condition}""",
            value,
        )
