"""T = LR as exact matrices."""

import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..checking.certificate import Certificate
from ..checking.claim_text import CLAIM_DIGITS
from ..emit.writing import base_witness, certificate_for
from ..kernel.bounds import rounded_up
from ..kernel.errors import InputError
from ..kernel.factorization import Base
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.reader import Matrix
from ..support.arguments import whole_length
from ..support.rationals import exact, over_one_denominator
from .stretches import Stretch


@dataclass(frozen=True)
class Errors:
    """R's largest column ℓ1 norm, and the squared errors at ε = 1: exact values, not bounds."""

    right_norm: Fraction
    max_se: Fraction
    mean_se: Fraction

    def __repr__(self) -> str:
        figures = (f"{name} ≈ {rounded_up(value, 6)}" for name, value in vars(self).items())
        return f"<Errors {', '.join(figures)}>"


@dataclass(frozen=True, eq=False)
class Factorization:
    """Exact factors of the prefix-sum matrix. Make one with `from_matrices` or `factors_of`.

    Each column of L and each row of R is kept as a stretch of integers with a scale of its own,
    since a completed L has no small common denominator, and a lifted one is mostly zero.
    """

    length: int
    _columns: tuple[Stretch, ...]
    _rows: tuple[Stretch, ...]

    def __repr__(self) -> str:
        return f"<Factorization of length {self.length}, inner dimension {self.inner_dimension}>"

    @classmethod
    def from_matrices(
        cls, left: Iterable[Iterable[Fraction | int]], right: Iterable[Iterable[Fraction | int]]
    ) -> "Factorization":
        """The factorization with these rows of ints and Fractions. LR must be exactly T.

        A randomised test confirms that, and passes a wrong pair with probability at most 2⁻¹²⁸.

        >>> Factorization.from_matrices([[1, 0], [1, 1]], [[1, 0], [0, 1]]).errors().max_se
        Fraction(4, 1)
        """
        left_rows = [list(map(exact, row)) for row in left]
        right_rows = [list(map(exact, row)) for row in right]
        left_fits = set(map(len, left_rows)) == {len(right_rows)}
        right_fits = set(map(len, right_rows)) == {len(left_rows)}
        if not (left_fits and right_fits):
            raise InputError("L must be n×r and R must be r×n, with n and r at least 1")
        columns = tuple(Stretch.of(list(column)) for column in zip(*left_rows, strict=True))
        factors = cls(len(left_rows), columns, tuple(map(Stretch.of, right_rows)))
        if not factors._passes_freivalds_test():
            raise InputError(
                "LR is not exactly T; emit_factorization completes an inexact pair,"
                " and factors_of gives the result"
            )
        return factors

    @property
    def inner_dimension(self) -> int:
        """r, the number of rows of R."""
        return len(self._rows)

    def left(self) -> NDArray[Any]:
        """L, as a new n×r array of Fractions and integer zeros."""
        return _array(self._columns, self.length).T

    def right(self) -> NDArray[Any]:
        """R, as a new r×n array of Fractions and integer zeros."""
        return _array(self._rows, self.length)

    def truncated(self, length: int) -> "Factorization":
        """The first `length` rows of L and columns of R."""
        length = whole_length(length)
        if length > self.length:
            raise InputError(f"cannot truncate {self.length:,} steps to {length:,}")
        columns = tuple(column.cut(length) for column in self._columns)
        return Factorization(length, columns, tuple(row.cut(length) for row in self._rows))

    def errors(self) -> Errors:
        """The exact sensitivity, and the exact max and mean squared errors."""
        squares, unit = self._row_squares
        norm = max(self._column_norms)
        factor = 2 * norm**2 / unit
        return Errors(norm, factor * max(squares), factor * sum(squares) / self.length)

    def certificate(self, *, limits: Limits = DEFAULT_LIMITS) -> Certificate:
        """These very matrices, multiplied out by the kernel as kind `factorization`."""
        limits.enforce("entries", 2 * self.length * self.inner_dimension, "the size of L and R")
        transposed = _matrix(self._columns, self.length, limits)
        right = _matrix(self._rows, self.length, limits)
        left = Matrix(list(map(list, zip(*transposed.rows, strict=True))), transposed.denominator)
        errors = self.errors()
        claims = [f"n = {self.length}"]
        claims += [
            f"{name} <= {rounded_up(value, CLAIM_DIGITS)}" for name, value in vars(errors).items()
        ]
        witness = base_witness(Base(left, right, errors.right_norm))
        return certificate_for("factorization", witness, claims=claims, limits=limits)

    @cached_property
    def _row_squares(self) -> tuple[list[int], int]:
        """The squared row norms of L, and their common denominator."""
        return _power_sums(self._columns, self.length, 2)

    @cached_property
    def _column_norms(self) -> list[Fraction]:
        sums, unit = _power_sums(self._rows, self.length, 1)
        return [Fraction(total, unit) for total in sums]

    def _passes_freivalds_test(self) -> bool:
        """Whether LR gives the prefix sums of a random vector."""
        vector = [secrets.randbits(128) for _ in range(self.length)]
        weights = [
            column.scale * row.scale * sum(map(mul, row.integers, vector[row.start : row.stop]))
            for column, row in zip(self._columns, self._rows, strict=True)
        ]
        numerators, unit = over_one_denominator(weights)
        image = [0] * self.length
        for column, weight in zip(self._columns, numerators, strict=True):
            for t, integer in enumerate(column.integers, column.start):
                image[t] += weight * integer
        return image == [unit * total for total in accumulate(vector)]


def _power_sums(stretches: Sequence[Stretch], length: int, power: int) -> tuple[list[int], int]:
    """At each index, Σ |entry|^power over the stretches, as numerators and their denominator."""
    weights, unit = over_one_denominator([abs(stretch.scale) ** power for stretch in stretches])
    sums = [0] * length
    for stretch, weight in zip(stretches, weights, strict=True):
        for index, integer in enumerate(stretch.integers, stretch.start):
            sums[index] += weight * abs(integer) ** power
    return sums, unit


def _matrix(stretches: Sequence[Stretch], length: int, limits: Limits) -> Matrix:
    scales, unit = over_one_denominator([stretch.scale for stretch in stretches])
    limits.enforce("digits", unit.bit_length() * 3 // 10, "the common denominator of a factor")
    rows = [
        [scale * integer for integer in stretch.dense(length)]
        for stretch, scale in zip(stretches, scales, strict=True)
    ]
    return Matrix(rows, unit)


def _array(stretches: Sequence[Stretch], length: int) -> NDArray[Any]:
    array = np.zeros((len(stretches), length), dtype=object)
    for row, stretch in zip(array, stretches, strict=True):
        row[stretch.start : stretch.stop] = [
            stretch.scale * integer for integer in stretch.integers
        ]
    return array
