"""From a user's R, and perhaps L, to a certificate."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Unpack

from ..checking.certificate import Certificate
from ..checking.claim_text import parse_claims
from ..checking.stated_problem import ProblemKeywords, StatedProblem, stated_problem
from ..kernel.bounds import Progress
from ..kernel.errors import InputError, Rejected
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.verdict import no_progress
from ..support.arguments import positive
from ..support.arrays import Floats
from ..support.number_text import parse_number
from .attempts import Form, first_certificate
from .fitting import diagnosis
from .fitting.ball import ball_draft
from .fitting.completion import base_draft
from .fitting.fitted import Fitted, admit_as_workload, fit
from .fitting.given_factors import Given, given_factors
from .fitting.padding import padded_draft
from .writing import WitnessFields, certificate_for

NEED_A_PROBLEM = ("sensitivity", "optimal_max_cost", "optimal_mean_cost")


def emit_factorization(
    right: object,
    left: object = None,
    *,
    scale: Fraction | int = 1,
    inverse: bool = False,
    toeplitz: bool = False,
    length: int | None = None,
    both_sides: bool = False,
    radius: Fraction | float | None = None,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = no_progress,
    **problem: Unpack[ProblemKeywords],
) -> Certificate:
    """Certify W = LR, for arrays, sparse matrices or lists of rows. Without L, use the best one.

    The keywords `workload`, `noise`, `participations`, `separation` and `epochs` state the problem.
    With any of them, or with `both_sides` or `radius`, R alone gets a ball, which bounds its costs
    from both sides. `radius` widens that ball. With none, the certificate is one-sided and of kind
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
    as_base = stated is None and not both_sides and radius is None
    forms: list[Form] = [] if as_base else [ball_draft]
    if radius is None:
        forms.append(base_draft if stated is None else padded_draft)
    least_radius = parse_number(str(radius or 0))
    if least_radius < 0:
        raise InputError("the radius must not be negative")
    for claim in wanted:
        if as_base and claim.name in NEED_A_PROBLEM:
            cure = f"state the problem with {diagnosis.PROBLEM_FLAGS}, or give --both-sides"
            raise InputError(f"{claim.name} depends on the problem", cure=cure)

    stated = stated or StatedProblem()
    given = given_factors(right, left, toeplitz, length, limits)
    diagnosis.require_shapes(given, stated)
    if not as_base:
        admit_as_workload(given, stated, limits)
    fitted = replace(fit(given, inverse, stated, limits), scale=scale, radius=least_radius)
    noise_is_stated = problem.get("noise") is not None
    try:
        certificate = first_certificate(fitted, forms, wanted, title, progress)
    except Rejected:
        diagnosis.warn_of_mistakes(fitted, noise_is_stated, bounds=None)
        raise
    diagnosis.warn_of_mistakes(fitted, noise_is_stated, certificate.verdict.bounds)
    return certificate


def factorization_certificate(right: Floats, *, title: str | None = None) -> Certificate:
    """As `emit_factorization(right)`, for an R of our own making, which needs no warnings."""
    draft = base_draft(Fitted(Given(right), StatedProblem()))
    return certificate_for(draft.kind, draft.witness, title=title)


def workload_certificate(
    stated: StatedProblem, *, right: Floats, floor_fields: WitnessFields, title: str
) -> Certificate:
    """Likewise for a stated problem, with the fields of a floor in the same witness."""
    fitted = Fitted(Given(right), stated)
    form = padded_draft if fitted.pseudoinverse is None else ball_draft
    return certificate_for("workload", form(fitted, False).witness | floor_fields, title=title)
