"""Whether the reader's own R lies in a certificate's ball. See proofs/right.md.

A verdict on `--right` trusts this file, so it computes with integers and fractions alone.
"""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from ..kernel import rules, workload
from ..kernel.ball import Ball
from ..kernel.bounds import rounded_down, rounded_up
from ..kernel.decoding import decode
from ..kernel.estimates import require_memory, step
from ..kernel.limits import Limits
from ..kernel.products import absolute_sum, convolution, product_rows
from ..kernel.reader import Matrix, Node
from ..kernel.verdict import Verdict, no_progress
from ..matrix_files import read_without_flags
from ..support.arrays import Array, as_column_or_matrix, binary_value, exact_rows


class Distance(NamedTuple):
    """No entry of R − R̃ is larger in size than `most`, and that at `place` is at least `least`."""

    least: Fraction
    most: Fraction
    place: tuple[int, int]


@dataclass(frozen=True, eq=False)
class RightFile:
    """The matrix of `--right`, or of `right=`."""

    name: str
    array: Array  # with one axis, the first column of a Toeplitz matrix
    inverse: bool
    reading: str | None  # how its file was read

    @classmethod
    def of(cls, given: object, inverse: bool, limits: Limits) -> "RightFile":
        name, account = "the given matrix", None
        if isinstance(given, str | os.PathLike):
            reading = read_without_flags(given, limits, any_shape=True, guess=False)
            name, given = os.fspath(given), reading.matrix
            account = f"{name} was read as {reading.account()}"
        return cls(name, as_column_or_matrix(given, "R", limits), inverse, account)

    def __str__(self) -> str:
        matrix = f"the Toeplitz matrix of {self.name}" if self.array.ndim == 1 else self.name
        return f"the inverse of {matrix}" if self.inverse else matrix

    def objection(self, data: bytes, verdict: Verdict, limits: Limits) -> str | None:
        """Why R is not known to lie in the ball of a verified certificate, or None if it does."""
        if rules.BALL not in verdict.rules:
            return (
                f"it is one-sided: it bounds no given R, so it says nothing of {self}. For both"
                " sides, its author can run certify emit factorization on R alone, with"
                " --both-sides"
            )
        ball = workload.read(Node(decode(data, limits), "", limits)["witness"]).ball
        assert ball is not None
        n = ball.right.width
        height, width = self.array.shape if self.array.ndim == 2 else [max(len(self.array), n)] * 2
        if (height, width) != (ball.height, n):
            return f"{self.name} stands for a {height}×{width} matrix, and R is {ball.height}×{n}"
        if self.inverse and height != width:
            return f"{self.name} is not square, so it has no inverse"

        found = self._distance(ball, limits)
        if found is not None and found.most <= ball.radius:
            return None
        unknown = f"it is not established that {self} lies in the ball"
        if found is None:
            return f"{unknown}: the certificate's R times {self.name} is far from the identity"
        radius = f"and the radius is {Decimal(rounded_down(ball.radius, 4)):g}"
        if found.least <= ball.radius:
            return f"{unknown}: it is within {Decimal(rounded_up(found.most, 4)):g}, {radius}"
        row, column = found.place
        return (
            f"{self} is not in the ball: its entry in row {row + 1}, column {column + 1} (counted"
            f" from 1) is off by at least {Decimal(rounded_down(found.least, 4)):g}, {radius}"
        )

    def _distance(self, ball: Ball, limits: Limits) -> Distance | None:
        """Two Toeplitz matrices stay as one row each. Otherwise both are taken in full."""
        centre, is_column = ball.right, self.array.ndim == 1
        toeplitz = is_column and ball.toeplitz
        if ball.toeplitz and not toeplitz:
            centre = Matrix(list(_in_full(centre.rows[0])), centre.denominator)

        def laid_out(rows: Iterable[list[Any]]) -> Iterable[list[Any]]:
            if not is_column:
                return rows
            [column] = rows
            padded = column + [0] * (centre.width - len(column))
            return [padded] if toeplitz else _in_full(padded)

        if self.inverse:
            given = exact_rows(self.array, limits)
            inverse = Matrix(list(laid_out(given.rows)), given.denominator)
            return inverse_distance(centre, inverse, toeplitz, limits)
        rows = [self.array] if is_column else self.array
        return _direct_distance(centre, laid_out(map(_entries, rows)), toeplitz)


def _in_full(column: list[Any]) -> Iterator[list[Any]]:
    return (column[t::-1] + [0] * (len(column) - 1 - t) for t in range(len(column)))


def _entries(row: Array) -> list[Any]:
    """Numbers that each know their exact ratio."""
    return list(map(binary_value, row) if row.dtype == object else row.tolist())


def _direct_distance(centre: Matrix, rows: Iterable[list[Any]], toeplitz: bool) -> Distance:
    unit = centre.denominator
    worst, worst_bottom, place = 0, 1, (0, 0)
    for i, (row, centre_row) in enumerate(zip(rows, centre.rows, strict=True)):
        for j, (entry, wanted) in enumerate(zip(row, centre_row, strict=True)):
            top, bottom = entry.as_integer_ratio()
            difference = abs(top * unit - wanted * bottom)
            if difference * worst_bottom > worst * bottom:
                worst, worst_bottom, place = difference, bottom, (i, j)
    largest = Fraction(worst, worst_bottom * unit)
    return Distance(largest, largest, place[::-1] if toeplitz else place)


def inverse_distance(
    centre: Matrix, inverse: Matrix, toeplitz: bool, limits: Limits
) -> Distance | None:
    """From R = `inverse`⁻¹ to a square R̃, or None if their product is too far from I to tell.

    If `toeplitz`, each has one row, which holds its first column.
    """
    n, size = centre.width, 2 * centre.words() + inverse.words()
    work = n * step(size, size) if toeplitz else 2 * n**3 * size
    limits.enforce("work", work, "the work of multiplying R and the given inverse")
    require_memory(n * centre.height * (256 + 64 * size))

    def times(left: list[list[int]], right: list[list[int]]) -> Iterable[list[int]]:
        if toeplitz:
            return [convolution(left[0], right[0])]
        return product_rows(left, right, no_progress)

    unit = centre.denominator * inverse.denominator
    residual = list(times(centre.rows, inverse.rows))
    for i, row in enumerate(residual):
        row[i] -= unit  # now it is −F
    eta = Fraction(max(map(absolute_sum, residual)), unit)
    if eta >= 1:
        return None
    worst, place = 0, (0, 0)
    for i, row in enumerate(times(residual, centre.rows)):
        sizes = list(map(abs, row))
        if (largest := max(sizes)) > worst:
            worst, place = largest, (i, sizes.index(largest))
    first_order = Fraction(worst, unit * centre.denominator)
    most = first_order / (1 - eta)
    return Distance(first_order - eta * most, most, place[::-1] if toeplitz else place)
