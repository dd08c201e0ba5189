"""What a witness proves, and how to print it without proving more."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from textwrap import shorten

from flint import fmpz

from .enclosures import root
from .problem import COUNTING, Problem
from .rules import Rule

DIGITS = 9  # significant ones, in a printed bound
Progress = Callable[[int, int], None]  # steps done, and steps in all


@dataclass(frozen=True, kw_only=True)
class Bound:
    """A quantity lies between `lower` and `upper`. A side that is None is not known."""

    lower: Fraction | None = None
    upper: Fraction | None = None
    shown_by: str | None = field(default=None, compare=False)  # an example that reaches `lower`
    about: str = field(default="some factorization", compare=False)  # whose cost or sensitivity

    def __repr__(self) -> str:
        sides = " and ".join(map(" ".join, self.relations()))
        return f"<Bound {shorten(sides, 200, placeholder=' …')}>"  # no number loses digits

    def relations(self, digits: int = DIGITS) -> list[tuple[str, str]]:
        """Pairs such as ("<=", "0.071"), rounded outward."""
        if self.lower is not None and self.lower == self.upper:
            if self.lower.denominator == 1:
                return [("=", str(fmpz(self.lower.numerator)))]
            if rounded_down(self.lower, digits) == rounded_up(self.lower, digits):
                return [("=", rounded_up(self.lower, digits))]
        lower = [] if self.lower is None else [(">=", rounded_down(self.lower, digits))]
        upper = [] if self.upper is None else [("<=", rounded_up(self.upper, digits))]
        return lower + upper


@dataclass(frozen=True)
class Derived:
    """This is all that one witness proves, with the rules by which it does."""

    bounds: Mapping[str, Bound]
    rules: tuple[Rule, ...]
    notes: tuple[str, ...] = ()
    problem: Problem = COUNTING


def exactly(value: int) -> Bound:
    """Return the bound that pins a quantity to this value."""
    return Bound(lower=Fraction(value), upper=Fraction(value))


def roots_of(square: Bound) -> Bound:
    """Return the bound on a quantity that follows from one on its square."""
    lower = None if square.lower is None else root(square.lower, 2).lower
    upper = None if square.upper is None else root(square.upper, 2).upper
    return replace(square, lower=lower, upper=upper)


def cost_and_error(metric: str, square: Bound, problem: Problem = COUNTING) -> dict[str, Bound]:
    """From a bound on a squared cost, bound that cost, and for counting its error too."""
    cost = {f"{metric}_cost": roots_of(square)}
    if problem != COUNTING:
        return cost
    lower = None if square.lower is None else 2 * square.lower
    upper = None if square.upper is None else 2 * square.upper
    return {f"{metric}_se": replace(square, lower=lower, upper=upper)} | cost


def some_factorization(padded_share: Fraction) -> str:
    """Say whose cost a one-sided bound is. Even a little padding can hide a useless R."""
    if padded_share == 0:
        return "some factorization (padding is 0% of its sensitivity)"
    percent = f"{_rounded(100 * padded_share, 4, ROUND_CEILING):g}%"
    return (
        "some factorization, which need not have the certificate's R"
        f" (padding is up to {percent} of its sensitivity),"
    )


def every_factor_within(radius: Fraction) -> str:
    """Say which right factors a ball holds. The radius is rounded down, which claims less."""
    if radius == 0:
        return "the certificate's R"
    return f"every R within {_rounded(radius, 3, ROUND_FLOOR):g} of the certificate's in each entry"


def rounded_up(value: Fraction, digits: int = DIGITS) -> str:
    """Return a decimal that is at least the value."""
    return f"{_rounded(value, digits, ROUND_CEILING):f}"


def rounded_down(value: Fraction, digits: int = DIGITS) -> str:
    """Return a decimal that is at most the value."""
    return f"{_rounded(value, digits, ROUND_FLOOR):f}"


def spelled_exactly(value: Fraction) -> str:
    """Return a decimal if a short one is exact, and otherwise p/q."""
    decimal = rounded_up(value, 20)
    return decimal if Fraction(decimal) == value else str(value)


def _rounded(value: Fraction, digits: int, direction: str) -> Decimal:
    """Round to so many significant digits, however long the value is."""
    context = Context(prec=digits, rounding=direction, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
    # Decimal(int) takes quadratic time.
    top, bottom = (Decimal(str(fmpz(part))) for part in value.as_integer_ratio())
    return context.divide(top, bottom)
