"""A user's matrix, as floats of ordinary size for finding and as integers for the witness."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ...kernel.limits import DEFAULT_LIMITS
from ...kernel.reader import Matrix
from ...support.arrays import Array, Floats, binary_value, exact_rows

SHORT_BITS = 32  # an exact matrix with entries this long costs no more than a rounded one


def exact_if_short(array: Array, bits: int = SHORT_BITS) -> Matrix | None:
    """The array as it is, or None if its integers would be long. A column becomes one row.

    >>> exact_if_short(np.array([0.5, 3.0]))
    Matrix(rows=[[1, 6]], denominator=2)
    >>> exact_if_short(np.array([0.1, 3.0])) is None
    True
    """
    if array.dtype.kind == "O" or array.dtype.itemsize > 8:
        return _objects_if_short(array, bits)
    if array.dtype.kind in "iu" and max(int(array.max()), -int(array.min())) >= 2**53:
        return None  # floats would round it unseen
    scaled = Scaled.of(array)
    short = Rounded.of(scaled.floats, bits)
    with np.errstate(over="ignore"):
        is_lossless = np.array_equal(np.ldexp(short.floats(), scaled.exponent), array)
    return short.matrix(scaled.exponent) if is_lossless else None


def _objects_if_short(array: Array, bits: int) -> Matrix | None:
    denominator = 1
    for entry in array.flat:
        denominator = math.lcm(denominator, binary_value(entry).denominator)
        if denominator.bit_length() > bits:
            return None
    matrix = exact_rows(array, DEFAULT_LIMITS)
    largest = max(max(map(abs, row)) for row in matrix.rows)
    return matrix if largest.bit_length() <= bits else None


def binary_exponent(number: Fraction) -> int:
    """An e such that the positive number is within a factor of 2 of 2^e.

    >>> binary_exponent(Fraction(1, 8))
    -3
    """
    return number.numerator.bit_length() - number.denominator.bit_length()


def exponent_of(array: Array) -> int:
    """An e that brings the largest entry near 1 when the array is divided by 2^e."""
    extremes = (binary_value(array.max()), binary_value(array.min()))
    return binary_exponent(max(map(abs, extremes)))


def as_floats(array: Array, exponent: int) -> Floats:
    """The array divided by 2^exponent. The division comes first, so nothing overflows."""
    if array.dtype.kind == "O":
        unit = Fraction(2) ** exponent
        divide = np.vectorize(lambda entry: float(binary_value(entry) / unit), otypes=[float])
        return np.asarray(divide(array), dtype=np.float64)
    wide = array.astype(np.promote_types(array.dtype, np.float64), order="C")
    return np.asarray(np.ldexp(wide, -exponent, out=wide), dtype=np.float64)


def grid_step(values: Floats, bits: int) -> float:
    """The power of two whose multiples keep `bits` bits of the largest entry."""
    return math.ldexp(1.0, math.frexp(float(np.abs(values).max()))[1] - bits)


def times(matrix: Matrix, factor: Fraction) -> Matrix:
    if factor == 1:
        return matrix
    top, bottom = (factor / matrix.denominator).as_integer_ratio()
    return Matrix([[top * entry for entry in row] for row in matrix.rows], bottom)


@dataclass(frozen=True)
class Scaled:
    """The array floats · 2^exponent. That power of two is its *unit*."""

    floats: Floats
    exponent: int

    @classmethod
    def of(cls, array: Array) -> "Scaled":
        """The array, in a unit near its largest entry.

        >>> Scaled.of(np.array([2, 8]))
        Scaled(floats=array([0.25, 1.  ]), exponent=3)
        """
        exponent = exponent_of(array)
        return cls(as_floats(array, exponent), exponent)

    @classmethod
    def of_matrix(cls, matrix: Matrix) -> "Scaled":
        """An exact matrix, likewise."""
        bits = max(max(map(abs, row)) for row in matrix.rows).bit_length()
        # Python divides integers of any length with one rounding, and this cannot overflow.
        unit = 1 << bits
        shares = np.array([[entry / unit for entry in row] for row in matrix.rows])
        stretch = (1 << matrix.denominator.bit_length()) / matrix.denominator
        return cls(shares * stretch, bits - matrix.denominator.bit_length())


@dataclass(frozen=True)
class Rounded:
    """The matrix integers · 2^exponent."""

    integers: NDArray[np.int64]
    exponent: int

    @classmethod
    def of(cls, values: Floats, bits: int) -> "Rounded":
        """Keep `bits` bits of the largest entry, and fewer if the last ones are all zero.

        >>> Rounded.of(np.array([0.26, 1.0]), 4)
        Rounded(integers=array([1, 4]), exponent=-2)
        """
        exponent = round(math.log2(grid_step(values, bits)))
        integers = np.rint(np.ldexp(values, -exponent)).astype(np.int64)
        used_bits = int(np.bitwise_or.reduce(integers, axis=None))
        lowest_used_bit = used_bits & -used_bits
        spare = max(lowest_used_bit.bit_length() - 1, 0)
        return cls(integers >> spare, exponent + spare)

    def floats(self) -> Floats:
        return np.asarray(np.ldexp(self.integers.astype(np.float64), self.exponent))

    def matrix(self, shift: int = 0) -> Matrix:
        """The exact matrix, times 2^shift. A column becomes one row."""
        integers = np.atleast_2d(self.integers)
        exponent = self.exponent + shift
        if exponent <= 0:
            return Matrix(integers.tolist(), 1 << -exponent)
        return Matrix((integers.astype(object) * (1 << exponent)).tolist(), 1)
