"""A lower-triangular Toeplitz matrix, from its first column."""

import numpy as np

from ..kernel.errors import InputError
from ..support.arrays import Array
from .options import ReadOptions
from .reading import Log
from .shapes import admit


def from_first_column(stored: Array, options: ReadOptions, log: Log) -> Array:
    """`stored` is a matrix of one row or one column. It is expanded unless `keep_column`."""
    height, width = stored.shape
    if height > 1 and width > 1:
        raise InputError(
            "--toeplitz needs one column or one row of numbers, but it holds "
            f"{height} rows of {width}"
        )
    column = stored.ravel()
    log.made_from("the first column of a lower-triangular Toeplitz matrix")
    if options.keep_column:
        return column
    n = len(column)
    admit((n, n), options)
    matrix = np.zeros((n, n), column.dtype)
    for step in range(n):
        matrix[step:, step] = column[: n - step]
    return matrix
