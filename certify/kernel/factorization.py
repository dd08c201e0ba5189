"""Kind `factorization`: any L and R, made exact by completion. See proofs/completion.md."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, islice

from flint import fmpz_mat

from . import estimates, residuals, rules
from .bounds import Bound, Derived, Progress, cost_and_error, exactly, some_factorization
from .enclosures import ceil_div, log2, reciprocal_scale, root
from .errors import require
from .limits import Limits
from .products import absolute_sum, square_sum
from .reader import Matrix, Node

BAND_BLOCK = 64  # rows of the band from one product, which also forms entries that it does not need


@dataclass(frozen=True)
class Base:
    """These are the witness's L̃ and R̃, and the sensitivity Δ to which they are completed."""

    left: Matrix
    right: Matrix
    right_norm: Fraction

    @property
    def unit(self) -> int:
        """The denominator of L̃R̃."""
        return self.left.denominator * self.right.denominator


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
    """Read two factors whose shapes fit the stated length."""
    node.allow("n", "right_norm", "left", "right")
    n = node["n"].integer(least=1)
    right_norm = node["right_norm"].rational()
    left, right = node["left"].matrix(), node["right"].matrix()
    if (left.height, left.width, right.width) != (n, right.height, n):
        node.refuse(
            f"left must be n×r and right r×n for the stated n, but they are"
            f" {left.height}×{left.width} and {right.height}×{right.width}"
        )
    return Base(left, right, right_norm)


def derive(node: Node, progress: Progress) -> Derived:
    """Bound the norms and errors of the completed factors, and the constants of their lift."""
    base = read(node)
    completion = complete(base, node.limits, progress)
    n = base.left.height
    largest = Fraction(max(completion.row_squares), completion.denominator)
    total = Fraction(sum(completion.row_squares), completion.denominator)
    bounds = {
        "n": exactly(n),
        "right_norm": Bound(upper=base.right_norm),
        "left_max_norm": Bound(upper=root(largest, 2).upper),
        "left_frobenius_norm": Bound(upper=root(total, 2).upper),
    }
    most_added = 0 if completion.exact_as_given else max(slacks(base))
    about = some_factorization(
        Fraction(most_added, base.right_norm.numerator * base.right.denominator)
    )
    for metric, row_square in (("max", largest), ("mean", total / n)):
        square = row_square * base.right_norm**2
        bounds |= cost_and_error(metric, Bound(upper=square, about=about))
        bounds[f"{metric}_constant"] = Bound(upper=2 * square / log2(2 * n + 1).lower ** 3)
        if n >= 2:
            bounds[f"base_{metric}_constant"] = Bound(upper=2 * square / log2(n).lower ** 3)
    return Derived(bounds, (rules.COMPLETION, rules.LIFT), (completion.note,))


def slacks(base: Base) -> list[int]:
    """Return by how much each column's norm is below Δ, times the denominators of Δ and R̃."""
    top, bottom = base.right_norm.as_integer_ratio()
    norms = map(absolute_sum, zip(*base.right.rows, strict=True))
    return [top * base.right.denominator - bottom * norm for norm in norms]


def complete(base: Base, limits: Limits, progress: Progress) -> Completion:
    """Bound the squared norm of each row of the completed L."""
    left, right = base.left.rows, base.right.rows
    dense = 4 * base.left.width > base.left.height  # both ways give the same sums
    weights, scale = _residual_weights(base, dense, limits)
    weightings = [weights]
    if 0 in weights:
        weightings.append([int(weight == 0) for weight in weights])  # the columns with no slack
    if dense:
        sums = residuals.by_product(left, right, base.unit, weightings, progress)
    else:
        sums = [residuals.by_expansion(left, right, base.unit, w, progress) for w in weightings]

    if 0 in weights:
        for t, total in enumerate(sums[1]):
            require(total == 0, f"row {t} of LR differs from T in a column of R with no slack")
    residual_scale = base.right_norm.denominator**2
    row_squares = [
        scale * square_sum(row) + residual_scale * residual
        for row, residual in zip(left, sums[0], strict=True)
    ]
    return Completion(row_squares, base.left.denominator**2 * scale, not any(sums[0]))


def gram_band(
    base: Base, reach: int, limits: Limits, progress: Progress
) -> tuple[list[list[int]], int]:
    """Return each product of a row of the completed L with the next `reach`, and a denominator."""
    left, n = base.left.rows, base.left.height
    reach = min(reach, n)
    weights, scale = _residual_weights(base, dense=False, limits=limits)
    if 0 in weights:
        complete(base, limits, progress)  # which requires those columns to be exact
    residual_scale = base.right_norm.denominator**2
    estimates.admit_gram_band(
        base.left, base.right, reach, BAND_BLOCK, scale * residual_scale, limits
    )

    def first_near(t: int) -> int:
        return max(t - reach, 0)

    # Γ is a running sum of the weights, plus the symmetric part of the product formed here.
    images = residuals.images(left, base.right.rows, base.unit, weights, progress)
    near_diagonal: list[list[int]] = []  # row t holds the columns first_near(t) … t + reach
    for start in range(0, n, BAND_BLOCK):
        stop = start + BAND_BLOCK
        combined = [
            [scale * x + residual_scale * y for x, y in zip(row, image, strict=True)]
            for row, image in zip(left[start:stop], islice(images, BAND_BLOCK), strict=True)
        ]
        offset = first_near(start)
        product = fmpz_mat(combined) * fmpz_mat(left[offset : stop + reach]).transpose()
        for t, row in enumerate(product.tolist(), start):
            kept = row[first_near(t) - offset : t + reach + 1 - offset]
            near_diagonal.append(list(map(int, kept)))

    def symmetric_part(t: int, s: int) -> int:
        return (near_diagonal[t][s - first_near(t)] + near_diagonal[s][t - first_near(s)]) // 2

    running_sums = accumulate(residual_scale * base.unit**2 * weight for weight in weights)
    band = [
        [running + symmetric_part(t, s) for s in range(t, min(t + reach + 1, n))]
        for t, running in enumerate(running_sums)
    ]
    return band, base.left.denominator**2 * scale


def _residual_weights(base: Base, dense: bool, limits: Limits) -> tuple[list[int], int]:
    """Return each column's weight, about 1/slack² or 0 without slack, and their common scale."""
    gaps = slacks(base)
    for j, slack in enumerate(gaps):
        require(slack >= 0, f"column {j} of R has an ℓ1 norm above right_norm")
    scale = reciprocal_scale([slack for slack in gaps if slack > 0])
    top, bottom = base.right_norm.as_integer_ratio()
    longest_column = (top * base.right.denominator - min(gaps)) // bottom
    estimates.admit_completion(base.left, base.right, longest_column, scale, dense, limits)
    return [ceil_div(scale, slack**2) if slack > 0 else 0 for slack in gaps], scale
