"""The L with the shortest rows among those with LR = W, in floats."""

import numpy as np
from scipy import linalg

from ...kernel.errors import InputError
from ...support.arrays import Floats
from .factor_algebra import WORST_CONDITION
from .worst_change import Steps

LARGEST_MISS = 1e-5  # the share of W that a singular R may fail to give: the error of float32
USE_TOEPLITZ = "if it is the first column of a lower-triangular Toeplitz R, use --toeplitz"
USE_TRANSPOSE = "if R is stored transposed, use --transpose"
OTHER_WORKLOAD = "if the factors are for another workload, state it with --workload"


def pseudoinverse(right: Floats) -> Floats | None:
    """R⁺, or None if R lacks full column rank to working precision.

    >>> pseudoinverse(np.array([[1.0], [1.0]])).round(9)
    array([[0.5, 0.5]])
    """
    sizes = np.abs(right).max(axis=0)
    if len(right) < len(sizes) or not sizes.all():
        return None
    orthogonal, triangle = linalg.qr(right / sizes, mode="economic")
    if _weak_columns(triangle).size:
        return None
    inverse: Floats = linalg.solve_triangular(triangle, orthogonal.T)
    if not np.abs(inverse).max() < WORST_CONDITION:
        return None
    with np.errstate(all="ignore"):
        inverse /= sizes[:, None]
        if not np.isfinite(np.square(inverse).sum() * inverse.size):
            raise InputError("the columns of R differ too much in size for floating point")
    return inverse


def left_of_singular(workload: Floats, right: Floats) -> Floats:
    """W·R⁺, if the rows of W are combinations of those of R."""
    height, n = right.shape
    solution, _, rank, _ = np.linalg.lstsq(right.T, workload.T, 1 / WORST_CONDITION)
    left = np.asarray(solution.T, dtype=np.float64)
    misses = np.abs(workload - left @ right).max(axis=1)
    missed_rows = np.flatnonzero(misses > LARGEST_MISS * np.abs(workload).max())
    if missed_rows.size == 0:
        return left
    raise InputError(
        f"R is rank-deficient: {_dependence(right)}. It has rank {rank} for {n} steps, and no L"
        f" gives LR = W: row {missed_rows[0] + 1} of W is no combination of the rows of R",
        cure=OTHER_WORKLOAD if height >= n else cure_for_few_rows(height),
    )


def cure_for_few_rows(height: int) -> str:
    return USE_TOEPLITZ if height == 1 else USE_TRANSPOSE


def _dependence(right: Floats) -> str:
    sizes = np.abs(right).max(axis=0)
    if not sizes.all():
        return f"column {np.argmin(sizes) + 1} is zero, to working precision"
    weak = _weak_columns(linalg.qr(right / sizes, mode="r")[0])
    if weak.size == 0:
        return "to working precision its columns are dependent"
    return f"to working precision column {weak[0] + 1} depends on those before it"


def _weak_columns(triangle: Floats) -> Steps:
    pivots = np.abs(np.diag(triangle))
    return np.flatnonzero(pivots * WORST_CONDITION <= pivots.max())
