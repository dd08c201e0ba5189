"""Certificates for the floor under every real factorization."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Unpack

from ..checking.certificate import Certificate
from ..checking.claim_text import parse_claims
from ..checking.stated_problem import ProblemKeywords, StatedProblem, stated_problem
from ..emit.writing import WitnessFields, certificate_for
from ..kernel.errors import InputError
from ..kernel.estimates import admit_thresholds
from ..kernel.limits import DEFAULT_LIMITS, Limits
from ..kernel.lower_bound import closed_form
from ..kernel.problem import COUNTING, Problem
from ..kernel.reader import Matrix
from ..support.arguments import Metric, require_metric, whole_length
from .interruption import SearchProgress, certify_winner, no_report

WITHOUT_A_LENGTH = {"optimal_max_constant", "optimal_mean_constant"}
ON_THE_MAX = {"optimal_max_cost", "optimal_max_se"}
LONGEST_FOR_A_DUAL = 32  # on longer streams of counting, the closed form is above every dual
CLOSED_FORM: WitnessFields = {"rule": "closed-form"}


def emit_lower_bound(
    *,
    length: int | None = None,
    metric: Metric | None = None,
    search: bool = False,
    progress: SearchProgress | None = None,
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

    `search` finds a higher floor for Laplace noise. `progress` gets the share of the work done
    and the floor under the cost so far, and Ctrl-C raises SearchInterrupted.

    >>> floor = emit_lower_bound(length=2, noise="gaussian", metric="max")
    >>> round(float(floor.verdict.bounds["optimal_max_cost"].lower) ** 2, 6)
    1.333333
    """
    wanted = parse_claims(claims, limits, "claim")
    names = {claim.name for claim in wanted}
    texts = [claim.text for claim in wanted]
    write = partial(certificate_for, claims=texts, title=title, limits=limits)
    given = stated_problem(**problem, limits=limits)
    if given is None and metric is not None and not search:
        raise InputError(
            "this floor is the same for both errors",
            cure="--metric goes with a problem, such as --noise gaussian",
        )
    stated = given or StatedProblem()
    if search and stated.noise == "gaussian":
        raise InputError(
            "--search is for Laplace noise: its inequality is false for Gaussian noise",
            cure="leave it out, which gives the optimum for one participation and for epochs",
        )
    n = stated.width if length is None else whole_length(length)
    if n is None:
        if given is not None or search or names - WITHOUT_A_LENGTH:
            raise InputError("this floor needs a length", cure="give --length N")
        return write("lower-bound", CLOSED_FORM)

    if metric is None:
        max_alone = names & ON_THE_MAX and names <= ON_THE_MAX | {"n"}
        metric = "max" if max_alone else "mean"
    require_metric(metric)
    asked = stated.at(n)
    may_skip_dual = given is None or n > LONGEST_FOR_A_DUAL
    if asked == COUNTING and may_skip_dual and not search:
        return write("lower-bound", CLOSED_FORM | {"n": n})

    # Imported here, so that `certify check` starts without SciPy.
    from .workload import searchable_workload
    from .workload_floor import FloorSearch

    workload = searchable_workload(stated, n)
    if search:  # a witness of this shape may be past a limit, and the search would then be lost
        zeros = Matrix([[0] * min(workload.floats.shape)] * n, 1)
        admit_thresholds(stated.workload_at(n), zeros, [1], [1], limits)
    found = FloorSearch(workload, asked, metric, search, progress or no_report)

    def emit() -> Certificate:
        if asked == COUNTING and closed_form(n) >= 2 * found.floor**2:
            return write("lower-bound", CLOSED_FORM | {"n": n})
        remarks = _remarks(asked, metric, search)
        return write("workload", stated.witness_fields(n) | found.fields(), remarks=remarks)

    return certify_winner(found.play, emit)


def _remarks(problem: Problem, metric: Metric, search: bool) -> Iterator[str]:
    if not search:
        other = "max" if metric == "mean" else "mean"
        yield f"The dual is made for the {metric} cost; --metric {other} makes one for the other."
    if problem.noise == "laplace" and not search:
        yield "This floor is weak, as it is that of Gaussian noise; --search finds a higher one."
    if problem.noise == "laplace" and problem.participations > 1:
        yield "This floor is that of one participation, so the optimum may be much higher."
    elif problem.participations > 1 and not problem.epochs:
        yield "This floor is not tight: it uses few of the patterns that a separation allows."
