"""Choosing, in floats, the L and the Δ that make the completion rule cheap."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy import linalg, optimize

from ..kernel.errors import InputError
from .arrays import Floats, Rounded

BITS = 32
THIN_LEFT_BITS = 20  # a thin L minimises the row norms, so its rounding is of second order
WORST_CONDITION = 1e12


@dataclass(frozen=True)
class RoundedPair:
    left: Rounded
    right: Rounded
    right_norm: Fraction


def pseudoinverse(right: Floats) -> Floats:
    """R⁺, whose prefix sums are the L with the shortest rows."""
    sizes = np.abs(right).max(axis=0)
    if not sizes.all():
        column = np.argmin(sizes) + 1
        raise InputError(f"R is rank-deficient: column {column} is zero, to working precision")
    orthogonal, triangle = linalg.qr(right / sizes, mode="economic")
    pivots = np.abs(np.diag(triangle))
    if pivots.min() * WORST_CONDITION > pivots.max():
        inverse: Floats = linalg.solve_triangular(triangle, orthogonal.T)
        if np.abs(inverse).max() < WORST_CONDITION:
            return np.asarray(inverse / sizes[:, None])
    weak = np.flatnonzero(pivots * WORST_CONDITION <= pivots.max())
    cause = f"column {weak[0] + 1} depends on those before it" if weak.size else "it is singular"
    raise InputError(f"R is rank-deficient: to working precision {cause}, so no L gives LR = T")


def thin_pair(right: Floats) -> RoundedPair | None:
    """If completion would rebuild a diagonal part of R, the pair without that part."""
    height, n = right.shape
    single = np.count_nonzero(right, axis=1) == 1
    if np.count_nonzero(single) != n or not n < height < 2 * n:
        return None
    diagonal = np.abs(right.sum(axis=0, where=single[:, None]))
    dense = Rounded.of(right[~single], BITS)
    rows = dense.floats()
    sums = np.abs(rows).sum(axis=0)
    right_norm = float((sums + diagonal).max())
    slack = right_norm - sums
    if diagonal.min() < 1e-6 * right_norm or not np.allclose(slack, diagonal, rtol=2e-7, atol=0):
        return None  # the rebuilt rows would not be the user's
    weighted = rows / slack**2
    gram = np.eye(len(rows)) + weighted @ rows.T
    left = linalg.solve(gram, np.cumsum(weighted, axis=1), assume_a="pos").T
    bits = THIN_LEFT_BITS + max(0, round(np.log2(np.trace(gram)) / 2) - 7)
    return RoundedPair(Rounded.of(left, bits), dense, _on_grid(right_norm, dense))


def dense_pair(left: Floats, right: Floats) -> tuple[RoundedPair, float]:
    """The rounded pair with its best Δ, and the share of either error that completion adds."""
    rounded_left, rounded_right = Rounded.of(left, BITS), Rounded.of(right, BITS)
    left, right = rounded_left.floats(), rounded_right.floats()
    residual_squares = np.square(np.tri(len(left)) - left @ right)
    row_squares, sums = np.square(left).sum(axis=1), np.abs(right).sum(axis=0)

    def loss(log_margin: float) -> float:
        margin = 2.0**log_margin
        rows = row_squares + residual_squares @ (sums.max() * (1 + margin) - sums) ** -2
        growth = max(rows.max() / row_squares.max(), rows.sum() / row_squares.sum())
        return float(growth * (1 + margin) ** 2 - 1)

    best = optimize.minimize_scalar(loss, bounds=(-BITS, 0), method="bounded")
    right_norm = _on_grid(sums.max() * (1 + 2.0**best.x), rounded_right)
    return RoundedPair(rounded_left, rounded_right, right_norm), float(best.fun)


def _on_grid(value: float, right: Rounded) -> Fraction:
    """The next number up on the grid of R, or on a finer one if that of R is coarse."""
    step = Fraction(2) ** min(right.exponent, int(np.frexp(value)[1]) - BITS)
    return -(-Fraction(value) // step) * step
