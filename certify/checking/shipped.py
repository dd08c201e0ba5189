"""Where the files that travel with the package are."""

import os
from pathlib import Path

from ..support.files import StrPath


def shipped(name: str) -> Path:
    """`certificates`, `proofs` or `docs/format.md`, in an installed wheel or in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "data"
    return (installed if installed.is_dir() else package.parent) / name


def shipped_certificates() -> dict[str, Path]:
    """By name, which is the file's name without .json."""
    return {path.stem: path for path in sorted(shipped("certificates").glob("*.json"))}


def located(path: StrPath) -> Path:
    """`path`, or where nothing is called so, the shipped certificate of that name."""
    if os.path.lexists(path):
        return Path(path)
    return shipped_certificates().get(os.fspath(path), Path(path))
