"""Cascade levels under a top, at one length. See proofs/tower.md."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, combinations_with_replacement, pairwise
from operator import mul

from flint import fmpz_mat

from . import cascade, estimates, factorization
from .bounds import Progress
from .cascade import Cascade, StepErrors
from .enclosures import ceil_div
from .errors import require
from .factorization import Base
from .limits import Limits
from .reader import Matrix, Node

Pair = tuple[int | None, int]  # the tables of the level below, if any, and of a level itself


@dataclass(frozen=True)
class Tower:
    """With no `top`, the last level measures each of its entries: that is a cascade."""

    length: int
    tables: list[Cascade]
    levels: list[int]  # the index of each level's table, up to the last but one
    level_weights: list[Fraction]
    top: Base | None

    @classmethod
    def of_cascade(cls, length: int, tables: Cascade, level_weights: list[Fraction]) -> "Tower":
        return cls(length, [tables], [0] * (len(level_weights) - 1), level_weights, None)

    @property
    def stack(self) -> list[Cascade]:
        """The table of each level: its weights, and the offsets of the level above it."""
        return [self.tables[index] for index in self.levels]

    @property
    def strides(self) -> list[int]:
        """N_0 … N_h."""
        return list(accumulate((table.radix for table in self.stack), mul, initial=1))

    @property
    def sensitivity(self) -> Fraction:
        *lower, last = self.level_weights
        return sum(lower, last if self.top is None else last * self.top.right_norm)

    @property
    def top_positions(self) -> int:
        """How many values ⌊Mt/N_h⌋ spans, for t up to n. There must be a level below the top."""
        return self.tables[0].phases * self.length // self.strides[-1] + 1

    def kept_indices(self) -> list[range]:
        """I_0 … I_h: each is the least interval that holds all that the level below reaches."""
        kept = [range(self.length)]
        for table in self.stack:
            # Index i + m reaches one further than i does, so only m indices at each end matter.
            first_ones, last_ones = kept[-1][: table.radix], kept[-1][-table.radix :]
            low = min(min(table.parents(i)) for i in first_ones)
            high = max(max(table.parents(i)) for i in last_ones)
            kept.append(range(low, high + 1))
        return kept

    def cut_top(self) -> Base | None:
        """The top at the size of I_h, before it is completed."""
        if self.top is None:
            return None
        left, right = self.top.left, self.top.right
        kept = self.kept_indices()[-1]
        size = kept.stop - kept.start
        require(size <= left.height, "the top is smaller than the interval that its level keeps")
        return Base(
            Matrix(left.rows[:size], left.denominator),
            Matrix([row[:size] for row in right.rows], right.denominator),
            self.top.right_norm,
        )


@dataclass(frozen=True)
class RowSquares:
    """These bound the largest and the sum of the n squared row norms from above."""

    largest: Fraction
    total: Fraction


@dataclass(frozen=True)
class LevelCost:
    """At step t the level adds values[⌊phases·t/stride⌋ mod len(values)] / denominator.

    Either `phases` divides the number of values, or no t of the stream gets past the last.
    """

    values: list[int]
    denominator: int
    phases: int = 1
    stride: int = 1

    def over(self, n: int) -> RowSquares:
        """The largest and the sum, over t = 1 … n."""
        # The first t at each position, and last of all the period.
        firsts = [ceil_div(a * self.stride, self.phases) for a in range(len(self.values) + 1)]
        cycles, rest = divmod(n + 1, firsts[-1])
        visits = [
            cycles * (stop - start) + min(stop, rest) - min(start, rest)
            for start, stop in pairwise(firsts)
        ]
        visits[0] -= 1  # t = 0
        largest = max(value for value, count in zip(self.values, visits, strict=True) if count > 0)
        total = sum(map(mul, self.values, visits))
        return RowSquares(Fraction(largest, self.denominator), Fraction(total, self.denominator))


class ItemCost:
    """Each item is measured alone, so step t costs t. There may be too many for a table."""

    def over(self, n: int) -> RowSquares:
        return RowSquares(Fraction(n), Fraction(n * (n + 1), 2))


def read(node: Node) -> Tower:
    """Read a tower, or a cascade at one length as a tower with no top."""
    plain = "top" not in node and "tables" not in node
    node.allow("n", "level_weights", *(["cascade"] if plain else ["tables", "levels", "top"]))
    length = node["n"].integer(least=1)
    weights = [weight.rational() for weight in node["level_weights"].items(limit="levels")]
    if plain:
        if not weights:
            node["level_weights"].expected("at least one level")
        tower = Tower.of_cascade(length, cascade.read(node["cascade"]), weights)
    else:
        top = factorization.read(node["top"])
        tables = [cascade.read(table) for table in node["tables"].items(limit="levels")]
        levels = [index.integer() for index in node["levels"].items(limit="levels")]
        if len({(table.phases, table.reach, table.window) for table in tables}) > 1:
            node["tables"].refuse("they must agree in 'phases' and in their numbers of columns")
        if set(levels) != set(range(len(tables))):
            node["levels"].refuse("it must hold every index of 'tables', and no other number")
        if len(weights) != len(levels) + 1:
            node["level_weights"].expected(f"a list of {len(levels) + 1}, one more than 'levels'")
        tower = Tower(length, tables, levels, weights, top)
    if tower.levels:
        node.enforce("table", tower.top_positions, "the number of step positions on the top level")
    return tower


def level_costs(
    tower: Tower, limits: Limits, progress: Progress, known: dict[Pair, StepErrors] | None = None
) -> list[LevelCost | ItemCost]:
    """Return what each level adds. Towers with the same tables may share `known`, to save work."""
    for table in tower.tables:
        cascade.require_shares(table.weights)
    top = tower.cut_top()
    if not tower.levels:
        if top is None:
            return [ItemCost()]
        completion = factorization.complete(top, limits, progress)
        return [LevelCost([0, *completion.row_squares], completion.denominator)]

    neighbours = [(tower.tables[i], tower.tables[j]) for i, j in set(pairwise(tower.levels))]
    work = sum(
        estimates.step_errors_work(own.weights, own.offsets, below.offsets)
        for below, own in neighbours
    )
    limits.enforce("work", work, "the work of computing w")
    known = {} if known is None else known
    pairs: list[Pair] = list(zip([None, *tower.levels], tower.levels, strict=False))
    last = tower.stack[-1]
    costs = []
    for (below, own), stride in zip(pairs, tower.strides, strict=False):
        if (below, own) not in known:
            finer = None if below is None else tower.tables[below]
            known[below, own] = cascade.step_errors(tower.tables[own], finer, progress)
        values, denominator = known[below, own]
        phases = 1 if below is None else last.phases  # the steps of level 0 are hard
        costs.append(LevelCost(values, denominator, phases, stride))

    top_terms = tower.top_positions * (2 + last.offsets.width)
    visits = tower.length * tower.strides[-1]
    estimates.admit_tower_levels([known[pair] for pair in pairs], top_terms, visits, limits)
    if top is None:
        kept = tower.kept_indices()[-1]
        values = [_step_square(last, a, kept) for a in range(tower.top_positions)]
        unit = 1
    else:
        values, unit = _top_squares(tower, top, limits, progress)
    denominator = unit * last.offsets.denominator**2
    return [*costs, LevelCost(values, denominator, last.phases, tower.strides[-1])]


def weighted_rows(parts: list[RowSquares], weights: list[Fraction]) -> RowSquares:
    """Add up the levels, each divided by the square of its weight."""
    pairs = list(zip(parts, weights, strict=True))
    return RowSquares(
        sum((part.largest / weight**2 for part, weight in pairs), Fraction(0)),
        sum((part.total / weight**2 for part, weight in pairs), Fraction(0)),
    )


def step_drops(tables: Cascade, phase: int) -> list[int]:
    """Write a soft step as a sum of hard ones: return its drops, times their denominator."""
    values = (tables.soft_step(phase, d) for d in range(-tables.window - 1, tables.window + 2))
    return [here - after for here, after in pairwise(values)]


def _step_square(tables: Cascade, a: int, kept: range) -> int:
    """Return a soft step's squared norm on the kept indices, times its denominator squared."""
    centre = a // tables.phases
    start = max(centre - tables.window, kept.start)  # q_a is 1 before, and 0 from `stop`
    stop = min(centre + tables.window + 1, kept.stop)
    ones = min(start, kept.stop) - kept.start
    window = sum(tables.soft_step(a, i) ** 2 for i in range(start, stop))
    return ones * tables.offsets.denominator**2 + window


