"""Kind `budgeted-cascade`: a cascade that spends more on some measurements than on others.

See proofs/budgeted-cascade.md.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from operator import mul, sub

from . import rules
from .bounds import Bound, Derived, Progress
from .cascade import require_shares
from .enclosures import log2, reciprocal_scale
from .errors import require
from .limits import step
from .reader import Matrix, Node


@dataclass(frozen=True)
class BudgetedCascade:
    """Each table is read modulo its number of rows. The last two have one column."""

    radix: int
    phases: int
    weights: Matrix
    offsets: Matrix
    budget: Matrix
    potential: Matrix


def read(node: Node) -> BudgetedCascade:
    node.allow("radix", "phases", "weights", "offsets", "budget", "potential")
    m, phases = node["radix"].integer(least=2), node["phases"].integer(least=1)
    node.enforce("table", phases * m * m, "radix² × phases")
    periods = {"weights": m * m, "offsets": phases * m, "budget": m, "potential": phases * m}
    tables = {name: node[name].matrix() for name in periods}
    for name, table in tables.items():
        if periods[name] % table.height != 0:
            node[name].refuse(f"its {table.height} rows do not divide {periods[name]}")
        if name in ("budget", "potential") and table.width != 1:
            node[name].refuse(f"expected one column, found {table.width}")
        if table.width % 2 == 0:
            node[name].refuse(f"expected an odd number of columns, found {table.width}")
    span = tables["weights"].width + tables["offsets"].width
    size = max(table.words() for table in tables.values())
    work = (tables["weights"].width + 4) * step(size, size) + 2 * step(2 * size, 4 * size + 32)
    node.enforce("work", phases * m * m * span * work, "the work of computing w")
    return BudgetedCascade(m, phases, **tables)


def derive(node: Node, progress: Progress) -> Derived:
    tables = read(node)
    m, budget, potential = tables.radix, tables.budget, tables.potential
    require_shares(tables.weights)

    # λ(i) = 1 + ψ(i) − (Sᵀψ)(i), over the denominators of the weights and the budget.
    reach, spending = tables.weights.width // 2, []
    for i in range(m * m):
        near = [_row(budget, i // m + k)[0] for k in range(-reach, reach + 1)]
        own = tables.weights.denominator * (budget.denominator + _row(budget, i)[0])
        spending.append(own - sum(map(mul, _row(tables.weights, i), near)))
        require(spending[i] > 0, f"the budget leaves nothing for the measurements at index {i}")
    scale = reciprocal_scale(spending)
    sums = list(_weighted_gaps(tables, [-(-scale // each**2) for each in spending], progress))

    # w(a) is sums[a] · unit. The potential moves cost between levels, and cancels along a row.
    unit = Fraction(budget.denominator**2, scale * tables.offsets.denominator**2)
    largest = max(
        total * unit.numerator * potential.denominator
        + (_row(potential, a)[0] - _row(potential, a // m)[0]) * unit.denominator
        for a, total in enumerate(sums)
    )
    factor = 2 / log2(m).lower ** 3
    bounds = {
        "max_constant": Bound(upper=factor * largest / (unit.denominator * potential.denominator)),
        "mean_constant": Bound(upper=factor * unit * sum(sums) / len(sums)),
    }
    note = f"The cascade has radix {m}; its weights are non-negative and sum to 1."
    return Derived(bounds, (rules.BUDGETED_CASCADE,), (note,))


def _weighted_gaps(tables: BudgetedCascade, prices: list[int], progress: Progress) -> Iterator[int]:
    """For each a, Σ_i prices[i mod m²]·(q_a − Sᵀq_⌊a/m⌋)(i)², with both tables as integers."""
    m, phases, weights, offsets = tables.radix, tables.phases, tables.weights, tables.offsets
    reach, window = weights.width // 2, offsets.width // 2
    one = weights.denominator * offsets.denominator

    def near_centre(a: int) -> list[int]:
        return [offsets.denominator * (d < 0) + q for d, q in enumerate(_row(offsets, a), -window)]

    for coarse in range(phases * m):
        progress(coarse, phases * m)
        # As in a plain cascade, the two steps differ only in these blocks of m indices.
        blocks, start = 2 * (window + reach) + 1, m * (coarse // phases - window - reach)
        padded = [offsets.denominator] * 2 * reach + near_centre(coarse) + [0] * 2 * reach
        target = [
            sum(map(mul, _row(weights, start + i), padded[i // m : i // m + weights.width]))
            for i in range(m * blocks)
        ]
        price = [prices[(start + i) % len(prices)] for i in range(m * blocks)]
        # Outside its own window a step is 1 or 0, so running sums serve all m finer steps.
        pairs = list(zip(price, target, strict=True))
        if_one = [0, *accumulate(p * (one - x) ** 2 for p, x in pairs)]
        if_zero = [0, *accumulate(p * x * x for p, x in pairs)]
        for a in range(m * coarse, m * coarse + m):
            low = a // phases - window - start
            high = low + offsets.width
            fine = [weights.denominator * value for value in near_centre(a)]
            gaps = list(map(sub, fine, target[low:high]))
            inside = sum(map(mul, price[low:high], map(mul, gaps, gaps)))
            yield if_one[low] + inside + if_zero[-1] - if_zero[high]


def _row(table: Matrix, index: int) -> list[int]:
    return table.rows[index % table.height]
