"""The file that carries a run across restarts. Its format, in records.py, is a promise."""

import hashlib
import json
import os
import sqlite3
import stat
import tempfile
import warnings
import weakref
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from ...kernel.errors import InputError
from ...support.files import flush_path, require_writable
from .lock import SQLITE_VFS, InUse, StateLock
from .records import NEWEST_VERSION, Checkpoint, EventCheckpoint, Settings, as_json, integers

APPLICATION_ID = int.from_bytes(b"cert")
SCHEMA = (
    "CREATE TABLE records (name TEXT NOT NULL, step INTEGER NOT NULL, data BLOB NOT NULL,"
    " sha256 BLOB NOT NULL, PRIMARY KEY (name, step))"
)
KEPT_STEPS = 10_000  # whose totals can be had again: about what a pipe can hold unread
RECORD_STEPS = 1000  # the most in one record of totals
LOCK_SECONDS = 0.5  # for a process that was just killed to let go

Totals = list[list[int]]  # for each column, a numerator for each step


def create(path: Path, settings: Settings, columns: Sequence[str]) -> None:
    """The file appears whole or not at all, and never replaces one that has appeared meanwhile."""
    require_writable(path)
    target = path.resolve()
    with _reporting(path, "created"):
        # SQLite would play the journal of a deleted state into the new one.
        if _has_journal(target) and not target.exists():
            raise InputError(
                f"{path} is missing, but its journal {_journal_of(target).name} is there",
                cure="put the state back, or delete the journal to start a new run",
            )
        descriptor, draft = tempfile.mkstemp(".tmp", ".certify-", target.parent)  # owner only
        try:
            os.close(descriptor)
            _write_new(draft, settings, columns)
            _move_unless_taken(draft, target)
        finally:
            Path(draft).unlink(missing_ok=True)


def _move_unless_taken(draft: str, target: Path) -> None:
    try:
        os.link(draft, target)
    except FileExistsError:
        pass
    except OSError:
        # Without hard links, claim the name first. A crash just then leaves an empty file, which
        # is refused like any other that is not a state.
        with suppress(FileExistsError):
            target.touch(0o600, exist_ok=False)
            os.replace(draft, target)


