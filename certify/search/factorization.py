"""The search for a factorization of one size: a base for the lift, or one for any problem."""

from typing import Unpack

from ..checking.certificate import Certificate
from ..checking.stated_problem import ProblemKeywords, StatedProblem, stated_problem
from ..emit.factorization import factorization_certificate
from ..kernel.errors import InputError
from ..support.arguments import Metric, require_metric
from .base_starts import base_rounds, base_starts
from .interruption import SearchProgress, certify_winner, no_report
from .settings import seeded_random, whole_number
from .tournament import Tournament
from .workload import search_workload

LARGEST_SIZE = 10_240  # the time of a step grows with the cube of the size


def search_factorization(
    size: int | None = None,
    metric: Metric | None = None,
    *,
    seed: int = 0,
    both_sides: bool = False,
    progress: SearchProgress | None = None,
    **problem: Unpack[ProblemKeywords],
) -> Certificate:
    """A checked factorization for `size` steps, with a low error in the metric "max" or "mean".

    Without the keywords of a problem it is a base: prefix sums, under Laplace noise. With them, or
    with `both_sides`, it is of kind `workload`, bounds the costs of its R from both sides, and also
    holds a floor, which it meets if the noise is Gaussian. A workload from a file or an array needs
    no `size`. Several participations must be epochs, with Gaussian noise.

    `progress` is called often, with the share of the work done and the best lifted constant so
    far, or the best cost for a problem. Ctrl-C raises SearchInterrupted, which holds the best
    certificate until then.

    >>> bounds = search_factorization(2, "max", noise="gaussian").verdict.bounds
    >>> f"{float(bounds['optimal_max_cost'].lower):.6f} to {float(bounds['max_cost'].upper):.6f}"
    '1.154701 to 1.154701'
    """
    require_metric(metric)
    assert metric is not None
    stated = stated_problem(**problem)
    if size is None and stated is not None:
        size = stated.width
    if size is None:
        raise InputError("the search needs the length of the stream", cure="give --size N")
    size = whole_number("size", size, 1)
    if stated is None and not both_sides:
        return _search_base(size, metric, seed, progress)
    return search_workload(stated or StatedProblem(), size, metric, seed, progress or no_report)


def _search_base(
    size: int, metric: Metric, seed: int, progress: SearchProgress | None
) -> Certificate:
    """Fix the sensitivity at 1, take the best L for each R, and descend from many starts."""
    if size > LARGEST_SIZE:
        raise InputError(
            f"a search at size {size:,} would take too long: the largest size is {LARGEST_SIZE:,}",
            cure="a cascade serves longer streams, with a lower constant",
        )
    starts = base_starts(size, seeded_random(seed))
    tournament = Tournament(starts, base_rounds(metric, len(starts)), metric, progress)

    def emit() -> Certificate:
        best = tournament.best
        title = f"A base of size {size}, searched for the {metric} error from seed {seed}"
        return factorization_certificate(best.family.right(best.point), title=title)

    return certify_winner(tournament.play, emit)
