"""The verified certificates that a report or a bundle is made of, each under a name of its own."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import filterfalse
from pathlib import Path
from typing import NamedTuple

from ..checking.certificate import Certificate
from ..checking.claim_text import CLAIM_DIGITS
from ..checking.finding import FileProgress, Found, Source, find_certificates, find_sources
from ..checking.shipped import shipped
from ..kernel.errors import InputError, Rejected
from ..kernel.limits import Limits
from ..kernel.quantities import is_twin
from ..kernel.verdict import Verdict
from ..support.file_types import FileType, file_type
from ..support.text import plain
from .bundle_folder import is_bundle

LONGEST_STEM = 48
LONGEST_TITLE = 200
DIGEST_STEP = 8
WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


class Side(NamedTuple):
    """One relation that a report states, such as max_se <= 12.8."""

    quantity: str
    sign: str
    number: str


@dataclass(frozen=True)
class Exhibit:
    """One verified certificate, and what a report says of it."""

    name: str  # safe in a file system, a shell, LaTeX and Markdown
    path: Path
    certificate: Certificate
    is_file: bool = True  # otherwise it came as an object, and `path` is a name to save it under

    @property
    def verdict(self) -> Verdict:
        return self.certificate.verdict

    @property
    def quantities(self) -> list[str]:
        """Those that it bounds, without the twins, which only say the same in other units."""
        return [name for name in self.verdict.bounds if not is_twin(name, str(self.verdict.kind))]

    @property
    def digest(self) -> str:
        return self.verdict.sha256 or ""

    @property
    def place_in_bundle(self) -> Path:
        return Path("certificates", self.name + _suffix(self.certificate))

    def derived_sides(self, digits: int) -> list[Side]:
        """All that the witness proves, rounded outward, but for the length."""
        bounds = self.verdict.bounds
        return [
            Side(quantity, *relation)
            for quantity in self.quantities
            if quantity != "n"
            for relation in bounds[quantity].relations(digits)
        ]

    def own_claims(self) -> list[Side]:
        """The claims as their author wrote them, or none if they only repeat the bounds."""
        claims = [Side(*claim.text.split()) for claim in self.verdict.claims if claim.name != "n"]
        return [] if claims == self.derived_sides(CLAIM_DIGITS) else claims

    def title(self) -> str | None:
        """One line of bounded length, or None if there is nothing to show."""
        title = self.verdict.title
        if title is None or not title.strip():
            return None
        return plain(title if len(title) <= LONGEST_TITLE else f"{title[:LONGEST_TITLE]}...")

    def remarks(self) -> str:
        """The kernel's notes, whose costs these are, and the rules that the verdict rests on."""
        verdict = self.verdict
        whose = [f"Costs and errors are of {verdict.whose_costs}."] if verdict.whose_costs else []
        rules = f"Rests on: {'; '.join(rule.name for rule in verdict.rules)}."
        return " ".join([*verdict.notes, *whose, rules])


def verified_results(
    sources: Sequence[Source], limits: Limits, progress: FileProgress | None = None
) -> list[Exhibit]:
    """All the certificates in these files, folders and objects, by name; or the shipped ones.

    Each file is read once. If any fails, this raises InputError or Rejected, whichever gives
    the exit status of `certify check`.

    >>> [result.name for result in verified_results(["zero-one", "tree-binary"], Limits())]
    ['tree-binary', 'zero-one']
    """
    results, failures = [], []
    for found in _outside_bundles(sources or [_shipped_folder()]):
        try:
            certificate = found.load(limits, progress)
        except (InputError, Rejected) as error:
            failures.append(error)
            continue
        is_file = found.given is None
        path = found.path if is_file else found.path.with_suffix(_suffix(certificate))
        results.append(Exhibit(_safe_stem(path), path, certificate, is_file))
    if failures:
        unreadable = any(isinstance(error, InputError) for error in failures)
        message = "; ".join(map(str, failures))
        raise InputError(message) if unreadable else Rejected(message)
    return sorted(_distinctly_named(_without_copies(results)), key=lambda result: result.name)


def _outside_bundles(sources: Sequence[Source]) -> list[Found]:
    """Where a folder holds certificates and also a bundle, the bundle's are stale or copies."""
    kept: list[Source] = []
    for source in sources:
        if isinstance(source, str | os.PathLike):
            files = find_certificates([source])
            kept += [path for path in files if not is_bundle(path.parent.parent)] or files
        else:
            kept.append(source)
    return find_sources(kept)


def _suffix(certificate: Certificate) -> str:
    return ".json.gz" if file_type(certificate.data) is FileType.GZIP else ".json"


def _without_copies(results: list[Exhibit]) -> list[Exhibit]:
    """One file, copied under the same name, counts once."""
    kept: dict[tuple[str, str], Exhibit] = {}
    for result in sorted(results, key=lambda result: result.name):
        kept.setdefault((result.name.lower(), result.digest), result)
    return list(kept.values())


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


def _distinctly_named(results: list[Exhibit]) -> list[Exhibit]:
    """Where names clash, all of them gain part of their digest.

    None keeps the bare name, so a manuscript that uses it stops compiling and cannot pick up
    another certificate's numbers. Case is ignored, as some file systems ignore it.
    """
    names = [result.name for result in results]
    widths = [0] * len(results)
    while True:
        counts = Counter(name.lower() for name in names)
        if len(counts) == len(names):
            return [replace(result, name=name) for result, name in zip(results, names, strict=True)]
        for i, result in enumerate(results):
            if counts[names[i].lower()] > 1:
                widths[i] += DIGEST_STEP
                names[i] = f"{result.name}-{result.digest[: widths[i]]}"
