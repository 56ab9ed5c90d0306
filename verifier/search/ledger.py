"""A SQLite file of finished work units, from which a sweep resumes.

One run holds the file's lock from start to end. SQLite's journal makes each commit whole or
absent, whenever the process dies. Each row carries a checksum over itself and the question, so a
damaged count cannot pass for a result.
"""

from __future__ import annotations

import hashlib
import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from verifier.errors import InputError
from verifier.search.plan import Plan, Shard, Unit
from verifier.search.question import Question
from verifier.search.tally import Tally

FORMAT = 1
_APPLICATION_ID = int.from_bytes(b"HGVL")
_COMMIT_SECONDS = 0.25

_SCHEMA = (
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT}",
    "CREATE TABLE sweep (parameters TEXT NOT NULL, checksum TEXT NOT NULL)",
    """CREATE TABLE units (
        nodes INTEGER, edges INTEGER, part INTEGER, tally TEXT NOT NULL, checksum TEXT NOT NULL,
        PRIMARY KEY (nodes, edges, part)) WITHOUT ROWID""",
)


class Ledger:
    """An open, locked ledger. Use `Ledger.open`."""

    def __init__(self, path: Path, connection: sqlite3.Connection) -> None:
        self.path = path
        self._connection = connection
        self._parameters = ""
        self._pending: list[tuple[Any, ...]] = []
        self._committed_at = time.monotonic()

    @classmethod
    @contextmanager
    def open(
        cls, path: str | Path, sweep: tuple[Question, Shard] | None = None
    ) -> Iterator[Ledger]:
        """Open a ledger to read, or with `sweep` to record that sweep, making it if need be."""
        path = Path(path)
        if sweep is None and not path.exists():
            raise InputError(f"The ledger {path} does not exist. Check the path.")
        with _explaining(path):
            connection = sqlite3.connect(path.absolute(), timeout=0.2, isolation_level=None)
        ledger = cls(path, connection)
        try:
            with _explaining(path):
                ledger._begin(sweep)
            try:
                yield ledger
            finally:
                ledger.commit()
        finally:
            connection.close()

    @property
    def question(self) -> Question:
        """The question that the ledger was made for."""
        return Question.from_json(json.loads(self._parameters))

    @property
    def shard(self) -> Shard:
        """The shard that it was made for."""
        return Shard.parse(json.loads(self._parameters)["shard"])

    def read(self, plan: Plan) -> dict[Unit, Tally]:
        """The units recorded so far."""
        cells = {(cell.nodes, cell.edges): cell for cell in plan.cells}
        done = {}
        with _explaining(self.path):
            for *row, checksum in self._connection.execute("SELECT * FROM units"):
                if checksum != _checksum(self._parameters, *row):
                    raise _damaged(self.path, "a work unit fails its checksum")
                nodes, edges, part, tally = row
                done[Unit(cells[nodes, edges], part)] = Tally.from_json(json.loads(tally))
        return done

    def record(self, unit: Unit, tally: Tally) -> None:
        """Add a finished unit to the next commit."""
        row = unit.cell.nodes, unit.cell.edges, unit.part, json.dumps(tally.to_json())
        self._pending.append((*row, _checksum(self._parameters, *row)))

    def commit_if_due(self) -> None:
        """Commit a few times a second at most, since each commit waits for the disk."""
        if time.monotonic() - self._committed_at >= _COMMIT_SECONDS:
            self.commit()

    def commit(self) -> None:
        """Write the units recorded since the last commit."""
        rows, self._pending = self._pending, []
        if rows:
            with _explaining(self.path), self._connection:
                self._connection.execute("BEGIN")
                self._connection.executemany("INSERT INTO units VALUES (?, ?, ?, ?, ?)", rows)
        self._committed_at = time.monotonic()

    def _begin(self, sweep: tuple[Question, Shard] | None) -> None:
        """Take the lock, and check the file before anything is written to it."""
        execute = self._connection.execute
        wanted = sweep and {**sweep[0].to_json(), "shard": str(sweep[1])}
        execute("PRAGMA locking_mode = EXCLUSIVE")
        execute("BEGIN EXCLUSIVE" if wanted else "BEGIN")
        [application_id] = execute("PRAGMA application_id").fetchone()
        if wanted and self.path.stat().st_size == 0:
            for statement in _SCHEMA:
                execute(statement)
            text = json.dumps(wanted)
            execute("INSERT INTO sweep VALUES (?, ?)", (text, _checksum(text)))
        elif application_id != _APPLICATION_ID:
            raise _damaged(self.path, "it is not a ledger")
        self._check()
        stored = json.loads(self._parameters)
        if wanted and stored != wanted:
            raise InputError(
                f"The ledger {self.path} was made for another sweep: "
                f"{differences(stored, wanted)}. Repeat the original command, or name a new file."
            )
        execute("COMMIT")

    def _check(self) -> None:
        execute = self._connection.execute
        [version] = execute("PRAGMA user_version").fetchone()
        if version != FORMAT:
            raise InputError(
                f"The ledger {self.path} has format {version}, and this release reads format "
                f"{FORMAT}. Upgrade hypergraph-verifier, or name a new file."
            )
        if execute("PRAGMA integrity_check").fetchall() != [("ok",)]:
            raise _damaged(self.path, "SQLite's integrity check fails")
        rows = execute("SELECT parameters, checksum FROM sweep").fetchall()
        if len(rows) != 1 or rows[0][1] != _checksum(rows[0][0]):
            raise _damaged(self.path, "its parameters fail their checksum")
        self._parameters = rows[0][0]


def differences(stored: dict[str, Any], wanted: dict[str, Any]) -> str:
    """Name the parameters that differ."""
    have, want = ({**data, **data["bounds"], "bounds": None} for data in (stored, wanted))
    return "; ".join(
        f"its {key} is {json.dumps(have[key])}, not {json.dumps(want[key])}"
        for key in want
        if have[key] != want[key]
    )


def _checksum(*fields: object) -> str:
    return hashlib.sha256("\n".join(map(str, fields)).encode()).hexdigest()[:16]


def _damaged(path: Path, cause: str) -> InputError:
    return InputError(
        f"The ledger {path} is damaged or foreign: {cause}. It was left as it is. "
        "Restore a copy, or name a new file."
    )


@contextmanager
def _explaining(path: Path) -> Iterator[None]:
    """Turn SQLite's errors into ones that name the file, the cause and the cure."""
    try:
        yield
    except (sqlite3.Error, UnicodeDecodeError) as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise InputError(
                f"The ledger {path} is in use by another run. Wait for it, or name a new file."
            ) from None
        if code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
            raise InputError(
                f"Cannot write the ledger {path}: the disk is full or failing ({error}). What it "
                "had recorded is safe. Free some space, and repeat the command to resume."
            ) from None
        if code in (sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM):
            raise InputError(
                f"Cannot open the ledger {path}: {error}. Name a file in a folder that you can "
                "write to."
            ) from None
        raise _damaged(path, str(error)) from None
