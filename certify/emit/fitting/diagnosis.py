"""Naming the usual mistakes in a user's factors, each with its cure."""

import warnings
from collections.abc import Iterable, Mapping
from fractions import Fraction

import numpy as np

from ...kernel.bounds import Bound
from ...kernel.claims import Claim
from ...kernel.errors import InputError
from ...support.arrays import Array, Floats
from .arrays import exponent_of
from .factor_algebra import row_squares

LARGEST_LOSS = 0.01  # the share that the residual of a given L may add
MUCH_BETTER = 1.25
NEAR = 0.05  # an entry of a product this close to that of the workload is taken to mean it
ROUNDING = Fraction(1001, 1000)
TOEPLITZ = "if it is the first column of a lower-triangular Toeplitz R, use --toeplitz"
PROBLEM_FLAGS = "--workload, --noise, --participations, --separation or --epochs"
OTHER_WORKLOAD = "if the factors are for another workload, state it with --workload"
MADE_FOR_GAUSSIAN_NOISE = (
    "R looks made for Gaussian noise, but this certificate is for Laplace noise. State your problem"
    " with --noise gaussian, and as needed with --workload, --participations, --separation or"
    " --epochs"
)
NEED_A_PROBLEM = ("sensitivity", "max_cost", "mean_cost", "optimal_max_cost", "optimal_mean_cost")


def require_counting_claims(claims: Iterable[Claim]) -> None:
    """Refuse a claim that means nothing until the user states a problem."""
    for claim in claims:
        if claim.name in NEED_A_PROBLEM:
            raise InputError(
                f"{claim.name} depends on the problem, so state the problem with {PROBLEM_FLAGS};"
                " for prefix sums with Laplace noise, give --noise laplace"
            )


def require_shapes(right: Array, left: Array | None) -> None:
    """Refuse shapes whose product cannot be T."""
    height, n = right.shape
    shapes = shapes_in_words(right, left)
    if height < n and left is not None and left.shape == (n, height):
        raise InputError(
            f"{shapes}, but for prefix sums R must be r×n with r ≥ n; {OTHER_WORKLOAD}. Otherwise"
            " L and R are swapped (give R first), or both are stored transposed (use --transpose)"
        )
    if height < n:
        cure = TOEPLITZ if height == 1 else "if it is stored transposed, use --transpose"
        raise InputError(
            f"{shapes}, but for prefix sums R needs one column for each step and at least as many"
            f" rows; {OTHER_WORKLOAD}; {cure}"
        )
    if left is None:
        warn_of_one_step(right)
    elif left.shape != (n, height):
        is_transposed = left.shape == right.shape
        cure = "L seems to be stored transposed, so save L.T" if is_transposed else OTHER_WORKLOAD
        raise InputError(f"{shapes}, but L must then be {n}×{height}; {cure}")


def shapes_in_words(right: Array, left: Array | None) -> str:
    """For a message. A Toeplitz column stands for a square.

    >>> shapes_in_words(np.ones((3, 2)), np.ones(2))
    'R is 3×2 and L is 2×2'
    """
    factors = {"R": right} if left is None else {"R": right, "L": left}
    return " and ".join(f"{name} is {len(x)}×{x.shape[-1]}" for name, x in factors.items())


def warn_of_one_step(right: Array) -> None:
    """A matrix of one column is more likely the first column of a Toeplitz one."""
    if len(right) > 1 and right.shape[-1] == 1:
        shapes = shapes_in_words(right, None)
        warnings.warn(f"{shapes}, a stream of one step; {TOEPLITZ}", stacklevel=2)


def require_near_in_size(left: Array, right: Floats, exponent: int, workload: str) -> None:
    """Refuse an L that floats cannot hold beside R. It should be near 2^−exponent."""
    if not left.any() or not right.any() or abs(exponent_of(left) + exponent) > 200:
        raise InputError(
            f"LR is nowhere near {workload} in size; leave out --left, or check both files"
        )


def require_finite_norm(inverse: Floats) -> None:
    """Refuse a pseudoinverse of R that is too large for the squares of L to be summed."""
    with np.errstate(all="ignore"):
        if not np.isfinite(np.square(inverse).sum() * inverse.size):
            raise InputError("the columns of R differ too much in size for floating point")


def looks_gaussian(right: Floats, prefix_left: Floats | None) -> bool:
    """Whether R seems made for Gaussian noise. `prefix_left` is its L, if that is for prefix sums.

    >>> looks_gaussian(np.array([[0.6, 0.0], [0.8, 1.0]]), None)
    True
    """
    if _has_gaussian_columns(right) or _has_gaussian_columns(right.T):  # it may be transposed too
        return True
    return prefix_left is not None and _pays_only_with_gaussian_noise(right, prefix_left)


