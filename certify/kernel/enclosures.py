"""Rational bounds on logarithms, roots and reciprocals. FLINT's balls never leave this module."""

from fractions import Fraction
from math import lcm
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpz

from .errors import require

BITS = 128  # of relative accuracy, in a root or a logarithm
MOST_BITS = 2**14  # kept of an irrational root, because reducing a long fraction is slow


class Interval(NamedTuple):
    """The true value lies between these two."""

    lower: Fraction
    upper: Fraction


def ln(x: Fraction | int) -> Interval:
    """Enclose the natural logarithm of a number that is at least 1."""
    require(x >= 1, "the logarithm of a number below 1 was needed")
    excess = Fraction(x - 1)  # log1p keeps the relative accuracy near 1
    with ctx.workprec(BITS):
        ball = arb(fmpq(excess.numerator, excess.denominator)).log1p()
    require(ball.is_finite(), "a logarithm could not be enclosed")
    middle, radius = _exact(ball.mid()), _exact(ball.rad())
    return Interval(middle - radius, middle + radius)


def log2(x: Fraction | int) -> Interval:
    """Enclose log₂ x. It is exact at the powers of two, which are its only rational values."""
    if x >= 1 and x.denominator == 1 and x.numerator.bit_count() == 1:
        exponent = Fraction(x.numerator.bit_length() - 1)
        return Interval(exponent, exponent)
    top, bottom = ln(x), ln(2)
    return Interval(top.lower / bottom.upper, top.upper / bottom.lower)


def root(x: Fraction, degree: int) -> Interval:
    """Enclose a root, by integers alone. It is exact whenever the root is rational."""
    require(x >= 0, "the root of a negative number was needed")
    scale = x.denominator << BITS
    power = x.numerator * fmpz(x.denominator) ** (degree - 1) << BITS * degree  # x·scale^degree
    floor = int(power.root(degree))
    if fmpz(floor) ** degree == power:
        exact = Fraction(floor, scale)
        return Interval(exact, exact)
    if (spare := min(floor, scale).bit_length() - MOST_BITS) > 0:
        top, bottom = floor >> spare, scale >> spare
        return Interval(Fraction(top, bottom + 1), Fraction(top + 1, bottom))
    return Interval(Fraction(floor, scale), Fraction(floor + 1, scale))


def widened(square: Fraction, margin: Fraction) -> Interval:
    """Return bounds on x², for every x ≥ 0 within `margin` of √square. No margin loses nothing."""
    if margin == 0:
        return Interval(square, square)
    lower, upper = root(square, 2)
    return Interval(max(lower - margin, Fraction(0)) ** 2, (upper + margin) ** 2)


def ceil_div(top: int | Fraction, bottom: int) -> int:
    """Return the quotient, rounded up."""
    return -(-top // bottom)


def reciprocal_scale(values: list[int]) -> int:
    """Return an S for which each ⌈S/x²⌉/S is 1/x² if that is cheap, and else within 2⁻⁸⁰ of it."""
    common = 1
    for value in values:
        common = lcm(common, value)
        if common >= 2**1024:
            return max(values) ** 2 << 80
    return common**2


def _exact(point: arb) -> Fraction:
    """Return the rational value of a ball of radius zero."""
    # Not .fmpq(), which can be silently wrong for a huge exponent.
    mantissa, exponent = map(int, point.man_exp())
    require(abs(exponent) < 2**26, "a logarithm is too small to represent")
    return mantissa * Fraction(2) ** exponent
