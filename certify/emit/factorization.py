"""From a user's R, and perhaps L, to a certificate."""

import warnings
from collections.abc import Iterable
from fractions import Fraction
from typing import Unpack

from ..checking.certificate import Certificate
from ..checking.claim_text import parse_claims
from ..checking.stated_problem import ProblemKeywords, StatedProblem, stated_problem
from ..kernel.bounds import Progress
from ..kernel.errors import InputError
from ..kernel.factorization import Base
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.verdict import no_progress
from ..support.arguments import positive
from ..support.arrays import Floats
from .fitting import diagnosis
from .fitting.base import base_for
from .fitting.fitted import Fitted, fit
from .fitting.given_factors import Given, given_factors
from .workload import certificate_for_users_factors
from .writing import WitnessFields, certificate_for

NEED_A_PROBLEM = ("sensitivity", "max_cost", "mean_cost", "optimal_max_cost", "optimal_mean_cost")


def emit_factorization(
    right: object,
    left: object = None,
    *,
    scale: Fraction | int = 1,
    inverse: bool = False,
    toeplitz: bool = False,
    length: int | None = None,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = no_progress,
    **problem: Unpack[ProblemKeywords],
) -> Certificate:
    """Certify W = LR, for arrays, sparse matrices or lists of rows. Without L, use the best one.

    The keywords `workload`, `noise`, `participations`, `separation` and `epochs` state the problem.
    With any of them, the certificate is of kind `workload`. With none, it is of kind
    `factorization`: prefix sums, Laplace noise and one participation.

    `scale` multiplies R and divides L, which moves the norms and leaves the errors. With `inverse`,
    `right` holds R⁻¹. With `toeplitz`, it is the first column of a lower-triangular Toeplitz
    matrix, which `length` pads with zeros.

    A claim that is not established raises Rejected, and unusable input raises InputError.

    >>> emit_factorization([[1, 0], [0, 1]]).verdict.bounds["max_se"].upper
    Fraction(4, 1)
    >>> audited = emit_factorization([4, 3], toeplitz=True, length=8, noise="gaussian")
    >>> audited.verdict.bounds["sensitivity"].upper
    Fraction(5, 1)
    """
    wanted = parse_claims(claims, limits, "claim")
    scale = positive(scale, "the scale")
    stated = stated_problem(**problem, limits=limits)
    for claim in wanted:
        if stated is None and claim.name in NEED_A_PROBLEM:
            raise InputError(
                f"{claim.name} depends on the problem, so state the problem with"
                f" {diagnosis.PROBLEM_FLAGS}; for counting, give --noise laplace"
            )
    given = given_factors(right, left, toeplitz, length, limits)
    diagnosis.require_shapes(given, stated or StatedProblem())
    fitted = fit(given, inverse, stated, limits)
    if stated is None:
        fitted = fitted.in_full()
        base, remarks = base_for(fitted, scale)
        certificate = certificate_for(
            "factorization",
            base_witness(base),
            claims=[claim.text for claim in wanted],
            title=title,
            limits=limits,
            progress=progress,
            remarks=remarks,
        )
    else:
        certificate = certificate_for_users_factors(
            fitted, inverse, scale, wanted, title, limits, progress
        )
    mistakes = list(diagnosis.likely_mistakes(fitted, problem.get("noise") is not None))
    if diagnosis.MADE_FOR_GAUSSIAN_NOISE not in mistakes:
        mistakes += filter(
            None, [diagnosis.worse_than_plain_noise(fitted, certificate.verdict.bounds)]
        )
    for advice in mistakes:
        warnings.warn(advice, stacklevel=2)
    return certificate


def factorization_certificate(right: Floats, *, title: str | None = None) -> Certificate:
    """As `emit_factorization(right)`, for an R of our own making, which needs no warnings.

    >>> import numpy as np
    >>> factorization_certificate(np.eye(3)).verdict.bounds["max_se"].upper
    Fraction(6, 1)
    """
    base, _ = base_for(Fitted(Given(right), StatedProblem()))
    return certificate_for("factorization", base_witness(base), title=title)


def base_witness(base: Base) -> WitnessFields:
    """The fields of a witness of kind `factorization`, which a lift and a tower also hold."""
    n = base.left.height
    return {"n": n, "right_norm": base.right_norm, "left": base.left, "right": base.right}
