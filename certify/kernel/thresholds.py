"""A floor for Laplace noise, from the threshold inequality. See proofs/thresholds.md."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from math import isqrt

from .bounds import Progress
from .enclosures import ceil_div, root, widened
from .errors import require
from .problem import Problem
from .products import absolute_sum, gram_rows, product_rows, square_sum
from .reader import Matrix, Node
from .workload_matrix import Workload


@dataclass(frozen=True)
class Thresholds:
    """Each column of X has a weight ω. The denominator of X plays no part."""

    matrix: Matrix
    weights: list[int]
    cuts: list[int]


def read(node: Node, workload: Workload) -> Thresholds:
    """Read the field `thresholds`."""
    node.allow("matrix", "weights", "cuts")
    matrix = node["matrix"].matrix()
    if matrix.height != workload.width:
        node["matrix"].refuse(f"expected n = {workload.width} rows, found {matrix.height}")
    weights = [weight.integer() for weight in node["weights"].items(matrix.width)]
    return Thresholds(matrix, weights, [cut.integer() for cut in node["cuts"].items()])


def squared_floors(
    workload: Workload, stated: Problem, given: Thresholds, progress: Progress
) -> dict[str, Fraction]:
    """Return a floor under the square of each cost. It is the same for both."""
    weights, cuts = given.weights, given.cuts
    require(stated.noise == "laplace", "thresholds give a floor for Laplace noise only")
    require(min(weights) > 0, "a weight of the thresholds is not positive")
    for index, (below, cut) in enumerate(pairwise([0, *cuts])):
        require(cut > below, f"the cuts must rise from 0, and cut {index} does not")
    require(max(cuts, default=0) >= max(weights), "the cuts do not reach the largest weight")

    stretch = _least_squared_singular_value(workload, given.matrix.rows, progress)
    prices = sum(_step_prices(given, progress))
    floor = 8 * stretch * sum(weights) ** 3 / (27 * workload.height * prices**2)
    return {"max": floor, "mean": floor}


def _least_squared_singular_value(
    workload: Workload, matrix: list[list[int]], progress: Progress
) -> Fraction:
    """Bound from below that of WX, by Gershgorin's circles and the enclosure of W."""
    image = list(workload.times(matrix, progress))
    # A diagonal entry is not negative, so this takes the rest of its row from it.
    least = min(2 * row[k] - absolute_sum(row) for k, row in enumerate(gram_rows(image, progress)))
    require(least > 0, "the columns of WX are too far from orthogonal")
    spread = workload.height * workload.width * sum(map(square_sum, matrix))
    doubt = workload.error * root(Fraction(spread), 2).upper
    square = widened(Fraction(least), doubt).lower
    require(square > 0, "the columns of WX are too short for the enclosure of W")
    return square / workload.denominator**2


def _step_prices(given: Thresholds, progress: Progress) -> list[int]:
    """Return each w_j, whose square is at least 2τ·Σ_k (ω_k − τ)₊²·X_jk² for every τ > 0."""
    cuts = given.cuts
    factors = {0: 2 * cuts[0]} | dict.fromkeys(cuts, 0)  # f, by threshold
    for low, high in pairwise(cuts):
        factors[low] = max(factors[low], ceil_div((low + high) ** 2, 2 * high))
        factors[high] = ceil_div((low + high) ** 2, 2 * low)
    excesses = [
        [factor * max(weight - threshold, 0) ** 2 for threshold, factor in factors.items()]
        for weight in given.weights
    ]
    squares = [[entry * entry for entry in row] for row in given.matrix.rows]
    needed = map(max, product_rows(squares, excesses, progress))
    return [isqrt(square - 1) + 1 if square > 0 else 0 for square in needed]
