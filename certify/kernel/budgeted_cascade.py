"""Kind `budgeted-cascade`: a cascade that spends more on some measurements than on others.

See proofs/budgeted-cascade.md.
"""

from dataclasses import dataclass
from fractions import Fraction

from . import estimates, rules
from .bounds import Bound, Derived, Progress
from .cascade import require_shares, squared_gaps
from .enclosures import ceil_div, log2, reciprocal_scale
from .errors import require
from .products import dot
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
    """Read the four tables, whose numbers of rows must divide their periods."""
    node.allow("radix", "phases", "weights", "offsets", "budget", "potential")
    m = node["radix"].integer(least=2)
    phases = node["phases"].integer(least=1)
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
    estimates.admit_budgeted_cascade(phases * m * m, tables, node)
    return BudgetedCascade(m, phases, **tables)


def derive(node: Node, progress: Progress) -> Derived:
    """Bound both constants by the weighted errors of one period of steps."""
    tables = read(node)
    m, phases = tables.radix, tables.phases
    offsets, potential = tables.offsets, tables.potential
    require_shares(tables.weights)
    spending = _spending(tables)
    scale = reciprocal_scale(spending)
    prices = [ceil_div(scale, each**2) for each in spending]
    period = phases * m
    sums = list(squared_gaps(m, phases, tables.weights, offsets, offsets, prices, period, progress))
    unit = Fraction(tables.budget.denominator**2, scale * offsets.denominator**2)  # w(a)/sums[a]

    def with_potential(a: int) -> int:
        """w(a) + φ[a] − φ[⌊a/m⌋], times the denominators of `unit` and of the potential."""
        moved = potential.row(a)[0] - potential.row(a // m)[0]  # it cancels along a row of L
        return sums[a] * unit.numerator * potential.denominator + moved * unit.denominator

    largest = max(map(with_potential, range(len(sums))))
    factor = 2 / log2(m).lower ** 3
    bounds = {
        "max_constant": Bound(upper=factor * largest / (unit.denominator * potential.denominator)),
        "mean_constant": Bound(upper=factor * unit * sum(sums) / len(sums)),
    }
    note = f"The cascade has radix {m}; its weights are non-negative and sum to 1."
    return Derived(bounds, (rules.BUDGETED_CASCADE,), (note,))


def _spending(tables: BudgetedCascade) -> list[int]:
    """Return the scale λ of each measurement in a period, times the denominators of S and ψ."""
    m, weights, budget = tables.radix, tables.weights, tables.budget
    reach = weights.width // 2
    spending = []
    for i in range(m * m):
        near = [budget.row(i // m + k)[0] for k in range(-reach, reach + 1)]
        own = weights.denominator * (budget.denominator + budget.row(i)[0])
        spending.append(own - dot(weights.row(i), near))
        require(spending[i] > 0, f"the budget leaves nothing for the measurements at index {i}")
    return spending
