"""What `prove` returns."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ..checking.check import CheckResult, exit_status_for
from ..checking.stated_problem import StatedProblem
from ..checking.verdict_json import subject_json
from ..kernel.problem import Problem
from ..support.text import plain, shortened

Status = Literal["proved", "rejected", "unreadable", "unfinished"]


@dataclass(frozen=True, kw_only=True)
class Proof:
    """What became of one certificate. It is true if the certificate is proved.

    The status "unfinished" says nothing for it or against it.
    """

    path: Path
    sha256: str | None
    status: Status
    problems: tuple[str, ...] = ()  # why it is not proved
    problem: Problem | None = None  # the workload, noise and participation that it is about
    n: int | None = None  # the length of the stream, if it has one
    subject: str = ""  # both in words, and whose costs it bounds
    theorem: str | None = None  # the theorem's name
    statement: str | None = None  # as Coq prints it
    assumptions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # what a reader must know beside the statement
    requirements: tuple[str, ...] = ()  # those that the statement includes: all, or none
    objections: tuple[str, ...] = ()  # why it is proved and yet does not meet the requirements

    def __bool__(self) -> bool:
        return self.status == "proved"

    def __repr__(self) -> str:
        name = shortened(plain(self.path.name), 80)
        return f"<Proof {name} {self.status}: {shortened(self._detail, 450)}>"

    @property
    def _detail(self) -> str:
        proved = [*self.objections, f"for {self.subject}", self.statement or ""]
        return plain(" ".join("; ".join(self.problems or proved).split()))


@dataclass(frozen=True, kw_only=True)
class ProofResult:
    """What `prove` found. It is true only if all are proved and one meets the requirements."""

    proofs: tuple[Proof, ...]
    checked: CheckResult  # the reader's question, and the kernel's answer to it
    coq_version: str | None  # None, like `library`, if there was nothing to give to Coq
    library: Path | None  # the compiled modules that the theorems need

    @property
    def requirements(self) -> tuple[str, ...]:
        return tuple(claim.text for claim in self.checked.requirements)

    @property
    def shipped(self) -> bool:
        return self.checked.shipped

    @property
    def asked(self) -> StatedProblem | None:
        return self.checked.asked

    @property
    def has_question(self) -> bool:
        return self.checked.has_question

    @property
    def established_by(self) -> tuple[Proof, ...]:
        """The proofs for the stated problem whose theorems each state all of the requirements."""
        return tuple(proof for proof in self.proofs if proof and not proof.objections)

    @property
    def exit_status(self) -> int:
        statuses = (proof.status for proof in self.proofs)
        return exit_status_for(statuses, met=bool(self.established_by))

    def __bool__(self) -> bool:
        return self.exit_status == 0

    def __repr__(self) -> str:
        parts = [f"{sum(map(bool, self.proofs))} of {len(self.proofs)} proved"]
        if self.has_question:
            parts.append("requirements met" if self.established_by else "requirements NOT met")
        if len(self.proofs) == 1:
            parts.append(self.proofs[0]._detail)
        return f"<ProofResult: {shortened('; '.join(parts), 450)}>"

    def to_json(self) -> dict[str, Any]:
        """What `certify prove --json` prints."""
        paths = [proof.path for proof in self.established_by]
        return self.checked.answer_json(self.exit_status, paths) | {
            "coq_version": self.coq_version,
            "certificates": [_proof_json(proof) for proof in self.proofs],
        }


def _proof_json(proof: Proof) -> dict[str, Any]:
    return {
        "path": str(proof.path),
        "status": proof.status,
        "problems": list(proof.problems),
        "sha256": proof.sha256,
        **subject_json(proof.problem, proof.n),
        "subject": proof.subject if proof.problem else None,
        "theorem": proof.theorem,
        "statement": proof.statement,
        "assumptions": list(proof.assumptions),
        "notes": list(proof.notes),
        "objections": list(proof.objections),
    }
