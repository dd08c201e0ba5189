"""The search for a factorization of any workload."""

import math
from functools import partial

import numpy as np
from scipy import linalg

from ..checking.certificate import Certificate, with_remarks
from ..checking.stated_problem import StatedProblem, flags_for
from ..emit.factorization import workload_certificate
from ..emit.fitting.arrays import Scaled
from ..emit.fitting.workload_arrays import scaled_workload
from ..emit.writing import WitnessFields
from ..kernel.bounds import rounded_up
from ..kernel.errors import InputError
from ..support.arguments import Metric
from ..support.arrays import Floats
from .base_forms import Square, Thin, lift_scale
from .base_starts import BaseCandidate, base_rounds, base_starts
from .dual_weights import WeightedSVD, WeightSearch
from .interruption import SearchProgress, certify_winner
from .queries import PREFIX_SUMS, DenseQueries, Queries
from .settings import seeded_random
from .tournament import Tournament

MOST_COLUMNS = 4096
LARGEST_EXPONENT = 900  # of the workload's largest entry, so that costs fit into floats
SHORTEST_ROW = 1e-60  # against the largest entry; the errors of shorter rows would underflow
SENSITIVITY = 1 - 1e-7  # so that it is still at most 1 once R is rounded


def search_workload(
    stated: StatedProblem, n: int, metric: Metric, seed: int, progress: SearchProgress
) -> Certificate:
    """A right factor and a dual, in one certificate of kind `workload`."""
    problem = stated.at(n)
    if problem.participations > 1 and not (problem.epochs and problem.noise == "gaussian"):
        raise InputError(
            "with several participations, the search needs --noise gaussian and --epochs",
            cure="certify an R from another tool with certify emit factorization, and hold it"
            f" against certify emit lower-bound --length {n} {flags_for(problem)}",
        )
    random = seeded_random(seed)
    scaled = searchable_workload(stated, n)
    workload = scaled.floats
    if abs(scaled.exponent) > LARGEST_EXPONENT:
        raise InputError("the workload's entries are too large or too small", cure="scale it")

    def report(share_done: float, cost: float) -> None:
        progress(share_done, math.ldexp(cost, scaled.exponent))

    def emit(right: Floats, title: str) -> Certificate:
        dual: WitnessFields = {"dual": weights.best.witness(n)}
        right = SENSITIVITY * right
        found = workload_certificate(stated, right=right, floor_fields=dual, title=title)
        return with_remarks(found, _about_the_gap(found, metric, stated.noise))

    def emit_gaussian() -> Certificate:
        right = _triangular(workload, weights.best.right(np.linalg.matrix_rank(workload)))
        return emit(right, f"Searched for the {metric} cost")

    weights = WeightSearch(workload, problem, metric)
    if stated.noise == "gaussian":
        return certify_winner(partial(weights.play, report), emit_gaussian)
    tournament = _laplace_tournament(workload, metric, random, report)

    def play_laplace() -> None:
        tournament.play()
        weights.play()

    def emit_laplace() -> Certificate:
        right = _best_laplace_right(workload, tournament.best, weights.best, metric)
        return emit(right, f"Searched for the {metric} cost from seed {seed}")

    return certify_winner(play_laplace, emit_laplace)


def searchable_workload(stated: StatedProblem, n: int) -> Scaled:
    """W in floats, unless it is too large."""
    workload = stated.workload_at(n)
    if n > MOST_COLUMNS or workload.height * n > MOST_COLUMNS**2:
        raise InputError(
            f"a search on a {workload.height:,}×{n:,} workload would take too long: it may have at"
            f" most {MOST_COLUMNS:,} columns and {MOST_COLUMNS**2:,} entries"
        )
    return scaled_workload(workload)


def _laplace_tournament(
    workload: Floats, metric: Metric, random: np.random.Generator, progress: SearchProgress
) -> Tournament[Thin | Square]:
    """That of a base, on any workload. `progress` gets the cost."""
    size = workload.shape[1]
    queries, row_share = _queries(workload, metric)

    def report(share_done: float, constant: float) -> None:
        progress(share_done, math.sqrt(constant / lift_scale(size) * row_share))

    starts = base_starts(size, random, queries)
    return Tournament(starts, base_rounds(metric, len(starts)), metric, report)


def _queries(workload: Floats, metric: Metric) -> tuple[Queries, float]:
    """Fewer rows that rank every R alike, and the factor that restores the workload's own error."""
    height, width = workload.shape
    if np.array_equal(workload, np.tri(width)):
        return PREFIX_SUMS, 1.0
    if metric == "mean" and height > width:  # the mean error depends on WᵀW alone
        workload = np.asarray(np.linalg.qr(workload, mode="r"))
    rows = workload[abs(workload).max(axis=1) > SHORTEST_ROW]
    return DenseQueries(rows), len(rows) / height if metric == "mean" else 1.0


def _best_laplace_right(
    workload: Floats, winner: BaseCandidate, svd: WeightedSVD, metric: Metric
) -> Floats:
    """The tournament's R always measures every step, so on a workload of low rank it may lose."""

    def squared_cost(right: Floats) -> float:
        noise_level = max(right.shape) * np.finfo(np.float64).eps
        left = linalg.lstsq(right.T, workload.T, cond=noise_level, lapack_driver="gelsy")[0].T
        squares = np.square(left).sum(axis=1)
        return float(squares.max() if metric == "max" else squares.mean())

    height, width = workload.shape
    for_gaussian = svd.right(np.linalg.matrix_rank(workload))
    rights = [winner.family.right(winner.point), np.eye(width), for_gaussian]
    if height <= width:
        rights.append(workload)
    return min((right / np.linalg.norm(right, 1) for right in rights), key=squared_cost)


def _triangular(workload: Floats, right: Floats) -> Floats:
    """QR for an orthogonal Q, so with the same cost under Gaussian noise, zero in its upper right.

    It is square and lower-triangular if the workload is square, and of full rank or triangular.
    """
    upper = np.asarray(np.linalg.qr(right[:, ::-1], mode="r"))
    upper *= np.where(upper.diagonal() < 0, -1.0, 1.0)[:, None]
    lower = upper[::-1, ::-1]
    height, width = workload.shape
    is_triangular = not np.triu(workload, 1).any() or not np.tril(workload, -1).any()
    if height == width and is_triangular:
        return np.vstack([np.zeros((width - len(lower), width)), lower])
    return lower


def _about_the_gap(certificate: Certificate, metric: Metric, noise: str) -> list[str]:
    bounds = certificate.verdict.bounds
    cost = bounds[f"{metric}_cost"].upper
    floor = bounds[f"optimal_{metric}_cost"].lower
    assert cost is not None and floor
    gap = float(rounded_up(cost / floor - 1, 2))
    remarks = [f"Certified gap: the {metric} cost is at most 1 + {gap:.2g} times the optimum."]
    if noise == "laplace":
        remarks.append("This floor is weak; certify emit lower-bound --search finds a higher one.")
    return remarks
