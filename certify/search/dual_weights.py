"""The weights on a workload's rows and patterns at which the floor under its cost is highest.

Row t has a weight p_t, and each pattern a square block of B whose rows have one squared norm q.
Let Σp = Σq = 1, and diag(√p)·W·B = AΣCᵀ. Then tr Σ is a floor under every cost. With Gaussian noise
and epochs, R = Σ^½·Cᵀ·B⁻¹ reaches it at the best weights. For the mean cost p stays uniform.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from ..emit.fitting.arrays import Rounded
from ..emit.writing import WitnessFields
from ..kernel.problem import Problem
from ..kernel.reader import Matrix
from ..support.arguments import Metric
from ..support.arrays import Floats
from ..support.rationals import folded
from .interruption import SearchProgress, no_report
from .newton import Side, newton_step

WANTED_GAP = 1e-8  # near what the rounding of the witness costs
MOST_STEPS = 80
BARRIER_SHARE = 0.1  # of the gap that a step aims to leave
MOST_LAG = 30  # the barrier waits while the gap is this many times what it would explain
BITS = 36


def patterns_of(problem: Problem, n: int) -> NDArray[np.intp]:
    """One pattern in each row, and each step in one pattern. Steps from n on fill the short ones.

    >>> patterns_of(Problem(noise="gaussian", participations=2, separation=2), 5).tolist()
    [[0, 2], [1, 3], [4, 6]]
    """
    size = problem.participations if problem.noise == "gaussian" else 1
    stride = problem.separation
    firsts = np.flatnonzero(np.arange(n) % (size * stride) < stride)
    return firsts[:, None] + stride * np.arange(size)


@dataclass(frozen=True)
class WeightedSVD:
    """The weights, and the thin singular value decomposition of the workload under them."""

    metric: Metric
    patterns: NDArray[np.intp]
    values: Floats
    columns: Side
    rows: Side

    @property
    def floor(self) -> float:
        return float(self.values.sum())

    @property
    def free_sides(self) -> list[Side]:
        return [self.columns, self.rows] if self.metric == "max" else [self.columns]

    @cached_property
    def gap(self) -> float:
        """The share by which the cost of `right`, with Gaussian noise, may be above the floor."""
        return math.sqrt(math.prod(map(_excess, self.free_sides))) - 1

    def right(self, rank: int) -> Floats:
        """R, with a squared sensitivity of at most 1. Every pattern must be full."""
        blocks, size = self.patterns.shape
        by_pattern = self.columns.vectors[..., :rank] * np.sqrt(self.values[:rank] / self.floor)
        if size > 1:  # rows for the slacks make the columns of each pattern orthogonal
            slack_rows = linalg.block_diag(*np.linalg.cholesky(self.columns.slacks))
            by_pattern = np.dstack([by_pattern, slack_rows.reshape(blocks, size, -1)])
        columns = np.linalg.inv(self.columns.roots).mT @ by_pattern
        by_step = columns.reshape(blocks * size, -1)[np.argsort(self.patterns, axis=None)]
        return np.asarray(by_step.T / math.sqrt(_excess(self.columns)))

    def witness(self, n: int) -> WitnessFields:
        """The field `dual`, for a stream of n steps."""
        # With every singular vector kept, even past the rank, UᵀU or UUᵀ is the identity.
        matrix = self.rows.vectors[:, 0] @ self.columns.vectors.reshape(self.patterns.size, -1).T
        fields = {"matrix": _short(matrix), "row_weights": folded(_short(self.rows.roots.ravel()))}
        if self.patterns.shape[1] == 1:
            return {**fields, "column_weights": folded(_short(self.columns.roots.ravel()))}
        patterns = [pattern[pattern < n].tolist() for pattern in self.patterns]
        changes = _short(self.columns.roots[self.patterns < n])
        return {**fields, "patterns": patterns, "changes": changes}


class WeightSearch:
    """`best` has the least gap so far. `progress` gets its cost with Gaussian noise."""

    def __init__(self, workload: Floats, problem: Problem, metric: Metric) -> None:
        self._steps = _steps(workload, patterns_of(problem, workload.shape[1]), metric)
        self.best = next(self._steps)

    def play(self, progress: SearchProgress = no_report) -> None:
        first_gap = self.best.gap
        for found in self._steps:
            self.best = min(self.best, found, key=lambda each: each.gap)
            gap = max(self.best.gap, WANTED_GAP)
            share_done = math.log(first_gap / gap) / math.log(first_gap / WANTED_GAP)
            progress(share_done, self.best.floor * (1 + self.best.gap))
        progress(1.0, self.best.floor * (1 + self.best.gap))


def _steps(workload: Floats, patterns: NDArray[np.intp], metric: Metric) -> Iterator[WeightedSVD]:
    """From uniform weights until the gap is closed."""
    height, width = workload.shape
    by_pattern = np.pad(workload, ((0, 0), (0, patterns.max() + 1 - width))).T[patterns]
    count = patterns.size + (height if metric == "max" else 0)
    starts = np.tile(np.eye(patterns.shape[1]), (len(patterns), 1, 1)), np.ones((height, 1, 1))
    weights = [(roots, roots * BARRIER_SHARE / count) for roots in starts]
    for _ in range(MOST_STEPS):
        svd = WeightedSVD(metric, patterns, *_decomposed(by_pattern, weights))
        yield svd
        if svd.gap <= WANTED_GAP:
            return
        sides = svd.free_sides
        # On the central path the gap is about the sum of the slacks.
        slack = sum(side.slacks.trace(axis1=1, axis2=2).sum() for side in sides)
        aim = slack if svd.gap > MOST_LAG * slack else BARRIER_SHARE * max(slack, WANTED_GAP)
        try:
            weights[: len(sides)] = newton_step(sides, svd.values / svd.floor, aim / count)
        except linalg.LinAlgError:  # floats can do no more, and the certificate shows the gap
            return


def _decomposed(
    by_pattern: Floats, weights: list[tuple[Floats, Floats]]
) -> tuple[Floats, Side, Side]:
    """The singular values, and the sides of the columns and of the rows."""
    column_roots, row_roots = (_normalised(roots) for roots, _ in weights)
    weighted = (column_roots.mT @ by_pattern).reshape(-1, len(row_roots)) * row_roots.ravel()
    try:
        columns, values, rows = linalg.svd(weighted, full_matrices=False)
    except linalg.LinAlgError:  # the quick method fails to converge on a few matrices
        columns, values, rows = linalg.svd(weighted, full_matrices=False, lapack_driver="gesvd")

    def side(roots: Floats, slacks: Floats, vectors: Floats) -> Side:
        vectors = np.ascontiguousarray(vectors).reshape(*roots.shape[:2], -1)
        return Side(roots, slacks, vectors, vectors * (values / values.sum()) @ vectors.mT)

    (_, column_slacks), (_, row_slacks) = weights
    return values, side(column_roots, column_slacks, columns), side(row_roots, row_slacks, rows.T)


def _normalised(roots: Floats) -> Floats:
    """With rows of one squared norm q in each block, and Σq = 1."""
    squares = np.square(roots).sum(axis=2, keepdims=True)
    sizes = squares.mean(axis=1, keepdims=True)
    return np.asarray(roots * np.sqrt(sizes / sizes.sum() / squares))


def _excess(side: Side) -> float:
    """Over the floor: the squared sensitivity of R, or the largest squared row norm of L."""
    inverse = np.linalg.inv(side.roots)
    gram = side.shares + side.slacks if inverse.shape[1] > 1 else side.shares
    return float(abs(inverse.mT @ gram @ inverse).sum(axis=(1, 2)).max())


def _short(values: Floats) -> Matrix:
    return Rounded.of(values, BITS).matrix()
