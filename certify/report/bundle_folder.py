"""A bundle on disk: its digests, telling it from any other folder, and replacing it whole."""

import os
import re
import shutil
from collections.abc import Iterator, Mapping
from hashlib import sha256
from pathlib import Path

from ..kernel.errors import InputError
from ..support.files import OTHER_ARCHIVES, spare_name, write_atomically

HEADING = "Certificates for private continual counting"  # the first line of README.txt
SUMS = "SHA256SUMS"
# Not among the digests, so that they still hold where hidden files are dropped.
UNLISTED = {".gitattributes": b"# Converted line ends would change the digests.\n* -text\n"}
# What using a bundle leaves in it: nobody's work is lost with these.
LEFTOVERS = re.compile(
    r"(.*/)?(\.DS_Store|Thumbs\.db|__pycache__/.*\.pyc)"
    r"|coq/_build/.*|proofs/coq/(.*\.(vo|vos|vok|glob|aux|d|cache)|Makefile(\.conf)?)"
)


def sealed(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """The files in order, with their digests and what keeps those true."""
    sums = "".join(f"{sha256(files[name]).hexdigest()}  {name}\n" for name in sorted(files))
    return dict(sorted({**files, **UNLISTED, SUMS: sums.encode()}.items()))


def is_bundle(folder: Path) -> bool:
    """Whether some release of certify wrote this folder. It may have changed since."""
    readme = folder / "README.txt"
    try:
        if not ((folder / SUMS).is_file() and readme.is_file()):
            return False
        with readme.open("rb") as stream:
            return stream.readline(200).rstrip() == HEADING.encode()
    except OSError:
        return False


def require_replaceable(target: Path) -> None:
    """Raise InputError unless a bundle can go there without the loss of anybody's work."""
    try:
        reason = _obstacle(target)
    except OSError as error:
        reason = error.strerror
    if reason is not None:
        raise InputError(f"cannot write {target}: {reason}")


def write_folder(files: Mapping[str, bytes], target: Path) -> None:
    """Fill a draft beside the target, and only then swap the two."""
    folder = Path(os.path.realpath(target))
    draft = spare_name(folder)
    old = spare_name(folder)
    try:
        for name, data in files.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            write_atomically({draft / name: data})
        require_replaceable(target)  # again, because checking can take minutes
        if folder.is_dir():
            shutil.copymode(folder, draft)
            folder.rename(old)
        draft.rename(folder)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}") from error
    finally:
        if old.exists() and draft.exists():  # stopped between the two renames
            old.rename(folder)
        for spare in draft, old:
            shutil.rmtree(spare, ignore_errors=True)


def _obstacle(target: Path) -> str | None:
    folder = Path(os.path.realpath(target))
    if target.suffix.lower() in (*OTHER_ARCHIVES, ".gz"):
        return "a bundle is a folder or a .zip file"
    if not folder.parent.is_dir():
        return f"the folder {target.parent} does not exist"
    if not folder.exists():
        return None
    if not folder.is_dir():
        return "it is a file, and its name does not end in .zip"
    if any(folder.iterdir()) and not is_bundle(folder):
        return "the folder is not empty, and not a bundle; remove it, or name a new one"
    if Path.cwd().is_relative_to(folder):  # replacing it would strand the user's shell
        return "it holds the current folder; leave it first, or name a new one"
    if is_bundle(folder) and (name := next(_changes(folder), None)) is not None:
        return f"{name} was added to that bundle or changed; move it out, or name a new folder"
    return None


def _changes(folder: Path) -> Iterator[str]:
    """The files that the bundle did not come with. Converted line ends are no change."""
    lines = (folder / SUMS).read_text(encoding="ascii", errors="replace").splitlines()
    entries = (line.partition("  ") for line in lines)
    digests = {name: digest for digest, _, name in entries}
    digests |= {name: sha256(data).hexdigest() for name, data in UNLISTED.items()}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if path.is_symlink() or not (path.is_file() or path.is_dir()):
            yield name
        elif path.is_dir() or name == SUMS:
            continue
        elif name in digests:
            data = path.read_bytes()
            versions = data, data.replace(b"\r\n", b"\n")
            if digests[name] not in (sha256(version).hexdigest() for version in versions):
                yield name
        elif not LEFTOVERS.fullmatch(name):
            yield name
