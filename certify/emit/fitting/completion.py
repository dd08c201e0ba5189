"""The witness of kind `factorization`: the L and the Δ that make the completion rule cheap."""

import math
from dataclasses import replace
from fractions import Fraction
from operator import mul

import numpy as np
from scipy import linalg, optimize

from ...kernel.factorization import Base
from ...kernel.reader import Matrix
from ...support.arrays import Array, Floats, binary_value, decimal_value, exactly
from ..writing import base_witness
from . import diagnosis
from .arrays import Rounded, binary_exponent
from .draft import Draft
from .fitted import Fitted
from .workload_arrays import is_product

BITS = 32
THIN_LEFT_BITS = 20  # a thin L minimises the row norms, so its rounding is of second order
SINGLE_PRECISION = 1e-6  # a few roundings to float32
OUR_ROUNDING = 2e-7  # the share by which rounding to BITS may move a rebuilt diagonal entry
LARGEST_CHANGE = 1e-3  # and by which all causes together may


def base_draft(fitted: Fitted, exact: bool = False) -> Draft:
    """A base is exact wherever it can be, so `exact` changes nothing."""
    base, remarks = base_for(fitted)
    return Draft("factorization", base_witness(base), remarks)


def base_for(fitted: Fitted) -> tuple[Base, list[str]]:
    """The base for factors of counting, and remarks on what a given L cost."""
    if fitted.toeplitz:
        n = fitted.given.length
        what = f"a base needs R as a {n}×{n} matrix (to keep the column, state the problem)"
        fitted.limits.enforce("entries", n * n, f"{what}, whose size")
        if fitted.given.left is None:
            fitted.limits.enforce("work", 2 * n**3, f"{what}, and the work of solving for L")
        fitted = replace(fitted, given=fitted.given.in_full())
    given_left = fitted.given.left
    if given_left is not None and (base := _exact_base(fitted, given_left)):
        return base, ["The residual T − LR is exactly zero, so completion cost nothing."]

    scale_exponent = binary_exponent(fitted.scale)
    stretch = float(fitted.scale / Fraction(2) ** scale_exponent)
    shift = fitted.right.exponent + scale_exponent
    right = fitted.right.floats if stretch == 1 else fitted.right.floats * stretch
    in_diagonal = fitted.diagonal_rows if given_left is None else None
    if in_diagonal is not None and (thin := _thin_base(right, in_diagonal, shift)):
        return thin, []
    base, loss = _dense_base(fitted.left / stretch, right, shift)
    if is_product(base.left, base.right, fitted.exact_workload):
        base = _without_slack(base.left, base.right)
    if given_left is None:
        return base, []
    diagnosis.require_product(fitted, loss)
    _, miss = diagnosis.worst_row(fitted)
    cost = f"completion added {100 * loss:.2g}% to the error"
    return base, [f"The largest entry of the residual T − LR is {miss:.3g}; {cost}."]


def _exact_base(fitted: Fitted, left: Array) -> Base | None:
    right = fitted.given.right
    for value_of in (binary_value, decimal_value):
        corner = sum(map(mul, map(value_of, left[-1]), map(value_of, right[:, 0])))
        if corner == 1:  # spares nearly every inexact pair the conversion
            exact_left = exactly(left, value_of, 1 / fitted.scale)
            exact_right = exactly(right, value_of, fitted.scale)
            if is_product(exact_left, exact_right, fitted.exact_workload):
                return _without_slack(exact_left, exact_right)
    return None


def _without_slack(left: Matrix, right: Matrix) -> Base:
    largest = max(sum(map(abs, column)) for column in zip(*right.rows, strict=True))
    return Base(left, right, Fraction(largest, right.denominator))


def _thin_base(right: Floats, in_diagonal: Array, shift: int) -> Base | None:
    """If completion would rebuild the diagonal part of R, the base without that part."""
    diagonal = np.abs(right.sum(axis=0, where=in_diagonal[:, None]))
    dense = Rounded.of(right[~in_diagonal], BITS)
    rows = dense.floats()
    sums = np.abs(rows).sum(axis=0)
    right_norm = float((sums + diagonal).max())
    slack = right_norm - sums
    if not _rebuilds(diagonal, slack, np.abs(right).sum(axis=0)):
        return None
    left = Rounded.of(thin_left(rows, slack), _thin_left_bits(rows, slack))
    return _shifted_base(left, dense, right_norm, shift)


def _rebuilds(diagonal: Floats, slack: Floats, column_norms: Floats) -> bool:
    """Whether the diagonal rows that completion adds are the user's, as well as R was stored.

    Completion makes the norms of all columns equal. Storage in float32 leaves them unequal, by a
    share of their own size, however small the diagonal is.
    """
    largest = column_norms.max()
    if diagonal.min() < SINGLE_PRECISION * largest:
        return False
    storage_error = min(np.ptp(column_norms), SINGLE_PRECISION * largest)
    allowed = np.minimum(storage_error + OUR_ROUNDING * diagonal, LARGEST_CHANGE * diagonal)
    return bool(np.all(np.abs(slack - diagonal) <= allowed))


def thin_left(rows: Floats, slack: Floats) -> Floats:
    """The L̃ whose rows are shortest after completion, for R̃ = `rows` with these slacks.

    >>> thin_left(np.array([[1.0, 1.0]]), np.array([1.0, 1.0])).round(3)
    array([[0.333],
           [0.667]])
    """
    weighted = rows / slack**2
    gram = np.eye(len(rows)) + weighted @ rows.T
    return np.asarray(linalg.solve(gram, np.cumsum(weighted, axis=1), assume_a="pos").T)


def _thin_left_bits(rows: Floats, slack: Floats) -> int:
    """Completion magnifies the rounding of L̃ by about the Frobenius norm of R̃ over its slacks."""
    magnification = np.sqrt(len(rows) + np.square(rows / slack).sum())
    spare_bits = 7
    return THIN_LEFT_BITS + max(0, round(float(np.log2(magnification))) - spare_bits)


def _dense_base(left: Floats, right: Floats, shift: int) -> tuple[Base, float]:
    """The rounded pair with its best Δ, and the share of either error that completion adds."""
    rounded_left = Rounded.of(left, BITS)
    rounded_right = Rounded.of(right, BITS)
    left = rounded_left.floats()
    right = rounded_right.floats()
    residual_squares = np.square(np.tri(len(left)) - left @ right)
    row_squares = np.square(left).sum(axis=1)
    sums = np.abs(right).sum(axis=0)

    def loss(log_margin: float) -> float:
        margin = 2.0**log_margin
        slack = sums.max() * (1 + margin) - sums
        completed = row_squares + residual_squares @ slack**-2
        growth = max(completed.max() / row_squares.max(), completed.sum() / row_squares.sum())
        return float(growth * (1 + margin) ** 2 - 1)

    best = optimize.minimize_scalar(loss, bounds=(-BITS, 0), method="bounded")
    right_norm = sums.max() * (1 + 2.0**best.x)
    return _shifted_base(rounded_left, rounded_right, right_norm, shift), float(best.fun)


def _shifted_base(left: Rounded, right: Rounded, right_norm: float, shift: int) -> Base:
    """R times 2^shift. Δ goes up to the grid of R, or to a finer one if that of R is coarse."""
    step = Fraction(2) ** min(right.exponent, math.frexp(right_norm)[1] - BITS)
    on_grid = math.ceil(Fraction(right_norm) / step) * step
    return Base(left.matrix(-shift), right.matrix(shift), on_grid * Fraction(2) ** shift)
