"""Claims as a Coq proposition, in the words of proofs/coq/Statements.v."""

from collections.abc import Iterable

from ..kernel.claims import Claim
from ..kernel.errors import Rejected
from ..kinds.quantities import coq_form

SIDES = {"<=": ("<=",), ">=": (">=",), "=": (">=", "<=")}


def statement(claims: Iterable[Claim], length: str | None) -> str:
    """One proposition for all the claims, with the length pinned if any of them mentions it."""
    parts = [part for claim in claims for part in _parts(claim)]
    words = set(" ".join(parts).replace(")", "").split())
    binders, frame = "", []
    if "n" in words:
        binders, frame = "exists n,\n  ", [] if length is None else [f"INR n = {length}"]
    if "r" in words:
        binders, frame = "exists n r L R,\n  ", [*frame, "factors T n r L R"]
    return binders + " /\\\n  ".join(dict.fromkeys(frame + parts))


def _parts(claim: Claim) -> list[str]:
    number = claim.text.split()[-1]  # digits and - . / alone, as the kernel has read it
    if "/" in number or "-" in number:
        number = f"({number})"
    if (claim.name, claim.relation) == ("n", "="):
        return [f"INR n = {number}"]
    forms = [coq_form(claim.name, side) for side in SIDES[claim.relation]]
    if None in forms:
        raise Rejected(f"'{claim.text}' is not established: no witness bounds that side")
    return [form.format(x=number) for form in forms if form is not None]
