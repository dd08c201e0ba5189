"""Kind `mechanism`: a lifted base, a tower or a cascade at one length. See proofs/lift.md."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import lcm

from . import estimates, factorization, rules, tower
from .bounds import Bound, Derived, Progress, cost_and_error, exactly
from .errors import require
from .factorization import Base, Completion
from .limits import Limits
from .reader import Node
from .tower import RowSquares, Tower, weighted_rows


@dataclass(frozen=True)
class Lift:
    """A base is repeated on several levels, each after the first with its own weight α."""

    length: int
    base: Base
    alphas: list[Fraction]

    @property
    def sensitivity(self) -> Fraction:
        return self.base.right_norm * (1 + sum(1 / alpha for alpha in self.alphas))


def read(node: Node) -> Lift | Tower:
    """Read a lifted base, or else a tower or a cascade."""
    if "base" not in node:
        return tower.read(node)
    length = node["n"].integer(least=1)
    node.allow("n", "base", "alphas")
    alphas = [alpha.rational() for alpha in node["alphas"].items(limit="levels")]
    return Lift(length, factorization.read(node["base"]), alphas)


def derive(node: Node, progress: Progress) -> Derived:
    """Bound both errors at the witness's length."""
    given = read(node)
    used: tuple[rules.Rule, ...]
    if isinstance(given, Lift):
        completion = factorization.complete(given.base, node.limits, progress)
        rows = lifted_rows(completion, given.alphas, given.length, node.limits)
        used = (rules.COMPLETION, rules.FINITE_LIFT)
        levels = len(given.alphas) + 1
        what = f"a base of size {given.base.left.height}"
    else:
        require(min(given.level_weights) > 0, "every level weight must be positive")
        costs = tower.level_costs(given, node.limits, progress)
        rows = weighted_rows([cost.over(given.length) for cost in costs], given.level_weights)
        levels = len(costs)
        if given.top is None:
            used = (rules.FINITE_CASCADE,)
            what = f"a cascade of radix {given.tables[0].radix}"
        else:
            used = (rules.COMPLETION, rules.TOWER)
            what = f"a tower with a top of size {len(given.kept_indices()[-1])}"
    bounds = {"n": exactly(given.length)}
    for metric, row_square in (("max", rows.largest), ("mean", rows.total / given.length)):
        bounds |= cost_and_error(metric, Bound(upper=given.sensitivity**2 * row_square))
    height = "1 level" if levels == 1 else f"{levels} levels"
    note = f"The mechanism is {what}, on {height}."
    return Derived(bounds, used, (note,))


def lifted_rows(base: Completion, alphas: list[Fraction], n: int, limits: Limits) -> RowSquares:
    """Write t in base 2k+1 with digits −k … k: digit d of level j adds α_j²·‖base row |d|‖²."""
    radix = 2 * len(base.row_squares) + 1
    levels = len(alphas) + 1
    require(all(alpha > 0 for alpha in alphas), "every alpha must be positive")
    require(n <= radix**levels // 2, "the lift is shorter than n: it needs more alphas")
    common = lcm(*(alpha.denominator for alpha in alphas))
    scaled = [int(alpha * common) for alpha in (Fraction(1), *alphas)]
    rows = [0, *base.row_squares]
    estimates.admit_lift(radix, scaled, max(rows), n, limits)
    factors = [alpha**2 for alpha in scaled]

    @cache  # each level meets one whole range and at most two partial ones
    def over(level: int, first: int, last: int) -> tuple[int, int]:
        """The largest and the sum of what levels 0 … `level` add, for t from `first` to `last`."""
        if level < 0:
            return 0, 0
        width = radix**level
        half = width // 2
        largest = total = 0
        for digit in range((first + half) // width, (last + half) // width + 1):
            low = max(first - digit * width, -half)
            high = min(last - digit * width, half)
            inner_largest, inner_total = over(level - 1, low, high)
            added = factors[level] * rows[abs(digit)]
            largest = max(largest, inner_largest + added)
            total += inner_total + added * (high - low + 1)
        return largest, total

    largest, total = over(levels - 1, 1, n)
    denominator = base.denominator * common**2
    return RowSquares(Fraction(largest, denominator), Fraction(total, denominator))
