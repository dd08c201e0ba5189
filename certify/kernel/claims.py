"""Claims, and the one comparison that accepts them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from .bounds import DIGITS, Bound, rounded_down
from .errors import InputError, quoted
from .limits import Limits
from .quantities import QUANTITIES
from .reader import read_digits

CLAIM = re.compile(r"([a-z0-9_]+) (<=|>=|=) (-?(?:0|[1-9][0-9]*))(?:\.([0-9]+)|/([1-9][0-9]*))?")


@dataclass(frozen=True)
class Claim:
    """A claim sets one quantity against one exact number, by <=, >= or =."""

    text: str
    name: str
    relation: str
    value: Fraction

    def objection(self, bounds: Mapping[str, Bound]) -> str | None:
        """Why `bounds` do not make this claim certain, or None if they do."""
        if self.name not in bounds:
            return f"'{self.text}' is not established: the witness says nothing of {self.name}"
        bound = bounds[self.name]
        at_most = bound.upper is not None and bound.upper <= self.value
        at_least = bound.lower is not None and bound.lower >= self.value
        if {"<=": at_most, ">=": at_least, "=": at_most and at_least}[self.relation]:
            return None
        if bound.shown_by and bound.lower is not None and bound.lower > self.value:
            least = _shown_above(bound.lower, self.value)
            return f"'{self.text}' is false: {self.name} >= {least}, as {bound.shown_by} shows"
        proved = " and ".join(f"{self.name} {sign} {number}" for sign, number in bound.relations())
        return f"'{self.text}' is not established: the witness proves only {proved}"


def _shown_above(value: Fraction, claimed: Fraction) -> str:
    """Round `value` down, to digits enough to show a small excess over `claimed`."""
    digits = DIGITS
    while Fraction(Decimal(shown := rounded_down(value, digits))) <= claimed:
        digits *= 2
    return shown


def parse_claim(text: str, limits: Limits, place: str) -> Claim:
    """Read a claim in the format's one spelling. An error starts with `place`."""
    match = CLAIM.fullmatch(text)
    if match is None:
        raise InputError(
            f"{place}: {quoted(text)} is not a claim; write NAME <= NUMBER, with >= or = as"
            " needed, single spaces, and a decimal or a fraction"
        )
    name, relation, whole, decimals, denominator = match.groups("")
    if name not in QUANTITIES:
        raise InputError(f"{place}: no quantity is called {quoted(name)}")
    top = read_digits(whole + decimals, limits, place)
    bottom = read_digits(denominator, limits, place) if denominator else 10 ** len(decimals)
    return Claim(text, name, relation, Fraction(top, bottom))
