"""A workload in floating point, taken from the kernel's own definition."""

import numpy as np

from ...kernel.errors import InputError
from ...kernel.reader import Matrix
from ...kernel.workload_matrix import TOEPLITZ, Workload
from .arrays import Scaled
from .factor_algebra import in_full


def scaled_workload(workload: Workload, *, as_column: bool = False) -> Scaled:
    """W with its largest entry near 1: in full, or the first column of a Toeplitz W."""
    if workload.name in TOEPLITZ:
        scaled = _scaled(exact_workload(workload, as_column=True))
        column = scaled.floats[0]
        return Scaled(column if as_column else in_full(column), scaled.exponent)
    return _scaled(exact_workload(workload, as_column=False))


def exact_workload(workload: Workload, *, as_column: bool) -> Matrix:
    """The matrix with which the kernel computes, or its first column as one row."""
    rows = [workload.first_column()] if as_column else list(workload.rows())
    return Matrix(rows, workload.denominator)


def _scaled(matrix: Matrix) -> Scaled:
    largest = max(max(map(abs, row)) for row in matrix.rows)
    if largest == 0:
        raise InputError("the workload is all zeros, so there is nothing to release")
    exponent = largest.bit_length() - matrix.denominator.bit_length()
    # Python divides integers of any length with one rounding, and this quotient cannot overflow.
    unit = 1 << largest.bit_length()
    shares = np.array([[entry / unit for entry in row] for row in matrix.rows])
    stretch = (1 << matrix.denominator.bit_length()) / matrix.denominator
    return Scaled(shares * stretch, exponent)
