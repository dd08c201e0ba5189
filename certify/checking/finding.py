"""From what a user names (files, folders, shipped names, objects) to the certificates in it."""

import os
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..support.files import OTHER_ARCHIVES, StrPath
from .certificate import Certified, certificate_of, read_bytes
from .shipped import located

SUFFIXES = (".json", ".json.gz")
Source = StrPath | Certified


@dataclass(frozen=True)
class Found:
    """A certificate's file, or its bytes under a made-up name if it came as an object."""

    path: Path
    data: bytes | None = None

    def read(self, limits: Limits) -> bytes:
        return read_bytes(self.path, limits) if self.data is None else self.data


def find_sources(sources: Sequence[Source]) -> list[Found]:
    """Each certificate once, in the order given. Objects are called certificate-1 and so on."""
    found: dict[str | bytes, Found] = {}
    objects = 0
    for source in sources:
        if isinstance(source, str | os.PathLike):
            for file in _files_of(source):
                found.setdefault(os.path.realpath(file), Found(file))
        elif isinstance(source, list | tuple):
            raise InputError("give each certificate as an argument of its own, as in check(*paths)")
        elif (data := certificate_of(source).data) not in found:
            objects += 1
            found[data] = Found(Path(f"certificate-{objects}"), data)
    return list(found.values())


def find_certificates(paths: Sequence[StrPath]) -> list[Path]:
    """Each file or shipped certificate named, and each .json or .json.gz below a folder, once."""
    return [found.path for found in find_sources(paths)]


def _files_of(given: StrPath) -> list[Path]:
    if os.fspath(given) == "":  # an unset shell variable must not mean the current folder
        raise InputError("a path is empty")
    path = located(given)
    files = sorted(_below(path)) if os.path.isdir(path) else [path]
    if not files:
        raise InputError(f"{path}: the folder holds no certificate (.json or .json.gz)")
    return files


def _below(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename}: cannot be read: {error.strerror}")

    entered = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        entered.add(os.path.realpath(parent))
        folders[:] = [
            name
            for name in folders
            if not name.startswith(".") and os.path.realpath(Path(parent, name)) not in entered
        ]
        for path in (Path(parent, name) for name in names if not name.startswith(".")):
            if path.name.lower().endswith(SUFFIXES):
                yield path
            elif path.stem.lower().endswith(".json") and path.suffix.lower() in OTHER_ARCHIVES:
                warnings.warn(f"{path} is passed over; to include it, unpack it", stacklevel=1)
