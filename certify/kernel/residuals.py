"""Weighted row sums of squares of E = unit·T − AB, for integer matrices, exactly."""

from collections.abc import Iterator
from itertools import accumulate
from operator import mul

from flint import fmpz_mat

from .bounds import Progress
from .products import BLOCK, dot, product_rows

IntegerRows = list[list[int]]


def by_product(
    a: IntegerRows, b: IntegerRows, unit: int, weightings: IntegerRows, progress: Progress
) -> IntegerRows:
    """Return Σ_j w_j·E_tj² for each weighting w and row t, by forming E in O(n²r) steps."""
    sums: IntegerRows = [[] for _ in weightings]
    for t, row in enumerate(product_rows(a, b, progress)):
        row[: t + 1] = [entry - unit for entry in row[: t + 1]]
        squares = list(map(mul, row, row))
        for totals, weights in zip(sums, weightings, strict=True):
            totals.append(dot(squares, weights))
    return sums


def by_expansion(
    a: IntegerRows, b: IntegerRows, unit: int, weights: list[int], progress: Progress
) -> list[int]:
    """Return the same sums for one weighting, with the square expanded, in O(nr²) steps."""
    parts = zip(accumulate(weights), images(a, b, unit, weights, progress), a, strict=True)
    return [unit * unit * running + dot(image, row) for running, image, row in parts]


def images(
    a: IntegerRows, b: IntegerRows, unit: int, weights: list[int], progress: Progress
) -> Iterator[list[int]]:
    """Yield each h_t = a_t·(B·diag(w)·Bᵀ) − 2·unit·Σ_{j≤t} w_j·b_j. With them, for t ≤ s,

    Σ_j w_j·E_tj·E_sj = unit²·Σ_{j≤t} w_j + (h_t·a_s + h_s·a_t)/2.
    """
    gram = fmpz_mat(len(b), len(b))
    for start in range(0, len(a), BLOCK):
        progress(start, 2 * len(a))
        columns = slice(start, start + BLOCK)
        block = [row[columns] for row in b]
        weighted = [list(map(mul, row, weights[columns])) for row in block]
        gram += fmpz_mat(weighted) * fmpz_mat(block).transpose()
    running_sums = zip(*(accumulate(map(mul, row, weights)) for row in b), strict=True)
    for start in range(0, len(a), BLOCK):
        progress(len(a) + start, 2 * len(a))
        for row in (fmpz_mat(a[start : start + BLOCK]) * gram).tolist():
            yield [int(x) - 2 * unit * y for x, y in zip(row, next(running_sums), strict=True)]
