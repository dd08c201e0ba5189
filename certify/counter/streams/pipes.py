"""Reading and writing where "not yet" must never be taken for "no more"."""

import errno
import os
import select
import time
from collections.abc import Iterator
from contextlib import suppress
from stat import S_ISREG
from typing import IO, Any, BinaryIO

CHUNK_BYTES = 2**18
ATOMIC_BYTES = getattr(select, "PIPE_BUF", 512)  # a pipe takes this much whole, or not at all


def chunks_of(stream: BinaryIO) -> Iterator[bytes]:
    """Whatever has arrived, without waiting for a full buffer, until the real end."""
    raw = _unbuffered(stream)
    while (chunk := raw.read(CHUNK_BYTES)) != b"":
        if chunk is None:
            _wait([raw], [])
        else:
            yield chunk


def write_lines(stream: BinaryIO, lines: bytes) -> None:
    """Each write ends with a line, so that a kill leaves no part of a total in a pipe."""
    raw = _unbuffered(stream)
    done = 0
    while done < len(lines):
        stop = lines.rfind(b"\n", done, done + ATOMIC_BYTES) + 1
        if stop == 0:  # one line is longer than that
            stop = lines.index(b"\n", done) + 1
        try:
            written = raw.write(lines[done:stop])
        except OSError as error:
            if error.errno == errno.EINVAL:  # how Windows reports a closed pipe
                raise BrokenPipeError from None
            line_start = lines.rfind(b"\n", 0, done) + 1
            _take_back(raw, done - line_start)
            raise
        if written is None:
            _wait([], [raw])
        else:
            done += written


def is_file_with_content(stream: BinaryIO) -> bool:
    with suppress(OSError):  # a stream in memory has no descriptor
        status = os.fstat(stream.fileno())
        return S_ISREG(status.st_mode) and status.st_size > 0
    return False


def are_one_file(first: IO[Any], second: IO[Any]) -> bool:
    with suppress(OSError):
        return os.path.sameopenfile(first.fileno(), second.fileno())
    return False


def _take_back(raw: BinaryIO, count: int) -> None:
    """What a full disk left of a total would pass for another total, or join the next one."""
    with suppress(OSError):
        if count and (end := raw.tell()) == os.fstat(raw.fileno()).st_size:
            raw.truncate(raw.seek(end - count))


def _unbuffered(stream: BinaryIO) -> BinaryIO:
    """A raw stream answers None where it would block. A buffered one may answer as at the end."""
    return getattr(stream, "raw", stream)


def _wait(readers: list[BinaryIO], writers: list[BinaryIO]) -> None:
    try:
        select.select(readers, writers, [])
    except (OSError, ValueError):  # Windows can select only sockets
        time.sleep(0.01)
