"""A completed factorization, as exact matrices. See proofs/completion.md."""

from fractions import Fraction

from flint import fmpz_mat

from ..kernel import factorization
from ..kernel.factorization import Base
from .factorization import Factorization
from .stretches import Stretch


def slacks(base: Base) -> list[Fraction]:
    """How far each column of the witness's R is below its right norm."""
    unit = base.right_norm.denominator * base.right.denominator
    return [Fraction(slack, unit) for slack in factorization.slacks(base)]


def completed(base: Base) -> Factorization:
    """[L̃ | E·diag(g)⁻¹] and [R̃; diag(g)], without the columns that have no slack."""
    left, right = base.left, base.right
    left_unit = Fraction(1, left.denominator)
    columns = [Stretch(0, column, left_unit) for column in zip(*left.rows, strict=True)]
    rows = [Stretch(0, tuple(row), Fraction(1, right.denominator)) for row in right.rows]
    unit = left.denominator * right.denominator
    residual = _residual(base)
    for j, slack in enumerate(slacks(base)):
        if slack > 0:
            columns.append(Stretch(0, residual[j], 1 / (unit * slack)))
            rows.append(Stretch(j, (1,), slack))
    return Factorization(
        left.height,
        tuple(column.trimmed() for column in columns),
        tuple(row.trimmed() for row in rows),
    )


def _residual(base: Base) -> list[tuple[int, ...]]:
    """The columns of T − L̃R̃, times both denominators."""
    unit = base.left.denominator * base.right.denominator
    product = (fmpz_mat(base.left.rows) * fmpz_mat(base.right.rows)).transpose()
    return [
        tuple(unit * (t >= j) - int(entry) for t, entry in enumerate(column))
        for j, column in enumerate(product.tolist())
    ]
