"""From a certificate to the exact L and R that its bounds are about."""

from collections.abc import Iterable
from fractions import Fraction

from flint import fmpz_mat

from ..certificate import Certificate
from ..kernel import cascade, factorization, mechanism
from ..kernel.errors import InputError
from ..kernel.factorization import Base
from .arguments import positive, whole_length, witness_for
from .bands import Band
from .cascading import cascade_factors
from .factorization import Factorization
from .lifting import iterated_lift


def factors_of(certificate: Certificate) -> Factorization:
    """The completed factors of a `factorization`, or those that a `mechanism` runs."""
    witness = witness_for(certificate, "factorization", "mechanism")
    if certificate.verdict.kind == "factorization":
        return completed(factorization.read(witness))
    plan = mechanism.read(witness)
    witness.limits.enforce("dimension", plan.length, "the length of an explicit mechanism")
    if isinstance(plan, mechanism.LiftPlan):
        return iterated_lift(completed(plan.base), plan.alphas, plan.length)
    return cascade_factors(plan.cascade, plan.level_weights, plan.length)


def unroll_cascade(
    certificate: Certificate, level_weights: Iterable[Fraction | int], length: int
) -> Factorization:
    """A `cascade` at one length, with one level for each weight λ_0 … λ_h."""
    witness = witness_for(certificate, "cascade")
    weights = [positive(weight, "a level weight") for weight in level_weights]
    if not weights:
        raise InputError("a cascade needs at least one level weight")
    length = whole_length(length)
    witness.limits.enforce("dimension", length, "the length of an explicit cascade")
    return cascade_factors(cascade.read(witness), weights, length)


def slacks(base: Base) -> list[Fraction]:
    """How far each column of the witness's R is below its right norm."""
    sums = (sum(map(abs, column)) for column in zip(*base.right.rows, strict=True))
    return [base.right_norm - Fraction(total, base.right.denominator) for total in sums]


def completed(base: Base) -> Factorization:
    """[L̃ | E·diag(g)⁻¹] and [R̃; diag(g)], without the columns that have no slack."""
    left, right = base.left, base.right
    columns = [Band(0, c, Fraction(1, left.denominator)) for c in zip(*left.rows, strict=True)]
    rows = [Band(0, tuple(row), Fraction(1, right.denominator)) for row in right.rows]
    unit = left.denominator * right.denominator
    residual = _residual(base)
    for j, slack in enumerate(slacks(base)):
        if slack > 0:
            columns.append(Band(0, residual[j], 1 / (unit * slack)))
            rows.append(Band(j, (1,), slack))
    return Factorization(
        left.height, tuple(c.trimmed() for c in columns), tuple(r.trimmed() for r in rows)
    )


def _residual(base: Base) -> list[tuple[int, ...]]:
    """The columns of T − L̃R̃, times both denominators."""
    unit = base.left.denominator * base.right.denominator
    product = (fmpz_mat(base.left.rows) * fmpz_mat(base.right.rows)).transpose()
    return [
        tuple(unit * (t >= j) - int(entry) for t, entry in enumerate(column))
        for j, column in enumerate(product.tolist())
    ]
