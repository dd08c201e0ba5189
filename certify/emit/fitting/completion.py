"""Choosing, in floats, the L and the Δ that make the completion rule cheap."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy import linalg, optimize

from ...support.arrays import Array, Floats
from .arrays import Rounded

BITS = 32
THIN_LEFT_BITS = 20  # a thin L minimises the row norms, so its rounding is of second order
SINGLE_PRECISION = 1e-6  # a few roundings to float32
OUR_ROUNDING = 2e-7  # the share by which rounding to BITS may move a rebuilt diagonal entry
LARGEST_CHANGE = 1e-3  # and by which all causes together may


@dataclass(frozen=True)
class RoundedPair:
    left: Rounded
    right: Rounded
    right_norm: Fraction


def has_diagonal_part(right: Floats) -> bool:
    """Whether R measures each item alone, and has a few more rows. Such an R may be very large."""
    n = right.shape[-1]
    return n < len(right) < 2 * n and int(_in_diagonal(right).sum()) == n


def _in_diagonal(right: Floats) -> Array:
    return np.asarray(np.count_nonzero(right, axis=1) == 1)


def thin_pair(right: Floats) -> RoundedPair | None:
    """If completion would rebuild a diagonal part of R, the pair without that part."""
    if not has_diagonal_part(right):
        return None
    in_diagonal = _in_diagonal(right)
    diagonal = np.abs(right.sum(axis=0, where=in_diagonal[:, None]))
    dense = Rounded.of(right[~in_diagonal], BITS)
    rows = dense.floats()
    sums = np.abs(rows).sum(axis=0)
    right_norm = float((sums + diagonal).max())
    slack = right_norm - sums
    if not _rebuilds(diagonal, slack, np.abs(right).sum(axis=0)):
        return None
    left = Rounded.of(thin_left(rows, slack), _thin_left_bits(rows, slack))
    return RoundedPair(left, dense, _on_grid(right_norm, dense))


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


def dense_pair(left: Floats, right: Floats) -> tuple[RoundedPair, float]:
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
    right_norm = _on_grid(sums.max() * (1 + 2.0**best.x), rounded_right)
    return RoundedPair(rounded_left, rounded_right, right_norm), float(best.fun)


def _on_grid(value: float, right: Rounded) -> Fraction:
    """The next number up on the grid of R, or on a finer one if that of R is coarse."""
    step = Fraction(2) ** min(right.exponent, int(np.frexp(value)[1]) - BITS)
    return math.ceil(Fraction(value) / step) * step
