"""A workload in floating point, and whether exact factors give it."""

import secrets

from ...kernel.errors import InputError
from ...kernel.products import convolution, dot
from ...kernel.reader import Matrix
from ...kernel.workload_matrix import TOEPLITZ, Workload
from .arrays import Scaled
from .factor_algebra import in_full


def scaled_workload(workload: Workload, *, as_column: bool = False) -> Scaled:
    """W with its largest entry near 1: in full, or the first column of a Toeplitz W."""
    is_toeplitz = workload.name in TOEPLITZ
    rows = [workload.first_column()] if is_toeplitz else list(workload.rows())
    scaled = Scaled.of_matrix(Matrix(rows, workload.denominator))
    if not scaled.floats.any():
        raise InputError("the workload is all zeros, so there is nothing to release")
    if not is_toeplitz:
        return scaled
    column = scaled.floats[0]
    return Scaled(column if as_column else in_full(column), scaled.exponent)


def is_product(left: Matrix, right: Matrix, workload: Workload, *, toeplitz: bool = False) -> bool:
    """Whether LR = W. Matrices get Freivalds' test, which errs with probability at most 2⁻¹²⁸."""
    if toeplitz:
        found, wanted = convolution(left.rows[0], right.rows[0]), workload.first_column()
    else:
        vector = [secrets.randbits(128) for _ in range(right.width)]
        image = [dot(row, vector) for row in right.rows]
        found = [dot(row, image) for row in left.rows]
        wanted = [dot(row, vector) for row in workload.rows()]
    unit = left.denominator * right.denominator
    pairs = zip(found, wanted, strict=True)
    return workload.error == 0 and all(x * workload.denominator == y * unit for x, y in pairs)