def _top_squares(
    tower: Tower, top: Base, limits: Limits, progress: Progress
) -> tuple[list[int], int]:
    """Return what the top adds at each position, and a denominator besides the offsets' square."""
    tables = tower.stack[-1]
    kept = tower.kept_indices()[-1]
    width = tables.offsets.width + 1  # the hard steps that make up one soft step
    centres = ceil_div(tower.top_positions, tables.phases)
    band, unit = factorization.gram_band(top, width - 1, limits, progress)
    estimates.admit_top(tables.offsets, tower.top_positions, centres, band, limits)

    # A hard step before the kept indices sums none of them, and one past their end sums them all.
    ends = range(-tables.window - 1, centres + tables.window)
    rows = [min(end, kept.stop - 1) - kept.start for end in ends]

    def gram(row: int, later_row: int) -> int:
        return band[row][later_row - row] if row >= 0 else 0

    pairs = list(combinations_with_replacement(range(width), 2))
    entries = [
        [gram(rows[centre + d], rows[centre + e]) for d, e in pairs] for centre in range(centres)
    ]
    drops = [step_drops(tables, phase) for phase in range(tables.phases)]
    factors = [[c[d] * c[e] * (1 if d == e else 2) for c in drops] for d, e in pairs]
    squares = fmpz_mat(entries) * fmpz_mat(factors)  # by centre and by phase
    return list(map(int, squares.entries()[: tower.top_positions])), unit
