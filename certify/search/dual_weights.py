"""The weights on a workload's rows and columns at which the floor under its cost is highest.

For weights p and q that each sum to 1, let diag(√p)·W·diag(√q) = AΣBᵀ. Then tr Σ is a floor under
the cost of every factorization. With Gaussian noise, L = diag(p)^(−½)·A·Σ^½ and
R = Σ^½·Bᵀ·diag(q)^(−½) reach that floor at the best weights. For the mean cost p stays uniform.

The floor is concave in the weights, and many of the best weights are zero or nearly so, which makes
first-order methods crawl. So the search is a primal-dual interior-point method on
2·ln tr Σ − Σp − Σq, whose maximum has Σp = Σq = 1. It takes some 10 to 30 steps.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from ..support.arguments import Metric
from ..support.arrays import Floats
from .tournament import SearchProgress

WANTED_GAP = 1e-8  # near what the rounding of the witness costs
WARMING_STEPS = 3  # cheap fixed-point steps, which bring each weight near its order of size
MOST_STEPS = 80
BARRIER_SHARE = 0.1  # of the gap that a step aims to leave
MOST_SHRINKING = 0.9  # the share of a weight or a slack that one step may take away
CURVATURE_ERROR = 0.01  # the relative error that Newton's matrix may have
LEAST_SHARE = 1e-15  # of tr Σ; a smaller singular value is rounding noise


@dataclass(frozen=True)
class WeightedSVD:
    """p, q, and the thin singular value decomposition AΣBᵀ of the workload under them."""

    row_weights: Floats
    column_weights: Floats
    row_vectors: Floats
    singular_values: Floats
    column_vectors: Floats

    @classmethod
    def of(cls, workload: Floats, row_weights: Floats, column_weights: Floats) -> "WeightedSVD":
        rows = row_weights / row_weights.sum()
        columns = column_weights / column_weights.sum()
        weighted = np.sqrt(rows)[:, None] * workload * np.sqrt(columns)
        try:
            left, values, right = linalg.svd(weighted, full_matrices=False)
        except linalg.LinAlgError:  # the quick method fails to converge on a few matrices
            left, values, right = linalg.svd(weighted, full_matrices=False, lapack_driver="gesvd")
        return cls(rows, columns, left, values, right.T)

    @property
    def floor(self) -> float:
        return float(self.singular_values.sum())

    @cached_property
    def row_shares(self) -> Floats:
        """The diagonal of AΣAᵀ over tr Σ. Entry t is p_t·‖L_t‖² over the floor."""
        return np.asarray(self.row_vectors**2 @ self.singular_values / self.floor)

    @cached_property
    def column_shares(self) -> Floats:
        """The diagonal of BΣBᵀ over tr Σ. Entry j is q_j·‖R_j‖² over the floor."""
        return np.asarray(self.column_vectors**2 @ self.singular_values / self.floor)

    def gap(self, metric: Metric) -> float:
        """The share by which the cost of L and R, with Gaussian noise, is above the floor."""
        excess = (self.column_shares / self.column_weights).max()
        if metric == "max":
            excess *= (self.row_shares / self.row_weights).max()
        return math.sqrt(excess) - 1


class WeightSearch:
    """`best` has the least gap so far. `progress` gets its cost with Gaussian noise."""

    def __init__(
        self, workload: Floats, metric: Metric, progress: SearchProgress | None = None
    ) -> None:
        self._metric = metric
        self._progress = progress
        self._steps = _steps(workload, metric)
        self.best = next(self._steps)

    def play(self) -> None:
        first_gap = self.best.gap(self._metric)
        for found in self._steps:
            self.best = min(self.best, found, key=lambda each: each.gap(self._metric))
            gap = max(self.best.gap(self._metric), WANTED_GAP)
            self._report(math.log(first_gap / gap) / math.log(first_gap / WANTED_GAP))
        self._report(1.0)

    def _report(self, share_done: float) -> None:
        if self._progress is not None:
            self._progress(share_done, self.best.floor * (1 + self.best.gap(self._metric)))


def _steps(workload: Floats, metric: Metric) -> Iterator[WeightedSVD]:
    """From uniform weights until the gap is closed. `weights` is p, if it may move, and then q."""
    height, width = workload.shape
    free_rows = height if metric == "max" else 0
    weights = np.ones(free_rows + width)
    slacks = np.ones(free_rows + width)  # the multipliers of the conditions `weights` >= 0
    for step in range(MOST_STEPS):
        row_weights = weights[:free_rows] if free_rows else np.ones(height)
        svd = WeightedSVD.of(workload, row_weights, weights[free_rows:])
        yield svd
        gap = svd.gap(metric)
        if gap <= WANTED_GAP:
            return
        weights = np.concatenate([svd.row_weights[:free_rows], svd.column_weights])
        shares = np.concatenate([svd.row_shares[:free_rows], svd.column_shares])
        if step < WARMING_STEPS:
            barrier = BARRIER_SHARE * min(gap, 1) / weights.size
            weights = shares + barrier
            slacks = barrier / weights
            continue
        products = weights * slacks
        barrier = _barrier(products, gap)
        curvature = _curvature(svd, free_rows)
        curvature += np.outer(shares, shares / 2)
        curvature[np.diag_indices_from(curvature)] += products
        try:
            cholesky = linalg.cho_factor(curvature, overwrite_a=True)
        except linalg.LinAlgError:  # floats can do no more, and the certificate shows the gap
            return
        growth = linalg.cho_solve(cholesky, shares - weights + barrier)
        weights = _grown(weights, growth)
        slacks = _grown(slacks, barrier / products - 1 - growth)


def _barrier(products: Floats, gap: float) -> float:
    """What the next step aims to make each weight times its slack."""
    # On the central path the gap is below the sum of the products. Off it, the steps would cycle.
    share = 1 if gap > products.sum() else BARRIER_SHARE
    return max(share * float(products.mean()), BARRIER_SHARE * WANTED_GAP / products.size)


def _grown(values: Floats, growth: Floats) -> Floats:
    """As much of the relative change `growth` as keeps all values well above zero."""
    share = MOST_SHRINKING / max(MOST_SHRINKING, -float(growth.min()))
    return values * (1 + share * growth)


def _curvature(svd: WeightedSVD, free_rows: int) -> Floats:
    """−2/tr Σ times the Hessian of tr Σ, in relative changes x of p and y of q.

    That form is Σ K_ab·(Aᵀ·diag(x)·A − Bᵀ·diag(y)·B)_ab², where K_ab = σ_a·σ_b/(σ_a + σ_b) for
    the singular values over their sum. Each term of rank one in K costs one product of matrices.
    """
    vectors = np.vstack([svd.row_vectors[:free_rows], svd.column_vectors])
    total = np.zeros((len(vectors), len(vectors)))
    for term in _rank_one_terms(svd.singular_values / svd.floor):
        product = (vectors * term) @ vectors.T
        total += np.square(product, out=product)
    total[:free_rows, free_rows:] *= -1
    total[free_rows:, :free_rows] *= -1
    return total


def _rank_one_terms(values: Floats) -> Iterator[Floats]:
    """A few vectors k whose kkᵀ sum to nearly K: its pivoted Cholesky factor, in closed form.

    The share of K_ab that is still missing is always remainder[a]·remainder[b].
    """
    remainder = np.where(values > LEAST_SHARE, 1.0, 0.0)
    while (remainder**2).max() > CURVATURE_ERROR:
        pivot = values[np.argmax(abs(remainder))]
        yield remainder * values * np.sqrt(2 * pivot) / (values + pivot)
        remainder = remainder * (values - pivot) / (values + pivot)
