"""Fitting a user's factors to prefix sums with Laplace noise, for the kind `factorization`."""

from dataclasses import dataclass
from fractions import Fraction
from operator import mul

import numpy as np

from ...kernel.errors import InputError
from ...kernel.factorization import Base
from ...kernel.limits import Limits
from ...kernel.reader import Matrix
from ...support.arrays import Array, Floats, binary_value, decimal_value, exactly
from . import arrays, completion, diagnosis
from .completion import RoundedPair
from .exact_products import multiplies_to_t
from .given_factors import Given, inverted


@dataclass(frozen=True)
class FoundBase:
    """A witness, and what its finding noticed."""

    base: Base
    remarks: tuple[str, ...] = ()
    looks_gaussian: bool = False
    better_reading: str | None = None  # advice on a way round in which R would be much better


@dataclass(frozen=True)
class _Stretched:
    """R times the user's scale is `floats` · 2^`shift`, where `floats` is near 1."""

    floats: Floats
    exponent: int  # of the unit of R
    stretch: float  # the scale, without its power of two
    shift: int

    @classmethod
    def of(cls, right: Array, scale: Fraction) -> "_Stretched":
        exponent = arrays.exponent_of(right)
        scale_exponent = arrays.binary_exponent(scale)
        stretch = float(scale / Fraction(2) ** scale_exponent)
        floats = arrays.as_floats(right, exponent)
        floats *= stretch
        return cls(floats, exponent, stretch, exponent + scale_exponent)


def fitted(given: Given, inverse: bool, scale: Fraction, limits: Limits) -> FoundBase:
    """The witness for these factors, or an InputError that says why there is none."""
    if given.right.ndim == 1:
        _admit_in_full(given, limits)
    elif inverse:
        limits.enforce("work", 2 * given.length**3, "the work of inverting R⁻¹")
    if inverse:
        given = inverted(given)
    given = given.in_full()
    diagnosis.require_shapes(given.right, given.left)
    if given.left is None:
        return with_best_left(given.right, scale, limits)
    if base := _exact_base(given.left, given.right, scale):
        return FoundBase(
            base, ("The residual T − LR is exactly zero, so completion cost nothing.",)
        )
    return _with_given_left(given.left, given.right, scale)


def _admit_in_full(given: Given, limits: Limits) -> None:
    n = given.length
    try:
        limits.enforce("entries", n * n, f"a {n}×{n} matrix")
        if given.left is None:
            limits.enforce("work", 2 * n**3, "the work of solving for L")
    except InputError as error:
        raise InputError(
            f"{error}. Or state the problem, as with --workload prefix --noise laplace: then"
            " Toeplitz factors never become matrices"
        ) from None


def with_best_left(given_right: Array, scale: Fraction, limits: Limits) -> FoundBase:
    """The witness for R and the L with the shortest rows."""
    stretched = _Stretched.of(given_right, scale)
    right = stretched.floats
    if thin := completion.thin_pair(right):
        return FoundBase(_scaled_base(thin, stretched.shift))
    limits.enforce("work", 2 * right.size * right.shape[1], "the work of solving for L")
    inverse = completion.pseudoinverse(right)
    diagnosis.require_finite_norm(inverse)
    left = np.cumsum(inverse, axis=0)
    pair, _ = completion.dense_pair(left, right)
    return FoundBase(
        _scaled_base(pair, stretched.shift),
        looks_gaussian=diagnosis.looks_gaussian(right, left),
        better_reading=diagnosis.better_reading(right, inverse),
    )


def _with_given_left(given_left: Array, given_right: Array, scale: Fraction) -> FoundBase:
    stretched = _Stretched.of(given_right, scale)
    right = stretched.floats
    diagnosis.require_near_in_size(given_left, right, stretched.exponent, "T")
    left = arrays.as_floats(given_left, -stretched.exponent) / stretched.stretch
    residual = np.abs(np.tri(len(left)) - left @ right).max()
    pair, loss = completion.dense_pair(left, right)
    measured = f"largest entry of the residual T − LR is {residual:.3g}"
    if not loss <= diagnosis.LARGEST_LOSS:
        completion.pseudoinverse(right)  # a deficient rank is the deeper cause
        raise InputError(
            f"the {measured}, and completion would add {100 * loss:.3g}% to the error, more than"
            f" the {diagnosis.LARGEST_LOSS:.0%} allowed: {diagnosis.why_not_t(left, right)}"
        )
    return FoundBase(
        _scaled_base(pair, stretched.shift),
        (f"The {measured}; completion added {100 * loss:.2g}% to the error.",),
        looks_gaussian=diagnosis.looks_gaussian(right, left),
    )


def _scaled_base(pair: RoundedPair, shift: int) -> Base:
    left = pair.left.matrix(-shift)
    right = pair.right.matrix(shift)
    if multiplies_to_t(left, right):
        return _without_slack(left, right)
    return Base(left, right, pair.right_norm * Fraction(2) ** shift)


def _exact_base(left: Array, right: Array, scale: Fraction) -> Base | None:
    for value_of in (binary_value, decimal_value):
        corner = sum(map(mul, map(value_of, left[-1]), map(value_of, right[:, 0])))
        if corner == 1:  # spares nearly every inexact pair the conversion
            exact_left = exactly(left, value_of, 1 / scale)
            exact_right = exactly(right, value_of, scale)
            if multiplies_to_t(exact_left, exact_right):
                return _without_slack(exact_left, exact_right)
    return None


def _without_slack(left: Matrix, right: Matrix) -> Base:
    largest = max(sum(map(abs, column)) for column in zip(*right.rows, strict=True))
    return Base(left, right, Fraction(largest, right.denominator))
