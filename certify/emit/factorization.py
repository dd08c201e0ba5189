"""From a user's R, and perhaps L, to a certificate of kind `factorization`."""

from collections.abc import Iterable
from fractions import Fraction
from operator import mul

import numpy as np

from ..certificate import Certificate
from ..claim_text import parse_claims
from ..kernel.bounds import Progress
from ..kernel.errors import InputError
from ..kernel.factorization import Base
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.reader import Matrix
from ..kernel.verdict import no_progress
from ..rationals import exact
from . import arrays, completion, diagnosis
from .arrays import Array, Floats
from .completion import RoundedPair
from .exact_products import multiplies_to_t
from .writing import WitnessFields, certificate_for

LARGEST_LOSS = 0.01


def emit_factorization(
    right: object,
    left: object = None,
    *,
    scale: Fraction | int = 1,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = no_progress,
) -> Certificate:
    """Certify T = LR, for arrays, sparse matrices or lists of rows. Without L, use the best one.

    `scale` multiplies R and divides L, which moves the norms and leaves the errors.
    """
    claims = [claim.text for claim in parse_claims(claims, limits, "claim")]
    scale = exact(scale)
    if scale <= 0:
        raise InputError("the scale must be positive")
    right_array = arrays.as_array(right, "R", limits)
    left_array = None if left is None else arrays.as_array(left, "L", limits)
    diagnosis.require_shapes(right_array, left_array)

    remarks = []
    if left_array is not None and (base := _exact_base(left_array, right_array, scale)):
        remarks.append("The residual T − LR is exactly zero, so completion cost nothing.")
    else:
        # Floats do the finding with R near 1; a power of two restores the user's scale.
        exponent = arrays.exponent_of(right_array)
        scale_exponent = scale.numerator.bit_length() - scale.denominator.bit_length()
        stretch = float(scale / Fraction(2) ** scale_exponent)
        right_floats = arrays.as_floats(right_array, exponent)
        right_floats *= stretch
        if left_array is None:
            pair = _with_best_left(right_floats, limits, diagnose=True)
        else:
            pair, remark = _with_given_left(left_array, right_floats, exponent, stretch)
            remarks.append(remark)
        base = _scaled_base(pair, exponent + scale_exponent)
    certificate = certificate_for(
        "factorization",
        base_witness(base),
        claims=claims,
        title=title,
        limits=limits,
        progress=progress,
        remarks=remarks,
    )
    diagnosis.warn_if_worse_than_plain_noise(certificate.verdict.bounds, right_array.shape[1])
    return certificate


def base_witness(base: Base) -> WitnessFields:
    n = base.left.height
    return {"n": n, "right_norm": base.right_norm, "left": base.left, "right": base.right}


def factorization_certificate(right: Floats, *, title: str | None = None) -> Certificate:
    """As `emit_factorization(right)`, for an R of our own making, which needs no diagnosis.

    >>> factorization_certificate(np.eye(3)).verdict.bounds["max_se"].upper
    Fraction(6, 1)
    """
    exponent = arrays.exponent_of(right)
    pair = _with_best_left(arrays.as_floats(right, exponent), DEFAULT_LIMITS, diagnose=False)
    return certificate_for("factorization", base_witness(_scaled_base(pair, exponent)), title=title)


def _with_best_left(right: Floats, limits: Limits, *, diagnose: bool) -> RoundedPair:
    if thin := completion.thin_pair(right):
        return thin
    limits.enforce("work", 2 * right.size * right.shape[1], "the work of solving for L")
    inverse = completion.pseudoinverse(right)
    with np.errstate(all="ignore"):
        if not np.isfinite(np.square(inverse).sum() * right.size):
            raise InputError("the columns of R differ too much in size for floating point")
    if diagnose:
        diagnosis.warn_of_better_readings(right, inverse)
    return completion.dense_pair(np.cumsum(inverse, axis=0), right)[0]


def _with_given_left(
    given: Array, right: Floats, exponent: int, stretch: float
) -> tuple[RoundedPair, str]:
    if not given.any() or not right.any() or abs(arrays.exponent_of(given) + exponent) > 200:
        raise InputError("LR is nowhere near T in size; leave out --left, or check both files")
    left = arrays.as_floats(given, -exponent) / stretch
    residual = np.abs(np.tri(len(left)) - left @ right).max()
    pair, loss = completion.dense_pair(left, right)
    measured = f"largest entry of the residual T − LR is {residual:.3g}"
    if not loss <= LARGEST_LOSS:
        completion.pseudoinverse(right)  # a deficient rank is the deeper cause
        raise InputError(
            f"the {measured}, and completion would add {100 * loss:.3g}% to the error, more than"
            f" the {LARGEST_LOSS:.0%} allowed: {diagnosis.why_not_a_pair(left, right)}"
        )
    return pair, f"The {measured}; completion added {100 * loss:.2g}% to the error."


def _scaled_base(pair: RoundedPair, shift: int) -> Base:
    left, right = pair.left.matrix(-shift), pair.right.matrix(shift)
    if multiplies_to_t(left, right):
        return _without_slack(left, right)
    return Base(left, right, pair.right_norm * Fraction(2) ** shift)


def _exact_base(left: Array, right: Array, scale: Fraction) -> Base | None:
    for value_of in (arrays.binary_value, arrays.decimal_value):
        corner = sum(map(mul, map(value_of, left[-1]), map(value_of, right[:, 0])))
        if corner == 1:  # spares nearly every inexact pair the conversion
            pair = arrays.exactly(left, value_of, 1 / scale), arrays.exactly(right, value_of, scale)
            if multiplies_to_t(*pair):
                return _without_slack(*pair)
    return None


def _without_slack(left: Matrix, right: Matrix) -> Base:
    largest = max(sum(map(abs, column)) for column in zip(*right.rows, strict=True))
    return Base(left, right, Fraction(largest, right.denominator))
