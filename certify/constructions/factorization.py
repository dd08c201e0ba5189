"""T = LR as exact matrices."""

import secrets
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from operator import mul
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arguments import whole_length
from ..certificate import Certificate
from ..digits import CLAIM_DIGITS
from ..emit.factorization import base_witness
from ..emit.writing import certificate_for
from ..kernel.bounds import rounded_up
from ..kernel.errors import InputError
from ..kernel.factorization import Base
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.reader import Matrix
from ..rationals import exact, over_one_denominator
from .stretches import Stretch


@dataclass(frozen=True)
class Errors:
    """Exact values, not bounds, at ε = 1."""

    right_norm: Fraction
    max_se: Fraction
    mean_se: Fraction


@dataclass(frozen=True, eq=False)
class Factorization:
    """Exact factors of the prefix-sum matrix. Make one with `from_matrices` or `factors_of`.

    Each column of L and each row of R is kept as a stretch of integers with a scale of its own,
    since a completed L has no small common denominator, and a lifted one is mostly zero.
    """

    length: int
    _columns: tuple[Stretch, ...] = field(repr=False)
    _rows: tuple[Stretch, ...] = field(repr=False)

    @classmethod
    def from_matrices(
        cls, left: Iterable[Iterable[Fraction | int]], right: Iterable[Iterable[Fraction | int]]
    ) -> "Factorization":
        """From rows of ints and Fractions with LR = T exactly."""
        a, b = ([list(map(exact, row)) for row in matrix] for matrix in (left, right))
        if {len(row) for row in a} != {len(b)} or {len(row) for row in b} != {len(a)}:
            raise InputError("L must be n×r and R must be r×n, with n and r at least 1")
        columns = tuple(Stretch.of(list(column)) for column in zip(*a, strict=True))
        factors = cls(len(a), columns, tuple(map(Stretch.of, b)))
        if not factors._multiplies_to_t():
            raise InputError(
                "LR is not exactly T; emit_factorization completes an inexact pair,"
                " and factors_of gives the result"
            )
        return factors

    @property
    def inner_dimension(self) -> int:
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
        squares, unit = self._row_squares
        norm = max(self._column_norms)
        factor = 2 * norm**2 / unit
        return Errors(norm, factor * max(squares), factor * sum(squares) / self.length)

    def certificate(self, *, limits: Limits = DEFAULT_LIMITS) -> Certificate:
        """These very matrices, multiplied out by the kernel as kind `factorization`."""
        limits.enforce("entries", 2 * self.length * self.inner_dimension, "the size of L and R")
        transposed, right = (_matrix(b, self.length, limits) for b in (self._columns, self._rows))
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

    def _multiplies_to_t(self) -> bool:
        """Freivalds' test, which a wrong pair passes with probability at most 2⁻¹²⁸."""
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


def _power_sums(bands: Sequence[Stretch], length: int, power: int) -> tuple[list[int], int]:
    """At each index, Σ |entry|^power over the bands, as numerators and their denominator."""
    weights, unit = over_one_denominator([abs(band.scale) ** power for band in bands])
    sums = [0] * length
    for band, weight in zip(bands, weights, strict=True):
        for index, integer in enumerate(band.integers, band.start):
            sums[index] += weight * abs(integer) ** power
    return sums, unit


def _matrix(bands: Sequence[Stretch], length: int, limits: Limits) -> Matrix:
    scales, unit = over_one_denominator([band.scale for band in bands])
    limits.enforce("digits", unit.bit_length() * 3 // 10, "the common denominator of a factor")
    rows = [
        [0] * band.start + [scale * x for x in band.integers] + [0] * (length - band.stop)
        for band, scale in zip(bands, scales, strict=True)
    ]
    return Matrix(rows, unit)


def _array(bands: Sequence[Stretch], length: int) -> NDArray[Any]:
    array = np.zeros((len(bands), length), dtype=object)
    for row, band in zip(array, bands, strict=True):
        row[band.start : band.stop] = [band.scale * integer for integer in band.integers]
    return array
