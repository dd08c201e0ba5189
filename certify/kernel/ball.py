"""The costs of every R near the witness's own, from both sides. See proofs/ball.md."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from . import sensitivity
from .bounds import Bound, Progress, cost_and_error, every_factor_within, roots_of
from .enclosures import Interval, root, widened
from .errors import require
from .problem import Problem
from .products import absolute_sum, convolution, gram_rows, product_rows, square_sum
from .reader import Matrix, Node
from .sensitivity import RightFactor
from .workload_matrix import Workload


@dataclass(frozen=True, kw_only=True)
class Ball(RightFactor):
    """It holds every R within `radius` of R̃ in each entry. R̃S should be nearly orthonormal."""

    inverse: Matrix  # S, in the form of R̃
    radius: Fraction

    @property
    def height(self) -> int:
        """This is r, the number of rows of each R."""
        return self.right.width if self.toeplitz else self.right.height


def read(node: Node, workload: Workload) -> Ball:
    """Read the field `ball`."""
    n = workload.width
    factor, inverse = sensitivity.read(node, workload, "inverse", "radius")
    right = factor.right
    sides = {right.width, inverse.height, inverse.width}
    if not factor.toeplitz and (sides != {n} or right.height < n):
        node.refuse(
            f"right must be r×{n} with r at least {n}, and inverse {n}×{n}, but they are"
            f" {right.height}×{right.width} and {inverse.height}×{inverse.width}"
        )
    return Ball(**vars(factor), inverse=inverse, radius=node["radius"].rational())


def costs(workload: Workload, stated: Problem, ball: Ball, progress: Progress) -> dict[str, Bound]:
    """Bound the sensitivity and both costs of every R in the ball. All the work is in squares."""
    require(ball.radius >= 0, "the radius is negative")
    n = workload.width
    change = _squared_sensitivity(ball, stated, progress)
    inverse_norm = _squared_norm(ball.inverse, ball.toeplitz)  # ν²
    drift = ball.radius * root(ball.height * n * inverse_norm, 2).upper  # τ
    stretch = _squared_singular_values(ball, drift, progress)
    doubt = Fraction(workload.error, workload.denominator) * root(n * inverse_norm, 2).upper  # ζ

    within = every_factor_within(ball.radius)
    shown_by = sensitivity.in_words(ball.change)
    square = Bound(lower=change.lower, upper=change.upper, shown_by=shown_by, about=within)
    bounds = {"sensitivity": roots_of(square)}
    row_squares = image_row_squares(workload, ball, progress)
    unit = (workload.denominator * ball.inverse.denominator) ** 2
    largest = Fraction(max(row_squares), unit)
    mean = Fraction(sum(row_squares), unit * workload.height)
    for metric, row_square in (("max", largest), ("mean", mean)):
        row = widened(row_square, doubt)
        square = Bound(
            lower=change.lower * row.lower / stretch.upper,
            upper=change.upper * row.upper / stretch.lower,
            about=f"{within}, with its best L,",
        )
        bounds |= cost_and_error(metric, square, stated)
    return bounds


def image_row_squares(workload: Workload, ball: Ball, progress: Progress) -> list[int]:
    """Return the squared norm of each row of W̃S, without the denominators of W̃ and S."""
    if ball.toeplitz:  # row t of such a matrix holds the first t + 1 entries of its column
        column = convolution(workload.first_column(), ball.inverse.rows[0])
        return list(accumulate(entry * entry for entry in column))
    return list(map(square_sum, workload.times(ball.inverse.rows, progress)))


def _squared_sensitivity(ball: Ball, stated: Problem, progress: Progress) -> Interval:
    """Enclose the square of the sensitivity of every R in the ball."""
    least, most = sensitivity.sizes(ball, stated, progress)
    degree = sensitivity.degree(stated)
    column_of_ones = root(Fraction(ball.height), degree).upper  # its norm
    margin = ball.radius * stated.participations * column_of_ones  # μ
    to_square = 2 // degree
    return Interval(widened(least**to_square, margin).lower, widened(most**to_square, margin).upper)


def _squared_norm(matrix: Matrix, toeplitz: bool) -> Fraction:
    """Return at least the square of the spectral norm of a matrix."""
    if toeplitz:
        return Fraction(absolute_sum(matrix.rows[0]), matrix.denominator) ** 2
    return Fraction(sum(map(square_sum, matrix.rows)), matrix.denominator**2)


def _squared_singular_values(ball: Ball, drift: Fraction, progress: Progress) -> Interval:
    """Enclose the squared singular values of RS, which is within `drift` of Q = R̃S in norm."""
    right, inverse = ball.right, ball.inverse
    unit = right.denominator * inverse.denominator
    is_tall = ball.height > right.width
    if ball.toeplitz:
        first, *rest = convolution(right.rows[0], inverse.rows[0])
        theta = Fraction(abs(first - unit) + absolute_sum(rest), unit)
    elif is_tall:
        product = list(product_rows(right.rows, inverse.rows, progress))
        theta = _distance_from_identity(gram_rows(product, progress), unit**2)
    else:
        theta = _distance_from_identity(product_rows(right.rows, inverse.rows, progress), unit)
    require(theta < 1, "R times the ball's inverse is too far from orthonormal")

    power = 1 if is_tall else 2  # for a tall Q, θ bounds the squares themselves
    least = widened((1 - theta) ** power, drift).lower
    require(least > 0, "the radius is too large: the ball may hold a singular R")
    return Interval(least, widened((1 + theta) ** power, drift).upper)


def _distance_from_identity(rows: Iterable[list[int]], unit: int) -> Fraction:
    """Return at least ‖A − I‖_F, where A is `rows` over `unit`."""
    total = 0
    for index, row in enumerate(rows):
        row[index] -= unit
        total += square_sum(row)
    return root(Fraction(total, unit**2), 2).upper
