"""Kind `non-norm`: the costs of T₂, and the triangle inequality. See proofs/non-norm.md."""

from collections.abc import Callable
from fractions import Fraction

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from . import rules
from .bounds import Bound, Derived, Progress
from .enclosures import root
from .errors import require
from .polynomials import Hypothesis, prove_nonnegative, read_proof
from .products import absolute_sum, dot, square_sum
from .reader import Matrix, Node

Entries = list[Fraction]  # of a 2×2 matrix, row by row
Goal = tuple[fmpq_mpoly, list[Hypothesis]]  # a polynomial that is ≥ 0 under the hypotheses
T2 = [1, 0, 1, 1]  # the prefix-sum matrix of two steps


def gram_goal(bound: fmpq) -> Goal:
    """State that the mean cost of T₂, squared, is at least `bound`."""
    p, s, g = fmpq_mpoly_ctx.get(("p", "s", "g")).gens()
    determinant = p * s - g * g
    strict = [Hypothesis(p, strict=True), Hypothesis(determinant, strict=True)]
    weak = [Hypothesis(1 - p), Hypothesis((1 - g) ** 2 - determinant)]
    return 2 * s + p - 2 * g - determinant * 2 * bound, strict + weak


def psi_goal(bound: fmpq) -> Goal:
    """State that Ψ((a, b), (c, d)) is at least `bound` on the cube."""
    a, b, c, d = fmpq_mpoly_ctx.get(("a", "b", "c", "d")).gens()
    psi = c * c + d * d + (a - c) ** 2 + (b - d) ** 2 - (a * d - b * c) ** 2 * fmpq(3, 2)
    return psi - bound, _cube(a, b, c, d)


def determinant_goal(bound: fmpq) -> Goal:
    """State that on the cube det(x, y)² ≤ bound·m, whenever m is at least ‖x‖² and ‖x+y‖²."""
    a, b, c, d, m = fmpq_mpoly_ctx.get(("a", "b", "c", "d", "m")).gens()
    norms = [Hypothesis(m - a * a - b * b), Hypothesis(m - (a + c) ** 2 - (b + d) ** 2)]
    return m * bound - (a * d - b * c) ** 2, _cube(a, b, c, d) + norms


GOALS: dict[str, Callable[[fmpq], Goal]] = {
    "gram": gram_goal,
    "psi": psi_goal,
    "determinant": determinant_goal,
}


def derive(node: Node, progress: Progress) -> Derived:
    """Bound the costs of T₂ from both sides, and the gaps in the triangle inequality."""
    node.allow("t2", "parts", *GOALS)
    pairs = [_read_pair(pair) for pair in (node["t2"], *node["parts"].items(2))]
    stated = {}
    proofs = []
    for name, make_goal in GOALS.items():
        node[name].allow("bound", "proof")
        stated[name] = node[name]["bound"].rational()
        goal, hypotheses = make_goal(fmpq(*stated[name].as_integer_ratio()))
        proofs.append((goal, read_proof(node[name]["proof"], goal.context(), hypotheses)))

    for name, (matrix, left, right) in zip(("t2", "parts[0]", "parts[1]"), pairs, strict=True):
        require(_product(left, right) == matrix, f"the factors of {name} do not give its matrix")
    whole, first, second = (matrix for matrix, _, _ in pairs)
    require(whole == T2, "the matrix under t2 is not T₂")
    halves = [(x + y) / 2 for x, y in zip(first, second, strict=True)]
    require(halves == T2, "the parts do not add up to 2T₂")
    for goal, cases in proofs:
        prove_nonnegative(goal, cases)

    bounds = {
        "psi_minimum": Bound(lower=stated["psi"]),
        "determinant_ratio": Bound(upper=root(stated["determinant"], 2).upper),
    }
    lower = {"max": 2 / stated["determinant"], "mean": max(stated["gram"], Fraction(0))}
    for metric, least in lower.items():
        upper, *parts = (_cost_squared(left, right, metric) for _, left, right in pairs)
        gap = 2 * root(least, 2).lower - sum(root(part, 2).upper for part in parts)
        bounds[f"t2_{metric}_cost_squared"] = Bound(lower=least, upper=upper)
        bounds[f"triangle_gap_{metric}"] = Bound(lower=gap)
    used = (rules.CASE_IDENTITIES, rules.GRAM_BOUND, rules.ROTATION, rules.TRIANGLE_GAP)
    return Derived(bounds, used)


def _cube(*variables: fmpq_mpoly) -> list[Hypothesis]:
    """Return the hypotheses that each variable lies between −1 and 1."""
    return [Hypothesis(side) for x in variables for side in (1 - x, 1 + x)]


def _read_pair(node: Node) -> tuple[Entries, Matrix, Matrix]:
    """Read a 2×2 matrix and its two factors."""
    node.allow("matrix", "left", "right")
    matrix, left, right = (node[name].matrix() for name in ("matrix", "left", "right"))
    outer_sides = {matrix.height, matrix.width, left.height, right.width}
    if outer_sides != {2} or left.width != right.height:
        node.refuse("matrix must be 2×2, left 2×r and right r×2")
    return [Fraction(x, matrix.denominator) for row in matrix.rows for x in row], left, right


def _product(left: Matrix, right: Matrix) -> Entries:
    """Return the entries of a product of two factors."""
    unit = left.denominator * right.denominator
    columns = list(zip(*right.rows, strict=True))
    return [Fraction(dot(row, column), unit) for row in left.rows for column in columns]


def _cost_squared(left: Matrix, right: Matrix, metric: str) -> Fraction:
    """Return the square of the max cost or of the mean cost of two factors."""
    squares = [Fraction(square_sum(row), left.denominator**2) for row in left.rows]
    column_sum = max(map(absolute_sum, zip(*right.rows, strict=True)))
    row_square = max(squares) if metric == "max" else (squares[0] + squares[1]) / 2
    return row_square * Fraction(column_sum, right.denominator) ** 2
