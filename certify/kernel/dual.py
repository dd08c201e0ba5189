"""A floor under every factorization, from changes that one person can make. See proofs/dual.md."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from operator import mul

from .bounds import Progress
from .errors import require
from .problem import Problem
from .products import absolute_sum, dot, gram_rows, inner_products, square_sum
from .reader import Matrix, Node
from .sensitivity import require_pattern
from .workload_matrix import Workload


@dataclass(frozen=True)
class Dual:
    """Each pattern has its own `changes.width` columns of U, and each of its steps a row of B."""

    matrix: Matrix  # U
    row_weights: Matrix  # one row
    patterns: list[list[int]]
    changes: Matrix  # B: the rows of the first pattern, then those of the second, and so on

    @property
    def blocks(self) -> list[list[list[int]]]:
        """These are the rows of B, pattern by pattern."""
        rows = iter(self.changes.rows)
        return [list(islice(rows, len(steps))) for steps in self.patterns]


def read(node: Node, workload: Workload) -> Dual:
    """Read the field `dual`. Column weights are changes of one step and one column."""
    m, n = workload.height, workload.width
    if "patterns" in node:
        node.allow("matrix", "row_weights", "patterns", "changes")
        patterns = [_read_steps(steps, n) for steps in node["patterns"].items()]
        changes = node["changes"].matrix()
        listed = sum(map(len, patterns))
        if changes.height != listed:
            node["changes"].refuse(f"expected {listed} rows, one for each step of the patterns")
    else:
        node.allow("matrix", "row_weights", "column_weights")
        weights = node["column_weights"].sequence(n)
        patterns = [[step] for step in range(n)]
        changes = Matrix([[weight] for weight in weights.rows[0]], weights.denominator)
    matrix = node["matrix"].matrix()
    width = len(patterns) * changes.width
    if (matrix.height, matrix.width) != (m, width):
        node["matrix"].refuse(f"expected {m}×{width}, found {matrix.height}×{matrix.width}")
    return Dual(matrix, node["row_weights"].sequence(m), patterns, changes)


def _read_steps(node: Node, n: int) -> list[int]:
    """Read one or more steps of a stream of length n."""
    steps = [step.integer(least=0) for step in node.items()]
    if not steps or max(steps) >= n:
        node.refuse(f"expected one or more steps from 0 to {n - 1}")
    return steps


def squared_floors(
    workload: Workload, stated: Problem, dual: Dual, progress: Progress
) -> dict[str, Fraction]:
    """Return floors under the squared costs. The denominators of U, a and B cancel."""
    matrix, row_weights = dual.matrix.rows, dual.row_weights.rows[0]
    require(any(map(any, matrix)), "the dual's matrix is all zeros")
    require(any(row_weights), "the dual's row weights are all zeros")
    require(any(map(any, dual.changes.rows)), "the dual's changes or column weights are all zeros")
    for index, steps in enumerate(dual.patterns):
        require_pattern(steps, stated, f"change {index} of the dual")
        allowed = len(steps) == 1 or stated.noise == "gaussian"
        require(
            allowed, f"change {index} of the dual has several steps, which needs Gaussian noise"
        )

    columns = list(zip(*matrix, strict=True))
    pairing = _pairing(workload, dual, columns)
    gram = gram_rows(columns if len(matrix) < len(columns) else matrix, progress)
    kappa = max(map(absolute_sum, gram))
    budget = sum(max(map(square_sum, block)) for block in dual.blocks)  # Σ q_c
    shared = Fraction(max(pairing, 0), workload.denominator) ** 2 / (kappa * budget)
    return {
        "max": shared / square_sum(row_weights),
        "mean": shared / (workload.height * max(map(abs, row_weights)) ** 2),
    }


def _pairing(workload: Workload, dual: Dual, columns: list[tuple[int, ...]]) -> int:
    """Return at most ⟨diag(a)·U, W·B⟩, times the workload's denominator. `columns` are U's."""
    row_weights = dual.row_weights.rows[0]
    touched = list({step for steps in dual.patterns for step in steps})
    touched_rows = ([row[step] for step in touched] for row in workload.rows())
    workload_columns = dict(zip(touched, zip(*touched_rows, strict=True), strict=True))
    weighted_columns = (list(map(mul, row_weights, column)) for column in columns)
    total = 0
    for steps, block in zip(dual.patterns, dual.blocks, strict=True):
        own_columns = list(islice(weighted_columns, dual.changes.width))
        products = inner_products([workload_columns[step] for step in steps], own_columns)
        own_sizes = list(map(absolute_sum, own_columns))
        for change, product in zip(block, products, strict=True):
            doubt = workload.error * dot(list(map(abs, change)), own_sizes)
            total += dot(change, product) - doubt
    return total
