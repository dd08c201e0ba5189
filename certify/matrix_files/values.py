"""From stored values to a dense matrix that holds them exactly."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ..kernel.errors import InputError
from ..support.arrays import Array
from .reading import Shape
from .refusals import complex_entries, damaged

FLOATS_SKIP_INTEGERS_FROM = 2**53


def exact_matrix(stored: Array) -> Array:
    """A finite matrix of float64 if that loses nothing, and otherwise of int and Fraction."""
    matrix = widened(np.atleast_2d(stored))
    require_finite(matrix)
    if matrix.dtype == object and not all(map(fits_float, matrix.flat)):
        return np.ascontiguousarray(as_rationals(matrix))
    return np.require(matrix, np.float64, ["C_CONTIGUOUS", "ALIGNED", "WRITEABLE"])


def widened(values: Array) -> Array:
    """The same values as float64, or as objects if float64 might change one."""
    if values.dtype == object:
        return values
    require_real(values.dtype)
    with np.errstate(all="ignore"):
        floats = values.astype(np.float64, copy=False)
        if values.dtype.kind in "iu":
            largest = max(floats.max(initial=0), -floats.min(initial=0))
            exact = largest < FLOATS_SKIP_INTEGERS_FROM
        else:
            exact = values.itemsize <= 8 or np.array_equal(floats, values)
    return floats if exact else values.astype(object)


def as_rationals(values: Array) -> Array:
    """An array of objects, with each finite one as an int or a Fraction."""
    convert = np.frompyfunc(lambda value: _rational(value) if _is_finite(value) else value, 1, 1)
    return np.asarray(convert(values))


def fits_float(value: Any) -> bool:
    """Whether a float64 holds the value exactly."""
    try:
        return isinstance(value, float) or _rational(value) == float(value)
    except OverflowError:
        return False


def require_finite(matrix: Array, lines: Sequence[int] = ()) -> None:
    """`lines` has the line of each row, if the matrix came from a table."""
    if matrix.dtype == object:
        finite = np.frompyfunc(_is_finite, 1, 1)(matrix).astype(bool)
    else:
        finite = np.isfinite(matrix)
    if finite.all():
        return
    row, column = np.unravel_index(np.argmin(finite), finite.shape)
    what = "NaN" if np.isnan(matrix[row, column]) else "infinite"
    line = f" (line {lines[int(row)]})" if lines else ""
    raise InputError(
        f"the entry in row {row + 1}, column {column + 1} is {what}{line}",
        cure="every entry must be a finite number",
    )


def require_real(dtype: np.dtype[Any]) -> None:
    if dtype.kind == "c":
        raise complex_entries()
    if dtype.hasobject:
        raise InputError(
            "it holds Python objects, which are stored as a pickle and never loaded",
            cure="save R.astype(float), a sparse matrix with scipy.sparse.save_npz, or fractions"
            " as text",
        )
    is_raw = dtype.kind == "V" and not dtype.names
    if is_raw and dtype.itemsize <= 2:
        kind = "bfloat16" if dtype.itemsize == 2 else "8-bit floats"
        raise InputError(
            f"it holds raw bytes, as NumPy stores {kind}, whose type it does not record",
            cure="save R.astype('float32')",
        )
    if dtype.kind not in "biuf":
        what = "records" if dtype.kind == "V" else f"values of type {dtype.name}"
        raise InputError(f"it holds {what}, not real numbers", cure="save a plain array of floats")


def _rational(value: Any) -> int | Fraction:
    numerator, denominator = value.as_integer_ratio()
    return int(numerator) if denominator == 1 else Fraction(numerator, denominator)


def _is_finite(value: Any) -> bool:
    return isinstance(value, int | Fraction) or bool(np.isfinite(value))


def from_triplets(shape: Shape, rows: Array, columns: Array, values: Array) -> Array:
    """The matrix with these values. Places count from 0, and repeated places add up.

    scipy.sparse is not used: its compiled routines trust the indices and crash on bad ones, it
    holds no fractions, and its sums of integers wrap around.
    """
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
