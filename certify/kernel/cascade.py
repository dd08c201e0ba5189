"""Kind `cascade`: a tree whose nodes overlap, given by two tables. See proofs/cascade.md."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from math import lcm
from operator import mul, sub
from typing import NamedTuple

from . import estimates, rules
from .bounds import Bound, Derived, Progress
from .enclosures import log2
from .errors import require
from .products import dot
from .reader import Matrix, Node


@dataclass(frozen=True)
class Cascade:
    """The weights share each node among its parents, and the offsets soften each step."""

    weights: Matrix  # s[p][k] is weights.rows[p][k + reach]
    offsets: Matrix  # q[p][d] is offsets.rows[p][d + window]

    @property
    def radix(self) -> int:
        return self.weights.height

    @property
    def phases(self) -> int:
        return self.offsets.height

    @property
    def reach(self) -> int:
        return self.weights.width // 2

    @property
    def window(self) -> int:
        return self.offsets.width // 2

    def parents(self, i: int) -> list[int]:
        """Return the indices on the level above in which index i has a share."""
        shares = enumerate(self.weights.row(i), -self.reach)
        return [i // self.radix + k for k, share in shares if share != 0]

    def soft_step(self, a: int, i: int) -> int:
        """q_a(i), times the denominator of the offsets."""
        centre, phase = divmod(a, self.phases)
        inside = abs(i - centre) <= self.window
        offset = self.offsets.rows[phase][i - centre + self.window] if inside else 0
        return self.offsets.denominator * (i < centre) + offset


class StepErrors(NamedTuple):
    """These are what a level adds to a squared row norm, at each position of one period."""

    values: list[int]
    denominator: int


def read(node: Node) -> Cascade:
    """Read the two tables of a cascade."""
    node.allow("radix", "phases", "weights", "offsets")
    weights = _read_table(node, "weights", node["radix"].integer(least=2), "radix")
    offsets = _read_table(node, "offsets", node["phases"].integer(least=1), "phases")
    node.enforce("table", offsets.height * weights.height, "radix × phases")
    work = estimates.step_errors_work(weights, offsets, offsets)
    node.enforce("work", work, "the work of computing w")
    return Cascade(weights, offsets)


def _read_table(node: Node, name: str, height: int, height_name: str) -> Matrix:
    """Read a table of `height` rows that has a middle column."""
    table = node[name].matrix()
    if table.height != height or table.width % 2 == 0:
        node[name].refuse(
            f"expected as many rows as '{height_name}' says, and an odd number of columns;"
            f" found {table.height}×{table.width}"
        )
    return table


def derive(node: Node, progress: Progress) -> Derived:
    """Bound both constants by the errors of one period of steps."""
    cascade = read(node)
    require_shares(cascade.weights)
    values, denominator = step_errors(cascade, cascade, progress)
    factor = 2 / (denominator * log2(cascade.radix).lower ** 3)
    bounds = {
        "max_constant": Bound(upper=factor * max(values)),
        "mean_constant": Bound(upper=factor * Fraction(sum(values), len(values))),
    }
    note = f"The cascade has radix {cascade.radix}; its weights are non-negative and sum to 1."
    return Derived(bounds, (rules.CASCADE,), (note,))


def require_shares(weights: Matrix) -> None:
    """Reject the witness unless each row of weights is non-negative and sums to 1."""
    for p, row in enumerate(weights.rows):
        require(min(row) >= 0, f"row {p} of the weights has a negative entry")
        require(sum(row) == weights.denominator, f"row {p} of the weights does not sum to 1")


def step_errors(cascade: Cascade, finer: Cascade | None, progress: Progress) -> StepErrors:
    """Return a level's error at each position. Its steps are those of `finer`, or else hard."""
    m, phases = cascade.radix, cascade.phases
    weights, coarse = cascade.weights, cascade.offsets
    # The hard step at t is the soft step at Mt whose offsets are all zero.
    fine = Matrix([[0] * coarse.width], 1) if finer is None else finer.offsets
    unit = lcm(fine.denominator, coarse.denominator)
    fine, coarse = fine.over(unit), coarse.over(unit)
    values = list(squared_gaps(m, phases, weights, fine, coarse, [1], phases, progress))
    if finer is None:
        values = values[::phases]
    return StepErrors(values, (weights.denominator * unit) ** 2)


def squared_gaps(
    m: int,
    phases: int,
    weights: Matrix,
    fine: Matrix,
    coarse: Matrix,
    prices: list[int],
    period: int,
    progress: Progress,
) -> Iterator[int]:
    """Yield the priced squared distance from each fine step to the spread coarse step above it.

    For a < m·period that is Σ_i prices[i]·(fine_a − Sᵀcoarse_⌊a/m⌋)(i)², with tables as integers.
    The tables and the prices repeat. Both tables of offsets have one width and one denominator.
    """
    reach, window = weights.width // 2, coarse.width // 2
    unit = coarse.denominator
    one = weights.denominator * unit

    def near_centre(offsets: Matrix, a: int) -> list[int]:
        return [unit * (d < 0) + q for d, q in enumerate(offsets.row(a), -window)]

    for b in range(period):
        progress(b, period)
        # Both steps are 1 to the left of these blocks of m indices, and 0 to their right.
        blocks = 2 * (window + reach) + 1
        start = m * (b // phases - window - reach)
        padded = [unit] * 2 * reach + near_centre(coarse, b) + [0] * 2 * reach
        spread = [
            dot(weights.row(start + i), padded[i // m : i // m + weights.width])
            for i in range(m * blocks)
        ]
        price = [prices[(start + i) % len(prices)] for i in range(m * blocks)]
        # Outside its own window a step is 1 or 0, so running sums serve all m finer steps.
        pairs = list(zip(price, spread, strict=True))
        if_one = [0, *accumulate(p * (one - x) ** 2 for p, x in pairs)]
        if_zero = [0, *accumulate(p * x * x for p, x in pairs)]
        for a in range(m * b, m * b + m):
            low = a // phases - window - start
            high = low + fine.width
            values = [weights.denominator * value for value in near_centre(fine, a)]
            gaps = list(map(sub, values, spread[low:high]))
            inside = sum(map(mul, price[low:high], map(mul, gaps, gaps)))
            yield if_one[low] + inside + if_zero[-1] - if_zero[high]
