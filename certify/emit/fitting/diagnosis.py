"""Naming the usual mistakes in a user's factors, each with its cure."""

import warnings
from collections.abc import Iterator, Mapping
from fractions import Fraction

import numpy as np

from ...checking.stated_problem import StatedProblem
from ...kernel.bounds import Bound
from ...kernel.errors import InputError
from ...support.arrays import Floats
from .best_left import OTHER_WORKLOAD, USE_TOEPLITZ, USE_TRANSPOSE, cure_for_few_rows
from .factor_algebra import product, row_squares
from .fitted import Fitted
from .given_factors import Given
from .workload_arrays import scaled_workload
from .worst_change import norm_order

LARGEST_LOSS = 0.01  # the share that the residual of a given L may add
MUCH_BETTER = 1.25
NEAR = 0.05  # an entry of a product this close to that of the workload is taken to mean it
WORKING_PRECISION = 1e-10
ROUNDING = Fraction(1001, 1000)
PROBLEM_FLAGS = "--workload, --noise, --participations, --separation or --epochs"
MADE_FOR_GAUSSIAN_NOISE = (
    "R looks made for Gaussian noise, but this certificate is for Laplace noise. State your problem"
    " with --noise gaussian, and with the other flags of a problem as needed"
)


def require_shapes(given: Given, stated: StatedProblem) -> None:
    """Refuse shapes whose product cannot be W. A Toeplitz column stands for a square."""
    height, n = len(given.right), given.length
    left_shape = None if given.left is None else (len(given.left), given.left.shape[-1])
    shapes = f"R is {height}×{n}"
    if left_shape:
        shapes += " and L is {}×{}".format(*left_shape)

    width = max(stated.column.width, n) if stated.column else stated.width or n
    if width != n:
        cure = "each needs one column for each step"
        if given.right.ndim == 1:
            cure = f"give --length {width}"
        elif height == width:
            cure = cure_for_few_rows(n)
        raise InputError(f"{shapes}, but the workload has {width} columns", cure=cure)
    if height < n and stated.name == "prefix":
        cure = cure_for_few_rows(height)
        if left_shape == (n, height):
            cure = f"otherwise L and R are swapped (give R first); {USE_TRANSPOSE}"
        cause = f"{shapes}, but for prefix sums R needs a column for each step, and as many rows"
        raise InputError(cause, cure=f"{OTHER_WORKLOAD}; {cure}")
    rows = stated.workload_at(n).height
    if left_shape not in (None, (rows, height)):
        cure = OTHER_WORKLOAD
        if left_shape == (height, rows):
            cure = "L seems to be stored transposed, so save L.T"
        raise InputError(f"{shapes}, but for this workload L must be {rows}×{height}", cure=cure)
    if left_shape is None and height > n == 1:
        warnings.warn(f"{shapes}, a stream of one step; {USE_TOEPLITZ}", stacklevel=3)


def worst_row(fitted: Fitted) -> tuple[int, float]:
    """The row of W, counted from 1, that LR misses by the largest share of it, and that share."""
    workload = fitted.workload.floats
    misses = np.abs(workload - product(fitted.left, fitted.right.floats))
    sizes = np.abs(workload)
    if fitted.toeplitz:
        sizes = np.maximum.accumulate(sizes)
    else:
        misses, sizes = misses.max(axis=1), sizes.max(axis=1)
    shares = misses / np.where(sizes > 0, sizes, sizes.max())
    return int(np.argmax(shares)) + 1, float(shares.max())


def require_product(fitted: Fitted, loss: float) -> None:
    """More rows make any pair exact, so only their price shows that a given L is not for W."""
    if loss <= LARGEST_LOSS:
        return
    if not fitted.toeplitz:
        _ = fitted.best_left  # if no L serves this R, that is the deeper cause
    slip = _slip_in_pair(fitted.left, fitted.right.floats, fitted.workload.floats)
    other_workload = OTHER_WORKLOAD if fitted.stated.name == "prefix" else "check --workload"
    row, miss = worst_row(fitted)
    raise InputError(
        f"the residual W − LR reaches {miss:.3g} of the largest entry in row {row} of W, and"
        f" making up for it would add {100 * loss:.3g}% to the bounds, more than the"
        f" {LARGEST_LOSS:.0%} allowed",
        cure=slip or f"LR is not W; {other_workload}, or leave out --left for the best L",
    )


def _slip_in_pair(left: Floats, right: Floats, workload: Floats) -> str | None:
    """The slip that keeps a product from the workload, if it is one of the usual ones."""

    def is_near(found: Floats) -> bool:
        return bool(np.abs(found - workload).max() < NEAR * np.abs(workload).max())

    if is_near(product(left, right)):
        return "L is too imprecise; leave out --left, and the best L is computed"
    if left.ndim == 1:
        return None
    if left.shape == right.shape == workload.shape:
        if is_near(right @ left):
            return "RL = W, so L and R are swapped; give R first, and L after --left"
        if is_near(left.T @ right.T):
            return "both factors are stored transposed; use --transpose"
        if is_near(left.T @ right):
            return "L alone is stored transposed; save L.T"
        if is_near(left @ right.T):
            return "R alone is stored transposed; save R.T"
    if is_near(left[::-1] @ right[:, ::-1]):
        return "LR is for the upper-triangular order of steps; save L[::-1] and R[:, ::-1]"
    return None


