"""Holding the paper's figures against the shipped certificates."""

from dataclasses import asdict, dataclass, replace
from typing import Any

from ..kernel.claims import Claim
from ..kernel.limits import Limits
from ..kernel.rules import SOFTWARE
from .check import CheckedFile, check
from .claim_text import parse_claims
from .finding import FileProgress
from .paper_results import CITATION, NOTES, NUMERIC_RESULTS, OTHER_RESULTS, NumericResult
from .shipped import shipped
from .verdict_json import bound_json


@dataclass(frozen=True)
class PaperFinding:
    result: NumericResult
    claims: tuple[Claim, ...]
    file: CheckedFile
    objections: list[str]  # empty if the result follows from the certificate


@dataclass(frozen=True)
class PaperCheck:
    results: tuple[PaperFinding, ...]

    @property
    def exit_status(self) -> int:
        """A damaged certificate gives 1 too: the reader asked about the paper, not about a file."""
        return 1 if any(each.objections for each in self.results) else 0

    def to_json(self) -> dict[str, Any]:
        """What `certify check --paper --json` prints."""
        return {
            "exit_status": self.exit_status,
            "paper": CITATION,
            "results": list(map(_result_json, self.results)),
            "not_checked": list(map(asdict, OTHER_RESULTS)),
            "notes": list(NOTES),
            "software": SOFTWARE,
        }


def check_paper(limits: Limits, progress: FileProgress | None = None) -> PaperCheck:
    """Each certificate is checked once. No file of the user's can stand in for a shipped one."""
    names = dict.fromkeys(result.certificate for result in NUMERIC_RESULTS)
    checks = {
        name: check(shipped("certificates") / f"{name}.json", limits=limits, progress=progress)
        for name in names
    }
    results = []
    for result in NUMERIC_RESULTS:
        claims = parse_claims(result.claims, limits, result.name)
        length = [] if result.length is None else [f"n = {result.length}"]
        required = parse_claims(length, limits, result.name) + claims
        question = replace(checks[result.certificate], requirements=required)
        file = question.files[0]
        results.append(PaperFinding(result, claims, file, question.objections(file)))
    return PaperCheck(tuple(results))


def _result_json(checked: PaperFinding) -> dict[str, Any]:
    verdict = checked.file.verdict
    bounds = verdict.bounds if verdict.verified else {}
    ours = {name: bound_json(name, verdict) for name in bounds}
    return {
        "name": checked.result.name,
        "status": "failed" if checked.objections else "verified",
        "problems": checked.objections,
        "certificate": checked.result.certificate,
        "sha256": verdict.sha256,
        "figures": [
            {"paper": claim.text, "ours": ours.get(claim.name)} for claim in checked.claims
        ],
    }
