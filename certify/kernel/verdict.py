"""From a certificate's bytes to a verdict. Only the last line of `check` says "verified"."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from hashlib import sha256
from textwrap import shorten
from typing import Literal

from flint import fmpz

from . import (
    budgeted_cascade,
    cascade,
    factorization,
    lower_bound,
    mechanism,
    non_norm,
    smooth_tree,
    workload,
    zero_one,
)
from .bounds import Bound, Derived, Progress
from .claims import Claim, parse_claim
from .decoding import decode
from .errors import InputError, Rejected, quoted
from .limits import DEFAULT_LIMITS, Limits
from .problem import Problem
from .quantities import QUANTITIES, is_twin
from .reader import Node
from .rules import Rule

VERSION = 4  # the latest
KINDS: dict[str, Callable[[Node, Progress], Derived]] = {
    "factorization": factorization.derive,
    "cascade": cascade.derive,
    "budgeted-cascade": budgeted_cascade.derive,
    "smooth-tree": smooth_tree.derive,
    "mechanism": mechanism.derive,
    "lower-bound": lower_bound.derive,
    "workload": workload.derive,
    "zero-one": zero_one.derive,
    "non-norm": non_norm.derive,
}


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """A verdict says whether a certificate holds, and what its witness proves."""

    status: Literal["verified", "rejected", "unreadable"]
    problems: tuple[str, ...] = ()  # why it is not verified
    sha256: str | None = None
    kind: str | None = None
    title: str | None = None  # the author's words, which nothing checks
    claims: tuple[Claim, ...] = ()
    bounds: Mapping[str, Bound] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    rules: tuple[Rule, ...] = ()
    problem: Problem | None = None  # what the bounds are about

    @property
    def verified(self) -> bool:
        return self.status == "verified"

    @property
    def failed_claims(self) -> tuple[str, ...]:
        """These are the claims that its bounds do not establish. With no bounds, none was tried."""
        if not self.bounds:
            return ()
        return tuple(claim.text for claim in self.claims if claim.objection(self.bounds))

    def __bool__(self) -> bool:
        """So that `if check(...)` cannot mistake a rejection for success."""
        return self.verified

    def __repr__(self) -> str:
        return f"<Verdict {self.status}: {self.summary}>"

    @property
    def length(self) -> int | None:
        """This is n, if the certificate is about one length."""
        n = self.bounds.get("n", Bound()).lower
        return None if n is None else int(n)

    @property
    def subject(self) -> str:
        """This is the problem, with its length."""
        at_length = "" if self.length is None else f", at n = {fmpz(self.length)}"
        return f"{self.problem}{at_length}"

    @property
    def whose_costs(self) -> str | None:
        """This says which factorizations the bounds on costs and errors are about, if any."""
        return self.bounds["mean_cost"].about.rstrip(",") if "mean_cost" in self.bounds else None

    @property
    def summary(self) -> str:
        """This is one short line: what is wrong, or else the subject and the claims."""
        if self.verified:
            whose = f"; costs and errors are of {self.whose_costs}" if self.whose_costs else ""
            claims = ", ".join(claim.text for claim in self.claims)
            text = f"{self.kind}, for {self.subject}{whose}: {claims}"
        else:
            text = "; ".join(self.problems)
        return shorten(text, 400, placeholder=" …")  # at a space, so that no number is cut


def no_progress(done: int, total: int) -> None:
    """Report to nobody, which is the default."""


def check(
    data: bytes, limits: Limits = DEFAULT_LIMITS, progress: Progress = no_progress
) -> Verdict:
    """Judge the bytes of a certificate. Every failure, our own included, becomes a verdict."""
    verdict = Verdict(status="rejected", sha256=sha256(data).hexdigest())
    try:
        document = Node(decode(data, limits), "", limits)
        kind, title, claims = _read_header(document)
        verdict = replace(verdict, kind=kind, title=title, claims=claims)
        derived = KINDS[kind](document["witness"], progress)
    except Rejected as failure:
        return replace(verdict, problems=(f"the witness fails: {failure}",))
    except InputError as error:
        return replace(verdict, status="unreadable", problems=(str(error),))
    except Exception as error:  # out of memory, or a bug of ours: doubt is never a pass
        problem = f"the check could not finish: {type(error).__name__} {quoted(str(error))}"
        return replace(verdict, status="unreadable", problems=(problem,))

    verdict = replace(
        verdict,
        bounds=derived.bounds,
        notes=derived.notes,
        rules=derived.rules,
        problem=derived.problem,
    )
    objections = (claim.objection(derived.bounds) for claim in claims)
    if problems := tuple(objection for objection in objections if objection is not None):
        return replace(verdict, problems=problems)
    return replace(verdict, status="verified")


def lowest_version(kind: str, witness: Node, claims: Iterable[Claim]) -> int:
    """Return the first version of the format that can hold a certificate."""
    versions = [1]
    if kind == "workload":
        versions.append(workload.lowest_version(witness))
    elif kind == "lower-bound":
        versions.append(4 if "rule" in witness else 2)
    elif kind == "mechanism" and "top" in witness:
        versions.append(2)
    for claim in claims:
        versions.append(4 if is_twin(claim.name, kind) else QUANTITIES[claim.name].version)
    return max(versions)


def _read_header(document: Node) -> tuple[str, str | None, tuple[Claim, ...]]:
    """Read the kind, the title and the claims, and hold them against the stated version."""
    if document["format"].value != "certify":
        document["format"].expected("the string 'certify'")
    version = document["version"].integer(least=1)
    if version > VERSION:
        document["version"].refuse(
            f"this release reads versions up to {VERSION}; a newer release of certify is needed"
        )
    document.allow("format", "version", "kind", "title", "claims", "witness")
    kind = document["kind"].text()
    if kind not in KINDS:
        document["kind"].expected(f"one of {', '.join(KINDS)}")
    title = document["title"].text() if "title" in document else None
    listed = document["claims"].items(limit="claims")
    claims = [parse_claim(claim.text(), claim.limits, claim.place) for claim in listed]
    if not claims:
        document["claims"].refuse("a certificate needs at least one claim")
    needed = lowest_version(kind, document["witness"], claims)
    if version < needed:
        document["version"].refuse(f"this witness and these claims need format version {needed}")
    return kind, title, tuple(claims)