def warn_of_mistakes(
    fitted: Fitted, noise_is_stated: bool, bounds: Mapping[str, Bound] | None
) -> None:
    """Warn if the certificate, though true, is perhaps not the one meant."""
    mistakes = [*_in_the_problem(fitted), *_in_the_reading(fitted)]
    if not noise_is_stated and _looks_gaussian(fitted):
        mistakes.append(MADE_FOR_GAUSSIAN_NOISE)
    elif bounds is not None:
        mistakes += _worse_than_plain_noise(fitted, bounds)
    for advice in mistakes:
        warnings.warn(advice, stacklevel=3)


def _in_the_problem(fitted: Fitted) -> Iterator[str]:
    stated, n = fitted.stated, fitted.given.length
    fewest_meant = stated.participations or 2  # a separation alone is meant for several
    if fitted.problem.participations < fewest_meant:
        yield (
            f"R has too few steps ({n:,}) for {fewest_meant:,} participations at least"
            f" {stated.separation:,} apart, so the certificate is for only"
            f" {fitted.problem.participations:,}. Check those flags, and --length for a Toeplitz R"
        )
    if stated.column is not None and stated.column.width < n:
        yield f"the workload's column was padded with zeros from {stated.column.width:,} to {n:,}"


def _in_the_reading(fitted: Fitted) -> Iterator[str]:
    if fitted.toeplitz or fitted.given.left is not None or fitted.diagonal_rows is not None:
        return
    if fitted.pseudoinverse is not None:
        yield from _better_reading(fitted, fitted.pseudoinverse)
        return
    row, miss = worst_row(fitted)
    if miss > WORKING_PRECISION:
        yield (
            f"R is singular, and no L gives LR = W: the best misses row {row} of W by"
            f" {100 * miss:.3g}%. Padding makes up for that, so the costs are not those of R"
        )


def _looks_gaussian(fitted: Fitted) -> bool:
    right = fitted.right.floats
    if _has_gaussian_columns(right) or _has_gaussian_columns(right.T):  # it may be transposed too
        return True
    if fitted.stated.name != "prefix" or fitted.diagonal_rows is not None:
        return False
    plain = (right.shape[-1] + 1) / 2  # the mean squared cost of noise on each item alone
    mean_square = row_squares(fitted.left).mean()
    gaussian = mean_square * np.max(np.square(right).sum(axis=0))
    laplace = mean_square * np.max(np.abs(right).sum(axis=0)) ** 2
    return bool(MUCH_BETTER * gaussian < plain < laplace)


def _has_gaussian_columns(right: Floats) -> bool:
    """An optimiser gives all columns one norm, which is the norm of its noise."""
    if right.ndim == 1:
        return False
    euclidean = np.linalg.norm(right, axis=0)
    absolute = np.abs(right).sum(axis=0)
    has_one_euclidean_norm = euclidean.min() > 0.999 * euclidean.max()
    return bool(has_one_euclidean_norm and absolute.min() < 0.9 * absolute.max())


def _better_reading(fitted: Fitted, inverse: Floats) -> Iterator[str]:
    """Advice, if R is much better another way round, for one participation."""
    right = fitted.right.floats

    def error(factor: Floats, its_inverse: Floats) -> float:
        sensitivity = np.linalg.norm(factor, norm_order(fitted.problem), axis=0).max()
        return float(np.square(fitted.workload_times(its_inverse)).sum() * sensitivity**2)

    own = error(right, inverse)
    is_square = right.shape[0] == right.shape[1]
    if is_square and (gain := own / error(right.T, inverse.T)) > MUCH_BETTER:
        yield f"the transpose of R has a mean error {gain:.3g} times smaller; see --transpose"
    elif (gain := own / error(right, inverse[::-1])) > MUCH_BETTER:
        yield (
            f"R with its columns reversed has a mean error {gain:.3g} times smaller; if R was made"
            " for the upper-triangular matrix, save R[:, ::-1]"
        )


def _worse_than_plain_noise(fitted: Fitted, bounds: Mapping[str, Bound]) -> Iterator[str]:
    """A warning, if R = I beats R on both costs. A factor tuned for one may lose on the other."""
    workload = scaled_workload(fitted.exact_workload, as_column=True)
    plain_sensitivity = fitted.problem.participations ** (1 / norm_order(fitted.problem))
    plain = row_squares(workload.floats) * plain_sensitivity**2
    unit = Fraction(4) ** workload.exponent
    tightness = Fraction(1)  # a gap between the bounds on the sensitivity is no fault of R
    if sensitivity := bounds.get("sensitivity"):
        tightness = (sensitivity.lower or 0) / (sensitivity.upper or Fraction(1))
    for metric, plain_square in (("max", plain.max()), ("mean", plain.mean())):
        cost = tightness * (bounds[f"{metric}_cost"].upper or 0)
        if cost**2 <= ROUNDING * Fraction(plain_square) * unit:
            return
    triplets = "triplets (--triplets), " if fitted.given.length == 3 else ""
    yield (
        f"for {fitted.problem}, this is worse than noise on each item alone. If R was made for"
        f" another problem, check the problem's flags: {PROBLEM_FLAGS}. Otherwise R was made for"
        f" longer streams, or misread. Likely causes: {triplets}labels taken for entries (--header,"
        " --index), or L, the inverse (--inverse) or the transpose (--transpose) in place of R"
    )
