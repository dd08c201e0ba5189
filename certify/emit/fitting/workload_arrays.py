"""A workload in floating point, taken from the kernel's own definition."""

from ...kernel.errors import InputError
from ...kernel.reader import Matrix
from ...kernel.workload_matrix import TOEPLITZ, Workload
from .arrays import Scaled
from .factor_algebra import in_full


def scaled_workload(workload: Workload, *, as_column: bool = False) -> Scaled:
    """W with its largest entry near 1: in full, or the first column of a Toeplitz W."""
    is_toeplitz = workload.name in TOEPLITZ
    scaled = Scaled.of_matrix(exact_workload(workload, as_column=is_toeplitz))
    if not scaled.floats.any():
        raise InputError("the workload is all zeros, so there is nothing to release")
    if not is_toeplitz:
        return scaled
    column = scaled.floats[0]
    return Scaled(column if as_column else in_full(column), scaled.exponent)


def exact_workload(workload: Workload, *, as_column: bool) -> Matrix:
    """The matrix with which the kernel computes, or its first column as one row."""
    rows = [workload.first_column()] if as_column else list(workload.rows())
    return Matrix(rows, workload.denominator)
