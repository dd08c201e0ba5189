"""The Coq source of a certificate's theorem. No title gets into it, and of a path only letters."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..kernel.claims import Claim
from ..kernel.reader import Node
from ..kinds import KINDS
from ..kinds.coq_terms import CoqWitness, identifier, integer
from .statements import statement

LONGEST_NAME = 60
OPENING = """\
From Coq Require Import Reals.
From Certify Require Import Statements.
Open Scope R_scope.
"""


@dataclass(frozen=True)
class Theorem:
    name: str
    statement: str
    witness: CoqWitness

    @property
    def definition(self) -> str:
        """In a module of its own, so that its names and notations cannot touch the statement."""
        return (
            f"Module {self.name}_witness.\n"
            f"Import Uint63 ZArith List ListNotations Numbers Literals {self.witness.checker}.\n"
            "Local Open Scope Z_scope.\n"
            f"Definition given : {self.witness.checker}.witness :=\n{self.witness.term}.\n"
            f"End {self.name}_witness.\n"
        )

    @property
    def tactic(self) -> str:
        return f"Claims.by_checker ({self.witness.checker}.derive_sound {self.name}_witness.given)"


def theorem(name: str, kind: str, node: Node, claims: Iterable[Claim]) -> Theorem:
    """This applies none of the kernel's conditions: Coq is the judge of the witness."""
    witness = KINDS[kind].coq_witness(node)
    length = None if witness.length is None else integer(witness.length)
    return Theorem(name, statement(claims, length), witness)


def names_for(paths: Iterable[Path]) -> list[str]:
    """Distinct names: paper-max.json gives paper_max_claims. The ending keeps off all keywords."""
    names: dict[str, None] = {}
    for path in paths:
        stem = identifier(path, "the")[:LONGEST_NAME]
        name, copies = f"{stem}_claims", 1
        while name in names:
            copies += 1
            name = f"{stem}_{copies}_claims"
        names[name] = None
    return list(names)


def header(theorems: Iterable[Theorem]) -> str:
    checkers = " ".join(sorted({each.witness.checker for each in theorems}))
    return (
        "(** Written by certify. The witnesses come first, and the theorems at the end. *)\n"
        "From Coq Require Uint63 ZArith List.\n"
        f"From Certify Require Numbers Literals Claims {checkers}.\n{OPENING}"
    )


def source(theorems: Sequence[Theorem]) -> str:
    proved = (
        f"Theorem {each.name} :\n  {each.statement}.\nProof. {each.tactic}. Qed.\n"
        for each in theorems
    )
    return "\n".join([header(theorems), *(each.definition for each in theorems), *proved])


def audit(names: Sequence[str]) -> str:
    """Commands that print these theorems, and write what they assume to assumptions.out."""
    together = "".join(f"(conj {name} " for name in names) + "I" + ")" * len(names)
    return (
        "(* Coq would rename the factor R, if that were still the name of the real numbers. *)\n"
        "Local Notation R := tt (only parsing).\n"
        + "".join(f"Check {name}.\n" for name in names)
        + f"Definition audited := {together}.\n"
        'Redirect "assumptions" Print Assumptions audited.\n'
    )
