"""The cache of counts: one SQLite file that any number of processes may share (docs/files.md).

A cache only saves time. Whatever goes wrong with it is a warning, and the work goes on without it.
"""

import os
import sqlite3
import time
import warnings
import zlib
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from typing import TypeVar

from sequences.counting import essential
from sequences.families import Family
from sequences.storage import home

FORMAT_VERSION = 1
_WRITE_EVERY_SECONDS = 0.5

Degrees = tuple[int, ...]
_Result = TypeVar("_Result")


class _NewerFormatError(Exception):
    pass


def _checksum(key: str, value: str) -> int:
    return zlib.crc32(f"{key} {value}".encode())


class CountCache:
    """Counts by family and degrees.

    With a ``run``, it shows only the counts that were stored under that name since it was last finished:
    the checkpoints of one fresh fit.
    """

    def __init__(self, family: Family, run: str = "") -> None:
        self._family, self._run = family, run
        self._path = home() / "counts.sqlite"
        self._usable = True
        self._unwritten: list[tuple[str, str, str, int]] = []
        self._written_at = time.monotonic()

    def _key(self, degrees: Degrees) -> str:
        return f"{self._family} {','.join(map(str, essential(degrees)))}"

    def find(self, wanted: Iterable[Degrees]) -> dict[Degrees, int]:
        """The counts that are held, of those wanted."""

        def read(database: sqlite3.Connection) -> dict[Degrees, int]:
            found = {}
            for degrees in wanted:
                key = self._key(degrees)
                query = "SELECT value, checksum FROM counts WHERE run = ? AND key = ?"
                for value, checksum in database.execute(query, (self._run, key)):
                    if checksum != _checksum(key, value):
                        raise sqlite3.DatabaseError("a count does not match its checksum")
                    found[degrees] = int(value, 16)
            return found

        return (self._attempt(read) if os.path.exists(self._path) else None) or {}

    def store(self, degrees: Degrees, count: int) -> None:
        """Keep a count. Quick counts are written in batches: call ``flush`` at the end."""
        key, value = self._key(degrees), f"{count:x}"
        self._unwritten += [(run, key, value, _checksum(key, value)) for run in {"", self._run}]
        if time.monotonic() - self._written_at >= _WRITE_EVERY_SECONDS:
            self.flush()

    def flush(self) -> None:
        """Write what has been stored."""
        rows, self._unwritten = self._unwritten, []
        if rows:
            self._attempt(lambda database: database.executemany("REPLACE INTO counts VALUES (?, ?, ?, ?)", rows))
        self._written_at = time.monotonic()

    def finish(self) -> None:
        """End the run, so that the next fresh fit counts everything again."""
        if self._run:
            self._attempt(lambda database: database.execute("DELETE FROM counts WHERE run = ?", (self._run,)))

    def discard(self, degrees: Iterable[Degrees]) -> None:
        """Forget counts that have come under suspicion."""
        keys = [(self._key(each),) for each in degrees]
        self._attempt(lambda database: database.executemany("DELETE FROM counts WHERE key = ?", keys))

    def _attempt(self, work: Callable[[sqlite3.Connection], _Result]) -> _Result | None:
        for may_set_aside in (True, False):
            if not self._usable:
                break
            try:
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with closing(sqlite3.connect(self._path, timeout=30)) as database, database:
                    _prepare(database)
                    return work(database)
            except (sqlite3.Error, UnicodeError, OSError, _NewerFormatError) as error:
                if may_set_aside and _is_damage(error):
                    self._set_aside(error)
                else:
                    self._usable = False
                    warnings.warn(f"going on without the cache {self._path}: {error}", stacklevel=2)
        return None

    def _set_aside(self, error: Exception) -> None:
        aside = self._path.with_name(f"counts.damaged-{os.urandom(4).hex()}.sqlite")
        with suppress(OSError):  # another process may have moved it first
            self._path.rename(aside)
            warnings.warn(f"the cache was damaged ({error}) and is set aside as {aside}", stacklevel=2)


def _is_damage(error: Exception) -> bool:
    """As against a lock, a full disk or a missing permission."""
    if isinstance(error, sqlite3.OperationalError):
        return getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) == sqlite3.SQLITE_ERROR
    return isinstance(error, sqlite3.DatabaseError | UnicodeError)


def _prepare(database: sqlite3.Connection) -> None:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > FORMAT_VERSION:
        raise _NewerFormatError(f"a later seqgen wrote it (format {version})")
    if version < FORMAT_VERSION:
        database.executescript(
            f"""BEGIN IMMEDIATE;
            CREATE TABLE IF NOT EXISTS counts (
                run TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, checksum INTEGER NOT NULL,
                PRIMARY KEY (key, run)
            ) WITHOUT ROWID;
            PRAGMA user_version = {FORMAT_VERSION};
            COMMIT;"""
        )
