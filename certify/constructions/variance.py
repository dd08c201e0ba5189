"""The certified bound on the variance of each single total, at ε = 1. See proofs/privacy.md."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial

from ..kernel import factorization
from ..kernel.enclosures import ceil_div
from ..kernel.limits import Limits
from ..kernel.mechanism import Lift
from ..kernel.tower import LevelCost, Tower, level_costs
from ..kernel.verdict import no_progress
from ..support.rationals import over_one_denominator
from .cascading import correction


@dataclass(frozen=True)
class Variances:
    """In integers over one denominator, since a counter may ask at every step."""

    numerator: Callable[[int], int]
    denominator: int

    def at(self, t: int) -> Fraction:
        """For the sum of the first t items, where 1 ≤ t ≤ n."""
        return Fraction(self.numerator(t), self.denominator)


def variances(construction: Lift | Tower, limits: Limits, *, tight: bool = False) -> Variances:
    """The bound at each step by the kernel's rule, whose mean over the steps is `mean_se`.

    A tower's rule also charges for indices that a level does not keep. `tight` leaves that out.
    """
    if isinstance(construction, Lift):
        return _of_lift(construction, limits)
    return _of_tower(construction, limits, tight)


def _of_lift(lift: Lift, limits: Limits) -> Variances:
    """2Δ*²·U(t). Each digit of t, from −k to k, picks one row of the base on its level."""
    completion = factorization.complete(lift.base, limits, no_progress)
    row_squares = [0, *completion.row_squares]
    k = lift.base.left.height
    shares = [2 * (lift.sensitivity * alpha) ** 2 for alpha in (Fraction(1), *lift.alphas)]
    factors, unit = over_one_denominator(shares)

    def numerator(t: int) -> int:
        total = 0
        for factor in factors:
            t, remainder = divmod(t + k, 2 * k + 1)
            digit = remainder - k
            total += factor * row_squares[abs(digit)]
        return total

    return Variances(numerator, unit * completion.denominator)


@dataclass(frozen=True)
class _Overcharge:
    """What the rule charges one level for indices that it does not keep."""

    free_steps: range  # those far enough from both ends of the stream to be charged nothing
    stride: int
    at_position: Callable[[int], int]


def _of_tower(tower: Tower, limits: Limits, tight: bool) -> Variances:
    """2Δ*²·Σ w_j(t)/λ_j²."""
    all_costs = level_costs(tower, limits, no_progress)
    costs = [cost for cost in all_costs if isinstance(cost, LevelCost)]
    if not costs:  # each item is measured alone
        return Variances(lambda t: 2 * t, 1)
    shares = [
        2 * (tower.sensitivity / weight) ** 2 / cost.denominator
        for weight, cost in zip(tower.level_weights, costs, strict=True)
    ]
    factors, unit = over_one_denominator(shares)
    weighted = list(zip(factors, costs, strict=True))
    overcharges = list(_overcharges(tower, weighted)) if tight else []
    phases = tower.stack[0].phases if tower.stack else 1

    def numerator(t: int) -> int:
        total = 0
        for factor, cost in weighted:
            position = cost.phases * t // cost.stride
            total += factor * cost.values[position % len(cost.values)]
        for overcharge in overcharges:
            if t not in overcharge.free_steps:
                position = phases * t // overcharge.stride
                total -= overcharge.at_position(position)
        return total

    return Variances(numerator, unit)


def _overcharges(tower: Tower, costs: list[tuple[int, LevelCost]]) -> Iterator[_Overcharge]:
    for level, (own, kept) in enumerate(zip(tower.stack, tower.kept_indices(), strict=False)):
        margin = own.window + own.reach
        first_block = margin + ceil_div(kept.start, own.radix)
        stop_block = kept.stop // own.radix - margin
        block_steps = tower.strides[level + 1]
        free_steps = range(first_block * block_steps, stop_block * block_steps)
        factor, cost = costs[level]
        terms = partial(_terms_not_kept, tower, level, kept, factor * cost.denominator)
        yield _Overcharge(free_steps, tower.strides[level], lru_cache(1)(terms))


def _terms_not_kept(tower: Tower, level: int, kept: range, factor: int, position: int) -> int:
    """`factor` times the terms of w at this position that lie outside `kept`."""
    first_step = ceil_div(position * tower.strides[level], tower.stack[0].phases)
    row = correction(tower, level, first_step)
    terms = (x * x for index, x in enumerate(row.integers, row.start) if index not in kept)
    return math.floor(factor * sum(terms) * row.scale**2)
