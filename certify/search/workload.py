"""The search for a factorization of any workload, and for a floor under its cost."""

import math
from collections.abc import Iterable

import numpy as np
from threadpoolctl import threadpool_limits

from ..checking.certificate import Certificate, with_remarks
from ..checking.stated_problem import StatedProblem
from ..emit.fitting.arrays import Scaled
from ..emit.fitting.workload_arrays import scaled_workload
from ..emit.workload import FloatDual, workload_certificate
from ..kernel.bounds import rounded_up
from ..kernel.errors import InputError
from ..kernel.limits import Limits
from ..support.arguments import Metric
from ..support.arrays import Floats
from .base_forms import lift_scale
from .base_starts import BaseCandidate, base_rounds, base_starts
from .dual_weights import WeightedSVD, WeightSearch
from .interruption import certify_winner
from .queries import PREFIX_SUMS, DenseQueries, Queries
from .right_factors import SearchedPair, gaussian_right, triangular
from .settings import seeded_random
from .tournament import SearchProgress, Tournament

MOST_COLUMNS = 2048
MOST_ENTRIES = MOST_COLUMNS**2
MOST_ROWS_FOR_MAX = 10_000  # Newton's matrix has a row and a column for each
LARGEST_EXPONENT = 900  # of the workload's largest entry, so that L fits into floats
SHORTEST_ROW = 1e-60  # against the largest entry; the errors of shorter rows would underflow


def search_workload(
    stated: StatedProblem, n: int, metric: Metric, seed: int, progress: SearchProgress | None
) -> Certificate:
    """Factors and a dual, in one certificate of kind `workload`."""
    problem = stated.at(n)
    if problem.participations > 1:
        raise InputError(
            f"the search is for one participation, and this problem has {problem.participations}."
            " Find R with another tool, and certify it with certify emit factorization"
        )
    random = seeded_random(seed)
    workload = _searchable_workload(stated, n, metric)
    if abs(workload.exponent) > LARGEST_EXPONENT:
        raise InputError("the workload's entries are too large or too small for floats; scale it")

    def report(share_done: float, cost: float) -> None:
        if progress is not None:
            progress(share_done, math.ldexp(cost, workload.exponent))

    def emit(pair: SearchedPair, svd: WeightedSVD, title: str) -> Certificate:
        left = np.ldexp(pair.left, workload.exponent)
        found = workload_certificate(
            stated, n, left=left, right=pair.right, dual=_dual(svd), title=title
        )
        return with_remarks(found, _about_the_gap(found, metric, stated.noise))

    def emit_gaussian(svd: WeightedSVD) -> Certificate:
        right = triangular(workload.floats, gaussian_right(workload.floats, svd))
        pair = SearchedPair.of(workload.floats, right, degree=2)
        return emit(pair, svd, f"Searched for the {metric} cost")

    def emit_laplace(best: tuple[BaseCandidate, WeightedSVD]) -> Certificate:
        winner, svd = best
        pair = _best_laplace_pair(workload.floats, winner, svd, metric)
        return emit(pair, svd, f"Searched for the {metric} cost from seed {seed}")

    if stated.noise == "gaussian":
        return certify_winner(WeightSearch(workload.floats, metric, report), emit_gaussian)
    search = LaplaceSearch(workload.floats, metric, random, report)
    return certify_winner(search, emit_laplace)


def workload_floor(
    stated: StatedProblem,
    n: int,
    metric: Metric,
    claims: Iterable[str],
    title: str | None,
    limits: Limits,
) -> Certificate:
    """A dual alone, with the weights that are best for `metric`."""
    problem = stated.at(n)
    other = "max" if metric == "mean" else "mean"
    remarks = [f"The dual is made for the {metric} cost; --metric {other} makes one for the other."]
    if problem.noise != "gaussian" or problem.participations > 1:
        remarks.append(
            "This floor is weak: it is that of Gaussian noise and one participation, and the best"
            " factorization for this problem may cost much more."
        )
    search = WeightSearch(_searchable_workload(stated, n, metric).floats, metric)
    with threadpool_limits(limits=1):
        search.play()
        dual = _dual(search.best)
    return workload_certificate(
        stated, n, dual=dual, claims=claims, title=title, limits=limits, remarks=remarks
    )


