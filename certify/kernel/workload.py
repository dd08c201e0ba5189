"""Kind `workload`: the costs of any matrix mechanism, from both sides. See proofs/workload.md."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from . import estimates, problem, rules, sensitivity, workload_matrix
from .bounds import Bound, Derived, Progress, exactly, spelled_exactly
from .enclosures import root
from .errors import require
from .problem import Problem
from .products import absolute_sum, convolution, dot, product_rows, square_sum
from .reader import Matrix, Node
from .workload_matrix import TOEPLITZ, Workload

MOST_STEPS_NAMED = 32


@dataclass(frozen=True)
class Factors:
    """If `toeplitz`, then `left` and `right` have one row each: the first column of the factor."""

    left: Matrix
    right: Matrix
    toeplitz: bool
    padding: Fraction
    change: Matrix  # one row


@dataclass(frozen=True)
class Dual:
    matrix: Matrix
    row_weights: Matrix  # one row
    column_weights: Matrix  # one row


@dataclass(frozen=True)
class Witness:
    workload: Workload
    problem: Problem
    factors: Factors | None
    dual: Dual | None


def read(node: Node) -> Witness:
    node.allow("n", "workload", "noise", "participation", "factors", "dual")
    n = node["n"].integer(least=1)
    node["n"].enforce("length", n, "the length")
    workload = workload_matrix.read(node["workload"], n)
    stated = problem.read(node, workload.label(), n)
    factors = _read_factors(node["factors"], workload) if "factors" in node else None
    dual = _read_dual(node["dual"], workload) if "dual" in node else None
    if factors is None and dual is None:
        node.refuse("it needs 'factors', 'dual' or both")
    return Witness(workload, stated, factors, dual)


def _read_factors(node: Node, workload: Workload) -> Factors:
    m, n = workload.height, workload.width
    toeplitz = "left" not in node and "right" not in node
    if toeplitz:
        node.allow("left_column", "right_column", "padding", "change")
        left, right = node["left_column"].sequence(n), node["right_column"].sequence(n)
        if workload.name not in TOEPLITZ:
            node.refuse(f"columns need a Toeplitz workload, and '{workload.name}' is not one")
    else:
        node.allow("left", "right", "padding", "change")
        left, right = node["left"].matrix(), node["right"].matrix()
        if (left.height, left.width, right.width) != (m, right.height, n):
            node.refuse(
                f"left must be {m}×r and right r×{n}, but they are"
                f" {left.height}×{left.width} and {right.height}×{right.width}"
            )
    return Factors(left, right, toeplitz, node["padding"].rational(), node["change"].sequence(n))


def _read_dual(node: Node, workload: Workload) -> Dual:
    m, n = workload.height, workload.width
    node.allow("matrix", "row_weights", "column_weights")
    matrix = node["matrix"].matrix()
    if (matrix.height, matrix.width) != (m, n):
        node["matrix"].refuse(f"expected {m}×{n}, found {matrix.height}×{matrix.width}")
    return Dual(matrix, node["row_weights"].sequence(m), node["column_weights"].sequence(n))


def derive(node: Node, progress: Progress) -> Derived:
    witness = read(node)
    estimates.admit_workload(witness, node.limits)
    workload, factors = witness.workload, witness.factors
    bounds = {"n": exactly(workload.width)}
    used: list[rules.Rule] = []
    notes = [f"The workload W is {workload.height}×{workload.width}."]
    if factors is not None:
        bounds |= costs(workload, witness.problem, factors, progress)
        used.append(rules.PADDING)
        used.append(rules.TOEPLITZ_SENSITIVITY if factors.toeplitz else rules.SENSITIVITY)
        if factors.padding == 0:
            notes.append("LR = W holds exactly as given.")
        else:
            notes.append("LR = W holds after padding; the costs are those of the padded factors.")
    if witness.dual is not None:
        bounds |= floors(workload, witness.dual, progress)
        used.append(rules.DUAL_FLOOR)
    return Derived(bounds, tuple(used), tuple(notes), witness.problem)


def costs(
    workload: Workload, stated: Problem, factors: Factors, progress: Progress
) -> dict[str, Bound]:
    """The sensitivity of R̃, and the costs of the padded factorization."""
    require(factors.padding >= 0, "the padding is negative")
    sensitivity.require_pattern(factors.change, stated)
    row_squares, denominator = padded_row_squares(workload, factors, progress)

    least = sensitivity.size_of_change(factors.right, factors.toeplitz, factors.change, stated)
    if factors.toeplitz:
        most = sensitivity.toeplitz_bound(factors.right, stated)
    else:
        most = sensitivity.full_bound(factors.right, stated, progress)

    degree = sensitivity.degree(stated)
    padded_size = most + stated.participations * factors.padding**degree
    padded_square = padded_size ** (2 // degree)
    largest = Fraction(max(row_squares), denominator)
    mean = Fraction(sum(row_squares), denominator * workload.height)
    return {
        "sensitivity": Bound(
            lower=root(least, degree).lower,
            upper=root(most, degree).upper,
            shown_by=_in_words(factors.change),
        ),
        "max_cost": Bound(upper=root(padded_square * largest, 2).upper),
        "mean_cost": Bound(upper=root(padded_square * mean, 2).upper),
    }


def padded_row_squares(
    workload: Workload, factors: Factors, progress: Progress
) -> tuple[list[int], int]:
    """Each u_t as an integer, and their denominator."""
    left, right = factors.left, factors.right
    product_unit = left.denominator * right.denominator
    workload_unit = workload.denominator
    error = workload.error * product_unit

    def residuals(wanted: list[int], found: list[int]) -> list[int]:
        """Each |Ẽ| + η, times both units."""
        pairs = zip(wanted, found, strict=True)
        return [abs(w * product_unit - p * workload_unit) + error for w, p in pairs]

    if factors.toeplitz:  # row t of such a matrix holds the first t + 1 entries of its column
        column = residuals(workload.first_column(), convolution(left.rows[0], right.rows[0]))
        missing = list(accumulate(entry * entry for entry in column))
        own = list(accumulate(entry * entry for entry in left.rows[0]))
    else:
        product = (list(map(int, row)) for row in product_rows(left.rows, right.rows, progress))
        missing = [
            square_sum(residuals(*rows)) for rows in zip(workload.rows(), product, strict=True)
        ]
        own = [square_sum(row) for row in left.rows]

    if factors.padding == 0:
        require(not any(missing), "the padding is 0, but LR is not exactly the workload")
        return own, left.denominator**2
    top, bottom = factors.padding.as_integer_ratio()
    own_scale = (right.denominator * workload_unit * top) ** 2
    missing_scale = bottom**2
    row_squares = [x * own_scale + y * missing_scale for x, y in zip(own, missing, strict=True)]
    return row_squares, left.denominator**2 * own_scale


def floors(workload: Workload, dual: Dual, progress: Progress) -> dict[str, Bound]:
    """Bounds from below on both costs. The denominators of U, a and q cancel, and are left out."""
    matrix = dual.matrix.rows
    row_weights, column_weights = dual.row_weights.rows[0], dual.column_weights.rows[0]
    require(any(map(any, matrix)), "the dual's matrix is all zeros")
    require(any(row_weights), "the dual's row weights are all zeros")
    require(any(column_weights), "the dual's column weights are all zeros")

    pairing = 0  # S, times the workload's denominator
    for weight, row, wanted in zip(row_weights, matrix, workload.rows(), strict=True):
        weighted = [weight * u * q for u, q in zip(row, column_weights, strict=True)]
        pairing += dot(weighted, wanted) - workload.error * absolute_sum(weighted)

    transposed = list(zip(*matrix, strict=True))
    if workload.height < workload.width:
        gram = product_rows(matrix, transposed, progress)
    else:
        gram = product_rows(transposed, matrix, progress)
    kappa = max(absolute_sum(list(map(int, row))) for row in gram)

    shared = (
        Fraction(max(pairing, 0), workload.denominator) ** 2 / kappa / square_sum(column_weights)
    )
    for_max = shared / square_sum(row_weights)
    for_mean = shared / (workload.height * max(map(abs, row_weights)) ** 2)
    return {
        "optimal_max_cost": Bound(lower=root(for_max, 2).lower),
        "optimal_mean_cost": Bound(lower=root(for_mean, 2).lower),
    }


def _in_words(change: Matrix) -> str:
    touched = [(step, entry) for step, entry in enumerate(change.rows[0]) if entry != 0]
    if not touched:
        return "changing nothing"
    named = touched[:MOST_STEPS_NAMED]
    steps = ", ".join(str(step) for step, _ in named)
    amounts = ", ".join(spelled_exactly(Fraction(entry, change.denominator)) for _, entry in named)
    unnamed = len(touched) - len(named)
    rest = f", and {unnamed:,} later steps" if unnamed else ""
    return f"changing the stream at {steps} (counted from 0) by {amounts}{rest}"
