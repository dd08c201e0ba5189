"""Numbers as people type them in flags and streams, read exactly, and long integers as text."""

import math
import re
from decimal import Decimal
from fractions import Fraction

from flint import fmpz

from ..kernel.errors import InputError
from ..kernel.limits import DEFAULT_LIMITS, Limits
from .text import quoted

_DIGITS = r"[0-9]+(?:_[0-9]+)*"
_TERM = re.compile(
    rf"(?=\.?[0-9])(?P<whole>{_DIGITS})?(?:\.(?P<places>{_DIGITS})?)?"
    rf"(?:(?P<mark>[eE]|\^|\*\*)(?P<exponent>[+-]?{_DIGITS}))?"
)
LOOKALIKES = str.maketrans({"−": "-", "–": "-", "\ufeff": " ", "\u200b": " "})


def parse_number(text: str, limits: Limits = DEFAULT_LIMITS) -> Fraction:
    """The exact value of `0.5`, `1/3`, `1e6`, `1_000_000`, `10^6`, `2**-20` and the like."""
    plain = text.translate(LOOKALIKES).strip()
    unsigned = plain[1:] if plain.startswith(("+", "-")) else plain
    above, slash, below = unsigned.partition("/")
    value = _term(above.rstrip(), text, limits)
    if slash:
        divisor = _term(below.lstrip(), text, limits)
        if divisor == 0:
            raise InputError(f"{quoted(text)} divides by zero")
        value /= divisor
    return -value if plain.startswith("-") else value


def parse_whole_number(text: str, limits: Limits = DEFAULT_LIMITS) -> int:
    """As `parse_number`, for a value that must be whole: `1e6` and `3.0` are, `2.5` is not."""
    value = parse_number(text, limits)
    if value.denominator != 1:
        raise InputError(f"{quoted(text)} is not a whole number")
    return value.numerator


def digits_of(number: int) -> str:
    return str(fmpz(number))  # str() alone stops at 4,300 digits


def _term(term: str, typed: str, limits: Limits) -> Fraction:
    """An unsigned decimal or power. Its size is bounded before its value is computed."""
    match = _TERM.fullmatch(term)
    if match is None:
        raise _not_a_number(typed)
    whole, places, mark, power = (part.replace("_", "") for part in match.groups(""))
    what = f"the number {quoted(typed)}"
    limits.enforce("digits", max(len(whole) + len(places), len(power)), what)
    # Decimal converts digits exactly, and past the interpreter's own cap on int(str).
    value = Fraction(Decimal(f"0{whole}.{places}"))
    if not mark:
        return value
    exponent = int(Decimal(power))
    if mark in "eE":
        limits.enforce("digits", max(len(whole) + exponent, len(places) - exponent), what)
        return value * Fraction(10) ** exponent
    if value == 0 and exponent < 0:
        raise InputError(f"{quoted(typed)} divides by zero")
    digits_of_base = Fraction(math.log10(max(value.numerator, value.denominator)))
    limits.enforce("digits", int(digits_of_base * abs(exponent)) + 1, what)
    return value**exponent


def _not_a_number(typed: str) -> InputError:
    text = typed.translate(LOOKALIKES).strip()
    if not text:
        return InputError("expected a number, but found nothing")
    if text.lstrip("+-").lower() in ("nan", "inf", "infinity", "∞"):
        return InputError(f"{quoted(typed)} is not a finite number")
    if any(character.isnumeric() and not character.isascii() for character in text):
        cure = "write it with the digits 0-9"
    elif re.fullmatch(r"[+-]?[0-9.]*,[0-9.,]*([eE][+-]?[0-9]+)?", text):
        cure = "write a point for decimals (0.5), and nothing or _ between thousands (1_000)"
        return InputError(f"the comma in {quoted(typed)} is ambiguous", cure=cure)
    elif re.search(r"[0-9][\s'’]+[0-9]", text):
        cure = "give one number, with nothing or _ between thousands (1000 or 1_000)"
    else:
        cure = "write it like 12, 0.5, 1/3, 1e6 or 2^20"
    return InputError(f"{quoted(typed)} is not a number", cure=cure)
