"""Thresholds as a term for proofs/coq/Workload/ThresholdCheck.v, and how long Coq takes."""

from ..kernel.reader import Matrix
from ..kernel.thresholds import Thresholds
from ..kernel.workload_matrix import Workload
from .coq_terms import grid, integers
from .workload_coq_time import BIG_STEP, ENTRY, GRID_WORD, LIST_STEP, inner_product, planes, words


def thresholds_term(given: Thresholds) -> str:
    """A `ThresholdCheck.thresholds`."""
    parts = (grid(given.matrix), integers(given.weights), integers(given.cuts))
    return f"(Build_thresholds {' '.join(parts)})"


def thresholds_seconds(given: Thresholds, workload: Workload) -> float:
    """An estimate, meant to be a little high."""
    m, n, d = workload.height, workload.width, given.matrix.width
    near = workload.entries or Matrix([[workload.denominator]], 1)  # as long as an entry of W̃
    left, right = planes(near, n), planes(given.matrix, n)
    image = m * d * inner_product(n, left * right)
    gram = d * d * inner_product(m, (left + right) ** 2)
    cutting = BIG_STEP * (4 * m * n * left + 8 * m * d * (left + right))
    prices = ENTRY * n * (d + len(given.cuts))
    walks = m * n * (n + d) + d * d * (n + d) + m * m * d
    return GRID_WORD * words(given.matrix) + image + gram + cutting + prices + LIST_STEP * walks
