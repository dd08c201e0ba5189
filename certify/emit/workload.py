"""From factors and duals in floating point to certificates of kind `workload`."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ..checking.certificate import Certificate
from ..checking.claim_text import CLAIM_DIGITS
from ..checking.stated_problem import StatedProblem
from ..kernel import workload as kernel
from ..kernel.bounds import Bound, Progress
from ..kernel.claims import Claim
from ..kernel.errors import InputError, Rejected
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.padding import Factors
from ..kernel.reader import Matrix, Node
from ..kernel.verdict import no_progress
from ..support.arrays import Floats, binary_value, exactly
from .fitting import diagnosis
from .fitting.arrays import Rounded, Scaled
from .fitting.fitted import Fitted
from .fitting.given_factors import Given
from .fitting.padding import Rounding, rounded
from .writing import WitnessFields, certificate_for, folded, spelled

DUAL_BITS = 36


@dataclass(frozen=True)
class FloatDual:
    """The U, a and q of a dual, each at any scale."""

    matrix: Floats
    row_weights: Floats
    column_weights: Floats


def workload_certificate(
    stated: StatedProblem,
    n: int,
    *,
    left: Floats | None = None,
    right: Floats | None = None,
    dual: FloatDual | None = None,
    floor_fields: WitnessFields | None = None,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = no_progress,
    remarks: Iterable[str] = (),
) -> Certificate:
    """A certificate for factors with LR near W, for a dual, or for both. Nothing is diagnosed.

    >>> certificate = workload_certificate(StatedProblem(), 4, left=np.tri(4), right=np.eye(4))
    >>> certificate.verdict.bounds["max_cost"].upper
    Fraction(2, 1)
    """
    witness = stated.witness_fields(n)
    if right is not None:
        fitted = Fitted(Given(right, left), stated, limits)
        witness["factors"] = _factors_fields(rounded(fitted, fitted.short_right).factors)
    witness |= floor_fields or {}
    if dual is not None:
        witness["dual"] = _dual_fields(dual)
    return certificate_for(
        "workload",
        witness,
        claims=claims,
        title=title,
        limits=limits,
        progress=progress,
        remarks=remarks,
    )


def certificate_for_users_factors(
    fitted: Fitted,
    inverse: bool,
    scale: Fraction,
    claims: Sequence[Claim],
    title: str | None,
    limits: Limits,
    progress: Progress,
) -> Certificate:
    """The certificate with short entries, or with the exact R if a claim needs that."""
    problem_fields = fitted.stated.witness_fields(fitted.given.length)

    def witness(rounding: Rounding) -> WitnessFields:
        return problem_fields | {"factors": _factors_fields(_rescaled(rounding.factors, scale))}

    def certificate(rounding: Rounding) -> Certificate:
        return certificate_for(
            "workload",
            witness(rounding),
            claims=[claim.text for claim in claims],
            title=title,
            limits=limits,
            progress=progress,
            remarks=_remarks(fitted, inverse, rounding),
        )

    short = rounded(fitted, fitted.short_right)
    try:
        return certificate(short)
    except Rejected:
        if not short.margin or not any(claim.name == "sensitivity" for claim in claims):
            raise
        node = Node(spelled(witness(short)), "witness", limits)
        sensitivity = kernel.derive(node, progress).bounds["sensitivity"]
        close = [claim for claim in claims if _is_within_reach(claim, sensitivity, short.margin)]
        if not close:
            raise

    too_close = f"'{close[0].text}' is so close to the sensitivity that rounding R could decide it"
    if fitted.given.doubt:
        raise InputError(
            f"{too_close}, and R is known only to a relative {fitted.given.doubt:.1g} from its"
            f" inverse. Save R itself, or leave room in the claim: {_range(sensitivity)}"
        )
    try:
        exact_right = exactly(np.atleast_2d(fitted.given.right), binary_value, Fraction(1))
        return certificate(rounded(fitted, exact_right))
    except InputError as error:
        raise InputError(
            f"{too_close}, and with R exact, {error}. Or leave room: {_range(sensitivity)}"
        ) from None
    except Rejected as failure:
        if not any(claim.text in failure.failed_claims for claim in close):
            raise
        raise Rejected(
            f"{failure}. This is for the exact values in R. Floating point seldom scales a matrix"
            f" to an exact norm, so leave room in a claim: {_range(sensitivity)}"
        ) from None


def _is_within_reach(claim: Claim, sensitivity: Bound, margin: float) -> bool:
    """Whether the exact R might settle this claim, which the rounded R leaves open."""
    if claim.name != "sensitivity" or not claim.objection({claim.name: sensitivity}):
        return False
    lower = sensitivity.lower or Fraction(0)
    upper = sensitivity.upper or Fraction(0)
    reach = 8 * Fraction(margin) * upper
    return lower <= claim.value <= lower + reach or upper - reach <= claim.value <= upper


def _range(sensitivity: Bound) -> str:
    relations = sensitivity.relations(CLAIM_DIGITS)
    return " and ".join(f"sensitivity {relation} {number}" for relation, number in relations)


def _remarks(fitted: Fitted, inverse: bool, rounding: Rounding) -> list[str]:
    if rounding.margin:
        origin = "computed from its inverse and rounded" if inverse else "rounded"
        remarks = [
            f"R was {origin} to {rounding.bits} bits, which moved its entries by up to"
            f" {rounding.largest_move:.2g} of the largest. The bounds on the sensitivity allow for"
            " that, so they hold for your R as well."
        ]
    else:
        remarks = ["R was used exactly, with no rounding."]
    if fitted.given.left is not None and rounding.factors.padding:
        remarks.append(
            f"The residual W − LR reaches {diagnosis.residual_share(fitted):.3g} of the largest"
            f" entry of W; padding added {100 * rounding.loss:.2g}% to the costs."
        )
    return remarks


def _rescaled(factors: Factors, scale: Fraction) -> Factors:
    if scale == 1:
        return factors
    return replace(
        factors,
        left=_times(factors.left, 1 / scale),
        right=_times(factors.right, scale),
        padding=factors.padding * scale,
    )


def _times(matrix: Matrix, factor: Fraction) -> Matrix:
    top, bottom = (factor / matrix.denominator).as_integer_ratio()
    return Matrix([[top * entry for entry in row] for row in matrix.rows], bottom)


def _factors_fields(factors: Factors) -> WitnessFields:
    fields: WitnessFields = {"padding": factors.padding, "change": folded(factors.change)}
    if factors.toeplitz:
        columns = {"left_column": folded(factors.left), "right_column": folded(factors.right)}
        return fields | columns
    return fields | {"left": factors.left, "right": factors.right}


def _dual_fields(dual: FloatDual) -> WitnessFields:
    def short(values: Floats) -> Matrix:
        return Rounded.of(Scaled.of(values).floats, DUAL_BITS).matrix()

    return {
        "matrix": short(dual.matrix),
        "row_weights": folded(short(dual.row_weights)),
        "column_weights": folded(short(dual.column_weights)),
    }
