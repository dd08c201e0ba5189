"""A caller's array, checked, and as exact numbers."""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from numbers import Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..kernel.reader import Matrix
from .rationals import exact, exact_matrix

Array = NDArray[Any]  # of numbers, or of objects that are ints, floats and Fractions
Floats = NDArray[np.float64]


def as_array(matrix: Any, name: str, limits: Limits) -> Array:
    """A dense, real, finite array with two axes, or an InputError that calls it `name`.

    >>> as_array([[1, 2]], "R", Limits())
    array([[1, 2]])
    """
    if hasattr(matrix, "toarray"):  # one of SciPy's sparse types
        limits.enforce("entries", math.prod(matrix.shape), f"the number of entries of {name}")
        matrix = matrix.toarray()
    parts = matrix if isinstance(matrix, list | tuple) else [matrix]
    if any(map(np.ma.is_masked, parts)):
        raise InputError(
            f"{name} is a masked array, and the values under its mask would be used",
            cure=f"give {name}.filled(0) if they stand for zeros",
        )
    try:
        array = np.asarray(_unrounded(matrix))
    except ValueError:
        raise InputError(f"the rows of {name} differ in length") from None
    if array.ndim != 2 or array.size == 0:
        raise InputError(f"{name} must be a matrix with entries, but its shape is {array.shape}")
    limits.enforce("dimension", max(array.shape), f"the size of {name}")
    if array.dtype.kind == "O":
        usable = np.vectorize(_is_real, otypes=[bool])(array)
    elif array.dtype.kind in "biuf":
        usable = np.isfinite(array)
    else:
        raise InputError(f"{name} must have real entries, but they are {array.dtype.name}")
    if not usable.all():
        row, column = np.argwhere(~usable)[0]
        raise InputError(
            f"{name} has {array[row, column]} in row {row + 1}, column {column + 1}",
            cure="every entry must be a finite real number",
        )
    return array


def as_column_or_matrix(given: Any, name: str, limits: Limits) -> Array:
    """A checked array. A single row or column comes back with one axis, and may be long.

    >>> as_column_or_matrix([[1], [2]], "R", Limits())
    array([1, 2])
    """
    if has_one_axis(given):
        is_sparse = hasattr(given, "toarray")
        given = (given if is_sparse else _unrounded(given)).reshape(-1, 1)
    longest = max(limits.length, limits.dimension)
    limits.enforce("length", max(getattr(given, "shape", ()), default=0), f"the length of {name}")
    array = as_array(given, name, replace(limits, dimension=longest))
    if 1 in array.shape:
        return array.ravel()
    limits.enforce("dimension", max(array.shape), f"the size of {name}")
    return array


def has_one_axis(given: Any) -> bool:
    is_flat_list = isinstance(given, list | tuple) and all(map(np.isscalar, given))
    return is_flat_list or getattr(given, "ndim", None) == 1


def _unrounded(given: Any) -> Array:
    """NumPy makes floats of the long integers in a list or a table that has mixed types."""
    array: Array = np.asanyarray(given)
    if array is not given and array.dtype == float and (abs(array) >= 2**53).any():
        if hasattr(given, "iloc"):  # pandas and polars round first, whatever NumPy asks for
            given = given.astype(object)
        elif hasattr(given, "iter_rows"):
            given = given.rows()
        objects = np.asarray(given, object)
        if any(isinstance(entry, Rational) for entry in objects[abs(array) >= 2**53]):
            return objects
    return array


def _is_real(entry: object) -> bool:
    return isinstance(entry, Rational) or (isinstance(entry, float) and math.isfinite(entry))


def binary_value(entry: Any) -> Fraction:
    """The number that an entry is.

    >>> binary_value(0.2)
    Fraction(3602879701896397, 18014398509481984)
    """
    if isinstance(entry, float | np.floating):
        return Fraction(*entry.as_integer_ratio())
    return exact(int(entry) if isinstance(entry, bool | np.bool_) else entry)


def decimal_value(entry: Any) -> Fraction:
    """The number that was typed, if an entry came from a short decimal such as 0.2.

    >>> decimal_value(0.2)
    Fraction(1, 5)
    """
    return Fraction(str(entry)) if isinstance(entry, float | np.floating) else binary_value(entry)


def exactly(array: Array, value_of: Callable[[Any], Fraction], factor: Fraction) -> Matrix:
    """`factor` times the array, with nothing rounded, over its least common denominator.

    >>> exactly(np.array([[0.5, 3.0]]), binary_value, Fraction(1, 3))
    Matrix(rows=[[1, 6]], denominator=6)
    """
    if value_of is binary_value and factor == 1 and array.dtype == np.float64:
        return _exact_floats(array)
    distinct, where = np.unique(array, return_inverse=True)
    table = exact_matrix([[value_of(entry) * factor for entry in distinct]])
    numerators = np.array(table.rows[0], dtype=object)
    return Matrix(numerators[where.reshape(array.shape)].tolist(), table.denominator)


def exact_rows(array: Array, limits: Limits) -> Matrix:
    """The numbers that an array holds. With one axis, it becomes one row."""
    if array.dtype == object:  # fractions may have an enormous common denominator
        for unit in accumulate({binary_value(entry).denominator for entry in array.flat}, math.lcm):
            limits.enforce("digits", unit.bit_length() * 3 // 10, "the common denominator's length")
    return exactly(np.atleast_2d(array), binary_value, Fraction(1))


def _exact_floats(array: Array) -> Matrix:
    """Far faster than a Fraction for each entry, since all denominators are powers of two."""
    fractions, exponents = np.frexp(array)
    mantissas = np.ldexp(fractions, 53).astype(np.int64)
    lowest_bits = np.maximum(mantissas & -mantissas, 1)
    odd_parts = mantissas // lowest_bits
    trailing_zeros = np.frexp(lowest_bits)[1] - 1
    powers = np.where(mantissas == 0, 0, exponents - 53 + trailing_zeros)
    places = max(0, -int(powers.min()))
    numerators = odd_parts.astype(object) << (powers + places).astype(object)
    return Matrix(numerators.tolist(), 1 << places)
