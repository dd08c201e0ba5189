"""Kind `mechanism`: a lifted base or a cascade at one length.

See proofs/lift.md and proofs/cascade.md.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import lcm

from . import cascade, factorization, rules
from .bounds import Bound, Derived, Progress, exactly
from .cascade import Cascade, LevelErrors
from .errors import require
from .factorization import Base, Completion
from .limits import Limits, step, words
from .reader import Node


@dataclass(frozen=True)
class LiftPlan:
    length: int
    base: Base
    alphas: list[Fraction]


@dataclass(frozen=True)
class CascadePlan:
    length: int
    cascade: Cascade
    level_weights: list[Fraction]


@dataclass(frozen=True)
class RowSquares:
    """Upper bounds on the largest and on the sum of the n squared row norms."""

    largest: Fraction
    total: Fraction


def read(node: Node) -> LiftPlan | CascadePlan:
    length = node["n"].integer(least=1)
    if "base" in node:
        node.allow("n", "base", "alphas")
        alphas = [alpha.rational() for alpha in node["alphas"].items(limit="levels")]
        return LiftPlan(length, factorization.read(node["base"]), alphas)
    node.allow("n", "cascade", "level_weights")
    weights = [weight.rational() for weight in node["level_weights"].items(limit="levels")]
    if not weights:
        node["level_weights"].expected("at least one level")
    return CascadePlan(length, cascade.read(node["cascade"]), weights)


def derive(node: Node, progress: Progress) -> Derived:
    plan = read(node)
    used: tuple[rules.Rule, ...]
    if isinstance(plan, LiftPlan):
        completion = factorization.complete(plan.base, node.limits, progress)
        rows = lifted_rows(completion, plan.alphas, plan.length, node.limits)
        sensitivity = plan.base.right_norm * (1 + sum(1 / alpha for alpha in plan.alphas))
        used = (rules.COMPLETION, rules.FINITE_LIFT)
        note = f"The mechanism is a base of size {plan.base.left.height}"
        levels = len(plan.alphas) + 1
    else:
        weights, levels = plan.level_weights, len(plan.level_weights)
        require(min(weights) > 0, "every level weight must be positive")
        errors = cascade.level_errors(plan.cascade, progress)
        parts = cascade_levels(plan.cascade, errors, levels - 1, plan.length, node.limits)
        rows = weighted_rows(parts, weights)
        sensitivity = sum(weights, Fraction(0))
        used = (rules.FINITE_CASCADE,)
        note = f"The mechanism is a cascade of radix {plan.cascade.radix}"
    bounds = {
        "n": exactly(plan.length),
        "max_se": Bound(upper=2 * sensitivity**2 * rows.largest),
        "mean_se": Bound(upper=2 * sensitivity**2 * rows.total / plan.length),
    }
    return Derived(bounds, used, (f"{note}, on {levels} level{'s' * (levels > 1)}.",))


def lifted_rows(base: Completion, alphas: list[Fraction], n: int, limits: Limits) -> RowSquares:
    """Write t in base 2k+1 with digits −k … k: digit d of level j adds α_j²·‖base row |d|‖²."""
    radix, levels = 2 * len(base.row_squares) + 1, len(alphas) + 1
    require(all(alpha > 0 for alpha in alphas), "every alpha must be positive")
    require(n <= radix**levels // 2, "the lift is shorter than n: it needs more alphas")
    common = lcm(*(alpha.denominator for alpha in alphas))
    scaled = [int(alpha * common) for alpha in (Fraction(1), *alphas)]
    rows = [0, *base.row_squares]
    size = words(max(scaled))
    digit_work = 8 * step(2, 2) + step(2 * size + words(n), words(max(rows)) + words(n))
    work = levels * (2 * radix * digit_work + step(size, size))
    limits.enforce("work", work, "the work of following the lift")
    factors = [alpha**2 for alpha in scaled]

    @cache  # each level meets one whole range and at most two partial ones
    def over(level: int, first: int, last: int) -> tuple[int, int]:
        if level < 0:
            return 0, 0
        width = radix**level
        half, largest, total = width // 2, 0, 0
        for digit in range((first + half) // width, (last + half) // width + 1):
            low, high = max(first - digit * width, -half), min(last - digit * width, half)
            inner_largest, inner_total = over(level - 1, low, high)
            added = factors[level] * rows[abs(digit)]
            largest = max(largest, inner_largest + added)
            total += inner_total + added * (high - low + 1)
        return largest, total

    largest, total = over(levels - 1, 1, n)
    denominator = base.denominator * common**2
    return RowSquares(Fraction(largest, denominator), Fraction(total, denominator))


def cascade_levels(
    tables: Cascade, errors: LevelErrors, height: int, n: int, limits: Limits
) -> list[RowSquares]:
    """What each of the levels 0 … height adds over t = 1 … n, before its weight."""
    if height == 0:
        return [RowSquares(Fraction(n), Fraction(n * (n + 1), 2))]
    m, phases = tables.radix, tables.phases
    positions = phases * n // m**height + 1
    limits.enforce("table", positions, "the number of step positions on the top level")
    size = words(max(errors.middle) + errors.denominator) + words(n) + words(m**height)
    steps = 8 * height * phases * m + positions * (8 + 4 * tables.offsets.width)
    limits.enforce("work", steps * step(size, size), "the work of following the cascade")

    parts = [_summary(errors.first, _visits(n, 1, 1, m), errors.denominator)]
    for level in range(1, height):
        visits = _visits(n, m**level, phases, phases * m)
        parts.append(_summary(errors.middle, visits, errors.denominator))

    kept = kept_indices(tables, height, n)[-1]
    norms = []
    for a in range(positions):
        start = max(a // phases - tables.window, kept.start)  # q_a is 1 before, and 0 from `stop`
        stop = min(a // phases + tables.window + 1, kept.stop)
        ones = min(start, kept.stop) - kept.start
        window = sum(tables.soft_step(a, i) ** 2 for i in range(start, stop))
        norms.append(ones * tables.offsets.denominator**2 + window)
    visits = _visits(n, m**height, phases, positions)
    return [*parts, _summary(norms, visits, tables.offsets.denominator**2)]


def weighted_rows(parts: list[RowSquares], weights: list[Fraction]) -> RowSquares:
    pairs = list(zip(parts, weights, strict=True))
    return RowSquares(
        sum((part.largest / weight**2 for part, weight in pairs), Fraction(0)),
        sum((part.total / weight**2 for part, weight in pairs), Fraction(0)),
    )


def kept_indices(tables: Cascade, height: int, n: int) -> list[range]:
    """For each level, the least interval that holds all that the level below reaches."""
    m = tables.radix
    used = [[k for k, s in enumerate(row, -tables.reach) if s != 0] for row in tables.weights.rows]
    kept = [range(n)]
    for _ in range(height):
        # Index i + m reaches one further than i does, so only m indices at each end matter.
        low = min(i // m + used[i % m][0] for i in kept[-1][:m])
        high = max(i // m + used[i % m][-1] for i in kept[-1][-m:])
        kept.append(range(low, high + 1))
    return kept


def _visits(n: int, stride: int, phases: int, period: int) -> list[int]:
    """For each a below `period`, how many t in 1 … n have ⌊phases·t/stride⌋ ≡ a.

    Either `phases` divides `period`, or no t gets as far as `period`.
    """
    edges = [-(-a * stride // phases) for a in range(period + 1)]  # the first t that reaches a
    cycles, rest = divmod(n + 1, edges[-1])
    visits = [
        cycles * (edges[a + 1] - edges[a]) + min(edges[a + 1], rest) - min(edges[a], rest)
        for a in range(period)
    ]
    visits[0] -= 1  # t = 0
    return visits


def _summary(values: list[int], visits: list[int], denominator: int) -> RowSquares:
    met = [(value, count) for value, count in zip(values, visits, strict=True) if count > 0]
    return RowSquares(
        Fraction(max(value for value, _ in met), denominator),
        Fraction(sum(value * count for value, count in met), denominator),
    )
