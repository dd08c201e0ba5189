"""A certificate that the kernel has verified, and its way to and from a file."""

import copy
import gzip
import zlib
from collections.abc import Iterable
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path
from typing import Protocol

from ..kernel.bounds import Progress
from ..kernel.decoding import decode
from ..kernel.errors import InputError, Rejected
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.reader import Node
from ..kernel.verdict import Verdict, check, no_progress
from ..support.file_types import FileType, file_type
from ..support.files import StrPath, read_bounded, write_atomically
from .shipped import located, shipped_certificates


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
        self._verdict = verdict_on(self._data, limits, progress)
        if not self._verdict.verified:
            failure = InputError if self._verdict.status == "unreadable" else Rejected
            cause = "; ".join(self._verdict.problems)
            raise failure(cause, failed_claims=self._verdict.failed_claims)

    def __repr__(self) -> str:
        return f"<Certificate of kind {self._verdict.summary}>"

    @classmethod
    def load(
        cls, path: StrPath, *, limits: Limits = DEFAULT_LIMITS, progress: Progress = no_progress
    ) -> "Certificate":
        try:
            return cls(read_bytes(located(path), limits), limits=limits, progress=progress)
        except (InputError, Rejected) as error:
            raise error.at(path) from None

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


class HoldsCertificate(Protocol):
    """A Plan or a PlanRow, for the folders that cannot import them."""

    @property
    def certificate(self) -> Certificate: ...


Certified = Certificate | HoldsCertificate


def certificate_of(given: object) -> Certificate:
    """A certificate, or that of a Plan or a PlanRow."""
    certificate = getattr(given, "certificate", given)
    if not isinstance(certificate, Certificate):
        raise InputError(
            f"expected a Certificate or a Plan, found {type(given).__name__}",
            cure="Certificate.load reads one from a file",
        )
    return certificate


def witness_for(given: object, *kinds: str) -> Node:
    """The witness of a verified certificate of one of these kinds."""
    certificate = certificate_of(given)
    if certificate.verdict.kind not in kinds:
        raise InputError(
            f"expected a certificate of kind {' or '.join(map(repr, kinds))},"
            f" found one of kind {certificate.verdict.kind!r}"
        )
    return witness_of(certificate)


def verdict_on(data: bytes, limits: Limits, progress: Progress) -> Verdict:
    """The kernel's verdict, and what to do about a file that is no certificate at all."""
    verdict = check(data, limits, progress)
    if verdict.status != "unreadable" or verdict.kind is not None:
        return verdict
    if other := file_type(_first_block(data)):
        cure = "it is no certificate, but certify emit factorization makes one of a matrix"
        return replace(verdict, problems=(str(other.refusal(cure)),))
    if _is_other_json(data, limits):
        advice = (
            "this JSON is not a certificate; if it only shares a folder with some, name those"
            " files, or move it out"
        )
        return replace(verdict, problems=(*verdict.problems, advice))
    return verdict


def _first_block(data: bytes) -> bytes:
    """The start of the content, unpacked if it is gzipped. A damaged gzip file has none."""
    if file_type(data) is not FileType.GZIP:
        return data[:512]
    try:
        return zlib.decompressobj(wbits=31).decompress(data[: 2**16], 512)
    except zlib.error:
        return b""


def _is_other_json(data: bytes, limits: Limits) -> bool:
    try:
        document = decode(data, limits)
    except (InputError, MemoryError):
        return False
    return not isinstance(document, dict) or not (
        document.get("format") == "certify" or "witness" in document
    )


def file_contents(certificate: Certificate, path: StrPath) -> bytes:
    """The bytes that belong in a file called `path`."""
    packed = file_type(certificate.data) is FileType.GZIP
    if packed == (Path(path).suffix.lower() == ".gz"):
        return certificate.data
    if packed:
        return gzip.decompress(certificate.data)
    return gzip.compress(certificate.data, compresslevel=6, mtime=0)


def with_remarks(certificate: Certificate, remarks: Iterable[str]) -> Certificate:
    """The same certificate with more remarks, for a finder that must see the verdict first."""
    remarked = copy.copy(certificate)
    remarked._remarks += tuple(remarks)
    return remarked


def witness_of(certificate: Certificate) -> Node:
    """The witness, for the `read` function of its kind in the kernel."""
    limits = certificate._limits
    return Node(decode(certificate.data, limits), "", limits)["witness"]


def read_bytes(path: Path, limits: Limits) -> bytes:
    try:
        return read_bounded(path, limits)
    except OSError as error:
        hint = _perhaps_meant(str(path)) if isinstance(error, FileNotFoundError) else ""
        raise InputError(f"cannot be read: {error.strerror}{hint}") from None


def _perhaps_meant(name: str) -> str:
    if name == "-":
        return "; for standard input, write /dev/stdin"
    near = get_close_matches(name.removesuffix(".json"), shipped_certificates(), n=1, cutoff=0.8)
    return f"; for the certificate shipped with certify, write {near[0]}" if near else ""
