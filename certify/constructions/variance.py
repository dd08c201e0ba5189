"""The certified bound on the variance of each single total, at ε = 1. See proofs/privacy.md."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import chain
from math import lcm

from ..kernel import factorization
from ..kernel.cascade import Cascade
from ..kernel.enclosures import ceil_div
from ..kernel.limits import Limits
from ..kernel.mechanism import Lift
from ..kernel.tower import LevelCost, Tower, level_costs
from ..kernel.verdict import no_progress
from ..support.rationals import over_one_denominator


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
    factor: int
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
    overcharges = list(_overcharges(tower, factors)) if tight else []
    phases = tower.stack[0].phases if tower.stack else 1

    def numerator(t: int) -> int:
        total = 0
        for factor, cost in weighted:
            position = cost.phases * t // cost.stride
            total += factor * cost.values[position % len(cost.values)]
        for overcharge in overcharges:
            if t not in overcharge.free_steps:
                position = phases * t // overcharge.stride
                total -= overcharge.factor * overcharge.at_position(position)
        return total

    return Variances(numerator, unit)


def _overcharges(tower: Tower, factors: list[int]) -> Iterator[_Overcharge]:
    tables = tower.stack
    strides = tower.strides
    for level, (own, kept) in enumerate(zip(tables, tower.kept_indices(), strict=False)):
        margin = own.window + own.reach
        first_block = margin + ceil_div(kept.start, own.radix)
        stop_block = kept.stop // own.radix - margin
        block_steps = strides[level + 1]
        free_steps = range(first_block * block_steps, stop_block * block_steps)
        finer = tables[level - 1] if level > 0 else None
        at_position = lru_cache(1)(partial(_terms_not_kept, own, finer, kept))
        yield _Overcharge(free_steps, factors[level], strides[level], at_position)


def _terms_not_kept(own: Cascade, finer: Cascade | None, kept: range, position: int) -> int:
    """The terms of w at this position that lie outside `kept`, over the kernel's denominator."""
    fine_unit = finer.offsets.denominator if finer else 1
    coarse_unit = own.offsets.denominator
    unit = lcm(fine_unit, coarse_unit)
    coarse_position = position // own.radix
    block = coarse_position // own.phases
    margin = own.window + own.reach  # further from the block, the two soft steps agree
    start = own.radix * (block - margin)
    stop = own.radix * (block + margin + 1)
    before = range(start, min(kept.start, stop))
    after = range(max(kept.stop, start), stop)

    total = 0
    for index in chain(before, after):
        fine = finer.soft_step(position, index) if finer else int(index < position // own.phases)
        first_parent = index // own.radix - own.reach
        coarse = sum(
            weight * own.soft_step(coarse_position, parent)
            for parent, weight in enumerate(own.weights.row(index), first_parent)
        )
        fine *= own.weights.denominator * (unit // fine_unit)
        coarse *= unit // coarse_unit
        total += (fine - coarse) ** 2
    return total
