"""From a certificate to the exact L and R that its bounds are about."""

from collections.abc import Iterable
from fractions import Fraction

from ..checking.certificate import Certificate, Certified, certificate_of, witness_for
from ..kernel import cascade, mechanism
from ..kernel.errors import InputError
from ..kernel.tower import Tower
from ..support.arguments import positive, whole_length
from .bases import base_of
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
