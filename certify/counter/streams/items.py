"""The whole number in one line or one cell."""

import re
import warnings
from collections.abc import Sequence
from contextlib import suppress

from ...kernel.errors import InputError
from ...kernel.limits import Limits
from ...support.number_text import parse_number
from .decoding import NOT_TEXT, is_blank, is_garbled

_BOOLEANS = {"true": 1, "false": 0}
_LETTERS = {"t": 1, "f": 0}  # of PostgreSQL. Alone on a line, one is more likely a header
_MAYBE_THOUSANDS = re.compile(r"[-+−]?[1-9][0-9]{0,2}\.[0-9]{3}")


def item_of(text: str, limits: Limits) -> int:
    if text.isascii() and text.isdigit() and len(text) <= min(18, limits.digits):
        return int(text)
    limits.enforce("digits", sum(map(str.isdigit, text)), "the number")
    bare = _bare(text)
    if bare.lower() in _BOOLEANS:
        return _BOOLEANS[bare.lower()]
    value = None
    with suppress(InputError):  # its message quotes the line
        value = parse_number(bare, limits)
    if value is None:
        raise InputError(_cause(bare, limits))
    if value.denominator != 1:
        raise InputError("the number is not whole")
    return value.numerator


def item_in_cell(cell: str, separator: str, limits: Limits) -> int:
    if is_blank(cell):
        raise InputError("the cell is empty", cure="write 0 where there is nothing to count")
    if (letter := cell.strip().lower()) in _LETTERS:
        return _LETTERS[letter]
    # Where a comma marks decimals, tables have another separator, and 2.000 is two thousand.
    if separator != "," and _MAYBE_THOUSANDS.fullmatch(cell.strip()):
        raise InputError("the point may mark decimals or thousands", cure="leave it out")
    return item_of(cell, limits)


class ThousandsWatch:
    """Warns once of a number such as 2.000, which is read as 2."""

    def __init__(self) -> None:
        self._has_warned = False

    def see_all(self, numbers: Sequence[int], texts: Sequence[str]) -> None:
        if "." in "".join(texts):
            for number, text in zip(numbers, texts, strict=True):
                self.see(number, text)

    def see(self, number: int, text: str) -> None:
        if "." in text and not self._has_warned and _MAYBE_THOUSANDS.fullmatch(_bare(text)):
            self._has_warned = True
            warnings.warn(
                f"line {number}: the point is read as a decimal point, but it may mark thousands,"
                " as where 2.000 means two thousand; if so, write the numbers without it",
                stacklevel=1,
            )


def _bare(text: str) -> str:
    """Without what a spreadsheet may save around a number."""
    bare = text.strip("\ufeff \t").rstrip(",;")
    is_quoted = bare.startswith('"') and bare.endswith('"')
    return bare[1:-1] if is_quoted else bare


def _cause(text: str, limits: Limits) -> str:
    if is_garbled(text):
        return NOT_TEXT
    if "," in text or ";" in text:
        return "expected one whole number, with no comma or semicolon, such as 1000 or 1_000"
    return (
        f"expected one whole number and nothing else, in at most {limits.digits:,} of the digits"
        " 0-9, such as 3, -1 or 1e3"
    )
