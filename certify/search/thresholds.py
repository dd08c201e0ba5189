"""The search for a floor with Laplace noise. proofs/thresholds.md has the inequality.

For an X such that WX has orthonormal columns, and weights ω, every mean cost is at least
√(8·(Σω)³/(27·m))/Σw. Each w_j² is the largest, over the cuts t, of about 2t·Σ_k (ω_k − t)₊²·X_jk².
"""

import math

import numpy as np

from ..emit.writing import WitnessFields
from ..kernel.reader import Matrix
from ..support.arguments import Metric
from ..support.arrays import Floats
from .descent import Family, Pullback, ladder
from .tournament import Round

ROUNDS = [Round(1, ladder([30, 150, 800], 150))]
MOST_TURNED = 256  # leading columns of X
LEAST_SINGULAR_VALUE = 1e-7  # against the largest; smaller ones add digits, and nothing else
CUT_RATIO = 1.08  # the squared floor loses about (ratio − 1)²/4 of itself
FIRST_CUT = 256
LEAST_WEIGHT = 8 * FIRST_CUT  # at the start; then no threshold below the first cut matters
MOST_LOG_CHANGE = 5  # of a weight
ROUNDING_LOSS = 1e-3  # about the most that the squared floor loses when X becomes integers


class Thresholds(Family):
    """A point has the logarithm of each weight's change, and then the angles of a rotation of X.

    The start is the SVD of W·diag(`scales`). The descent lowers the reciprocal of the floor.
    """

    def __init__(self, workload: Floats, scales: Floats) -> None:
        _, values, vectors = np.linalg.svd(workload * scales, full_matrices=False)
        values = values[values > LEAST_SINGULAR_VALUE * values[0]]
        self.scale = math.sqrt(27 * len(workload) / 8)
        self._workload = workload
        self._matrix = scales[:, None] * vectors[: values.size].T / values
        self._weights = LEAST_WEIGHT * values / values[-1]
        self._turned = min(MOST_TURNED, values.size)
        self._pairs = first, second = np.triu_indices(self._turned, 1)
        # In these units each parameter moves the floor about alike. Without them it ends 10% lower.
        weight_units = np.sqrt(values[0] / values)
        angle_units = weight_units[first] * (values[second] / values[first]) ** 1.5
        self._units = np.concatenate([weight_units, angle_units])
        reach = np.concatenate([MOST_LOG_CHANGE / weight_units, np.full(first.size, np.inf)])
        self.bounds = -reach, reach
        # Without a small turn, a symmetry of the workload would hold the descent on a saddle.
        angles = np.random.default_rng(0).normal(scale=0.01, size=first.size)
        self.start = np.concatenate([np.zeros(values.size), angles])

    def errors(self, point: Floats) -> tuple[Floats, Pullback]:
        """What each cut asks of each w_j², over (Σω)³."""
        weights, matrix, inverse = self._parts(point)
        cuts = _cuts(weights)
        factors = np.append(2 * FIRST_CUT, cuts[:-1] * (1 + CUT_RATIO) ** 2 / (2 * CUT_RATIO))
        factors /= weights.sum() ** 3
        excess = np.maximum(weights[:, None] - np.append(0, cuts[:-1]), 0)
        squares, terms = matrix**2, factors * excess**2
        demands = squares @ terms

        def pullback(slopes: Floats) -> Floats:
            by_weights = 2 * (squares.T @ slopes * excess) @ factors
            by_weights -= 3 * np.vdot(slopes, demands) / weights.sum()
            by_turned = 2 * matrix[:, : self._turned] * (slopes @ terms[: self._turned].T)
            by_rotation = self._matrix[:, : self._turned].T @ by_turned
            by_skew = -2 * inverse.T @ by_rotation @ inverse.T
            by_angles = (by_skew - by_skew.T)[self._pairs]
            return np.asarray(self._units * np.concatenate([by_weights * weights, by_angles]))

        return demands + np.finfo(float).tiny, pullback  # a step that no query sees asks for 0

    def smoothed(self, errors: Floats, power: int) -> tuple[float, Floats]:
        largest = errors.max(axis=1, keepdims=True)
        ratios = errors / largest
        slopes = np.exp(np.maximum((power - 1) * np.log(ratios), -60.0))
        totals = (slopes * ratios).sum(axis=1, keepdims=True)
        roots = np.sqrt(largest * totals ** (1 / power))
        return 2 * math.log(roots.sum()), slopes * (roots / roots.sum() / totals / largest)

    def constant(self, errors: Floats, metric: Metric) -> float:
        return self.scale * float(np.sqrt(errors.max(axis=1)).sum())

    def witness(self, point: Floats) -> WitnessFields:
        """The field `thresholds`. It serves every multiple of the workload."""
        weights, matrix, _ = self._parts(point)
        weights = np.ceil(weights)
        # Rounding moves each of the entries in a row of (WX)ᵀWX by about ‖W‖₂ units.
        stretch = len(matrix) * np.linalg.norm(self._workload, 2) / ROUNDING_LOSS
        integers = [list(map(round, row)) for row in (stretch * matrix).tolist()]
        return {
            "matrix": Matrix(integers, 1),
            "weights": weights.astype(np.int64).tolist(),
            "cuts": np.ceil(_cuts(weights)).astype(np.int64).tolist(),
        }

    def _parts(self, point: Floats) -> tuple[Floats, Floats, Floats]:
        """ω, X, and the (I + A)⁻¹ of Cayley's rotation 2·(I + A)⁻¹ − I."""
        changes, angles = np.split(point * self._units, [self._weights.size])
        identity = np.eye(self._turned)
        upper = np.zeros_like(identity)
        upper[self._pairs] = angles
        inverse = np.asarray(np.linalg.inv(identity + upper - upper.T))
        matrix = self._matrix.copy()
        matrix[:, : self._turned] @= 2 * inverse - identity
        return self._weights * np.exp(changes), matrix, inverse


def _cuts(weights: Floats) -> Floats:
    steps = math.log(weights.max() / FIRST_CUT, CUT_RATIO)
    return np.asarray(FIRST_CUT * CUT_RATIO ** np.arange(max(steps, 0) + 2))
