"""From fitted factors to the first witness that establishes the user's claims."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import product

from ..checking.certificate import Certificate
from ..kernel.bounds import Bound, Progress
from ..kernel.claims import Claim
from ..kernel.errors import Failure, InputError, Rejected
from ..kernel.limits import Limits
from .fitting.ball import ball_draft
from .fitting.draft import Draft
from .fitting.fitted import Fitted
from .writing import bounds_of, certificate_for

Form = Callable[[Fitted, bool], Draft]  # the flag asks for R with no rounding
LEAST_REACH = 1e-9  # the bounds of two forms differ by about this share, even with R exact


def first_certificate(
    fitted: Fitted,
    forms: Sequence[Form],
    claims: Sequence[Claim],
    title: str | None,
    progress: Progress,
) -> Certificate:
    """Try each form of witness in turn: with R rounded, and if a claim is close, with R exact."""
    failures: dict[Form, Failure] = {}
    close: tuple[Form, str] | None = None  # the first form to miss a claim narrowly, and the claim
    for form, exact in product(forms, (False, True)):
        if exact and not isinstance(failures[form], Rejected):
            continue
        try:
            draft = form(fitted, exact)
            return certificate_for(
                draft.kind,
                draft.witness,
                claims=[claim.text for claim in claims],
                title=title,
                limits=fitted.limits,
                progress=progress,
                remarks=draft.remarks + _on_one_side(form, failures.get(ball_draft)),
            )
        except (InputError, Rejected) as failure:
            failures[form] = failure
            if failure.failed_claims and close is None:
                if form is forms[-1] and not draft.slack:
                    raise
                _require_within_reach(claims, draft, fitted.limits)
                close = (form, failure.failed_claims[0])
    if close is None:
        raise failures[forms[-1]]
    form, claim = close
    raise type(failures[form])(
        f"'{claim}' is so close to the bound that rounding R could decide it, and with R exact,"
        f" {failures[form]}",
        cure="floating point seldom meets a figure exactly, so leave room in the claim",
        failed_claims=failures[form].failed_claims,
    )


def _require_within_reach(claims: Sequence[Claim], draft: Draft, limits: Limits) -> None:
    """Reject the claims that no other rounding could establish."""
    bounds = bounds_of(draft.kind, draft.witness, limits)
    reach = Fraction(LEAST_REACH + 8 * draft.slack)
    at_best = {
        name: Bound(
            lower=bound.lower and bound.lower * (1 + reach),
            upper=bound.upper and bound.upper * (1 - reach),
        )
        for name, bound in bounds.items()
    }
    if hopeless := [claim for claim in claims if claim.objection(at_best)]:
        objections = "; ".join(str(claim.objection(bounds)) for claim in hopeless)
        raise Rejected(objections, failed_claims=[claim.text for claim in hopeless]) from None


def _on_one_side(form: Form, no_ball: Failure | None) -> list[str]:
    if form is ball_draft:
        return []
    reason = "For both sides, give R alone with --both-sides"
    if no_ball is not None:
        reason = f"There is no ball, since {no_ball}"
    return [
        "This certificate is one-sided: it bounds the costs of some factorization from above, and"
        f" not those of R itself. {reason}."
    ]
