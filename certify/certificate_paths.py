"""From the files, folders and shipped names that a user gives to the certificates among them."""

import os
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from .files import OTHER_ARCHIVES, StrPath
from .kernel.errors import InputError
from .shipped import located

SUFFIXES = (".json", ".json.gz")


def find_certificates(paths: Sequence[StrPath]) -> list[Path]:
    """Each file or shipped certificate named, and each .json or .json.gz below a folder, once."""
    found: dict[str, Path] = {}
    for given in paths:
        if os.fspath(given) == "":  # an unset shell variable must not mean the current folder
            raise InputError("a path is empty")
        path = located(given)
        files = sorted(_below(path)) if os.path.isdir(path) else [path]
        if not files:
            raise InputError(f"{path}: the folder holds no certificate (.json or .json.gz)")
        for file in files:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())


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
