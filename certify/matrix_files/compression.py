"""Getting at the bytes of a compressed stream or a zip member, within the limits."""

import bz2
import gzip
import io
import lzma
import zipfile
from collections.abc import Callable

from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..support.file_types import FileType, file_type
from ..support.files import bounded_chunks
from .refusals import reporting_damage

_ENCRYPTED_FLAG = 1
_STREAMS: dict[FileType, Callable[[io.BytesIO], io.BufferedIOBase]] = {
    FileType.GZIP: gzip.open,
    FileType.BZIP2: bz2.open,
    FileType.XZ: lzma.open,
}


def decompressed(data: bytes, limits: Limits) -> bytes:
    """The content of a gzip, bzip2 or xz file. Any other data comes back as it is."""
    kind = file_type(data)
    if kind not in _STREAMS:
        return data
    with reporting_damage(kind.name.lower()), _STREAMS[kind](io.BytesIO(data)) as stream:
        # No size that these declare can be relied on, so measure first, keeping nothing.
        size = sum(map(len, bounded_chunks(stream, limits, "unpacked_bytes", "its unpacked size")))
        stream.seek(0)
        return stream.read(size)


def admit_unpacked(size: int, limits: Limits) -> None:
    """Refuse a declared size before anything is unpacked."""
    limits.enforce("unpacked_bytes", size, f"its unpacked size of {size:,} bytes")


def zip_names(archive: zipfile.ZipFile) -> list[str]:
    """The names of its files, without folders and without what macOS adds."""
    names = archive.namelist()
    return [name for name in names if not name.startswith("__MACOSX/") and not name.endswith("/")]


def zip_member(
    archive: zipfile.ZipFile, name: str, limits: Limits, first_bytes: int | None = None
) -> bytes:
    """A member's content, or only its first bytes. No more is unpacked than it declares."""
    member = archive.getinfo(name)
    # zipfile cannot bound the output of its other methods.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the zip file uses an unusual compression method", cure="unpack it first")
    if member.flag_bits & _ENCRYPTED_FLAG:
        raise InputError("the zip file is encrypted", cure="unpack it first")
    if first_bytes is None:
        admit_unpacked(member.file_size, limits)
    with archive.open(member) as stream:
        return stream.read(first_bytes or member.file_size)
