"""The Coq source of a certificate's theorem. No title gets into it, and of a path only letters."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..kernel.claims import Claim
from ..kernel.errors import Rejected
from ..kernel.reader import Node
from ..kinds import KINDS
from ..kinds.coq_terms import BoundSubject, CoqWitness, identifier, integer
from ..kinds.quantities import FORMS, coq_form

LONGEST_NAME = 60
PRINT_WHOLE = "Set Printing Depth 1000000.\n"  # by default Coq cuts a long statement short
BEFORE_PRINTING = (
    "(* Coq would rename the factor R, if that were still the name of the real numbers. *)\n"
    f"Local Notation R := tt (only parsing).\n{PRINT_WHOLE}"
)
SIDES = {"<=": ("<=",), ">=": (">=",), "=": (">=", "<=")}


@dataclass(frozen=True)
class Theorem:
    """Claims, and the witness from which Coq is to prove them."""

    name: str
    claims: tuple[Claim, ...]
    witness: CoqWitness
    subject: BoundSubject

    @property
    def witness_module(self) -> str:
        return f"{self.name}_witness"

    @property
    def statement(self) -> str:
        return self.statement_with(prefix=f"{self.witness_module}.")

    def statement_with(self, *, prefix: str) -> str:
        """The proposition, with `prefix` before the name of each table that it mentions."""
        if self.witness.statement is not None:
            return self.witness.statement(self.claims, self.subject, prefix)
        length = None if self.witness.length is None else integer(self.witness.length)
        return _statement(self.claims, length, self.subject)

    @property
    def tables(self) -> list[str]:
        """The matrices that the statement mentions by name, being too large to spell out."""
        proposition = self.statement_with(prefix="")
        return [table for table, _ in self.witness.data if table in proposition]

    @property
    def about_counters(self) -> bool:
        """Whether some part of the statement is about private counters."""
        return "privately_achievable" in self.statement

    @property
    def definition(self) -> str:
        """In a module of its own, so that its names and notations cannot touch the statement."""
        checker = self.witness.checker
        tables = [
            f"Definition {table} : Statements.table :=\n{term}.\n"
            for table, term in self.witness.data
        ]
        return (
            f"Module {self.witness_module}.\n"
            f"Import Uint63 ZArith List ListNotations Numbers Literals {checker}.\n"
            f"Local Open Scope Z_scope.\n{''.join(tables)}"
            f"Definition given : {checker}.witness :=\n{self.witness.term}.\n"
            f"End {self.witness_module}.\n"
        )

    @property
    def tactic(self) -> str:
        by_checker = self.witness.private_tactic if self.about_counters else self.witness.tactic
        return f"{by_checker} ({self.witness.checker}.derive_sound {self.witness_module}.given)"

    @property
    def modules(self) -> set[str]:
        """Those of the library that hold its checker and its tactic."""
        return {self.witness.checker, self.tactic.partition(".")[0]}


def theorem(
    name: str,
    kind: str,
    witness: Node,
    claims: Iterable[Claim],
    subject: BoundSubject = BoundSubject.FACTORIZATIONS,
) -> Theorem:
    """This applies none of the kernel's conditions: Coq is the judge of the witness."""
    stated = tuple(map(_with_unsigned_zero, claims))
    return Theorem(name, stated, KINDS[kind].coq_witness(witness), subject)


def names_for(paths: Iterable[Path]) -> list[str]:
    """A distinct name for each theorem. The ending keeps off all of Coq's keywords.

    >>> names_for([Path("a/paper-max.json"), Path("b/paper-max.json")])
    ['paper_max_claims', 'paper_max_2_claims']
    """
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
    """What a file must load before the definitions and the proofs of these theorems."""
    modules = " ".join(sorted({module for each in theorems for module in each.modules}))
    return (
        "(** Written by certify. The witnesses come first, and the theorems at the end. *)\n"
        "From Coq Require Uint63 ZArith List.\n"
        f"From Certify Require Numbers Literals {modules}.\n"
        "From Coq Require Import Reals.\n"
        "From Certify Require Import Statements.\n"
        "Open Scope R_scope.\n"
    )


def source(theorems: Sequence[Theorem]) -> str:
    """A Coq file that proves these theorems from the library."""
    definitions = [each.definition for each in theorems]
    proofs = [
        f"Theorem {each.name} :\n  {each.statement}.\nProof. {each.tactic}. Qed.\n"
        for each in theorems
    ]
    return "\n".join([header(theorems), *definitions, *proofs])


def _statement(claims: Iterable[Claim], length: str | None, subject: BoundSubject) -> str:
    """All the claims in the words of Statements.v, with the length pinned if any mentions it."""
    parts = [part for claim in claims for part in _parts(claim, subject)]
    words = " ".join(parts).replace(")", "").split()
    binders, frame = "", []
    if "n" in words:
        binders = "exists n,\n  "
        if length is not None:
            frame.append(f"INR n = {length}")
    if "r" in words:
        binders = "exists n r L R,\n  "
        frame.append("factors T n r L R")
    return binders + " /\\\n  ".join(dict.fromkeys(frame + parts))


def _with_unsigned_zero(claim: Claim) -> Claim:
    """Coq reads -0 as a negation applied to a number, which the checkers' tactics do not expect."""
    return replace(claim, text=claim.text.replace(" -", " ")) if claim.value == 0 else claim


def _parts(claim: Claim, subject: BoundSubject) -> list[str]:
    number = claim.text.split()[-1]  # digits and - . / alone, as the kernel has read it
    if "/" in number or "-" in number:
        number = f"({number})"
    if (claim.name, claim.relation) == ("n", "="):
        return [f"INR n = {number}"]
    forms = [form for side in SIDES[claim.relation] for form in _forms(claim, side, subject)]
    return [form.format(x=number) for form in forms]


def _forms(claim: Claim, side: str, subject: BoundSubject) -> list[str]:
    ordinary = coq_form(claim.name, side)
    if ordinary is None:
        raise Rejected(f"'{claim.text}' is not established: no witness bounds that side")
    private = FORMS[claim.name].coq_private
    if private is None or side != "<=" or subject is BoundSubject.FACTORIZATIONS:
        return [ordinary]
    return [private] if subject is BoundSubject.COUNTERS else [ordinary, private]
