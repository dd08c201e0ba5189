"""Checking certificates, and answering the reader's own requirements."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from ..kernel.claims import Claim
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.quantities import QUANTITIES
from ..kernel.rules import SOFTWARE
from ..kernel.verdict import Verdict
from ..support.text import plain, shortened
from .claim_text import parse_claims
from .finding import FileProgress, Found, Source, find_sources
from .stated_problem import ProblemKeywords, StatedProblem, flags_for, stated_problem
from .verdict_json import verdict_json

if TYPE_CHECKING:
    from .right_file import RightFile

COMPARED_BY_PYTHON = (
    "Python compared that matrix with the ball, and Coq did not: checking/right_file.py is taken"
    " on trust, and its rule is proved in proofs/right.md, in prose only."
)


@dataclass(frozen=True)
class CheckedFile:
    path: Path
    verdict: Verdict
    source: Found | None = field(default=None, compare=False)  # to read it again
    outside_ball: str | None = "no R was compared with it"  # None if the reader's R is in its ball

    @property
    def subject(self) -> str:
        """Its problem, its length, and whose costs it bounds: no answer may leave these out."""
        whose = self.verdict.whose_costs
        return self.verdict.subject + (f"; costs and errors are of {whose}" if whose else "")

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
    right: "RightFile | None" = None  # the reader's own R

    @property
    def has_question(self) -> bool:
        return bool(self.requirements or self.asked or self.right)

    def name_of(self, path: Path) -> str:
        """For a terminal. Where the shipped certificates are installed is of no interest."""
        return plain(path.name if self.shipped else path)

    def objections(self, file: CheckedFile) -> list[str]:
        """Why a file does not answer the reader's question. The list is empty if it does."""
        verdict = file.verdict
        if not verdict.verified:
            return list(verdict.problems) or ["it is not verified"]
        if mismatch := self.mismatch(verdict):
            return [mismatch]
        objections = [claim.objection(verdict.bounds) for claim in self.requirements]
        if self.right:
            objections.append(file.outside_ball)
        return [objection for objection in objections if objection is not None]

    def mismatch(self, verdict: Verdict) -> str | None:
        """Why a verified certificate is about another problem. Alone, `right` asks about none."""
        if not self.requirements and not self.asked:
            return None
        stated = self.asked or StatedProblem()
        if verdict.problem is None:
            return "its problem is not known"
        detail = ""
        if verdict.kind == "workload":
            try:
                wanted = stated.at(verdict.length or 0)
            except InputError as error:
                detail = f" ({error})"
            else:
                if wanted == verdict.problem:
                    return None
                detail = f", {wanted}"
        elif stated.is_counting:
            return None
        return (
            f"its problem is not the one that was asked{detail}."
            f" The flags that match it are {flags_for(verdict.problem)}"
        )

    def remarks(self, file: CheckedFile) -> list[str]:
        """What a reader must know beside a verified certificate's answer, lest it mislead."""
        verdict = file.verdict
        if not verdict.verified:
            return []
        remarks = self._on_problem(verdict)
        if self.right and self.right.reading:
            remarks.append(f"{self.right.reading}.")
        if self.right and not self.objections(file):
            remarks += [f"Its ball holds {self.right}, so its bounds apply.", COMPARED_BY_PYTHON]
        return remarks

    def _on_problem(self, verdict: Verdict) -> list[str]:
        if self.asked is None or self.mismatch(verdict):
            return []
        return list(self.asked.remarks_at(verdict.length))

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
        if len(self.files) == 1 or (self.has_question and self.established_by):
            file = (self.established_by or self.files)[0]
            parts += self.objections(file)
            if file.verdict:
                parts += [*self._on_problem(file.verdict), file.verdict.summary]
        return f"<CheckResult: {shortened(plain('; '.join(parts)), 550)}>"

    def to_json(self) -> dict[str, Any]:
        """What `certify check --json` prints."""
        paths = [file.path for file in self.established_by]
        return self.answer_json(self.exit_status, paths) | {
            "certificates": list(map(self._file_json, self.files)),
            "software": SOFTWARE,
        }

    def _file_json(self, file: CheckedFile) -> dict[str, Any]:
        answer = {"objections": self.objections(file), "remarks": self.remarks(file)}
        return verdict_json(file.path, file.verdict) | answer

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
    right: object = None,
    inverse: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    progress: FileProgress | None = None,
    **problem: Unpack[ProblemKeywords],
) -> CheckResult:
    """Check files, folders, Certificates or Plans, or with none the shipped certificates.

    `require` holds the reader's own claims, which one certificate must establish together. They
    are about the problem that the keywords `workload`, `noise`, `participations`, `separation`
    and `epochs` state: by default, prefix sums with Laplace noise and one participation.
    Its ball must also hold `right`, a path or an array, or with `inverse` the inverse of that.

    A bad file gets a verdict of its own. An empty folder or a bad requirement raises InputError.

    >>> bool(check("tree-binary", require=["max_constant <= 2"]))
    True
    >>> bool(check("tree-binary", require=["max_constant <= 2"], noise="gaussian"))
    False
    """
    requirements = parse_claims(require, limits, "requirement")
    asked = stated_problem(**problem, limits=limits, guess=False)
    found = find_sources(paths)
    if len(found) > 1 and (asked is None or asked.width is None):
        _require_length(requirements)
    own = None
    if right is not None:
        from .right_file import RightFile  # here, so that `certify check` starts without NumPy

        own = RightFile.of(right, inverse, limits)
    elif inverse:
        raise InputError("--inverse says what the file of --right holds", cure="give --right too")

    def checked(source: Found) -> CheckedFile:
        data, verdict = source.check(limits, progress)
        if own and verdict:
            return CheckedFile(source.path, verdict, source, own.objection(data, verdict, limits))
        return CheckedFile(source.path, verdict, source)

    return CheckResult(tuple(map(checked, found)), requirements, not paths, asked, own)


def exit_status_for(statuses: Iterable[str], met: bool) -> int:
    """The status of `check` or `prove`, from that of each file and whether one met the question."""
    seen = set(statuses)
    if seen & {"unreadable", "unfinished"}:
        return 2
    return 0 if met and seen in ({"verified"}, {"proved"}) else 1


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
