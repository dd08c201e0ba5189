"""Any L and R, made exact by padding, bound the costs from above. See proofs/workload.md."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from . import sensitivity
from .bounds import Bound, Progress, cost_and_error, some_factorization
from .enclosures import root
from .errors import require
from .problem import Problem
from .products import convolution, product_rows, square_sum
from .reader import Matrix, Node
from .sensitivity import RightFactor
from .workload_matrix import Workload


@dataclass(frozen=True, kw_only=True)
class Factors(RightFactor):
    """These are L̃ and R̃, both in full or both as a first column, and the padding g."""

    left: Matrix
    padding: Fraction

    @property
    def note(self) -> str:
        if self.padding == 0:
            return "LR = W holds exactly as given."
        return "LR = W holds after padding; the costs are those of the padded factors."


def read(node: Node, workload: Workload) -> Factors:
    """Read the field `factors`."""
    m, n = workload.height, workload.width
    factor, left = sensitivity.read(node, workload, "left", "padding")
    right = factor.right
    if not factor.toeplitz and (left.height, left.width, right.width) != (m, right.height, n):
        node.refuse(
            f"left must be {m}×r and right r×{n}, but they are"
            f" {left.height}×{left.width} and {right.height}×{right.width}"
        )
    return Factors(**vars(factor), left=left, padding=node["padding"].rational())


def costs(
    workload: Workload, stated: Problem, factors: Factors, progress: Progress
) -> dict[str, Bound]:
    """Bound the sensitivity of R̃ from both sides, and the padded costs from above."""
    require(factors.padding >= 0, "the padding is negative")
    least, most = sensitivity.sizes(factors, stated, progress)
    row_squares, denominator = padded_row_squares(workload, factors, progress)

    degree = sensitivity.degree(stated)
    bounds = {
        "sensitivity": Bound(
            lower=root(least, degree).lower,
            upper=root(most, degree).upper,
            shown_by=sensitivity.in_words(factors.change),
            about="the certificate's R",
        )
    }
    padded = most + stated.participations * factors.padding**degree
    own_share = root(most / padded, degree).lower if factors.padding > 0 else Fraction(1)
    about = some_factorization(1 - own_share)
    largest = Fraction(max(row_squares), denominator)
    mean = Fraction(sum(row_squares), denominator * workload.height)
    for metric, row_square in (("max", largest), ("mean", mean)):
        square = padded ** (2 // degree) * row_square
        bounds |= cost_and_error(metric, Bound(upper=square, about=about), stated)
    return bounds


def padded_row_squares(
    workload: Workload, factors: Factors, progress: Progress
) -> tuple[list[int], int]:
    """Return the squared norm of each row of the padded L as an integer, and their denominator."""
    left, right = factors.left, factors.right
    product_unit = left.denominator * right.denominator
    workload_unit = workload.denominator
    error = workload.error * product_unit

    def residuals(wanted: list[int], found: list[int]) -> list[int]:
        """Return each |Ẽ| + η, times both units."""
        pairs = zip(wanted, found, strict=True)
        return [abs(w * product_unit - p * workload_unit) + error for w, p in pairs]

    if factors.toeplitz:  # row t of such a matrix holds the first t + 1 entries of its column
        column = residuals(workload.first_column(), convolution(left.rows[0], right.rows[0]))
        missing = list(accumulate(entry * entry for entry in column))
        own = list(accumulate(entry * entry for entry in left.rows[0]))
    else:
        product = product_rows(left.rows, right.rows, progress)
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