class StateFile:
    """An existing state, checked and locked until `close`."""

    settings: Settings
    checkpoint: Checkpoint

    def __init__(self, path: Path, *, only_to_read: bool = False) -> None:
        self.path = path
        self._target = path.resolve()
        with _reporting(path, "opened"), ExitStack() as on_failure:
            if not stat.S_ISREG(self._target.stat().st_mode):
                raise InputError(f"{path} is not a regular file, so it cannot be a state")
            lock = StateLock(self._target, LOCK_SECONDS)
            on_failure.callback(lock.release)
            self._identity = lock.status
            if only_to_read and _has_journal(self._target):  # which SQLite would play back
                raise InputError(
                    f"{path} holds a half-written commit, which a dry run may not undo",
                    cure="first run without --dry-run, and with an --until that releases nothing",
                )
            self._database = _connect(self._target)
            on_failure.callback(self._database.close)
            self._require_same_file()
            self._load(self._checked_version())
            if not only_to_read:
                self._make_private_and_durable()
            on_failure.pop_all()
        self._closer = weakref.finalize(self, _close, self._database, lock, os.getpid())

    def commit(
        self,
        checkpoint: Checkpoint,
        events: EventCheckpoint | None,
        totals: Totals,
        denominator: int,
        delivered: bool,
    ) -> None:
        """Store the new steps, all or none. When this returns, they are on the disk."""
        done = self.checkpoint.steps
        with self._transaction() as database:
            oldest = min(done, checkpoint.steps - KEPT_STEPS)
            database.execute("DELETE FROM records WHERE name = 'totals' AND step <= ?", [oldest])
            for start in range(0, len(totals[0]), RECORD_STEPS):
                part = [list(map(hex, column[start : start + RECORD_STEPS])) for column in totals]
                record = {"denominator": hex(denominator), "numerators": part}
                _put(database, "totals", done + start + len(part[0]), as_json(record))
            _replace(database, "progress", checkpoint.steps, checkpoint.encode())
            if events is not None:
                write = _put if events.amends else _replace
                write(database, "events", checkpoint.steps, events.encode())
            # A caller that goes on has all that it wants of the earlier totals.
            _replace(database, "delivered", checkpoint.steps if delivered else done, b"")
        self.checkpoint = checkpoint

    def correct(self, settings: Settings, columns: Sequence[str]) -> None:
        """For a state that has counted nothing."""
        with self._transaction() as database:
            _write_start(database, settings, columns)
        self.settings = settings
        self.checkpoint = Checkpoint.at_start(columns)

    def event_checkpoint(self) -> EventCheckpoint | None:
        """For a state that counts an event log. None until it has counted a step."""
        if self.checkpoint.steps == 0:
            return None
        with _reporting(self.path, "read"):
            covered = 0
            used: dict[str, int] = {}
            for step, data in self._records("events"):
                latest = EventCheckpoint.decode(data)
                _expect(latest.amends == covered)
                used |= latest.used
                covered = step
            _expect(covered == self.checkpoint.steps)
            return replace(latest, used=used, amends=0)

    def mark_delivered(self) -> None:
        with self._transaction() as database:
            _replace(database, "delivered", self.checkpoint.steps, b"")

    def delivered(self) -> int:
        """The last step whose total is known to have gone out."""
        with _reporting(self.path, "read"):
            return self._only("delivered")[0]

    def totals_from(self, first: int) -> list[list[Fraction]]:
        """For each step from `first` on, the stored total of each column."""
        with _reporting(self.path, "read"):
            oldest = self._oldest_total()
            following = self.checkpoint.steps + 1
            if not oldest <= first <= following:
                raise InputError(
                    f"{self.path} cannot resend from step {first}: it keeps the totals from step"
                    f" {oldest} on, and its next step is {following}"
                )
            rows = []
            for _, record in self._totals(first):
                denominator = int(record["denominator"], 16)
                for numerators in zip(*map(integers, record["numerators"]), strict=True):
                    rows.append([Fraction(numerator, denominator) for numerator in numerators])
            wanted = following - first
            return rows[len(rows) - wanted :]

    def close(self) -> None:
        self._closer()

    def _require_same_file(self) -> None:
        """The lock is on the file, and another file under its name would have none."""
        if not (self._target.exists() and os.path.samestat(self._identity, self._target.stat())):
            raise InputError(f"{self.path} was moved, replaced or deleted during the run")

    def _checked_version(self) -> int:
        execute = self._database.execute
        execute("BEGIN EXCLUSIVE")
        execute("PRAGMA locking_mode = EXCLUSIVE")  # on Windows, this keeps the lock
        (application,) = execute("PRAGMA application_id").fetchone()
        (version,) = execute("PRAGMA user_version").fetchone()
        # ANALYZE adds tables of statistics, which do no harm.
        query = "SELECT sql FROM sqlite_master WHERE sql NOT NULL AND name NOT GLOB 'sqlite_stat?'"
        schema = [sql for (sql,) in execute(query)]
        execute("ROLLBACK")
        if application != APPLICATION_ID:
            raise _not_a_state(self.path)
        if version > NEWEST_VERSION:
            raise InputError(f"{self.path} has version {version}, which needs a newer release")
        _expect(schema == [SCHEMA])
        _expect(execute("PRAGMA integrity_check").fetchall() == [("ok",)])
        return int(version)

    def _load(self, version: int) -> None:
        certificate = self._only("certificate")[1]
        self.settings = Settings.decode(certificate, self._only("settings")[1])
        _expect(self.settings.version == version)
        steps, data = self._only("progress")
        self.checkpoint = Checkpoint.decode(steps, data)
        _expect(self._oldest_total() - 1 <= self._only("delivered")[0] <= steps)

    def _make_private_and_durable(self) -> None:
        # Each commit empties the journal of its secrets, and a forked child's exit leaves it be.
        self._database.execute("PRAGMA journal_mode = TRUNCATE")
        if os.name != "posix":
            return
        if self._identity.st_mode & 0o077:  # before the first journal, which takes this mode
            self._target.chmod(self._identity.st_mode & 0o700)
            warnings.warn(f"others could open {self.path}; now only its owner can", stacklevel=1)
        # A new name, or the last commit of a process that was killed, may not be on the disk yet.
        for path in filter(Path.exists, (self._target.parent, _journal_of(self._target))):
            flush_path(path)

    def _oldest_total(self) -> int:
        """The step of the first stored total. From there they must run without a gap."""
        spans = [
            range(last - len(record["numerators"][0]) + 1, last + 1)
            for last, record in self._totals(0)
        ]
        following = self.checkpoint.steps + 1
        starts = [span.start for span in spans] + [following]
        _expect(starts[1:] == [span.stop for span in spans])
        _expect(bool(spans) or following == 1)
        return starts[0]

    def _totals(self, first: int) -> Iterator[tuple[int, Any]]:
        return ((last, json.loads(data)) for last, data in self._records("totals", first))

    def _records(self, name: str, first: int = 0) -> Iterator[tuple[int, bytes]]:
        query = "SELECT step, data, sha256 FROM records WHERE name = ? AND step >= ? ORDER BY step"
        for step, data, digest in self._database.execute(query, [name, first]).fetchall():
            _expect(digest == _digest(name, step, data))  # SQLite has no checksums of its own
            yield step, data

    def _only(self, name: str) -> tuple[int, bytes]:
        (record,) = self._records(name)
        return record

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        """It first makes sure that the file is still ours, in case its disk ignores locks."""
        with _reporting(self.path, "written"), self._database as database:
            self._require_same_file()
            database.execute("PRAGMA shrink_memory")  # so that the next read is from the file
            database.execute("BEGIN EXCLUSIVE")
            if self._only("progress")[0] != self.checkpoint.steps:
                raise InputError(f"{self.path} was changed by another process during the run")
            yield database


