"""The claims that a bundle's Coq theorem states, so that it covers every report."""

from ..kernel.claims import Claim, parse_claim
from ..kernel.limits import Limits
from ..kernel.verdict import Verdict

MOST_DIGITS = 18  # of a report; a second checker need only confirm a bound to one part in 2⁶⁴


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
