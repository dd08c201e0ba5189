"""From what a user names (files, folders, shipped names, objects) to loaded certificates."""

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..kernel.bounds import Progress
from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..kernel.verdict import Verdict, no_progress
from ..support.files import OTHER_ARCHIVES, StrPath
from .certificate import Certificate, Certified, certificate_of, read_bytes, verdict_on
from .shipped import located, shipped

SUFFIXES = (".json", ".json.gz")
Source = StrPath | Certified
FileProgress = Callable[[Path, int, int], None]  # a file, the steps done, and the steps in all


@dataclass(frozen=True)
class Found:
    """A certificate's file, or an object under a made-up name."""

    path: Path
    given: Certificate | None = None

    @classmethod
    def of(cls, source: Source, number: int) -> "Found":
        """One file, shipped name or object. An object is called certificate-NUMBER."""
        if isinstance(source, str | os.PathLike):
            return cls(Path(source))
        return cls(Path(f"certificate-{number}"), certificate_of(source))

    def read(self, limits: Limits) -> bytes:
        return read_bytes(self.path, limits) if self.given is None else self.given.data

    def check(self, limits: Limits, progress: FileProgress | None) -> tuple[bytes, Verdict]:
        """The bytes, and the kernel's verdict on them. A bad file gets a verdict too."""
        try:
            data = self.read(limits)
        except InputError as error:
            return b"", Verdict(status="unreadable", problems=(str(error),))
        return data, verdict_on(data, limits, self._started(progress))

    def load(self, limits: Limits, progress: FileProgress | None = None) -> Certificate:
        """The verified certificate, or else an InputError or Rejected that names the file."""
        report = self._started(progress)
        return self.given or Certificate.load(self.path, limits=limits, progress=report)

    def _started(self, progress: FileProgress | None) -> Progress:
        report = no_progress if progress is None else partial(progress, self.path)
        report(0, 1)
        return report


def find_sources(sources: Sequence[Source]) -> list[Found]:
    """Each certificate once, in the order given. With no source, the shipped ones."""
    found: dict[str | bytes, Found] = {}
    for source in sources or [shipped("certificates")]:
        if isinstance(source, str | os.PathLike):
            for file in _files_of(source):
                found.setdefault(os.path.realpath(file), Found(file))
        elif isinstance(source, list | tuple):
            raise InputError("give each certificate as an argument of its own, as in check(*paths)")
        else:
            objects = sum(isinstance(key, bytes) for key in found)
            found.setdefault(certificate_of(source).data, Found.of(source, objects + 1))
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
