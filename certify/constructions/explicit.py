"""From a certificate to the exact L and R that its bounds are about."""

from collections.abc import Iterable
from fractions import Fraction

from ..checking.certificate import Certificate, Certified, certificate_of, witness_for
from ..checking.stated_problem import StatedProblem
from ..emit.fitting.arrays import Scaled
from ..emit.fitting.completion import base_for
from ..emit.fitting.fitted import Fitted
from ..emit.fitting.given_factors import Given
from ..kernel import cascade, factorization, mechanism, workload
from ..kernel.errors import InputError
from ..kernel.factorization import Base
from ..kernel.problem import COUNTING
from ..kernel.reader import Matrix
from ..kernel.tower import Tower
from ..kernel.workload_matrix import Workload
from ..support.arguments import positive, whole_length
from .cascading import tower_factors
from .completing import completed
from .factorization import Factorization
from .lifting import iterated_lift


def factors_of(certificate: Certified) -> Factorization:
    """The completed factors of a certificate for counting, or those that a Plan runs.

    >>> import certify
    >>> factors = factors_of(certify.emit_factorization([[1, 0], [0, 1]]))
    >>> factors.left().astype(float).tolist()
    [[1.0, 0.0], [1.0, 1.0]]
    """
    witness = witness_for(certificate, "factorization", "mechanism", "workload")
    if certificate_of(certificate).verdict.kind != "mechanism":
        return completed(base_of(certificate))
    parts = mechanism.read(witness)
    witness.limits.enforce("dimension", parts.length, "the length of an explicit mechanism")
    if isinstance(parts, Tower):
        return tower_factors(parts)
    return iterated_lift(completed(parts.base), parts.alphas, parts.length)


def unroll_cascade(
    certificate: Certificate, level_weights: Iterable[Fraction | int], length: int | float
) -> Factorization:
    """The exact factors of a `cascade` at one length, with one level for each weight λ_0 … λ_h.

    >>> import certify
    >>> unroll_cascade(certify.emit_tree("binary"), [1, 1, 1], 4).errors().right_norm
    Fraction(3, 1)
    """
    witness = witness_for(certificate, "cascade")
    weights = [positive(weight, "a level weight") for weight in level_weights]
    if not weights:
        raise InputError("a cascade needs at least one level weight")
    length = whole_length(length)
    witness.limits.enforce("dimension", length, "the length of an explicit cascade")
    return tower_factors(Tower.of_cascade(length, cascade.read(witness), weights))


def base_of(given: Certified) -> Base:
    """The base of a `factorization`, or of a `workload`, with errors no worse but for rounding.

    >>> import certify
    >>> base_of(certify.emit_factorization([[2]], noise="laplace")).right_norm
    Fraction(2, 1)
    """
    node = witness_for(given, "factorization", "workload")
    verdict = certificate_of(given).verdict
    if verdict.kind == "factorization":
        return factorization.read(node)
    if verdict.problem != COUNTING:
        raise InputError(
            f"this certificate is for {verdict.problem}, and only one for {COUNTING} serves here",
            cure="certify export matrices writes the factors for any problem",
        )
    witness = workload.read(node)
    n = witness.workload.width
    node.limits.enforce("entries", n * n, f"a {n}×{n} matrix")
    if factors := witness.factors:
        left, right = factors.left, factors.right
        if factors.toeplitz:
            left, right = in_full(left), in_full(right)
        sensitivity = verdict.bounds["sensitivity"].upper
        assert sensitivity is not None
        # Every column then has at least the padding as its slack.
        return Base(left, right, sensitivity + factors.padding)
    if witness.ball is None:
        raise InputError("this certificate holds a floor alone, and no factors")

    centre = Scaled.of_matrix(witness.ball.right)
    floats = centre.floats[0] if witness.ball.toeplitz else centre.floats
    unit = Fraction(2) ** centre.exponent
    base, _ = base_for(Fitted(Given(floats), StatedProblem(), node.limits, scale=unit))
    return base


def in_full(first_column: Matrix) -> Matrix:
    """The lower-triangular Toeplitz matrix whose first column is this one row."""
    n = first_column.width
    rows = Workload("toeplitz", None, first_column, n, n).rows()
    return Matrix(list(rows), first_column.denominator)
