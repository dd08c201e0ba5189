"""The prose and the Coq that a bundle's certificates need, and nothing else."""

import re
import warnings
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from ..checking.certificate import witness_of
from ..checking.shipped import shipped
from ..coq import library
from ..coq.bundled import coq_folder
from ..coq.theorems import Theorem, names_for, theorem
from ..kernel.claims import Claim, parse_claim
from ..kernel.limits import Limits
from ..kernel.verdict import Verdict
from ..kinds.coq_terms import BoundSubject
from .contents import MOST_DIGITS, Report

PRIVACY_PAGE = "private-counter.md"
# A page links to the pages that it builds on, and to the Coq files that state its theorems.
LINK = re.compile(r"\[([^\[\]]+)\]\((?!#|https?:)([\w./-]+\.\w+)(#[\w-]*)?\)")
SPECIFICATION = "../docs/format.md"
PATIENCE = 180  # seconds of Coq for the witnesses, past which the author is told


def proof_files(report: Report, privacy: bool) -> dict[str, bytes]:
    """By their paths in the bundle. The Coq stands with the theorems, if there are any."""
    rules = report.rules()
    theorems = _theorems(report, privacy) if report.coq else []
    first_pages = [PurePosixPath(rule.source).name for rule in rules if not rule.cited]
    if any(each.about_counters for each in theorems):
        first_pages.append(PRIVACY_PAGE)
    pages = _with_linked_pages(first_pages)

    index = library.index_of({name for rule in rules for name in rule.theorems})
    linked = [target for text in pages.values() for target in _targets(text)]
    modules = " ".join(PurePosixPath(file).stem for file in linked if file.endswith(".v"))
    coq = library.sources_for(f"{index}From Certify Require {modules}.")
    coq[library.INDEX] = index.encode()
    if theorems:
        coq |= coq_folder(theorems)

    coq_place = "coq" if report.coq else "proofs/coq"
    files = {f"{coq_place}/{name}": data for name, data in coq.items()}
    for name, text in pages.items():
        files[f"proofs/{name}"] = _relinked(text, report.coq).encode()
    return files


def _theorems(report: Report, privacy: bool) -> list[Theorem]:
    # The report speaks of factorizations, which a statement about counters does not imply.
    subject = BoundSubject.BOTH if privacy else BoundSubject.FACTORIZATIONS
    names = names_for(Path(result.name) for result in report.results)
    theorems = []
    for name, result in zip(names, report.results, strict=True):
        kind, witness = str(result.verdict.kind), witness_of(result.certificate)
        theorems.append(theorem(name, kind, witness, covering_claims(result.verdict), subject))
    seconds = sum(each.witness.cost for each in theorems)
    if seconds > PATIENCE:
        slowest = max(theorems, key=lambda each: each.witness.cost)
        warnings.warn(
            f"make may take about {seconds / 60:,.0f} minutes on this bundle, and longest on"
            f" {slowest.name}; tell your referee, or leave out --coq",
            stacklevel=4,
        )
    return theorems


def _targets(text: str) -> list[str]:
    return [link[2] for link in LINK.finditer(text)]


def _is_page(target: str) -> bool:
    return target.endswith(".md") and "/" not in target and target != "README.md"


def _with_linked_pages(names: Iterable[str]) -> dict[str, str]:
    pages: dict[str, str] = {}
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        if name not in pages:
            pages[name] = shipped(f"proofs/{name}").read_text(encoding="utf-8")
            waiting += filter(_is_page, _targets(pages[name]))
    return pages


def _relinked(text: str, coq_at_top: bool) -> str:
    """Links point to where the bundle has their targets. Of any other, only the words stay."""

    def relink(link: re.Match[str]) -> str:
        words, target, anchor = link.groups("")
        if target == SPECIFICATION:
            return f"[{words}](../format.md{anchor})"
        if target.endswith(".v") and coq_at_top:
            return f"[{words}](../{target})"
        return link[0] if target.endswith(".v") or _is_page(target) else words

    return LINK.sub(relink, text)


def covering_claims(verdict: Verdict) -> tuple[Claim, ...]:
    """The author's claims, and then every derived bound, to the most digits that a report has.

    A report and its bundle are written apart, each with digits of its own. Fewer digits round
    further outward, so these claims imply whatever any report of the certificate prints.

    >>> from certify import Certificate
    >>> for claim in covering_claims(Certificate.load("tree-smooth-best").verdict):
    ...     print(claim.text)
    max_constant <= 0.1686
    mean_constant <= 0.1686
    max_constant <= 0.168517530357634679
    mean_constant <= 0.168517530357634679
    """
    claims = {claim.text: claim for claim in verdict.claims}
    for name, bound in verdict.bounds.items():
        for relation, number in bound.relations(MOST_DIGITS):
            text = f"{name} {relation} {number}"
            long_enough = Limits(digits=len(number))
            claims.setdefault(text, parse_claim(text, long_enough, "a derived bound"))
    return tuple(claims.values())
