"""Claims as a Coq proposition, in the words of proofs/coq/Statements.v."""

from collections.abc import Iterable
from dataclasses import replace
from enum import Enum

from ..kernel.claims import Claim
from ..kernel.errors import Rejected
from ..kinds.quantities import FORMS, coq_form

SIDES = {"<=": ("<=",), ">=": (">=",), "=": (">=", "<=")}


class BoundSubject(Enum):
    """What an upper bound on an error is said of."""

    FACTORIZATIONS = "factorizations"
    COUNTERS = "private counters"
    BOTH = "both"


def statement(claims: Iterable[Claim], length: str | None, subject: BoundSubject) -> str:
    """One proposition for all the claims, with the length pinned if any of them mentions it."""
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


def with_unsigned_zero(claim: Claim) -> Claim:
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
