"""A certificate that the kernel has verified, and its way to and from a file."""

import gzip
from collections.abc import Iterable
from pathlib import Path

from .files import StrPath, write_atomically
from .kernel.bounds import Progress
from .kernel.decoding import decode
from .kernel.errors import InputError, Rejected
from .kernel.limits import DEFAULT_LIMITS, Limits
from .kernel.reader import Node
from .kernel.verdict import Verdict, check, no_progress


class Certificate:
    """The bytes of a verified certificate. Any other bytes raise InputError or Rejected."""

    def __init__(
        self,
        data: bytes,
        *,
        limits: Limits = DEFAULT_LIMITS,
        progress: Progress = no_progress,
        remarks: Iterable[str] = (),
    ) -> None:
        self._data, self._limits, self._remarks = bytes(data), limits, tuple(remarks)
        self._verdict = check(self._data, limits, progress)
        if not self._verdict.verified:
            failure = InputError if self._verdict.status == "unreadable" else Rejected
            raise failure("; ".join(self._verdict.problems))

    @classmethod
    def load(cls, path: StrPath, *, limits: Limits = DEFAULT_LIMITS) -> "Certificate":
        try:
            return cls(read_bytes(Path(path), limits), limits=limits)
        except (InputError, Rejected) as error:
            raise type(error)(f"{path}: {error}") from None

    @property
    def data(self) -> bytes:
        return self._data

    @property
    def verdict(self) -> Verdict:
        return self._verdict

    @property
    def remarks(self) -> tuple[str, ...]:
        """What the finder of the witness noticed. They are not saved, and nothing checks them."""
        return self._remarks

    def save(self, path: StrPath) -> None:
        """Write atomically, compressed if the name ends in .gz."""
        write_atomically({Path(path): file_contents(self, path)})


def file_contents(certificate: Certificate, path: StrPath) -> bytes:
    """The bytes that belong in a file called `path`."""
    packed = certificate.data.startswith(b"\x1f\x8b")
    if packed == (Path(path).suffix.lower() == ".gz"):
        return certificate.data
    if packed:
        return gzip.decompress(certificate.data)
    return gzip.compress(certificate.data, compresslevel=6, mtime=0)


def witness_of(certificate: Certificate) -> Node:
    """The witness, for the `read` function of its kind in the kernel."""
    limits = certificate._limits
    return Node(decode(certificate.data, limits), "", limits)["witness"]


def read_bytes(path: Path, limits: Limits) -> bytes:
    try:
        limits.enforce("file_bytes", path.stat().st_size, "the size of the file")
        chunks, size = [], 0
        with path.open("rb") as stream:
            while chunk := stream.read(2**24):  # a pipe has no size to ask for
                chunks.append(chunk)
                size += len(chunk)
                limits.enforce("file_bytes", size, "the size of the file")
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    return b"".join(chunks)
