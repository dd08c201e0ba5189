"""Certificates for the floor under every real factorization."""

from collections.abc import Iterable
from typing import Unpack

from ..checking.certificate import Certificate
from ..checking.claim_text import parse_claims
from ..checking.stated_problem import ProblemKeywords, stated_problem
from ..emit.writing import WitnessFields, certificate_for
from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..support.arguments import Metric, require_metric, whole_length

AT_ONE_LENGTH = ("n", "optimal_max_se", "optimal_mean_se")


def emit_lower_bound(
    *,
    length: int | None = None,
    metric: Metric | None = None,
    claims: Iterable[str] = (),
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **problem: Unpack[ProblemKeywords],
) -> Certificate:
    """A checked floor under the error of every real factorization.

    Without the keywords of a problem, it bounds the constants of counting under Laplace noise, and
    with `length` both errors at that length too. With them, it bounds both costs of that problem
    at `length`, which a workload from a file or an array does not need. The floor is made as high
    as it can be for `metric`: by default "mean", unless the claims are about the max cost alone.

    >>> floor = emit_lower_bound(length=2, noise="gaussian", metric="max")
    >>> round(float(floor.verdict.bounds["optimal_max_cost"].lower) ** 2, 6)
    1.333333
    """
    wanted = parse_claims(claims, limits, "claim")
    texts = [claim.text for claim in wanted]
    names = [claim.name for claim in wanted]
    stated = stated_problem(**problem, limits=limits)
    if stated is None:
        if metric is not None:
            raise InputError(
                "this floor is the same for both errors; --metric goes with a problem,"
                " such as --noise gaussian"
            )
        witness = _counting_floor(length, names)
        return certificate_for("lower-bound", witness, claims=texts, title=title, limits=limits)

    n = stated.width if length is None else whole_length(length)
    if n is None:
        raise InputError("the floor of a named workload needs a length: give --length N")
    if metric is None:
        max_alone = "optimal_max_cost" in names and "optimal_mean_cost" not in names
        metric = "max" if max_alone else "mean"
    require_metric(metric)
    from .workload import workload_floor  # here, so that `certify check` starts without SciPy

    return workload_floor(stated, n, metric, texts, title, limits)


def _counting_floor(length: int | None, claimed: list[str]) -> WitnessFields:
    if length is None:
        if needy := [name for name in claimed if name in AT_ONE_LENGTH]:
            raise InputError(f"a claim on {needy[0]} needs a length: give --length N")
        return {}
    from .floor_bands import best_floor  # here, so that `certify check` starts without SciPy

    floor = best_floor(whole_length(length))
    bands = [band._asdict() for band in floor.bands]
    return {"n": floor.length, "bands": bands, "cuts": floor.cuts}
