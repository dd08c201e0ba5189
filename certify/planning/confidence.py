"""How far off a total may be, in standard errors. Section 7 of proofs/privacy.md has the proof."""

from bisect import bisect_left
from fractions import Fraction
from functools import cache
from numbers import Integral

from flint import arb, ctx, fmpq

from ..kernel.enclosures import root
from ..kernel.errors import InputError

GRID = 10_000  # k is a multiple of its reciprocal, and one more allows for the discrete noise
MOST_STANDARD_ERRORS = 100  # enough for the highest confidence
HIGHEST = 1 - Fraction(1, 10**12)
DISCRETE_TAIL = Fraction(1, 2**100)  # the chance that the allowance is not enough is below this
USUAL = Fraction(95, 100)
MOST_PER_USER = 10**9  # so that the counter's sums of units fit 64 bits


def require_confidence(confidence: Fraction) -> None:
    if not 0 < confidence <= HIGHEST:
        raise InputError("the confidence must be above 0 and at most 1 - 1e-12, such as 0.95")


def units_per_user(most: object) -> int:
    """The most that one person may add, which is the factor by which every error grows."""
    if isinstance(most, Integral) and 1 <= int(most) <= MOST_PER_USER:
        return int(most)
    raise InputError(f"--max-per-user must be a whole number from 1 to {MOST_PER_USER:,}")


@cache
def standard_errors_for(confidence: Fraction) -> Fraction:
    """A k such that, with at least this probability, a total is within k standard errors.

    >>> float(standard_errors_for(Fraction("0.95")))
    2.1616
    """
    require_confidence(confidence)
    allowed = fmpq(*(1 - confidence - DISCRETE_TAIL).as_integer_ratio())

    def is_enough(multiple: int) -> bool:
        # Balls compare as true only when that is certain.
        return bool(_tail_bound(arb(fmpq(multiple, GRID))) < arb(allowed))

    with ctx.workprec(128):
        multiple = bisect_left(range(MOST_STANDARD_ERRORS * GRID), True, lo=1, key=is_enough)
    return Fraction(multiple + 1, GRID)


def usual_radius(variance: Fraction) -> Fraction:
    """The most by which a printed 95% interval can reach each way, given the variance at ε = 1.

    At another ε it is this over ε.
    """
    k = standard_errors_for(USUAL)
    last_place = Fraction(1, 1000)
    printed_error = root(variance, 2).upper + last_place
    return k * printed_error + Fraction(3, 2) * last_place


def _tail_bound(k: arb) -> arb:
    """On the chance that any sum of independent Laplace variables is off by k standard errors."""
    two = arb(2)
    three = arb(3)
    exponent = k * two.sqrt()
    shift = k * (two / three).sqrt()
    convex_part = (-exponent).exp() * _normal_below(shift - three.sqrt())
    convex_part += exponent.exp() * _normal_below(-shift - three.sqrt())
    density = (-three / two).exp() / (two * arb.pi()).sqrt()  # the normal one, at √3
    tangent_part = (-k * k / three).exp() * three * three.sqrt() * density / (k * k)
    return convex_part + tangent_part


def _normal_below(x: arb) -> arb:
    return (-x / arb(2).sqrt()).erfc() / 2
