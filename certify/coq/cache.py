"""The compiled library, in the user's cache.

    coq-VERSION-DIGEST/   the modules compiled so far from one state of the sources
    modules/KEY.vo        each module ever compiled, so that a change to one spares the others

A file gets its name only when it is whole. Its permissions follow the umask, and nothing is
written when all that is needed is there, so that users can share a cache.
"""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from threading import Event

from filelock import FileLock, Timeout
from platformdirs import user_cache_path

from ..kernel.bounds import Progress
from ..kernel.errors import InputError
from ..kernel.verdict import no_progress
from . import library
from .compiler import Compiler
from .jobs import GLANCE, Cancelled, run_jobs


def compiled_library(compiler: Compiler, text: str, progress: Progress = no_progress) -> Path:
    """A folder for `coqc -Q FOLDER Certify`, with every module that the Coq `text` needs."""
    files = library.sources()
    needs = library.needed_by(text, files)
    probed = run_jobs(lambda _, stop: compiler.fingerprint(stop), {"probe": []}, no_progress)
    cache = Path(os.environ.get("CERTIFY_CACHE") or user_cache_path("certify")).absolute()
    folder = cache / f"coq-{compiler.version}-{_digest(probed['probe'], files)}"
    build = _Build(compiler, probed["probe"], files, needs, folder)
    try:
        if not all(build.compiled(file).is_file() for file in needs):
            run_jobs(build.provide, needs, progress)
    except OSError as error:
        raise InputError(
            f"cannot build the Coq library in {cache}: {error.strerror};"
            " set CERTIFY_CACHE to another folder"
        ) from error
    return folder


@dataclass
class _Build:
    compiler: Compiler
    fingerprint: str
    files: Mapping[str, bytes]
    needs: Mapping[str, list[str]]
    folder: Path

    def compiled(self, file: str) -> Path:
        return (self.folder / file).with_suffix(".vo")

    def provide(self, file: str, stop: Event) -> None:
        """Put one module in the folder, once those that it requires are there."""
        target = self.compiled(file)
        if target.is_file():
            return
        required = [
            sha256(self.compiled(other).read_bytes()).digest() for other in self.needs[file]
        ]
        key = _digest(self.fingerprint, file, self.files[file], required)
        stored = self.folder.parent / "modules" / f"{key}.vo"
        stored.parent.mkdir(parents=True, exist_ok=True)
        target.parent.mkdir(parents=True, exist_ok=True)
        with _locked(stored.with_suffix(".lock"), stop), _empty(stored.with_suffix("")) as draft:
            if not stored.is_file():
                self._compile(file, draft, stop).replace(stored)
            _duplicate(stored, draft / "copy").replace(target)

    def _compile(self, file: str, draft: Path, stop: Event) -> Path:
        source = draft / file
        source.parent.mkdir(exist_ok=True)
        source.write_bytes(self.files[file])
        compilation = self.compiler.compile(source, [self.folder, draft], stop)
        if compilation.status != 0:
            place = f"{source.name} of certify's library, with Coq {self.compiler.version}"
            raise InputError(f"cannot compile {place}. {compilation.complaint}")
        return source.with_suffix(".vo")


def _digest(*parts: object) -> str:
    return sha256(repr(parts).encode()).hexdigest()[:24]


def _duplicate(original: Path, copy: Path) -> Path:
    try:
        os.link(original, copy)
    except OSError:  # the file system has no hard links, or the original is another user's
        shutil.copyfile(original, copy)
    return copy


@contextmanager
def _locked(path: Path, stop: Event) -> Iterator[None]:
    lock = FileLock(path, mode=0o666)  # whoever may write to the cache must be able to take it
    while not lock.is_locked:
        try:
            lock.acquire(timeout=GLANCE)
        except Timeout:
            if stop.is_set():
                raise Cancelled from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _empty(folder: Path) -> Iterator[Path]:
    """A folder to work in. What a killed process left in it is removed first."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