def _has_gaussian_columns(right: Floats) -> bool:
    """An optimiser gives all columns one norm, which is the norm of its noise."""
    if right.ndim == 1:
        return False
    euclidean = np.linalg.norm(right, axis=0)
    absolute = np.abs(right).sum(axis=0)
    has_one_euclidean_norm = euclidean.min() > 0.999 * euclidean.max()
    has_one_absolute_norm = absolute.min() >= 0.9 * absolute.max()
    return bool(has_one_euclidean_norm and not has_one_absolute_norm)


def _pays_only_with_gaussian_noise(right: Floats, left: Floats) -> bool:
    """On prefix sums, against noise on each item alone, whose mean squared cost is (n + 1)/2."""
    plain = (right.shape[-1] + 1) / 2
    mean_square = row_squares(left).mean()
    gaussian = mean_square * np.max(np.square(right).sum(axis=0))
    laplace = mean_square * np.max(np.abs(right).sum(axis=0)) ** 2
    return bool(MUCH_BETTER * gaussian < plain < laplace)


def better_reading(right: Floats, pseudoinverse: Floats) -> str | None:
    """Advice, if R is much better another way round. Any R of full rank is a factor of T."""

    def error(factor: Floats, inverse: Floats) -> float:
        sensitivity = np.abs(factor).sum(axis=0).max()
        return float(np.square(np.cumsum(inverse, axis=0)).sum() * sensitivity**2)

    own = error(right, pseudoinverse)
    is_square = right.shape[0] == right.shape[1]
    transposed_gain = own / error(right.T, pseudoinverse.T) if is_square else 1.0
    if transposed_gain > MUCH_BETTER:
        return advice_to_transpose(transposed_gain)
    reversed_gain = own / error(right, pseudoinverse[::-1])
    if reversed_gain > MUCH_BETTER:
        return (
            f"R with its columns reversed has a mean error {reversed_gain:.3g} times smaller; if R"
            " was made for the upper-triangular matrix, save R[:, ::-1]"
        )
    return None


def advice_to_transpose(gain: float) -> str:
    return f"the transpose of R has a mean error {gain:.3g} times smaller; see --transpose"


def warn_if_worse_than_plain_noise(bounds: Mapping[str, Bound], n: int) -> None:
    """R = I has max_se 2n and mean_se n + 1. A factor tuned for one may lose on the other."""
    loses_on_max = (bounds["max_se"].upper or 0) > ROUNDING * 2 * n
    loses_on_mean = (bounds["mean_se"].upper or 0) > ROUNDING * (n + 1)
    if n > 1 and loses_on_max and loses_on_mean:
        triplets = "triplets (--triplets), " if n == 3 else ""
        warnings.warn(
            "for prefix sums with Laplace noise, this is worse than noise on each item alone"
            f" (max_se {2 * n}, mean_se {n + 1}). If R was made for another problem, state it with"
            f" {PROBLEM_FLAGS}. Otherwise R was made for longer streams, or misread. Likely causes:"
            f" {triplets}labels taken for entries (--header, --index), or L, the inverse"
            " (--inverse) or the transpose in place of R",
            stacklevel=3,
        )


def why_not_t(left: Floats, right: Floats) -> str:
    """The likely cause of a product that is far from T, when the user stated no problem."""
    target = np.tri(len(left))
    if _is_near(left @ right, target.T):
        return (
            "LR is the upper-triangular matrix; for the lower-triangular T, save L[::-1] and"
            " R[:, ::-1]"
        )
    return slip_in_pair(left, right, target, "T") or (
        f"LR is not T; {OTHER_WORKLOAD}. Otherwise leave out --left, and the best L is computed"
    )


def slip_in_pair(left: Floats, right: Floats, target: Floats, name: str) -> str | None:
    """The slip that keeps a product of matrices from the target, if it is one of the usual ones.

    >>> slip_in_pair(np.tri(2).T, np.eye(2), np.tri(2), "T")
    'both factors are stored transposed; use --transpose'
    """
    if _is_near(left @ right, target):
        return "L is too imprecise; leave out --left, and the best L is computed"
    if not left.shape == right.shape == target.shape:
        return None
    if _is_near(right @ left, target):
        return f"RL = {name}, so L and R are swapped; give R first, and L after --left"
    if _is_near(left.T @ right.T, target):
        return "both factors are stored transposed; use --transpose"
    if _is_near(left.T @ right, target):
        return "L alone is stored transposed; save L.T"
    if _is_near(left @ right.T, target):
        return "R alone is stored transposed; save R.T"
    return None


def _is_near(product: Floats, expected: Floats) -> bool:
    return bool(np.abs(product - expected).max() < NEAR * np.abs(expected).max())
