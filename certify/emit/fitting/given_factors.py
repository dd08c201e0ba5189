"""What the user's arrays stand for: matrices or Toeplitz columns, of R or of its inverse."""

import warnings
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy import linalg

from ...kernel.errors import InputError
from ...kernel.limits import DEFAULT_LIMITS, Limits
from ...kernel.reader import Matrix
from ...kernel.workload_matrix import Workload
from ...support.arguments import whole_length
from ...support.arrays import Array, Floats, as_array, as_column_or_matrix
from . import arrays, factor_algebra
from .arrays import Rounded, Scaled
from .factor_algebra import in_full
from .workload_arrays import is_product

LARGEST_DOUBT = 1e-5


@dataclass(frozen=True)
class Given:
    """R and perhaps L, each a matrix or the first column of a lower-triangular Toeplitz one."""

    right: Array
    left: Array | None = None
    # Where R was computed, no norm of Rx is further than this share from the user's own.
    doubt: float = 0.0
    inverse: Array | None = None  # what the user gave in the place of R

    @property
    def length(self) -> int:
        return int(self.right.shape[-1])

    @property
    def has_only_columns(self) -> bool:
        return self.right.ndim == 1 and (self.left is None or self.left.ndim == 1)

    def short_right(self, bits: int) -> Matrix | None:
        return None if self.doubt else arrays.exact_if_short(self.right, bits)

    def in_full(self) -> "Given":
        left = None if self.left is None else in_full(self.left)
        inverse = None if self.inverse is None else in_full(self.inverse)
        return Given(in_full(self.right), left, self.doubt, inverse)


def given_factors(
    right: object, left: object, toeplitz: bool, length: object, limits: Limits
) -> Given:
    """The caller's factors as checked arrays. With `toeplitz`, columns get their full length.

    >>> given_factors([1, 2], None, True, 3, Limits()).right
    array([1, 2, 0])
    """
    if not toeplitz:
        if length is not None:
            raise InputError("--length needs --toeplitz, as a matrix has a column for each step")
        right_matrix = as_array(right, "R", limits)
        return Given(right_matrix, None if left is None else as_array(left, "L", limits))

    column = as_column_or_matrix(right, "R", limits)
    if column.ndim != 1:
        rows, width = column.shape
        raise InputError(f"--toeplitz needs one column or one row, but R is {rows}×{width}")
    left_array = None if left is None else as_column_or_matrix(left, "L", limits)
    if length is None:
        return Given(column, left_array)
    n = whole_length(length)
    limits.enforce("length", n, "the length")
    if left_array is not None and left_array.ndim == 1:
        left_array = _at_length(left_array, n, "L")
    return Given(_at_length(column, n, "R"), left_array)


def _at_length(column: Array, n: int, name: str) -> Array:
    if column[n:].any():
        warnings.warn(
            f"the column of {name} has {len(column):,} entries, and only the first {n:,} are used",
            stacklevel=4,
        )
    padded = np.zeros(n, column.dtype)
    padded[: len(column)] = column[:n]
    return padded


def inverted(given: Given, limits: Limits = DEFAULT_LIMITS) -> Given:
    """From factors that hold R⁻¹ in the place of R, those that hold R.

    >>> inverted(Given(np.array([1, -1, 0]))).right
    array([1., 1., 1.])
    """
    rows, n = len(given.right), given.length
    if rows != n:
        raise InputError(f"--inverse needs a square matrix, but this one is {rows}×{n}")
    if given.right.ndim == 2:
        limits.enforce("work", 2 * n**3, "the work of inverting R⁻¹")
    stored = Scaled.of(given.right)
    if abs(stored.exponent) > 900:  # the inverse could leave the range of floats
        raise InputError("R⁻¹ is too far from 1 in size to invert; rescale it, and use --scale")
    identity = factor_algebra.identity_like(given.right)
    with np.errstate(all="ignore"):
        inverse = _inverse(stored.floats, identity)
        doubt = _distance_from_identity(inverse, stored.floats, identity)
    if not doubt <= LARGEST_DOUBT:
        raise InputError(
            "the matrix given with --inverse is singular or unstable: floating point cannot find R"
            f" to a relative {LARGEST_DOUBT:g}",
            cure="check that it is R⁻¹; or save R itself, and leave out --inverse",
        )

    short = Rounded.of(inverse, arrays.SHORT_BITS)
    exact_stored = arrays.exact_if_short(given.right)
    if exact_stored is not None:
        window_of_one = Workload("window", Fraction(1), None, n, n)  # which is I
        candidate = short.matrix(-stored.exponent)
        if is_product(candidate, exact_stored, window_of_one, toeplitz=identity.ndim == 1):
            inverse, doubt = short.floats(), 0.0
    return Given(np.ldexp(inverse, -stored.exponent), given.left, doubt, given.right)


def _inverse(stored: Floats, identity: Floats) -> Floats:
    try:
        if stored.ndim == 1:
            return factor_algebra.stable_quotient(identity, stored)
        if not np.triu(stored, 1).any():  # so that R keeps its exact zeros
            return np.asarray(linalg.solve_triangular(stored, identity, lower=True))
        return np.asarray(np.linalg.inv(stored), dtype=np.float64)
    except np.linalg.LinAlgError:
        raise InputError("the matrix given with --inverse is singular") from None


def _distance_from_identity(inverse: Floats, stored: Floats, identity: Floats) -> float:
    """At least the ℓ1 and the ℓ2 operator norm of F = R̂·R⁻¹ − I, where R̂ is `inverse`.

    Since R̂x = Rx + F·Rx, no norm of R̂x is further than this share from that of Rx.
    """
    residual = np.abs(factor_algebra.product(inverse, stored) - identity)
    largest_sum = np.maximum(residual.sum(axis=0).max(), residual.sum(axis=-1).max())
    return float(largest_sum) + factor_algebra.product_error(inverse, stored)
