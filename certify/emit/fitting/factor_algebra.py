"""Floating-point algebra on factors.

A factor is an array with two axes, or an array with one: the first column of a lower-triangular
Toeplitz matrix. No function here but `in_full` turns such a column into a matrix.
"""

import numpy as np
from scipy import fft, linalg

from ...kernel.errors import InputError
from ...support.arrays import Array, Floats

EPSILON = 2.0**-53  # the relative error of one operation
WORST_CONDITION = 1e12
BLOCK = 256  # a Toeplitz system this small is solved as a matrix


def in_full(factor: Array) -> Array:
    """The factor as a matrix.

    >>> in_full(np.array([1, 2]))
    array([[1, 0],
           [2, 1]])
    """
    if factor.ndim == 2:
        return factor
    return np.asarray(linalg.toeplitz(factor, np.zeros_like(factor)))


def identity_like(factor: Array) -> Floats:
    """The identity, in the form of a square factor."""
    return np.eye(len(factor)) if factor.ndim == 2 else np.eye(1, len(factor))[0]


def product(left: Floats, right: Floats) -> Floats:
    """A factor times another of the same form, or times a vector.

    >>> product(np.array([1.0, 1.0, 1.0]), np.array([1.0, 2.0, 3.0])).round(9)
    array([1., 3., 6.])
    """
    if left.ndim == 2:
        return left @ right
    if _is_banded(right):  # direct sums are as quick, and far more accurate
        return np.convolve(left, right[:BLOCK])[: len(left)]
    return _convolution(left, right)[: len(left)]


def product_error(left: Floats, right: Floats) -> float:
    """At least the largest absolute row sum and column sum of the error that `product` makes.

    The bounds are those of Higham, Accuracy and Stability of Numerical Algorithms, for inner
    products and for the FFT, with room for factors that were themselves rounded to floats.
    """
    left, right = np.abs(left), np.abs(right)
    n = len(right)
    if left.ndim == 2:
        row_sums = left @ right.sum(axis=1)
        column_sums = left.sum(axis=0) @ right
        return float(2 * (n + 2) * EPSILON * max(row_sums.max(), column_sums.max()))
    if _is_banded(right):
        return float(2 * (np.count_nonzero(right) + 2) * EPSILON * left.sum() * right.sum())
    size = left.sum() * np.linalg.norm(right) + right.sum() * np.linalg.norm(left)
    return float(16 * np.log2(4 * n) * EPSILON * size * np.sqrt(n))


def row_squares(factor: Floats) -> Floats:
    """The squared ℓ2 norm of each row.

    >>> row_squares(np.array([3.0, 4.0]))
    array([ 9., 25.])
    """
    squares = np.square(factor)
    return np.asarray(squares.sum(axis=1) if factor.ndim == 2 else np.cumsum(squares))


def toeplitz_quotient(dividend: Floats, divisor: Floats) -> Floats:
    """The first column of W·R⁻¹, from those of W and R. Where it overflows, it is not finite.

    This is forward substitution by halves, in O(n·log² n) steps. Newton's iteration needs fewer,
    but multiplies its own errors at each doubling.

    >>> toeplitz_quotient(np.array([1.0, 1.0, 1.0]), np.array([1.0, -1.0, 0.0]))
    array([1., 2., 3.])
    """
    block = in_full(divisor[:BLOCK])
    quotient = dividend.copy()  # entries not yet solved hold what is left of the dividend

    def solve(start: int, stop: int) -> None:
        size = stop - start
        if size <= BLOCK:
            quotient[start:stop] = linalg.solve_triangular(
                block[:size, :size], quotient[start:stop], lower=True, check_finite=False
            )
            return
        half = size // 2
        middle = start + half
        solve(start, middle)
        quotient[middle:stop] -= _convolution(quotient[start:middle], divisor[:size])[half:size]
        solve(middle, stop)

    with np.errstate(all="ignore"):
        solve(0, len(quotient))
    return quotient


def stable_quotient(dividend: Floats, divisor: Floats) -> Floats:
    """The same, or an InputError if floats cannot find it."""
    if divisor[0] == 0:
        raise InputError("the first entry of the column is zero, so its matrix is singular")
    quotient = toeplitz_quotient(dividend, divisor)
    is_modest = np.abs(quotient) < WORST_CONDITION
    if not is_modest.all():
        raise InputError(
            f"the inverse of the column's matrix is unstable: it grows past {WORST_CONDITION:g}"
            f" by step {np.argmin(is_modest):,}",
            cure="check the order and the signs of the column, and whether it needs --inverse",
        )
    return quotient


def _is_banded(column: Floats) -> bool:
    return not column[BLOCK:].any()


def _convolution(first: Floats, second: Floats) -> Floats:
    size = fft.next_fast_len(len(first) + len(second), real=True)
    return np.asarray(fft.irfft(fft.rfft(first, size) * fft.rfft(second, size), size))
