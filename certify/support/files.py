"""Reading files within a limit, and writing them so that a failure leaves the old state whole."""

import errno
import io
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from ..kernel.errors import InputError
from ..kernel.limits import Limits

StrPath = str | os.PathLike[str]
OTHER_ARCHIVES = (".zip", ".xz", ".bz2", ".zst", ".7z", ".rar", ".tar", ".tgz")  # than .gz
UNSUPPORTED = (errno.EINVAL, errno.ENOTSUP, errno.ENOTTY)  # how a file system lacks a request
_CHUNK_BYTES = 2**20


def require_writable(path: StrPath) -> None:
    """Fail now, before long work whose result would have nowhere to go."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"cannot write {target}: it is a folder")
    if target.exists() and not target.is_file():
        raise InputError(f"cannot write {target}: it is not a regular file")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: the folder {target.parent} does not exist")
    if not os.access(target.parent, os.W_OK):
        raise InputError(f"cannot write {target}: the folder {target.parent} is read-only")


def require_distinct(output: Path, inputs: Iterable[Path | None], complaint: str) -> None:
    """Refuse an output that is one of the inputs, under any name."""
    for source in inputs:
        if source is not None and output.exists() and source.exists() and output.samefile(source):
            raise InputError(f"{complaint} {source}")


def flush_to_disk(descriptor: int) -> None:
    """Return once what was written to this open file would survive a power cut."""
    if sys.platform == "darwin":  # where fsync stops at the drive's cache
        import fcntl

        try:
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
        except OSError as error:
            if error.errno not in UNSUPPORTED:
                raise
    os.fsync(descriptor)


def flush_path(path: Path) -> None:
    """Flush a file, or the names in a folder, where the system can do so by name."""
    if os.name != "posix":
        return
    descriptor = os.open(path, os.O_RDONLY)
    try:
        flush_to_disk(descriptor)
    except OSError as error:
        if error.errno not in UNSUPPORTED:
            raise
    finally:
        os.close(descriptor)


def spare_name(path: Path) -> Path:
    """A hidden name beside `path`, for a draft of it."""
    return path.with_name(f".certify-{secrets.token_hex(8)}.tmp")


def write_atomically(contents: Mapping[Path, bytes]) -> None:
    """Write each file in full beside its target, and only then move them all into place."""
    drafts: dict[Path, Path] = {}
    try:
        for path, data in contents.items():
            require_writable(path)
            target = path.resolve()  # keep a symbolic link, and replace what it points to
            drafts[target] = draft = spare_name(target)
            with draft.open("xb") as stream:
                stream.write(data)
                stream.flush()
                flush_to_disk(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
        for path, draft in drafts.items():
            draft.replace(path)
        for folder in {path.parent for path in drafts}:
            with suppress(PermissionError):  # a folder that we may write to, but not read
                flush_path(folder)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def read_bounded(path: Path, limits: Limits) -> bytes:
    """The bytes of a file or a pipe, within the limit `file_bytes`. It may raise OSError."""
    with path.open("rb") as stream:
        size = os.fstat(stream.fileno()).st_size  # 0 for a pipe
        limits.enforce("file_bytes", size, f"a file of {size:,} bytes")
        return b"".join(bounded_chunks(stream, limits, "file_bytes", "the input", expected=size))


def bounded_chunks(
    stream: io.BufferedIOBase, limits: Limits, limit: str, what: str, expected: int = 0
) -> Iterator[bytes]:
    """The rest of `stream`, in pieces. It is refused as `what` once it passes the named limit.

    The bytes that are `expected` come in one piece, so that joining the pieces copies nothing.
    """
    size = 0
    while chunk := stream.read(max(expected - size, _CHUNK_BYTES)):
        size += len(chunk)
        limits.enforce(limit, size, what)
        yield chunk
