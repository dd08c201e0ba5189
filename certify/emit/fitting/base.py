"""The witness of kind `factorization`, for factors of prefix sums with Laplace noise."""

from fractions import Fraction
from operator import mul

from ...kernel.factorization import Base
from ...kernel.reader import Matrix
from ...support.arrays import Array, binary_value, decimal_value, exactly
from . import arrays, completion, diagnosis
from .completion import RoundedPair
from .exact_products import multiplies_to_t
from .fitted import Fitted


def base_for(fitted: Fitted, scale: Fraction = Fraction(1)) -> tuple[Base, list[str]]:
    """The base for matrices, with R times `scale`, and remarks on what a given L cost."""
    given = fitted.given
    if given.left is not None and (base := _exact_base(given.left, given.right, scale)):
        return base, ["The residual T − LR is exactly zero, so completion cost nothing."]

    scale_exponent = arrays.binary_exponent(scale)
    stretch = float(scale / Fraction(2) ** scale_exponent)
    shift = fitted.right.exponent + scale_exponent
    right = fitted.right.floats if stretch == 1 else fitted.right.floats * stretch
    if given.left is None and (thin := completion.thin_pair(right)):
        return _shifted_base(thin, shift), []
    pair, loss = completion.dense_pair(fitted.left / stretch, right)
    if given.left is None:
        return _shifted_base(pair, shift), []
    diagnosis.require_product(fitted, loss)
    remark = (
        f"The largest entry of the residual T − LR is {diagnosis.residual_share(fitted):.3g};"
        f" completion added {100 * loss:.2g}% to the error."
    )
    return _shifted_base(pair, shift), [remark]


def _without_slack(left: Matrix, right: Matrix) -> Base:
    """The base whose Δ is the largest ℓ1 norm of a column of R."""
    largest = max(sum(map(abs, column)) for column in zip(*right.rows, strict=True))
    return Base(left, right, Fraction(largest, right.denominator))


def _shifted_base(pair: RoundedPair, shift: int) -> Base:
    left = pair.left.matrix(-shift)
    right = pair.right.matrix(shift)
    if multiplies_to_t(left, right):
        return _without_slack(left, right)
    return Base(left, right, pair.right_norm * Fraction(2) ** shift)


def _exact_base(left: Array, right: Array, scale: Fraction) -> Base | None:
    for value_of in (binary_value, decimal_value):
        corner = sum(map(mul, map(value_of, left[-1]), map(value_of, right[:, 0])))
        if corner == 1:  # spares nearly every inexact pair the conversion
            exact_left = exactly(left, value_of, 1 / scale)
            exact_right = exactly(right, value_of, scale)
            if multiplies_to_t(exact_left, exact_right):
                return _without_slack(exact_left, exact_right)
    return None
