"""What a witness proves, and how to print it without proving more."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from textwrap import shorten

from flint import fmpz

from .problem import COUNTING, Problem
from .rules import Rule

DIGITS = 9
Progress = Callable[[int, int], None]  # steps done, and steps in all


@dataclass(frozen=True, kw_only=True)
class Bound:
    """lower ≤ quantity ≤ upper. A side that is None is not known."""

    lower: Fraction | None = None
    upper: Fraction | None = None
    shown_by: str | None = field(default=None, compare=False)  # an example that reaches `lower`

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
    """All that one witness proves, and the rules by which it does."""

    bounds: Mapping[str, Bound]
    rules: tuple[Rule, ...]
    notes: tuple[str, ...] = ()
    problem: Problem = COUNTING


def exactly(value: int) -> Bound:
    return Bound(lower=Fraction(value), upper=Fraction(value))


def rounded_up(value: Fraction, digits: int = DIGITS) -> str:
    return _rounded(value, digits, ROUND_CEILING)


def rounded_down(value: Fraction, digits: int = DIGITS) -> str:
    return _rounded(value, digits, ROUND_FLOOR)


def spelled_exactly(value: Fraction) -> str:
    """A decimal if a short one is exact, and otherwise p/q."""
    decimal = rounded_up(value, 20)
    return decimal if Fraction(decimal) == value else str(value)


def _rounded(value: Fraction, digits: int, direction: str) -> str:
    context = Context(prec=digits, rounding=direction, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
    # Decimal(int) takes quadratic time.
    top, bottom = (Decimal(str(fmpz(part))) for part in value.as_integer_ratio())
    return f"{context.divide(top, bottom):f}"