class LaplaceSearch:
    """The tournament of a base, on any workload, and then the weights of the dual."""

    def __init__(
        self,
        workload: Floats,
        metric: Metric,
        random: np.random.Generator,
        progress: SearchProgress,
    ) -> None:
        size = workload.shape[1]
        queries, row_share = _queries(workload, metric)

        def report(share_done: float, constant: float) -> None:
            progress(share_done, math.sqrt(constant / lift_scale(size) * row_share))

        starts = base_starts(size, random, queries)
        self._tournament = Tournament(starts, base_rounds(metric, len(starts)), metric, report)
        self._weights = WeightSearch(workload, metric)

    @property
    def best(self) -> tuple[BaseCandidate, WeightedSVD]:
        return self._tournament.best, self._weights.best

    def play(self) -> None:
        self._tournament.play()
        self._weights.play()


def _queries(workload: Floats, metric: Metric) -> tuple[Queries, float]:
    """Fewer rows that rank every R alike, and the factor that restores the workload's own error."""
    height, width = workload.shape
    if np.array_equal(workload, np.tri(width)):
        return PREFIX_SUMS, 1.0
    if metric == "mean" and height > width:  # the mean error depends on WᵀW alone
        workload = np.asarray(np.linalg.qr(workload, mode="r"))
    rows = workload[abs(workload).max(axis=1) > SHORTEST_ROW]
    return DenseQueries(rows), len(rows) / height if metric == "mean" else 1.0


def _best_laplace_pair(
    workload: Floats, winner: BaseCandidate, svd: WeightedSVD, metric: Metric
) -> SearchedPair:
    """The tournament's R always measures every step, so on a workload of low rank it may lose."""
    height, width = workload.shape
    rights = [winner.family.right(winner.point), np.eye(width), gaussian_right(workload, svd)]
    if height <= width:
        rights.append(workload)
    pairs = (SearchedPair.of(workload, right, degree=1) for right in rights)
    return min(pairs, key=lambda pair: pair.squared_cost(metric))


def _searchable_workload(stated: StatedProblem, n: int, metric: Metric) -> Scaled:
    workload = stated.workload_at(n)
    height, width = workload.height, workload.width
    if width > MOST_COLUMNS:
        limit = f"{MOST_COLUMNS:,} columns"
    elif height * width > MOST_ENTRIES:
        limit = f"{MOST_ENTRIES:,} entries"
    elif metric == "max" and height > MOST_ROWS_FOR_MAX:
        limit = f"{MOST_ROWS_FOR_MAX:,} rows for the max cost"
    else:
        return scaled_workload(workload)
    raise InputError(
        f"a search on a {height:,}×{width:,} workload would take too long: it may have at most"
        f" {limit}"
    )


def _dual(svd: WeightedSVD) -> FloatDual:
    # With every singular vector kept, even past the rank, UᵀU or UUᵀ is the identity.
    matrix = svd.row_vectors @ svd.column_vectors.T
    return FloatDual(matrix, np.sqrt(svd.row_weights), np.sqrt(svd.column_weights))


def _about_the_gap(certificate: Certificate, metric: Metric, noise: str) -> list[str]:
    bounds = certificate.verdict.bounds
    cost = bounds[f"{metric}_cost"].upper
    floor = bounds[f"optimal_{metric}_cost"].lower
    assert cost is not None and floor
    gap = float(rounded_up(cost / floor - 1, 2))
    remarks = [f"Certified gap: the {metric} cost is at most 1 + {gap:.2g} times the optimum."]
    if noise == "laplace":
        remarks.append("With Laplace noise the floor is weak, so the true gap may be much smaller.")
    return remarks
