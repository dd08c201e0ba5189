"""A completed or a padded factorization, as exact matrices. See proofs/completion.md."""

from fractions import Fraction

from flint import fmpz_mat

from ..kernel import factorization
from ..kernel.factorization import Base
from ..kernel.reader import Matrix
from ..kernel.workload_matrix import Workload
from .factorization import Factorization
from .stretches import Stretch

Stretches = tuple[Stretch, ...]


def slacks(base: Base) -> list[Fraction]:
    """How far each column of the witness's R is below its right norm."""
    unit = base.right_norm.denominator * base.right.denominator
    return [Fraction(slack, unit) for slack in factorization.slacks(base)]


def completed(base: Base) -> Factorization:
    """The exact factors of T to which the bounds of a base belong."""
    n = base.left.height
    prefix_sums = Workload("prefix", None, None, n, n)
    return Factorization(n, *with_diagonal(base.left, base.right, slacks(base), prefix_sums))


def with_diagonal(
    left: Matrix, right: Matrix, diagonal: list[Fraction], workload: Workload
) -> tuple[Stretches, Stretches]:
    """The columns of [L̃ | E·diag(g)⁻¹] and the rows of [R̃; diag(g)], but for those where g is 0.

    E is the workload less L̃R̃, and g is `diagonal`.
    """
    left_unit = Fraction(1, left.denominator)
    right_unit = Fraction(1, right.denominator)
    columns = [Stretch(0, column, left_unit) for column in zip(*left.rows, strict=True)]
    rows = [Stretch(0, tuple(row), right_unit) for row in right.rows]

    wanted_columns, wanted_denominator = zip(*workload.rows(), strict=True), workload.denominator
    found_denominator = left.denominator * right.denominator
    found_columns = (fmpz_mat(left.rows) * fmpz_mat(right.rows)).transpose().tolist()
    for j, (wanted, found) in enumerate(zip(wanted_columns, found_columns, strict=True)):
        if diagonal[j] > 0:
            residual = tuple(
                x * found_denominator - int(y) * wanted_denominator
                for x, y in zip(wanted, found, strict=True)
            )
            scale = 1 / (found_denominator * wanted_denominator * diagonal[j])
            columns.append(Stretch(0, residual, scale))
            rows.append(Stretch(j, (1,), diagonal[j]))
    return tuple(map(Stretch.trimmed, columns)), tuple(map(Stretch.trimmed, rows))
