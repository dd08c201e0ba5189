"""Fitting a user's factors to a stated problem: their shapes, the limits, and the best L."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy import linalg

from ...checking.stated_problem import StatedProblem
from ...kernel import estimates
from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ...kernel.problem import Problem
from ...kernel.reader import Matrix
from ...kernel.workload import Factors, Witness
from ...kernel.workload_matrix import TOEPLITZ, Workload
from ...support.arrays import Floats
from . import arrays, completion, diagnosis, factor_algebra
from .arrays import Scaled
from .given_factors import Given, growth_in_words, inverted
from .padding import FloatPair, best_padding
from .workload_arrays import scaled_workload
from .worst_change import norm_order, worst_change

LARGEST_MISS = 1e-5  # the share of W that a singular R may fail to give: the error of float32
ROUNDED_DIGITS = 8  # of a typical rounded entry, beyond its first


@dataclass(frozen=True)
class Fitted:
    given: Given  # in the form that the certificate will have, with R in the place of R⁻¹
    pair: FloatPair
    inverse: bool  # whether the user gave R⁻¹


def fitted(given: Given, inverse: bool, stated: StatedProblem, limits: Limits) -> Fitted:
    """The factors in floats, with LR near W, or an InputError that says why there are none."""
    _require_shapes(given, stated)
    workload = stated.workload_at(given.length)
    problem = stated.at(given.length)
    as_columns = given.has_only_columns and workload.name in TOEPLITZ
    if not as_columns:
        _admit_matrices(given, workload, problem, limits)
    if not given.right.any():
        raise InputError("R is all zeros, so no L gives LR = W")
    if inverse:
        given = inverted(given)
    if not as_columns:
        given = given.in_full()

    target = scaled_workload(workload, as_column=as_columns)
    right = Scaled.of(given.right)
    if given.left is not None:
        shift = right.exponent - target.exponent
        diagnosis.require_near_in_size(given.left, right.floats, shift, "W")
        left = arrays.as_floats(given.left, -shift)
    elif as_columns:
        left = _best_left_column(target.floats, right.floats)
    else:
        left = _best_left(target.floats, right.floats)
    pair = FloatPair(
        workload=target,
        problem=problem,
        left=left,
        right=right,
        change=worst_change(right.floats, problem),
        exact_left=None if given.left is None else arrays.exact_if_short(given.left),
        exact_right=None if given.doubt else arrays.exact_if_short(given.right),
        doubt=given.doubt,
    )
    if given.left is not None:
        _require_product(pair)
    return Fitted(given, pair, inverse)


def _require_shapes(given: Given, stated: StatedProblem) -> None:
    height, n = len(given.right), given.length
    shapes = diagnosis.shapes_in_words(given.right, given.left)
    if stated.width not in (None, n):
        if given.right.ndim == 1:
            cure = f"give --length {stated.width}"
        elif height == stated.width:
            cure = diagnosis.TOEPLITZ if n == 1 else "if R is stored transposed, use --transpose"
        else:
            cure = "each needs one column for each step"
        raise InputError(f"{shapes}, but the workload has {stated.width} columns; {cure}")
    rows = stated.workload_at(n).height
    if given.left is None:
        diagnosis.warn_of_one_step(given.right)
    elif (len(given.left), given.left.shape[-1]) != (rows, height):
        is_transposed = given.left.shape == (height, rows)
        cure = "; L seems to be stored transposed, so save L.T" if is_transposed else ""
        raise InputError(
            f"{shapes}, but for a workload of {rows} rows L must be {rows}×{height}{cure}"
        )


def _admit_matrices(given: Given, workload: Workload, problem: Problem, limits: Limits) -> None:
    """Refuse at once what the kernel would refuse after the solving, even with short entries."""
    m, r, n = workload.height, len(given.right), given.length
    try:
        limits.enforce("dimension", max(m, r, n), "the size of R")
        limits.enforce("entries", m * r + r * n, "the number of entries of L and R")
        limits.enforce("unpacked_bytes", _likely_bytes(given, m), "the likely size of the file")
        stand_in = Factors(_zeros(m, r), _zeros(r, n), False, Fraction(1), _zeros(1, n))
        estimates.admit_workload(Witness(workload, problem, stand_in, None), limits)
    except InputError as error:
        if given.right.ndim == 2:
            raise
        cause = (
            "L is given in full" if workload.name in TOEPLITZ else "the workload is not Toeplitz"
        )
        raise InputError(f"{cause}, so R must become a {n}×{n} matrix, and {error}") from None


def _likely_bytes(given: Given, workload_rows: int) -> int:
    """Of L and R as text, if L is as dense as R. A zero takes a digit and a comma."""
    entries = len(given.right) * (workload_rows + given.length)
    last_row = np.atleast_2d(given.right)[-1]
    if arrays.exact_if_short(last_row) is not None:
        return 2 * entries
    density = np.count_nonzero(given.right) / given.right.size
    if given.right.ndim == 1:
        density /= 2
    return round(entries * (2 + ROUNDED_DIGITS * density))


def _zeros(height: int, width: int) -> Matrix:
    return Matrix([[0] * width] * height, 1)


def _best_left_column(workload: Floats, right: Floats) -> Floats:
    if right[0] == 0:
        raise InputError(
            "the first entry of the column of R is zero, so R is singular and no L gives LR = W"
        )
    left = factor_algebra.toeplitz_quotient(workload, right)
    if not np.abs(left).max() < completion.WORST_CONDITION:
        raise InputError(
            f"the inverse of R is unstable: the column of L = W·R⁻¹ {growth_in_words(left)}."
            " Check the order and the signs of the column; if it belongs to R⁻¹, use --inverse"
        )
    return left


def _best_left(workload: Floats, right: Floats) -> Floats:
    """W·R⁺, which has the shortest rows of any L."""
    inverse = _full_rank_pseudoinverse(right)
    if inverse is None:
        return _left_of_singular(workload, right)
    diagnosis.require_finite_norm(inverse)
    return workload @ inverse


def _full_rank_pseudoinverse(right: Floats) -> Floats | None:
    if right.shape[0] < right.shape[1]:
        return None
    try:
        return completion.pseudoinverse(right)
    except InputError:
        return None


def _left_of_singular(workload: Floats, right: Floats) -> Floats:
    height, n = right.shape
    solution, _, rank, _ = np.linalg.lstsq(right.T, workload.T, 1 / completion.WORST_CONDITION)
    left = np.asarray(solution.T, dtype=np.float64)
    misses = np.abs(workload - left @ right).max(axis=1)
    missed_rows = np.flatnonzero(misses > LARGEST_MISS * np.abs(workload).max())
    if missed_rows.size == 0:
        return left
    if height == 1:
        cure = f"; {diagnosis.TOEPLITZ}"
    else:
        cure = "; if R is stored transposed, use --transpose" if height < n else ""
    raise InputError(
        f"R is singular, with rank {rank} for {n} steps to working precision, and no L gives"
        f" LR = W: row {missed_rows[0] + 1} of W is no combination of the rows of R{cure}"
    )


def _require_product(pair: FloatPair) -> None:
    """Padding makes any pair exact, so only its price shows that this one is not for W."""
    padding = best_padding(pair, pair.left, pair.right.floats)
    if padding.loss <= diagnosis.LARGEST_LOSS:
        return
    cause = None
    if pair.left.ndim == 2:
        cause = diagnosis.slip_in_pair(pair.left, pair.right.floats, pair.workload.floats, "W")
    cause = cause or (
        "LR is not W; check --workload, or leave out --left, and the best L is computed"
    )
    raise InputError(
        f"the residual W − LR reaches {padding.residual:.3g} of the largest entry of W, and padding"
        f" would add {100 * padding.loss:.3g}% to the costs, more than the"
        f" {diagnosis.LARGEST_LOSS:.0%} allowed: {cause}"
    )


def likely_mistakes(
    pair: FloatPair, stated: StatedProblem, *, noise_is_stated: bool
) -> Iterator[str]:
    """Warnings for factors whose certificate would be true, but perhaps not the one meant."""
    fewest_meant = stated.participations or 2  # a separation alone is meant for several
    if pair.problem.participations < fewest_meant:
        yield (
            f"R has too few steps ({len(pair.change):,}) for {fewest_meant:,} participations at"
            f" least {stated.separation:,} apart, so the certificate is for only"
            f" {pair.problem.participations:,}. Check those flags, and --length for a Toeplitz R"
        )
    prefix_left = pair.left if pair.problem.workload == "prefix" else None
    if not noise_is_stated and diagnosis.looks_gaussian(pair.right.floats, prefix_left):
        yield diagnosis.MADE_FOR_GAUSSIAN_NOISE
    elif _is_worse_than_plain_noise(pair):
        yield (
            "for this problem, both costs are worse than those of noise on each item alone. Check"
            " the problem's flags, and whether the file holds R⁻¹ (--inverse), the transpose"
            " (--transpose) or L in place of R"
        )
    if (gain := _gain_of_transpose(pair)) > diagnosis.MUCH_BETTER:
        yield diagnosis.advice_to_transpose(gain)


def _is_worse_than_plain_noise(pair: FloatPair) -> bool:
    """Plain noise is R = I and L = W."""
    plain_sensitivity = pair.problem.participations ** (1 / norm_order(pair.problem))
    plain = factor_algebra.row_squares(pair.workload.floats) * plain_sensitivity**2
    own = factor_algebra.row_squares(pair.left) * pair.sensitivity**2
    loses_on_max = own.max() > diagnosis.ROUNDING * plain.max()
    loses_on_mean = own.sum() > diagnosis.ROUNDING * plain.sum()
    return bool(loses_on_max and loses_on_mean)


def _gain_of_transpose(pair: FloatPair) -> float:
    """How many times smaller the mean error of one participation is, if R is upper-triangular."""
    right, workload = pair.right.floats, pair.workload.floats
    is_square = right.shape == (len(right), len(right))
    if not is_square or np.tril(right, -1).any() or not right.diagonal().all():
        return 1.0

    def error(left: Floats, factor: Floats) -> float:
        sensitivity = np.linalg.norm(factor, norm_order(pair.problem), axis=0).max()
        return float(np.square(left).sum() * sensitivity**2)

    with np.errstate(all="ignore"):
        other_left = linalg.solve_triangular(right, workload.T).T
        return error(pair.left, right) / error(other_left, right.T)
