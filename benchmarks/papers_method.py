"""The check in the proof of Proposition 2.6 of Arkhipov and Kalinin, written from its description.

It rounds R and L̃ ≈ T·R⁻¹ to rationals, and bounds the distance from L̃ to T·R⁻¹ by a Neumann series.
"""

from math import isqrt

import numpy as np
from sympy import Matrix, Rational

GRID = 2**32


def rational_matrix(values: np.ndarray) -> Matrix:
    return Matrix([[Rational(round(entry * GRID), GRID) for entry in row] for row in values])


def root_above(square: Rational) -> Rational:
    return Rational(isqrt(square.p * 4**100 // square.q) + 1, 2**100)


def frobenius_above(matrix: Matrix) -> Rational:
    return root_above(sum(entry**2 for entry in matrix))


def max_se_bound(left: Matrix, right: Matrix) -> Rational:
    n = right.rows
    target = Matrix(np.tri(n, dtype=int).tolist())
    differences = Matrix((np.eye(n, dtype=int) - np.eye(n, k=-1, dtype=int)).tolist())  # T⁻¹
    ratio = frobenius_above(differences * (left * right - target))
    if ratio >= 1:
        raise ValueError("the Neumann series does not converge")
    distance = frobenius_above(target) * frobenius_above(differences * left) * ratio / (1 - ratio)
    row_norm = root_above(max(sum(entry**2 for entry in row) for row in left.tolist()))
    right_norm = max(sum(map(abs, column)) for column in right.T.tolist())
    return 2 * ((row_norm + distance) * right_norm) ** 2
