"""The verified certificates that a report or a bundle is made of, each under a name of its own."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import filterfalse
from pathlib import Path

from ..certificate import Certificate, read_bytes
from ..certificate_paths import find_certificates
from ..files import StrPath
from ..kernel.errors import InputError, Rejected
from ..kernel.limits import Limits
from ..kernel.rules import RULES, Rule
from ..kernel.verdict import Verdict, no_progress
from ..shipped import shipped
from .bundle_folder import is_bundle

FileProgress = Callable[[Path, int, int], None]
LONGEST_STEM = 48
DIGEST_STEP = 8
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Result:
    name: str  # safe in a file system, a shell, LaTeX and Markdown
    path: Path
    certificate: Certificate

    @property
    def verdict(self) -> Verdict:
        return self.certificate.verdict

    @property
    def place_in_bundle(self) -> Path:
        packed = self.certificate.data.startswith(b"\x1f\x8b")
        return Path("certificates", self.name + (".json.gz" if packed else ".json"))


def verified_results(
    paths: Sequence[StrPath], limits: Limits, progress: FileProgress | None = None
) -> list[Result]:
    """All the certificates in these files and folders, by name; with no path, the shipped ones.

    Each file is read once. If any fails, this raises InputError or Rejected, whichever gives
    the exit status of `certify check`.
    """
    found: dict[tuple[str, str], tuple[str, Path, Certificate]] = {}
    failures: list[tuple[Path, Exception]] = []
    for path in _sources(paths or [_shipped_folder()]):
        report = no_progress if progress is None else partial(progress, path)
        report(0, 1)
        try:
            certificate = Certificate(read_bytes(path, limits), limits=limits, progress=report)
        except (InputError, Rejected) as error:
            failures.append((path, error))
            continue
        stem = _safe_stem(path)
        key = (stem.lower(), certificate.verdict.sha256 or "")
        if key not in found or stem < found[key][0]:  # one file, copied, counts once
            found[key] = (stem, path, certificate)
    if failures:
        unreadable = any(isinstance(error, InputError) for _, error in failures)
        message = "; ".join(f"{path}: {error}" for path, error in failures)
        raise InputError(message) if unreadable else Rejected(message)
    names = _distinct([stem for stem, _, _ in found.values()], [digest for _, digest in found])
    results = [Result(name, *entry[1:]) for name, entry in zip(names, found.values(), strict=True)]
    return sorted(results, key=lambda result: result.name)


def rules_used(results: Sequence[Result]) -> list[Rule]:
    used = {rule for result in results for rule in result.verdict.rules}
    return sorted(used, key=RULES.index)


def _sources(paths: Sequence[StrPath]) -> list[Path]:
    """Where a folder holds certificates and also a bundle, the bundle's are stale or copies."""
    kept: list[Path] = []
    for given in paths:
        found = find_certificates([given])
        kept += [path for path in found if not is_bundle(path.parent.parent)] or found
    return find_certificates(kept)


def _shipped_folder() -> Path:
    folder, here = shipped("certificates"), Path.cwd()
    return folder.relative_to(here) if folder.is_relative_to(here) else folder


def _safe_stem(path: Path) -> str:
    stem = re.sub(r"(?i)(\.json)?(\.gz)?\Z", "", path.name)
    letters = "".join(filterfalse(unicodedata.combining, unicodedata.normalize("NFKD", stem)))
    safe = re.sub(r"[^A-Za-z0-9_.]+", "-", letters).strip("-_.")[:LONGEST_STEM].strip("-_.")
    if WINDOWS_DEVICE.match(safe):
        return f"certificate-{safe}"
    return safe or "certificate"


def _distinct(stems: list[str], digests: list[str]) -> list[str]:
    """Where stems clash, all of them gain part of their digest.

    None keeps the bare stem, so a manuscript that uses it stops compiling and cannot pick up
    another certificate's numbers. Case is ignored, as some file systems ignore it.
    """
    names, widths = list(stems), [0] * len(stems)
    while True:
        counts = Counter(name.lower() for name in names)
        if len(counts) == len(names):
            return names
        for i, name in enumerate(names):
            if counts[name.lower()] > 1:
                widths[i] += DIGEST_STEP
                names[i] = f"{stems[i]}-{digests[i][: widths[i]]}"
