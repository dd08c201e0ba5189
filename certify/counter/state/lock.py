"""The lock that keeps a state to one counter.

SQLite's own locks on POSIX belong to the process, which loses them when it closes any descriptor
of the file, as after a backup or a checksum. This lock belongs to one open file instead. It also
conflicts with SQLite's, so it keeps out other programs that use SQLite, and our own connection
must take none. On Windows, SQLite's locks belong to one handle, and serve as they are.
"""

import os
import struct
import sys
import time
import weakref
from pathlib import Path

RETRY_SECONDS = 0.02

if sys.platform == "win32":
    SQLITE_VFS = "win32"

    def _try_to_lock(descriptor: int) -> bool:
        return True

else:
    import fcntl

    # Not the option nolock=1. With that, SQLite would still ask whether anyone has a lock, see
    # ours, and leave a half-written commit in place.
    SQLITE_VFS = "unix-none"

    def _try_to_lock(descriptor: int) -> bool:
        try:
            if sys.platform == "linux":  # where flock and SQLite's locks ignore each other
                whole_file = struct.pack("hhqqi4x", fcntl.F_WRLCK, os.SEEK_SET, 0, 0, 0)
                fcntl.fcntl(descriptor, fcntl.F_OFD_SETLK, whole_file)
            else:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            return False
        return True


class InUse(Exception):
    """Someone else holds the lock."""


class StateLock:
    """Held until `release`, or until the process ends. `status` is that of the locked file."""

    def __init__(self, path: Path, patience: float) -> None:
        self._file = path.open("r+b", buffering=0)
        _held.add(self)
        try:
            self.status = os.fstat(self._file.fileno())
            deadline = time.monotonic() + patience
            while not _try_to_lock(self._file.fileno()):
                if time.monotonic() >= deadline:
                    raise InUse
                time.sleep(RETRY_SECONDS)
        except BaseException:
            self.release()
            raise

    def release(self) -> None:
        self._file.close()


def _release_in_child() -> None:
    """A child's copy of a descriptor would keep the lock after its parent had let go."""
    for lock in _held:
        lock.release()


_held: weakref.WeakSet[StateLock] = weakref.WeakSet()
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_release_in_child)
