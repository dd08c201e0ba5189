"""Checking certificates, and answering the reader's own requirements."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Unpack

from ..kernel.claims import Claim
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.quantities import QUANTITIES
from ..kernel.rules import SOFTWARE
from ..kernel.verdict import Verdict
from ..support.text import plain, shortened
from .claim_text import parse_claims
from .finding import FileProgress as FileProgress
from .finding import Found, Source, find_sources
from .shipped import shipped
from .stated_problem import ProblemKeywords, StatedProblem, flags_for, stated_problem
from .verdict_json import verdict_json


@dataclass(frozen=True)
class CheckedFile:
    path: Path
    verdict: Verdict
    source: Found | None = field(default=None, compare=False)  # to read it again

    def __repr__(self) -> str:
        name = shortened(plain(self.path.name), 80)
        return f"<CheckedFile {name} {self.verdict.status}: {self.verdict.summary}>"


@dataclass(frozen=True)
class CheckResult:
    """What `check` found. It is true only if every file verifies and one meets the requirements."""

    files: tuple[CheckedFile, ...]
    requirements: tuple[Claim, ...]
    shipped: bool  # no path was given, so these are the certificates that come with certify
    asked: StatedProblem | None = None  # the problem that the reader stated

    @property
    def has_question(self) -> bool:
        return bool(self.requirements) or self.asked is not None

    def objections(self, file: CheckedFile) -> list[str]:
        """Why a file does not answer the reader's question. The list is empty if it does."""
        verdict = file.verdict
        if not verdict.verified:
            return list(verdict.problems) or ["it is not verified"]
        if self.has_question and (mismatch := problem_mismatch(verdict, self.asked)):
            return [mismatch]
        objections = (claim.objection(verdict.bounds) for claim in self.requirements)
        return [objection for objection in objections if objection is not None]

    @property
    def established_by(self) -> tuple[CheckedFile, ...]:
        """The verified certificates of the stated problem that each establish all requirements."""
        return tuple(file for file in self.files if not self.objections(file))

    @property
    def exit_status(self) -> int:
        statuses = (file.verdict.status for file in self.files)
        return exit_status_for(statuses, met=bool(self.established_by))

    def __bool__(self) -> bool:
        return self.exit_status == 0

    def __repr__(self) -> str:
        verified = sum(file.verdict.verified for file in self.files)
        parts = [f"{verified} of {len(self.files)} verified"]
        if self.has_question:
            parts.append("requirements met" if self.established_by else "requirements NOT met")
        if len(self.files) == 1:
            parts += self.objections(self.files[0]) or [self.files[0].verdict.summary]
        return f"<CheckResult: {shortened('; '.join(parts), 500)}>"

    def to_json(self) -> dict[str, Any]:
        """What `certify check --json` prints."""
        paths = [file.path for file in self.established_by]
        return self.answer_json(self.exit_status, paths) | {
            "certificates": [verdict_json(file.path, file.verdict) for file in self.files],
            "software": SOFTWARE,
        }

    def answer_json(self, exit_status: int, established_by: list[Path]) -> dict[str, Any]:
        """The question and its answer, as the JSON of both `check` and `prove` has them."""
        return {
            "exit_status": exit_status,
            "shipped": self.shipped,
            "requirements": [claim.text for claim in self.requirements],
            "established_by": list(map(str, established_by)) if self.has_question else [],
        }


def check(
    *paths: Source,
    require: Iterable[str] = (),
    limits: Limits = DEFAULT_LIMITS,
    progress: FileProgress | None = None,
    **problem: Unpack[ProblemKeywords],
) -> CheckResult:
    """Check files, folders, Certificates or Plans, or with none the shipped certificates.

    `require` holds the reader's own claims, which one certificate must establish together. They
    are about the problem that the keywords `workload`, `noise`, `participations`, `separation`
    and `epochs` state: by default, prefix sums with Laplace noise and one participation.

    A bad file gets a verdict of its own. An empty folder or a bad requirement raises InputError.

    >>> bool(check("tree-binary", require=["max_constant <= 2"]))
    True
    >>> bool(check("tree-binary", require=["max_constant <= 2"], noise="gaussian"))
    False
    """
    requirements = parse_claims(require, limits, "requirement")
    asked = stated_problem(**problem, limits=limits, guess=False)
    found = find_sources(paths or [shipped("certificates")])
    if len(found) > 1 and (asked is None or asked.width is None):
        _require_length(requirements)
    files = tuple(_checked(each, limits, progress) for each in found)
    return CheckResult(files, requirements, shipped=not paths, asked=asked)


def exit_status_for(statuses: Iterable[str], met: bool) -> int:
    """The status of `check` or `prove`, from that of each file and whether one met the question."""
    seen = set(statuses)
    if seen & {"unreadable", "unfinished"}:
        return 2
    return 0 if met and seen in ({"verified"}, {"proved"}) else 1


def problem_mismatch(verdict: Verdict, asked: StatedProblem | None) -> str | None:
    """Why a verified certificate is not about the stated problem, or None if it is."""
    stated = asked or StatedProblem()
    if verdict.problem is None:
        return "its problem is not known"
    detail = ""
    if verdict.kind == "workload":
        try:
            wanted = stated.at(int(verdict.bounds["n"].lower or 0))
        except InputError as error:
            detail = f" ({error})"
        else:
            if wanted == verdict.problem:
                return None
            detail = f", {wanted}"
    elif stated.is_counting:
        return None
    return (
        f"it is about {verdict.problem}, and not the problem that was asked{detail}."
        f" The flags that match it are {flags_for(verdict.problem)}"
    )


def _require_length(requirements: tuple[Claim, ...]) -> None:
    """Without it, a certificate for a shorter stream could answer."""
    if any(claim.name == "n" for claim in requirements):
        return
    for claim in requirements:
        if QUANTITIES[claim.name].depends_on_length:
            raise InputError(
                f"{claim.name} depends on the length, so among several certificates it needs"
                ' a requirement on n too, such as --require "n = 1024"'
            )


def _checked(found: Found, limits: Limits, progress: FileProgress | None) -> CheckedFile:
    _, verdict = found.check(limits, progress)
    return CheckedFile(found.path, verdict, found)
