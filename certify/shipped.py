"""Where the files that travel with the package are."""

from pathlib import Path


def shipped(name: str) -> Path:
    """`certificates`, `proofs` or `docs/format.md`, in an installed wheel or in a checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "data"
    return (installed if installed.is_dir() else package.parent) / name
