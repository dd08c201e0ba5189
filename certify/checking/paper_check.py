"""The paper's numbered results and tables, and its figures held against our certificates.

The figures are those of Arkhipov and Kalinin, arXiv 2607.08963. docs/paper-audit.md has the rest.
"""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any, Literal

from ..kernel.claims import Claim
from ..kernel.limits import Limits
from ..kernel.rules import SOFTWARE
from .check import CheckedFile, check
from .claim_text import parse_claims
from .finding import FileProgress
from .shipped import shipped
from .verdict_json import bound_json

CITATION = (
    "Arkhipov and Kalinin, Improved Error Bounds for Pure Differentially Private Continual"
    " Counting via Matrix Factorization, arXiv 2607.08963"
)
Support = Literal["rule", "prose", "read"]


@dataclass(frozen=True)
class NumericResult:
    """The paper's figures, as claims that one shipped certificate must establish."""

    name: str
    certificate: str
    claims: tuple[str, ...]
    length: int | None = None


@dataclass(frozen=True)
class OtherResult:
    """A result with no figure to check."""

    name: str
    says: str
    support: Support
    source: str | None = None  # the page with our proof


TABLE_1 = (  # the mechanism, its certificate, and its constants for the max and the mean error
    ("binary", "tree-binary", "2", "1"),
    ("smooth", "tree-smooth", "0.25", "0.25"),
    ("k-ary", "tree-k-ary-17", "0.4686", "0.2343"),
    ("subtraction", "tree-subtraction-17", "0.2343", None),
    ("subtraction", "tree-subtraction-19", None, "0.1236"),
    ("averaged", "tree-averaged-17", "0.11715", "0.11715"),  # 8/log₂³ 17, rounded up
)
TABLE_2 = {  # by size: the constants of the base and of its lift, for the max and the mean error
    1024: {"max": ("0.1032", "0.0775"), "mean": ("0.0944", "0.0709")},
    512: {"max": ("0.1094", "0.0797"), "mean": ("0.1009", "0.0735")},
    256: {"max": ("0.1191", "0.0836"), "mean": ("0.1099", "0.0771")},
    128: {"max": ("0.1322", "0.0884"), "mean": ("0.1207", "0.0807")},
    64: {"max": ("0.1527", "0.0957"), "mean": ("0.1370", "0.0859")},
    32: {"max": ("0.1938", "0.1109"), "mean": ("0.1609", "0.0921")},
    16: {"max": ("0.2455", "0.1224"), "mean": ("0.2093", "0.1044")},
    8: {"max": ("0.3831", "0.1515"), "mean": ("0.3288", "0.1300")},
    4: {"max": ("0.8293", "0.2083"), "mean": ("0.6259", "0.1572")},
}
NOTES = (
    "The matrices are ours, found by certify search. They are not the authors' matrices.",
    "Four figures stand for the paper's closed forms: 0.0393 for (ln 2/6)^(3/2); 0.414 and 0.035"
    " for √2 − 1 and √6 − 1 − √2; and 0.11715 for 8/log₂³ 17, which Table 1 prints as 0.1171.",
    "Theorems 4.1 and 4.2 need n ≥ 2, and Theorem 2.5 needs k ≥ 2.",
    "Theorem 1.1 is checked as a bound on factorizations. For its form as a theorem on privacy,"
    " run certify prove --privacy paper-max-1024 paper-mean-1024.",
)


def _table_1() -> Iterator[NumericResult]:
    for mechanism, certificate, *constants in TABLE_1:
        figures = zip(("max_constant", "mean_constant"), constants, strict=True)
        claims = tuple(f"{name} <= {figure}" for name, figure in figures if figure is not None)
        yield NumericResult(f"Table 1, {mechanism}", certificate, claims)


def _table_2() -> Iterator[NumericResult]:
    for size, by_metric in TABLE_2.items():
        for metric, (base, lifted) in by_metric.items():
            claims = (f"base_{metric}_constant <= {base}", f"{metric}_constant <= {lifted}")
            yield NumericResult(f"Table 2, k = {size}", f"base-{metric}-{size:04}", claims, size)


NUMERIC_RESULTS = (
    NumericResult("Theorem 1.1", "paper-max-1024", ("max_constant <= 0.0778",)),
    NumericResult("Theorem 1.1", "paper-mean-1024", ("mean_constant <= 0.0710",)),
    NumericResult(
        "Proposition 2.6",
        "paper-max-1024",
        (
            "left_max_norm <= 1.8730",
            "right_norm <= 3.8417",
            "base_max_constant <= 0.1036",
            "max_constant <= 0.0778",
        ),
        length=1024,
    ),
    NumericResult(
        "Section 2.1, mean",
        "paper-mean-1024",
        (
            "left_frobenius_norm <= 15.3661",
            "right_norm <= 14.3098",
            "base_mean_constant <= 0.0945",
            "mean_constant <= 0.0710",
        ),
        length=1024,
    ),
    NumericResult("Theorem 4.1", "zero-one", ("zero_one_max_factor >= 0.290",)),
    NumericResult("Theorem 4.2", "zero-one", ("zero_one_mean_factor >= 0.0393",)),
    NumericResult(
        "Its footnote", "zero-one", ("binomial_constant <= 2.275", "zero_one_mean_factor >= 0.168")
    ),
    NumericResult("Lemma 5.2", "non-norm", ("t2_max_cost_squared = 2",)),
    NumericResult("Lemma 5.3", "non-norm", ("t2_mean_cost_squared = 3/2",)),
    NumericResult(
        "Section 5, not norms",
        "non-norm",
        ("triangle_gap_max >= 0.414", "triangle_gap_mean >= 0.035"),
    ),
    NumericResult("Claim B.1", "non-norm", ("determinant_ratio <= 1",)),
    *_table_1(),
    *_table_2(),
)
OTHER_RESULTS = (
    OtherResult(
        "Theorem 2.1", "cost^(2/3) is subadditive under the lift", "prose", "proofs/lift.md"
    ),
    OtherResult("Lemma 2.3", "the lift of Definition 2.2 factorizes T", "rule", "proofs/lift.md"),
    OtherResult(
        "Theorem 2.5",
        "Construction 2.4 gives a constant for every length",
        "rule",
        "proofs/lift.md",
    ),
    OtherResult("Theorem 3.1", "the noise takes O(log n) space and O(n log n) time", "read"),
    OtherResult(
        "Lemma 5.1", "inner dimension 2 is enough for 2×2 matrices", "prose", "proofs/non-norm.md"
    ),
    OtherResult(
        "Theorem 5.4", "a norm would give T a cost of O(log n)", "prose", "proofs/non-norm.md"
    ),
    OtherResult("Claim A.1", "the best α for the mean error are at most 1", "read"),
)
SUPPORT: dict[Support, str] = {
    "rule": "a rule of the kernel, proved in prose and in Coq",
    "prose": "proved in prose only",
    "read": "no proof of ours: a model read the paper's",
}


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
