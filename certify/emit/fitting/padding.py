"""Rounding float factors to short exact ones, with the padding that makes their product W.

A claim on `sensitivity` is about the user's R, but the kernel sees only the rounded R̃. So R is
first enlarged by a *margin* that outweighs its rounding, and the change is shrunk by twice as much.
Then the kernel's two bounds, which it derives for R̃, also hold for R.
"""

import math
from fractions import Fraction

import numpy as np

from ...kernel.bounds import rounded_up
from ...kernel.reader import Matrix
from ...support.arrays import Floats
from . import diagnosis
from .arrays import SHORT_BITS, Rounded, exact_if_short, grid_step
from .draft import Draft, factor_fields
from .factor_algebra import EPSILON, product, row_squares
from .fitted import Fitted
from .workload_arrays import is_product
from .worst_change import norm_order

BITS = (SHORT_BITS, 36, 40, 45, 50)  # the first that is enough: Coq's time grows with them
TOLERATED = 1e-7  # the share that rounding may add to a bound


def padded_draft(fitted: Fitted, exact: bool) -> Draft:
    """The pair with the fewest bits at which rounding adds next to nothing to any bound."""
    given = fitted.given
    _, unrounded_loss = _best_padding(fitted, fitted.left, fitted.right.floats)
    kept_right = fitted.exact_right() if exact else given.short_right(SHORT_BITS)
    kept_left = None
    if given.left is not None:
        diagnosis.require_product(fitted, unrounded_loss)
        kept_left = kept_right and exact_if_short(given.left)
    allowed = TOLERATED + 1.01 * unrounded_loss + 6 * given.doubt
    for bits in BITS:
        margin = 0.0 if kept_right else _margin(fitted, bits)
        left = Rounded.of(fitted.left / (1 + margin), bits)
        right = Rounded.of(fitted.right.floats * (1 + margin), bits)
        left_floats = fitted.left if kept_left else left.floats()
        right_floats = fitted.right.floats if kept_right else right.floats()
        size, loss = _best_padding(fitted, left_floats, right_floats)
        if loss + 3 * margin <= allowed:
            break

    exponent = fitted.right.exponent
    left_matrix = kept_left or left.matrix(fitted.workload.exponent - exponent)
    right_matrix = kept_right or right.matrix(exponent)
    padding = _short(size) * Fraction(2) ** exponent
    workload = fitted.exact_workload
    if kept_right and is_product(left_matrix, right_matrix, workload, toeplitz=fitted.toeplitz):
        padding = Fraction(0)
    change = _shrunk(fitted.change, margin)
    rounded_to = bits if margin else None
    fields, remarks = factor_fields(fitted, right_matrix, rounded_to, change, left=left_matrix)
    fields["padding"] = padding * fitted.scale
    if given.left is not None and padding:
        row, miss = diagnosis.worst_row(fitted)
        remarks.append(
            f"The residual W − LR reaches {miss:.3g} of the largest entry in row {row} of W;"
            f" padding added {100 * loss:.2g}% to the costs."
        )
    witness = fitted.stated.witness_fields(given.length) | {"factors": fields}
    return Draft("workload", witness, remarks, margin)


def _best_padding(fitted: Fitted, left: Floats, right: Floats) -> tuple[float, float]:
    """The g that adds least to the costs of this pair, in the unit of R, and the share it adds."""
    own = row_squares(left)
    missing = row_squares(fitted.workload.floats - product(left, right))
    count, sensitivity = fitted.problem.participations, fitted.sensitivity
    ratio = math.sqrt(max(missing.max() / own.max(), missing.sum() / own.sum()))
    ratio += EPSILON * sensitivity  # floats cannot see a smaller residual
    if fitted.problem.noise == "laplace":
        size = (ratio**2 * sensitivity / count) ** (1 / 3)
        sensitivity_growth = 1 + count * size / sensitivity
    else:
        size = math.sqrt(ratio * sensitivity / math.sqrt(count))
        sensitivity_growth = math.hypot(1, math.sqrt(count) * size / sensitivity)
    return size, sensitivity_growth * math.hypot(1, ratio / size) - 1


def _margin(fitted: Fitted, bits: int) -> float:
    """At least the share of the sensitivity by which doubt and rounding can move a norm of Rx.

    A pattern has at most k columns, and rounding moves only the entries that are not zero.
    """
    right, problem = fitted.right.floats, fitted.problem
    entry_move = 2 * grid_step(right, bits)  # which leaves room for the errors of floats
    entries = int(np.max(np.count_nonzero(right, axis=0)))
    column_move = entry_move * entries ** (1 / norm_order(problem))
    return float(2 * fitted.given.doubt + problem.participations * column_move / fitted.sensitivity)


def _shrunk(change: Floats, margin: float) -> Matrix:
    amount = 1 - Fraction(rounded_up(Fraction(2 * margin), 1))
    return Matrix([[int(sign) * amount.numerator for sign in change.tolist()]], amount.denominator)


def _short(number: float) -> Fraction:
    mantissa, exponent = math.frexp(number)
    return Fraction(round(16 * mantissa), 16) * Fraction(2) ** exponent
