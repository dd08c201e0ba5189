"""Exact numbers from callers, and lists of them as integers."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice
from math import lcm
from numbers import Rational

from ..kernel.errors import InputError
from ..kernel.reader import Matrix

FOLD = 1024  # entries in one row of a sequence


def exact(number: object) -> Fraction:
    """A caller's number. A float is refused, because 0.1 is not the number that it looks like."""
    if not isinstance(number, Rational) or isinstance(number, bool):
        raise InputError(f"expected an int or a Fraction, found {number!r}")
    return Fraction(int(number.numerator), int(number.denominator))


def over_one_denominator(values: list[Fraction]) -> tuple[list[int], int]:
    unit = lcm(*{value.denominator for value in values})
    return [value.numerator * (unit // value.denominator) for value in values], unit


def exact_matrix(rows: Sequence[Sequence[Fraction | int]]) -> Matrix:
    """The entries over their least common denominator."""
    integers, denominator = over_one_denominator([exact(entry) for row in rows for entry in row])
    remaining = iter(integers)
    return Matrix([list(islice(remaining, len(row))) for row in rows], denominator)


def folded(sequence: Matrix) -> Matrix:
    """A matrix of one row as the format's sequence: no zeros at its end, and rows of one length.

    >>> folded(Matrix([[1, 0, 2, 0, 0]], 3))
    Matrix(rows=[[1, 0, 2]], denominator=3)
    """
    entries = sequence.rows[0]
    used = next((stop for stop in range(len(entries), 0, -1) if entries[stop - 1]), 1)
    width = min(used, FOLD)
    rows = [entries[start : start + width] for start in range(0, used, width)]
    rows[-1] += [0] * (width - len(rows[-1]))
    return Matrix(rows, sequence.denominator)
