"""From factors and duals in floating point to certificates of kind `workload`."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..checking.certificate import Certificate
from ..checking.stated_problem import StatedProblem
from ..kernel.bounds import Progress
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.reader import Matrix
from ..kernel.verdict import no_progress
from ..support.arrays import Floats
from ..support.rationals import folded
from .fitting.arrays import Rounded, Scaled
from .fitting.ball import ball_draft
from .fitting.fitted import Fitted
from .fitting.given_factors import Given
from .fitting.padding import padded_draft
from .writing import WitnessFields, certificate_for

DUAL_BITS = 36


@dataclass(frozen=True)
class FloatDual:
    """The U, a and q of a dual, each at any scale."""

    matrix: Floats
    row_weights: Floats
    column_weights: Floats


def workload_certificate(
    stated: StatedProblem,
    n: int,
    *,
    left: Floats | None = None,
    right: Floats | None = None,
    dual: FloatDual | None = None,
    floor_fields: WitnessFields | None = None,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = no_progress,
    remarks: Iterable[str] = (),
) -> Certificate:
    """A certificate for factors with LR near W, for a dual, or for both. Nothing is diagnosed.

    >>> import numpy as np
    >>> certificate = workload_certificate(StatedProblem(), 4, right=np.eye(4))
    >>> certificate.verdict.bounds["max_cost"].upper
    Fraction(2, 1)
    """
    floor_fields = (floor_fields or {}) | ({"dual": _dual_fields(dual)} if dual else {})
    witness = stated.witness_fields(n)
    if right is not None:
        fitted = Fitted(Given(right), stated, limits)
        draft = padded_draft if fitted.pseudoinverse is None else ball_draft
        witness = draft(fitted, False).witness
    return certificate_for(
        "workload",
        witness | floor_fields,
        claims=claims,
        title=title,
        limits=limits,
        progress=progress,
        remarks=remarks,
    )


def _dual_fields(dual: FloatDual) -> WitnessFields:
    def short(values: Floats) -> Matrix:
        return Rounded.of(Scaled.of(values).floats, DUAL_BITS).matrix()

    return {
        "matrix": short(dual.matrix),
        "row_weights": folded(short(dual.row_weights)),
        "column_weights": folded(short(dual.column_weights)),
    }
