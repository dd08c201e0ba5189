"""Reading a file or a stream without passing a limit on its size."""

import io
import os
from collections.abc import Iterator
from pathlib import Path

from .kernel.limits import Limits

_CHUNK_BYTES = 2**20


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
