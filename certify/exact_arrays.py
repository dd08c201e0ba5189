"""A caller's array, checked, and as exact numbers."""

import math
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .kernel.errors import InputError
from .kernel.limits import Limits
from .kernel.reader import Matrix
from .rationals import exact, exact_matrix

Array = NDArray[Any]  # of numbers, or of objects that are ints, floats and Fractions


def as_array(matrix: Any, name: str, limits: Limits) -> Array:
    """A dense, real, finite array with two axes."""
    if hasattr(matrix, "toarray"):  # one of SciPy's sparse types
        limits.enforce("entries", math.prod(matrix.shape), f"the number of entries of {name}")
        matrix = matrix.toarray()
    if any(map(np.ma.is_masked, matrix if isinstance(matrix, list | tuple) else [matrix])):
        raise InputError(
            f"{name} is a masked array, and the values under its mask would be used;"
            f" give {name}.filled(0) if they stand for zeros"
        )
    try:
        array = np.asarray(matrix)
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
            f"{name} has {array[row, column]} in row {row + 1}, column {column + 1};"
            " every entry must be a finite real number"
        )
    return array


def _is_real(entry: object) -> bool:
    return isinstance(entry, Rational) or (isinstance(entry, float) and math.isfinite(entry))


def binary_value(entry: Any) -> Fraction:
    """The number that an entry is."""
    if isinstance(entry, float | np.floating):
        return Fraction(*entry.as_integer_ratio())
    return exact(int(entry) if isinstance(entry, bool | np.bool_) else entry)


def decimal_value(entry: Any) -> Fraction:
    """The number that was typed, if an entry came from a short decimal such as 0.2."""
    return Fraction(str(entry)) if isinstance(entry, float | np.floating) else binary_value(entry)


def exactly(array: Array, value_of: Callable[[Any], Fraction], factor: Fraction) -> Matrix:
    """`factor` times the array, with nothing rounded."""
    distinct, where = np.unique(array, return_inverse=True)
    table = exact_matrix([[value_of(entry) * factor for entry in distinct]])
    numerators = np.array(table.rows[0], dtype=object)
    return Matrix(numerators[where.reshape(array.shape)].tolist(), table.denominator)
