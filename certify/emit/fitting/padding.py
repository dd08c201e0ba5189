"""Rounding float factors to short exact ones, with the padding that makes their product W.

A claim on `sensitivity` is about the user's R, but the kernel sees only the rounded R̃. So R is
first enlarged by a *margin* that outweighs its rounding, and the change is shrunk by twice as much.
Then the kernel's two bounds, which it derives for R̃, also hold for R.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...kernel.bounds import rounded_up
from ...kernel.problem import Problem
from ...kernel.reader import Matrix
from ...kernel.workload import Factors
from ...support.arrays import Floats
from .arrays import SHORT_BITS, Rounded, Scaled
from .factor_algebra import EPSILON, product, row_squares
from .worst_change import norm_order, size_of_change

BITS = (SHORT_BITS, 36, 40, 45, 50)  # the first that is enough: Coq's time grows with them
TOLERATED = 1e-7  # the share that rounding may add to a bound


@dataclass(frozen=True)
class FloatPair:
    """L and R with LR near W, and a change to the stream that moves Rx far."""

    workload: Scaled
    problem: Problem
    left: Floats  # in the unit of W over that of R
    right: Scaled
    change: Floats
    exact_left: Matrix | None = None  # where there is one, it is used as it is
    exact_right: Matrix | None = None
    doubt: float = 0.0  # as in `Given`

    @cached_property
    def sensitivity(self) -> float:
        """From below, in the unit of R."""
        return size_of_change(self.right.floats, self.change, self.problem)


@dataclass(frozen=True)
class Padding:
    size: float  # g, in the unit of R
    loss: float  # at least the share that it adds to either cost
    residual: float  # the largest entry of W − LR, as a share of that of W


@dataclass(frozen=True)
class Rounding:
    """Exact factors, and what it cost to make them so."""

    factors: Factors
    padding: Padding
    bits: int
    margin: float  # 0 if R is exact
    largest_move: float  # of an entry of R, as a share of the largest entry


def best_padding(pair: FloatPair, left: Floats, right: Floats) -> Padding:
    """The g that adds least to the costs, with these factors in the place of the pair's."""
    residual = pair.workload.floats - product(left, right)
    own, missing = row_squares(left), row_squares(residual)
    count, sensitivity = pair.problem.participations, pair.sensitivity
    ratio = math.sqrt(max(missing.max() / own.max(), missing.sum() / own.sum()))
    ratio += EPSILON * sensitivity  # floats cannot see a smaller residual
    if pair.problem.noise == "laplace":
        size = (ratio**2 * sensitivity / count) ** (1 / 3)
        sensitivity_growth = 1 + count * size / sensitivity
    else:
        size = math.sqrt(ratio * sensitivity / math.sqrt(count))
        sensitivity_growth = math.hypot(1, math.sqrt(count) * size / sensitivity)
    loss = sensitivity_growth * math.hypot(1, ratio / size) - 1
    largest_residual = np.abs(residual).max() / np.abs(pair.workload.floats).max()
    return Padding(size, loss, float(largest_residual))


def rounded(pair: FloatPair) -> Rounding:
    """The pair with the fewest bits at which rounding adds next to nothing to any bound."""
    unrounded = best_padding(pair, pair.left, pair.right.floats)
    allowed = TOLERATED + 1.01 * unrounded.loss + 3 * _margin(pair, bits=None)
    for bits in BITS:
        margin = _margin(pair, bits)
        left = Rounded.of(pair.left / (1 + margin), bits)
        right = Rounded.of(pair.right.floats * (1 + margin), bits)
        left_floats = left.floats() if pair.exact_left is None or margin else pair.left
        right_floats = right.floats() if pair.exact_right is None else pair.right.floats
        padding = best_padding(pair, left_floats, right_floats)
        if padding.loss + 3 * margin <= allowed:
            break

    exponent = pair.right.exponent
    exact_left = None if margin else pair.exact_left
    factors = Factors(
        left=exact_left or left.matrix(pair.workload.exponent - exponent),
        right=pair.exact_right or right.matrix(exponent),
        toeplitz=pair.left.ndim == 1,
        padding=_short(padding.size) * Fraction(2) ** exponent,
        change=_shrunk(pair.change, margin),
    )
    largest_move = np.abs(right_floats - pair.right.floats).max() / np.abs(right_floats).max()
    return Rounding(factors, padding, bits, margin, float(largest_move))


def _margin(pair: FloatPair, bits: int | None) -> float:
    """At least the share of the sensitivity by which doubt and rounding can move a norm of Rx.

    A pattern has at most k columns, and rounding moves only the entries that are not zero.
    """
    if pair.exact_right is not None:
        return 0.0
    if bits is None:
        return 2 * pair.doubt
    right = pair.right.floats
    # This is at least twice the half step of the grid, which leaves room for the errors of floats.
    entry_move = math.ldexp(1.0, math.frexp(float(np.abs(right).max()))[1] + 1 - bits)
    entries = int(np.max(np.count_nonzero(right, axis=0)))
    column_move = entry_move * entries ** (1 / norm_order(pair.problem))
    return float(2 * pair.doubt + pair.problem.participations * column_move / pair.sensitivity)


def _shrunk(change: Floats, margin: float) -> Matrix:
    amount = 1 - Fraction(rounded_up(Fraction(2 * margin), 1))
    return Matrix([[int(sign) * amount.numerator for sign in change.tolist()]], amount.denominator)


def _short(number: float) -> Fraction:
    mantissa, exponent = math.frexp(number)
    return Fraction(round(16 * mantissa), 16) * Fraction(2) ** exponent
