"""Right factors of any workload in floats, and the L that goes with each."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..support.arguments import Metric
from ..support.arrays import Floats
from .dual_weights import WeightedSVD

SENSITIVITY = 1 - 1e-7  # so that it is still at most 1 once R is rounded


@dataclass(frozen=True)
class SearchedPair:
    left: Floats
    right: Floats

    @classmethod
    def of(cls, workload: Floats, right: Floats, degree: int) -> "SearchedPair":
        """R at sensitivity 1 in the ℓ1 or the ℓ2 norm, and the L with the shortest rows."""
        right = right * (SENSITIVITY / np.linalg.norm(right, degree, axis=0).max())
        noise_level = max(right.shape) * np.finfo(np.float64).eps
        solution = linalg.lstsq(right.T, workload.T, cond=noise_level, lapack_driver="gelsy")[0]
        return cls(solution.T, right)

    def squared_cost(self, metric: Metric) -> float:
        squares = np.square(self.left).sum(axis=1)
        return float(squares.max() if metric == "max" else squares.mean())


def gaussian_right(workload: Floats, svd: WeightedSVD) -> Floats:
    """Σ^½·Bᵀ·diag(q)^(−½), with as many rows as the workload has rank."""
    rank = np.linalg.matrix_rank(workload)
    scaled = svd.column_vectors[:, :rank] * np.sqrt(svd.singular_values[:rank])
    return np.asarray(scaled.T / np.sqrt(svd.column_weights))


def triangular(workload: Floats, right: Floats) -> Floats:
    """QR for an orthogonal Q, so with the same cost under Gaussian noise, zero in its upper right.

    It is square and lower-triangular if the workload is square, and of full rank or triangular.
    """
    upper = np.asarray(np.linalg.qr(right[:, ::-1], mode="r"))
    upper *= np.where(upper.diagonal() < 0, -1.0, 1.0)[:, None]
    lower = upper[::-1, ::-1]
    height, width = workload.shape
    is_triangular = not np.triu(workload, 1).any() or not np.tril(workload, -1).any()
    if height == width and is_triangular:
        return np.vstack([np.zeros((width - len(lower), width)), lower])
    return lower
