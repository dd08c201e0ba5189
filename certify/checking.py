"""Checking files and folders, and answering the reader's own requirements."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from .certificate import read_bytes, verdict_on
from .certificate_paths import find_certificates
from .claim_text import parse_claims
from .files import StrPath
from .kernel.claims import Claim
from .kernel.errors import InputError
from .kernel.limits import DEFAULT_LIMITS, Limits
from .kernel.quantities import QUANTITIES
from .kernel.rules import SOFTWARE
from .kernel.verdict import Verdict, no_progress
from .shipped import shipped
from .verdict_json import verdict_json


@dataclass(frozen=True)
class CheckedFile:
    path: Path
    verdict: Verdict


@dataclass(frozen=True)
class CheckResult:
    files: tuple[CheckedFile, ...]
    requirements: tuple[Claim, ...]
    shipped: bool  # no path was given, so these are the certificates that come with certify

    @property
    def established_by(self) -> tuple[CheckedFile, ...]:
        """The verified certificates that each establish all of the requirements."""
        return tuple(
            file
            for file in self.files
            if file.verdict.verified
            and all(claim.objection(file.verdict.bounds) is None for claim in self.requirements)
        )

    @property
    def exit_status(self) -> int:
        statuses = {file.verdict.status for file in self.files}
        if "unreadable" in statuses:
            return 2
        return 0 if statuses == {"verified"} and self.established_by else 1

    def __bool__(self) -> bool:
        return self.exit_status == 0

    def to_json(self) -> dict[str, Any]:
        """What `certify check --json` prints."""
        establishing = self.established_by if self.requirements else ()
        return {
            "exit_status": self.exit_status,
            "shipped": self.shipped,
            "certificates": [verdict_json(file.path, file.verdict) for file in self.files],
            "requirements": [claim.text for claim in self.requirements],
            "established_by": [str(file.path) for file in establishing],
            "software": SOFTWARE,
        }


def check(
    *paths: StrPath,
    require: Iterable[str] = (),
    limits: Limits = DEFAULT_LIMITS,
    progress: Callable[[Path, int, int], None] | None = None,
) -> CheckResult:
    """Check files and folders, or with no path the shipped certificates.

    A bad file gets a verdict of its own. An empty folder or a bad requirement raises InputError.
    """
    requirements = parse_claims(require, limits, "requirement")
    found = find_certificates(paths or [shipped("certificates")])
    if len(found) > 1 and all(claim.name != "n" for claim in requirements):
        for claim in requirements:
            if QUANTITIES[claim.name].depends_on_length:
                raise InputError(
                    f"{claim.name} depends on the length, so among several certificates it needs"
                    ' a requirement on n too, such as --require "n = 1024"'
                )
    files = []
    for path in found:
        report = no_progress if progress is None else partial(progress, path)
        report(0, 1)
        try:
            verdict = verdict_on(read_bytes(path, limits), limits, report)
        except InputError as error:
            verdict = Verdict(status="unreadable", problems=(str(error),))
        files.append(CheckedFile(path, verdict))
    return CheckResult(tuple(files), requirements, shipped=not paths)