def _connect(path: Path) -> sqlite3.Connection:
    database = sqlite3.connect(
        f"{path.as_uri()}?mode=rw&vfs={SQLITE_VFS}",
        uri=True,
        timeout=LOCK_SECONDS,
        isolation_level=None,
        check_same_thread=False,
    )
    try:
        for setting in (
            "trusted_schema = OFF",
            "cell_size_check = ON",
            "synchronous = EXTRA",
            "fullfsync = ON",  # on macOS, a plain fsync stops at the drive's cache
            "secure_delete = ON",  # noise that is used up would reveal old items
            "temp_store = MEMORY",
        ):
            database.execute(f"PRAGMA {setting}")
    except BaseException:
        database.close()
        raise
    return database


def _close(database: sqlite3.Connection, lock: StateLock, owner: int) -> None:
    if os.getpid() == owner:
        with suppress(sqlite3.Error):
            database.execute("PRAGMA journal_mode = DELETE")  # so that no empty journal is left
        database.close()
        lock.release()


def _journal_of(path: Path) -> Path:
    return Path(f"{path}-journal")


def _has_journal(path: Path) -> bool:
    return _journal_of(path).exists() and _journal_of(path).stat().st_size > 0


def _write_new(draft: str, settings: Settings, columns: Sequence[str]) -> None:
    with closing(_connect(Path(draft))) as database:
        database.executescript(
            "PRAGMA journal_mode = MEMORY; PRAGMA auto_vacuum = FULL; BEGIN;"
            f" PRAGMA application_id = {APPLICATION_ID}; {SCHEMA}"
        )
        _put(database, "certificate", 0, settings.certificate)
        _put(database, "delivered", 0, b"")
        _write_start(database, settings, columns)
        database.commit()


def _write_start(database: sqlite3.Connection, settings: Settings, columns: Sequence[str]) -> None:
    database.execute(f"PRAGMA user_version = {settings.version}")
    _replace(database, "settings", 0, settings.encode())
    _replace(database, "progress", 0, Checkpoint.at_start(columns).encode())


def _put(database: sqlite3.Connection, name: str, step: int, data: bytes) -> None:
    record = (name, step, data, _digest(name, step, data))
    database.execute("INSERT INTO records VALUES (?, ?, ?, ?)", record)


def _replace(database: sqlite3.Connection, name: str, step: int, data: bytes) -> None:
    database.execute("DELETE FROM records WHERE name = ?", [name])
    _put(database, name, step, data)


def _digest(name: str, step: int, data: bytes) -> bytes:
    return hashlib.sha256(f"{name} {step} ".encode() + data).digest()


def _expect(condition: bool) -> None:
    if not condition:
        raise ValueError


def _not_a_state(path: Path) -> InputError:
    return InputError(f"{path} is not a state of certify count, or it is damaged")


@contextmanager
def _reporting(path: Path, action: str) -> Iterator[None]:
    """Every failure becomes an InputError that quotes nothing from the file."""
    damaged = InputError(f"{path} is damaged, so its run cannot go on")
    in_use = InputError(f"{path} is in use by another counter")
    try:
        yield
    except InputError:
        raise
    except InUse:
        raise in_use from None
    except OSError as error:
        raise InputError(f"{path} cannot be {action}: {error.strerror}") from None
    except sqlite3.Error as error:
        match getattr(error, "sqlite_errorcode", 0) & 0xFF:
            case sqlite3.SQLITE_BUSY:
                raise in_use from None
            case sqlite3.SQLITE_NOTADB:
                raise _not_a_state(path) from None
            case sqlite3.SQLITE_FULL:
                raise InputError(f"{path} cannot be {action}: the disk is full") from None
            case sqlite3.SQLITE_IOERR | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_READONLY:
                raise InputError(
                    f"{path} cannot be {action}: {error}",
                    cure="check the free space, and your permissions on the file and its folder",
                ) from None
        raise damaged from None
    except (ValueError, TypeError, LookupError, ArithmeticError, AttributeError):
        raise damaged from None
