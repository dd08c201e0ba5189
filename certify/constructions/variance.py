"""The certified bound on the variance of each single total, at ε = 1. See proofs/privacy.md."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import chain
from math import lcm

from ..kernel import factorization
from ..kernel.cascade import Cascade
from ..kernel.limits import Limits
from ..kernel.mechanism import LiftPlan
from ..kernel.tower import LevelCost, Tower, level_costs
from ..kernel.verdict import no_progress
from ..rationals import over_one_denominator


@dataclass(frozen=True)
class Variances:
    """In integers over one denominator, since a counter may ask at every step."""

    numerator: Callable[[int], int]
    denominator: int

    def at(self, t: int) -> Fraction:
        """For the sum of the first t items, where 1 ≤ t ≤ n."""
        return Fraction(self.numerator(t), self.denominator)


def variances(plan: LiftPlan | Tower, limits: Limits, *, tight: bool = False) -> Variances:
    """The rule's own, whose mean is `mean_se`, or `tight`: less its charge for indices not kept."""
    return _of_lift(plan, limits) if isinstance(plan, LiftPlan) else _of_tower(plan, limits, tight)


def _of_lift(plan: LiftPlan, limits: Limits) -> Variances:
    """2Δ*²·U(t)."""
    completion = factorization.complete(plan.base, limits, no_progress)
    rows, k = [0, *completion.row_squares], plan.base.left.height
    shares = [2 * (plan.sensitivity * alpha) ** 2 for alpha in (Fraction(1), *plan.alphas)]
    factors, unit = over_one_denominator(shares)

    def numerator(t: int) -> int:
        total = 0
        for factor in factors:
            t, digit = divmod(t + k, 2 * k + 1)
            total += factor * rows[abs(digit - k)]
        return total

    return Variances(numerator, unit * completion.denominator)


def _of_tower(tower: Tower, limits: Limits, tight: bool) -> Variances:
    """2Δ*²·Σ w_j(t)/λ_j²."""
    costs = [
        cost for cost in level_costs(tower, limits, no_progress) if isinstance(cost, LevelCost)
    ]
    shares = [2 * (tower.sensitivity / weight) ** 2 for weight in tower.level_weights]
    if not costs:  # each item is measured alone
        return Variances(lambda t: 2 * t, 1)
    factors, unit = over_one_denominator(
        [share / cost.denominator for share, cost in zip(shares, costs, strict=True)]
    )
    tables = [
        ([factor * value for value in cost.values], cost.phases, cost.stride, len(cost.values))
        for factor, cost in zip(factors, costs, strict=True)
    ]
    ends, stack, strides = [], tower.stack if tight else [], tower.strides
    for level, (own, kept) in enumerate(zip(stack, tower.kept_indices(), strict=False)):
        margin, coarse = own.window + own.reach, strides[level + 1]
        first, stop = margin - -kept.start // own.radix, kept.stop // own.radix - margin
        beyond = lru_cache(1)(partial(_beyond, own, stack[level - 1] if level else None, kept))
        ends.append((first * coarse, stop * coarse, factors[level], strides[level], beyond))
    phases = stack[0].phases if stack else 1

    def numerator(t: int) -> int:
        total = sum([values[parts * t // stride % size] for values, parts, stride, size in tables])
        for first, stop, factor, stride, beyond in ends:
            if not first <= t < stop:
                total -= factor * beyond(phases * t // stride)
        return total

    return Variances(numerator, unit)


def _beyond(own: Cascade, finer: Cascade | None, kept: range, a: int) -> int:
    """The terms of w at position `a` that lie outside `kept`, over the kernel's denominator."""
    m, weights, margin = own.radix, own.weights, own.window + own.reach
    fine_unit, coarse_unit = finer.offsets.denominator if finer else 1, own.offsets.denominator
    unit, block = lcm(fine_unit, coarse_unit), a // m // own.phases
    start, stop = m * (block - margin), m * (block + margin + 1)  # the two steps agree elsewhere
    total = 0
    for i in chain(range(start, min(kept.start, stop)), range(max(kept.stop, start), stop)):
        fine = finer.soft_step(a, i) if finer else i < a // own.phases
        shares = enumerate(weights.row(i), i // m - own.reach)
        coarse = sum(share * own.soft_step(a // m, index) for index, share in shares)
        gap = weights.denominator * fine * (unit // fine_unit) - coarse * (unit // coarse_unit)
        total += gap * gap
    return total
