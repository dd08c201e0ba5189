"""How many digits a bound is written with, and integers of any length as text."""

from flint import fmpz

CLAIM_DIGITS = 7  # of a claim that certify words itself
JSON_DIGITS = 24  # of a bound in JSON output


def digits_of(number: int) -> str:
    return str(fmpz(number))  # str() alone stops at 4,300 digits
