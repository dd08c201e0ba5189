"""The dense form of a sparse matrix.

scipy.sparse is not used: its compiled routines trust the indices and crash on bad ones, it holds
no fractions, and its sums of integers wrap around.
"""

import numpy as np

from ..kernel.errors import InputError
from ..support.arrays import Array
from .refusals import damaged
from .shapes import Shape
from .values import as_rationals, widened


def from_triplets(shape: Shape, rows: Array, columns: Array, values: Array) -> Array:
    """The matrix with these values. Places count from 0, and repeated places add up."""
    if not rows.shape == columns.shape == values.shape == (values.size,):
        raise InputError("the sparse matrix has unequal numbers of places and values")
    inside = are_indices(rows, shape[0]) & are_indices(columns, shape[1])
    if not inside.all():
        raise InputError(
            f"stored entry {np.argmin(inside) + 1} has no place in a {shape[0]}×{shape[1]} matrix"
        )
    if values.dtype != bool:  # Booleans add as "or", as SciPy's do
        values = widened(values)
    if values.dtype == object:  # a float added to a Fraction would round it
        values = as_rationals(values)
    matrix = np.zeros(shape, values.dtype)
    with np.errstate(all="ignore"):
        np.add.at(matrix, (rows.astype(np.intp), columns.astype(np.intp)), values)
    return matrix


def are_indices(numbers: Array, length: int) -> Array:
    """Whether each number is one of 0, 1, ..., length - 1."""
    with np.errstate(invalid="ignore"):
        return np.asarray((numbers >= 0) & (numbers < length) & (numbers % 1 == 0))


def expand_pointers(starts: Array, lines: int, count: int) -> Array:
    """The row (or column) of each of `count` values, from where each of the `lines` starts."""
    ordered = starts.shape == (lines + 1,) and np.all(starts[:-1] <= starts[1:])
    if not ordered or starts[0] != 0 or starts[-1] != count:
        raise damaged("sparse matrix", "its pointers do not match its values")
    return np.repeat(np.arange(lines), np.diff(starts))
