"""Kind `factorization`: any L and R, made exact by completion. See proofs/completion.md."""

from dataclasses import dataclass
from fractions import Fraction
from operator import mul

from . import residuals, rules
from .bounds import Bound, Derived, Progress, exactly
from .enclosures import log2, reciprocal_scale, root
from .errors import require
from .limits import Limits, require_memory, step, words
from .reader import Matrix, Node


@dataclass(frozen=True)
class Base:
    left: Matrix
    right: Matrix
    right_norm: Fraction


@dataclass(frozen=True)
class Completion:
    """Row t of the completed L has squared norm at most row_squares[t] / denominator."""

    row_squares: list[int]
    denominator: int
    exact_as_given: bool

    @property
    def note(self) -> str:
        if self.exact_as_given:
            return "LR = T holds exactly as given."
        return "LR = T holds after completion; the bounds are those of the completed factors."


def read(node: Node) -> Base:
    node.allow("n", "right_norm", "left", "right")
    n, right_norm = node["n"].integer(least=1), node["right_norm"].rational()
    left, right = node["left"].matrix(), node["right"].matrix()
    if (left.height, left.width, right.width) != (n, right.height, n):
        node.refuse(
            f"left must be n×r and right r×n for the stated n, but they are"
            f" {left.height}×{left.width} and {right.height}×{right.width}"
        )
    return Base(left, right, right_norm)


def derive(node: Node, progress: Progress) -> Derived:
    base = read(node)
    completion = complete(base, node.limits, progress)
    n = base.left.height
    largest = Fraction(max(completion.row_squares), completion.denominator)
    total = Fraction(sum(completion.row_squares), completion.denominator)
    upper = {
        "right_norm": base.right_norm,
        "left_max_norm": root(largest, 2).upper,
        "left_frobenius_norm": root(total, 2).upper,
    }
    for metric, row_square in (("max", largest), ("mean", total / n)):
        upper[f"{metric}_se"] = error = 2 * row_square * base.right_norm**2
        upper[f"{metric}_constant"] = error / log2(2 * n + 1).lower ** 3
        if n >= 2:
            upper[f"base_{metric}_constant"] = error / log2(n).lower ** 3
    bounds = {"n": exactly(n)} | {name: Bound(upper=value) for name, value in upper.items()}
    return Derived(bounds, (rules.COMPLETION, rules.LIFT), (completion.note,))


def complete(base: Base, limits: Limits, progress: Progress) -> Completion:
    a, b = base.left.rows, base.right.rows
    n, r = base.left.height, base.left.width
    unit = base.left.denominator * base.right.denominator
    top, bottom = base.right_norm.as_integer_ratio()

    # The slack of column j is g_j = slacks[j] / (bottom · right.denominator).
    column_sums = [sum(map(abs, column)) for column in zip(*b, strict=True)]
    slacks = [top * base.right.denominator - bottom * total for total in column_sums]
    for j, slack in enumerate(slacks):
        require(slack >= 0, f"column {j} of R has an ℓ1 norm above right_norm")
    scale = reciprocal_scale([slack for slack in slacks if slack > 0])
    squares = [sum(map(mul, row, row)) for row in a]

    dense = 4 * r > n
    entry = words(max(squares) * max(column_sums) ** 2 + unit**2) // 2 + 1  # of an entry of E
    products = n * n * r if dense else n * r * r * words(scale)
    limits.enforce("work", products * entry**2 // 2, "the work of multiplying L and R")
    size = words(scale) + 2 * entry
    work = n * (n if dense else 2 * r) * step(size, entry) + n * step(size, size)
    limits.enforce("work", work, "the work of weighting the residuals")

    held = r * (n if dense else 2 * r) + min(n, residuals.BLOCK) * (r + (n if dense else 2 * r))
    require_memory(held * (64 + 32 * (entry if dense else size)))

    weights = [-(-scale // slack**2) if slack > 0 else 0 for slack in slacks]  # rounded up
    weightings = [weights, [int(slack == 0) for slack in slacks]] if 0 in slacks else [weights]
    if dense:
        sums = residuals.by_product(a, b, unit, weightings, progress)
    else:
        sums = [residuals.by_expansion(a, b, unit, each, progress) for each in weightings]

    if 0 in slacks:
        for t, total in enumerate(sums[1]):
            require(total == 0, f"row {t} of LR differs from T in a column of R with no slack")
    return Completion(
        [own * scale + bottom**2 * added for own, added in zip(squares, sums[0], strict=True)],
        base.left.denominator**2 * scale,
        exact_as_given=not any(sums[0]),
    )
